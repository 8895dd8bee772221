package outlook

import (
	"fmt"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
	"github.com/annuary/annuary/sections/internal/liability"
)

// yearsToTarget is not positive without a target, or once its year has come.
func yearsToTarget(e *ledger.Entity) int {
	if e.Now.Policy.Target == nil {
		return 0
	}
	return int(e.Now.Policy.Target.Year.Value.IntPart()) - e.Now.Year
}

func targetFaults(e *ledger.Entity) []plan.Problem {
	years, p := yearsToTarget(e), e.Plan.Projection
	switch {
	case years <= ledger.Lag(e.Now.Policy):
	case p == nil:
		return fault(e.Now.Policy.Target.At, "a funded target needs a projection of the members", fmt.Sprintf("Add [projection], with years = %d or more.", years))
	case p.Length() < years:
		return fault(p.At, fmt.Sprintf("the projection ends in %d, before the funded target's year", e.Now.Year+p.Length()), fmt.Sprintf("Set years = %d or more.", years))
	}
	return nil
}

// targetPath gives the funding policy the liability, payroll and employer's normal cost of each
// valuation up to a funded target's. None of them depends on the assets.
func targetPath(e *ledger.Entity) {
	s, from := e.Now, futureOf(e)
	f, years := s.Policy, yearsToTarget(e)
	if years <= ledger.Lag(f) {
		return
	}
	for t := 0; t <= years; t++ {
		stem, when := figure.ID(fmt.Sprintf("target.y%d", s.Year+t)), fmt.Sprintf(", projected for %d", s.Year+t)
		from.define(s, stem+".payroll", "Payroll"+when, payroll, t)
		from.define(s, stem+".liability", "Actuarial accrued liability"+when, accruedLiability, t).Measures(s.Scope, "liability.total")
		from.define(s, stem+".gross_cost", "Gross normal cost"+when, grossCost, t).Measures(s.Scope, "normal_cost.gross")
		from.define(s, stem+".member_cost", "Member contributions"+when, memberCost, t).Measures(s.Scope, "normal_cost.member")
		if liability.FundsTermCost(f) {
			from.define(s, stem+".term_cost", "Term cost"+when, termCost, t)
		}
		net := ledger.Add("@.gross_cost", "-@.member_cost").If(liability.FundsTermCost(f), "@.term_cost").
			If(f.Contribution.Expenses.Given(), expenseAmount(e, t)).If(f.Contribution.ExpenseRate.Given(), "normal_cost.expense_rate * @.payroll")
		s.Dollars(stem+".normal_cost", "Employer normal cost"+when, ledger.Under(stem, net.String()))
	}
}
