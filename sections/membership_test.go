package sections_test

import (
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline"
	"github.com/annuary/annuary/pipeline/figure"
)

func TestTheReconciliationFailsOnAnotherCensusThanWasReported(t *testing.T) {
	newExample(t, "jrs-2010").edit("census/2009.csv", `^\d+,deferred,female,.*\n`, "").wantFailure("reconciliation.deferred")
}

func TestTheReconciliationFailsWhenMembersAreInNoColumn(t *testing.T) {
	newExample(t, "jrs-2010").edit("census.toml", `^deferred = .*\n`, "").wantFailure("reconciliation.total")
}

func TestATableFailsWhenItsBandsLeaveMembersOut(t *testing.T) {
	e := newExample(t, "jrs-2010").edit("census.toml", `"66\+"`, `"66-67"`)
	e.wantFailure("table.age_and_service.count")
	e.wantFailure("table.age_and_service.pay")
}

func TestTablesAgreeWithTheSummaryWhenAmountsHaveCents(t *testing.T) {
	e := newExample(t, "jrs-2010").
		edit("census/2010.csv", `^(\d+,(?:active|non_contributing),(?:[^,]*,){4}\d+),`, "$1.45,").
		edit("census/2010.csv", `^(\d+,retired,(?:[^,]*,){6}\d+),`, "$1.55,")
	figures := e.figures(pipeline.Options{})
	for _, check := range figures.Checks() {
		if !check.Passed {
			t.Errorf("%s failed", check.ID)
		}
	}
	// The printed totals, and 432 × 0.45 and 349 × 0.55 more.
	wantMembership(t, figures, map[figure.ID]string{
		"census.table.by_age.total.pay": "71746607", "census.table.age_and_service.total.pay": "71746607",
		"census.table.retired.total.benefit": "33892883",
	})
}

func TestPayrollStopsAtEachYearsLimit(t *testing.T) {
	// Nobody in the city's census is paid as little as this.
	e := unrecordedCity(t).edit("provisions.toml", `2025 = \d+, 2026 = \d+`, "2025 = 9000, 2026 = 10000")
	wantMembership(t, e.figures(pipeline.Options{}), map[figure.ID]string{
		"census.payroll": "2400000", "prior.census.payroll": "2142000", "census.employer.library.payroll": "270000", "census.active.pay": "17280000",
	})
}

func TestAPlanWithoutTabulationsGetsTheUsualOnes(t *testing.T) {
	wantMembership(t, newExample(t, "city").figures(pipeline.Options{}), map[figure.ID]string{
		"census.table.active.30_34.5_9.count": "11", "census.table.retired.65_69.benefit": "1035000", "census.table.tiers.total.count": "240",
	})
}

func TestFaultsInTheTabulationsNameTheirLines(t *testing.T) {
	e := newExample(t, "jrs-2010").write("census.toml", `[census.extra]
public_service = { kind = "number" }
initial_benefit = { kind = "number" }
[tabulation.ages]
title = "Ages"
rows = { by = "agee" }
show = ["salary"]
`)
	_, err := pipeline.Check(t.Context(), e.dir, pipeline.Options{})
	for _, want := range []string{`census.toml:6: "agee" is not a census column`, `census.toml:7: unknown measure "salary"`} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func wantMembership(t *testing.T, figures *figure.Graph, want map[figure.ID]string) {
	t.Helper()
	for id, value := range want {
		if f := figures.Figure(id); f == nil || f.Value.String() != value {
			t.Errorf("%s is %v, want %s", id, f, value)
		}
	}
}

func TestLastYearsCountsNeedNoAmounts(t *testing.T) {
	const counts = "figure,2019\ncensus.members,3\ncensus.active.count,2\ncensus.in_pay.count,1\n"
	wantText(t, plainPlan(t).write("history/census.csv", counts).exhibit("summary_in_service"), "Number 1 2")
}
