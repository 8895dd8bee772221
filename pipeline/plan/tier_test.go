package plan

import "testing"

func TestATierWithoutALabelIsNamedInWords(t *testing.T) {
	for name, want := range map[string]string{"2": "Tier 2", "2a": "Tier 2A", "iii": "Tier III", "tier_2": "Tier 2", "police": "Police", "pre_2011": "Pre 2011"} {
		if got := (Tier{Name: name}).Title(); got != want {
			t.Errorf("the tier %s is called %q, and should be %q", name, got, want)
		}
	}
	if got := (Tier{Name: "2", Label: "New hires"}).Title(); got != "New hires" {
		t.Errorf("a label gave way to %q", got)
	}
}
