package folder

import (
	"fmt"
	"slices"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/diag"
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
	c := policyCheck{problems: &r.problems, seen: map[diag.Problem]bool{}}
	valued := p.Provisions.At.File != ""
	if p.Risk != nil {
		c.risk(p.Risk, valued)
	}
	if p.Projection == nil {
		return
	}
	if !valued {
		c.refuse(p.Projection.At, "a projection needs the engine to value the members", "Describe the benefits in provisions.toml, or remove [projection].")
	}
	c.projection(p.Projection, p.Assumptions.NewEntrants.Closed)
	c.projectable(&p.Funding, p.Projection.At)
}

func (c policyCheck) rateWithin(r plan.Rate, what string, least, most float64) {
	if percent := r.Value.Shift(2); r.Given() && (percent.InexactFloat64() < least || percent.InexactFloat64() > most) {
		c.refuse(r.At, fmt.Sprintf("%s is %s%%", what, percent), fmt.Sprintf("Write a rate from %g%% to %g%%.", least, most))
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
		c.whole(terms.Years, "the period of the reasonable contribution", 1, longestPolicyPeriod)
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
	switch {
	case closed && p.ActiveGrowth.Given():
		c.refuse(p.ActiveGrowth.At, "a closed plan hires nobody", "Remove active_growth.")
	case !closed && !p.EntrantPayGrowth.Given():
		c.refuse(p.At, "the projection does not say how new members' pay grows", `Add entrant_pay_growth, such as "3%", or set new_entrants.closed = true under [assumptions].`)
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

// projectable refuses the mechanisms that rest on amounts given afresh each year.
func (c policyCheck) projectable(f *plan.Funding, at plan.Position) {
	for _, mechanism := range []struct {
		used bool
		name string
	}{
		{f.Medical != nil, "[funding.medical]"},
		{f.COLAPhaseIn != nil, "[funding.cola_phase_in]"},
		{f.AssumptionPhaseIn != nil, "[funding.assumption_phase_in]"},
		{f.Excess != nil && f.Excess.MemberReduction != nil, "[funding.excess.member_reduction]"},
		{slices.ContainsFunc(f.Receivables, func(r plan.Receivable) bool { return r.Amount.Text == "" }), "a receivable without an amount"},
	} {
		if mechanism.used {
			c.refuse(at, "a projection cannot follow "+mechanism.name+", which needs new amounts each year", "Remove [projection], or project a copy of the folder without that mechanism.")
		}
	}
}
