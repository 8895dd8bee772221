package pipeline

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/figure"
)

// scheduleYears names, for each schedule in docs/history.md, the list of the years that it shows.
var scheduleYears = map[string]figure.ID{
	"trend of the funded ratio":            "trend.funded.years",
	"trend of the contribution rate":       "trend.rate.years",
	"what moved the unfunded liability":    "trend.moved.years",
	"summary of results":                   "summary.columns",
	"record of funding":                    "history.funded.years",
	"record of contributions":              "history.paid.years",
	"contribution as a percent of payroll": "history.percent.years",
	"gains and losses by source":           "experience.years",
	"measures of maturity":                 "maturity.years",
	"solvency test":                        "solvency.years",
	"retirees added and removed":           "retiree_roll.years",
	"net pension liability":                "gasb67.years.liability",
	"changes in the net pension liability": "gasb67.years.changes",
	"employer contributions":               "gasb67.years.contributions",
}

var (
	scheduleRow = regexp.MustCompile(`(?m)^\| ([^|]+) \| (\d+) \| (.+) \|$`)
	dottedID    = regexp.MustCompile("`(\\w+(?:\\.\\w+)+)`")
)

func idsIn(text string) (ids []string) {
	for _, match := range dottedID.FindAllStringSubmatch(text, -1) {
		ids = append(ids, match[1])
	}
	return ids
}

// keepHistory copies the tables of a history, with only the cells that keep accepts.
func keepHistory(t *testing.T, from, to string, keep func(id string, lastYear bool) bool) {
	t.Helper()
	files, err := filepath.Glob(filepath.Join(from, "history", "*.csv"))
	must(t, err)
	for _, file := range files {
		reader := csv.NewReader(strings.NewReader(textOf(t, file)))
		reader.Comment = '#'
		rows, err := reader.ReadAll()
		must(t, err)
		for _, row := range rows[1:] {
			for column, heading := range rows[0] {
				if _, err := strconv.Atoi(heading); err == nil && !keep(row[0], column == 1) {
					row[column] = ""
				}
			}
		}
		var text strings.Builder
		must(t, csv.NewWriter(&text).WriteAll(rows))
		writeFile(t, to, "history/"+filepath.Base(file), text.String())
	}
}

// The starter has ten years of everything. With no more than the manual names, it must show as much.
// make sweep also leaves out each id in turn, and the schedule must then lose years.
func TestTheHistoryThatTheManualNamesIsEnough(t *testing.T) {
	t.Parallel()
	starter, page, dir := example(t, "starter"), manualPage(t, "history"), t.TempDir()
	must(t, os.CopyFS(dir, os.DirFS(starter.dir)))
	changeSettings(t, dir, "-projection", "-accounting.gasb68")
	var kept memory
	with := func(ids []string, allOfLastYear bool) *figure.Graph {
		named := anyOfIDs(append(ids, "assets.market_gain")...) // without which the assets cannot be smoothed
		keepHistory(t, starter.dir, dir, func(id string, lastYear bool) bool { return lastYear && allOfLastYear || named.MatchString(id) })
		r := newRun(dir, Options{})
		r.memory = &kept
		must(t, r.through(t.Context(), r.read, r.reviewUnlessKept, r.value, r.calculate))
		return r.figures
	}

	results, _, _ := strings.Cut(page, "## Trends")
	g := with(idsIn(results), false)
	for _, id := range []figure.ID{"assets.actuarial", "experience.gain", "cause.total", "contribution.total"} {
		if got, want := g.Figure(id), starter.figures.Figure(id); got == nil || !got.Value.Equal(want.Value) {
			t.Errorf("%s is %+v, want %s", id, got, want.Value)
		}
	}

	bare, rows := with(nil, true), scheduleRow.FindAllStringSubmatch(page, -1)
	if len(rows) != len(scheduleYears) {
		t.Errorf("the page has %d schedules, want %d", len(rows), len(scheduleYears))
	}
	for _, row := range rows {
		list, years := scheduleYears[row[1]], row[2]
		got, want := len(with(idsIn(row[3]), true).List(list)), len(starter.figures.List(list))
		// The starter's oldest year has no year before it, so a schedule may fall one short of its length.
		fullLength := slices.Contains([]string{strconv.Itoa(got), strconv.Itoa(got + 1)}, years)
		if got < want-1 || !fullLength || got <= len(bare.List(list)) {
			t.Errorf("%s: %d years of %s, against %d with all the history and %d with last year's", row[1], got, years, want, len(bare.List(list)))
		}
		if !*everyExample {
			continue
		}
		needs := idsIn(row[3])
		for i, id := range needs {
			if left := len(with(slices.Delete(slices.Clone(needs), i, i+1), true).List(list)); left >= got {
				t.Errorf("%s: %d years without %s, so it is not needed", row[1], left, id)
			}
		}
	}
}

func TestTheHistoryPageNamesOnlyFigures(t *testing.T) {
	listed := listedFigures(t)
	for _, id := range idsIn(manualPage(t, "history")) {
		if len(listed.matching(asExample(id))) == 0 {
			t.Errorf("docs/history.md names %s, which docs/figures.md lacks", id)
		}
	}
}
