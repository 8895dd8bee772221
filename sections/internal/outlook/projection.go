package outlook

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/funding"
	"github.com/annuary/annuary/sections/internal/ledger"
)

const (
	projectionID = "projection"
	// milestoneYears is the step between the years that the shorter tables show.
	milestoneYears = 5
)

// yearItem is a projected year as an entry in a list, without the prefix of the projection or of a scenario.
func yearItem(year int) figure.Item {
	return figure.Item{ID: figure.ID(fmt.Sprintf("y%d", year)), Label: strconv.Itoa(year)}
}

// inYear names a figure of a projected year in the same way.
func inYear(y *ledger.Valuation, id figure.ID) figure.ID { return yearItem(y.Year).ID + "." + id }

// Projection runs the valuation's own funding policy on each future year. The baseline is under
// projection.yYEAR, and a scenario under projection.scenario.NAME.yYEAR.
var Projection = &ledger.Part{
	Name:      "the projection",
	Applies:   func(e *ledger.Entity) bool { return e.Plan.Projection != nil && e.Engine != nil },
	Needs:     []figure.ID{"liability.total", "contribution.appropriation"},
	Gives:     []figure.ID{"projection.insolvency_year"},
	Transient: []figure.ID{"projection"},
	Define:    projection,
}

func projection(e *ledger.Entity) {
	p := e.Plan.Projection
	projectionTerms(e, p)
	members, s := openGroup(e.Engine, p), e.Now
	for t := 1; t <= p.Length(); t++ {
		year := yearItem(e.Now.Year + t)
		s = s.Following(projectionID+"."+year.ID, "projected "+year.Label)
		s.Formula("valuation.year", "Valuation year", figure.Year, "prior.valuation.year + 1")
		projectedMembers(s, members[t-1], members[t])
		s.Reach(ledger.Opened)
		projectedFund(s)
		funding.Run(s)
		if e.Plan.Risk != nil {
			treadWater(s)
		}
		e.Projected = append(e.Projected, s)
		fiscalYear := figure.Item{ID: year.ID, Label: s.FiscalItem().Label}
		e.Now.List("projection.years", year)
		e.Now.List("projection.fiscal_years", fiscalYear)
		if t%milestoneYears == 0 || t == p.Length() {
			e.Now.List("projection.milestones", year)
			e.Now.List("projection.fiscal_milestones", fiscalYear)
		}
	}
	e.Now.List("projection.first", yearItem(e.Projected[0].Year))
	e.Now.List("projection.last", yearItem(e.Projected[len(e.Projected)-1].Year))

	outcomes := projectedOutcomes(e)
	for _, y := range e.Projected {
		for _, name := range y.DefineOwnFigures() {
			outcomes = append(outcomes, inYear(y, name))
		}
	}
	shown := inEachYear(e, "assets.actuarial", "liability.unfunded", "funded.actuarial", "contribution.total", "contribution.appropriation")
	if e.Plan.Risk != nil {
		firstYear(e, "covered_year", "First valuation whose contribution covers normal cost and interest", "@.adequacy.margin >= 0", "valuation.year")
		shown = append(shown, "covered_year")
	}
	e.Book.KeepOnly(projectionID, slices.Concat(shown, outcomes, []figure.ID{"paid_late"}))
	joinProjection(e, members[0])
	for _, terms := range p.Scenarios {
		scenario(e, terms, outcomes)
	}
}

func projectionTerms(e *ledger.Entity, p *plan.Projection) {
	s, f := e.Now, &e.Plan.Funding
	if p.Appendix {
		s.Word("projection.appendix", "yes")
	}
	if p.Notice != "" {
		s.Word("projection.notice", p.Notice)
	}
	s.Word("projection.length", strconv.Itoa(p.Length()))
	if len(e.Engine.Entrant) > 0 {
		// These are for the report to print. The engine's values already hold them.
		s.Valued("projection.entrant_pay_growth", "Yearly growth of new members' pay", figure.Percent, p.EntrantPayGrowth.Float(), p.EntrantPayGrowth.At.String()).Fixed(ledger.ValuedOn)
		s.Valued("projection.active_growth", "Yearly growth in active members", figure.Percent, p.ActiveGrowth.Float(), p.At.String()).Fixed(ledger.ValuedOn)
		provisions := &e.Plan.Provisions
		if tier, found := provisions.TierOf(e.Plan.EntrantTier(), 0); found && len(provisions.Tiers) > 1 {
			s.Word("projection.entrant_tier", ledger.TierLabel(provisions.Tiers[tier]))
		}
	}
	const label = "Time in its fiscal year at which the employer pays"
	allowed := ledger.Add(funding.InterestYears(f)).If(f.Contribution.Lag.Given(), "-contribution.lag").String()
	if p.PaidAfter.Given() {
		s.Input("projection.paid_after", label, figure.Number, p.PaidAfter).Places(3)
	} else {
		s.Formula("projection.paid_after", label, figure.Number, "max(0, min(1, "+allowed+"))")
	}
	s.Formula("projection.paid_late", "Years by which payment is later than the contribution's interest allows for", figure.Number,
		"projection.paid_after - ("+allowed+")").Places(3)
}

// projectedFund takes the fund through one year. When it runs out, the employer pays the benefits
// that it cannot, so the liabilities run on unchanged.
func projectedFund(s *ledger.Valuation) {
	f := s.Policy
	s.Formula("return", "Investment return", figure.Percent, "assumption.interest")
	set := strings.Repeat("prior.", 1+ledger.Lag(f)) // the valuation that set this year's contribution
	paid := set + "contribution.appropriation"
	if f.Appropriation == nil {
		s.Formula("share_paid", "Share of the contribution that is paid", figure.Percent, "100%").Places(0)
		paid += " * share_paid"
	}
	s.Dollars("contribution.paid", "Employer contribution paid", paid)
	revenue := s.Terms(ledger.Offsets)
	for i, offset := range revenue {
		s.Dollars(offset.Key+".paid", offset.Label, set+offset.Amount)
		revenue[i].Amount = string(offset.Key) + ".paid"
	}
	expenses := s.Has("prior.normal_cost.expenses")
	if expenses {
		s.Dollars("statement.expense", "Administrative expenses", "prior.normal_cost.expenses * (1 + assumption.interest) ^ 0.5")
	}
	received := ledger.Add("contribution.paid").Plus(revenue)
	s.Dollars("statement.appropriation", "Paid on last year's receivable", ledger.Add().If(len(f.Receivables) > 0, received.String()).String())
	s.Dollars("mid_year_flow", "Cash flow at mid-year", ledger.Add("statement.member").
		Plus(revenue).And("-statement.benefits").If(expenses, "-statement.expense").String())
	s.Dollars("statement.investment_income", "Investment income",
		"prior.assets.net * return + mid_year_flow * ((1 + return) ^ 0.5 - 1) + contribution.paid * ((1 + return) ^ (1 - top.projection.paid_after) - 1)")
	s.Dollars("unmet", "Benefits that the fund cannot pay", "max(0, -(prior.assets.net + mid_year_flow + contribution.paid + statement.investment_income))")
	s.Dollars("statement.cash_flow", "Net cash flow, without investment income", "mid_year_flow + contribution.paid + unmet")
	s.Dollars("assets.net", "Market value before receivables", "prior.assets.net + statement.cash_flow + statement.investment_income")
	s.Dollars("cost", "Employer cost", received.And("unmet").String())
	s.Formula("cost_rate", "Employer cost as a share of payroll", figure.Percent, "cost / prior.census.payroll").Places(1)
}

func inEachYear(e *ledger.Entity, ids ...figure.ID) []figure.ID {
	var names []figure.ID
	for _, y := range e.Projected {
		for _, id := range ids {
			names = append(names, inYear(y, id))
		}
	}
	return names
}

// projectedOutcomes defines what sums up a projection, and lists all that a scenario reports.
func projectedOutcomes(e *ledger.Entity) []figure.ID {
	s, last := e.Now, e.Projected[len(e.Projected)-1]
	s.Formula("projection.never", "The year after the projection, which stands for none", figure.Year, string(last.ID("valuation.year"))+" + 1")
	// As the ratio prints, without any special asset. A closed plan's liability may reach zero.
	funded := fmt.Sprintf("round(@.assets.actuarial / max(1, @.liability.total), %d) >= 1", funding.RatioPlaces(&e.Plan.Funding)+2)
	firstYear(e, "funded_year", "First valuation with no unfunded liability", funded, "valuation.year")
	firstYear(e, "insolvency_year", "Fiscal year in which the fund runs out", "@.unmet > 0", e.FiscalYearFormula(0))
	var costs []figure.ID
	for _, y := range e.Projected {
		costs = append(costs, y.ID("cost"))
	}
	s.Dollars("projection.cost", "Employer cost over the projection", figure.Sum(costs...))
	return append(inEachYear(e, "funded.market", "cost_rate"), "funded_year", "insolvency_year", "cost")
}

// firstYear is the formula year, in the first year for which a condition on it, written @, holds.
// Otherwise it is projection.never.
func firstYear(e *ledger.Entity, name figure.ID, label, condition, year string) {
	var years []string
	for _, y := range e.Projected {
		years = append(years, ledger.Under(y.ID(""), "if("+condition+", "+strings.ReplaceAll(year, "valuation.year", "@.valuation.year")+", projection.never)"))
	}
	e.Now.Formula(projectionID+"."+name, label, figure.Year, "min("+strings.Join(years, ", ")+")")
}

// joinProjection shows where the projection meets the valuation.
func joinProjection(e *ledger.Entity, first openYear) {
	s, f := e.Now, &e.Plan.Funding
	if len(f.Receivables) > 0 {
		s.Check("projection_receivable", "The receivable is what the projection's first year collects", figure.Dollars,
			"assets.receivable.due", string(e.Projected[0].ID("statement.appropriation")),
			"A projection needs the receivables to be the coming year's contribution and its offsets. Change their amounts, or remove [projection].")
	}
	s.Valued("projection.payroll", "Payroll of the coming year", figure.Dollars, first.payroll, "the engine's projection of today's members")
	if e.Source == plan.Imported {
		s.Valued("projection.engine_liability", "Accrued liability that the projection starts from", figure.Dollars, first.liability, "the engine's value of its projected benefits").
			Measures(s.Scope, "liability.total")
		s.Dollars("projection.step", "The engine's accrued liability less the imported one", "projection.engine_liability - liability.total")
		s.Formula("projection.step_share", "That difference as a share of the imported liability", figure.Percent, "projection.step / liability.total")
	}
}
