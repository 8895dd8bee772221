package sections

import (
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
)

// contribution develops what the employer owes and what it is expected to pay. Costed is false for
// a basis whose normal cost is not known, and whose normal contribution is given instead.
func contribution(s *figure.Scope, f *plan.Funding, costed bool) {
	deriveExact(s, "contribution.interest", "Interest to the date of payment", figure.Number, 4, "(1 + assumption.interest) ^ "+interestYears(f))
	if costed {
		normalContribution(s, f)
	} else {
		s.Given("contribution.normal", normalLabel, figure.Dollars)
		if f.Enhancement != nil {
			s.Given("contribution.additional", additionalLabel, figure.Dollars)
		}
	}
	amortize(s, f)
	if f.Lottery != nil {
		lotteryOffset(s, f.Lottery)
	}
	otherContributions(s, f)
	totalContribution(s, partsOf(f))
	appropriation(s, f)
}

const (
	normalLabel     = "Normal contribution"
	additionalLabel = "Additional formula contribution"
)

func interestYears(f *plan.Funding) string {
	switch {
	case f.Contribution.InterestYears.Given():
		return "contribution.interest_years"
	case f.Contribution.Lag.Given():
		return "contribution.lag"
	}
	return "0"
}

func normalContribution(s *figure.Scope, f *plan.Funding) {
	cost := "normal_cost.funding"
	if f.Enhancement != nil {
		deriveDollars(s, "normal_cost.base", "Normal cost of the base formula, for contributions", baseFormula(f, cost))
		cost = "normal_cost.base"
		enhancementBalance(s, f)
	}
	if f.Excess != nil {
		excessAssets(s, f)
	}
	deriveDollars(s, "contribution.normal_due", normalLabel+" at the valuation date", addends{cost}.with(excessPaysNormalCost(f), "-excess.for_normal_cost").String())
	deriveDollars(s, "contribution.normal", normalLabel, "contribution.normal_due * contribution.interest")
	if f.Excess != nil {
		deriveDollars(s, "contribution.normal_before", normalLabel+" before excess assets", cost+" * contribution.interest")
	}
	if f.Enhancement != nil {
		enhancementCredit(s, f)
		deriveDollars(s, "contribution.additional_before", additionalLabel+" before the fund", "enhancement.additional_cost * contribution.interest")
		deriveDollars(s, "contribution.additional", additionalLabel, "enhancement.employer_cost * contribution.interest")
	}
}

// summaryYears is how many valuations the summary compares.
const summaryYears = 3

// contributionParts says what a year's contribution has besides normal cost and amortization.
type contributionParts struct{ additional, offset, groupLife, medical, eri bool }

func partsOf(f *plan.Funding) contributionParts {
	return contributionParts{
		additional: f.Enhancement != nil,
		offset:     f.Lottery != nil,
		groupLife:  f.Contribution.GroupLife == "premium",
		medical:    f.Medical != nil && f.Medical.PayrollShare.Given(),
		eri:        f.Contribution.ERI.Text != "",
	}
}

// otherContributions are paid with the pension contribution but are no part of it.
func otherContributions(s *figure.Scope, f *plan.Funding) {
	parts := partsOf(f)
	if parts.groupLife {
		recallDollars(s, "contribution.group_life", "Group life insurance premium", "term_cost.total")
	}
	if eri := f.Contribution.ERI; parts.eri && derivable(s, "contribution.eri", eri.Text) {
		s.FormulaAt(eri.At, "contribution.eri", "Early retirement incentive payments", figure.Dollars, eri.Text).WholeDollars()
	}
	if !parts.medical {
		return
	}
	givenYearly(s, "medical.premium", "Anticipated medical premiums")
	if s.ID("") == "" {
		recallDollars(s, "medical.payroll", "Payroll for the medical contribution", "census.payroll")
	}
	deriveDollars(s, "medical.expected_return", "Expected return on the medical fund", "medical.net * assumption.interest")
	deriveDollars(s, "medical.addition", "Share of payroll added to the medical fund", "medical.payroll_share * medical.payroll")
	deriveDollars(s, "medical.contribution", "Medical contribution", "medical.premium - medical.expected_return + medical.addition")
}

func totalContribution(s *figure.Scope, has contributionParts) {
	const grossLabel, totalLabel = "Pension contribution before any offset", "Pension contribution"
	parts := "max(0, " + addends{"contribution.normal"}.with(has.additional, "contribution.additional").with(true, "contribution.amortization").String() + ")"
	switch {
	case has.offset:
		deriveDollars(s, "contribution.gross", grossLabel, parts)
		deriveDollars(s, "contribution.total", totalLabel, "max(0, contribution.gross - lottery.offset)")
	case derivable(s, "contribution.total", parts) || s.Has("contribution.total"):
		deriveDollars(s, "contribution.total", totalLabel, parts)
		deriveDollars(s, "contribution.gross", grossLabel, "contribution.total")
	default:
		deriveDollars(s, "contribution.total", totalLabel, "contribution.gross")
	}
	if yearsAgoOf(s) > 1 && !has.groupLife && !has.medical && !has.eri {
		return // history is silent on what else was paid
	}
	// An old year's history may hold the pension contribution and be silent on what was paid beside it.
	if yearsAgoOf(s) >= summaryYears {
		return
	}
	insured := addends{"contribution.total"}.with(has.groupLife, "contribution.group_life").with(has.medical, "medical.contribution")
	deriveDollars(s, "contribution.with_insurance", "Pension and insurance contributions", insured.String())
	deriveDollars(s, "contribution.all", "All contributions", insured.with(has.eri, "contribution.eri").String())
}

// appropriation takes the budget's share of each part of the contribution. The lottery offset
// comes off in full. Once a budget is enacted, history holds its amount.
func appropriation(s *figure.Scope, f *plan.Funding) {
	const label = "Pension contribution appropriated"
	has := partsOf(f)
	if f.Appropriation == nil {
		paid := "contribution.total"
		if f.FixedRate != nil {
			fixedRate(s, f)
			paid = "fixed.contribution"
		}
		recallDollars(s, "contribution.appropriation", label, paid)
		appropriationCoverage(s, has.offset)
		return
	}
	deriveExact(s, "appropriation.share", "Share appropriated", figure.Percent, 2,
		rampFormula("appropriation.share", &f.Appropriation.Share, "contribution.fiscal_year"))
	if !owns(s, "contribution.appropriation") {
		deriveDollars(s, "appropriation.normal", normalLabel+" appropriated", "contribution.normal * appropriation.share")
		deriveDollars(s, "appropriation.amortization", "Accrued liability contribution appropriated", "contribution.amortization * appropriation.share")
		if has.additional {
			deriveDollars(s, "appropriation.additional", additionalLabel+" appropriated", "contribution.additional * appropriation.share")
		}
	}
	parts := addends{"appropriation.normal"}.with(has.additional, "appropriation.additional").with(true, "appropriation.amortization")
	recallDollars(s, "contribution.appropriation", label, "max(0, "+parts.with(has.offset, "-lottery.offset").String()+")")
	appropriationCoverage(s, has.offset)
	if yearsAgoOf(s) > 0 {
		return
	}
	if has.eri {
		s.Dollars("appropriation.eri", "Early retirement incentive payments appropriated", "contribution.eri * appropriation.share")
	}
	s.Dollars("appropriation.all", "All contributions appropriated", addends{"contribution.appropriation"}.
		with(has.groupLife, "contribution.group_life").with(has.medical, "medical.contribution").with(has.eri, "appropriation.eri").String())
	if s.Has("prior.appropriation.unpaid") {
		s.Dollars("appropriation.shortfall_cost", "Amortization of the amount not appropriated last year",
			"prior.appropriation.unpaid / amortization.factor * contribution.interest")
	}
}

func appropriationCoverage(s *figure.Scope, offset bool) {
	deriveDollars(s, "appropriation.unpaid", "Pension contribution not appropriated", "contribution.total - contribution.appropriation")
	deriveRatio(s, "appropriation.covered", "Share of the pension contribution appropriated", 1, "contribution.appropriation / contribution.total")
	deriveRatio(s, "appropriation.covered_gross", "Share of the gross contribution met", 1,
		"("+addends{"contribution.appropriation"}.with(offset, "lottery.offset").String()+") / contribution.gross")
}
