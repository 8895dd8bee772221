package statute

import (
	"fmt"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/funding"
	"github.com/annuary/annuary/sections/internal/ledger"
	"github.com/annuary/annuary/sections/internal/liability"
)

// excessAssets are what the assets hold beyond the liability and its reserves. They pay for member
// reductions already granted, then a new one, then the normal cost, and last the enhancement fund.
var excessAssets = &ledger.Mechanism{
	Set: func(f *plan.Funding) bool { return f.Excess != nil },
	At: ledger.Steps{ledger.NormalContributionKnown: func(v *ledger.Valuation) {
		cost := "normal_cost.funding"
		if v.Policy.Enhancement != nil {
			cost = "normal_cost.base"
		}
		v.Dollars("contribution.normal_before", funding.NormalLabel+" before excess assets", cost+" * contribution.interest")
	}},
	Amends: ledger.Amendments{"contribution.normal_due": func(v *ledger.Valuation, builtin string) string {
		applyExcess(v)
		return ledger.Add(builtin).If(excessPaysNormalCost(v.Policy), "-excess.for_normal_cost").String()
	}},
	WhatIf: func(v *ledger.Valuation) bool {
		pays := excessPaysNormalCost(v.Policy)
		if pays && v.Costed {
			percentBeforeReductions(v)
		}
		return pays
	},
}

// memberReduction cuts members' contributions for a calendar year, from excess assets.
var memberReduction = &ledger.Mechanism{
	Set: reducesMemberRate,
	Inputs: func(p *ledger.PolicyInputs, f *plan.Funding) {
		p.Rate("excess.reduction.full_rate", "Largest reduction in the member contribution rate", f.Excess.MemberReduction.Rate)
		p.Rate("excess.reduction.growth", "Payroll growth for member reductions", f.Excess.MemberReduction.Growth)
	},
	Amends: ledger.Amendments{"amortization.base": func(_ *ledger.Valuation, builtin string) string { return builtin + " + excess.reduction.earned" }},
}

func reducesMemberRate(f *plan.Funding) bool {
	return f.Excess != nil && f.Excess.MemberReduction != nil
}

func excessPaysNormalCost(f *plan.Funding) bool { return f.Excess != nil && f.Excess.ReducesNormalCost }

func applyExcess(v *ledger.Valuation) {
	f, excess := v.Policy, ledger.Add("assets.actuarial", "-liability.funding")
	if f.Medical != nil {
		excess = ledger.Add("assets.actuarial_all", "-liability.funding", "-medical.balance")
	}
	if f.COLAPhaseIn != nil {
		v.Yearly("excess.cola_reserve", "Present value of normal cost not yet phased in for cost-of-living adjustments")
	}
	excess = excess.If(f.COLAPhaseIn != nil, "-excess.cola_reserve").If(f.Enhancement != nil, "-enhancement.balance")
	v.Dollars("excess.assets", "Excess valuation assets", "max(0, "+excess.String()+")")

	left := "excess.assets"
	if reducesMemberRate(f) {
		reserveForReductions(v)
		left = "excess.available - excess.reduction.granted"
	}
	if excessPaysNormalCost(f) {
		v.Dollars("excess.for_normal_cost", "Normal cost paid by excess assets", fmt.Sprintf("max(0, min(%s, %s))", onBaseFormula(f, "normal_cost.funding"), left))
		left += " - excess.for_normal_cost"
	}
	v.Dollars("excess.left", "Excess assets left for the enhancement fund", left)
}

func reserveForReductions(v *ledger.Valuation) {
	v.Yearly("excess.reduction.this_year", "Reserve for the member reduction in the rest of this calendar year")
	v.Yearly("excess.reduction.payroll", "Present value of next calendar year's payroll")
	v.Dollars("excess.reduction.next_year", "Reserve for the member reduction in the next calendar year", "excess.reduction.full_rate * excess.reduction.payroll")
	v.Dollars("excess.reduction.earned", "Reserve for member reductions already granted", "excess.reduction.this_year + excess.reduction.next_year")
	v.Dollars("excess.available", "Excess assets available for new reductions", "max(0, excess.assets - excess.reduction.this_year - excess.reduction.next_year)")
	v.Dollars("excess.reduction.cost", "Cost of a full member reduction in the calendar year after",
		"excess.reduction.next_year * (1 + excess.reduction.growth) / (1 + assumption.interest)")
	v.Dollars("excess.reduction.granted", "Reserve for the new member reduction", "min(excess.available, excess.reduction.cost)")
	v.Ratio("excess.reduction.rate", "Reduction in the member contribution rate", 1,
		"if(excess.reduction.cost > 0, excess.reduction.full_rate * excess.reduction.granted / excess.reduction.cost, 0)")
}

// percentBeforeReductions shows what would be due if neither excess assets nor the enhancement
// fund paid any of it.
func percentBeforeReductions(v *ledger.Valuation) {
	f, p, normal := v.Policy, funding.SharesOfPayroll(v), "contribution.normal_before"
	if liability.FundsTermCost(f) {
		const termCost = "term_cost.total * contribution.interest"
		normal += " - " + termCost
		p.Pension(ledger.Term{Key: "before.term_cost", Label: "Insured death benefits before reductions", Amount: termCost})
	}
	p.Pension(ledger.Term{Key: "before.normal", Label: funding.NormalLabel + " before reductions", Amount: normal})
	if f.Enhancement != nil {
		p.Pension(ledger.Term{Key: "before.additional", Label: additionalLabel + " before reductions", Amount: "contribution.additional_before"})
	}
	others := ledger.Add("percent.amortization")
	for _, term := range funding.PaidInFull(v) {
		others = others.And("percent." + string(term.Key))
	}
	p.Lines = p.Lines.And(others...)
	p.Total("percent.before.total", "Total contribution before reductions")

	whatIf := func(name figure.ID, label, cost string) {
		v.Ratio(name, label+", percent of payroll", 2, fmt.Sprintf("(%s) * contribution.interest%s / census.payroll + %s", cost, p.Interest, others))
	}
	if f.COLAPhaseIn != nil && f.AssumptionPhaseIn != nil {
		whatIf("percent.before.cola_phased", "Total with cost-of-living adjustments fully phased in", "normal_cost.net + "+notPhasedIn(f, "normal_cost.net"))
	}
	if f.COLAPhaseIn != nil || f.AssumptionPhaseIn != nil {
		whatIf("percent.before.all_phased", "Total with every phase-in complete", "normal_cost.net")
	}
}
