package sections_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline"
	"github.com/annuary/annuary/pipeline/figure"
)

// withUnfunded gives the plain plan that unfunded liability.
func (e example) withUnfunded(amount int64) example {
	e.t.Helper()
	return e.edit("liabilities.csv", `505`, fmt.Sprint(amount+300))
}

func (e example) wantRefusal(want string) {
	e.t.Helper()
	if _, err := pipeline.Check(e.t.Context(), e.dir, pipeline.Options{}); err == nil || !strings.Contains(err.Error(), want) {
		e.t.Errorf("want %q, got %v", want, err)
	}
}

// The expected values are from the schedule of amortization bases in CalPERS's valuation of the Bay
// Area Rapid Transit miscellaneous plan, June 30, 2019. The first and third opening balances are solved.
func TestRampedLayersAfterATwoYearLag(t *testing.T) {
	g := plainPlan(t).atInterest("7%").withUnfunded(4_492_937 + 9_775_030 + 7_347_887).withPolicy(`years = 20
[funding.contribution]
lag = 2
interest_years = 2.5
payroll_growth = "2.75%"
[funding.layers]
start = "after_lag"
as_of = 2020
investment.ramp_up = 5
[funding.layers.named]
loss = { established = 2019, balance = 4_492_937, years = 30, method = "level_percent", growth = "2.75%", ramp_up = 5, ramp_down = 5, payments = [0, 65_659] }
returns = { established = 2020, source = "investment", balance = 9_775_030, years = 20 }
`).wantValues(map[figure.ID]string{
		"layer.loss.due": "134930", "layer.loss.due_years": "29",
		"layer.returns.payment.y2": "0", "layer.returns.projected": "11191432", "layer.returns.due": "244689",
		"layer.experience.y2020.projected": "8412596", "layer.experience.y2020.due": "767675",
	})
	wantNear(t, g, "layer.loss.projected", 5_076_046, 1)
	wantNear(t, g, "contribution.amortization", 134_930+244_689+767_675, 0)
}

// The expected values are from Table 4-2 of the Florida Retirement System's valuation of 2022, in thousands.
func TestLayersThatStartAfterTheLag(t *testing.T) {
	plainPlan(t).atInterest("6.7%").withUnfunded(1_209_458+2_437_637+902_552).withPolicy(`years = 20
method = "level_percent"
growth = "3.25%"
[funding.contribution]
lag = 1
interest_years = 1.5
[funding.layers]
start = "after_lag"
as_of = 2020
named.old = { established = 2014, balance = 1_209_458, years = 20 }
[funding.change.study]
label = "New assumptions"
year = 2020
source = "assumptions"
[prior.valuation]
interest = "6.8%"
`).write("inputs/a.csv", "figure,value\nexperience.change.study,2437637\n").wantValues(map[figure.ID]string{
		"layer.old.payment": "84547", "layer.old.projected": "1203158", "layer.old.due_years": "19",
		"layer.assumptions.y2020.payment": "0", "layer.assumptions.y2020.due": "180310", "layer.experience.y2020.balance": "902552",
	})
}

// The expected values are from Table VII of Waltham's valuation of 2017.
func TestALayerThatTakesTheRest(t *testing.T) {
	g := plainPlan(t).atInterest("7.75%").withUnfunded(164_218_835).withPolicy(`years = 20
[funding.layers]
as_of = 2020
[funding.layers.named]
first = { established = 2002, balance = 1_035_971, years = 1 }
second = { established = 2011, balance = 1_507_579, years = 4 }
main = { established = 2000, rest = true, years = 16, method = "level_percent", growth = "4%" }
`).wantValues(map[figure.ID]string{"layer.main.balance": "161675285", "layer.main.payment": "13005548", "layer.second.payment": "420083", "layers.payment": "14461602"})
	if g.Figure("layer.experience.y2020.balance") != nil {
		t.Error("the year's experience has a layer beside the one that takes the rest")
	}
}

func TestNamedLayersAsOfLastYear(t *testing.T) {
	// Of last year's 500, the layer of 205 pays 105. What is left of it is 105, and the other 295 pay 151.
	plainPlan(t).withPolicy("years = 2\n[funding.layers]\nas_of = 2019\nnamed.old = { established = 2010, balance = 205, years = 2 }").
		write("history/a.csv", "figure,2019\nassets.market,1000\nliability.total,1500\nnormal_cost.gross,50\n").
		wantValues(map[figure.ID]string{"layer.old.balance": "105", "layer.old.years": "1", "layer.experience.y2019.balance": "151", "layer.experience.y2020.balance": "-51"})
}

func TestLaggedRampsThroughConsecutiveYears(t *testing.T) {
	var set []float64
	_, years := simulation{
		years: 4, assets: 7_000_000,
		funding: `[funding.amortization]
years = 6
surplus = "credited"
[funding.contribution]
lag = 2
interest_years = 2.5
payroll_growth = "0%"
[funding.layers]
start = "after_lag"
as_of = 2030
investment = { years = 8, ramp_up = 3, ramp_down = 2 }
[funding.layers.named]
old = { established = 2028, balance = 600_000, years = 4, ramp_up = 2, ramp_down = 2 }
known = { established = 2030, source = "investment", balance = 0, years = 8 }
`,
		returns: map[int]float64{0: -0.05},
		paid: func(_ int, last *figure.Graph) float64 {
			set = append(set, valueOf(last, "layers.due"))
			return valueOf(last, "layers.payment") + valueOf(last, "normal_cost.net")*math.Sqrt(1.07)
		},
	}.run(t)
	for year, g := range years {
		wantNear(t, g, "layers.balance", valueOf(g, "liability.unfunded"), 0)
		if year >= 2 {
			wantNear(t, g, "layers.payment", set[year-2], 0)
		}
	}
	// The old layer pays a half, two wholes and a half, at mid-year, and is then gone.
	full := 600_000 * math.Sqrt(1.07) / (0.5 + 1/1.07 + 1/(1.07*1.07) + 0.5/(1.07*1.07*1.07))
	for year, share := range []float64{0.5, 1, 1, 0.5} {
		wantNear(t, years[year], "layer.old.payment", share*full, 2)
	}
	if years[4].Figure("layer.old.balance") != nil {
		t.Error("the old layer outlives its period")
	}
	// The loss waits two years, and then pays a third, two thirds and the whole.
	var value float64
	for k, share := range []float64{1.0 / 3, 2.0 / 3, 1, 1, 1, 1, 1, 0.5} {
		value += share / math.Pow(1.07, float64(k)+2.5)
	}
	loss := -valueOf(years[1], "experience.source.investment")
	if loss < 500_000 {
		t.Fatalf("the loss is %.0f", loss)
	}
	for year, share := range []float64{1.0 / 3, 2.0 / 3, 1, 1} {
		wantNear(t, years[year+1], "layer.investment.y2031.due", share*loss/value, 2)
	}
}

func TestAFreshStartKeepsThePaymentsAlreadySet(t *testing.T) {
	_, years := simulation{
		years: 2, assets: 7_000_000,
		funding: "[funding.amortization]\nyears = 6\n[funding.contribution]\nlag = 1\ninterest_years = 1.5\npayroll_growth = '0%'\n[funding.layers]\nstart = 'after_lag'\nfresh_start_in = 2031\n",
	}.run(t)
	for year := 1; year <= 2; year++ {
		wantNear(t, years[year], "layer.fresh_start.y2031.payment", valueOf(years[year-1], "layers.due"), 0)
		wantNear(t, years[year], "layer.initial.y2030.due", 0, 0)
	}
}

func TestFaultyNamedLayersAreRefused(t *testing.T) {
	for layers, want := range map[string]string{
		"as_of = 2020\nnamed.a = { established = 2010, years = 3 }":                              "valuation.toml:8: a layer needs either a balance or rest",
		"as_of = 2020\nnamed.a = { established = 2010, balance = 5 }":                            "this layer has no period",
		"named.a = { established = 2010, balance = 5, years = 30 }":                              "history does not carry it to 2019",
		"as_of = 2021\nnamed.a = { established = 2010, balance = 5, years = 3 }":                 "the year that the layers are as of is 2021",
		"as_of = 2020\nnamed.experience = { established = 2010, balance = 5, years = 3 }":        `"experience" cannot name a layer`,
		"as_of = 2020\nnamed.a = { established = 2010, balance = 5, years = 3, payments = [1] }": "have set 0 of this layer's payments",
		"experience = { years = 8, ramp_up = 5, ramp_down = 5 }":                                 "never reaches the full one",
		"start = 'after_lag'": "the contribution has none",
		"investment = {}\nas_of = 2020\nnamed.a = { established = 2010, balance = 5, years = 3 }": "needs last year's assets",
	} {
		plainPlan(t).withPolicy("years = 2\n[funding.layers]\n" + layers).wantRefusal(want)
	}
	plainPlan(t).withPolicy(midYearLayers+"\nas_of = 2020\nnamed.a = { established = 2010, balance = 5, years = 3 }").
		write("history/a.csv", carriedLayer).wantRefusal("history has layers too")
}

// A plan that enters its layers may have no last valuation to roll forward from.
func TestAChangeOfInterestWithoutALastValuation(t *testing.T) {
	const policy = "[funding.amortization]\nyears = 9\n[funding.layers]\nas_of = 2030\nnamed.old = { established = 2020, balance = 5, years = 3 }\n"
	const before, declared = "[prior.valuation]\ninterest = '8%'\n", "[funding.change.interest]\nlabel = 'Interest'\nyear = 2030\nsource = 'assumptions'\n"
	g := firstValuation(t, policy+before)
	_, higher := simulation{funding: policy + "[basis.high]\nlabel = 'High'\nvaluation.interest = '8%'\n"}.run(t)
	wantNear(t, g, "layer.assumptions.y2030.balance", valueOf(g, "liability.total")-valueOf(higher[0], "high.liability.total"), 5)

	_, graphs := simulation{funding: policy + before + declared, files: map[string]string{"inputs/a.csv": "figure,value\nexperience.change.interest,700000\n"}}.run(t)
	wantNear(t, graphs[0], "layer.assumptions.y2030.balance", 700_000, 0)
}

func TestLaggedRampsPassAYearWithoutAValuation(t *testing.T) {
	first := plainPlan(t).everySecondYear().withValuation(2020, 1_000_000, fundYears[0], 1_300_000, 50_000).
		withPolicy("years = 4\n[funding.layers]\nstart = 'after_lag'\ninitial.ramp_up = 3\n[funding.rates]\n[funding.contribution]\nlag = 1\npayroll_growth = '0%'")
	next, _ := first.following()
	g := next.withYears(2022, 1_000_000, fundYears[0], fundYears[1], 1_450_000, 53_000).wantValues(nil)
	full := 300_000 / (1.0/3/1.05 + 2.0/3/(1.05*1.05) + 1/(1.05*1.05*1.05) + 1/math.Pow(1.05, 4))
	wantNear(t, g, "prior.layer.initial.y2020.payment", full/3, 1)
	wantNear(t, g, "layer.initial.y2020.payment", full*2/3, 1)
	wantNear(t, g, "layer.initial.y2020.due", full, 2)
}

func TestAMistypedLayerIsQuestioned(t *testing.T) {
	// The unfunded liability is 205, of an accrued liability of 1,305.
	const lastYear = "figure,2019\nassets.market,1000\nassets.actuarial,1000\nliability.total,1200\nnormal_cost.gross,50\nnormal_cost.member,10\n"
	for _, test := range []struct {
		asOf, balance, history, want string
	}{
		{"2020", "150", "", ""},
		{"2020", "1500", "", "is over 15%"},
		{"2020", "160", lastYear, ""}, // 250 × 1.05 − 100 × 1.05 ^ 0.5 was expected
		{"2020", "16", lastYear, "differs from that year's gain or loss"},
		{"2019", "200", lastYear, ""},
		{"2019", "2000", lastYear, "leave of the 2019 unfunded liability"},
	} {
		e := plainPlan(t).withPolicy("years = 2\n[funding.layers]\nas_of = " + test.asOf + "\nnamed.old = { established = 2010, years = 5, balance = " + test.balance + " }")
		if test.history != "" {
			e.write("history/a.csv", test.history)
		}
		if got := e.warnings(); strings.Contains(got, "the listed layers") != (test.want != "") || !strings.Contains(got, test.want) {
			t.Errorf("a layer of %s as of %s warns %q, want %q", test.balance, test.asOf, got, test.want)
		}
	}
}
