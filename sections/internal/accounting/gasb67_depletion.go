package accounting

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/valuation"
	"github.com/annuary/annuary/sections/internal/ledger"
)

const (
	// negligiblePayments ends the projection, as a share of the largest year's benefits.
	negligiblePayments = 1e-4
	decade             = 10
	projectedBy        = "projection of today's members"
)

// depletionTest projects the net position for today's members. Benefits that it covers are
// discounted at the expected return and the rest at the municipal bond rate, and the single rate
// that gives the same value must be the one that the liability was measured at.
func depletionTest(e *ledger.Entity, g *plan.GASB67) {
	if e.Engine == nil || e.Plan.Assumptions.Method == plan.UnitCredit {
		e.LeaveOut("The test of GASB 67's discount rate", "provisions for the engine to project, under a cost method other than unit_credit")
		return
	}
	years := materialYears(e.Engine.Main.Years)
	if len(years) == 0 {
		return
	}
	s := e.Now
	employer := projectedEmployer(e, g)
	var stems []figure.ID
	opening, covered := "gasb67.position", "0"
	for i, year := range years {
		id, n := figure.ID(fmt.Sprintf("gasb67.projection.y%d", i+1)), i+1
		in := fmt.Sprintf(", projected year %d", n)
		line := func(suffix figure.ID, label, formula string) {
			s.Dollars(id+suffix, label+in, ledger.Under(id, formula))
		}
		valued := func(suffix figure.ID, label string, value float64) {
			s.Valued(id+suffix, label+in, figure.Dollars, value, projectedBy)
		}
		valued(".benefits", "Benefit payments", year.Payments.Total())
		valued(".member", "Member contributions", year.Contributions)
		line(".opening", "Opening net position", opening)
		line(".expenses", "Administrative expense", "if(gasb67.projection.y1.benefits > 0, statement.expense * @.benefits / gasb67.projection.y1.benefits, 0)")
		line(".employer", "Employer contributions", employer(n, year, valued))
		line(".flow", "Net cash flow", "@.member + @.employer - @.benefits - @.expenses")
		line(".earnings", "Investment earnings", "@.opening * assumption.interest + @.flow * ((1 + assumption.interest) ^ 0.5 - 1)")
		line(".closing", "Closing net position", "max(@.opening + @.flow + @.earnings, 0)")
		line(".uncovered", "Benefits that the net position does not cover", "if(@.opening + @.flow + @.earnings < 0, @.benefits, 0)")
		s.Formula(id+".covered", "Years covered without a break"+in, figure.Count, ledger.Under(id, fmt.Sprintf("if(%s == %d and @.uncovered == 0, %d, %[1]s)", covered, i, n)))
		opening, covered, stems = string(id+".closing"), string(id+".covered"), append(stems, id)

		item := figure.Item{ID: id, Label: strconv.Itoa(e.Now.Calendar().FiscalYear(n))}
		s.List("gasb67.projection.years", item)
		if n <= decade/2 || n%decade == 0 {
			s.List("gasb67.projection.shown", item)
		}
	}
	s.Dollars("gasb67.uncovered", "Benefits that the net position does not cover", figure.Sum(ledger.Suffixed(stems, ".uncovered")...))
	s.Formula("gasb67.covered_until", "Last year in which the net position covers the benefits", figure.Year, e.FiscalYearFormula(0)+" + "+covered)
	singleDiscountRate(e, stems)
}

func materialYears(years []valuation.Year) []valuation.Year {
	peak := 0.0
	for _, year := range years {
		peak = max(peak, year.Payments.Total())
	}
	for len(years) > 0 && years[len(years)-1].Payments.Total() <= negligiblePayments*peak {
		years = years[:len(years)-1]
	}
	return years
}

// projectedPayment gives the formula for a year's employer contributions toward today's members,
// after defining through valued whatever it needs of the engine's projection.
type projectedPayment func(n int, year valuation.Year, valued func(suffix figure.ID, label string, value float64)) string

func projectedEmployer(e *ledger.Entity, g *plan.GASB67) projectedPayment {
	s, share := e.Now, ""
	if g.SharePaid.Given() {
		s.Input("gasb67.share_paid", "Share of the contribution that is expected to be paid", figure.Percent, g.SharePaid.Number)
		share = "gasb67.share_paid * "
	}
	if s.Has("fixed.rate") {
		return projectedFixedRate(e, share)
	}
	const label = "Years over which the projection pays off a shortfall"
	period, _ := e.Book.Word("amortization.period")
	open := period == "open" && !g.PayoffYears.Given()
	switch {
	case g.PayoffYears.Given():
		s.Input("gasb67.payoff_years", label, figure.Years, g.PayoffYears).Places(0)
	case s.Has("amortization.years"):
		s.Formula("gasb67.payoff_years", label, figure.Years, "amortization.years").Places(0)
	default:
		e.Refuse(g.At, "the depletion test needs to know what the employer will pay", "Add payoff_years, or an amortization period under [funding.amortization].")
		return func(int, valuation.Year, func(figure.ID, string, float64)) string { return "0" }
	}
	if open {
		s.Word("gasb67.payoff", "open")
	}
	growth := figure.Sum(s.Present("amortization.growth")...)
	return func(n int, year valuation.Year, valued func(figure.ID, string, float64)) string {
		valued(".liability", "Accrued liability", year.Liability)
		valued(".normal_cost", "Normal cost", year.NormalCost)
		left := "gasb67.payoff_years"
		if !open {
			left = fmt.Sprintf("max(gasb67.payoff_years - %d, 1)", n-1)
		}
		return fmt.Sprintf("%smax((@.normal_cost + (@.liability - @.opening) / annuity(%s, assumption.interest, %s)) * (1 + assumption.interest) ^ 0.5 + @.expenses - @.member, 0)",
			share, left, growth)
	}
}

// projectedFixedRate counts what is paid on future members' pay only where it exceeds their own cost.
func projectedFixedRate(e *ledger.Entity, share string) projectedPayment {
	s, cost := e.Now, 0.0
	if hires := e.Engine.Entrant; len(hires) > 0 && hires[0].Pay > 0 {
		cost = (hires[0].NormalCost*math.Sqrt(1+e.Engine.Main.Interest) - hires[0].Contributions) / hires[0].Pay
	}
	s.Formula("gasb67.employer_rate", "Employer's share of pay in the depletion test", figure.Percent, share+"fixed.rate")
	s.Valued("gasb67.entrant_cost", "Employer's normal cost of a new member, as a share of pay", figure.Percent, cost, "an average new member's first year")
	return func(n int, year valuation.Year, valued func(figure.ID, string, float64)) string {
		valued(".pay", "Pay of today's members", year.Pay)
		return fmt.Sprintf("gasb67.employer_rate * @.pay + max(gasb67.employer_rate - gasb67.entrant_cost, 0) * max(gasb67.projection.y1.pay * (1 + fixed.growth) ^ %d - @.pay, 0)", n-1)
	}
}

func singleDiscountRate(e *ledger.Entity, years []figure.ID) {
	s := e.Now
	single := "0"
	if f := e.Book.Figure("gasb67.uncovered"); s.Has("gasb67.municipal_rate") || f != nil && f.Value.IsPositive() {
		if !s.Has("gasb67.municipal_rate") {
			e.Refuse(plan.Position{File: "inputs"}, "the assets are projected to run out, so GASB 67 discounts the later benefits at a bond yield", "Give that yield as gasb67.municipal_rate.")
		}
		s.Given("gasb67.municipal_rate", "Yield on 20-year high-grade municipal bonds", figure.Percent)
		single = "round(" + string(blendedRate(s, years)) + ", 4)"
	}
	s.Formula("gasb67.single_rate", "Single discount rate", figure.Percent, "if(gasb67.uncovered == 0, assumption.interest, "+single+")")
	s.Check("discount_rate", "The pension liability is discounted at the single rate", figure.Percent, "gasb67.discount_rate", "gasb67.single_rate",
		"Set discount_rate under [accounting.gasb67] to the computed rate, and build again.")
}

func blendedRate(s *ledger.Valuation, years []figure.ID) figure.ID {
	// Adding by decade keeps each formula short enough to read.
	discounted := func(stem figure.ID, label, amount string, rate figure.ID) string {
		var decades []figure.ID
		n := 0
		for chunk := range slices.Chunk(years, decade) {
			var terms ledger.Addends
			for _, year := range chunk {
				terms = append(terms, fmt.Sprintf("%s / (1 + %s) ^ %d.5", ledger.Under(year, amount), rate, n))
				n++
			}
			id := figure.ID(fmt.Sprintf("%s.to_y%d", stem, n))
			s.Formula(id, fmt.Sprintf("%s, years %d to %d", label, n-len(chunk)+1, n), figure.Dollars, terms.String())
			decades = append(decades, id)
		}
		return figure.Sum(decades...)
	}
	for _, part := range []struct {
		id, rate      figure.ID
		label, amount string
	}{
		{"gasb67.value.covered", "assumption.interest", "Present value of covered benefits", "(@.benefits - @.uncovered)"},
		{"gasb67.value.uncovered", "gasb67.municipal_rate", "Present value of benefits not covered", "@.uncovered"},
	} {
		s.Formula(part.id, part.label, figure.Dollars, discounted(part.id, part.label, part.amount, part.rate)).Rounded(0)
	}
	s.Dollars("gasb67.value.total", "Present value of projected benefits", "gasb67.value.covered + gasb67.value.uncovered")
	return solveRate(s, "gasb67.single_rate", "Single discount rate", "assumption.interest", "gasb67.municipal_rate", func(trial, rate figure.ID) string {
		return "ln(" + discounted(trial+".value", "Present value of benefits at a trial rate", "@.benefits", rate) + " / gasb67.value.total)"
	})
}
