package sections

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
)

const (
	projectionID = "projection"
	// milestoneYears is the step between the years that the shorter tables show.
	milestoneYears = 5
)

// projectedYear is a future valuation, and the plan year that ends on it.
type projectedYear struct {
	year  int
	scope *figure.Scope
}

// name is a figure of the year, without the prefix of the projection or of a scenario.
func (y projectedYear) name(id figure.ID) figure.ID {
	return figure.ID(fmt.Sprintf("y%d.%s", y.year, id))
}

func (y projectedYear) title() string { return fmt.Sprintf("projected %d", y.year) }

func (y projectedYear) item() figure.Item {
	return figure.Item{ID: figure.ID(fmt.Sprintf("y%d", y.year)), Label: strconv.Itoa(y.year)}
}

// projection runs the valuation's own funding policy on each future year. The baseline is under
// projection.yYEAR, and a scenario under projection.scenario.NAME.yYEAR.
func (c *calculation) projection() {
	p, f := c.Plan.Projection, &c.Plan.Funding
	c.projectionTerms(p)
	members, s := openGroup(c.Engine, p), c.now
	for t := 1; t <= p.Length(); t++ {
		y := projectedYear{year: c.valuationYear() + t}
		s = s.Following(projectionID+"."+y.item().ID, y.title())
		y.scope = s
		s.Formula("valuation.year", "Valuation year", figure.Year, "prior.valuation.year + 1")
		c.projectedMembers(y, members[t-1], members[t])
		projectedFund(s, f)
		fundingPolicy(s, f)
		if c.Plan.Risk != nil {
			treadWater(s, f)
		}
		c.projected = append(c.projected, y)
		c.now.List("projection.years", y.item())
		if t%milestoneYears == 0 || t == p.Length() {
			c.now.List("projection.milestones", y.item())
		}
	}
	c.now.List("projection.first", c.projected[0].item())
	c.now.List("projection.last", c.projected[len(c.projected)-1].item())

	outcomes := c.projectedOutcomes()
	shown := c.inEachYear("assets.actuarial", "liability.unfunded", "funded.actuarial", "contribution.total", "contribution.appropriation")
	if c.Plan.Risk != nil {
		c.firstYear("covered_year", "First valuation whose contribution covers normal cost and interest", "@.adequacy.margin >= 0")
		shown = append(shown, "covered_year")
	}
	c.b.KeepOnly(projectionID, slices.Concat(shown, outcomes, []figure.ID{"paid_late"}))
	c.joinProjection(members[0])
	for _, scenario := range p.Scenarios {
		c.scenario(scenario, outcomes)
	}
}

func (c *calculation) projectionTerms(p *plan.Projection) {
	s, f := c.now, &c.Plan.Funding
	if p.Appendix {
		s.Word("projection.appendix", "yes")
	}
	if p.Notice != "" {
		s.Word("projection.notice", p.Notice)
	}
	s.Word("projection.length", strconv.Itoa(p.Length()))
	if len(c.Engine.Entrant) > 0 {
		// These are for the report to print. The engine's values already hold them.
		s.Valued("projection.entrant_pay_growth", "Yearly growth of new members' pay", figure.Percent, p.EntrantPayGrowth.Float(), p.EntrantPayGrowth.At.String())
		s.Valued("projection.active_growth", "Yearly growth in active members", figure.Percent, p.ActiveGrowth.Float(), p.At.String())
	}
	const label = "Time in its fiscal year at which the employer pays"
	allowed := addends{interestYears(f)}.with(f.Contribution.Lag.Given(), "-contribution.lag").String()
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
func projectedFund(s *figure.Scope, f *plan.Funding) {
	s.Formula("return", "Investment return", figure.Percent, "assumption.interest")
	set := strings.Repeat("prior.", 1+int(f.Contribution.Lag.Value.IntPart())) // the valuation that set this year's contribution
	paid := set + "contribution.appropriation"
	if f.Appropriation == nil {
		s.Formula("share_paid", "Share of the contribution that is paid", figure.Percent, "100%").Places(0)
		paid += " * share_paid"
	}
	s.Dollars("contribution.paid", "Employer contribution paid", paid)
	if f.Lottery != nil {
		s.Dollars("lottery.paid", "Lottery revenue", set+"lottery.offset")
	}
	expenses := s.Has("prior.normal_cost.expenses")
	if expenses {
		s.Dollars("statement.expense", "Administrative expenses", "prior.normal_cost.expenses * (1 + assumption.interest) ^ 0.5")
	}
	received := addends{"contribution.paid"}.with(f.Lottery != nil, "lottery.paid")
	s.Dollars("statement.appropriation", "Paid on last year's receivable", addends{}.with(len(f.Receivables) > 0, received.String()).String())
	s.Dollars("mid_year_flow", "Cash flow at mid-year", addends{"statement.member"}.
		with(f.Lottery != nil, "lottery.paid").with(true, "-statement.benefits").with(expenses, "-statement.expense").String())
	s.Dollars("statement.investment_income", "Investment income",
		"prior.assets.net * return + mid_year_flow * ((1 + return) ^ 0.5 - 1) + contribution.paid * ((1 + return) ^ (1 - top.projection.paid_after) - 1)")
	s.Dollars("unmet", "Benefits that the fund cannot pay", "max(0, -(prior.assets.net + mid_year_flow + contribution.paid + statement.investment_income))")
	s.Dollars("statement.cash_flow", "Net cash flow, without investment income", "mid_year_flow + contribution.paid + unmet")
	s.Dollars("assets.net", "Market value before receivables", "prior.assets.net + statement.cash_flow + statement.investment_income")
	s.Dollars("cost", "Employer cost", received.with(true, "unmet").String())
	s.Formula("cost_rate", "Employer cost as a share of payroll", figure.Percent, "cost / prior.census.payroll").Places(1)
}

func (c *calculation) inEachYear(ids ...figure.ID) []figure.ID {
	var names []figure.ID
	for _, y := range c.projected {
		for _, id := range ids {
			names = append(names, y.name(id))
		}
	}
	return names
}

// projectedOutcomes defines what sums up a projection, and lists all that a scenario reports.
func (c *calculation) projectedOutcomes() []figure.ID {
	s, last := c.now, c.projected[len(c.projected)-1].scope
	s.Formula("projection.never", "The year after the projection, which stands for none", figure.Year, string(last.ID("valuation.year"))+" + 1")
	// As the ratio prints, without any special asset. A closed plan's liability may reach zero.
	funded := fmt.Sprintf("round(@.assets.actuarial / max(1, @.liability.total), %d) >= 1", ratioPlaces(&c.Plan.Funding)+2)
	c.firstYear("funded_year", "First valuation with no unfunded liability", funded)
	c.firstYear("insolvency_year", "Fiscal year in which the fund runs out", "@.unmet > 0")
	var costs []figure.ID
	for _, y := range c.projected {
		costs = append(costs, y.scope.ID("cost"))
	}
	s.Dollars("projection.cost", "Employer cost over the projection", figure.Sum(costs...))
	return append(c.inEachYear("funded.market", "cost_rate"), "funded_year", "insolvency_year", "cost")
}

// firstYear is the first year in which a condition on it, written @, holds. Otherwise it is projection.never.
func (c *calculation) firstYear(name figure.ID, label, condition string) {
	var years []string
	for _, y := range c.projected {
		years = append(years, under(y.scope.ID(""), "if("+condition+", @.valuation.year, projection.never)"))
	}
	c.now.Formula(projectionID+"."+name, label, figure.Year, "min("+strings.Join(years, ", ")+")")
}

// joinProjection shows where the projection meets the valuation.
func (c *calculation) joinProjection(first openYear) {
	s, f := c.now, &c.Plan.Funding
	if len(f.Receivables) > 0 {
		s.Check("projection_receivable", "The receivable is what the projection's first year collects", figure.Dollars,
			"assets.receivable.due", string(c.projected[0].scope.ID("statement.appropriation")),
			"A projection needs the receivables to be the coming year's contribution and lottery offset. Change their amounts, or remove [projection].")
	}
	s.Valued("projection.payroll", "Payroll of the coming year", figure.Dollars, first.payroll, "the engine's projection of today's members")
	if c.Source == plan.Imported {
		s.Valued("projection.engine_liability", "Accrued liability that the projection starts from", figure.Dollars, first.liability, "the engine's value of its projected benefits")
		s.Dollars("projection.step", "The engine's accrued liability less the imported one", "projection.engine_liability - liability.total")
		s.Formula("projection.step_share", "That difference as a share of the imported liability", figure.Percent, "projection.step / liability.total")
	}
}
