package sections_test

import (
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
)

// lastYearsPlain had 205 unfunded too, and so a contribution of 145.
const lastYearsPlain = "figure,2019\nassets.market,1000\nliability.total,1205\nnormal_cost.gross,50\nnormal_cost.member,10\n"

func wantWord(t *testing.T, g *figure.Graph, id figure.ID, want bool) {
	t.Helper()
	if _, has := g.Word(id); has != want {
		t.Errorf("%s: %v, want %v", id, has, want)
	}
}

func TestARecalculationIsNotPassedOffAsLastYearsResult(t *testing.T) {
	t.Parallel()
	e := agreeingPlan(t).write("history/a.csv", lastYearsPlain+"contribution.total,145\n")
	wantWord(t, e.clean(), "prior.recalculated", false)

	// On a period of one year, last year's would have been 245.
	g := e.withPolicy("years = 1").clean(`^history/a.csv:6: history differs .* prior.contribution.total`)
	wantNear(t, g, "reported.contribution.total", 145, 0)
	wantWord(t, g, "recalculated.contribution", true)
	wantWord(t, g, "recalculated.liability", false)
	wantText(t, e.exhibit("last_year"), "Pension contribution $145 $245")
	wantText(t, e.exhibit("summary_contribution"), "recalculated")

	wantWord(t, e.edit("valuation.toml", `\z`, "[prior.funding.amortization]\nyears = 2\n").clean(), "prior.recalculated", false)
}

func TestHistoryThatStopsShortIsNamed(t *testing.T) {
	t.Parallel()
	agreeingPlan(t).write("history/a.csv", lastYearsPlain).edit("history/a.csv", "2019", "2018").clean(`^history/a.csv:2: history has results for 2018 and none for 2019`)
}

func TestUnrecordedResultsAreNamed(t *testing.T) {
	t.Parallel()
	g := agreeingPlan(t).write("history/a.csv", lastYearsPlain).clean(`^history: nothing records last year's contribution.total,`)
	wantWord(t, g, "recalculated.contribution", true)
}

func TestANewRateInTheCityIsAChangeOfAssumptions(t *testing.T) {
	t.Parallel()
	plain := unruled(t)
	g := newExample(t, "city").without("projection.toml").edit("valuation.toml", `^interest = "7%"`, `interest = "6.5%"`).clean()
	wantWord(t, g, "prior.recalculated", false)
	for _, id := range []figure.ID{"prior.contribution.total", "prior.liability.total", "experience.gain"} {
		wantNear(t, g, id, valueOf(plain, id), 2)
	}
	wantNear(t, g, "layer.assumptions.y2026.balance", valueOf(g, "liability.total")-valueOf(plain, "liability.total"), 3)
}

func TestTheFlagForLiabilitiesWarnsOfHistoryAsTheSettingDoes(t *testing.T) {
	t.Parallel()
	result, err := pipeline.Check(t.Context(), newExample(t, "jrs-2010").dir, pipeline.Options{Liabilities: plan.Engine})
	if err != nil {
		t.Fatal(err)
	}
	wantText(t, strings.Join(result.Warnings, "\n"), "history differs from what is calculated", "prior.liability.total")
	wantNear(t, result.Figures, "reported.liability.total", 594_043_375, 0) // as the report of 2010 prints it
}

func TestTheAccountsKeepTheContributionThatWasDetermined(t *testing.T) {
	t.Parallel()
	g := newExample(t, "city").without("projection.toml", "prior").edit("valuation.toml", `^interest = "7%"`, `interest = "6.5%"`).figures(pipeline.Options{})
	wantNear(t, g, "gasb67.determined", 2_787_493, 0)
	wantNear(t, g, "gasb67.deficiency", 2_787_493-2_778_000, 0)
}

func TestLastYearsShortfallIsWhatWasNotPaid(t *testing.T) {
	t.Parallel()
	// A tenth of 145 was budgeted, and the statement shows that 90 was paid.
	agreeingPlan(t).withPolicy("years = 2\n[funding.appropriation]\nshare = { from = 2000, start = '10%' }").write("history/a.csv", lastYearsPlain).
		wantValues(map[figure.ID]string{"appropriation.last_shortfall": "55", "appropriation.shortfall_cost": "28"})
}

func TestANewCostMethodIsNamed(t *testing.T) {
	t.Parallel()
	e := newExample(t, "city").without("projection.toml", "accounting.toml").edit("assumptions.toml", "entry_age_percent", "projected_unit_credit")
	wantText(t, e.exhibit("experience_analysis"), "Change of cost method")
}

func TestRecordedTotalsFollowARestatedLiability(t *testing.T) {
	t.Parallel()
	e := agreeingPlan(t).write("history/a.csv", lastYearsPlain+
		"liability.in_pay,700\nliability.not_in_pay,505\nliability.unfunded,205\nbalance.unfunded,205\nbalance.assets,1205\nbalance.liabilities,1205\nrisk.covered,99%\n")
	e.wantValues(map[figure.ID]string{"prior.balance.assets": "1205", "prior.risk.covered": "0.99"}) // a record stands while its lines do
	e.edit("history/a.csv", "liability.total,1205", "liability.total,1300").wantValues(map[figure.ID]string{
		"prior.balance.unfunded": "300", "prior.balance.assets": "1300", "prior.balance.liabilities": "1300",
	})
}
