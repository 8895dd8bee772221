package sections_test

import (
	"testing"

	"github.com/annuary/annuary/pipeline"
	"github.com/annuary/annuary/pipeline/figure"
)

// The city's newest tier has smaller benefits, so ultimate entry age funds on another liability.
func TestTheAccountsAreOnIndividualEntryAgeWhateverFundsThePlan(t *testing.T) {
	t.Parallel()
	city := func() example {
		return unrecordedCity(t).write("projection.toml", "").write("accounting.toml", gasbSettings).
			edit("history/funding.csv", `^layer.*\n`, "").edit("valuation.toml", `^\[funding.layers\]\n.*\n`, "")
	}
	const method = `^\[funding.contribution\]`
	entryAge := city().figures(pipeline.Options{})
	for name, e := range map[string]example{
		"ultimate entry age": city().edit("assumptions.toml", `^method = "entry_age_percent"`, `method = "ultimate_entry_age"`),
		"aggregate":          city().edit("valuation.toml", `^\[funding.amortization\]\n(.+\n)+`, "").edit("valuation.toml", method, "[funding.method]\nname = 'aggregate'\n$0"),
		"frozen":             city().edit("valuation.toml", method, "[funding.method]\nname = 'frozen_initial_liability'\nfrozen_in = 2026\n$0"),
	} {
		g := e.figures(pipeline.Options{})
		if valueOf(g, "contribution.total") == valueOf(entryAge, "contribution.total") {
			t.Errorf("%s gives the contribution of entry age", name)
		}
		for _, id := range []figure.ID{"gasb67.liability", "gasb67.low.liability", "gasb67.opening", "gasb67.service_cost", "gasb68.expense"} {
			wantNear(t, g, id, valueOf(entryAge, id), 3) // funding rounds each benefit's line
		}
	}
}
