package sections

import (
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
)

// netNormalCost takes member contributions off the gross normal cost, and applies the phase-ins.
func netNormalCost(s *figure.Scope, f *plan.Funding) {
	termCost := f.Contribution.GroupLife == "normal_cost"
	expenses := addends{}.with(f.Contribution.Expenses.Given(), "normal_cost.expense_amount").
		with(f.Contribution.ExpenseRate.Given(), "normal_cost.expense_rate * census.payroll")
	if len(expenses) > 0 {
		deriveDollars(s, "normal_cost.expenses", "Administrative expenses in the normal cost", expenses.String())
	}
	net := func(gross string) string {
		return addends{gross}.with(len(expenses) > 0, "normal_cost.expenses").with(true, "-normal_cost.member").with(termCost, "term_cost.total").String()
	}
	if yearsAgoOf(s) == 0 && s.ID("") != "" && owns(s, "normal_cost.gross") && !owns(s, "normal_cost.member") {
		s.Dollars("normal_cost.member", liabilityLabels["normal_cost.member"], "top.normal_cost.member")
	}
	if yearsAgoOf(s) == 0 && termCost && !owns(s, "term_cost.total") {
		s.Dollars("term_cost.total", "One-year term cost of insured benefits", "top.term_cost.total")
	}
	deriveDollars(s, "normal_cost.net", "Normal cost, net of member contributions", net("normal_cost.gross"))

	const employerLabel = "Employer normal cost"
	switch {
	case yearsAgoOf(s) == 0 && owns(s, "normal_cost.employer"):
	case f.COLAPhaseIn == nil:
		deriveDollars(s, "normal_cost.employer", employerLabel, "normal_cost.net")
	default:
		colaPhaseIn(s, f.COLAPhaseIn)
		deriveDollars(s, "normal_cost.employer", employerLabel, net("normal_cost.phased"))
	}

	const fundingLabel = "Normal cost for contributions"
	p := f.AssumptionPhaseIn
	if p == nil {
		deriveDollars(s, "normal_cost.funding", fundingLabel, "normal_cost.employer")
	} else {
		deriveExact(s, "phase_in.share", "Share of the new assumptions phased in", figure.Percent, 2, rampFormula("phase_in.share", &p.Share, "valuation.year"))
		deriveDollars(s, "normal_cost.old_assumptions", "Employer normal cost on the old assumptions", p.Basis.Text+".normal_cost.employer")
		deriveDollars(s, "normal_cost.phase_in", "Adjustment for the phase-in of new assumptions", "(normal_cost.old_assumptions - normal_cost.employer) * (1 - phase_in.share)")
		deriveDollars(s, "normal_cost.funding", fundingLabel, "normal_cost.employer + normal_cost.phase_in")
	}
	if f.Enhancement != nil {
		gross := addends{"normal_cost.gross"}
		if p != nil {
			gross = append(gross, notPhasedIn(p, "normal_cost.gross"))
		}
		deriveDollars(s, "normal_cost.gross_funding", "Gross normal cost for contributions", gross.String())
	}
}

// colaPhaseIn counts only a share of the normal cost of cost-of-living adjustments.
func colaPhaseIn(s *figure.Scope, share *plan.Ramp) {
	cola := "normal_cost.benefit.cola"
	if yearsAgoOf(s) == 0 && !s.Has("normal_cost.benefit.cola") {
		cola = "0" // adjustments are suspended
	}
	deriveExact(s, "normal_cost.cola_share", "Share of cost-of-living adjustments phased in", figure.Percent, 2,
		rampFormula("normal_cost.cola_share", share, "valuation.year"))
	deriveDollars(s, "normal_cost.cola", "Normal cost of cost-of-living adjustments", cola)
	deriveDollars(s, "normal_cost.basic", "Normal cost of basic allowances", "normal_cost.gross - normal_cost.cola")
	deriveDollars(s, "normal_cost.cola_phased", "Cost-of-living adjustments phased in", "normal_cost.cola * normal_cost.cola_share")
	deriveDollars(s, "normal_cost.phased", "Gross normal cost after the phase-in", "normal_cost.basic + normal_cost.cola_phased")
}
