package sections

import (
	"fmt"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
)

// payrollShares defines amounts as percentages of payroll. A total is the sum of its rounded lines.
type payrollShares struct {
	s        *figure.Scope
	interest string // further interest on pension amounts
	lines    addends
}

func (p *payrollShares) add(name figure.ID, label, amount string) {
	deriveRatio(p.s, name, label+", percent of payroll", 2, fmt.Sprintf("(%s) / census.payroll", amount))
	p.lines = append(p.lines, string(name))
}

func (p *payrollShares) pension(name figure.ID, label, amount string) {
	if p.interest != "" {
		amount = "(" + amount + ")" + p.interest
	}
	p.add(name, label, amount)
}

// total closes the lines so far, and starts the next sum from it. History keeps what was published.
func (p *payrollShares) total(name figure.ID, label string) {
	if yearsAgoOf(p.s) == 0 || !p.s.Has(name) {
		deriveExact(p.s, name, label+", percent of payroll", figure.Percent, 2, p.lines.String())
	}
	p.lines = addends{string(name)}
}

// percentOfPayroll shows the contribution before any offset as a share of payroll, and what the
// share would be without each rule that holds it down.
func percentOfPayroll(s *figure.Scope, f *plan.Funding, costed bool) {
	if !s.Has("census.payroll") {
		return
	}
	has := partsOf(f)
	p := payrollShares{s: s}
	if f.Contribution.PercentInterestYears.Given() {
		p.interest = " * (1 + assumption.interest) ^ percent.interest_years"
	}
	if cola := baseFormula(f, "normal_cost.cola_phased"); costed && f.COLAPhaseIn != nil && f.AssumptionPhaseIn == nil && !excessPaysNormalCost(f) && s.Has(figure.ID(cola)) {
		p.pension("percent.basic", "Basic allowances, net of member contributions", fmt.Sprintf("contribution.normal - %s * contribution.interest", cola))
		p.pension("percent.cola", "Cost-of-living adjustments phased in", cola+" * contribution.interest")
	} else {
		p.pension("percent.normal", normalLabel, "contribution.normal")
	}
	if has.additional {
		p.pension("percent.additional", additionalLabel, "contribution.additional")
	}
	p.pension("percent.amortization", "Accrued liability contribution", "contribution.amortization")
	p.total("percent.pension", "Pension contribution")
	if has.groupLife {
		p.add("percent.group_life", "Group life insurance premium", "contribution.group_life")
	}
	if has.medical {
		p.add("percent.medical", "Medical contribution", "medical.contribution")
	}
	p.total("percent.total", "Total contribution")

	if excessPaysNormalCost(f) {
		if costed {
			percentBeforeReductions(payrollShares{s: s, interest: p.interest}, f)
		}
		return
	}
	percentIncreases(payrollShares{s: s, interest: p.interest}, f, costed)
}

func percentIncreases(p payrollShares, f *plan.Funding, costed bool) {
	const colaLabel = "Increase if cost-of-living adjustments were fully phased in"
	switch {
	case f.COLAPhaseIn == nil:
	case costed:
		p.pension("percent.unphased", colaLabel,
			fmt.Sprintf("(%s - %s) * contribution.interest", baseFormula(f, "normal_cost.net"), baseFormula(f, "normal_cost.employer")))
	case owns(p.s, "percent.unphased"):
		p.s.Given("percent.unphased", colaLabel+", percent of payroll", figure.Percent)
		p.lines = append(p.lines, "percent.unphased")
	default:
		return
	}
	if f.Enhancement != nil {
		relief := "contribution.additional_before - contribution.additional"
		if !costed || !p.s.Can(relief) {
			relief = "if(contribution.additional > 0, enhancement.balance * contribution.interest, 0)"
		}
		p.pension("percent.enhancement", "Increase without the Benefit Enhancement Fund", relief)
	}
	if smooths(f) {
		increase := amortizationPayment(f, "amortization.base + assets.actuarial - assets.market") + " - contribution.amortization"
		if f.Layers != nil {
			increase = "(assets.actuarial - assets.market) / amortization.factor * contribution.interest"
		}
		p.pension("percent.market", "Increase with assets at market value", increase)
	}
	if len(p.lines) == 0 {
		return
	}
	p.total("percent.increases", "Total increases")
	p.lines = addends{"percent.total", "percent.increases"}
	p.total("percent.increased", "Total contribution with these increases")
	deriveRatio(p.s, "percent.increased_by", "Relative rise in the contribution with these increases", 1, "percent.increases / percent.total")
}

// percentBeforeReductions shows what would be due if neither excess assets nor the enhancement
// fund paid any of it.
func percentBeforeReductions(p payrollShares, f *plan.Funding) {
	has, normal := partsOf(f), "contribution.normal_before"
	if f.Contribution.GroupLife == "normal_cost" {
		normal += " - term_cost.total * contribution.interest"
		p.pension("percent.before.term_cost", "Insured death benefits before reductions", "term_cost.total * contribution.interest")
	}
	p.pension("percent.before.normal", normalLabel+" before reductions", normal)
	if has.additional {
		p.pension("percent.before.additional", additionalLabel+" before reductions", "contribution.additional_before")
	}
	others := addends{"percent.amortization"}.with(has.groupLife, "percent.group_life").with(has.medical, "percent.medical")
	p.lines = append(p.lines, others...)
	p.total("percent.before.total", "Total contribution before reductions")
	if f.COLAPhaseIn == nil && f.AssumptionPhaseIn == nil {
		return
	}
	whatIf := func(name figure.ID, label, cost string) {
		deriveRatio(p.s, name, label+", percent of payroll", 2, fmt.Sprintf("(%s) * contribution.interest%s / census.payroll + %s", cost, p.interest, others))
	}
	if f.COLAPhaseIn != nil && f.AssumptionPhaseIn != nil {
		whatIf("percent.before.cola_phased", "Total with cost-of-living adjustments fully phased in", "normal_cost.net + "+notPhasedIn(f.AssumptionPhaseIn, "normal_cost.net"))
	}
	whatIf("percent.before.all_phased", "Total with every phase-in complete", "normal_cost.net")
}
