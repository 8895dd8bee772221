package pipeline

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/plaintext"
	"github.com/annuary/annuary/pipeline/plan"
)

func textOf(t *testing.T, path ...string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(path...))
	must(t, err)
	return string(text)
}

var fourDigitYear = regexp.MustCompile(`(\b|y)20\d\d\b`)

// cityOn is the city at another date, with a dated change in its member rate. Its members are
// those of the day on which the year ends, and none has a birthday near the turn of a month.
func cityOn(t *testing.T, date plan.Date) *run {
	t.Helper()
	dir, calendar := t.TempDir(), plan.CalendarOn(date)
	must(t, copyCity(dir))
	editFile(t, dir, "valuation.toml", "2026-06-30", date.String())
	editFile(t, dir, "tables/synth.toml", "2026-06-30", calendar.End().String())
	editFile(t, dir, "provisions.toml", `member_rate = "7%"`, `member_rate = "dated_rate"`)
	editFile(t, dir, "provisions.toml", "[provisions.cola]", "[provisions.schedule.dated_rate]\nfrom = { 2000 = '7%', 2027-04-01 = '8%', 2029 = '9%' }\n[provisions.cola]")
	editFile(t, dir, "projection.toml", "[projection] ", "[projection]\nyears = 6 ")
	editFile(t, dir, "projection.toml", "[projection.simulation] ", "[projection.simulation]\npaths = 100 ")
	files, err := synthesize(os.DirFS(filepath.Join(dir, "tables")), 1)
	must(t, err)
	must(t, os.RemoveAll(filepath.Join(dir, "census")))
	renamed := func(text string) string {
		return fourDigitYear.ReplaceAllStringFunc(text, func(match string) string {
			year, _ := strconv.Atoi(match[len(match)-4:])
			return match[:len(match)-4] + strconv.Itoa(year+date.Year()-2026)
		})
	}
	for _, file := range files {
		rows, err := csv.NewReader(bytes.NewReader(file.Content)).ReadAll()
		must(t, err)
		// One member in ten stands for the rest, which saves most of the engine's time.
		rows = slices.DeleteFunc(rows, func(row []string) bool { return row[0] != "id" && !strings.HasSuffix(row[0], "0") })
		rows[0] = append(rows[0], "weight")
		for n := 1; n < len(rows); n++ {
			rows[n] = append(rows[n], "10")
		}
		for _, row := range rows[1:] {
			for i, header := range rows[0] {
				if strings.HasSuffix(header, "birth_date") && row[i] != "" {
					row[i] = row[i][:len("2000-01-")] + "15"
				}
			}
		}
		var text strings.Builder
		must(t, csv.NewWriter(&text).WriteAll(rows))
		writeFile(t, dir, renamed(file.Name), text.String())
	}
	writeFile(t, dir, "history/funding.csv", renamed(textOf(t, dir, "history/funding.csv")))
	r := newRun(dir, Options{})
	must(t, r.through(t.Context(), r.read, r.review, r.value, r.calculate, r.compose))
	return r
}

// amounts lists every figure but the years, in order, since ids may hold the valuation's year.
func amounts(r *run) []string {
	var all []string
	for _, f := range r.report.Figures.Figures() {
		if f.Unit != figure.Year || strings.HasSuffix(string(f.ID), "fiscal_year") {
			all = append(all, fourDigitYear.ReplaceAllString(string(f.ID), "YEAR")+" "+f.Value.String())
		}
	}
	return all
}

// undated is the report's text with one word for both of the valuation's dates, in any year.
func undated(r *run, last plan.Date) string {
	month := func(d plan.Date) string { return d.Time().Month().String() }
	either := regexp.MustCompile(fmt.Sprintf(`(%s (28|29|30|31)|%s 1), 20\d\d`, month(last), month(last.AddDays(1))))
	words := strings.Fields(either.ReplaceAllString(strings.Join(strings.Fields(plaintext.Document(r.report, false)), " "), "DATE"))
	return regexp.MustCompile(`[-─]{2,}`).ReplaceAllString(strings.Join(words, "\n"), "-")
}

func TestAMonthsLastDayAndTheNextMonthsFirstGiveTheSameReport(t *testing.T) {
	for month := 1; month <= 12; month++ {
		firstDay, _ := plan.NewDate(2026+month/12, month%12+1, 1)
		lastDay := firstDay.AddDays(-1)
		t.Run(lastDay.String(), func(t *testing.T) {
			t.Parallel()
			last, first := cityOn(t, lastDay), cityOn(t, firstDay)
			if diff := cmp.Diff(amounts(last), amounts(first)); diff != "" {
				t.Errorf("the figures differ:\n%.2000s", diff)
			}
			text := plaintext.Document(first.report, false)
			if second := firstDay.AddDays(1).Long(); strings.Contains(text, second) || !strings.Contains(text, "year ended "+lastDay.Long()) {
				t.Errorf("the report is dated %s, or its year does not end on %s", second, lastDay)
			}
			// The turn of the year also renames each valuation.
			if diff := cmp.Diff(undated(last, lastDay), undated(first, lastDay)); diff != "" && month < 12 {
				t.Errorf("the reports differ:\n%.2000s", diff)
			}
			// Next calculates everything again, so it is tried at a usual month's end and at the two odd ones.
			if month != 2 && month != 6 && month != 12 {
				return
			}
			var histories []string
			for _, r := range []*run{last, first} {
				next, calendar := filepath.Join(t.TempDir(), "next"), r.plan.Valuation.Calendar()
				_, err := Next(t.Context(), r.dir, next, Options{})
				must(t, err)
				if want := "date = " + calendar.Date().AddYears(1).String(); !strings.Contains(textOf(t, next, "valuation.toml"), want) {
					t.Errorf("next year has no %s", want)
				}
				histories = append(histories, fourDigitYear.ReplaceAllString(textOf(t, next, "history", strconv.Itoa(calendar.Year())+".csv"), "YEAR"))
			}
			if diff := cmp.Diff(histories[0], histories[1]); diff != "" {
				t.Errorf("next carries different figures:\n%.2000s", diff)
			}
		})
	}
}
