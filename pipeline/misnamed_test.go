package pipeline

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestAFileThatLostItsRowsOrItsNameIsNamed(t *testing.T) {
	for want, c := range map[string]struct{ file, text, renames string }{
		"inputs/sent.csv: this table has a header and no rows":           {file: "inputs/sent.csv", text: "figure,value\n"},
		"history/funding.csv: this table has a header and no rows":       {file: "history/funding.csv", text: "figure,2025\n"},
		"history/funding.csv:2: history has results for 2024 and none":   {file: "history/funding.csv", text: "figure,2024\nassets.market,65900000\n"},
		"projection.toml.txt: these settings are not read":               {file: "projection.toml.txt", renames: "projection.toml"},
		"valuation.toml.txt: the settings are not read under this name":  {file: "valuation.toml.txt", renames: "valuation.toml"},
		"There is rates/by_age.csv.csv. Rename it to exactly by_age.csv": {file: "rates/by_age.csv.csv", renames: "rates/by_age.csv"},
	} {
		dir := cityWith(t, map[string]string{c.file: c.text})
		if c.renames != "" {
			must(t, os.Rename(filepath.Join(dir, c.renames), filepath.Join(dir, c.file)))
		}
		r := newRun(dir, Options{})
		err := r.read(t.Context())
		if said := fmt.Sprint(err, r.result().Warnings); !strings.Contains(said, want) {
			t.Errorf("want %q in %s", want, said)
		}
	}
}

func TestAYearOfHistoryMayBeWrittenAsADecimal(t *testing.T) {
	dir := cityWith(t, map[string]string{"history/more.csv": "figure,2023.0\nliability.total,5\n"})
	entries := readFolder(t, dir).plan.Entries
	if last := entries[len(entries)-1]; last.Figure != "liability.total" || last.YearsAgo != 3 {
		t.Errorf("got %+v", last)
	}
}
