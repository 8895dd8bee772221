package pipeline

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func smallTown(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	for name, text := range map[string]string{
		"valuation.toml":  "format = 1\nplan.name = \"Town\"\nvaluation = { date = 2020-06-30, interest = \"5%\" }\nfunding.amortization.years = 2\n",
		"statement.csv":   "account,category,amount\nFund,investment,10\n",
		"liabilities.csv": "figure,amount\nliability.active,30\nnormal_cost.gross,3\nnormal_cost.member,1\n",
		"published.csv":   "figure,value,tolerance\nassets.market,10,2\nliability.total,30,2\n",
		"census/2019.csv": "id,status,sex,birth_date,service,pay\n1,active,male,1980-01-01,9,39000\n",
		"census/2020.csv": "id,status,sex,birth_date,service,pay\n1,active,male,1980-01-01,10,40000\n",
	} {
		writeFile(t, dir, name, text)
	}
	return dir
}

func TestDiffReportsPublishedValuesAndTheLastCensus(t *testing.T) {
	t.Parallel()
	old := smallTown(t)
	latest := copyOf(t, old)
	editFile(t, latest, "published.csv", "10,2", "11,2")
	editFile(t, latest, "published.csv", "30,2", "30,999")
	editFile(t, latest, "census/2019.csv", "1980", "1970")
	answer, err := Diff(t.Context(), old, latest, DiffOptions{Members: true})
	must(t, err)
	wantWords(t, strings.Join(strings.Fields(answer.Text), " "), "Input files that differ: census/2019.csv, published.csv.",
		"published.assets.market.value 10 11", "A test changed: published.liability.total.tolerance, from 2 to 999.",
		"This year's census has not changed.", "birth_date 1980-01-01 1970-01-01 census/2019.csv:2")

	_, err = Diff(t.Context(), old, latest, DiffOptions{Members: true, Out: []string{filepath.Join(latest, "out", "members.html")}})
	if err == nil || !strings.Contains(err.Error(), "names members") {
		t.Errorf("members in the output folder: %v", err)
	}
}

func TestAMembersFileInTheOutputFolderIsWarnedOf(t *testing.T) {
	t.Parallel()
	dir := quickCity(t)
	name := filepath.Join(dir, "out", "member.pdf")
	for range 2 { // the second replaces the first
		answer, err := ExplainMember(t.Context(), dir, "1000004", ExplainOptions{Out: []string{name}})
		must(t, err)
		wantWords(t, strings.Join(answer.Warnings, "\n"), "names a member")
	}
	_, err := os.Stat(name)
	must(t, err)
}
