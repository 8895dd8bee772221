package accounting

import (
	"fmt"
	"maps"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/valuation"
	"github.com/annuary/annuary/sections/internal/ledger"
	"github.com/annuary/annuary/sections/internal/liability"
)

// sensitivityStep is the move in the discount rate, each way, that GASB 67 prescribes.
const sensitivityStep = 0.01

// EngineOptions asks the engine for the valuations that the accounting exhibits need. Each is
// named after the figure that it gives.
func EngineOptions(p *plan.Plan, o *valuation.Options) {
	o.Accumulated = o.Accumulated || p.Accounting.AccumulatedBenefits
	if p.Accounting.GASB67 == nil {
		return
	}
	if p.Assumptions.Method != plan.UnitCredit {
		o.ClosedGroup = true
		o.Projection = o.Projection || p.Funding.FixedRate != nil || p.Accounting.GASB67.EmployerRate.Given()
	}
	was := lastDiscountRate(p).Float()
	o.Variations = append(append(o.Variations, atDiscountRate(statedDiscountRate(&p.Settings).Float())...),
		valuation.Variation{Name: "gasb67.unchanged", Method: plan.EntryAgePercent, Interest: &was, Unchanged: true},
		valuation.Variation{Name: "gasb67.old_assumptions", Method: plan.EntryAgePercent, Interest: &was, OldAssumptions: true},
		valuation.Variation{Name: "prior.gasb67.liability", Method: plan.EntryAgePercent, Interest: &was, Prior: true},
	)
}

func atDiscountRate(rate float64) []valuation.Variation {
	low, high := rate-sensitivityStep, rate+sensitivityStep
	return []valuation.Variation{
		{Name: "gasb67.liability", Method: plan.EntryAgePercent, Interest: &rate},
		{Name: "gasb67.low.liability", Method: plan.EntryAgePercent, Interest: &low},
		{Name: "gasb67.high.liability", Method: plan.EntryAgePercent, Interest: &high},
	}
}

func statedDiscountRate(s *plan.Settings) plan.Number {
	if g := s.Accounting.GASB67; g != nil && g.DiscountRate.Given() {
		return g.DiscountRate.Number
	}
	return s.Valuation.Interest.Number
}

// lastDiscountRate prefers history, since a rate that was solved is in no setting.
func lastDiscountRate(p *plan.Plan) plan.Number {
	for yearsAgo := 1; yearsAgo <= p.Valuation.Calendar().Period(); yearsAgo++ {
		if rate := ledger.RecordedIn(p, yearsAgo, "gasb67.discount_rate"); rate.Given() {
			return rate
		}
	}
	return statedDiscountRate(&p.Prior)
}

// measurement is the members' entry age values, by the names of the variations.
type measurement struct {
	*ledger.Entity
	valued   map[string]*valuation.Valuation
	imported bool // this year's are inputs
	solved   bool // they are at a single rate that is not the expected return
}

// amount is one result of a valuation, and the funding figure whose rule adjusts it alike.
type amount struct {
	of      func(valuation.Values) census.Cents
	funding figure.ID
}

var (
	accrued    = amount{liability.Of, "liability.total"}
	normalCost = amount{liability.NormalCostOf, "normal_cost.gross"}
)

const discountRateLabel = "Discount rate"

// measure settles the discount rate. Where the depletion test gives a rate of its own and the folder
// states none, it has the members valued again at that rate.
func measure(e *ledger.Entity, g *plan.GASB67) measurement {
	s := e.Now
	given := s.Has("gasb67.liability") || g.RollsForward() && len(s.Present("gasb67.valued", "gasb67.low.valued", "gasb67.low.liability")) > 0
	m := measurement{Entity: e, imported: e.Engine == nil || e.Source == plan.Imported && given}
	if e.Engine != nil {
		m.valued = maps.Clone(e.Engine.Variations)
	}
	single, remedy := e.Book.Figure(s.ID("gasb67.single_rate")), "Build the report again, so that the members are valued at the computed rate."
	switch {
	case g.DiscountRate.Given():
		s.Input("gasb67.discount_rate", discountRateLabel, figure.Percent, g.DiscountRate.Number)
		remedy = "Remove discount_rate under [accounting.gasb67], and the members will be valued at the computed rate."
	case m.imported || single == nil || single.NA || single.Value.Equal(e.Plan.Valuation.Interest.Value):
		s.Formula("gasb67.discount_rate", discountRateLabel, figure.Percent, "assumption.interest").Fixed(ledger.ValuedOn)
	default:
		rate := single.Value.InexactFloat64()
		s.Valued("gasb67.discount_rate", discountRateLabel, figure.Percent, rate, "the single rate when the report was built").Fixed(ledger.ValuedOn)
		again, err := e.Vary(atDiscountRate(rate))
		if err != nil {
			e.Refuse(g.At, fmt.Sprintf("the members cannot be valued at the single rate of %.2f%%: %v", 100*rate, err), "Correct that, and build again.")
		}
		maps.Copy(m.valued, again)
		m.solved = true
	}
	if m.imported {
		remedy = "Value the liabilities in inputs/ at the computed rate, and set discount_rate under [accounting.gasb67] to it."
	}
	const label = "The pension liability is discounted at the single rate"
	if _, unknown := e.Book.Word("gasb67.no_yield"); unknown {
		s.Unchecked("discount_rate", label, figure.Percent, "gasb67.discount_rate", "gasb67.single_rate")
	} else if s.Has("gasb67.single_rate") {
		s.Check("discount_rate", label, figure.Percent, "gasb67.discount_rate", "gasb67.single_rate", remedy)
	}
	return m
}

// define takes a figure from one of the variations, unless it is imported.
func (m measurement) define(s *ledger.Valuation, variation, name figure.ID, label string, a amount) {
	if s.YearsAgo > 0 {
		variation = "prior." + variation // the last valuation, however long ago
	}
	if v := m.valued[string(variation)]; v != nil && (!s.IsMain() || m.Source != plan.Imported || !s.Has(name)) {
		m.fromEngine(s, v, name, label, a).Measures(s.Scope, a.funding)
	} else if !s.Has(name) || ledger.Recorded(s, name).Given() {
		s.Given(name, label, figure.Dollars) // an input that nothing uses this year must still reach next year's history
	}
}

// onOldTerms defines this year's liability on last year's settings, which its rules are among.
func (m measurement) onOldTerms(name figure.ID, label string) {
	s, v, last := m.Now, m.valued[string(name)], m.Last().Scope
	switch {
	case v == nil:
	case monthsLater(m.Entity) > 0:
		m.fromEngine(s, v, name+".valued", label+", at the valuation date", accrued).Measures(last, accrued.funding)
		m.fromEngine(s, v, name+".normal_cost", label+": normal cost", normalCost).Measures(last, normalCost.funding)
		rollForward(s, m.Plan.Accounting.GASB67, name, name, label, "prior.gasb67.discount_rate")
	case m.Source != plan.Imported || !s.Has(name):
		m.fromEngine(s, v, name, label, accrued).Measures(last, accrued.funding)
	}
}

// fromEngine leaves out the minimum liability, which is a floor for funding and no part of the benefits' value.
func (m measurement) fromEngine(s *ledger.Valuation, v *valuation.Valuation, name figure.ID, label string, a amount) *figure.Definition {
	floor := a.of(v.Minimum())
	if funded := v == m.Engine.Main || v == m.Engine.Prior; funded && floor == 0 && a.funding == accrued.funding && fromMembers(s) {
		return s.Dollars(name, label, "unruled.liability.total") // the same valuation, rounded as the funding exhibits round it
	}
	return s.Valued(name, label, figure.Dollars, float64(a.of(v.Total().Values)-floor)/100, fmt.Sprintf("entry age normal at %.2f%%", 100*v.Interest))
}

// fromMembers reports whether a year's funding liability is the engine's, in this build.
func fromMembers(s *ledger.Valuation) bool {
	e := s.Entity
	if e.Source != plan.Engine || !s.Has("liability.total") || s.YearsAgo > 0 && e.Engine.Prior == nil {
		return false
	}
	_, kind := e.Book.Origin(s.ID("liability.total"))
	return kind != figure.Input
}
