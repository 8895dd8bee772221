package accounting

import (
	"fmt"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/funding"
	"github.com/annuary/annuary/sections/internal/ledger"
)

const (
	employerLabel     = "Employer contributions"
	employerRateLabel = "Employer's share of pay in the depletion test"
)

// projectEmployer defines what the employer pays toward today's members in each year of the test.
func projectEmployer(e *ledger.Entity, g *plan.GASB67, years []testYear) {
	const label = "Share of the contribution that is expected to be paid"
	s := e.Now
	switch {
	case g.EmployerRate.Given():
		projectRate(e, g, years)
		return
	case g.SharePaid.Given():
		s.Input("gasb67.share_paid", label, figure.Percent, g.SharePaid.Number)
	case g.EmployerPays == plan.PaysAsRecorded && s.Has("gasb67.record.share"):
		s.Formula("gasb67.share_paid", label, figure.Percent, "gasb67.record.share")
		s.Word("gasb67.pays.record", "yes")
	case g.EmployerPays == plan.PaysAsRecorded:
		e.Refuse(g.At, "the employer is to pay as it has in the past, but there is no record of that",
			"Give gasb67.determined and gasb67.employer in history/ for the last five years, or remove employer_pays.")
	case g.EmployerPays == "":
		warnOfPoorRecord(e, g)
	}
	if followsPolicy(e, g) {
		projectPolicy(e, g, years)
	} else {
		projectPayoff(e, g, years)
		questionPayoff(e, g)
	}
}

// questionPayoff warns where the simple projection plainly has the employer pay more than the policy does.
func questionPayoff(e *ledger.Entity, g *plan.GASB67) {
	if g.PayoffYears.Given() {
		return
	}
	const remedy = `Set employer_pays = "policy" to project what the policy pays, or payoff_years to confirm the simple way.`
	e.WarnWhen(ledger.Add("statement.expense").If(e.Now.Has("normal_cost.expenses"), "-normal_cost.expenses").String()+" > max(10% * contribution.due, 0.5% * gasb67.position)", g.At,
		"the depletion test has the employer pay expenses at this year's level, which is well above what the funding policy charges for them", remedy)
	if e.Plan.Projection != nil {
		e.WarnWhen("projection.insolvency_year < projection.never and gasb67.uncovered == 0", g.At,
			"the fund runs out in the projection of the funding policy, but not in the depletion test's simpler one", remedy)
	}
}

// followsPolicy reports whether the test runs the funding policy itself. It must, unless the
// employer simply pays an amortization in full, over a period that the calendar alone sets, or the actuary states the terms.
func followsPolicy(e *ledger.Entity, g *plan.GASB67) bool {
	f := e.Now.Policy
	periodVaries := f.Amortization.ClosedFrom.Given() && f.Amortization.Longest.Given()
	return !g.PayoffYears.Given() && !g.EmployerRate.Given() && (g.EmployerPays != "" || g.SharePaid.Given() || g.PayrollGrowth.Given() ||
		f.FixedRate != nil || f.Appropriation != nil || periodVaries || funding.NeedsRunning(f) || slices.ContainsFunc(e.Plan.Rules, changesContribution))
}

func changesContribution(r plan.Rule) bool {
	family, _, _ := strings.Cut(r.Name, ".")
	return !r.IsOverride() && !r.Defines() && (slices.Contains([]string{
		"contribution", "amortization", "layer", "layers", "rates", "spread", "frozen", "schedule", "limit", "target", "due",
	}, family) ||
		slices.Contains([]string{
			"normal_cost.member", "normal_cost.net", "normal_cost.employer", "normal_cost.funding", "liability.funding", "share_paid", "mid_year_flow",
		}, r.Name))
}

// payoffPeriod defines the period of amortization in the test, and reports whether it is open.
func payoffPeriod(e *ledger.Entity, g *plan.GASB67) bool {
	const label = "Years over which the projection pays off a shortfall"
	s := e.Now
	if g.PayoffYears.Given() {
		s.Input("gasb67.payoff_years", label, figure.Years, g.PayoffYears).Places(0)
	} else {
		s.Formula("gasb67.payoff_years", label, figure.Years, "amortization.years").Places(0)
	}
	period, _ := e.Book.Word("amortization.period")
	open := period == "open" && !g.PayoffYears.Given()
	if open {
		s.Word("gasb67.payoff", "open")
	}
	return open
}

// projectPayoff has the employer pay each year's cost, and amortize whatever is then unfunded.
func projectPayoff(e *ledger.Entity, g *plan.GASB67, years []testYear) {
	s, open := e.Now, payoffPeriod(e, g)
	growth, shared := figure.Sum(s.Present("amortization.growth")...), s.Has("gasb67.share_paid")
	budget := s.Policy.Appropriation
	if budget != nil && !shared {
		s.Word("gasb67.pays.budget", "yes")
	}
	for _, y := range years {
		y.costs()
		left, share := "gasb67.payoff_years", ""
		if !open {
			left = fmt.Sprintf("max(gasb67.payoff_years - %d, 1)", y.n-1)
		} else if s.Policy.Amortization.ClosedFrom.Given() {
			left = fmt.Sprintf("max(gasb67.payoff_years - max(valuation.year + %d - amortization.closed_from, 0), 1)", y.n-1)
		}
		if shared {
			share = "gasb67.share_paid * "
		} else if budget != nil {
			share = ledger.RampFormula("appropriation.share", &budget.Share, e.EmployerYearFormula(y.n+employerYearWithin(e))) + " * "
		}
		y.line(".employer", employerLabel, fmt.Sprintf(
			"%smax((@.normal_cost + (@.liability - @.opening) / annuity(%s, assumption.interest, %s)) * (1 + assumption.interest) ^ 0.5 + @.expenses - @.member, 0)",
			share, left, growth))
	}
}

// costs defines the year's opening liability and normal cost for today's members.
func (y testYear) costs() {
	y.taken(".liability", "Actuarial accrued liability", plan.Number{}, y.Liability)
	y.taken(".normal_cost", "Normal cost", y.imported().Current.NormalCost, y.NormalCost)
}
