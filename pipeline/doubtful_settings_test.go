package pipeline

import (
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/annuary/annuary/fixtures"
	"github.com/annuary/annuary/pipeline/internal/folder"
	"github.com/annuary/annuary/pipeline/plan"
)

// readWith reads an example's settings and tables, with some settings changed.
func readWith(t *testing.T, example string, lines ...string) (*plan.Plan, error) {
	t.Helper()
	files, err := fs.Sub(fixtures.Files, example)
	must(t, err)
	dir := t.TempDir()
	must(t, os.CopyFS(dir, files))
	changeSettings(t, dir, lines...)
	return folder.Read(os.DirFS(dir))
}

func TestCostGroupsShareTheirDates(t *testing.T) {
	t.Parallel()
	for want, lines := range map[string][]string{
		"valuation.fiscal_year_end is the same for the whole plan": {`cost_group.fire.valuation.fiscal_year_end = "June 30"`},
		"census.units is the same for the whole plan":              {`cost_group.fire.prior.census.units.pay = "monthly"`},
		"general and fire have different lags":                     {"cost_group.fire.funding.contribution.lag = 3"},
		"police and fire have different measurement dates":         {"cost_group.police.accounting.gasb67 = {}", "cost_group.fire.accounting.gasb67.months_later = 6"},
	} {
		_, err := readWith(t, "tallahassee-2016", lines...)
		expectText(t, lines[0], fmt.Sprint(err), want)
	}
}

func TestASettingThatIsHardlyMeantDrawsAWarning(t *testing.T) {
	t.Parallel()
	for line, want := range map[string]string{
		"basis.x.valuation.date = 2020-06-30":             "valuation.date is the same on every basis",
		`basis.x.census.units.pay = "monthly"`:            "census is the same on every basis",
		`basis.x = [{ valuation.interest = "6%" }]`:       "basis.x is not a table",
		`prior = [{ valuation.interest = "6%" }]`:         "prior is not a table",
		"prior.valuation.date = 2024-06-30":               "dated 2024-06-30, and are taken for those of the last valuation, of 2025-06-30",
		`funding.change.x = { label = "X", year = 2027 }`: "the change x is for 2027",
		"funding.rate_limits.rise = 1":                    "rise is 1, which is read as 100%",
		"funding.contribution.expense_rate = 0.5":         "expense_rate is 0.5, which is read as 50%",
		`funding.contribution.expense_rate = "50%"`:       "",
		"funding.amortization.growth = 0.03":              "",
		"prior.valuation.date = 2025-07-01":               "",
	} {
		p, err := readWith(t, "starter", line)
		must(t, err)
		if got := fmt.Sprint(p.Warnings); !strings.Contains(got, want) || want == "" && p.Warnings != nil {
			t.Errorf("%s: want %q, got %s", line, want, got)
		}
		for _, basis := range p.Bases {
			if basis.Valuation.Date != p.Valuation.Date {
				t.Errorf("%s: the basis is valued on %s", line, basis.Valuation.Date)
			}
		}
	}
}

func TestATierCannotReplaceATableAtALaterDate(t *testing.T) {
	t.Parallel()
	_, err := readWith(t, "starter", "basis.x.effective = 2029-07-01", "basis.x.provisions.tier.1.define.turnover = 0")
	expectText(t, "the refusal", fmt.Sprint(err), "define.turnover takes the place of a table or a schedule in every year")
}

func TestNextDropsOnlyWhatIsSpent(t *testing.T) {
	t.Parallel()
	dir, next := quickCity(t), filepath.Join(t.TempDir(), "next")
	changeSettings(t, dir, "basis.statement.funding.amortization.years = 10", `funding.change.x = { label = "X", year = 2026, basis = "statement" }`,
		"study = { final = true, date = 2026-09-01 }")
	_, err := Next(t.Context(), dir, next, Options{})
	must(t, err)
	expectText(t, "the history", textOf(t, next, "history/2026.csv"), "\nstatement.investment_income,", "!\nstatement.contribution.total,")
	expectText(t, "the settings", textOf(t, next, "rules.toml"), "study = { final = false }", "!basis")
}

func TestWatchSeesIntoALinkedFolder(t *testing.T) {
	t.Parallel()
	dir, linked := t.TempDir(), t.TempDir()
	if os.Symlink(linked, filepath.Join(dir, "census")) != nil || os.Symlink(dir, filepath.Join(linked, "back")) != nil {
		t.Skip("links cannot be made here")
	}
	writeFile(t, linked, "2026.csv", "id\n")
	before := takeSnapshot(dir, "")
	writeFile(t, linked, "2026.csv", "id\n1\n")
	if maps.Equal(before, takeSnapshot(dir, "")) {
		t.Error("a change to the census goes unseen")
	}
}
