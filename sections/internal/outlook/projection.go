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
	// fundingPeriod is N/A where a fixed rate never pays off the unfunded liability.
	fundingPeriod = "fixed.years"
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
	Applies:   isProjected,
	Needs:     []figure.ID{"liability.total", "contribution.appropriation"},
	Gives:     []figure.ID{"projection.insolvency_year"},
	Transient: []figure.ID{"projection"},
	Roles:     ledger.Roles{Projected: ledger.Patterns{"projection.*"}},
	Define:    projection,
}

func projection(e *ledger.Entity) {
	p := e.Plan.Projection
	if !funding.HasLagHistory(e, true) {
		return
	}
	projectionTerms(e, p)
	members, policy, s := futureOf(e), projectedPolicy(e), e.Now
	for t := 1; t <= p.Length(); t++ {
		year := yearItem(e.Now.Year + t)
		s = s.Following(projectionID+"."+year.ID, "projected "+year.Label)
		s.Policy = policy
		s.Formula("valuation.year", "Valuation year", figure.Year, "prior.valuation.year + 1")
		projectedMembers(s, members, t)
		s.Reach(ledger.Opened)
		members.complete(s, t)
		projectedFund(s)
		projectedReceivables(s)
		funding.Run(s)
		if e.Plan.Risk != nil {
			treadWater(s)
		}
		e.Projected = append(e.Projected, s)
		fiscalYear := figure.Item{ID: year.ID, Label: s.FiscalItem().Label}
		e.Now.List("projection.years", year)
		e.Now.List("projection.fiscal_years", fiscalYear)
		e.Now.List("projection.contribution_years", figure.Item{ID: year.ID, Label: e.FiscalYearSet(s)})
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
	shown := inEachYear(e, "census.payroll", "liability.present_value", "assets.actuarial", "liability.unfunded", "funded.actuarial", "contribution.total", "contribution.appropriation", "contribution.all_paid")
	shown = append(shown, contributionsShown(e)...)
	if len(policy.Receivables) > 0 {
		shown = append(shown, inYear(e.Projected[0], "statement.appropriation"))
	}
	if e.Plan.Risk != nil {
		firstYear(e, "covered_year", "First valuation whose contribution covers normal cost and interest", "@.adequacy.margin >= 0", "valuation.year")
		shown = append(shown, "covered_year")
	}
	e.Book.KeepOnly(projectionID, slices.Concat(shown, outcomes, []figure.ID{"paid_late", "payroll", "first_normal_rate", "first_member_rate"}))
	checkReceivable(e)
	if e.Source == plan.Imported && !followsCashFlows(e) {
		engineStep(e)
	}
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
	if s.Calendar().MonthsToEmployerYear() != 0 {
		s.Word("projection.plan_years", "yes")
	}
	if inArrears(f) {
		s.Word("projection.arrears", "yes")
	}
	if p.FromActuarialValue() {
		s.Word("projection.unsmoothed", "yes")
	}
	if followsCashFlows(e) {
		if last := (flowYear{e, p.Length()}).row().Payroll; !last.Given() || last.Value.IsPositive() {
			s.Word("projection.has_payroll", "yes")
		}
	} else if len(e.Engine.Entrant) > 0 {
		if closes := e.Plan.Assumptions.NewEntrants.ClosedFrom; closes != 0 {
			s.Word("projection.closed_from", closes.Long())
		} else {
			s.Word("projection.has_payroll", "yes")
		}
		// These are for the report to print. The engine's values already hold them.
		s.Valued("projection.entrant_pay_growth", "Yearly growth of new members' pay", figure.Percent, p.StartingPayGrowth().Float(), p.StartingPayGrowth().At.String()).Fixed(ledger.ValuedOn)
		s.Valued("projection.active_growth", "Yearly growth in active members", figure.Percent, p.ActiveGrowth.Float(), p.At.String()).Fixed(ledger.ValuedOn)
		provisions := &e.Plan.Provisions
		if tier, found := provisions.TierOf(e.Plan.EntrantTier(), 0); found && len(provisions.Tiers) > 1 && e.Engine.LaterEntrants == nil {
			s.Word("projection.entrant_tier", provisions.Tiers[tier].Title())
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

// contributionsShown lists the figures of the table of contributions by year. It is printed where the
// employer may owe something other than the determined contribution, and for imported cash flows.
func contributionsShown(e *ledger.Entity) []figure.ID {
	if f := e.Now.Policy; !followsCashFlows(e) && f.FixedRate == nil && !funding.DueDiffers(f) {
		return nil
	}
	e.Now.Word("projection.contributions", "yes")
	e.Now.Word("projection.first_contribution", e.FiscalYearSet(e.Now))
	return inEachYear(e, "contribution.normal", "contribution.amortization", "contribution.outside", "contribution.due", "contribution.due_rate")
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
	yearly := []figure.ID{"funded.market", "cost_rate"}
	if e.Now.Policy.FixedRate != nil {
		yearly = append(yearly, fundingPeriod, "fixed.pays_off")
	}
	return append(inEachYear(e, yearly...), "funded_year", "insolvency_year", "cost")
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
