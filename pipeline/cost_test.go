package pipeline

import (
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/figure"
)

// smallCity has only what a cost rests on. Without a growth of payroll, it gets no projection from a fiscal note.
func smallCity(t *testing.T, lines ...string) string {
	t.Helper()
	dir := thinned(t, "city")
	must(t, os.Remove(filepath.Join(dir, "census", "2025.csv")))
	// Each row stands for the members who are left out too, so that there is an unfunded liability to amortize.
	weighted := strings.ReplaceAll(textOf(t, dir, "census", "2026.csv"), "\n", ",8\n")
	writeFile(t, dir, "census/2026.csv", strings.Replace(weighted, ",8\n", ",weight\n", 1))
	// Without improvement in mortality, members share their annuities.
	for _, file := range []string{"assumptions.toml", "prior/assumptions.toml"} {
		writeFile(t, dir, file, improvement.ReplaceAllString(textOf(t, dir, file), ""))
	}
	changeSettings(t, dir, "-projection", "-risk", "-accounting", `funding.amortization.method = "level_dollar"`, "-funding.amortization.growth")
	changeSettings(t, dir, lines...)
	return dir
}

var (
	thirtyYears = []string{`projection.entrant_pay_growth = "2.75%"`}
	improvement = regexp.MustCompile(`(?m)^(improvement|base_year) = .*\n|^\[assumptions.table.improvement\]\n(.+\n)*`)
)

func copyOf(t *testing.T, dir string) string {
	t.Helper()
	other := t.TempDir()
	must(t, os.CopyFS(other, os.DirFS(dir)))
	return other
}

// propose writes a proposal's file from settings that are written as the folder's own would be.
func propose(t *testing.T, dir, name string, lines ...string) {
	t.Helper()
	var text strings.Builder
	for _, line := range lines {
		if rest, ok := strings.CutPrefix(line, "cost_group."); ok {
			group, setting, _ := strings.Cut(rest, ".")
			text.WriteString("cost_group." + group + ".basis." + name + "." + setting + "\n")
		} else {
			text.WriteString("basis." + name + "." + line + "\n")
		}
	}
	writeFile(t, dir, "proposals/"+name+".toml", text.String())
}

// priced takes a costing as far as its figures.
func priced(t *testing.T, dir string, options CostOptions, names ...string) (*costing, error) {
	t.Helper()
	c := newCosting(dir, names, options)
	c.note.NoSensitivity = "It is not tested here." // the other rates take most of the time, and one test of them will do
	return c, c.through(t.Context(), c.read, c.findProposals, c.price)
}

// editedByHand is the valuation of a copy of the folder, with the lines typed in place of its own.
func editedByHand(t *testing.T, dir string, options Options, lines ...string) *figure.Graph {
	t.Helper()
	dir = copyOf(t, dir)
	changeSettings(t, dir, lines...)
	r := newRun(dir, options)
	must(t, r.through(t.Context(), r.read, r.review, r.value, r.calculate))
	must(t, failedChecks(r.figures))
	return r.figures
}

// wantAsBuilt holds each figure on one side of a comparison to the figure of that id in a valuation.
func wantAsBuilt(t *testing.T, note *figure.Graph, side string, built *figure.Graph, least int) {
	t.Helper()
	compared := 0
	for _, f := range note.Figures() {
		id, ok := strings.CutPrefix(string(f.ID), side+".")
		want := built.Figure(figure.ID(id))
		if !ok || want == nil || strings.HasSuffix(id, "_rate") { // the note rounds a rate as it prints
			continue
		}
		if compared++; !f.Value.Equal(want.Value) {
			t.Errorf("%s is %s, and a build gives %s", f.ID, f.Value, want.Value)
		}
	}
	if compared < least {
		t.Errorf("only %d figures of %s were compared", compared, side)
	}
}

func warningsOf(c *costing) string {
	all := slices.Clone(c.doubts)
	for _, warning := range c.figures.Warnings() {
		all = append(all, warning.Error())
	}
	return strings.Join(all, "\n")
}

func valueOf(t *testing.T, g *figure.Graph, id figure.ID) float64 {
	t.Helper()
	if g.Figure(id) == nil {
		t.Fatalf("there is no figure %s", id)
	}
	return g.Figure(id).Value.InexactFloat64()
}

func TestTheCostIsWhatEnactingGives(t *testing.T) {
	t.Parallel()
	const accrual, interest = `provisions.define.accrual = "2.5%"`, `valuation.interest = "6.5%"`
	earlierAct := []string{
		`provisions.define.cola_rate = "2.5%"`, `basis.old.provisions.define.cola_rate = "2%"`,
		`funding.change.act = { label = "An act", year = 2026, basis = "old" }`,
	}
	city := smallCity(t)
	for name, c := range map[string]struct {
		year, proposed, byHand []string // byHand is what enacting it takes besides
		layer                  string   // that takes its effect
	}{
		"provisions":     {proposed: []string{accrual}, layer: "provisions"},
		"assumptions":    {proposed: []string{interest}, layer: "assumptions"},
		"both":           {proposed: []string{accrual, interest}, layer: "provisions"},
		"cost method":    {proposed: []string{`assumptions.method = "projected_unit_credit"`}, layer: "assumptions"},
		"funding policy": {proposed: []string{"funding.layers.experience.years = 10", "funding.contribution.interest_years = 1"}},
		"rule":           {proposed: []string{`rules."contribution.total" = { formula = "builtin + 1% * census.payroll", reason = "A margin." }`}},
		"asset method": {proposed: []string{`funding.assets.corridor_below = "1%"`}, layer: "assumptions", byHand: []string{
			`basis.old.funding.assets.corridor_below = "20%"`, `funding.change.smoothing = { label = "Smoothing", year = 2026, basis = "old" }`,
		}},
		"after a change that the engine finds": {year: []string{interest}, proposed: []string{accrual}, layer: "provisions"},
		"after a declared change": {year: earlierAct, proposed: []string{accrual}, layer: "provisions", byHand: []string{
			`basis.old.provisions.define.accrual = "2.2%"`,
		}},
		"without last year's files": {year: []string{"-prior"}, proposed: []string{accrual}, layer: "provisions", byHand: []string{
			`prior.provisions.define.accrual = "2.2%"`,
		}},
	} {
		t.Run(name, func(t *testing.T) {
			dir := copyOf(t, city)
			if changeSettings(t, dir, c.year...); slices.Contains(c.year, "-prior") {
				must(t, os.RemoveAll(filepath.Join(dir, "prior")))
			}
			propose(t, dir, "bill", c.proposed...)
			note, err := priced(t, dir, CostOptions{}, "bill")
			must(t, err)
			wantAsBuilt(t, note.figures, "cost.bill.after", editedByHand(t, dir, Options{}, slices.Concat(c.proposed, c.byHand)...), 15)
			if valueOf(t, note.figures, "cost.bill.change.contribution.total") == 0 {
				t.Error("the contribution does not change")
			}
			// The liability is a sum of rounded lines, and the effect of a change is rounded as a whole.
			if gain := valueOf(t, note.figures, "cost.bill.change.experience.gain"); math.Abs(gain) > 3 {
				t.Errorf("%v of the change passes for the year's gain", gain)
			}
			if c.layer != "" && valueOf(t, note.figures, figure.ID("cost.bill.change.layer."+c.layer+".y2026.balance")) == 0 {
				t.Errorf("the %s layer does not change", c.layer)
			}
		})
	}
}

func TestASequenceAddsUpToEnactingItAll(t *testing.T) {
	t.Parallel()
	dir := smallCity(t, thirtyYears...)
	first := []string{`provisions.define.extra = "0.3%"`, `provisions.define.accrual = "2.2% + extra"`}
	second := []string{`provisions.define.extra = "0.5%"`, "funding.layers.provisions.years = 10"}
	propose(t, dir, "first", first...)
	propose(t, dir, "second", second...)
	note := newCosting(dir, []string{"first", "second"}, CostOptions{Sequence: true})
	must(t, note.through(t.Context(), note.read, note.findProposals, note.price))
	g, all := note.figures, slices.Concat(first, second)
	wantAsBuilt(t, g, "cost.first.before", editedByHand(t, dir, Options{}), 150)
	wantAsBuilt(t, g, "cost.second.before", editedByHand(t, dir, Options{}, first...), 150)
	wantAsBuilt(t, g, "note.together.after", editedByHand(t, dir, Options{}, all...), 150)
	wantAsBuilt(t, g, "note.together.after.interest_lower", editedByHand(t, dir, Options{}, append(all, `valuation.interest = "6%"`, "-projection")...), 6)
	for _, id := range []figure.ID{"liability.total", "contribution.total", "projection.cost"} {
		if steps := valueOf(t, g, "cost.first.change."+id) + valueOf(t, g, "cost.second.change."+id); steps != valueOf(t, g, "note.together.change."+id) {
			t.Errorf("the steps in %s do not add up", id)
		}
	}
	wantWords(t, warningsOf(note), "second replaces what first set for provisions.define.extra")
	must(t, note.compose(t.Context()))
}

func TestAChangeToOneCostGroupLeavesTheOthersAlone(t *testing.T) {
	t.Parallel()
	dir, engine := thinned(t, "tallahassee-2016"), Options{Liabilities: Engine}
	// The folder's bases, and last year's settings, give the whole plan another period.
	const cola, period = `cost_group.fire.provisions.define.cola_rate = "2%"`, "cost_group.fire.funding.amortization.years = 20"
	propose(t, dir, "bill", cola, period)
	note, err := priced(t, dir, CostOptions{Options: engine}, "bill")
	must(t, err)
	byHand := []string{cola, period, `cost_group.fire.funding.change.bill = { label = "A bill", year = 2016, basis = "unenacted" }`}
	for _, earlier := range []string{"prior", "basis.before", "basis.old_methods", "basis.unenacted"} {
		byHand = append(byHand, "cost_group.fire."+earlier+`.provisions.define.cola_rate = "3%"`)
	}
	for _, earlier := range []string{"prior", "basis.before", "basis.old_methods"} {
		byHand = append(byHand, "cost_group.fire."+earlier+".funding.amortization.years = 30")
	}
	g := note.figures
	wantAsBuilt(t, g, "cost.bill.after", editedByHand(t, dir, engine, append(byHand, "-accounting")...), 50)
	fire := valueOf(t, g, "cost.bill.change.cost_group.fire.contribution.total")
	if fire >= 0 || fire != valueOf(t, g, "cost.bill.change.contribution.total") {
		t.Errorf("the firefighters' contribution changes by %v, which should be a fall and the whole change", fire)
	}
	must(t, note.compose(t.Context()))
}

// Release 1.0.0 gave 2,950,023 under current law and 3,485,831 with the change enacted. Both have since risen
// by about 10,320, because members without a spouse now choose their own benefit. The cost is as it was.
func TestTheReleasedStarterCostsWhatItDidToEnact(t *testing.T) {
	t.Parallel()
	dir := releasedFolder(t, releasedArchive(t, "folders/init"))
	changeSettings(t, dir, "-projection", "-risk", "-accounting", `basis.richer.provisions.define.accrual = "2.5%"`)
	note, err := priced(t, dir, CostOptions{}, "richer")
	must(t, err)
	built := editedByHand(t, dir, Options{})
	enacted := editedByHand(t, dir, Options{}, `provisions.define.accrual = "2.5%"`, `prior.provisions.define.accrual = "2.2%"`)
	wantAsBuilt(t, note.figures, "cost.richer.after", enacted, 15)
	if basis, want := valueOf(t, built, "richer.contribution.total"), valueOf(t, enacted, "contribution.total"); basis != want {
		t.Errorf("a build gives the basis a contribution of %v, and enacting it gives %v", basis, want)
	}
	if cost := valueOf(t, note.figures, "cost.richer.change.contribution.total"); math.Abs(cost-(3_485_831-2_950_023)) > 3 {
		t.Errorf("the cost is %v, and the release's valuations differ by 535,808", cost)
	}
	if years := valueOf(t, note.figures, "cost.richer.after.layer.provisions.y2026.years"); years != 15 {
		t.Errorf("the change is amortized over %v years", years)
	}
}
