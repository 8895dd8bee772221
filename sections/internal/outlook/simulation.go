package outlook

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"golang.org/x/sync/errgroup"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// Simulation compiles the baseline's formulas, and runs them on each path of returns.
var Simulation = &ledger.Part{
	Name:      "the simulation",
	Applies:   func(e *ledger.Entity) bool { return Projection.Applies(e) && e.Plan.Projection.Simulation != nil },
	Needs:     []figure.ID{"projection.insolvency_year"},
	Transient: []figure.ID{"simulation"},
	Roles:     ledger.Roles{Projected: ledger.Patterns{"simulation.*"}},
	Define: func(e *ledger.Entity) {
		// A graph that cannot be evaluated has its faults in the book.
		if g, err := e.Book.Graph(); err == nil {
			if err := simulate(e, g); err != nil {
				e.Refuse(e.Plan.Projection.Simulation.At, err.Error(), ledger.OwnFault)
			}
		}
	},
}

func simulate(e *ledger.Entity, g *figure.Graph) error {
	terms := e.Plan.Projection.Simulation
	model := newReturnModel(terms, e.Plan.Valuation.Interest)
	s := e.Now.Variant("simulation", "")
	s.SetRules(nil)
	model.describe(s, terms)

	const insolvency = projectionID + ".insolvency_year"
	measures := []figure.ID{"funded.market", "cost_rate"}
	if e.Now.Policy.FixedRate != nil {
		measures = append(measures, fundingPeriod)
	}
	returns, ranged := baseline(e, "return"), baseline(e, measures...)
	var runs errgroup.Group
	start := func(into *[][]float64, held []figure.ID, at float64, outputs ...figure.ID) {
		runs.Go(func() error {
			program, err := g.Compile(slices.Concat(returns, held), outputs)
			if err == nil {
				*into = model.run(program, len(returns), slices.Repeat([]float64{at}, len(held)), len(outputs))
			}
			return err
		})
	}
	var values, underpaid [][]float64
	start(&values, nil, 0, append(slices.Clone(ranged), insolvency)...)
	scenarios := e.Plan.Projection.Scenarios
	named := slices.IndexFunc(scenarios, func(scenario plan.Scenario) bool { return scenario.Name == terms.Also.Text })
	if named >= 0 {
		shares := slices.DeleteFunc(baseline(e, sharePaid(e)), func(id figure.ID) bool { return g.Figure(id) == nil })
		start(&underpaid, shares, scenarios[named].Paid.Float(), insolvency)
	}
	if err := runs.Wait(); err != nil {
		return err
	}

	spreads := make([][]float64, len(ranged))
	onEachCore(len(ranged), func(from, to int) {
		for i := from; i < to; i++ {
			if measures[i%len(measures)] == fundingPeriod {
				rankNeverLast(values[i])
			}
			spreads[i] = percentilesOf(values[i])
		}
	})
	for i, name := range inEachYear(e, measures...) {
		definePercentiles(s, name, g.Figure(ranged[i]), spreads[i])
	}
	defineDepletion(e, s, values[len(ranged)])
	if named >= 0 {
		scenario := scenarios[named]
		also := s.Variant(figure.ID("scenario."+scenario.Name), scenario.Label)
		defineDepletion(e, also, underpaid[0])
		s.List("scenarios", figure.Item{ID: also.ID(""), Label: scenario.Label})
	}
	return nil
}

// baseline gives the whole ids of some figures in each projected year.
func baseline(e *ledger.Entity, ids ...figure.ID) []figure.ID {
	names := inEachYear(e, ids...)
	for i, name := range names {
		names[i] = projectionID + "." + name
	}
	return names
}

const simulatedHow = "the projection's formulas, run on each simulated path of returns"

// describe records the terms for the report to print. No formula uses them.
func (m returnModel) describe(s *ledger.Valuation, terms *plan.Simulation) {
	at := terms.At.String()
	s.Valued("paths", "Simulated paths", figure.Count, float64(m.paths), at)
	s.Word("seed", strconv.FormatUint(m.seed, 10))
	s.Valued("median_return", "Median simulated return", figure.Percent, math.Expm1(m.logMean), at)
	s.Valued("mean_return", "Mean simulated return", figure.Percent, math.Expm1(m.logMean+float64(m.spread*m.spread/2)), at)
	s.Valued("volatility", "Standard deviation of a year's return", figure.Percent, terms.Volatility.Float(), at)
}

// rankNeverLast puts a period that never ends, which is NaN, after every other.
func rankNeverLast(periods []float64) {
	for i, period := range periods {
		if math.IsNaN(period) {
			periods[i] = math.Inf(1)
		}
	}
}

func definePercentiles(s *ledger.Valuation, name figure.ID, like *figure.Figure, values []float64) {
	for i, value := range values {
		if math.IsInf(value, 1) {
			return
		}
		p := percentiles[i]
		s.Valued(figure.ID(fmt.Sprintf("%s.p%d", name, p)), fmt.Sprintf("%s: %dth percentile", like.Label, p), like.Unit, value, simulatedHow).Places(1)
	}
}

func defineDepletion(e *ledger.Entity, s *ledger.Valuation, insolvencyYears []float64) {
	slices.Sort(insolvencyYears)
	for _, y := range e.Projected {
		depleted, _ := slices.BinarySearch(insolvencyYears, float64(y.Calendar().FiscalYear(1)))
		s.Valued(inYear(y, "depletion"), fmt.Sprintf("Chance that the fund has run out by %d", y.Calendar().FiscalYear(0)), figure.Percent,
			float64(depleted)/float64(len(insolvencyYears)), simulatedHow).Places(1)
	}
	s.Formula("depletion", "Chance that the fund runs out within the projection", figure.Percent, string(inYear(e.Projected[len(e.Projected)-1], "depletion"))).Places(1)
}
