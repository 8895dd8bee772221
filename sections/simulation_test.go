package sections_test

import (
	"math"
	"runtime"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/figure"
)

const unpaidScenario = "[projection.scenario.none]\nlabel = 'None'\npaid = '0%'\n[projection.simulation]\nalso = 'none'\n"

func TestPathsWithoutVolatilityAreTheProjection(t *testing.T) {
	g := firstValuation(t, layeredPolicy+closedProjection+"[projection.scenario.low]\nlabel = 'Low'\nreturn = '4%'\n"+
		unpaidScenario+"volatility = '0%'\nmedian_return = '4%'\npaths = 100\n")
	for year := 1; year <= 30; year++ {
		want := valueOf(g, inYear("projection.scenario.low", year, "funded.market"))
		wantNear(t, g, inYear("simulation", year, "funded.market.p5"), want, 1e-9)
		wantNear(t, g, inYear("simulation", year, "funded.market.p95"), want, 1e-9)
	}

	g = firstValuation(t, layeredPolicy+closedProjection+unpaidScenario+"volatility = '0%'\npaths = 100\n")
	year := int(valueOf(g, "projection.scenario.none.insolvency_year")) - firstSimulated
	wantNear(t, g, inYear("simulation.scenario.none", year-1, "depletion"), 0, 0)
	wantNear(t, g, inYear("simulation.scenario.none", year, "depletion"), 1, 0)
	wantNear(t, g, "simulation.depletion", 0, 0)
}

func TestSimulatedReturnsHaveTheStatedDistribution(t *testing.T) {
	g := firstValuation(t, writeUpPolicy+midYearPayment+closedProjection+"years = 5\n[projection.simulation]\nvolatility = '12%'\n")
	// A lognormal with median 1.07 and this spread has a standard deviation of 0.12.
	const spread = 0.11111
	if deviation := 1.07 * math.Exp(spread*spread/2) * math.Sqrt(math.Expm1(spread*spread)); math.Abs(deviation-0.12) > 1e-4 {
		t.Fatalf("the standard deviation is %g", deviation)
	}
	flow, liability := valueOf(g, inYear("projection", 1, "statement.cash_flow")), valueOf(g, inYear("projection", 1, "liability.total"))
	for id, deviations := range map[figure.ID]float64{"p5": -1.6449, "p25": -0.6745, "p50": 0, "p75": 0.6745, "p95": 1.6449} {
		growth := 1.07 * math.Exp(spread*deviations)
		want := (valueOf(g, "assets.market")*growth + flow*math.Sqrt(growth)) / liability
		// Three standard errors of the 5th percentile of 10,000 draws, and the ratio's rounding.
		wantNear(t, g, inYear("simulation", 1, "funded.market."+id), want, 3*0.0211*spread*want+0.0005)
	}
}

func TestPathsDependOnTheSeedAndNotOnTheCores(t *testing.T) {
	results := func(cores int, seed string) string {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
		var text strings.Builder
		for _, f := range firstValuation(t, writeUpPolicy+openProjection+unpaidScenario+"volatility = '12%'\npaths = 503\nseed = "+seed+"\n").Figures() {
			if strings.HasPrefix(string(f.ID), "simulation.") {
				text.WriteString(f.Value.String() + " ")
			}
		}
		return text.String()
	}
	if one := results(1, "7"); one != results(5, "7") || one == results(1, "8") {
		t.Error("one seed should give one result, and another seed another")
	}
}
