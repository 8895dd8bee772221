package pipeline

import (
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

func cityWith(t *testing.T, files map[string]string) string {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "city")
	must(t, copyCity(dir))
	for name, content := range files {
		must(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o777))
		must(t, os.WriteFile(filepath.Join(dir, name), []byte(content), 0o666))
	}
	return dir
}

// sheetsOf takes each sheet's name, and then its rows as CSV.
func sheetsOf(t *testing.T, namesAndRows ...string) string {
	f := excelize.NewFile()
	for sheet := range slices.Chunk(namesAndRows, 2) {
		_, err := f.NewSheet(sheet[0])
		must(t, err)
		for i, row := range strings.Split(sheet[1], "\n") {
			cell, _ := excelize.CoordinatesToCellName(1, i+1)
			must(t, f.SetSheetRow(sheet[0], cell, new(strings.Split(row, ","))))
		}
	}
	content, err := f.WriteToBuffer()
	must(t, err)
	return content.String()
}

func readFolder(t *testing.T, dir string) *run {
	t.Helper()
	r := newRun(dir, Options{})
	must(t, r.read(t.Context()))
	return r
}

func TestEveryFileAndSheetIsReadOrNamed(t *testing.T) {
	dir := cityWith(t, map[string]string{
		"census/2026-retirees.csv": "id\n1\n", "census/2028.csv": "id\n1\n", "census/late/letter.pdf": "", "history/old.ods": "", "history/funding.xls": "", "Input/a.csv": "",
		"rates/spare.xml": "", "statment.csv": "",
		"inputs/sent.xlsx": sheetsOf(t, "Counts", "figure,value\nreview.rows.sent,414", "Title", "Sent in August", "More", "name,amount\na,1"),
		// None of these is data.
		"census/~$2026.xlsx": "", "census/.DS_Store": "", "census/README.txt": "", "notes.txt": "", "findings.csv": "", "draft/findings.csv": "",
	})
	must(t, os.RemoveAll(filepath.Join(dir, "prior")))
	writeFile(t, dir, "prior/assumptions.toml", "")
	var got []string
	for _, warning := range readFolder(t, dir).unreadWarnings() {
		line, _, _ := strings.Cut(warning, "\n")
		got = append(got, strings.TrimSuffix(line, ": this file is not read"))
	}
	want := []string{"Input/a.csv", "census/2026-retirees.csv", "census/2028.csv", "census/late/letter.pdf", "history/funding.xls", "history/old.ods",
		`inputs/sent.xlsx: the sheet "More" has rows, and is not read`, "prior/assumptions.toml", "rates/spare.xml", "statment.csv"}
	if !slices.Equal(got, want) {
		t.Errorf("got  %q\nwant %q", got, want)
	}

	editFile(t, dir, "valuation.toml", "[plan]", `[files]
ignore = ["input", "census/2028.csv", "census/{year}-retirees.csv", 'census\late', "*.ods", "*.xls", "inputs/sent.xlsx[more]", "prior/*", "rates/spare.*", "statment.csv",
  "history/funding.csv"]
[plan]`)
	if r := readFolder(t, dir); len(r.unreadWarnings()) > 0 || slices.Contains(r.inputs.Names(), "history/funding.csv") {
		t.Errorf("warnings %q, after reading %q", r.unreadWarnings(), r.inputs.Names())
	}
}

func TestTheInventoryGivesEachSheetsTotals(t *testing.T) {
	dir := cityWith(t, map[string]string{"census/2026.xlsx": sheetsOf(t,
		"Actives", "id,pay\n1,50000.25\n2,61000\nTotal,111000.25", "Retirees", "id,benefit\n3,1500.50", "Retired", "id,benefit\n3,1500.50", "Codes", "a,b\nc,d")})
	must(t, os.Remove(filepath.Join(dir, "census/2026.csv")))
	editFile(t, dir, "census.toml", "[census]", "[census]\nunits.benefit = \"monthly\"")
	// The review refuses these rows, and the inventory is wanted most when something is wrong.
	result, _ := Check(t.Context(), dir, Options{})
	summary := strings.Join(strings.Fields(result.Summary), " ")
	for _, want := range []string{
		"census/2026.xlsx[Actives] 2 111,000.25 0.00 census/2026.xlsx[Retirees] 1 0.00 1,500.50 monthly benefits",
		"census/2026.xlsx[Retired] not read census/2026.xlsx[Codes] not read", "statement.csv 13", "This year's census 3 111,000.25 18,006.00 annual",
	} {
		if !strings.Contains(summary, want) {
			t.Errorf("no %q in\n%s", want, result.Summary)
		}
	}
	if len(result.Warnings) != 2 || !strings.Contains(result.Warnings[0], `"Retired" is not read: its members are in the census already`) {
		t.Errorf("warnings: %q", result.Warnings)
	}
	var kept memory
	first, again := newRun(dir, Options{}), newRun(dir, Options{})
	first.memory, again.memory = &kept, &kept
	must(t, first.through(t.Context(), first.read, again.read))
	if again.current != first.current || !reflect.DeepEqual(again.inventory, first.inventory) {
		t.Errorf("a watch read the sheets again, or lost its account of them: %v", again.inventory)
	}
}

func TestAStatementOnTwoSheets(t *testing.T) {
	const header = "account,category,amount\n"
	folder := func(second string) string {
		dir := cityWith(t, map[string]string{"statement.xlsx": sheetsOf(t,
			"Position", header+"Cash,cash,10\nStocks,investment,50\nTotal assets,,60", "Changes", header+second)})
		must(t, os.Remove(filepath.Join(dir, "statement.csv")))
		return dir
	}
	r := readFolder(t, folder("Pensions,allowance,7"))
	if accounts := r.plan.Statement; len(accounts) != 3 || accounts[2].At.String() != "statement.xlsx[Changes]:2" || len(r.unreadWarnings()) > 0 {
		t.Errorf("accounts %v, warnings %q", accounts, r.unreadWarnings())
	}
	if want := `line 4 is left out: "Total assets" is the sum of 2 accounts`; !strings.Contains(r.inventorySummary(), want) {
		t.Errorf("no %q in %s", want, r.inventorySummary())
	}
	if err := newRun(folder("Bank,cash,9"), Options{}).read(t.Context()); err == nil || !strings.Contains(err.Error(), "has cash accounts too") {
		t.Errorf("two sheets of assets: %v", err)
	}
}

func TestFaultySettingsStopTheRunBeforeTheEngine(t *testing.T) {
	dir := cityWith(t, nil)
	editFile(t, dir, "census.toml", "[census]", `[tabulation.t]
title = "T"
show = ["cuont"]
rows = { by = "age", bands = ["30–39", "35-44"] }
columns = { by = "union" }
[census]
rule.payjump.severity = "note"`)
	var last string
	_, err := Check(t.Context(), dir, Options{Progress: func(stage string, _, _ int) { last = stage }})
	for _, want := range []string{`unknown measure "cuont"`, `the band "35-44" does not start after`, `"union" is not a census column`, "no rule payjump"} {
		if err == nil || !strings.Contains(err.Error(), want) || last != "reading the census" {
			t.Errorf("after %s, want %s in: %v", last, want, err)
		}
	}
}

func TestCodesWrittenAsDecimalsGiveTheSameValuation(t *testing.T) {
	dir := cityWith(t, nil)
	text, err := os.ReadFile(filepath.Join(dir, "census/2026.csv"))
	must(t, err)
	decimals := strings.NewReplacer(",1,", ",1.0,", ",2,", ",2.0,").Replace(string(text))
	must(t, os.WriteFile(filepath.Join(dir, "census/2026.csv"), []byte(decimals), 0o666))
	result, err := Check(t.Context(), dir, Options{})
	must(t, err)
	if got, want := result.Figures.Figure("liability.total").Value, example(t, "city").figures.Figure("liability.total").Value; !got.Equal(want) || decimals == string(text) {
		t.Errorf("the liability is %s, want %s", got, want)
	}
}
