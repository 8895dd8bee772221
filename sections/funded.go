package sections

import (
	"fmt"
	"strconv"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
)

func ratioPlaces(f *plan.Funding) int {
	if f.Ratios.Places == nil {
		return 1
	}
	return *f.Ratios.Places
}

// fundedStatus sets the assets against the liability.
func fundedStatus(s *figure.Scope, f *plan.Funding) {
	if yearsAgoOf(s) <= 1 {
		deriveExact(s, "contribution.fiscal_year", "Fiscal year of the contribution", figure.Year, 0,
			addends{"valuation.year", "1"}.with(f.Contribution.Lag.Given(), "contribution.lag").String())
	}
	places := ratioPlaces(f)
	deriveRatio(s, "assets.ratio", "Actuarial value as a share of market value", 1, "assets.actuarial / assets.market")
	deriveDollars(s, "assets.with_special", "Actuarial value with any special asset", addends{"assets.actuarial"}.with(f.Lottery != nil, "assets.special").String())
	deriveDollars(s, "liability.unfunded", "Unfunded accrued liability", "liability.total - assets.actuarial")
	deriveDollars(s, "liability.unfunded_market", "Unfunded liability at market value", "liability.total - assets.market")
	deriveRatio(s, "funded.market", "Funded ratio at market value", places, "assets.market / liability.total")
	deriveRatio(s, "funded.actuarial", "Funded ratio at actuarial value", places, "assets.with_special / liability.total")
	if f.Lottery != nil {
		deriveDollars(s, "liability.unfunded_special", "Unfunded liability after the special asset", "liability.total - assets.with_special")
		deriveRatio(s, "funded.without_special", "Funded ratio without the special asset", places, "assets.actuarial / liability.total")
	}
	if f.Ratios.Target != nil {
		deriveExact(s, "funded.target", "Target funded ratio", figure.Percent, places, rampFormula("funded.target", f.Ratios.Target, "contribution.fiscal_year"))
	}
	if f.Medical != nil {
		deriveDollars(s, "assets.market_all", "Market value, with the medical fund", "assets.market + medical.balance")
		deriveDollars(s, "assets.actuarial_all", "Actuarial value, with the medical fund", "assets.actuarial + medical.balance")
		deriveDollars(s, "liability.all", "Accrued liability, with the medical fund", "liability.total + medical.balance")
		deriveRatio(s, "funded.all", "Funded ratio, with the medical fund", places, "assets.actuarial_all / liability.all")
	}
	if yearsAgoOf(s) <= 1 {
		fundingLiability(s, f)
	}
}

// fundingLiability is the liability that the contribution is based on.
func fundingLiability(s *figure.Scope, f *plan.Funding) {
	const label = "Accrued liability for contributions"
	p := f.AssumptionPhaseIn
	if p == nil {
		deriveDollars(s, "liability.funding", label, "liability.total")
	} else {
		deriveDollars(s, "liability.phase_in", "Adjustment for the phase-in of new assumptions", notPhasedIn(p, "liability.total"))
		deriveDollars(s, "liability.funding", label, "liability.total + liability.phase_in")
	}
	if f.Medical != nil {
		deriveDollars(s, "liability.funding_all", label+", with the medical fund", "liability.funding + medical.balance")
	}
}

// notPhasedIn is the part of a change of assumptions that is not yet recognized, with its sign reversed.
func notPhasedIn(p *plan.AssumptionPhaseIn, name string) string {
	return fmt.Sprintf("(%s.%s - %[2]s) * (1 - phase_in.share)", p.Basis.Text, name)
}

// compareFundedRatios measures each summary column's ratios against those of some years before.
func (c *calculation) compareFundedRatios() {
	f := &c.Plan.Funding
	if f.Medical != nil {
		c.now.Dollars("assets.for_retirees", "Actuarial value allocated to retirees", "min(assets.actuarial, liability.in_pay)")
		c.now.Dollars("assets.for_others", "Actuarial value allocated to other members", "assets.actuarial - assets.for_retirees")
		c.now.Dollars("statement.receivable_all", "Contributions receivable, with the medical fund's", "assets.receivable + medical.receivable")
	}
	years := f.Ratios.CompareYears
	if years <= 0 {
		return
	}
	c.now.Word("funded.compared_with", strconv.Itoa(c.valuationYear()-years))
	c.now.Word("funded.compare_years", strconv.Itoa(years))
	then := string(figure.InYear(years, ""))
	scopes := []*figure.Scope{c.now, c.b.Year(1), c.b.Year(2)}
	for _, b := range c.bases {
		scopes = append(scopes, b.scope)
	}
	for _, s := range scopes {
		for _, value := range []string{"market", "actuarial"} {
			ratio := "funded." + value
			if formula := fmt.Sprintf("%s - %s.%[1]s", ratio, then); owns(s, figure.ID(ratio)) && s.Can(formula) {
				deriveRatio(s, figure.ID(ratio+"_change"), fmt.Sprintf("Change over %d years in the funded ratio at %s value", years, value), 1, formula)
			}
		}
	}
}
