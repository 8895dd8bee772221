package typography

import "testing"

func TestQuotesAreCurledExceptInFormulas(t *testing.T) {
	for text, want := range map[string]string{
		`the Teachers' fund's "margin" ('net')`:         `the Teachers’ fund’s “margin” (‘net’)`,
		`'s share`:                                      `’s share`,
		`if(tier = "b", 1, 0) or "o'd" ≠ type`:          `if(tier = "b", 1, 0) or "o'd" ≠ type`,
		`a member's pay, if hired<"1996-01-01", "caps"`: `a member’s pay, if hired<"1996-01-01", “caps”`,
	} {
		if got := Curled(text); got != want || Curled(got) != want {
			t.Errorf("got %s and then %s, want %s", got, Curled(got), want)
		}
	}
}
