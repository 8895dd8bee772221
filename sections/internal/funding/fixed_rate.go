package funding

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
	"github.com/annuary/annuary/sections/internal/liability"
)

const statutoryRate = "fixed.statutory_rate"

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
	fundingPeriod(s, rateSteps(s, first))
	if e := s.Entity; s.IsMain() && e.Plan.Assumptions.NewEntrants.Closed {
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
		s.Dollars("fixed.left", label, ledger.Add("fixed.contribution").Plus(s.Terms(ledger.Offsets)).And("-contribution.normal").Less(s.Terms(ledger.Additions)).String())
		return firstYear{"fixed.rate", "fixed.payroll", "contribution.fiscal_year", "contribution.interest", ledger.Lag(f)}
	}
	year := "(" + s.Entity.FiscalYearFormula(1) + ")"
	s.Formula("fixed.coming.rate", "Rate fixed by statute for the coming year", figure.Percent, rateIn(f, year)).Places(2)
	s.Dollars("fixed.coming.contribution", "Contribution at the fixed rate in the coming year", "fixed.coming.rate * "+payroll)
	s.Dollars("fixed.coming.cost", "Normal contribution of the coming year", "("+cost.String()+") / (1 + assumption.interest) ^ contribution.lag")
	s.Dollars("fixed.left", label, "fixed.coming.contribution - fixed.coming.cost")
	return firstYear{"fixed.coming.rate", payroll, year, "(1 + assumption.interest) ^ (" + InterestYears(f) + " - contribution.lag)", 0}
}

func rateIn(f *plan.Funding, fiscalYear string) string {
	if rates := f.FixedRate.Rates; len(rates) > 0 {
		return ledger.ScheduleFormula(statutoryRate, rates, fiscalYear, "")
	}
	return statutoryRate
}

// rateStep is a stretch of years at one rate, as formulas: how far off it starts, the unfunded
// liability then, and the first payment on that, which is negative if the rate is below the normal cost.
type rateStep struct{ wait, balance, payment string }

// rateSteps rolls the unfunded liability on to each change that the schedule still has to make.
func rateSteps(s *ledger.Valuation, first firstYear) []rateStep {
	steps := []rateStep{{"0", "amortization.base", "fixed.left / " + first.interest}}
	years := ledger.ScheduleYears(s.Policy.FixedRate.Rates)
	for _, year := range years[min(1, len(years)):] { // the first rate also holds before its year
		if year <= s.Calendar().ContributionYear(first.lag) {
			continue
		}
		entry, stem := ledger.ScheduleEntry(statutoryRate, year), ledger.ScheduleEntry("fixed.step", year)
		before, label := steps[len(steps)-1], fmt.Sprintf("From fiscal %d: ", year)
		step, length := rateStep{string(stem + ".wait"), string(stem + ".balance"), string(stem + ".payment")}, string(stem+".wait")
		if len(steps) > 1 {
			length += " - " + before.wait
		}
		s.Formula(stem+".rate", label+"rate", figure.Percent, string(entry)).Places(2)
		s.Formula(stem+".wait", label+"years until the rate starts", figure.Years, string(entry)+".year - "+first.fiscalYear).Places(0)
		s.Dollars(stem+".balance", label+"unfunded liability", fmt.Sprintf(
			"(%s - %s * annuity(%s, assumption.interest, fixed.growth)) * (1 + assumption.interest) ^ (%[3]s)", before.balance, before.payment, length))
		s.Dollars(stem+".payment", label+"left for the unfunded liability, at the valuation date", ledger.Under(stem, fmt.Sprintf(
			"(fixed.left + (@.rate - %s) * %s) * (1 + fixed.growth) ^ @.wait / %s", first.rate, first.payroll, first.interest)))
		if s.IsMain() {
			s.List("fixed.steps", figure.Item{ID: stem, Label: strconv.Itoa(year)})
		}
		steps = append(steps, step)
	}
	return steps
}

// fundingPeriod ends in the first step that leaves nothing unfunded for the next.
func fundingPeriod(s *ledger.Valuation, steps []rateStep) {
	payment := func(i int) string {
		if i == 0 {
			return "fixed.payment"
		}
		return "max(0, " + steps[i].payment + ")"
	}
	within := func(i int) string {
		return ledger.Add().If(i > 0, steps[i].wait).And(PeriodFormula(steps[i].balance, payment(i), "fixed.ratio")).String()
	}
	last := len(steps) - 1
	years, paysOff := within(last), fmt.Sprintf("%s > max(0, %s * (1 - fixed.ratio))", payment(last), steps[last].balance)
	for i, step := range slices.Backward(steps) {
		before := "0"
		if i > 0 {
			before = within(i - 1)
		}
		years, paysOff = fmt.Sprintf("if(%s <= 0, %s, %s)", step.balance, before, years), step.balance+" <= 0 or "+paysOff
	}
	s.Formula("fixed.pays_off", "Whether the fixed rate ever pays off the unfunded liability (1 if so)", figure.Count, "if("+paysOff+", 1, 0)").Places(0)
	s.Formula("fixed.years", "Funding period that the fixed rate implies", figure.Years, years).Places(1)
}
