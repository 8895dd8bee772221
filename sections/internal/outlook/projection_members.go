package outlook

import (
	"math"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/valuation"
	"github.com/annuary/annuary/sections/internal/ledger"
	"github.com/annuary/annuary/sections/internal/liability"
)

// openYear is a future plan year of today's members and of those hired since.
type openYear struct {
	actives, payroll, liability, normalCost float64 // at its start
	contributions, benefits, insured        float64 // at mid-year
}

// add takes in one group's year. Benefits are moved to mid-year at the valuation rate, which is
// when the asset methods take cash to flow.
func (o *openYear) add(y valuation.Year, lives, pay, halfYear float64) {
	amount := lives * pay
	o.actives += lives * y.Actives
	o.payroll += amount * y.Payroll
	o.liability += amount * y.Liability
	o.normalCost += amount * y.NormalCost
	o.contributions += amount * y.Contributions
	o.benefits += amount * (y.Payments.Start*halfYear + y.Payments.Middle + y.Payments.End/halfYear)
	o.insured += amount * y.InsuredPayments
}

// openGroup adds to today's members, on each later valuation date, the hires that bring the active
// members up to their planned number. Nobody is dismissed to bring it down.
func openGroup(e *valuation.Results, p *plan.Projection) []openYear {
	years, halfYear := make([]openYear, p.Length()+1), math.Sqrt(1+e.Main.Interest)
	for t, y := range e.Main.Years[:min(len(years), len(e.Main.Years))] {
		years[t].add(y, 1, 1, halfYear)
	}
	if len(e.Entrant) == 0 { // a closed plan
		return years
	}
	planned, pay := years[0].actives, 1.0
	for t := 1; t < len(years); t++ {
		planned, pay = planned*(1+p.ActiveGrowth.Float()), pay*(1+p.EntrantPayGrowth.Float())
		hires := max(0, planned-years[t].actives)
		for service, y := range e.Entrant[:min(len(years)-t, len(e.Entrant))] {
			years[t+service].add(y, hires, pay, halfYear)
		}
	}
	return years
}

// projectedMembers defines what the engine expects of the year just ended, and at its end.
func projectedMembers(s *ledger.Valuation, ended, coming openYear) {
	const how = "the engine's projection of today's members and of new entrants"
	halfYear := math.Sqrt(1 + s.Entity.Engine.Main.Interest)
	benefits := ended.benefits
	if liability.FundsTermCost(s.Policy) {
		benefits += ended.insured
		s.Valued("term_cost.total", "One-year term cost of insured benefits", figure.Dollars, coming.insured/halfYear, how)
	}
	s.Valued("statement.benefits", "Benefits and refunds, as if paid at mid-year", figure.Dollars, benefits, how)
	if s.Ruled("normal_cost.member") { // the fund receives what the rule has members pay
		s.Valued("statement.member_valued", "Member contributions under the provisions", figure.Dollars, ended.contributions, how)
		s.Dollars("statement.member", "Member contributions",
			"statement.member_valued + (prior.normal_cost.member - prior.builtin.normal_cost.member) * (1 + assumption.interest) ^ 0.5")
	} else {
		s.Valued("statement.member", "Member contributions", figure.Dollars, ended.contributions, how)
	}
	s.Valued("census.active.count", "Active members", figure.Count, coming.actives, how)
	s.Valued("census.payroll", "Payroll", figure.Dollars, coming.payroll, how)
	s.Valued("liability.total", liability.Label("liability.total"), figure.Dollars, coming.liability, how)
	s.Valued("normal_cost.gross", "Gross normal cost", figure.Dollars, coming.normalCost, how)
	s.Valued("normal_cost.member", liability.Label("normal_cost.member"), figure.Dollars, coming.contributions/halfYear, how)
}
