package plan

import "testing"

func TestAges(t *testing.T) {
	for _, c := range []struct {
		born, on      Date
		last, nearest int
	}{
		{20050301, 20240229, 18, 19},
		{19600229, 20250228, 64, 65},
		{19600229, 20250301, 65, 65},
		{19600229, 20240229, 64, 64},
		{19601231, 20100630, 49, 49},
		{19601230, 20100630, 49, 50},
	} {
		if last, nearest := c.born.AgeLast(c.on), c.born.AgeNearest(c.on); last != c.last || nearest != c.nearest {
			t.Errorf("born %s, on %s: %d and %d, want %d and %d", c.born, c.on, last, nearest, c.last, c.nearest)
		}
	}
}

func TestLeapDays(t *testing.T) {
	if got := Date(20240229).AddYears(1); got != 20250228 {
		t.Errorf("a year after a leap day is %s", got)
	}
	if _, exists := NewDate(1900, 2, 29); exists {
		t.Error("1900 was taken for a leap year")
	}
}
