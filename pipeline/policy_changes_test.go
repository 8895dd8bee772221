package pipeline

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/fiscalnote"
	"github.com/annuary/annuary/pipeline/internal/folder"
	"github.com/annuary/annuary/pipeline/internal/plaintext"
)

func policyChangesIn(g *figure.Graph, group string) (lines []string) {
	for _, item := range g.List(figure.InGroup(group, "funding_policy.changes")) {
		before, _ := g.Word(figure.InGroup(group, item.ID+".before"))
		after, _ := g.Word(figure.InGroup(group, item.ID+".after"))
		lines = append(lines, item.Label+": "+before+" > "+after)
	}
	return lines
}

func TestWhichSettingsAreChangesOfPolicy(t *testing.T) {
	t.Parallel()
	empty, err := figure.NewBuilder().Graph()
	must(t, err)
	for _, c := range []struct{ settings, want []string }{
		{nil, nil},
		{[]string{`funding.amortization.surplus = "ignored"`, "funding.layers.experience.years = 20", "funding.contribution.lag = 0"}, nil},
		{[]string{"funding.ratios.places = 2", `funding.contribution.label = "Cost"`, "funding.contribution.expenses = 2000", "prior.funding.contribution.expenses = 1000"}, nil},
		{[]string{`rules."contribution.total" = { value = 5, reason = "Agreed." }`}, nil},
		{[]string{"funding.layers.experience.years = 10"}, []string{"Amortization period for experience, in years: 20 > 10"}},
		{[]string{"-funding.contribution.interest_years"}, []string{"Years of interest on the contribution: 0.5 > 0"}},
		{[]string{"prior.funding.layers = false"}, []string{"Amortization in layers: not in use > in use", "Amortization period for provisions, in years: 20 > 15"}},
		{
			[]string{`rules."contribution.total" = { formula = "min(builtin, cap)", reason = "A cap." }`, `rules.cap = { formula = "9000", label = "Cap", unit = "dollars" }`,
				`prior.rules."contribution.total" = { formula = "min(builtin, cap)", reason = "Other words." }`, `prior.rules.cap = { formula = "8000", label = "Cap", unit = "dollars" }`},
			[]string{"Cap: 8000 > 9000"},
		},
	} {
		dir := t.TempDir()
		must(t, copyCity(dir))
		changeSettings(t, dir, c.settings...)
		p, err := folder.Read(folder.Record(os.DirFS(dir)))
		must(t, err)
		g, err := fiscalnote.WithPolicyChanges(empty, p)
		must(t, err)
		if got := policyChangesIn(g, ""); !slices.Equal(got, c.want) {
			t.Errorf("%q: got %q, want %q", c.settings, got, c.want)
		}
	}
}

func TestTheReportStatesAChangeOfPolicy(t *testing.T) {
	t.Parallel()
	const heading, pointer = "Changes in the funding policy", "The funding policy has changed"
	textOfReport := func(name string) string {
		return strings.Join(strings.Fields(plaintext.Document(example(t, name).report, false)), " ")
	}
	wantWords(t, textOfReport("jrs-2010"), heading, pointer+", as Section I shows", pointer+" since last year's valuation",
		"Amortization method: was level percent, and is now level dollar.", "was 4%, and is now none.")
	if text := textOfReport("starter"); strings.Contains(text, heading) || strings.Contains(text, pointer) {
		t.Error("the starter's policy is last year's, and its report says that it changed")
	}
	wantWords(t, textOfReport("tallahassee-2016"), "Yearly growth of amortization payments: was 4%, and is now 3.5%.",
		"Amortization period, in years (General employees): was 17, and is now 20.")
	want := []string{"Amortization period, in years: 30 > 28", "Yearly growth of amortization payments: 4% > 3.5%"}
	if got := policyChangesIn(example(t, "tallahassee-2016").figures, "police"); !slices.Equal(got, want) {
		t.Errorf("a cost group's own changes are %q, want %q", got, want)
	}
}
