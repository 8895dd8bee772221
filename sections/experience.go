package sections

import (
	"fmt"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
)

// experience rolls last year's unfunded liability forward. What neither that nor a change
// explains is the year's gain or loss.
func (c *calculation) experience() {
	s, f := c.now, &c.Plan.Funding
	if !s.Has("prior.liability.total", "assets.opening") {
		return
	}
	opening := "prior.liability.unfunded"
	if s.Has("assets.restated") {
		opening = "prior.liability.total - assets.restated"
	}
	s.Dollars("experience.opening", "Unfunded accrued liability at the start of the year", opening)
	s.Dollars("experience.normal_cost", "Gross normal cost for the year",
		addends{"prior.normal_cost.gross"}.with(s.Has("prior.normal_cost.expenses"), "prior.normal_cost.expenses").
			with(f.Contribution.GroupLife == "normal_cost" && s.Has("prior.term_cost.total"), "prior.term_cost.total").String())
	s.Dollars("experience.interest", "Interest on the unfunded liability and normal cost", "(experience.opening + experience.normal_cost) * prior.assumption.interest")
	contributionsWithInterest(s, f, len(f.Receivables)+len(c.Plan.Prior.Funding.Receivables) > 0)
	s.Dollars("experience.expected", "Expected unfunded accrued liability", "experience.opening + experience.normal_cost + experience.interest - experience.contributions")

	var effects addends
	for _, item := range c.changeEffects() {
		s.List("experience.changes", item)
		s.Word(item.ID+".label", item.Label)
		effects = append(effects, string(item.ID))
	}
	s.Dollars("experience.effect_of_changes", "Effect of changes on the unfunded liability", effects.String())
	expected := addends{"experience.expected"}.with(f.Assets.PriorReceivable == "removed", "experience.unpaid")
	s.Dollars("experience.expected_after", "Expected unfunded accrued liability after changes", append(expected, effects...).String())
	after := "experience.expected_after"
	if len(expected)+len(effects) == 1 {
		after = "experience.expected"
	}
	s.Dollars("experience.gain", "Actuarial gain (loss)", after+" - liability.unfunded")
	s.Formula("experience.share", "Gain (loss) as a share of the accrued liability before changes", figure.Percent,
		"experience.gain / (liability.total - experience.effect_of_changes)").Places(1)

	c.experienceSources()
	c.unfundedByCause()
}

// contributionsWithInterest leaves out what the employer repays for insured claims, and transfers
// in, which bring liabilities with them.
func contributionsWithInterest(s *figure.Scope, f *plan.Funding, hadReceivables bool) {
	s.Dollars("experience.members", "Member and other contributions", "statement.members_and_other")
	s.Dollars("experience.employers", "Employer contributions, with receivables", "statement.employer - statement.insured_claim + assets.receivable")
	interest := "(experience.members + experience.employers - assets.receivable) * " + halfYearInterest(f)
	const label = "Last year's receivable not paid, with interest"
	paid := addends{"experience.members", "experience.employers"}
	if f.Assets.PriorReceivable == "removed" {
		s.Dollars("experience.unpaid", label, fmt.Sprintf("prior.assets.receivable * (1 + prior.assumption.interest) - statement.appropriation * (1 + %s)", halfYearInterest(f)))
	} else {
		s.Dollars("experience.unpaid", label, "-assets.true_up * (1 + prior.assumption.interest)")
		if hadReceivables {
			paid, interest = append(paid, "assets.true_up"), interest+" + assets.true_up * prior.assumption.interest"
		}
	}
	s.Dollars("experience.contribution_interest", "Interest on contributions", interest)
	s.Dollars("experience.contributions", "Contributions with interest", append(paid, "experience.contribution_interest").String())
}

// unfundedByCause sets last year's scheduled contribution against what was paid. The causes
// restate the roll-forward, so they add up by construction, and the members' line takes its rounding.
func (c *calculation) unfundedByCause() {
	s, f := c.now, &c.Plan.Funding
	if !s.Has("prior.contribution.gross", "prior.contribution.amortization", "prior.contribution.interest") {
		return
	}
	var causes addends
	cause := func(name figure.ID, label, formula string) {
		recallDollars(s, "cause."+name, label, formula)
		s.List("causes", figure.Item{ID: "cause." + name, Label: label})
		causes = append(causes, "cause."+string(name))
	}
	const atYearEnd = " * (1 + prior.assumption.interest) / prior.contribution.interest"
	if s.Has("assets.restated") {
		cause("restart", "Restart of the actuarial value at market", "experience.opening - prior.liability.unfunded")
	}
	causes = append(causes, "experience.effect_of_changes")
	cause("amortization", "Interest less the scheduled amortization payment", "experience.opening * prior.assumption.interest - prior.contribution.amortization"+atYearEnd)
	cause("shortfall", "Employer contributions below the amount scheduled",
		"prior.contribution.gross"+atYearEnd+" - experience.employers - (experience.employers - assets.receivable) * "+halfYearInterest(f))
	cause("unpaid", "Last year's receivable not paid, with interest", "experience.unpaid")
	unphased := fmt.Sprintf("(prior.%s - prior.%s) * (1 + prior.assumption.interest)", baseFormula(f, "normal_cost.net"), baseFormula(f, "normal_cost.employer"))
	if f.COLAPhaseIn != nil && (s.Has("cause.phase_in") || s.Can(unphased)) {
		cause("phase_in", "Cost-of-living adjustments not yet phased in", unphased)
	}
	cause("loss", "Actuarial loss (gain)", "-experience.gain")
	s.Dollars("cause.total", "Change in the unfunded accrued liability", "liability.unfunded - prior.liability.unfunded")
	cause("members", "Normal cost less member contributions and the employer's scheduled share", "cause.total - ("+causes.String()+")")
	s.Dollars("cause.underpaid", "Employer contributions below the amount scheduled, with last year's receivable", "cause.shortfall + cause.unpaid")
}
