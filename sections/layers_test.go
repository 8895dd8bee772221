package sections_test

import (
	"math"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline"
	"github.com/annuary/annuary/pipeline/figure"
)

// withPolicy puts these tables in place of the plain plan's amortization period.
func (e example) withPolicy(toml string) example {
	e.t.Helper()
	return e.edit("valuation.toml", `^years = 2$`, toml)
}

func (e example) atInterest(rate string) example {
	e.t.Helper()
	return e.edit("valuation.toml", `"5%"`, `"`+rate+`"`)
}

func wantNear(t *testing.T, g *figure.Graph, id figure.ID, want, tolerance float64) {
	t.Helper()
	if f := g.Figure(id); f == nil || f.NA {
		t.Errorf("%s has no value", id)
	} else if got := f.Value.InexactFloat64(); !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.4f, want %.4f", id, got, want)
	}
}

// The Florida Retirement System's valuation of 2022 gives the expected values of the next three tests.
func TestWriteUpWithinACorridor(t *testing.T) {
	for market, want := range map[string]string{"180226404807": "179178895305", "100000000000": "120000000000", "300000000000": "240000000000"} {
		plainPlan(t).atInterest("6.8%").
			withPolicy("years = 20\n[funding.assets]\nmethod = 'write_up'\nrecognition = '20%'\ncorridor = '20%'\nflow_interest = 'simple'").
			write("statement.csv", "account,category,amount\nFund,investment,"+market+"\nPensions,allowance,7615598682\nIncome,investment_income,"+market+"\n").
			write("history/a.csv", "figure,2019\nassets.market,7615598682\nassets.actuarial,174898452216\n").
			wantValues(map[figure.ID]string{"assets.expected": "178917017930", "assets.actuarial": want})
	}
}

const midYearLayers = "years = 20\nmethod = 'level_percent'\ngrowth = '3.25%'\n[funding.layers]\ninitial.paid_after = 0.5\nexperience.paid_after = 0.5"

func TestLayerFactors(t *testing.T) {
	for _, c := range []struct {
		interest, years string
		factor          float64
	}{{"6.8%", "20", 14.3052}, {"6.7%", "19", 13.9065}} {
		g := plainPlan(t).atInterest(c.interest).withPolicy(strings.Replace(midYearLayers, "20", c.years, 1)).
			edit("liabilities.csv", `505`, "1000000300").figures(pipeline.Options{})
		wantNear(t, g, "layer.initial.y2020.payment", 1e9/c.factor, 1e9/c.factor*0.00005/c.factor)
	}
}

const carriedLayer = `figure,2019
assets.market,1000
liability.total,1210458
normal_cost.gross,50
layer.experience.y2019.balance,1209458
layer.experience.y2019.years,20
layer.experience.y2019.payment,84547
`

func TestLayerRollsOn(t *testing.T) {
	plainPlan(t).atInterest("6.7%").withPolicy(midYearLayers).write("history/a.csv", carriedLayer).
		wantValues(map[figure.ID]string{"layer.experience.y2019.balance": "1203158", "layer.experience.y2019.years": "19", "layers.balance": "205"})
}

func TestLayersInHistoryMustAddUp(t *testing.T) {
	plainPlan(t).withPolicy(midYearLayers).write("history/a.csv", carriedLayer).edit("history/a.csv", `1209458`, "1209459").wantFailure("prior.layers")
}

func TestFaultyLayersAreNamed(t *testing.T) {
	for _, c := range []struct{ from, to, want string }{
		{`^.*years,20\n`, "", "a.csv:5: this layer has no period"},
		{`years,20`, "years,0", "a.csv:6: a layer cannot have 0 years left"},
		{`experience`, "experiense", `"experiense" is not a source of layers`}, //nolint:misspell // the fault under test
		{`y2019`, "y2021", "a layer of 2021 cannot be in the history of 2019"},
		{`^.*balance.*`, "layer.initial.y2001.years,3", "the second layer without a balance"},
	} {
		e := plainPlan(t).withPolicy(midYearLayers).write("history/a.csv", carriedLayer).edit("history/a.csv", c.from, c.to)
		if _, err := pipeline.Check(t.Context(), e.dir, pipeline.Options{}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("want %q, got %v", c.want, err)
		}
	}
}

func deferringPlan(t *testing.T) example {
	t.Helper()
	return plainPlan(t).withPolicy("years = 20\n[funding.assets]\nmethod = 'deferred'\nyears = 4").
		write("history/a.csv", "figure,2019,2018,2017\nassets.market,1000,,\nassets.actuarial,1020,,\nassets.market_gain,80,-200,80\n")
}

func TestGainsAreRecognizedInEqualParts(t *testing.T) {
	// The year's gain is 100 less 5% of 1,000. Deferred: 3/4 of 50 (38), 2/4 of 80 and 1/4 of -200.
	deferringPlan(t).wantValues(map[figure.ID]string{"assets.market_gain": "50", "assets.deferred": "28", "assets.actuarial": "1072"})
}

func TestAGainMissingFromHistoryFailsACheck(t *testing.T) {
	deferringPlan(t).edit("history/a.csv", `-200`, "").wantFailure("deferred_gains")
}

func TestExpensesAndLag(t *testing.T) {
	// The normal cost is 50 + 60 + 0.1% of 100,000 - 10. It and the payment of 105 carry a year's interest.
	plainPlan(t).withPolicy("years = 2\n[funding.contribution]\nlag = 1\nexpenses = 60\nexpense_rate = '0.1%'").
		wantValues(map[figure.ID]string{"contribution.normal": "210", "contribution.amortization": "110", "contribution.fiscal_year": "2022"})
}

func TestFixedRateImpliesAPeriod(t *testing.T) {
	fixed := func(rate, growth string) *figure.Graph {
		return plainPlan(t).withPolicy("years = 1\n[funding.fixed_rate]\nrate = '" + rate + "'\ngrowth = '" + growth + "'").wantValues(nil)
	}
	// 145 leaves 105 after the normal cost, and two such payments pay off 205.
	g := fixed("0.145%", "0%")
	wantNear(t, g, "fixed.years", 2, 1e-9)
	wantNear(t, g, "fixed.shortfall", 100, 0)
	wantNear(t, g, "contribution.appropriation", 145, 0)
	// Payments that grow as fast as the interest each have the first one's present value.
	wantNear(t, fixed("0.081%", "5%"), "fixed.years", 5, 1e-9)
	// 9 does not cover the interest, and 30 not even the normal cost.
	for _, rate := range []string{"0.049%", "0.03%"} {
		if g := fixed(rate, "0%"); !g.Figure("fixed.years").NA || !g.Figure("fixed.pays_off").Value.IsZero() {
			t.Errorf("a rate of %s is said to pay off the unfunded liability", rate)
		}
	}
}

func TestLayersThroughConsecutiveYears(t *testing.T) {
	_, years := simulation{
		years: 4,
		funding: "[funding.assets]\nmethod = 'deferred'\nyears = 2\n[funding.amortization]\nyears = 3\nsurplus = 'credited'\n[funding.contribution]\ninterest_years = 0.5\n" +
			"[funding.layers]\nexperience.years = 10\nassumptions.years = 12\ncontributions.years = 5\n",
		returns: map[int]float64{0: -0.05},
		paid: func(year int, last *figure.Graph) float64 {
			due := last.Figure("contribution.normal").Value.Add(last.Figure("contribution.amortization").Value).InexactFloat64()
			if year == 1 {
				return due - 100_000
			}
			return due
		},
		prepare: func(year int, next example) {
			if year == 3 {
				next.edit("valuation.toml", `interest = "7%"`, `interest = "6.5%"`)
			}
		},
	}.run(t)
	value := func(year int, id figure.ID) float64 { return years[year].Figure(id).Value.InexactFloat64() }
	for _, g := range years {
		var sum float64
		for _, f := range g.Figures() {
			if id := string(f.ID); strings.HasPrefix(id, "layer.") && strings.HasSuffix(id, ".balance") {
				sum += f.Value.InexactFloat64()
			}
		}
		wantNear(t, g, "liability.unfunded", sum, 0)
	}
	const rounding = 20
	// The simulated members pay a little more than the valuation expects of them.
	overpaid := func(year int) float64 {
		return value(year, "statement.member")*math.Sqrt(1.07) - value(year-1, "normal_cost.member")*1.07
	}
	// The first year's loss reaches the layers in halves, and nothing else is lost.
	loss := -value(1, "assets.market_gain")
	wantNear(t, years[1], "layer.experience.y2031.balance", loss/2, rounding)
	wantNear(t, years[2], "layer.experience.y2032.balance", loss/2*1.07, rounding)
	wantNear(t, years[2], "layer.contributions.y2032.balance", 100_000*math.Sqrt(1.07)-overpaid(2), rounding)
	// The initial layer is gone after three level payments, and leaves nothing behind.
	wantNear(t, years[2], "layer.initial.y2030.payment", value(0, "layer.initial.y2030.payment"), 2)
	wantNear(t, years[3], "layer.experience.y2033.balance", 0, rounding)
	wantNear(t, years[3], "layer.contributions.y2033.balance", -overpaid(3), rounding)
	if years[3].Figure("layer.initial.y2030.balance") != nil {
		t.Error("the initial layer outlives its period")
	}
	// A lower rate is a change, with its own layer, and no loss.
	if value(4, "layer.assumptions.y2034.balance") < 100_000 {
		t.Error("a lower interest rate adds no layer")
	}
	wantNear(t, years[4], "layer.assumptions.y2034.years", 12, 0)
	wantNear(t, years[4], "layer.experience.y2034.balance", 0, rounding)
}
