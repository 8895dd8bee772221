package sections_test

import (
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline"
)

func (e example) summary() string {
	e.t.Helper()
	result, err := pipeline.Check(e.t.Context(), e.dir, pipeline.Options{})
	if err != nil {
		e.t.Fatal(err)
	}
	return result.Summary
}

// pastYears is a history of 2011 to 2019, in which each figure is 100 in every year.
func pastYears(ids ...string) string {
	table := "figure,2019,2018,2017,2016,2015,2014,2013,2012,2011\n"
	for _, id := range ids {
		table += id + strings.Repeat(",100", 9) + "\n"
	}
	return table
}

func TestYearsLeftOutAreNamedWithWhatTheyLack(t *testing.T) {
	t.Parallel()
	solvency := []string{"liability.total", "liability.in_pay", "assets.actuarial", "assets.member_savings", "normal_cost.gross"}
	e := plainPlan(t).write("projection.toml", "[risk]\n").write("history/past.csv", pastYears(solvency...))
	wantText(t, e.summary(),
		"The solvency test for 2011 to 2019, for want of liability.deferred in history/, in the columns for the valuations of 2011 to 2019.",
		"The record of funding for 2011 to 2019, for want of assets.market in history/, in the columns for the valuations of 2011 to 2019.")

	g := e.write("history/past.csv", pastYears(append(solvency, "liability.deferred")...)).figures(pipeline.Options{})
	if years := g.List("solvency.years"); len(years) != 10 || strings.Contains(e.summary(), "solvency") {
		t.Errorf("with liability.deferred, the solvency test has %d years:\n%s", len(years), e.summary())
	}
}

func TestAnExhibitLeftOutIsNamedWithWhatItLacks(t *testing.T) {
	t.Parallel()
	wantText(t, plainPlan(t).summary(), "The reconciliation of market value and the rate of return, for want of an opening_net_assets account")
	wantText(t, plainPlan(t).write("history/past.csv", "figure,2019\nassets.market,1000\n").summary(),
		"The year's gain or loss, for want of liability.total in history/ for 2019.")
	if summary := ruledCity(t, "").summary(); strings.Contains(summary, "Left out") {
		t.Errorf("the city lacks nothing, but:\n%s", summary)
	}
}

func TestTheContributionScheduleNeedsNoLiabilities(t *testing.T) {
	t.Parallel()
	e := ruledCity(t, "").write("history/paid.csv", "figure,2024,2023,2022,2021,2020\ngasb67.employer,90,90,90,90,\ngasb67.determined,100,100,100,100,100\n")
	g := e.clean()
	if years := g.List("gasb67.years.contributions"); len(years) != 5 {
		t.Errorf("the schedule has %v, want this year and 2021 to 2024", years)
	}
	wantNear(t, g, "prior5.gasb67.deficiency", 10, 0)
	wantText(t, e.summary(), "schedule of employer contributions for 2020, for want of gasb67.employer in history/, in the column for the valuation of 2020.")
}
