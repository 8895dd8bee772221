package funding

import (
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
	"github.com/annuary/annuary/sections/internal/liability"
)

const (
	statutoryRate    = "fixed.statutory_rate"
	expectedCostRate = "fixed.cost_rate"
)

func fixedRateInputs(p *ledger.PolicyInputs, f *plan.Funding) {
	if r := f.FixedRate; r != nil {
		p.Rate(statutoryRate, "Contribution rate fixed by statute", r.Rate)
		p.Schedule(statutoryRate, "Contribution rate fixed by statute for the fiscal year", figure.Percent, r.Rates)
		p.Schedule(expectedCostRate, "Normal cost rate expected for the fiscal year", figure.Percent, r.NormalCostRates)
		p.Rate("fixed.growth", "Payroll growth under the fixed rate", r.Growth)
	}
}

// fixedRate sets what the statute has the employer pay against what the valuation determines, and
// works out how long that rate would take to pay off the unfunded liability.
func fixedRate(s *ledger.Valuation) {
	s.Formula("fixed.rate", "Contribution rate fixed by statute", figure.Percent, rateIn(s.Policy, "contribution.fiscal_year")).Places(2)
	if payroll := paymentPayroll(s); payroll != "" { // last year's may be unknown
		s.Dollars("fixed.payroll", paymentPayrollLabel, payroll)
	}
	s.Dollars("fixed.contribution", "Contribution at the fixed rate", "fixed.rate * fixed.payroll")
	s.Dollars("fixed.shortfall", "Shortfall (excess) of the fixed rate", "contribution.total - fixed.contribution")
	s.Ratio("fixed.shortfall_rate", "Shortfall (excess) of the fixed rate, percent of payroll", 2, "fixed.shortfall / fixed.payroll")

	first := firstPayment(s)
	s.Formula("fixed.payment", "Left for the unfunded liability, at the valuation date", figure.Dollars, "max(0, fixed.left) / "+first.interest).Places(0)
	s.Formula("fixed.ratio", "Present value of each year's payroll over the one before", figure.Number, "(1 + fixed.growth) / (1 + assumption.interest)").Places(4)
	fundingPeriod(s, first, rateSteps(s, first))
	if s.IsMain() {
		fundingSchedule(s, first)
		periodsOnRecord(s.Entity)
		warnOfLaterChanges(s, first)
	}
	if e := s.Entity; s.IsMain() && !e.Hires(0) {
		s.Word("fixed.closed", "yes")
		e.WarnWhen("amortization.base > 0 and fixed.growth >= 0", s.Policy.FixedRate.At, "the plan is closed, so its payroll will fall, and the funding period on a payroll that does not is too short",
			"Give growth as the yearly fall in the payroll that the rate is paid on, such as \"-4%\", or rely on the projection.")
	}
}

// firstYear is the first year of the funding period, as formulas.
type firstYear struct {
	rate, payroll, fiscalYear string
	interest                  string // from the valuation date to its payment
	lag                       int
}

// firstPayment defines fixed.left. The rate is paid through a lag too, so the period starts with the
// coming year, unless the assets already count the payments until then as receivable.
func firstPayment(s *ledger.Valuation) firstYear {
	const label = "Left for the unfunded liability"
	f, cost := s.Policy, ledger.Add("contribution.normal").Plus(s.Terms(ledger.Additions)).Less(s.Terms(ledger.Offsets))
	payroll := liability.ComingPayroll(s)
	if ledger.Lag(f) == 0 || len(f.Receivables) > 0 || payroll == "" {
		other := ledger.Add().Plus(s.Terms(ledger.Offsets)).Less(s.Terms(ledger.Additions))
		if len(other) > 0 {
			s.Dollars("fixed.other", "Other income (costs)", other.String())
		}
		s.Dollars("fixed.left", label, ledger.Add("fixed.contribution", "-contribution.normal").If(len(other) > 0, "fixed.other").String())
		return firstYear{"fixed.rate", "fixed.payroll", "contribution.fiscal_year", "contribution.interest", ledger.Lag(f)}
	}
	year := "(" + s.Entity.EmployerYearFormula(1) + ")"
	s.Formula("fixed.coming.rate", "Rate fixed by statute for the coming year", figure.Percent, asRuled(s, rateIn(f, year))).Places(2)
	s.Dollars("fixed.coming.contribution", "Contribution at the fixed rate in the coming year", "fixed.coming.rate * "+payroll)
	s.Dollars("fixed.coming.cost", "Normal cost contribution of the coming year", "("+cost.String()+") / (1 + assumption.interest) ^ contribution.lag")
	s.Dollars("fixed.left", label, "fixed.coming.contribution - fixed.coming.cost")
	return firstYear{"fixed.coming.rate", payroll, year, "(1 + assumption.interest) ^ (" + InterestYears(f) + " - contribution.lag)", 0}
}

// asRuled adds to another year's rate whatever a rule adds to this valuation's.
func asRuled(s *ledger.Valuation, rate string) string {
	if s.Ruled("fixed.rate") {
		return "(" + rate + " + fixed.rate - builtin.fixed.rate)"
	}
	return rate
}

func rateIn(f *plan.Funding, fiscalYear string) string {
	if rates := f.FixedRate.Rates; len(rates) > 0 {
		return ledger.ScheduleFormula(statutoryRate, rates, fiscalYear, "")
	}
	return statutoryRate
}
