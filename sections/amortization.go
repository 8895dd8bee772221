package sections

import (
	"fmt"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
)

func levelPercent(f *plan.Funding) bool { return f.Amortization.Method == "level_percent" }

func amortizationGrowth(f *plan.Funding) string {
	if levelPercent(f) {
		return "amortization.growth"
	}
	return "0"
}

// amortize defines contribution.amortization, the payment on the unfunded liability.
func amortize(s *figure.Scope, f *plan.Funding) {
	deriveDollars(s, "amortization.assets", "Actuarial value for contributions", addends{"assets.actuarial"}.with(f.Enhancement != nil, "-enhancement.balance").String())
	deriveDollars(s, "amortization.base", "Unfunded liability to amortize",
		addends{"liability.funding", "-amortization.assets"}.with(memberReduction(f) != nil, "excess.reduction.earned").String())
	if f.Layers != nil {
		amortizeLayers(s, f)
		return
	}
	amortizationPeriod(s, f)
	deriveExact(s, "amortization.factor", "Amortization factor", figure.Number, 4,
		fmt.Sprintf("annuity(amortization.years, assumption.interest, %s)", amortizationGrowth(f)))
	deriveDollars(s, "contribution.amortization", "Accrued liability contribution", amortizationPayment(f, "amortization.base"))
}

func amortizationPayment(f *plan.Funding, base string) string {
	if f.Amortization.Surplus == "credited" {
		base = "(" + base + ")"
	} else {
		base = "max(0, " + base + ")"
	}
	return base + " / amortization.factor * contribution.interest"
}

// amortizationPeriod is open, then closed. A closed period runs down to its last year, unless the
// policy sets a longest period: once that is reached, the period is what last year's payment needs,
// in whole years, and the payment rises only when that is too long.
func amortizationPeriod(s *figure.Scope, f *plan.Funding) {
	const label = "Amortization period"
	a := f.Amortization
	years := "amortization.full_years"
	if a.ClosedFrom.Given() {
		floor := addends{}.with(a.Longest.Given(), "amortization.longest").with(!a.Longest.Given(), "1")
		years = fmt.Sprintf("max(%s, amortization.full_years - max(0, valuation.year - amortization.closed_from))", floor)
	}
	if !a.ClosedFrom.Given() || !a.Longest.Given() || !s.Has("prior.contribution.amortization") {
		deriveExact(s, "amortization.years", label, figure.Years, 0, years)
		return
	}
	growth := amortizationGrowth(f)
	deriveExact(s, "amortization.scheduled_years", "Amortization period by the schedule", figure.Years, 0, years)
	deriveExact(s, "amortization.held_payment", "Last year's payment carried on, at the valuation date", figure.Dollars, 0,
		fmt.Sprintf("prior.contribution.amortization * (1 + %s) / contribution.interest", growth))
	deriveExact(s, "amortization.ratio", "Present value of each payment over the one before", figure.Number, 4, fmt.Sprintf("(1 + %s) / (1 + assumption.interest)", growth))
	deriveExact(s, "amortization.held_years", "Period that last year's payment needs", figure.Years, 0,
		"if(amortization.base <= 0 or amortization.base >= amortization.held_payment * annuity(amortization.longest, assumption.interest, "+growth+"), amortization.longest, "+
			"max(1, ceiling(round("+periodFormula("amortization.held_payment", "amortization.ratio")+", 3))))")
	deriveExact(s, "amortization.years", label, figure.Years, 0,
		"if(valuation.year > amortization.closed_from + amortization.full_years - amortization.longest, amortization.held_years, amortization.scheduled_years)")
}

// periodFormula is the years that payments in advance take to pay off the unfunded liability. Ratio
// is the present value of each payment over the one before. It is N/A when they never do.
func periodFormula(payment, ratio string) string {
	return fmt.Sprintf("if(%[2]s == 1, amortization.base / %[1]s, ln(1 - amortization.base * (1 - %[2]s) / %[1]s) / ln(%[2]s))", payment, ratio)
}

func (c *calculation) amortizationWords(s *figure.Scope, f *plan.Funding) {
	method, period := "level dollar", "open"
	if levelPercent(f) {
		method = "level percent of pay"
	}
	if from := f.Amortization.ClosedFrom; f.Layers != nil || from.Given() && int(from.Value.IntPart()) <= c.valuationYear() {
		period = "closed"
	}
	s.Word("amortization.method", method)
	s.Word("amortization.period", period)
}
