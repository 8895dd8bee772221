package funding

import (
	"fmt"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
)

func levelPercent(f *plan.Funding) bool { return f.Amortization.Method == "level_percent" }

// AmortizationGrowth is the formula for the yearly rise in the payments.
func AmortizationGrowth(f *plan.Funding) string {
	if levelPercent(f) {
		return "amortization.growth"
	}
	return "0"
}

// amortize defines the payment on the unfunded liability.
func amortize(s *ledger.Valuation) {
	f := s.Policy
	s.Dollars("amortization.assets", "Actuarial value for contributions", "assets.actuarial")
	s.Dollars("amortization.base", "Unfunded actuarial accrued liability to amortize", "liability.funding - amortization.assets")
	var payment, inYear string // at the date of payment; and in the year that it is worked out for
	switch {
	case f.IsAggregate():
		s.Formula("amortization.factor", "Present value of future pay over the coming year's", figure.Number, "spread.future_pay / "+divisor(s, "spread.payroll")).Places(4)
		payment, inYear = "0", "0"
	case f.Layers != nil:
		if total := amortizeLayers(s, f); total != "" {
			payment, inYear = paymentOnLayers(f, total), withoutCredit(f, total)
		}
	default:
		amortizationPeriod(s, f)
		s.Formula("amortization.factor", "Amortization factor", figure.Number,
			fmt.Sprintf("annuity(amortization.years, assumption.interest, %s)", AmortizationGrowth(f))).Places(4)
		payment, inYear = amortizationPayment(f, "amortization.base"), withInterestInRate(f, withoutCredit(f, "amortization.base")+" / amortization.factor")
	}
	switch {
	case f.Rates != nil:
		setRates(s, inYear)
	case payment != "":
		s.Dollars("contribution.amortization", amortizationLabel, payment)
	}
}

func amortizationPayment(f *plan.Funding, base string) string {
	return withoutCredit(f, base) + " / amortization.factor * contribution.interest"
}

// withoutCredit holds an amount at zero, unless the policy credits a surplus.
func withoutCredit(f *plan.Funding, amount string) string {
	if f.Amortization.Surplus == "credited" {
		return "(" + amount + ")"
	}
	return "max(0, " + amount + ")"
}

// amortizationPeriod is open, then closed. A closed period runs down to its last year, unless the
// policy sets a longest period: once that is reached, the period is what last year's payment needs,
// in whole years, and the payment rises only when that is too long.
func amortizationPeriod(s *ledger.Valuation, f *plan.Funding) {
	const label = "Amortization period"
	a := f.Amortization
	years := "amortization.full_years"
	if a.ClosedFrom.Given() {
		floor := ledger.Add().If(a.Longest.Given(), "amortization.longest").If(!a.Longest.Given(), "1")
		years = fmt.Sprintf("max(%s, amortization.full_years - max(0, valuation.year - amortization.closed_from))", floor)
	}
	if !a.ClosedFrom.Given() || !a.Longest.Given() || !s.Has("prior.contribution.amortization") {
		s.Formula("amortization.years", label, figure.Years, years).Places(0)
		return
	}
	growth := AmortizationGrowth(f)
	s.Formula("amortization.scheduled_years", "Amortization period by the schedule", figure.Years, years).Places(0)
	s.Formula("amortization.held_payment", "Last year's payment carried on, at the valuation date", figure.Dollars,
		fmt.Sprintf("prior.contribution.amortization * (1 + %s) / contribution.interest", growth)).Places(0)
	s.Formula("amortization.ratio", "Present value of each payment over the one before", figure.Number, fmt.Sprintf("(1 + %s) / (1 + assumption.interest)", growth)).Places(4)
	s.Formula("amortization.held_years", "Period that last year's payment needs", figure.Years,
		"if(amortization.base <= 0 or amortization.base >= amortization.held_payment * annuity(amortization.longest, assumption.interest, "+growth+"), amortization.longest, "+
			"max(1, ceiling(round("+PeriodFormula("amortization.base", "amortization.held_payment", "amortization.ratio")+", 3))))").Places(0)
	s.Formula("amortization.years", label, figure.Years,
		"if(valuation.year > amortization.closed_from + amortization.full_years - amortization.longest, amortization.held_years, amortization.scheduled_years)").Places(0)
}

// PeriodFormula is the years that payments in advance take to pay off a balance. Ratio is the
// present value of each payment over the one before. It is N/A when they never do.
func PeriodFormula(balance, payment, ratio string) string {
	return fmt.Sprintf("if(%[3]s == 1, %[1]s / %[2]s, ln(1 - %[1]s * (1 - %[3]s) / %[2]s) / ln(%[3]s))", balance, payment, ratio)
}

func amortizationWords(s *ledger.Valuation) {
	f := s.Policy
	method, period := "level dollar", "open"
	if levelPercent(f) {
		method = "level percent of pay"
	}
	if from := f.Amortization.ClosedFrom; f.Layers != nil || from.Given() && int(from.Value.IntPart()) <= s.Year {
		period = "closed"
	}
	if f.IsAggregate() {
		method, period = "aggregate", "none"
	}
	s.Word("amortization.method", method)
	s.Word("amortization.period", period)
}
