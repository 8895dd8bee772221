package main

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline"
	"github.com/annuary/annuary/pipeline/figure"
)

// underPolicy values the tutorial's plan on one recipe, and gives its figures by id.
func underPolicy(t *testing.T, recipe []block) func(id string) float64 {
	t.Helper()
	dir := filepath.Join(tutorialFiles(t), "2026")
	must(t, os.RemoveAll(filepath.Join(dir, "history")))
	settings, err := os.ReadFile(filepath.Join(dir, "valuation.toml"))
	must(t, err)
	kept, _, _ := strings.Cut(string(settings), "[funding.")
	save(t, filepath.Join(dir, "valuation.toml"), kept+recipe[0].text)
	for _, history := range recipe[1:] {
		save(t, filepath.Join(dir, "history", "earlier.csv"), history.text)
	}
	result, err := pipeline.Check(t.Context(), dir, pipeline.Options{})
	must(t, err)
	if len(result.Warnings) > 0 {
		t.Errorf("warnings: %q", result.Warnings)
	}
	return func(id string) float64 {
		f := result.Figures.Figure(figure.ID(id))
		if f == nil {
			t.Fatalf("there is no figure %s", id)
		}
		return f.Value.InexactFloat64()
	}
}

// The tutorial's plan, as the page of recipes states it.
const liability, market, payroll, normalCost = 2257764.0, 1992000.0, 547800.0, 23484.0

func expectedOfPolicies() map[string]map[string]float64 {
	const unfunded = liability - market
	level := unfunded / certain(20, 0)
	lagged := (normalCost + level) * math.Pow(1.065, 1.5)
	gain := 156400 - 0.065*1836000 - (31800+62000-88200-6000)*(math.Sqrt(1.065)-1)
	period := 0.0
	for owed := unfunded; owed > 0 && period < 100; period++ {
		owed = (owed - (0.08*payroll-normalCost)*math.Pow(1.03, period)) * 1.065
	}
	return map[string]map[string]float64{
		"Level dollar":             {"contribution.amortization": level, "contribution.total": normalCost + level},
		"Level percent of payroll": {"contribution.amortization": unfunded / certain(20, 0.03)},
		"A closed period":          {"amortization.years": 18, "contribution.amortization": unfunded / certain(18, 0)},
		"Closed layers": {
			"layer.experience.y2026.balance": unfunded - 240000,
			"contribution.amortization":      math.Round(180000/certain(9, 0)) + math.Round(60000/certain(16, 0)) + math.Round((unfunded-240000)/certain(15, 0)),
		},
		"Five-year smoothing with a corridor": {
			"assets.smoothed":  market - (0.8*gain - 0.6*400000 - 0.4*50000 + 0.2*20000),
			"assets.actuarial": 1.1 * market,
		},
		"A lag before payment": {"contribution.total": lagged, "contribution.rate": lagged / (1.03 * payroll)},
		"A fixed rate":         {"contribution.due": 0.08 * payroll, "fixed.years": period},
		"A limit on the change in the rate": {
			"contribution.rate": (normalCost + level) / payroll, "contribution.due_rate": 0.075, "contribution.due": 0.075 * payroll,
		},
	}
}

// rateToReach solves the fund's own roll-forward, on the projected payments, for the rate that ends at a funded ratio.
func rateToReach(ratio float64, value func(string) float64) float64 {
	projected := func(year int, id string) float64 { return value(fmt.Sprintf("projection.y%d.%s", year, id)) }
	fund, perUnitRate := market, 0.0
	for year := 2026; year < 2036; year++ {
		fund = fund*1.065 + (projected(year+1, "statement.member")-projected(year+1, "statement.benefits"))*math.Sqrt(1.065)
		perUnitRate = (perUnitRate + value(fmt.Sprintf("target.y%d.payroll", year))) * 1.065
	}
	return (ratio*projected(2036, "liability.total") - fund) / perUnitRate
}

// statedResult finds a sentence such as "`fixed.years`, is 17".
var statedResult = regexp.MustCompile("`([a-z0-9_.]+)`,?(?: which)? is \\$?([\\d,.]*\\d)(%?)")

func TestTheFundingRecipes(t *testing.T) {
	t.Parallel()
	const target = "A target for the funded ratio"
	expected, recipes := expectedOfPolicies(), strings.Split(manualPage(t, "funding_recipes"), "\n### ")[1:]
	if len(recipes) != len(expected)+1 {
		t.Errorf("the page has %d recipes, and the test knows %d", len(recipes), len(expected)+1)
	}
	for _, recipe := range recipes {
		name, _, _ := strings.Cut(recipe, "\n")
		t.Run(name, func(t *testing.T) {
			value, wanted := underPolicy(t, blocksOf(recipe)), expected[name]
			if name == target {
				wanted = map[string]float64{"target.rate": rateToReach(0.95, value)}
			}
			stated := statedResult.FindAllStringSubmatch(singleSpaced(recipe), -1)
			if len(stated) == 0 || len(stated) != len(wanted) {
				t.Errorf("the page states %d results, and the test knows %d", len(stated), len(wanted))
			}
			for _, result := range stated {
				id := result[1]
				printed, err := strconv.ParseFloat(strings.ReplaceAll(result[2], ",", ""), 64)
				must(t, err)
				// The program rounds each line to the dollar before it adds them, and a rate to a hundredth of a point.
				rounding := 1.0
				switch {
				case result[3] == "%":
					printed, rounding = printed/100, 0.00005
				case !strings.Contains(result[0], "$"):
					rounding = 0
				}
				if got := value(id); math.Abs(got-wanted[id]) > rounding || math.Abs(got-printed) > rounding/2 {
					t.Errorf("%s is %v; the page says %v, and the separate calculation %v", id, got, printed, wanted[id])
				}
			}
		})
	}
}
