package pipeline

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/figure"
)

func TestTheStarterHasTenYearsAndLacksNothing(t *testing.T) {
	r := example(t, "starter")
	g := r.report.Figures
	for _, id := range []figure.ID{"gasb67.experience", "gasb67.return", "gasb67.deficiency", "gasb67.of_payroll", "funded.actuarial"} {
		for ago := range 10 {
			if g.Figure(figure.InYear(ago, id)) == nil {
				t.Errorf("there is no %s", figure.InYear(ago, id))
			}
		}
	}
	// Two exhibits give the years that were paid short, and must agree.
	for ago := range 10 {
		record, schedule := g.Figure(figure.InYear(ago+1, "history.shortfall")), g.Figure(figure.InYear(ago, "gasb67.deficiency"))
		if record == nil || schedule == nil || !record.Value.Equal(schedule.Value) {
			t.Errorf("%d years ago the shortfall is %+v, and the deficiency %+v", ago, record, schedule)
		}
	}
	if lacking := append(g.Omissions(), r.result().Warnings...); len(lacking) > 0 || len(r.reviewed.Findings) > 0 {
		t.Errorf("it lacks %q, and has %d findings", lacking, len(r.reviewed.Findings))
	}
}

// The steps of its README, with the members and the accounts of the plan that is kept for tests.
func TestTheStarterBecomesAnotherPlan(t *testing.T) {
	t.Parallel()
	starter, err := written["starter"]()
	must(t, err)
	dir := t.TempDir()
	must(t, os.CopyFS(dir, os.DirFS(starter)))
	changeSettings(t, dir, "projection.years = 5", "projection.simulation.paths = 100")
	remove := func(names ...string) {
		for _, name := range names {
			must(t, os.RemoveAll(filepath.Join(dir, name)))
		}
	}
	own := func(name string) { writeFile(t, dir, name, textOf(t, filepath.Join("testdata", "city"), name)) }
	check := func(step string, allowed ...string) *figure.Graph {
		t.Helper()
		result, err := Check(t.Context(), dir, Options{})
		must(t, err)
		for _, warning := range result.Warnings {
			if len(allowed) == 0 || !regexp.MustCompile(strings.Join(allowed, "|")).MatchString(warning) {
				t.Errorf("%s: %s", step, warning)
			}
		}
		return result.Figures
	}

	latest := textOf(t, dir, "census/2026.csv")
	remove("history", "prior", "tables", "census")
	writeFile(t, dir, "census/2026.csv", latest)
	if g := check("without its past"); g.Figure("experience.gain") != nil || !g.Figure("assets.actuarial").Value.Equal(g.Figure("assets.market").Value) {
		t.Error("it is not a first valuation")
	}

	own("census/2026.csv")
	own("statement.csv")
	editFile(t, dir, "census.toml", "synthetic = true", "")
	editFile(t, dir, "disclosures.toml", "fictional = true", "")
	remove("employers.csv")
	tables := regexp.MustCompile(`(?m)^\[`).Split(textOf(t, dir, "accounting.toml"), -1)
	writeFile(t, dir, "accounting.toml", strings.Join(tables[:len(tables)-2], "["))

	own("census/2025.csv")
	reported := textOf(t, filepath.Join("testdata", "city"), "history/funding.csv")
	history := regexp.MustCompile(`(?m)^figure,.*\n`).FindString(reported)
	for _, row := range slices.Compact(regexp.MustCompile(`(?m)^(layer\.|[a-z_]+\.[a-z_]+,)`).FindAllString(textOf(t, dir, "README.md"), -1)) {
		history += strings.Join(regexp.MustCompile(`(?m)^`+regexp.QuoteMeta(row)+`.*\n`).FindAllString(reported, -1), "")
	}
	writeFile(t, dir, "history/last_year.csv", history)
	// The README says that check names what else an exhibit needs.
	g, want := check("with its own past", "earlier years' deferrals"), example(t, "city").figures
	for _, id := range []figure.ID{"liability.total", "assets.actuarial", "experience.gain", "contribution.total"} {
		if got := g.Figure(id); got == nil || !got.Value.Equal(want.Figure(id).Value) {
			t.Errorf("%s is %+v, want %s", id, got, want.Figure(id).Value)
		}
	}
}
