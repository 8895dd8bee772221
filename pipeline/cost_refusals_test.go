package pipeline

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestWhatCannotBeCostedIsRefused(t *testing.T) {
	t.Parallel()
	dir := smallCity(t)
	for want, lines := range map[string][]string{
		"cannot change valuation.date":     {"valuation.date = 2027-06-30"},
		"accrual?":                         {`provisions.define.acrual = "2.5%"`},
		"not the first day of a plan year": {"effective = 2028-01-01", `provisions.define.accrual = "2.5%"`},
		"funding.amortization.years holds": {"effective = 2028-07-01", "funding.amortization.years = 15"},
		"an assumption is adopted":         {"effective = 2028-07-01", `assumptions.married = "50%"`},
		"only a projection could show":     {"provisions.tier.2.hired_before = 2029-01-01", "provisions.tier.3.hired_from = 2029-01-01"},
		"there is no cost group fire":      {`cost_group.fire.provisions.define.accrual = "2.5%"`},
		"declares no basis":                {},
	} {
		propose(t, dir, "bill", lines...)
		if _, err := priced(t, dir, CostOptions{}, "bill"); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "proposals/bill.toml") {
			t.Errorf("%q gives %v, and should name its file and say %q", lines, err, want)
		}
	}
	if _, err := priced(t, dir, CostOptions{}, "bil"); err == nil || !strings.Contains(err.Error(), "The folder has bill") {
		t.Errorf("an unknown name gives %v", err)
	}
	changeSettings(t, dir, `rules."liability.total" = { value = 20_000_000, reason = "As audited." }`)
	propose(t, dir, "bill", `provisions.define.accrual = "2.5%"`)
	if _, err := priced(t, dir, CostOptions{}, "bill"); err == nil || !strings.Contains(err.Error(), "would hide the effect") {
		t.Errorf("an override of the liability gives %v", err)
	}
}

func TestABuildRefusesAnUndeclaredChangeToOneSideOfTheCorridor(t *testing.T) {
	t.Parallel()
	r := newRun(smallCity(t, `funding.assets.corridor_below = "1%"`), Options{})
	if err := r.through(t.Context(), r.read, r.review, r.value); err == nil || !strings.Contains(err.Error(), "the asset method is not last year's") {
		t.Errorf("it gives %v", err)
	}
}

func TestANoteSaysWhatChangesAndForWhom(t *testing.T) {
	t.Parallel()
	dir, elsewhere := smallCity(t), t.TempDir()
	propose(t, dir, "same", `provisions.define.accrual = "2.2%"`)
	// A file outside the folder, with a table beside it of the name that the folder's own has.
	writeFile(t, elsewhere, "rates/retirement.csv", strings.ReplaceAll(textOf(t, dir, "rates", "retirement.csv"), "0%", "5%"))
	writeFile(t, elsewhere, "study.toml", "basis.rates.assumptions.table.normal_retirement.file = \"rates/retirement.csv\"\n")
	propose(t, dir, "richer", `provisions.define.accrual = "2.5%"`)
	result, err := Cost(t.Context(), dir, []string{"same", "richer", filepath.Join(elsewhere, "study.toml")}, CostOptions{})
	must(t, err)
	wantWords(t, strings.Join(result.Warnings, "\n"), "the proposal same changes nothing")
	wantWords(t, textOf(t, dir, "out-cost", "exhibits", "changes_cost_richer.txt"), "Tier 1, accrual rate", "2.2%", "2.5%")
	wantWords(t, result.Summary, " pts)")
	wantWords(t, textOf(t, dir, "out-cost", "report.html"), "This note has no projection")
	g := result.Figures
	if tier := valueOf(t, g, "census.tier.1.count"); tier == 0 || valueOf(t, g, "cost.richer.who.higher") != tier {
		t.Errorf("the %v active members of tier 1 should gain, and nobody else", tier)
	}
	if valueOf(t, g, "cost.rates.change.liability.total") == 0 {
		t.Error("the table beside the proposal was not used")
	}
	for _, name := range []string{"report.pdf", "workbook.xlsx", "figures.json"} {
		_, err := os.Stat(filepath.Join(dir, "out-cost", name))
		must(t, err)
	}
}

func TestImportedLiabilitiesAreKeptWhereTheyCanShowTheCost(t *testing.T) {
	t.Parallel()
	dir := releasedFolder(t, releasedArchive(t, "folders/jrs-2010"))
	const period = "funding.amortization.years = 25"
	propose(t, dir, "policy", period)
	note, err := priced(t, dir, CostOptions{}, "policy", "before")
	must(t, err)
	reported := editedByHand(t, dir, Options{})
	wantAsBuilt(t, note.figures, "cost.policy.after", editedByHand(t, dir, Options{}, period, "prior.funding.amortization.years = 30"), 10)
	if got, want := valueOf(t, note.figures, "cost.before.after.contribution.total"), valueOf(t, reported, "before.contribution.total"); got != want {
		t.Errorf("the basis with imported rows costs %v, and the report has %v", got, want)
	}

	propose(t, dir, "bill", `provisions.define.accrual = "2.5%"`)
	note, err = priced(t, dir, CostOptions{}, "bill")
	must(t, err)
	must(t, note.compose(t.Context()))
	if !note.report.Draft || note.report.Date != 0 {
		t.Error("the note took the status or the date of the valuation report")
	}
	wantWords(t, strings.Join(note.result().Warnings, "\n"), "the engine values both sides")
	wantAsBuilt(t, note.figures, "cost.bill.before", editedByHand(t, dir, Options{Liabilities: Engine}), 10)
	wantAsBuilt(t, note.figures, "note.reported", reported, 3)
	if _, err := priced(t, dir, CostOptions{Options: Options{Liabilities: Imported}}, "bill"); err == nil || !strings.Contains(err.Error(), "do not value bill") {
		t.Errorf("insisting on imported liabilities gives %v", err)
	}
}

func TestACostNeedsTheSameMembersOnBothSides(t *testing.T) {
	t.Parallel()
	dir := smallCity(t, `census.rule.unknown_tier.severity = "exclude"`)
	lines := strings.Split(textOf(t, dir, "census", "2026.csv"), "\n")
	cells := strings.Split(lines[1], ",")
	cells[slices.Index(strings.Split(lines[0], ","), "tier")] = "X"
	lines[1] = strings.Join(cells, ",")
	writeFile(t, dir, "census/2026.csv", strings.Join(lines, "\n"))
	propose(t, dir, "admit", `provisions.tier.1.classes = ["X"]`)
	_, err := priced(t, dir, CostOptions{}, "admit")
	wantWords(t, fmt.Sprint(err), "the member at census/2026.csv:2 is valued only with admit")

	changeSettings(t, dir, `provisions.tier.1.classes = ["X"]`)
	propose(t, dir, "drop_code", `provisions.tier.1.classes = ["Y"]`)
	_, err = priced(t, dir, CostOptions{}, "drop_code")
	wantWords(t, fmt.Sprint(err), "the member at census/2026.csv:2 is valued only without drop_code")
}
