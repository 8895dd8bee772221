package accounting

import (
	"cmp"
	"fmt"
	"math"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
	"github.com/annuary/annuary/sections/internal/liability"
)

const entrantCostLabel = "Employer's normal cost of a new member, as a share of pay"

// laterMembers defines each year's payroll, and reports whether members hired later have a part of it.
func laterMembers(e *ledger.Entity, g *plan.GASB67, years []testYear) bool {
	s := e.Now
	lastHired := lastYearOfHiring(e, len(years))
	hiring := e.Hires(1+monthsLater(e)/monthsInYear) && years[0].Pay > 0
	base, since := years[0].id()+".payroll", 1 // the last payroll that is given, and its year
	for _, y := range years {
		y.pay()
		if !hiring {
			y.line(".payroll", "Payroll", "@.pay")
			continue
		}
		switch cell := y.imported().Payroll; {
		case cell.Given():
			y.taken(".payroll", "Payroll", cell, cell.Float())
			base, since = y.id()+".payroll", y.n
		case y.n > lastHired:
			y.line(".payroll", "Payroll", runningOff(y.n, lastHired, max(since, lastHired)))
		case y.n > 1:
			y.line(".payroll", "Payroll", fmt.Sprintf("max(@.pay, %s * (1 + gasb67.payroll_growth) ^ %d)", base, y.n-since))
		case y.row != nil && s.Has("census.payroll") && liability.ComingPayroll(s) != "":
			payroll := liability.ComingPayroll(s)
			if months := monthsLater(e); months > 0 {
				payroll += fmt.Sprintf(" * (1 + gasb67.payroll_growth) ^ (%d / 12)", months)
			}
			base = "gasb67.first_payroll"
			s.Formula(base, "Payroll of the depletion test's first year", figure.Dollars, payroll)
			y.line(".payroll", "Payroll", "max(@.pay, gasb67.first_payroll)")
		default:
			y.taken(".payroll", "Payroll", plan.Number{}, y.Payroll)
		}
		y.line(".later_pay", "Pay of the members hired later", "@.payroll - @.pay")
	}
	if hiring {
		payrollGrowth(e, g)
		entrantCosts(e, years)
		if lastHired < len(years) {
			s.Word("gasb67.projection.closed_from", e.Plan.Assumptions.NewEntrants.ClosedFrom.Long())
		}
	} else if g.PayrollGrowth.Given() {
		e.Book.Warn(g.PayrollGrowth.At, "the plan hires nobody, so the depletion test follows the pay of today's members, and not this growth",
			`Remove payroll_growth. To run the funding policy in the test, set employer_pays = "policy".`)
	}
	return hiring
}

// lastYearOfHiring is the last year of the test that new members join. It is 1 if none do.
func lastYearOfHiring(e *ledger.Entity, years int) int {
	n := 1
	for n < years && e.Hires(n+monthsLater(e)/monthsInYear) {
		n++
	}
	return n
}

// runningOff is the formula for the payroll of year n, once the plan has closed. The members of the last year
// of hiring are taken to be like today's, so from an earlier year their pay falls as that of today's does.
func runningOff(n, lastHired, from int) string {
	then := testYearID(from-lastHired+1) + ".pay"
	if from == lastHired {
		then = testYearID(1) + ".payroll"
	}
	return fmt.Sprintf("if(%s > 0, max(@.pay, %s.payroll * %s.pay / %[1]s), @.pay)", then, testYearID(from), testYearID(n-lastHired+1))
}

func (y testYear) pay() {
	if !y.now.Scope.Has(y.id() + ".pay") {
		y.taken(".pay", "Pay of today's members", y.imported().Current.Payroll, y.Pay)
	}
}

func payrollGrowth(e *ledger.Entity, g *plan.GASB67) {
	const label = "Yearly growth of the payroll in the depletion test"
	s, p := e.Now, e.Plan.Projection
	switch {
	case g.PayrollGrowth.Given():
		s.Input("gasb67.payroll_growth", label, figure.Percent, g.PayrollGrowth.Number)
	case s.Policy.FixedRate == nil && p != nil && p.EntrantPayGrowth.Given():
		s.Input("gasb67.payroll_growth", label, figure.Percent, p.EntrantPayGrowth.Number)
	default:
		s.Formula("gasb67.payroll_growth", label, figure.Percent, cmp.Or(liability.PayrollGrowth(s.Policy), "0"))
	}
}

func entrantCosts(e *ledger.Entity, years []testYear) {
	s, first := e.Now, years[0]
	cost, contributions, how := entrantCost(e, first)
	if first.imported().Current.EntrantCost.Given() {
		for _, y := range years {
			cell := y.imported().Current.EntrantCost
			if !cell.Given() {
				e.Refuse(y.row.At, "entrant_cost ends before current_benefits do", "Continue it to the same year, or remove the column.")
			}
			y.taken(".entrant_cost", "Employer's normal cost of the members hired later", cell, cell.Float())
		}
	} else if first.row == nil || first.NormalCost > 0 {
		s.Valued("gasb67.entrant_cost", entrantCostLabel, figure.Percent, cost-contributions, how)
	}
	s.Valued("gasb67.entrant_contributions", "A new member's contributions, as a share of pay", figure.Percent, contributions, how)
}

// laterCost is the formula for the employer's normal cost of the members hired later. Where nothing
// says what they cost, they are taken to need all that is paid on their pay.
func (y testYear) laterCost() string {
	switch {
	case y.now.Scope.Has(y.id() + ".entrant_cost"):
		return ledger.Under(y.id(), "@.entrant_cost")
	case y.now.Scope.Has("gasb67.entrant_cost"):
		return ledger.Under(y.id(), "gasb67.entrant_cost * @.later_pay")
	}
	return ""
}

// entrantCost is a new member's service cost and contributions, as level shares of a career's pay,
// whatever the funding method. Where the engine has valued no new member, today's members stand in.
func entrantCost(e *ledger.Entity, first testYear) (cost, contributions float64, how string) {
	halfYear := math.Sqrt(1 + e.Plan.Valuation.Interest.Float())
	if first.row == nil {
		pay, discount := 0.0, 1/halfYear
		for _, y := range e.Engine.Entrant {
			cost += float64(discount * (float64(y.Payments.Start*halfYear) + y.Payments.Middle + y.Payments.End/halfYear))
			contributions += float64(discount * y.Contributions)
			pay += float64(discount * y.Pay)
			discount /= halfYear * halfYear
		}
		if pay > 0 {
			return cost / pay, contributions / pay, "an average new member's career"
		}
	}
	if contributions = first.Contributions / first.Pay; e.Plan.Accounting.GASB67.MemberRate.Given() {
		contributions = e.Plan.Accounting.GASB67.MemberRate.Float()
	}
	return first.NormalCost * halfYear / first.Pay, contributions, "the coming year of today's members"
}

// towardTodaysMembers counts what is paid on the pay of later members only where it exceeds their cost.
func (y testYear) towardTodaysMembers(paid, laterCost string) {
	const onTheirPay = "if(@.payroll > 0, @.paid * @.pay / @.payroll, 0)"
	y.line(".paid", "Employer contributions for all members", paid)
	y.line(".later_cost", "Employer's cost of the members hired later", cmp.Or(laterCost, "@.paid - "+onTheirPay))
	y.line(".employer", employerLabel, "max("+onTheirPay+", @.paid - @.later_cost)")
}

// projectRate has the employers pay a stated share of the whole payroll in every year.
func projectRate(e *ledger.Entity, g *plan.GASB67, years []testYear) {
	e.Now.Input("gasb67.employer_rate", employerRateLabel, figure.Percent, g.EmployerRate.Number)
	e.Now.Word("gasb67.pays.stated_rate", "yes")
	hiring := laterMembers(e, g, years)
	for _, y := range years {
		if hiring {
			y.towardTodaysMembers("gasb67.employer_rate * @.payroll", y.laterCost())
		} else {
			y.line(".employer", employerLabel, "gasb67.employer_rate * @.payroll")
		}
	}
}
