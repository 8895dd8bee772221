package workbook

import "testing"

func TestACellHoldsFifteenDigits(t *testing.T) {
	for x, want := range map[float64]string{
		0: "0", -12: "-12", 0.07: "0.07", 2.0 / 3: "0.666666666666666", -0.0002 / 3: "-0.0000666666666666666",
		123456789012345.6: "123456789012345", 1234567890123456768: "1234567890123450000",
	} {
		if got := string(appendNumber([]byte("1."), x)); got != "1."+want {
			t.Errorf("%v is written as %s, want %s", x, got[2:], want)
		}
	}
}

func TestTextIsNotReadAsACharacterCode(t *testing.T) {
	for text, want := range map[string]string{
		"tier_x": "tier_x", "_x0041_": "_x005F_x0041_", "_x0041_x0042_": "_x005F_x0041_x005F_x0042_", "a\x00b": "a b",
	} {
		if got := cellText(text); got != want {
			t.Errorf("%q is written as %q, want %q", text, got, want)
		}
	}
}
