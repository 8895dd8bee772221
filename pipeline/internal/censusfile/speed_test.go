package censusfile

import (
	"bytes"
	"encoding/csv"
	"math/rand/v2"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/annuary/annuary/pipeline/internal/office"
	"github.com/annuary/annuary/pipeline/plan"
)

// largeCensus has members whose dates, service and pay all differ.
func largeCensus(b *testing.B, members int) []byte {
	var text bytes.Buffer
	w, r := csv.NewWriter(&text), rand.New(rand.NewPCG(1, 0))
	day := func(from plan.Date) string { return from.AddDays(r.IntN(9000)).String() }
	amount := func(most int) string { return strconv.FormatFloat(float64(most/3+r.IntN(most))/100, 'f', 2, 64) }
	check(b, w.Write(strings.Fields("id status sex birth_date hire_date service pay balance benefit tier employer type form retirement_date spouse_birth_date")))
	for i := range members {
		id, sex := strconv.Itoa(1_000_000+i), pick(r, "M", "F")
		row := []string{id, "active", sex, day(19500101), day(19900101), amount(3000), amount(9e6), amount(2e7), "", "old", strconv.Itoa(r.IntN(600)), "", "", "", ""}
		if r.IntN(5) < 2 {
			row = []string{id, "retired", sex, day(19200101), "", "", "", "", amount(6e6), "old", "", "service", "joint_50", day(19900101), day(19200101)}
		}
		check(b, w.Write(row))
	}
	w.Flush()
	return text.Bytes()
}

// BenchmarkWorkbook reads one census as CSV and as LibreOffice saves it in a workbook, and reports
// the ratio of the median times.
func BenchmarkWorkbook(b *testing.B) {
	text := largeCensus(b, 100_000)
	book := office.Recalculate(b, office.Workbook{Name: "2017.csv", Bytes: text})[0]
	folders := [2]fstest.MapFS{{"census/2017.csv": {Data: text}}, {"census/2017.xlsx": {Data: book.Bytes}}}
	var times [2][]time.Duration
	for b.Loop() {
		for i, fsys := range folders {
			runtime.GC()
			start := time.Now()
			_, _, err := Read(b.Context(), fsys, plan.Data{}, valuationDate)
			times[i] = append(times[i], time.Since(start))
			check(b, err)
		}
	}
	median := func(i int) float64 { return slices.Sorted(slices.Values(times[i]))[len(times[i])/2].Seconds() }
	b.ReportMetric(1000*median(0), "csv-ms")
	b.ReportMetric(1000*median(1), "xlsx-ms")
	b.ReportMetric(median(1)/median(0), "xlsx/csv")
}
