package sections_test

import (
	"strings"
	"testing"
)

// The city's members pay 7% of their pay.
func TestTheExhibitSaysWhyTheMembersRateIsBelowWhatTheyPay(t *testing.T) {
	t.Parallel()
	const exits, discounted = "allow for members who leave during the year", "are discounted to the valuation date"
	plain := unrecordedCity(t).without("projection.toml").edit("valuation.toml", `^interest_years = 0.5`, "")
	wantText(t, plain.exhibit("normal_cost_rates"), "Less member contributions 6.", exits, discounted)

	earned := recipe(t, "Rates on the pay expected to be earned")
	earned.clean()
	text := earned.exhibit("normal_cost_rates")
	if wantText(t, text, "Less member contributions 7.00%"); strings.Contains(text, exits) || strings.Contains(text, discounted) {
		t.Errorf("the rates are of the pay that is earned, and a note says otherwise: %s", text)
	}
}
