package folder

import (
	"fmt"
	"slices"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
)

const (
	shortestProjection = 5
	longestProjection  = 60
	mostPaths          = 100_000
	largestSeed        = 999_999
)

// checkOutlook finds what [risk] and [projection] lack or cannot mean.
func (r *reader) checkOutlook(p *plan.Plan) {
	c := policyCheck{problems: &r.problems}
	r.readCashFlows(p)
	valued := p.HasProvisions()
	if p.Risk != nil {
		c.risk(p.Risk, valued)
	}
	if p.Projection == nil {
		return
	}
	c.projection(p.Projection, p.Assumptions.NewEntrants.Closed)
	r.warnOfUnusedTerms(p, valued)
}

// warnOfUnusedTerms finds the terms of a projection that no source of liabilities would use.
func (r *reader) warnOfUnusedTerms(p *plan.Plan, valued bool) {
	terms := p.Projection
	imported, hasExpenses := p.CashFlows.Projects(), p.Funding.Contribution.Expenses.Given()
	for _, term := range []struct {
		plan.Rate
		used      bool
		key, lack string
	}{
		{terms.ActiveGrowth, valued, "active_growth", "provisions for the engine to project"},
		{terms.EntrantPayGrowth, valued, "entrant_pay_growth", "provisions for the engine to project"},
		{terms.PayrollGrowth, imported || !terms.EntrantPayGrowth.Given() && !p.Assumptions.NewEntrants.Closed, "payroll_growth", "benefits in cash_flows.csv"},
		{terms.BenefitGrowth, imported, "benefit_growth", "benefits in cash_flows.csv"},
		{terms.ExpenseGrowth, hasExpenses, "expense_growth", "expenses under [funding.contribution]"},
	} {
		if term.Given() && !term.used {
			r.warnings.Add(term.At, term.key+" has no effect without "+term.lack, "Remove this line, or add them.")
		}
	}
}

func (c policyCheck) risk(r *plan.Risk, valued bool) {
	c.rateWithin(r.LowDefaultRate, "the low-default-risk rate", 0, 20)
	c.rateWithin(r.InterestChange, "the change in interest", 0.01, 5)
	c.rateWithin(r.MortalityChange, "the change in mortality", 0.01, 50)
	c.rateWithin(r.PayChange, "the change in pay increases", 0.01, 5)
	if r.LowDefaultRate.Given() && r.LowDefaultSource == "" {
		c.refuse(r.LowDefaultRate.At, "the report must say where the low-default-risk rate comes from", "Add low_default_source, with the index or yield curve.")
	}
	for _, change := range []plan.Rate{r.InterestChange, r.MortalityChange, r.PayChange} {
		if change.Given() && !valued {
			c.refuse(change.At, "a sensitivity needs the engine to value the members", "Describe the benefits in provisions.toml, or remove this line.")
		}
	}
	if terms := r.Reasonable; terms != nil {
		c.whole(terms.Years, "the period of the reasonable contribution", 1, longestPeriod)
		c.rateWithin(terms.Growth, "the growth of the reasonable contribution", 0, 20)
		if terms.Method != "" && !valued {
			c.refuse(terms.At, "another cost method needs the engine to value the members", "Describe the benefits in provisions.toml, or remove method.")
		}
	}
}

func (c policyCheck) projection(p *plan.Projection, closed bool) {
	c.whole(p.Years, "the length of the projection", shortestProjection, longestProjection)
	c.within(p.PaidAfter, "the time of payment in the year", 0, 1)
	c.rateWithin(p.ActiveGrowth, "the growth in active members", -20, 20)
	c.rateWithin(p.EntrantPayGrowth, "the growth of new members' pay", -20, 20)
	c.rateWithin(p.PayrollGrowth, "the growth of payroll", -50, 20)
	c.rateWithin(p.BenefitGrowth, "the growth of benefits", -50, 20)
	c.rateWithin(p.ExpenseGrowth, "the growth of expenses", -20, 20)
	if closed && p.ActiveGrowth.Given() {
		c.refuse(p.ActiveGrowth.At, "a closed plan hires nobody", "Remove active_growth.")
	}
	var paying []string
	for _, s := range p.Scenarios {
		if c.scenario(s, p.Length()); s.Paid.Given() {
			paying = append(paying, s.Name)
		}
	}
	s := p.Simulation
	if s == nil {
		return
	}
	c.rateWithin(s.Volatility, "the volatility", 0, 50)
	c.rateWithin(s.Median, "the median return", -20, 20)
	c.whole(s.Paths, "the number of paths", 100, mostPaths)
	c.whole(s.Seed, "the seed", 0, largestSeed)
	if s.Also.Text != "" && !slices.Contains(paying, s.Also.Text) {
		c.refuse(s.Also.At, "no scenario named "+s.Also.Text+" sets the share paid", "Name a [projection.scenario.NAME] that has paid.")
	}
}

func (c policyCheck) scenario(s plan.Scenario, years int) {
	if string(figure.Key(s.Name)) != s.Name {
		c.refuse(s.At, fmt.Sprintf("%q cannot name a scenario", s.Name), "Choose a name of lower-case letters, digits and underscores.")
	}
	if len(s.FirstReturns) == 0 && !s.Return.Given() && !s.Paid.Given() {
		c.refuse(s.At, "the scenario "+s.Name+" changes nothing", "Add first_returns, return or paid.")
	}
	if len(s.FirstReturns) > years {
		c.refuse(s.At, "the scenario "+s.Name+" has more returns than the projection has years", "Shorten first_returns.")
	}
	for _, rate := range append(slices.Clone(s.FirstReturns), s.Return) {
		c.rateWithin(rate, "a year's return", -90, 100)
	}
	c.rateWithin(s.Paid, "the share paid", 0, 300)
}
