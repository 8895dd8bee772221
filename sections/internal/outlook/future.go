package outlook

import (
	"fmt"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
	"github.com/annuary/annuary/sections/internal/liability"
)

// measure is an amount of one future plan year. All but the benefits stand at its start.
type measure uint8

const (
	payroll measure = iota
	accruedLiability
	grossCost
	memberCost
	termCost
	benefitsPaid
)

// future is where a projection takes the members' amounts from: the engine, or imported cash flows.
type future interface {
	// define gives a valuation one amount of the plan year that begins t years from now.
	define(s *ledger.Valuation, name figure.ID, label string, m measure, t int) *figure.Definition
	// memberContributions defines what members paid in the year that ends t years from now.
	memberContributions(s *ledger.Valuation, t int)
	// complete adds what only this source knows of the valuation t years from now.
	complete(s *ledger.Valuation, t int)
}

func followsCashFlows(e *ledger.Entity) bool {
	return e.Plan.Projection != nil && e.Source == plan.Imported && e.Plan.CashFlows.Projects()
}

func isProjected(e *ledger.Entity) bool {
	return followsCashFlows(e) || e.Plan.Projection != nil && e.Engine != nil
}

func futureOf(e *ledger.Entity) future {
	if followsCashFlows(e) {
		return importedFuture{}
	}
	return openGroup(e)
}

// Future defines the years ahead before the contribution, which a funded target makes depend on them.
var Future = &ledger.Part{
	Name:      "the members' future",
	Applies:   func(e *ledger.Entity) bool { return e.Plan.Projection != nil || e.Now.Policy.Target != nil },
	Needs:     []figure.ID{"liability.total", "normal_cost.gross", "normal_cost.member"},
	Transient: []figure.ID{cashFlowID},
	Roles:     ledger.Roles{Projected: ledger.Patterns{"cash_flow.*"}},
	Define: func(e *ledger.Entity) {
		if !canProject(e) || !isProjected(e) {
			return
		}
		if p := e.Plan.Projection; p.ExpenseGrowth.Given() && e.Now.Policy.Contribution.Expenses.Given() {
			e.Now.Input("projection.expense_growth", "Yearly growth of administrative expenses", figure.Percent, p.ExpenseGrowth.Number)
		}
		if followsCashFlows(e) {
			importCashFlows(e)
		} else {
			enginePayroll(e)
		}
		targetPath(e)
	},
}

// projectedMembers defines what is expected of the year just ended, and at its end.
func projectedMembers(s *ledger.Valuation, from future, t int) {
	from.define(s, "statement.benefits", "Benefits and refunds, as if paid at mid-year", benefitsPaid, t-1)
	from.memberContributions(s, t)
	from.define(s, "census.payroll", "Payroll", payroll, t)
	if s.Entity.Now.Owns(liability.ValuationPayroll) && !hasOwnRule(s.Entity, liability.ValuationPayroll) {
		s.Dollars(liability.ValuationPayroll, "Valuation payroll", "census.payroll")
	}
	from.define(s, "liability.total", liability.Label("liability.total"), accruedLiability, t)
	from.define(s, "normal_cost.gross", "Gross normal cost", grossCost, t)
	from.define(s, "normal_cost.member", liability.Label("normal_cost.member"), memberCost, t)
	if liability.FundsTermCost(s.Policy) {
		from.define(s, "term_cost.total", "One-year term cost of insured benefits", termCost, t)
	}
	if s.Entity.Plan.Projection.ExpenseGrowth.Given() && s.Policy.Contribution.Expenses.Given() {
		carried(s, "normal_cost.expense_amount", "Expected administrative expenses", expenseAmount(s.Entity, t))
	}
}

func expenseAmount(e *ledger.Entity, t int) string {
	if !e.Plan.Projection.ExpenseGrowth.Given() {
		return "top.normal_cost.expense_amount"
	}
	return fmt.Sprintf("top.normal_cost.expense_amount * (1 + top.projection.expense_growth) ^ %d", t)
}

func ruleFor(e *ledger.Entity, id figure.ID) (plan.Rule, bool) {
	for _, r := range e.Plan.Rules {
		if r.Name == string(id) {
			return r, true
		}
	}
	return plan.Rule{}, false
}

// hasOwnRule reports whether the figure is one that the plan's rules define.
func hasOwnRule(e *ledger.Entity, id figure.ID) bool {
	r, found := ruleFor(e, id)
	return found && r.Defines()
}

// Check finds what a projection lacks, which depends on where this build takes its liabilities from.
func Check(e *ledger.Entity) { canProject(e) }

func canProject(e *ledger.Entity) bool {
	faults := append(targetFaults(e), projectionFaults(e)...)
	for _, f := range faults {
		e.Stop(f.At, f.Cause, f.Remedy)
	}
	return len(faults) == 0
}

func fault(at plan.Position, cause, remedy string) []plan.Problem {
	return []plan.Problem{{At: at, Cause: cause, Remedy: remedy}}
}

func projectionFaults(e *ledger.Entity) []plan.Problem {
	p := e.Plan.Projection
	switch {
	case p == nil:
	case followsCashFlows(e):
		return cashFlowFaults(e, p)
	case e.Plan.Provisions.At.File == "":
		return fault(p.At, "a projection needs the benefits of future years",
			"Give them in the benefits column of cash_flows.csv, describe the benefits in provisions.toml, or remove [projection].")
	case !e.Plan.Assumptions.NewEntrants.Closed && !p.StartingPayGrowth().Given():
		return fault(p.At, "the projection does not say how new members' pay grows", `Add entrant_pay_growth, such as "3%", or set new_entrants.closed = true under [assumptions].`)
	}
	return nil
}
