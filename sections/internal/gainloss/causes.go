package gainloss

import (
	"fmt"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/sections/internal/assets"
	"github.com/annuary/annuary/sections/internal/funding"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// atYearEnd takes an amount of last year's contribution from its date of payment to this valuation.
const atYearEnd = " * (1 + prior.assumption.interest) / prior.contribution.interest"

// unfundedByCause sets the scheduled contribution against what was paid. The causes restate the
// roll-forward, so they add up by construction, and the members' line takes its rounding.
func unfundedByCause(e *ledger.Entity) {
	s := e.Now
	if e.Period() > 1 {
		e.Book.Omit("The change in the unfunded liability by cause, since it follows a single year from a valuation.")
		return
	}
	if !s.Completes("The change in the unfunded liability by cause", "prior.contribution.gross", "prior.contribution.amortization", "prior.contribution.interest") {
		return
	}
	var causes ledger.Addends
	cause := func(name figure.ID, label, formula string) {
		if !s.Supplied("cause."+name, label) {
			s.Dollars("cause."+name, label, formula)
		}
		s.List("causes", figure.Item{ID: "cause." + name, Label: label})
		causes = append(causes, "cause."+string(name))
	}
	if s.Has("assets.restated") {
		cause("restart", "Restart of the actuarial value at market", "experience.opening - prior.liability.unfunded")
	}
	causes = append(causes, "experience.effect_of_changes")
	cause("amortization", "Interest less the scheduled amortization payment", "experience.opening * prior.assumption.interest - prior.contribution.amortization"+atYearEnd)
	for _, term := range contributionCauses(e) {
		cause(term.Key, term.Label, term.Amount)
	}
	cause("unpaid", "Last year's receivable not paid, with interest", "experience.unpaid")
	for _, term := range s.Terms(ledger.Causes) {
		cause(term.Key, term.Label, term.Amount)
	}
	cause("loss", "Actuarial loss (gain)", "-experience.gain")
	s.Dollars("cause.total", "Change in the unfunded actuarial accrued liability", "liability.unfunded - prior.liability.unfunded")
	cause("members", "Normal cost less member contributions and the employer's scheduled share", "cause.total - ("+causes.String()+")")
	s.Optional().Dollars("cause.underpaid", "Employer contributions below (above) the amount scheduled, with last year's receivable", "cause.shortfall + cause.unpaid")
}

// contributionCauses divides the gap between the cost that the last valuation found and what the fund
// received. The employer answers only for the amount that was set for the year, and under a lag an
// earlier valuation set that.
func contributionCauses(e *ledger.Entity) []ledger.Term {
	last, halfYear := e.Last(), assets.HalfYearInterest(&e.Plan.Funding)
	gap := funding.AsSet(last, "prior.contribution.gross") + atYearEnd + " - experience.employers - (experience.employers - assets.receivable) * " + halfYear
	lag := ledger.Lag(last.Policy)
	setter := e.Year(1 + lag)
	shortfall := ledger.Term{Key: "shortfall", Label: "Employer contributions below (above) the amount scheduled", Amount: gap}
	if len(last.Policy.Outside) > 0 {
		shortfall.Label = "Employer and outside contributions below (above) the amount scheduled"
	}
	rest := ledger.Term{Key: "lag", Label: "Lag between setting a contribution and paying it", Amount: gap + " - cause.shortfall"}
	withLag := func() []ledger.Term {
		e.Now.Word("cause.with_lag", "yes")
		shortfall.Label = "Contributions below (above) the cost that last year's valuation found, with the effect of the lag"
		return []ledger.Term{shortfall}
	}
	switch {
	case len(e.Plan.Funding.Receivables)+len(last.Policy.Receivables) > 0: // they count a contribution before it is paid
		if lag > 1 {
			return withLag()
		}
		return []ledger.Term{shortfall}
	case lag > 0:
	case last.Policy.Contribution.InterestYears.Float() == midYear:
		return []ledger.Term{shortfall}
	default:
		rest.Key, rest.Label = "timing", "Timing of payment, which this analysis takes at mid-year"
	}
	scheduled := scheduledBy(setter)
	if scheduled == "" {
		e.LeaveOut("The employer's shortfall apart from the effect of the lag",
			fmt.Sprintf("the contribution that the %d valuation set, with any outside contributions, in history/", setter.Year))
		return withLag()
	}
	shortfall.Amount = fmt.Sprintf("(%s - experience.employers) * (1 + %s)", scheduled, halfYear)
	return []ledger.Term{shortfall, rest}
}

const midYear = 0.5

// scheduledBy is the formula for all that a valuation called for. Where history lacks what was
// determined, the budget's amount stands for it. It is empty without either.
func scheduledBy(v *ledger.Valuation) string {
	known := v.Present("contribution.total", "contribution.appropriation")
	if len(known) == 0 {
		return ""
	}
	if known[0] == "contribution.total" {
		return funding.WithOffsets(v, funding.AsSet(v, v.Ref(known[0])))
	}
	return funding.WithOffsets(v, v.Ref(known[0]))
}
