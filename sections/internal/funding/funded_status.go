package funding

import (
	"fmt"
	"strconv"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// RatioPlaces is the decimals of a funded ratio.
func RatioPlaces(f *plan.Funding) int {
	if f.Ratios.Places == nil {
		return 1
	}
	return *f.Ratios.Places
}

// fundedStatus sets the assets against the liability.
func fundedStatus(v *ledger.Valuation) {
	f, places, hasPolicy := v.Policy, RatioPlaces(v.Policy), v.HasSettings()
	if hasPolicy {
		v.Formula("contribution.fiscal_year", "Fiscal year of the contribution", figure.Year,
			ledger.Add(v.Entity.EmployerYearFormula(1)).If(f.Contribution.Lag.Given(), "contribution.lag").String()).Places(0)
	}
	v.Ratio("assets.ratio", "Actuarial value as a share of market value", 1, "assets.actuarial / assets.market")
	v.Dollars("assets.with_special", "Actuarial value with any special asset", ledger.Add("assets.actuarial").Plus(v.Terms(ledger.SpecialAssets)).String())
	v.Dollars("liability.unfunded", "Unfunded actuarial accrued liability", "liability.total - assets.actuarial")
	v.Dollars("liability.unfunded_market", "Unfunded actuarial accrued liability at market value", "liability.total - assets.market")
	v.Ratio("funded.market", "Funded ratio at market value", places, "assets.market / liability.total")
	v.Ratio("funded.actuarial", "Funded ratio at actuarial value", places, "assets.with_special / liability.total")
	if f.Ratios.Target != nil {
		v.Formula("funded.target", "Target funded ratio", figure.Percent, ledger.RampFormula("funded.target", f.Ratios.Target, "contribution.fiscal_year")).Places(places)
	}
	if hasPolicy {
		v.Dollars("liability.funding", "Actuarial accrued liability for contributions", "liability.total")
	}
	v.Reach(ledger.FundedStatusKnown)
}

// RatioTrend measures each summary column's funded ratios against those of some years before.
var RatioTrend = &ledger.Part{
	Name:    "the change in the funded ratio",
	Applies: func(e *ledger.Entity) bool { return e.Plan.Funding.Ratios.CompareYears > 0 },
	Needs:   []figure.ID{"funded.actuarial"},
	Define:  ratioTrend,
}

func ratioTrend(e *ledger.Entity) {
	years := e.Now.Policy.Ratios.CompareYears
	e.Now.Word("funded.compared_with", strconv.Itoa(e.Now.Year-years))
	e.Now.Word("funded.compare_years", strconv.Itoa(years))
	for _, v := range append(e.Valuations(ledger.SummaryYears), e.Bases...) {
		for _, value := range []figure.ID{"market", "actuarial"} {
			ratio := "funded." + value
			then := figure.InYear(years, ratio)
			if v.IsMain() {
				v.Completes(fmt.Sprintf("The change in the funded ratio at %s value", value), then)
			}
			if formula := fmt.Sprintf("%s - %s", ratio, then); v.Owns(ratio) && v.Can(formula) {
				v.Ratio(ratio+"_change", fmt.Sprintf("Change over %d years in the funded ratio at %s value", years, value), 1, formula)
			}
		}
	}
}
