package folder

import (
	"fmt"
	"slices"

	"github.com/annuary/annuary/pipeline/plan"
)

const earliestPlanYear = 1800

// checkAccounting refuses settings that are well formed but cannot be calculated.
func (r *reader) checkAccounting(s plan.Settings) {
	a := s.Accounting
	if g := a.GASB25; g != nil {
		r.checkPeriods(g.Period, g.Shortest)
		for _, base := range g.Bases {
			r.checkPeriods(base.Period)
		}
		if g.Shortest.Given() && !g.ClosedFrom.Given() {
			r.problems.Add(g.Shortest.At, "an open period never shortens", "Add closed_from, or remove shortest_period.")
		}
	}
	if g := a.GASB27; g != nil && a.GASB25 == nil {
		r.problems.Add(g.At, "the net pension obligation needs an annual required contribution", "Add [accounting.gasb25].")
	} else if g != nil && g.CurrentYear && s.Funding.Contribution.Lag.Value.IntPart() != 1 {
		r.problems.Add(g.At, "current_year is for a contribution that is set one year ahead", "Remove it, or set lag = 1 under [funding.contribution].")
	}
	if g := a.GASB68; g != nil && a.GASB67 == nil {
		r.problems.Add(g.At, "pension expense needs the plan's net pension liability", "Add [accounting.gasb67].")
	}
	if g := a.GASB68; g != nil && g.FirstYear != 0 && (g.FirstYear < earliestPlanYear || g.FirstYear > s.Valuation.Calendar().FiscalYear(1)) {
		r.problems.Add(g.At, fmt.Sprintf("%d is not the first year of a plan that is valued now", g.FirstYear), "Give the plan's first fiscal year, in four digits.")
	}
	if g := a.GASB67; g != nil {
		r.checkDepletionTest(g, &s.Funding)
		r.checkRollForward(g, s.Valuation.Calendar())
	}
	if g := a.GASB68; g != nil && g.Employers != nil {
		if s.Valuation.Calendar().Period() > 1 {
			r.problems.Add(g.Employers.At, "each employer's own deferrals are kept only for a plan that is valued every year", "Remove this table. The employers' shares of the collective amounts are still shown.")
		}
		if year := g.Employers.FirstYear; year != 0 && (year < earliestPlanYear || year > s.Valuation.Calendar().FiscalYear(1)) {
			r.problems.Add(g.Employers.At, fmt.Sprintf("the employers' deferrals cannot have begun in %d", year), "Give the first year that has any, in four digits.")
		}
	}
	if owed := a.StateERIReceivable; owed.Text != "" && !slices.ContainsFunc(a.ERI, func(p plan.ERIProgram) bool { return p.Payer == "state" }) {
		r.problems.Add(owed.At, "no ERI program is paid by the sponsor", "Remove state_eri_receivable.")
	}
	for _, program := range a.ERI {
		r.checkPeriods(program.OpenPeriod)
		if t := program.PaidAfter; t.Float() < 0 || t.Float() > 1 {
			r.problems.Add(t.At, "the next payment must fall within a year of the valuation", "Give paid_after in years, from 0 to 1: 0.75 is nine months.")
		}
	}
	r.checkFunds(a.Funds)
}

func (r *reader) checkRollForward(g *plan.GASB67, calendar plan.Calendar) {
	switch last := g.Valuation == plan.LastValuation; {
	case g.MonthsLater.Given() && !wholeBetween(g.MonthsLater, 0, 12):
		r.problems.Add(g.MonthsLater.At, fmt.Sprintf("the measurement date cannot be %s months after the valuation", g.MonthsLater.Value), "Give whole months, from 0 to 12.")
	case last && g.MonthsLater.Given():
		r.problems.Add(g.MonthsLater.At, "the last valuation is rolled forward only to this valuation's date", "Remove months_later or valuation.")
	case last && calendar.Period() > 1:
		r.problems.Add(g.At, "the last valuation is two years old", `Replace valuation = "last" with months_later = 12. Each valuation then serves the two years after it.`)
	}
}

func (r *reader) checkDepletionTest(g *plan.GASB67, f *plan.Funding) {
	r.checkPeriods(g.PayoffYears)
	c := policyCheck{problems: &r.problems}
	c.rateWithin(g.DiscountRate, "the discount rate", 0, 20)
	c.rateWithin(g.SharePaid, "the share paid", 0, 300)
	c.rateWithin(g.PayrollGrowth, "the growth of the payroll", -20, 20)
	c.rateWithin(g.EmployerRate, "the employer's rate", 0, 300)
	c.rateWithin(g.MemberRate, "the members' rate", 0, 100)
	c.rateWithin(g.ExpenseRate, "the rate of expenses", 0, 20)
	if g.EmployerRate.Given() && (g.SharePaid.Given() || g.PayoffYears.Given() || g.EmployerPays != "") {
		c.refuse(g.EmployerRate.At, "employer_rate already says what the employer pays", "Remove it, or remove employer_pays, share_paid and payoff_years.")
	}
	if g.SharePaid.Given() && g.EmployerPays == plan.PaysAsRecorded {
		c.refuse(g.SharePaid.At, "the record of payment already gives the share paid", "Remove share_paid or employer_pays.")
	}
	switch {
	case !g.PayoffYears.Given():
	case f.FixedRate != nil:
		c.refuse(g.PayoffYears.At, "a fixed contribution rate has no payoff period", "Remove payoff_years.")
	case g.EmployerPays == plan.PaysByPolicy:
		c.refuse(g.PayoffYears.At, "the funding policy has its own amortization period", "Remove payoff_years or employer_pays.")
	case g.PayrollGrowth.Given():
		c.refuse(g.PayrollGrowth.At, "a payoff period takes no account of the payroll", "Remove payroll_growth or payoff_years.")
	}
}

func (r *reader) checkPeriods(periods ...plan.Number) {
	for _, n := range periods {
		if n.Given() && !wholeBetween(n, 1, longestPeriod) {
			r.problems.Add(n.At, fmt.Sprintf("%s is not an amortization period", n.Value), fmt.Sprintf("Give whole years, from 1 to %d.", longestPeriod))
		}
	}
}

func (r *reader) checkFunds(funds []plan.Fund) {
	balancing, members := 0, 0
	for _, fund := range funds {
		rules := []bool{fund.Balancing, fund.Members, fund.Liability.Text != "", fund.Target.Text != "", fund.Limit.Text != ""}
		if len(slices.DeleteFunc(rules, func(set bool) bool { return !set })) > 1 {
			r.problems.Add(fund.At, fund.Label+" has more than one rule", "Keep one of balancing, members, liability, target and limit.")
		}
		if fund.Balancing {
			balancing++
		}
		if fund.Members {
			if members++; members > 1 {
				r.problems.Add(fund.At, "a second fund is marked as the members'", "Keep members = true on one fund.")
			}
		}
	}
	if len(funds) > 0 && balancing != 1 {
		r.problems.Add(funds[0].At, fmt.Sprintf("%d funds are marked as balancing", balancing), "Set balancing = true on the one fund that makes and takes the transfers.")
	}
}
