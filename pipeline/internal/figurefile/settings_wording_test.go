package figurefile

import "testing"

func TestOnlyPrintedWordsAreWording(t *testing.T) {
	for key, want := range map[string]bool{
		"label": true, "funding.enhancement.base_label": true, "rules.fixed.rate.reason": true, "assumptions.table.pay.source": true,
		"provisions.define.reason": false, "cost_group.fire.funding.change.act.source": false, "valuation.interest": false,
	} {
		if IsWording(key) != want {
			t.Errorf("IsWording(%q) should be %v", key, want)
		}
	}
}
