package statute

import (
	"cmp"
	"fmt"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
	"github.com/annuary/annuary/sections/internal/liability"
)

const additionalLabel = "Additional formula contribution"

// enhancementFund pays the normal cost of a benefit formula above a base formula, from excess assets.
var enhancementFund = &ledger.Mechanism{
	Set:      func(f *plan.Funding) bool { return f.Enhancement != nil },
	Recorded: "contribution.additional",
	AsOf: func(f *plan.Funding, calendar plan.Calendar) {
		if f.Enhancement.Adopted > calendar.Year() {
			f.Enhancement = nil
		}
	},
	Inputs: func(p *ledger.PolicyInputs, f *plan.Funding) {
		p.Rate("enhancement.growth", "Growth of member contributions", f.Enhancement.Growth)
		p.Schedule("enhancement.member_rate", "Member contribution rate for the fiscal year", figure.Percent, f.Enhancement.MemberRates)
	},
	Basis:    func(f *plan.Funding) string { return f.Enhancement.Base.Text },
	CostOnly: true,
	At: ledger.Steps{
		ledger.Opened:                  openEnhancement,
		ledger.NormalCostKnown:         grossCostForFunding,
		ledger.ContributionStarted:     enhancementBalance,
		ledger.NormalContributionKnown: enhancementCredit,
	},
	Amends: ledger.Amendments{
		"contribution.normal_due": func(_ *ledger.Valuation, builtin string) string {
			return instead(builtin, "normal_cost.funding", "normal_cost.base")
		},
		"amortization.assets": func(_ *ledger.Valuation, builtin string) string { return builtin + " - enhancement.balance" },
	},
	Terms: ledger.Terms{
		ledger.Additions: ledger.Always(ledger.Term{Key: "additional", Label: additionalLabel, Amount: "contribution.additional"}),
		ledger.Increases: enhancementRelief,
	},
}

// onBaseFormula prefixes a normal cost with the basis that the normal contribution is based on.
func onBaseFormula(f *plan.Funding, name string) string {
	if f.Enhancement == nil {
		return name
	}
	return f.Enhancement.Base.Text + "." + name
}

func openEnhancement(v *ledger.Valuation) {
	fund := v.Policy.Enhancement
	if v.IsMain() {
		v.List("enhancement.base", figure.Item{ID: figure.ID(fund.Base.Text), Label: cmp.Or(fund.BaseLabel, "Base formula")})
		v.Word("enhancement.formula", cmp.Or(fund.FormulaLabel, "Formula in force"))
	}
	switch {
	case v.IsProjected():
		projectBaseFormula(v)
	case fund.Adopted == v.Year:
		firstCredit(v)
	}
}

// firstCredit gives a fund that is valued for the first time its member contributions since it was
// established, each year's from mid-year, and the coming year's as far as the limit allows.
func firstCredit(v *ledger.Valuation) {
	fund := v.Policy.Enhancement
	var paid, interest ledger.Addends
	for yearsAgo := fund.Adopted - fund.Established - 1; yearsAgo >= 0 && fund.Established > 0; yearsAgo-- {
		y := v.Entity.Year(yearsAgo)
		member := y.Ref("statement.member")
		paid = paid.And(member)
		interest = interest.And(fmt.Sprintf("%s * ((1 + prior.assumption.interest) ^ %d.5 - 1)", member, yearsAgo))
		v.List("enhancement.years", figure.Item{ID: y.ID("")})
	}
	v.Dollars("enhancement.first_interest", "Interest on member contributions", interest.String())
	v.Dollars("enhancement.credited", "Member contributions with interest", paid.And("enhancement.first_interest").String())
	v.Yearly("enhancement.coming_contributions", "Estimated member contributions in the coming year")
	v.Dollars("enhancement.first_limit", "Limit on the coming year's credit", "enhancement.future_cost - enhancement.credited")
	v.Dollars("enhancement.first_credit", "Credit for the coming year", "min(enhancement.coming_contributions, enhancement.first_limit)")
}

// projectBaseFormula holds the base formula at its present share of the normal cost. That share
// only splits the contribution into its normal and additional parts, and limits the fund's credit.
func projectBaseFormula(v *ledger.Valuation) {
	now, name := v.Entity.Now, figure.ID(v.Policy.Enhancement.Base.Text)
	base := v.Variant(name, fmt.Sprintf("base formula, projected %d", v.Year))
	inProportion := func(id figure.ID) string {
		// Each of these takes its own rule, so it starts from the amounts without theirs.
		return fmt.Sprintf("builtin.%s * builtin.%s / builtin.%s", now.Ref(id), v.Ref("normal_cost.gross"), now.Ref("normal_cost.gross"))
	}
	base.Dollars("normal_cost.gross", "Gross normal cost", inProportion(name+".normal_cost.gross"))
	base.Dollars("normal_cost.member", liability.Label("normal_cost.member"), "builtin."+v.Ref("normal_cost.member"))
	if liability.FundsTermCost(v.Policy) {
		base.Dollars("term_cost.total", liability.Label("term_cost.total"), "builtin."+v.Ref("term_cost.total"))
	}
	liability.NetNormalCost(base)
	if v.Has("normal_cost.future") {
		label := liability.Label("normal_cost.future")
		v.Dollars("normal_cost.future", label, inProportion("normal_cost.future"))
		base.Dollars("normal_cost.future", label, inProportion(name+".normal_cost.future"))
	}
}

func grossCostForFunding(v *ledger.Valuation) {
	gross := ledger.Add("normal_cost.gross")
	if v.Policy.AssumptionPhaseIn != nil {
		gross = gross.And(notPhasedIn(v.Policy, "normal_cost.gross"))
	}
	v.Dollars("normal_cost.gross_funding", "Gross normal cost for contributions", gross.String())
}

// enhancementBalance is the fund before it pays this year's additional normal cost, and after.
func enhancementBalance(v *ledger.Valuation) {
	const label = "Benefit Enhancement Fund"
	v.Dollars("normal_cost.base", "Normal cost of the base formula, for contributions", onBaseFormula(v.Policy, "normal_cost.funding"))
	if v.Owns("enhancement.credited") {
		v.Dollars("enhancement.balance", label, "enhancement.credited + enhancement.first_credit")
	} else {
		v.Dollars("enhancement.opening", "Benefit Enhancement Fund a year ago", "prior.enhancement.closing")
		v.Dollars("enhancement.interest", "Interest on the Benefit Enhancement Fund", "enhancement.opening * prior.assumption.interest")
		v.Dollars("enhancement.balance", label, "enhancement.opening + enhancement.interest")
	}
	v.Dollars("enhancement.additional_cost", "Additional formula normal cost", "normal_cost.gross_funding - "+onBaseFormula(v.Policy, "normal_cost.gross_funding"))
	v.Dollars("enhancement.net_balance", "Benefit Enhancement Fund after the additional normal cost", "max(0, enhancement.balance - enhancement.additional_cost)")
	v.Dollars("enhancement.employer_cost", "Additional normal cost left to the employer", "max(0, enhancement.additional_cost - enhancement.balance)")
}

// enhancementCredit is the least of the members' contributions, the room under the fund's limit
// and the excess assets left.
func enhancementCredit(v *ledger.Valuation) {
	estimateMemberContributions(v)
	f := v.Policy
	left := ledger.Add().If(f.Excess != nil, "excess.left").String()
	credit := "min(enhancement.member_contributions, " + left + ")"
	if v.Has("normal_cost.future") || v.YearsAgo > 0 {
		v.Dollars("enhancement.future_cost", "Present value of future additional normal costs", "normal_cost.future - "+onBaseFormula(f, "normal_cost.future"))
		v.Dollars("enhancement.limit", "Limit on the credit", "max(0, enhancement.future_cost - enhancement.balance)")
		credit = "min(enhancement.member_contributions, enhancement.limit, " + left + ")"
	} else if v.IsMain() {
		v.Check("enhancement_limit", "Nothing is credited to the enhancement fund while its limit is unknown", figure.Dollars, "0", "enhancement.credit",
			"Add normal_cost.future to liabilities.csv, for both formulas.")
	}
	v.Dollars("enhancement.credit", "Allowable credit to the Benefit Enhancement Fund", credit)
	v.Dollars("enhancement.closing", "Benefit Enhancement Fund carried forward", "enhancement.net_balance + enhancement.credit")
	if f.Excess != nil {
		v.Dollars("excess.net", "Excess assets after all reductions", "excess.left - enhancement.credit")
	}
	v.Dollars("contribution.additional_before", additionalLabel+" before the fund", "enhancement.additional_cost * contribution.interest")
	v.Dollars("contribution.additional", additionalLabel, "enhancement.employer_cost * contribution.interest")
}

func estimateMemberContributions(v *ledger.Valuation) {
	const label = "Estimated member contributions in the fiscal year of payment"
	fund, estimate := v.Policy.Enhancement, "normal_cost.member"
	if fund.Growth.Given() {
		estimate += " * (1 + enhancement.growth)"
	}
	if len(fund.MemberRates) > 0 {
		rate := func(name figure.ID, label, year string) {
			v.Formula(name, label, figure.Percent, ledger.ScheduleFormula("enhancement.member_rate", fund.MemberRates, year, "")).Places(2)
		}
		rate("enhancement.member_rate.now", "Member contribution rate in the coming year", v.Entity.FiscalYearFormula(1))
		rate("enhancement.member_rate.then", "Member contribution rate in the year after", v.Entity.FiscalYearFormula(2))
		estimate += " * enhancement.member_rate.then / enhancement.member_rate.now"
	}
	if !v.Supplied("enhancement.member_contributions", label) {
		v.Dollars("enhancement.member_contributions", label, estimate+" / (1 + assumption.interest)")
	}
}

func enhancementRelief(v *ledger.Valuation) []ledger.Term {
	relief := "contribution.additional_before - contribution.additional"
	if !v.Costed || !v.Can(relief) {
		relief = "if(contribution.additional > 0, enhancement.balance * contribution.interest, 0)"
	}
	return []ledger.Term{{Key: "enhancement", Label: "Increase without the Benefit Enhancement Fund", Amount: relief}}
}
