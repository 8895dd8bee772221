package review

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"runtime"
	"testing"
	"testing/fstest"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/censusfile"
	"github.com/annuary/annuary/pipeline/plan"
)

// benchmarkCensus has members whose dates, service and pay all differ, in an order of its own.
func benchmarkCensus(members, yearsAgo int, exported bool) *fstest.MapFile {
	var text bytes.Buffer
	text.WriteString("id,status,sex,birth_date,hire_date,service,pay,balance,benefit,tier,employer,type,form,retirement_date," +
		"spouse_birth_date,survivor_of,exit_reason,exit_date,weight,unit\n")
	day, money := plan.Date.String, func(cents int) string { return fmt.Sprintf("%d.%02d", cents/100, cents%100) }
	if exported {
		day = func(d plan.Date) string { return d.Time().Format("1/2/2006") }
		money = func(cents int) string { return `"` + dollars(census.Cents(cents)) + `"` }
	}
	for _, id := range rand.New(rand.NewPCG(uint64(yearsAgo), 0)).Perm(members) {
		r := rand.New(rand.NewPCG(uint64(id), 1))
		sex, amount := "MF"[r.IntN(2)], 3_000_000+r.IntN(6_000_000)-100_000*yearsAgo
		if id%5 < 3 {
			fmt.Fprintf(&text, "%07d,active,%c,%s,%s,%.2f,%s,%s,,old,007,,,,,,,,,u%d\n", id, sex, day(plan.Date(19500101).AddDays(r.IntN(9000))),
				day(plan.Date(19950101).AddDays(r.IntN(5000))), 2+20*r.Float64()-float64(yearsAgo), money(amount), money(r.IntN(2e7)), r.IntN(600))
			continue
		}
		fmt.Fprintf(&text, "%07d,retired,%c,%s,,,,,%s,,,service,joint_50,%s,%s,,,,,\n", id, sex, day(plan.Date(19200101).AddDays(r.IntN(12000))),
			money(amount), day(plan.Date(19900101).AddDays(r.IntN(9000))), day(plan.Date(19200101).AddDays(r.IntN(12000))))
	}
	return &fstest.MapFile{Data: text.Bytes()}
}

func barePass(b *testing.B, fsys fstest.MapFS) {
	for _, file := range fsys {
		r := csv.NewReader(bytes.NewReader(file.Data))
		for _, err := r.Read(); !errors.Is(err, io.EOF); _, err = r.Read() {
			if err != nil {
				b.Fatal(err)
			}
		}
	}
}

func readAndReview(b *testing.B, p *plan.Plan, fsys fstest.MapFS) {
	var years [2]*census.Census
	var both errgroup.Group
	for i := range years {
		both.Go(func() (err error) {
			years[i], _, err = censusfile.Read(b.Context(), fsys, p.Data, p.Valuation.Date.AddYears(-i))
			return err
		})
	}
	if err := both.Wait(); err != nil {
		b.Fatal(err)
	}
	if r := Run(p, years[0], years[1], nil); r.Err != nil || len(r.Findings) > 0 {
		b.Fatal(Summary(r), r.Err)
	}
}

// BenchmarkReadAndReview times two censuses, and reports that as a multiple of a bare encoding/csv
// pass over the same files.
func BenchmarkReadAndReview(b *testing.B) {
	for _, c := range []struct {
		name     string
		members  int
		exported bool
	}{{"plain", 260_000, false}, {"exported", 260_000, true}, {"tenfold", 2_600_000, false}} {
		b.Run(c.name, func(b *testing.B) {
			p := testPlan(b, "")
			fsys := fstest.MapFS{"census/2017.csv": benchmarkCensus(c.members, 0, c.exported), "census/2016.csv": benchmarkCensus(c.members, 1, c.exported)}
			var baseline time.Duration
			b.ReportAllocs()
			for b.Loop() {
				b.StopTimer()
				start := time.Now()
				barePass(b, fsys)
				baseline += time.Since(start)
				runtime.GC()
				b.StartTimer()
				readAndReview(b, p, fsys)
			}
			b.ReportMetric(b.Elapsed().Seconds()/baseline.Seconds(), "baselines")
		})
	}
}
