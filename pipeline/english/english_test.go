package english

import "testing"

func TestWording(t *testing.T) {
	for _, c := range []struct{ got, want string }{
		{Series([]string{}, "and"), ""},
		{Series([]string{"a"}, "and"), "a"},
		{Series([]string{"a", "b"}, "or"), "a or b"},
		{Series([]string{"a", "b", "c"}, "and"), "a, b and c"},
		{Capital(""), ""},
		{Capital("émérite"), "Émérite"},
		{Capital("(gain) or loss"), "(gain) or loss"},
		{Sentence("((pay plus $1) times 2) less $3"), "((Pay plus $1) times 2) less $3"},
		{MidSentence("Émérite pension"), "émérite pension"},
		{MidSentence("DROP account"), "DROP account"},
		{MidSentence("Social Security offset"), "Social Security offset"},
		{MidSentence(""), ""},
		{Label("early_retirement"), "Early retirement"},
	} {
		if c.got != c.want {
			t.Errorf("got %q, want %q", c.got, c.want)
		}
	}
}
