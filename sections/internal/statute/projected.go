package statute

import (
	"fmt"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// Several mechanisms rest on amounts that each valuation is given afresh. These estimate them for a
// projected year, from this year's and from the projected members.
var (
	projectedCOLACost       = whenProjected(colaPhaseIn, projectCOLACost)
	projectedOldAssumptions = whenProjected(assumptionPhaseIn, projectOldAssumptions)
	projectedMedicalFund    = whenProjected(medicalFund, projectMedicalFund)
)

func whenProjected(m *ledger.Mechanism, step func(*ledger.Valuation)) *ledger.Mechanism {
	return &ledger.Mechanism{Set: m.Set, At: ledger.Steps{ledger.Opened: func(v *ledger.Valuation) {
		if v.IsProjected() {
			step(v)
		}
	}}}
}

// inStepWith is this year's amount, changed in the same proportion as a projected figure.
func inStepWith(v *ledger.Valuation, amount string, measure figure.ID) string {
	return fmt.Sprintf("%s * %s / max(1, %s)", amount, v.Ref(measure), v.Entity.Now.Ref(measure))
}

// baseFormulaOf is a projected year's base formula, and this year's basis for it.
func baseFormulaOf(v *ledger.Valuation) (projected, today *ledger.Valuation) {
	if v.Policy.Enhancement == nil {
		return nil, nil
	}
	name := v.Policy.Enhancement.Base.Text
	return v.Variant(figure.ID(name), fmt.Sprintf("base formula, projected %d", v.Year)), v.Entity.BasisNamed(name)
}

// projectCOLACost holds the adjustments at their present share of the normal cost. The reserve for
// what is not yet phased in earns interest, and gives up each year's part.
func projectCOLACost(v *ledger.Valuation) {
	const id, label = "normal_cost.benefit.cola", "Normal cost of cost-of-living adjustments"
	if now := v.Entity.Now; now.Has(id) {
		v.Dollars(id, label, inStepWith(v, "builtin."+now.Ref(id), "normal_cost.gross"))
		if base, today := baseFormulaOf(v); today != nil && today.Owns(id) {
			base.Dollars(id, label, inStepWith(v, "builtin."+today.Ref(id), "normal_cost.gross"))
		}
	}
	if v.Policy.Excess != nil {
		v.Dollars("excess.cola_reserve", "Present value of normal cost not yet phased in for cost-of-living adjustments",
			"if(normal_cost.cola_share < 1, max(0, prior.excess.cola_reserve - "+colaNotPhasedIn(v.Policy, "prior.")+") * (1 + assumption.interest), 0)")
	}
}

// projectOldAssumptions keeps the effect of the change at its present share of the liability, and
// of the gross normal cost.
func projectOldAssumptions(v *ledger.Valuation) {
	now := v.Entity.Now
	keepEffect := func(in, today *ledger.Valuation, id, measure figure.ID, label string) {
		old := v.Entity.BasisNamed(oldAssumptions(today.Policy))
		effect := "(" + old.Ref(id) + " - " + today.Ref(id) + ")"
		in.Dollars(figure.ID(oldAssumptions(v.Policy))+"."+id, label+" on the old assumptions", string(id)+" + "+inStepWith(v, effect, measure))
	}
	keepCosts := func(in, today *ledger.Valuation) {
		keepEffect(in, today, "normal_cost.gross", "normal_cost.gross", "Gross normal cost")
		keepEffect(in, today, "normal_cost.employer", "normal_cost.gross", "Employer normal cost")
	}
	keepEffect(v, now, "liability.total", "liability.total", "Actuarial accrued liability")
	keepCosts(v, now)
	if base, today := baseFormulaOf(v); today != nil && today.Policy.AssumptionPhaseIn != nil {
		keepCosts(base, today)
	}
}

// projectMedicalFund has premiums rise with payroll. They are met by the fund's return and the
// contribution, so the fund grows by what is added to it, and nothing passes to or from the pension fund.
func projectMedicalFund(v *ledger.Valuation) {
	contributes := contributesToMedical(v.Policy)
	v.Dollars("statement.fund_transfer", "Transfers between the funds", "0")
	v.Dollars("medical.net", medicalNetLabel, ledger.Add("prior.medical.net").If(contributes, "prior.medical.addition").String())
	v.Dollars("medical.receivable", "Medical contribution receivable", ledger.Add().If(contributes, "prior.medical.contribution").String())
	v.Dollars("medical.balance", "Medical fund", "medical.net + medical.receivable")
	if contributes {
		v.Dollars("medical.premium", "Anticipated medical premiums", inStepWith(v, "top.medical.premium", "census.payroll"))
		v.Dollars("medical.payroll", "Payroll for the medical contribution", inStepWith(v, "top.medical.payroll", "census.payroll"))
	}
}

// projectedReduction carries each reserve for a member reduction on to the calendar year that it
// is for. The fund then receives that much less from members.
var projectedReduction = &ledger.Mechanism{
	Set: reducesMemberRate,
	At:  whenProjected(memberReduction, projectReserves).At,
	Amends: ledger.Amendments{
		"statement.member": inProjectedYears(func(builtin string) string { return builtin + " - excess.reduction.spent" }),
		"excess.reduction.next_year": inProjectedYears(func(string) string {
			return "prior.excess.reduction.granted * (1 + assumption.interest)"
		}),
		"excess.reduction.cost": inProjectedYears(func(builtin string) string {
			return instead(builtin, "excess.reduction.next_year", "excess.reduction.full_rate * excess.reduction.payroll")
		}),
	},
}

func inProjectedYears(amend func(builtin string) string) func(*ledger.Valuation, string) string {
	return func(v *ledger.Valuation, builtin string) string {
		if !v.IsProjected() {
			return builtin
		}
		return amend(builtin)
	}
}

func projectReserves(v *ledger.Valuation) {
	left := fmt.Sprintf("%d / 12", monthsLeftInYear(v.Calendar()))
	v.Dollars("excess.reduction.payroll", "Present value of next calendar year's payroll", inStepWith(v, "top.excess.reduction.payroll", "census.payroll"))
	v.Dollars("excess.reduction.this_year", "Reserve for the member reduction in the rest of this calendar year",
		"prior.excess.reduction.next_year * "+left+" * (1 + assumption.interest)")
	v.Dollars("excess.reduction.spent", "Member contributions forgone in the year",
		"(prior.excess.reduction.this_year + prior.excess.reduction.next_year * (1 - "+left+")) * (1 + assumption.interest) ^ 0.5")
}

func monthsLeftInYear(c plan.Calendar) int { return 13 - c.Start().Month() }
