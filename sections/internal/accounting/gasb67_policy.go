package accounting

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/funding"
	"github.com/annuary/annuary/sections/internal/ledger"
	"github.com/annuary/annuary/sections/internal/liability"
)

// policyID is the family of the future valuations that the depletion test makes.
const policyID = "gasb67.policy"

// projectPolicy runs the funding policy on each year of the test. The assets and the liability are
// those of today's members. The payroll and the normal cost take in the members hired later, and
// what is paid on their pay counts only where it exceeds their own cost.
func projectPolicy(e *ledger.Entity, g *plan.GASB67, years []testYear) {
	s, f := e.Now, e.Now.Policy
	byRate := f.FixedRate != nil && f.Appropriation == nil && g.EmployerPays != plan.PaysAsRecorded
	describePolicy(e, byRate)
	hiring := laterMembers(e, g, years)
	years[0].costs()
	// Release 1.0.0 gave these two, and a template that was copied from it may print them.
	if !byRate && s.Has("amortization.years") {
		payoffPeriod(e, g)
	}
	if f.FixedRate != nil && !hiring {
		s.Valued("gasb67.entrant_cost", entrantCostLabel, figure.Percent, 0, "no member is hired later")
	}

	lasting := f.Lasting()
	lasting.Contribution.GroupLife, lasting.Contribution.ExpenseRate = "", plan.Rate{} // both are in the test's expenses
	lasting.Contribution.Expenses = ledger.WholeNumber(0, g.At)                        // each year defines its own amount
	lag := ledger.Lag(f)
	setters := e.Years(lag + 1) // the valuation that sets each year's contribution
	slices.Reverse(setters)
	for i, ended := range years {
		v := setters[len(setters)-1].Following(figure.ID(fmt.Sprintf("%s.y%d", policyID, s.Year+ended.n)), fmt.Sprintf("depletion test, %d", s.Year+ended.n))
		v.Policy = &lasting
		v.Formula("valuation.year", "Valuation year", figure.Year, "prior.valuation.year + 1")
		if ended.n < len(years) {
			futureValuation(v, ended, years[i+1], hiring)
		}
		setters = append(setters, v)
	}

	if !byRate {
		s.Formula("gasb67.to_mid_year", "Interest that moves a contribution to the middle of its year", figure.Number,
			fmt.Sprintf("(1 + assumption.interest) ^ (0.5 - max(0, min(1, %s - %d)))", funding.InterestYears(f), lag)).Places(4)
	}
	for i, y := range years {
		// Where history lacks a contribution that is already set, the next one stands in for it.
		known := slices.IndexFunc(setters[i:], func(v *ledger.Valuation) bool { return v.YearsAgo == 0 || v.Has(dueFrom(v, byRate)) })
		paid := received(y, setters[i+known], setters[i+lag+1], byRate)
		if !hiring {
			y.line(".employer", employerLabel, paid)
			continue
		}
		cost := y.laterCost()
		if !byRate && cost != "" { // as much as the valuation that set the contribution put into it
			if cost = "0"; y.n-lag > 1 {
				cost = fmt.Sprintf("%s * (1 + assumption.interest) ^ %d", years[i-lag].laterCost(), lag)
			}
		}
		y.towardTodaysMembers(paid, cost)
	}
	for _, y := range years { // in order, so that no evaluation runs a century deep
		e.Book.Figure(s.ID(y.id() + ".closing"))
	}
	e.Book.KeepOnly(policyID, nil)
}

// describePolicy gives the report its words for what the employer is taken to pay.
func describePolicy(e *ledger.Entity, byRate bool) {
	s := e.Now
	s.Word("gasb67.pays.policy", "yes")
	switch shared := s.Has("gasb67.share_paid"); {
	case byRate:
		rate := "fixed.rate"
		if shared {
			rate = "gasb67.share_paid * fixed.rate"
		}
		s.Formula("gasb67.employer_rate", employerRateLabel, figure.Percent, rate)
		if len(s.Policy.FixedRate.Rates) > 0 {
			s.Word("gasb67.pays.schedule", "yes")
		}
	case s.Policy.Appropriation != nil && !shared:
		s.Word("gasb67.pays.budget", "yes")
	}
	if lasting := s.Policy.Lasting(); len(e.MechanismsOf(&lasting)) < len(s.Mechanisms()) {
		s.Word("gasb67.pays.lasting", "yes")
	}
}

// dueFrom is the amount of a valuation that the employer pays, or pays a share of.
func dueFrom(v *ledger.Valuation, byRate bool) figure.ID {
	if !byRate && v.Entity.Now.Has("gasb67.share_paid") {
		if funding.DueDiffers(v.Entity.Now.Policy) {
			return "contribution.due"
		}
		return "contribution.total"
	}
	return "contribution.appropriation"
}

// received is the formula for what the fund receives from the employer in a year, at mid-year. The
// valuation at the year's end names the flows as a projection does, so that the plan's rules reach them.
func received(y testYear, setter, end *ledger.Valuation, byRate bool) string {
	due := setter.Ref(dueFrom(setter, byRate))
	if y.now.Has("gasb67.share_paid") {
		due += " * gasb67.share_paid"
	} else if end.Ruled("share_paid") && end.Policy.Appropriation == nil {
		end.Formula("share_paid", "Share of the contribution that is paid", figure.Percent, "100%").Places(0)
		due += " * share_paid"
	}
	end.Dollars("contribution.paid", "Employer contribution paid", due)
	paid := ledger.Add().If(byRate, end.Ref("contribution.paid")).If(!byRate, end.Ref("contribution.paid")+" * gasb67.to_mid_year")
	for _, offset := range setter.Terms(ledger.Offsets) {
		paid = paid.If(setter.Has(figure.ID(offset.Amount)), setter.Ref(figure.ID(offset.Amount)))
	}

	if hasRuledFlows(y.now) {
		end.Dollars("mid_year_flow", "Cash flow at mid-year", ledger.Under(y.id(), "@.member - @.benefits - @.expenses"))
		end.Dollars("ruled_flow", "Cash flow that the plan's rules add",
			"mid_year_flow - builtin.mid_year_flow + (prior.normal_cost.member - prior.builtin.normal_cost.member) * (1 + assumption.interest) ^ 0.5")
		y.line(".other", "Other contributions, by the plan's rules", end.Ref("ruled_flow"))
	}
	return paid.String()
}

// hasRuledFlows reports whether the plan's rules change what the fund receives from others than the employer.
func hasRuledFlows(s *ledger.Valuation) bool {
	return s.Ruled("mid_year_flow") || s.Ruled("normal_cost.member")
}

// futureValuation runs the policy between two years of the test.
func futureValuation(v *ledger.Valuation, ended, coming testYear, hiring bool) {
	const toStart = " / (1 + assumption.interest) ^ 0.5"
	was := func(name figure.ID, label, formula string) { v.Dollars(name, label, ledger.Under(ended.id(), formula)) }
	next := func(name figure.ID, label, formula string) {
		v.Dollars(name, label, ledger.Under(coming.id(), formula))
	}
	coming.costs()
	v.Formula("liability.total", liability.Label("liability.total"), figure.Dollars, ledger.Under(coming.id(), "@.liability"))
	next("census.payroll", "Payroll", "@.payroll")
	next("normal_cost.gross", "Gross normal cost", ledger.Add("@.normal_cost").If(hiring, "("+cmp.Or(coming.laterCost(), "0")+" + gasb67.entrant_contributions * @.later_pay)"+toStart).String())
	next("normal_cost.member", liability.Label("normal_cost.member"), "("+ledger.Add("@.member").If(hiring, "gasb67.entrant_contributions * @.later_pay").String()+")"+toStart)
	next("normal_cost.expense_amount", "Expected administrative expenses", "@.expenses"+toStart)
	v.Reach(ledger.Opened)

	// A valuation finds no less than an empty fund, and no loss on the benefits that were met from outside it.
	was("assets.net", "Market value before receivables", "max(0, @.closing)")
	was("statement.cash_flow", "Net cash flow, without investment income", "if(min(@.opening, @.closing) >= 0, @.flow, (assets.net - prior.assets.net * (1 + assumption.interest))"+toStart+")")
	was("statement.investment_income", "Investment income", "assets.net - prior.assets.net - statement.cash_flow")
	was("statement.benefits", "Benefits and refunds", "@.benefits")
	was("statement.member", "Member contributions", "@.member")
	was("statement.appropriation", "Paid on last year's receivable", "prior.assets.receivable.due")
	funding.Run(v)
}
