package spelling

import "testing"

func TestSameCode(t *testing.T) {
	for pair, want := range map[[2]string]bool{
		{"1", "1.0"}: true, {"10", "10,00"}: true, {"a", "A"}: true,
		{"1", "10"}: false, {"1", "1.000"}: false, {"2", "2.50"}: false, {"a", "a.0"}: false,
	} {
		if SameCode(pair[0], pair[1]) != want {
			t.Errorf("%q: want %v", pair, want)
		}
	}
}
