package funding

import (
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// NormalLabel and amortizationLabel name the two parts that every contribution has.
const (
	NormalLabel       = "Normal cost contribution"
	amortizationLabel = "Amortization payment"
)

// contribution develops what the employer owes and what it is expected to pay.
func contribution(v *ledger.Valuation) {
	contributionInterest(v)
	if v.Costed {
		v.Reach(ledger.ContributionStarted)
		v.Dollars("contribution.normal_due", NormalLabel+" at the valuation date", "normal_cost.funding")
		if v.Policy.Rates == nil {
			v.Dollars("contribution.normal", NormalLabel, "contribution.normal_due * contribution.interest")
		}
		v.Reach(ledger.NormalContributionKnown)
	} else {
		v.Given("contribution.normal", NormalLabel, figure.Dollars)
		for _, term := range v.Terms(ledger.Additions) {
			v.Given(figure.ID(term.Amount), term.Label, figure.Dollars)
		}
	}
	amortize(v)
	if paysPremium(v) && !v.Supplied("contribution.group_life", groupLife.Label) {
		v.Dollars("contribution.group_life", groupLife.Label, "term_cost.total")
	}
	v.Reach(ledger.Amortized)
	totalContribution(v)
	v.Reach(ledger.Totalled)
	// A fixed rate gives the payroll, and the other policies for what is due start from the rate.
	if v.Policy.FixedRate == nil {
		contributionRate(v)
	}
	appropriation(v)
	if v.Policy.FixedRate != nil {
		contributionRate(v)
	}
}

// contributionInterest takes an amount at the valuation date to the date of payment. A policy that
// looks to the fiscal year's own cost has it rise with payroll over the lag, and not with interest.
func contributionInterest(v *ledger.Valuation) {
	f := v.Policy
	if f.Rates != nil {
		v.Formula("rates.interest_factor", "Interest to the time of payment in the year", figure.Number, "(1 + assumption.interest) ^ ("+timeInYear(f)+")").Places(4)
	}
	if risesWithPayroll(f) {
		v.Formula("contribution.interest", "Growth of payroll and interest to the date of payment", figure.Number,
			"(1 + assumption.interest) ^ ("+timeInYear(f)+")"+overLag(f)).Places(4)
		return
	}
	v.Formula("contribution.interest", "Interest to the date of payment", figure.Number, "(1 + assumption.interest) ^ "+InterestYears(f)).Places(4)
}

func risesWithPayroll(f *plan.Funding) bool {
	return f.LayerLag() > 0 || f.Rates != nil && ledger.Lag(f) > 0
}

// timeInYear is the formula for when in its fiscal year the contribution is paid.
func timeInYear(f *plan.Funding) string {
	return InterestYears(f) + " - " + ledger.Add().If(f.Contribution.Lag.Given(), "contribution.lag").String()
}

// InterestYears is the formula for the years of interest that the contribution carries.
func InterestYears(f *plan.Funding) string {
	switch {
	case f.Contribution.InterestYears.Given():
		return "contribution.interest_years"
	case f.Contribution.Lag.Given():
		return "contribution.lag"
	}
	return "0"
}

var groupLife = ledger.Term{Key: "group_life", Label: "Group life insurance premium", Amount: "contribution.group_life"}

func paysPremium(v *ledger.Valuation) bool {
	return v.Policy.Contribution.GroupLife == "premium" || !v.HasSettings() && v.Has("contribution.group_life")
}

// PaidInFull is what is due beside the pension contribution, whatever the budget.
func PaidInFull(v *ledger.Valuation) []ledger.Term {
	if paysPremium(v) {
		return append([]ledger.Term{groupLife}, v.Terms(ledger.PaidInFull)...)
	}
	return v.Terms(ledger.PaidInFull)
}

func contributionParts(v *ledger.Valuation, amortization string) string {
	return ledger.Add("contribution.normal").Plus(v.Terms(ledger.Additions)).And(amortization).String()
}

func totalContribution(v *ledger.Valuation) {
	const grossLabel, totalLabel = "Pension contribution before any offset", "Pension contribution"
	parts := "max(0, " + contributionParts(v, "contribution.amortization") + ")"
	switch offsets := v.Terms(ledger.Offsets); {
	case len(offsets) > 0:
		v.Dollars("contribution.gross", grossLabel, parts)
		v.Dollars("contribution.total", totalLabel, "max(0, "+ledger.Add("contribution.gross").Less(offsets).String()+")")
	case v.Calculates("contribution.total", parts) || v.Has("contribution.total"):
		v.Dollars("contribution.total", totalLabel, parts)
		v.Dollars("contribution.gross", grossLabel, "contribution.total")
	default: // history gives the gross amount alone
		v.Dollars("contribution.total", totalLabel, "contribution.gross")
	}

	// An old year's history may hold the pension contribution and be silent on what was paid beside it.
	inFull, budgeted := PaidInFull(v), v.Terms(ledger.Budgeted)
	if v.YearsAgo >= ledger.SummaryYears*v.Entity.Period() || !v.HasSettings() && len(inFull)+len(budgeted) == 0 {
		return
	}
	insured := ledger.Add("contribution.total").Plus(inFull)
	v.Dollars("contribution.with_insurance", "Pension and insurance contributions", insured.String())
	v.Dollars("contribution.all", "All contributions", insured.Plus(budgeted).String())
}
