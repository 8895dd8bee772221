package sections

import (
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
)

// fixedRate sets what the statute has the employer pay against what the valuation finds is due,
// and works out how long that rate would take to pay off the unfunded liability.
func fixedRate(s *figure.Scope, f *plan.Funding) {
	rate := "fixed.statutory_rate"
	if rates := f.FixedRate.Rates; len(rates) > 0 {
		rate = scheduleFormula("fixed.statutory_rate", rates, "contribution.fiscal_year", "")
	}
	payroll := "census.payroll"
	if f.Contribution.Lag.Given() {
		payroll += " * (1 + fixed.growth) ^ contribution.lag"
	}
	deriveExact(s, "fixed.rate", "Contribution rate fixed by statute", figure.Percent, 2, rate)
	deriveDollars(s, "fixed.payroll", "Payroll in the fiscal year of payment", payroll)
	deriveDollars(s, "fixed.contribution", "Contribution at the fixed rate", "fixed.rate * fixed.payroll")
	deriveDollars(s, "fixed.shortfall", "Shortfall (excess) of the fixed rate", "contribution.total - fixed.contribution")
	deriveRatio(s, "fixed.shortfall_rate", "Shortfall (excess) of the fixed rate, percent of payroll", 2, "fixed.shortfall / fixed.payroll")

	has := partsOf(f)
	deriveDollars(s, "fixed.left", "Left for the unfunded liability",
		addends{"fixed.contribution"}.with(has.offset, "lottery.offset").with(true, "-contribution.normal").with(has.additional, "-contribution.additional").String())
	deriveExact(s, "fixed.payment", "Left for the unfunded liability, at the valuation date", figure.Dollars, 0, "max(0, fixed.left) / contribution.interest")
	deriveExact(s, "fixed.ratio", "Present value of each year's payroll over the one before", figure.Number, 4, "(1 + fixed.growth) / (1 + assumption.interest)")
	deriveExact(s, "fixed.pays_off", "Whether the fixed rate ever pays off the unfunded liability (1 if so)", figure.Count, 0,
		"if(amortization.base <= 0 or fixed.payment > max(0, amortization.base * (1 - fixed.ratio)), 1, 0)")
	deriveExact(s, "fixed.years", "Funding period that the fixed rate implies", figure.Years, 1,
		"if(amortization.base <= 0, 0, "+periodFormula("fixed.payment", "fixed.ratio")+")")
}
