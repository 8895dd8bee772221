// Package gainloss analyses the year's experience, and the changes made since last year.
package gainloss

import (
	"fmt"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/assets"
	"github.com/annuary/annuary/sections/internal/ledger"
	"github.com/annuary/annuary/sections/internal/liability"
)

// Experience rolls last year's unfunded liability forward. What neither that nor a change explains
// is the year's gain or loss.
var Experience = &ledger.Part{
	Name:      "the year's gain or loss",
	Needs:     []figure.ID{"liability.unfunded", "statement.cash_flow"},
	Headlines: []ledger.Headline{{Rank: 10, ID: "experience.gain", Label: "Gain or (loss)"}},
	Define:    experience,
}

func experience(e *ledger.Entity) {
	s, f := e.Now, &e.Plan.Funding
	if !s.Shows("The year's gain or loss", e.Last().ID("liability.total"), e.Last().ID("assets.actuarial")) {
		return
	}
	opening := "prior.liability.unfunded"
	if between := s.Prior(); between.IsBetween() {
		rollForward(between.Required(), opening)
		opening = ledger.Add("prior.experience.expected").If(between.Policy.Assets.PriorReceivable == "removed", "prior.experience.unpaid").String()
	} else if s.Has("assets.restated") {
		opening = "prior.liability.total - assets.restated"
	}
	rollForward(s, opening)
	questionExpenseLoad(e)

	var effects ledger.Addends
	for _, item := range changeEffects(e) {
		s.List("experience.changes", item)
		s.Word(item.ID+".label", item.Label)
		effects = append(effects, string(item.ID))
	}
	s.Dollars("experience.effect_of_changes", "Effect of changes on the unfunded liability", effects.String())
	expected := ledger.Add("experience.expected").If(f.Assets.PriorReceivable == "removed", "experience.unpaid")
	s.Dollars("experience.expected_after", "Expected unfunded actuarial accrued liability after changes", append(expected, effects...).String())
	after := "experience.expected_after"
	if len(expected)+len(effects) == 1 {
		after = "experience.expected"
	}
	s.Dollars("experience.gain", "Actuarial gain (loss)", after+" - liability.unfunded")
	s.Formula("experience.share", "Gain (loss) as a share of the actuarial accrued liability before changes", figure.Percent,
		"experience.gain / (liability.total - experience.effect_of_changes)").Places(1)

	experienceSources(e)
	unfundedByCause(e)
	movements(e)
}

// questionExpenseLoad warns where last year's expense load cannot be worked out, and so passes for a loss.
func questionExpenseLoad(e *ledger.Entity) {
	last := e.Last()
	if last.Policy.Contribution.ExpenseRate.Given() && !last.Has("normal_cost.expenses") && !e.Now.Ruled("experience.normal_cost") {
		e.Book.Warn(plan.Position{File: "history"}, "the gain or loss leaves out the expenses in the last valuation's normal cost, since nothing gives the payroll that they were a share of",
			fmt.Sprintf("Add census.payroll or normal_cost.expenses to history/, in the column for %d.", last.Year))
	}
}

// rollForward takes an unfunded liability through the year that ends at a valuation, or between two.
func rollForward(s *ledger.Valuation, opening string) {
	f := s.Policy
	s.Dollars("experience.opening", "Unfunded actuarial accrued liability at the start of the year", opening)
	s.Dollars("experience.normal_cost", "Gross normal cost for the year",
		ledger.Add("prior.normal_cost.gross").If(s.Has("prior.normal_cost.expenses"), "prior.normal_cost.expenses").
			If(liability.FundsTermCost(f) && s.Has("prior.term_cost.total"), "prior.term_cost.total").String())
	s.Dollars("experience.interest", "Interest on the unfunded liability and normal cost", "(experience.opening + experience.normal_cost) * prior.assumption.interest")
	contributionsWithInterest(s, f, len(f.Receivables)+len(s.Entity.Plan.Prior.Funding.Receivables) > 0)
	s.Dollars("experience.expected", "Expected unfunded actuarial accrued liability", "experience.opening + experience.normal_cost + experience.interest - experience.contributions")
}

// contributionsWithInterest leaves out what the employer repays for insured claims, and transfers
// in, which bring liabilities with them.
func contributionsWithInterest(s *ledger.Valuation, f *plan.Funding, hadReceivables bool) {
	s.Dollars("experience.members", "Member and other contributions", "statement.members_and_other")
	s.Dollars("experience.employers", "Employer contributions, with receivables", "statement.employer - statement.insured_claim + assets.receivable")
	interest := "(experience.members + experience.employers - assets.receivable) * " + assets.HalfYearInterest(f)
	const label = "Last year's receivable not paid, with interest"
	paid := ledger.Add("experience.members", "experience.employers")
	if f.Assets.PriorReceivable == "removed" {
		s.Dollars("experience.unpaid", label, fmt.Sprintf("prior.assets.receivable * (1 + prior.assumption.interest) - statement.appropriation * (1 + %s)", assets.HalfYearInterest(f)))
	} else {
		s.Dollars("experience.unpaid", label, "-assets.true_up * (1 + prior.assumption.interest)")
		if hadReceivables {
			paid, interest = append(paid, "assets.true_up"), interest+" + assets.true_up * prior.assumption.interest"
		}
	}
	s.Dollars("experience.contribution_interest", "Interest on contributions", interest)
	s.Dollars("experience.contributions", "Contributions with interest", append(paid, "experience.contribution_interest").String())
}
