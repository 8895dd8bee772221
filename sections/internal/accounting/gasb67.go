package accounting

import (
	"cmp"
	"fmt"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/assets"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// GASB67 measures the total pension liability on entry age normal, whatever the funding method, and
// explains its change and that of the plan's net position.
var GASB67 = &ledger.Part{
	Name:      "GASB 67",
	Applies:   func(e *ledger.Entity) bool { return e.Plan.Accounting.GASB67 != nil },
	Needs:     []figure.ID{"assets.net", "contribution.total"},
	Gives:     []figure.ID{"gasb67.liability", "gasb67.net_liability"},
	Transient: []figure.ID{"gasb67.projection", policyID},
	Define:    gasb67,
}

func gasb67(e *ledger.Entity) {
	g, s := e.Plan.Accounting.GASB67, e.Now
	s.Dollars("gasb67.position", "Fiduciary net position", "assets.net")
	flows := s.Has("statement.opening")
	if flows {
		changesInPosition(e)
		moneyWeightedReturn(e)
	}
	recordOfPayment(e)
	depletionTest(e, g)

	m := measure(e, g)
	m.define(s, "gasb67.liability", "gasb67.liability", "Total pension liability", accrued)
	m.define(s, "gasb67.liability", "gasb67.normal_cost", "Entry age normal cost of the coming year", normalCost)
	s.Dollars("gasb67.net_liability", "Net pension liability", "gasb67.liability - gasb67.position")
	for _, side := range []struct {
		id           figure.ID
		sign, called string
	}{{"gasb67.low", "-", "one point lower"}, {"gasb67.high", "+", "one point higher"}} {
		s.Formula(side.id+".discount_rate", "Discount rate, "+side.called, figure.Percent, fmt.Sprintf("gasb67.discount_rate %s %g", side.sign, sensitivityStep)).Fixed(ledger.ValuedOn)
		m.define(s, side.id+".liability", side.id+".liability", "Total pension liability, "+side.called, accrued)
		s.Dollars(side.id+".position", "Fiduciary net position, "+side.called, "gasb67.position")
		s.Dollars(side.id+".net_liability", "Net pension liability, "+side.called, ledger.Under(side.id, "@.liability - @.position"))
		s.Formula(side.id+".funded", "Net position over the liability, "+side.called, figure.Percent, ledger.Under(side.id, "@.position / @.liability")).Rounded(2)
	}

	m.lastYear()
	const changes = "The changes in the net pension liability"
	if !flows {
		e.LeaveOut(changes, assets.OpeningWanted)
	} else if s.Completes(changes, "prior.gasb67.liability", "prior.gasb67.normal_cost") {
		changesInLiability(m, g)
	}
	gasb67Schedules(e)
}

func changesInPosition(e *ledger.Entity) {
	s := e.Now
	opening := "statement.opening"
	if s.Has("statement.counted") {
		opening += " + statement.counted" // a receivable that is only budgeted is no part of the net position
	}
	s.Dollars("gasb67.opening_position", "Fiduciary net position at the start of the year", opening)
	s.Dollars("gasb67.employer", "Employer contributions", "statement.employer + statement.appropriation")
	s.Dollars("gasb67.member", "Member contributions", "statement.member + statement.member_transfer")
	s.Dollars("gasb67.income", "Net investment income", "statement.investment_income")
	s.Dollars("gasb67.benefits", "Benefit payments and refunds", "-(statement.benefits + statement.death_benefit + statement.refund)")
	s.Dollars("gasb67.expenses", "Administrative expense", "-statement.expense")
	s.Dollars("gasb67.other", "Other changes in net position",
		"statement.other_contribution + statement.transfer_in + statement.fund_transfer - statement.transfer_out - statement.insured_claim")
	s.Dollars("gasb67.cash_flow", "Net external cash flow", "gasb67.employer + gasb67.member + gasb67.benefits + gasb67.expenses + gasb67.other")
	s.Dollars("gasb67.position_change", "Net change in fiduciary net position",
		"gasb67.employer + gasb67.member + gasb67.income + gasb67.benefits + gasb67.expenses + gasb67.other")
}

// yearsInterest is a year's interest on an opening amount, and half a year's on the year's flows.
func yearsInterest(g *plan.GASB67, rate, opening, flows string) string {
	if g.FlowInterest == "compound" {
		return fmt.Sprintf("%s * (%s) + (%s) * ((1 + %[1]s) ^ 0.5 - 1)", rate, opening, flows)
	}
	return fmt.Sprintf("%s * (%s + (%s) / 2)", rate, opening, flows)
}

// changesInLiability takes experience first, then benefit terms, then assumptions.
func changesInLiability(m measurement, g *plan.GASB67) {
	s := m.Now
	cost := m.opening()
	atStart, atMiddle := "gasb67.opening + gasb67.service_cost", "gasb67.benefits"
	if g.ServiceCost == "middle" {
		cost += " * (1 + prior.gasb67.discount_rate) ^ 0.5"
		atStart, atMiddle = "gasb67.opening", "gasb67.service_cost + gasb67.benefits"
	}
	s.Word("gasb67.service_cost_at", cmp.Or(g.ServiceCost, "start"))
	s.Word("gasb67.flow_interest", cmp.Or(g.FlowInterest, "simple"))
	if !s.Supplied("gasb67.service_cost", "Service cost") {
		s.Dollars("gasb67.service_cost", "Service cost", cost)
	}
	s.Dollars("gasb67.interest", "Interest on the total pension liability", yearsInterest(g, "prior.gasb67.discount_rate", atStart, atMiddle))

	m.onOldTerms("gasb67.unchanged", "Total pension liability on last year's terms and assumptions")
	m.onOldTerms("gasb67.old_assumptions", "Total pension liability on last year's assumptions")
	for _, change := range []struct {
		id             figure.ID
		label, formula string
	}{
		{"gasb67.benefit_changes", "Changes of benefit terms", "gasb67.old_assumptions - gasb67.unchanged"},
		{"gasb67.assumption_changes", "Changes of assumptions", "gasb67.liability - gasb67.old_assumptions"},
	} {
		if m.imported { // an imported liability is not to be compared with the engine's
			s.Given(change.id, change.label, figure.Dollars)
		} else {
			s.Dollars(change.id, change.label, change.formula)
		}
	}
	s.Dollars("gasb67.liability_change", "Net change in total pension liability", "gasb67.liability - gasb67.opening")
	s.Dollars("gasb67.experience", "Differences between expected and actual experience",
		"gasb67.liability_change - gasb67.service_cost - gasb67.interest - gasb67.benefit_changes - gasb67.assumption_changes - gasb67.benefits")
}
