package pipeline

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/internal/office"
	"github.com/annuary/annuary/pipeline/internal/plaintext"
)

const tenthBudgeted = `funding.appropriation.share = { from = 2020, start = "10%" }`

func TestTheAccountsSayWhatTheyAssume(t *testing.T) {
	t.Parallel()
	base := thinned(t, "city")
	changeSettings(t, base, "-projection", "-risk", "-funding.layers")
	must(t, os.RemoveAll(filepath.Join(base, "prior")))
	writeFile(t, base, "history/funding.csv", "figure,2025\nassets.market,8000000\nassets.actuarial,8000000\n")
	writeFile(t, base, "statement.csv", "account,category,amount\nFund,investment,8100000\nEmployer,employer,100000\n")
	writeFile(t, base, "inputs/accounting.csv", "figure,value\ngasb67.municipal_rate,4%\n")
	for _, c := range []struct {
		settings    []string
		says, never string
	}{
		{nil, "to use up any surplus, over an open period of 20 years", "funding policy determines at each"},
		{nil, "half a year's simple interest", "compound interest"},
		{nil, "the investment gains and losses of 2022 to 2025", "measured at the end"},
		{[]string{`accounting.gasb67.flow_interest = "compound"`}, "half a year's compound interest", "simple interest"},
		{[]string{tenthBudgeted}, "Only the budgeted share of that amount is counted, which is 10%", "cover the benefits in every year"},
		{[]string{tenthBudgeted, "accounting.gasb67.payoff_years = 1"}, "over the next year. Only the budgeted share", "next 1 years"},
		{[]string{`accounting.gasb67.employer_pays = "record"`}, "the share that they paid in the years on record", "budgeted share"},
		{[]string{`funding.fixed_rate = { rate = "2%", growth = "0%" }`}, "the statutory 2.00% of payroll. The payroll stays level", "grows by 0"},
		{[]string{`funding.fixed_rate = { rate = "2%", growth = "3%" }`, "assumptions.new_entrants.closed = true"}, "first fall short", "hired later"},
		{[]string{`assumptions.method = "unit_credit"`}, "is not tested here", "cover the benefits in every year"},
		{[]string{`assumptions.minimum_liability = "balance"`}, "They leave out the minimum liability", "valued again, and the year opens"},
		{[]string{`valuation.interest = "15%"`, "accounting.gasb25 = { period = 1, interest_years = 0.5 }"}, "so nothing is required", "Interest to the end of fiscal"},
	} {
		r, err := composeWith(t, base, c.settings)
		must(t, err)
		_, text, _ := strings.Cut(strings.Join(strings.Fields(plaintext.Document(r.report, false)), " "), "Statement 67 of")
		text, _, _ = strings.Cut(strings.ReplaceAll(text, "’", "'"), "The census lists")
		if !strings.Contains(text, c.says) || strings.Contains(text, c.never) {
			t.Errorf("with %q, the accounts should say %q and never %q:\n%s", c.settings, c.says, c.never, text)
		}
	}
}

func TestLibreOfficeSolvesTheSingleRate(t *testing.T) {
	office.Require(t)
	dir := t.TempDir()
	must(t, copyCity(dir))
	changeSettings(t, dir, "-projection", "-risk", "-accounting.gasb68", tenthBudgeted)
	writeFile(t, dir, "inputs/accounting.csv", "figure,value\ngasb67.municipal_rate,4%\n")
	result, err := Build(t.Context(), dir, Options{})
	must(t, err)
	if result.Figures.Figure("gasb67.runs_out") == nil {
		t.Fatal("the fund does not run out")
	}
	content, err := os.ReadFile(filepath.Join(dir, "out", "workbook.xlsx"))
	must(t, err)
	office.Agree(t, office.Workbook{Name: "depleted", Bytes: content})
}
