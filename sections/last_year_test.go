package sections_test

import (
	"testing"

	"github.com/annuary/annuary/pipeline/figure"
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
