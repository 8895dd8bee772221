package sections

import (
	"math"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/valuation"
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
func (c *calculation) projectedMembers(y projectedYear, ended, coming openYear) {
	const how = "the engine's projection of today's members and of new entrants"
	s, f, halfYear := y.scope, &c.Plan.Funding, math.Sqrt(1+c.Engine.Main.Interest)
	benefits := ended.benefits
	if f.Contribution.GroupLife == "normal_cost" {
		benefits += ended.insured
		s.Valued("term_cost.total", "One-year term cost of insured benefits", figure.Dollars, coming.insured/halfYear, how)
	}
	s.Valued("statement.benefits", "Benefits and refunds, as if paid at mid-year", figure.Dollars, benefits, how)
	s.Valued("statement.member", "Member contributions", figure.Dollars, ended.contributions, how)
	s.Valued("census.active.count", "Active members", figure.Count, coming.actives, how)
	s.Valued("census.payroll", "Payroll", figure.Dollars, coming.payroll, how)
	s.Valued("liability.total", liabilityLabels["liability.total"], figure.Dollars, coming.liability, how)
	s.Valued("normal_cost.gross", "Gross normal cost", figure.Dollars, coming.normalCost, how)
	s.Valued("normal_cost.member", liabilityLabels["normal_cost.member"], figure.Dollars, coming.contributions/halfYear, how)
	if f.Enhancement != nil {
		projectedBaseFormula(s, f, y.title())
	}
}

// projectedBaseFormula holds the base formula at its present share of the normal cost. That share
// only splits the contribution into its normal and additional parts, and limits the fund's credit.
func projectedBaseFormula(s *figure.Scope, f *plan.Funding, title string) {
	base := f.Enhancement.Base.Text
	v := s.Variant(figure.ID(base), "base formula, "+title)
	inProportion := func(id string) string {
		return "top." + id + " * top." + string(s.ID("normal_cost.gross")) + " / top.normal_cost.gross"
	}
	v.Dollars("normal_cost.gross", "Gross normal cost", inProportion(base+".normal_cost.gross"))
	v.Dollars("normal_cost.member", liabilityLabels["normal_cost.member"], "top."+string(s.ID("normal_cost.member")))
	if f.Contribution.GroupLife == "normal_cost" {
		v.Dollars("term_cost.total", "One-year term cost of insured benefits", "top."+string(s.ID("term_cost.total")))
	}
	netNormalCost(v, f)
	if s.Has("normal_cost.future") {
		label := liabilityLabels["normal_cost.future"]
		s.Dollars("normal_cost.future", label, inProportion("normal_cost.future"))
		v.Dollars("normal_cost.future", label, inProportion(base+".normal_cost.future"))
	}
}
