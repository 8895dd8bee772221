package sections_test

import (
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/figure"
)

func wantYears(t *testing.T, g *figure.Graph, list figure.ID, want string) {
	t.Helper()
	var years []string
	for _, item := range g.List(list) {
		years = append(years, item.Label)
	}
	if got := strings.Join(years, " "); got != want {
		t.Errorf("%s is %q, want %q", list, got, want)
	}
}

// trendingPlan was 300 short last year. With 50 of cost and 18 of interest, less 102 of contributions
// with theirs, it would be 266 short. An amendment adds 20, and it is 205 short: a gain of 81.
func trendingPlan(t *testing.T) example {
	t.Helper()
	return plainPlan(t).
		appending("valuation.toml", "[funding.change.raise]\nlabel = \"Raise\"\nyear = 2020\nsource = \"provisions\"\n").
		write("inputs/changes.csv", "figure,value\nexperience.change.raise,20\n").
		write("history/funding.csv", `figure,2019,2018,2017,2012
assets.market,1000,,,
assets.actuarial,1000,900,850,500
liability.total,1300,1250,1100,1000
normal_cost.gross,50,,,
contribution.rate,0.2%,0.3%,,
experience.gain,70,-60,,
experience.source.investment,45,,,
movement.contributions,8,,,
movement.assumptions,5,,,
`)
}

func TestWhatMovedTheUnfundedLiabilityFootsAndShowsWhatIsNotTraced(t *testing.T) {
	t.Parallel()
	g := trendingPlan(t).wantValues(map[figure.ID]string{
		"trend.change": "-95", "trend.investment": "-50", "trend.experience": "-31", "trend.provisions": "20", "trend.assumptions": "0",
		"trend.contributions": "-34", "trend.untraced": "0",
		// From 350 to 300, of which the record explains -70 + 8 + 5.
		"prior.trend.change": "-50", "prior.trend.investment": "-45", "prior.trend.experience": "-25", "prior.trend.untraced": "7",
		"prior2.trend.change": "100", "prior2.trend.undivided": "60", "prior2.trend.untraced": "40",
		"trend.total.change": "-45", "trend.total.investment": "-95", "trend.total.untraced": "47",
	})
	wantYears(t, g, "trend.moved.years", "2018 2019 2020")
	wantYears(t, g, "trend.funded.years", "2017 2018 2019 2020")
	wantYears(t, g, "trend.rate.years", "2019 2020 2021")
}

func TestAChangeOfNoStatedKindIsNotTraced(t *testing.T) {
	t.Parallel()
	g := trendingPlan(t).edit("valuation.toml", `^source.*\n`, "").
		wantValues(map[figure.ID]string{"trend.provisions": "0", "trend.assumptions": "0", "trend.untraced": "20"})
	wantText(t, strings.Join(g.Omissions(), "\n"), `The kind of the change "Raise"`)
}

func TestNextCarriesWhatTheTrendsNeed(t *testing.T) {
	t.Parallel()
	last := trendingPlan(t)
	next, _ := last.following()
	if text := next.contents("history/2020.csv"); strings.Contains(text, "\ntrend.") {
		t.Errorf("next carries what is worked out afresh:\n%s", text)
	}
	g := next.without("inputs").write("statement.csv", "account,category,amount\nBonds,investment,1100\n").write("census/2021.csv", oneMember).
		write("liabilities.csv", last.contents("liabilities.csv")).
		wantValues(map[figure.ID]string{
			"prior.trend.investment": "-50", "prior.trend.experience": "-31", "prior.trend.provisions": "20", "prior.trend.contributions": "-34", "prior.trend.untraced": "0",
			"trend.untraced": "0",
		})
	wantYears(t, g, "trend.moved.years", "2018 2019 2020 2021")
	wantYears(t, g, "trend.rate.years", "2019 2020 2021 2022")
}

func TestThePlansTrendCountsNoGroupsMissingRecordAsZero(t *testing.T) {
	t.Parallel()
	g := oneFund(t).withLastYear().write("history/earlier.csv", `cost_group,figure,2019,2018
general,liability.total,,1200
general,assets.actuarial,,1000
general,experience.gain,-100,
general,experience.source.investment,-30,
police,liability.total,,2900
police,assets.actuarial,,2800
police,experience.gain,90,
`).wantValues(map[figure.ID]string{
		"cost_group.general.prior.trend.investment": "30", "prior.trend.undivided": "10", "prior.trend.change": "0", "prior.trend.untraced": "-10", "trend.untraced": "0",
	})
	wantYears(t, g, "trend.funded.years", "2018 2019 2020")
}
