package sections

import (
	"fmt"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
)

func memberReduction(f *plan.Funding) *plan.MemberReduction {
	if f.Excess == nil {
		return nil
	}
	return f.Excess.MemberReduction
}

func excessPaysNormalCost(f *plan.Funding) bool { return f.Excess != nil && f.Excess.ReducesNormalCost }

// baseFormula prefixes a normal cost with the basis that the normal contribution is based on.
func baseFormula(f *plan.Funding, name string) string {
	if f.Enhancement == nil {
		return name
	}
	return f.Enhancement.Base.Text + "." + name
}

// excessAssets are what the assets hold beyond the liability and its reserves. They pay for member
// reductions already granted, then a new one, then the normal cost, and last the enhancement fund.
func excessAssets(s *figure.Scope, f *plan.Funding) {
	assets := addends{"assets.actuarial", "-liability.funding"}
	if f.Medical != nil {
		assets = addends{"assets.actuarial_all", "-liability.funding", "-medical.balance"}
	}
	if f.COLAPhaseIn != nil {
		givenYearly(s, "excess.cola_reserve", "Present value of normal cost not yet phased in for cost-of-living adjustments")
	}
	assets = assets.with(f.COLAPhaseIn != nil, "-excess.cola_reserve").with(f.Enhancement != nil, "-enhancement.balance")
	deriveDollars(s, "excess.assets", "Excess valuation assets", "max(0, "+assets.String()+")")

	left := "excess.assets"
	if memberReduction(f) != nil {
		givenYearly(s, "excess.reduction.this_year", "Reserve for the member reduction in the rest of this calendar year")
		givenYearly(s, "excess.reduction.payroll", "Present value of next calendar year's payroll")
		deriveDollars(s, "excess.reduction.next_year", "Reserve for the member reduction in the next calendar year", "excess.reduction.full_rate * excess.reduction.payroll")
		deriveDollars(s, "excess.reduction.earned", "Reserve for member reductions already granted", "excess.reduction.this_year + excess.reduction.next_year")
		deriveDollars(s, "excess.available", "Excess assets available for new reductions", "max(0, excess.assets - excess.reduction.this_year - excess.reduction.next_year)")
		deriveDollars(s, "excess.reduction.cost", "Cost of a full member reduction in the calendar year after",
			"excess.reduction.next_year * (1 + excess.reduction.growth) / (1 + assumption.interest)")
		deriveDollars(s, "excess.reduction.granted", "Reserve for the new member reduction", "min(excess.available, excess.reduction.cost)")
		deriveRatio(s, "excess.reduction.rate", "Reduction in the member contribution rate", 1,
			"if(excess.reduction.cost > 0, excess.reduction.full_rate * excess.reduction.granted / excess.reduction.cost, 0)")
		left = "excess.available - excess.reduction.granted"
	}
	if f.Excess.ReducesNormalCost {
		deriveDollars(s, "excess.for_normal_cost", "Normal cost paid by excess assets", fmt.Sprintf("max(0, min(%s, %s))", baseFormula(f, "normal_cost.funding"), left))
		left += " - excess.for_normal_cost"
	}
	deriveDollars(s, "excess.left", "Excess assets left for the enhancement fund", left)
}

// openEnhancement gives a fund that is valued for the first time its member contributions since it
// was established, each year's from mid-year, and the coming year's as far as the limit allows.
func (c *calculation) openEnhancement(s *figure.Scope, f *plan.Funding) {
	e := f.Enhancement
	if e == nil || e.Adopted != c.valuationYear() {
		return
	}
	var paid, interest addends
	for yearsAgo := e.Adopted - e.Established - 1; yearsAgo >= 0 && e.Established > 0; yearsAgo-- {
		y := c.b.Year(yearsAgo)
		member := "top." + string(y.ID("statement.member"))
		paid = append(paid, member)
		interest = append(interest, fmt.Sprintf("%s * ((1 + prior.assumption.interest) ^ %d.5 - 1)", member, yearsAgo))
		s.List("enhancement.years", figure.Item{ID: y.ID("")})
	}
	s.Dollars("enhancement.first_interest", "Interest on member contributions", interest.String())
	s.Dollars("enhancement.credited", "Member contributions with interest", paid.with(true, "enhancement.first_interest").String())
	givenYearly(s, "enhancement.coming_contributions", "Estimated member contributions in the coming year")
	s.Dollars("enhancement.first_limit", "Limit on the coming year's credit", "enhancement.future_cost - enhancement.credited")
	s.Dollars("enhancement.first_credit", "Credit for the coming year", "min(enhancement.coming_contributions, enhancement.first_limit)")
}

// enhancementBalance is the fund before it pays this year's additional normal cost.
func enhancementBalance(s *figure.Scope, f *plan.Funding) {
	const label = "Benefit Enhancement Fund"
	if owns(s, "enhancement.credited") {
		deriveDollars(s, "enhancement.balance", label, "enhancement.credited + enhancement.first_credit")
	} else {
		deriveDollars(s, "enhancement.opening", "Benefit Enhancement Fund a year ago", "prior.enhancement.closing")
		deriveDollars(s, "enhancement.interest", "Interest on the Benefit Enhancement Fund", "enhancement.opening * prior.assumption.interest")
		deriveDollars(s, "enhancement.balance", label, "enhancement.opening + enhancement.interest")
	}
	deriveDollars(s, "enhancement.additional_cost", "Additional formula normal cost", "normal_cost.gross_funding - "+baseFormula(f, "normal_cost.gross_funding"))
	deriveDollars(s, "enhancement.net_balance", "Benefit Enhancement Fund after the additional normal cost", "max(0, enhancement.balance - enhancement.additional_cost)")
	deriveDollars(s, "enhancement.employer_cost", "Additional normal cost left to the employer", "max(0, enhancement.additional_cost - enhancement.balance)")
}

// enhancementCredit is the least of the members' contributions, the room under the fund's limit
// and the excess assets left.
func enhancementCredit(s *figure.Scope, f *plan.Funding) {
	e := f.Enhancement
	const estimateLabel = "Estimated member contributions in the fiscal year of payment"
	estimate := "normal_cost.member"
	if e.Growth.Given() {
		estimate += " * (1 + enhancement.growth)"
	}
	if len(e.MemberRates) > 0 {
		for _, rate := range []struct{ name, label, year string }{
			{"enhancement.member_rate.now", "Member contribution rate in the coming year", "valuation.year + 1"},
			{"enhancement.member_rate.then", "Member contribution rate in the year after", "valuation.year + 2"},
		} {
			deriveExact(s, figure.ID(rate.name), rate.label, figure.Percent, 2, scheduleFormula("enhancement.member_rate", e.MemberRates, rate.year, ""))
		}
		estimate += " * enhancement.member_rate.then / enhancement.member_rate.now"
	}
	recallDollars(s, "enhancement.member_contributions", estimateLabel, estimate+" / (1 + assumption.interest)")

	left := addends{}.with(f.Excess != nil, "excess.left").String()
	credit := "min(enhancement.member_contributions, " + left + ")"
	if s.Has("normal_cost.future") || yearsAgoOf(s) > 0 {
		deriveDollars(s, "enhancement.future_cost", "Present value of future additional normal costs", "normal_cost.future - "+baseFormula(f, "normal_cost.future"))
		deriveDollars(s, "enhancement.limit", "Limit on the credit", "max(0, enhancement.future_cost - enhancement.balance)")
		credit = "min(enhancement.member_contributions, enhancement.limit, " + left + ")"
	} else if s.ID("") == "" {
		s.Check("enhancement_limit", "Nothing is credited to the enhancement fund while its limit is unknown", figure.Dollars, "0", "enhancement.credit",
			"Add normal_cost.future to liabilities.csv, for both formulas.")
	}
	deriveDollars(s, "enhancement.credit", "Allowable credit to the Benefit Enhancement Fund", credit)
	deriveDollars(s, "enhancement.closing", "Benefit Enhancement Fund carried forward", "enhancement.net_balance + enhancement.credit")
	if f.Excess != nil {
		deriveDollars(s, "excess.net", "Excess assets after all reductions", "excess.left - enhancement.credit")
	}
}
