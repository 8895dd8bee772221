package sections_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline"
	"github.com/annuary/annuary/pipeline/figure"
)

const (
	// The simulated years hire nobody, and the employer pays at mid-year.
	closedProjection = "[assumptions.new_entrants]\nclosed = true\n[projection]\n"
	openProjection   = "[projection]\nentrant_pay_growth = '3%'\n"
	midYearPayment   = "[funding.contribution]\ninterest_years = 0.5\n"
	writeUpPolicy    = "[funding.assets]\nmethod = 'write_up'\nrecognition = '20%'\n[funding.amortization]\nyears = 20\n"
	layeredPolicy    = "[funding.assets]\nmethod = 'deferred'\nyears = 5\ncorridor = '10%'\n" +
		"[funding.amortization]\nmethod = 'level_percent'\ngrowth = '3%'\nyears = 10\n[funding.layers]\nexperience.years = 15\n"

	tooFewAssets = 5_000_000 // for a liability of about 8 million

	// Pay and pensions are held to the cent, and each of about twenty lines to the dollar.
	lineRounding = 10
)

func firstValuation(t *testing.T, settings string) *figure.Graph {
	t.Helper()
	_, graphs := simulation{assets: tooFewAssets, funding: settings}.run(t)
	return graphs[0]
}

func inYear(stem string, year int, id figure.ID) figure.ID {
	return figure.ID(fmt.Sprintf("%s.y%d.%s", stem, firstSimulated+year, id))
}

func TestProjectedYearsAgreeWithTheValuationsThatFollow(t *testing.T) {
	appropriated := func(id figure.ID) func(int, *figure.Graph) float64 {
		return func(_ int, last *figure.Graph) float64 { return valueOf(last, id) }
	}
	for name, s := range map[string]simulation{
		"write-up": {funding: writeUpPolicy + midYearPayment},
		"layers":   {funding: layeredPolicy + midYearPayment},
		"fixed rate": {
			funding: writeUpPolicy + midYearPayment + "[funding.fixed_rate]\nrate = '9%'\ngrowth = '3%'\n",
			paid:    appropriated("contribution.appropriation"),
		},
		"lag": {
			funding: writeUpPolicy + "[funding.contribution]\nlag = 1\ninterest_years = 1.5\n",
			files:   map[string]string{"history/budget.csv": "figure,2029\ncontribution.appropriation,500000\n"},
			paid:    appropriated("prior.contribution.appropriation"),
		},
	} {
		t.Run(name, func(t *testing.T) {
			s.years, s.assets, s.funding = 2, tooFewAssets, s.funding+closedProjection
			_, graphs := s.run(t)
			for year := 1; year <= s.years; year++ {
				for _, id := range []figure.ID{
					"census.payroll", "liability.total", "normal_cost.gross", "normal_cost.member", "statement.investment_income",
					"assets.market", "assets.actuarial", "liability.unfunded", "contribution.total", "contribution.appropriation",
				} {
					wantNear(t, graphs[0], inYear("projection", year, id), valueOf(graphs[year], id), lineRounding)
				}
			}
		})
	}
}

func TestAScenarioAgreesWithYearsThatGoThatWay(t *testing.T) {
	_, graphs := simulation{
		years: 3, assets: tooFewAssets,
		funding: layeredPolicy + midYearPayment + closedProjection +
			"[projection.scenario.bad]\nlabel = 'Bad'\nfirst_returns = ['-25%']\nreturn = '2%'\npaid = '40%'\n",
		returns: map[int]float64{0: -0.25, 1: 0.02, 2: 0.02},
		paid:    func(_ int, last *figure.Graph) float64 { return 0.4 * valueOf(last, "contribution.total") },
	}.run(t)
	for year := 1; year <= 3; year++ {
		for _, id := range []figure.ID{"assets.market", "assets.actuarial", "contribution.total"} {
			wantNear(t, graphs[0], inYear("projection.scenario.bad", year, id), valueOf(graphs[year], id), lineRounding)
		}
	}
}

func TestAClosedLayerIsPaidOffInItsLastYear(t *testing.T) {
	g := firstValuation(t, layeredPolicy+midYearPayment+"expense_rate = '1%'\n"+openProjection)
	unfunded := valueOf(g, "liability.unfunded")
	if !(unfunded > 1e6) {
		t.Fatalf("the plan starts only %.0f unfunded", unfunded)
	}
	// Ten payments at mid-year, rising 3%, that are worth the unfunded liability.
	var worth float64
	for year := range 10 {
		worth += math.Pow(1.03, float64(year)) / math.Pow(1.07, float64(year)+0.5)
	}
	last := unfunded / worth * math.Pow(1.03, 9)
	wantNear(t, g, inYear("projection", 9, "contribution.amortization"), last, lineRounding)
	wantNear(t, g, inYear("projection", 9, "liability.unfunded"), last/math.Sqrt(1.07), lineRounding)
	for _, year := range []int{10, 11, 30} {
		wantNear(t, g, inYear("projection", year, "liability.unfunded"), 0, 3*lineRounding)
		wantNear(t, g, inYear("projection", year, "census.active.count"), valueOf(g, "census.active.count"), 1e-3)
	}
	wantNear(t, g, "projection.funded_year", firstSimulated+10, 0)
}

func TestAFundThatIsNotPaidRunsOut(t *testing.T) {
	g := firstValuation(t, writeUpPolicy+closedProjection+"[projection.scenario.none]\nlabel = 'None'\npaid = '0%'\n")
	fund, year := valueOf(g, "assets.market"), 0
	for fund >= 0 {
		year++
		flow := valueOf(g, inYear("projection", year, "statement.member")) - valueOf(g, inYear("projection", year, "statement.benefits"))
		fund = fund*1.07 + flow*math.Sqrt(1.07)
	}
	wantNear(t, g, "projection.scenario.none.insolvency_year", float64(firstSimulated+year), 0)
	wantNear(t, g, inYear("projection.scenario.none", year, "unmet"), -fund, lineRounding)
	wantNear(t, g, inYear("projection.scenario.none", year, "assets.market"), 0, 0)
	wantNear(t, g, "projection.insolvency_year", valueOf(g, "projection.never"), 0)
}

// A projected year inherits whatever it does not define, so a figure that a new mechanism needs
// each year would silently keep today's value.
func TestLaterProjectedYearsTakeOnlySettingsFromThisValuation(t *testing.T) {
	g := newExample(t, "city").figures(pipeline.Options{})
	seen := 0
	for _, f := range g.Figures() {
		if !strings.HasPrefix(string(f.ID), "projection.y2040.") {
			continue
		}
		seen++
		for _, id := range f.Operands() {
			if !strings.HasPrefix(string(id), "projection.") && !strings.HasSuffix(g.Figure(id).At.File, ".toml") {
				t.Errorf("%s uses this year's %s", f.ID, id)
			}
		}
	}
	if seen == 0 {
		t.Error("the city projects nothing")
	}
}

func TestFaultyOutlookSettingsAreRefused(t *testing.T) {
	folders, _ := simulation{}.run(t)
	for settings, want := range map[string]string{
		"[projection]":                 "does not say how new members' pay grows",
		openProjection + "years = 500": "the length of the projection is 500",
		openProjection + "[projection.scenario.a]\nlabel = 'A'":                      "changes nothing",
		openProjection + "[projection.scenario.a]\nlabel = 'A'\nreturn = '-100%'":    "a year's return is -100%",
		openProjection + "[projection.simulation]\nvolatility = '9%'\nalso = 'nope'": "no scenario named nope",
		"[risk]\nlow_default_rate = '4%'":                                            "where the low-default-risk rate comes from",
		"[risk]\nmortality_change = '100%'":                                          "the change in mortality is 100%",
	} {
		e := folders[0].write("projection.toml", settings+"\n")
		if _, err := pipeline.Check(t.Context(), e.dir, pipeline.Options{}); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "projection.toml:") {
			t.Errorf("%q gives %v, want %q", settings, err, want)
		}
	}
}

func TestAPlanThatOutlivesItsMembersIsStillPaidOff(t *testing.T) {
	folders, _ := simulation{assets: tooFewAssets, funding: layeredPolicy + midYearPayment + closedProjection + "years = 60\n"}.run(t)
	g := folders[0].edit("valuation.toml", `retired = "4%"`, `retired = "if(age >= 85, 1, 4%)"`).figures(pipeline.Options{})
	wantNear(t, g, inYear("projection", 60, "liability.total"), 0, 0)
	wantNear(t, g, "projection.funded_year", firstSimulated+10, 0)
}

func TestAReceivableThatIsNeverCollectedFailsItsCheck(t *testing.T) {
	folders, _ := simulation{assets: tooFewAssets, funding: writeUpPolicy + midYearPayment + closedProjection}.run(t)
	folders[0].write("accounting.toml", "[funding.receivable.state]\nlabel = 'Owed'\namount = '1000'\n").
		wantFailure("projection_receivable")
}
