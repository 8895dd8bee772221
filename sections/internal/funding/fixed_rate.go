package funding

import (
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// fixedRate sets what the statute has the employer pay against what the valuation finds is due,
// and works out how long that rate would take to pay off the unfunded liability.
func fixedRate(s *ledger.Valuation) {
	f, rate := s.Policy, "fixed.statutory_rate"
	if rates := f.FixedRate.Rates; len(rates) > 0 {
		rate = ledger.ScheduleFormula("fixed.statutory_rate", rates, "contribution.fiscal_year", "")
	}
	payroll := "census.payroll"
	if f.Contribution.Lag.Given() {
		payroll += " * (1 + fixed.growth) ^ contribution.lag"
	}
	s.Formula("fixed.rate", "Contribution rate fixed by statute", figure.Percent, rate).Places(2)
	s.Dollars("fixed.payroll", "Payroll in the fiscal year of payment", payroll)
	s.Dollars("fixed.contribution", "Contribution at the fixed rate", "fixed.rate * fixed.payroll")
	s.Dollars("fixed.shortfall", "Shortfall (excess) of the fixed rate", "contribution.total - fixed.contribution")
	s.Ratio("fixed.shortfall_rate", "Shortfall (excess) of the fixed rate, percent of payroll", 2, "fixed.shortfall / fixed.payroll")

	s.Dollars("fixed.left", "Left for the unfunded liability",
		ledger.Add("fixed.contribution").Plus(s.Terms(ledger.Offsets)).And("-contribution.normal").Less(s.Terms(ledger.Additions)).String())
	s.Formula("fixed.payment", "Left for the unfunded liability, at the valuation date", figure.Dollars, "max(0, fixed.left) / contribution.interest").Places(0)
	s.Formula("fixed.ratio", "Present value of each year's payroll over the one before", figure.Number, "(1 + fixed.growth) / (1 + assumption.interest)").Places(4)
	s.Formula("fixed.pays_off", "Whether the fixed rate ever pays off the unfunded liability (1 if so)", figure.Count,
		"if(amortization.base <= 0 or fixed.payment > max(0, amortization.base * (1 - fixed.ratio)), 1, 0)").Places(0)
	s.Formula("fixed.years", "Funding period that the fixed rate implies", figure.Years,
		"if(amortization.base <= 0, 0, "+PeriodFormula("fixed.payment", "fixed.ratio")+")").Places(1)
}
