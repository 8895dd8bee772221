package main

import (
	"bytes"
	"encoding/csv"
	"flag"
	"io"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/annuary/annuary/pipeline/internal/folder"
	"github.com/annuary/annuary/pipeline/internal/output"
)

const starter = "../../../fixtures/starter"

var everyYear = flag.Bool("every-year", false, "value the starter in each of its years")

func starterRoll(t *testing.T) *roll {
	t.Helper()
	r, err := newRoll("starter.toml", starter, t.TempDir(), io.Discard)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// shippedHistory looks up a figure of the starter's history, by its id and how many years ago it was.
func shippedHistory(t *testing.T) func(id string, ago int) float64 {
	t.Helper()
	p, _ := folder.Read(os.DirFS(starter)) // the census is generated, and is not needed
	return func(id string, ago int) float64 {
		t.Helper()
		for _, entry := range p.Entries {
			if entry.Figure == id && entry.YearsAgo == ago {
				return entry.Value.InexactFloat64()
			}
		}
		t.Fatalf("history has no %s of %d years ago", id, ago)
		return 0
	}
}

func wantNear(t *testing.T, year int, what string, got, want float64) {
	t.Helper()
	if math.Abs(got-want) > 0.5 {
		t.Errorf("%d: %s is %.2f, want %.2f", year, what, got, want)
	}
}

func TestTheHistoryFollowsFromTheMembersAndTheMarkets(t *testing.T) {
	r, history := starterRoll(t), shippedHistory(t)
	last := len(r.years) - 1
	books := accounts{closing: r.OpeningAssets}
	for i := 1; i <= last; i++ {
		year, ago := r.years[i].Date.Year(), last-i
		wantNear(t, year-1, "market value", history("assets.market", ago+1), books.closing)
		var err error
		if books, err = r.accountsOf(r.years[i], carried{books.closing, history("contribution.total", ago+1), history("census.payroll", ago+1)}); err != nil {
			t.Fatal(err)
		}
		if ago == 0 {
			break
		}
		for id, want := range map[string]float64{
			"gasb67.member": books.member, "gasb67.employer": books.employer, "gasb67.income": books.income,
			"gasb67.benefits": -books.pensions - books.refunds, "gasb67.expenses": -books.expenses, "gasb67.position": books.closing,
		} {
			wantNear(t, year, id, history(id, ago), want)
		}
	}
	shipped, err := os.ReadFile(filepath.Join(starter, statementFile))
	if diff := cmp.Diff(string(shipped), string(r.statement(books).Content)); err != nil || diff != "" {
		t.Errorf("the statement is not the year's (%v); run make starter:\n%s", err, diff)
	}
}

func TestTheHistoryCountsEachYearsCensus(t *testing.T) {
	r, history := starterRoll(t), shippedHistory(t)
	for ago := 2; ago < len(r.years); ago++ { // last year's is counted in each build
		year := r.years[len(r.years)-1-ago]
		rows, err := csv.NewReader(bytes.NewReader(year.Census.Content)).ReadAll()
		if err != nil {
			t.Fatal(err)
		}
		totals := map[string]float64{}
		for _, row := range rows[1:] {
			totals[row[1]+".count"]++
			for column, cell := range row {
				amount, _ := strconv.ParseFloat(cell, 64) // only amounts are looked at
				totals[row[1]+"."+rows[0][column]] += amount
			}
		}
		for _, id := range []string{"active.count", "active.pay", "active.balance", "deferred.count", "retired.count", "retired.benefit", "disabled.benefit", "beneficiary.benefit"} {
			wantNear(t, year.Date.Year(), id, history("census."+id, ago), totals[id])
		}
	}
}

func TestTheLiabilityInTheHistoryFoots(t *testing.T) {
	r, history := starterRoll(t), shippedHistory(t)
	for ago := 1; ago < len(r.years)-1; ago++ {
		year, liability := r.years[len(r.years)-1-ago].Date.Year(), history("liability.total", ago+1)
		rate := history("assumption.interest", ago+1)
		wantNear(t, year, "interest", history("gasb67.interest", ago), rate*(liability+history("gasb67.service_cost", ago)+history("gasb67.benefits", ago)/2))
		for _, line := range strings.Fields("service_cost interest benefit_changes experience assumption_changes benefits") {
			liability += history("gasb67."+line, ago)
		}
		wantNear(t, year, "the liability", history("liability.total", ago), liability)
	}
}

func TestRollingAgainGivesTheShippedFiles(t *testing.T) {
	if !*everyYear {
		t.Skip("it values every year, so it is left to make sweep")
	}
	texts := func(files []output.File, err error) map[string]string {
		if err != nil {
			t.Fatal(err)
		}
		byName := map[string]string{}
		for _, file := range files {
			byName[file.Name] = string(file.Content)
		}
		return byName
	}
	shipped := map[string]string{}
	for _, part := range []string{statementFile, folder.HistoryDir, folder.PriorDir} {
		for name, text := range texts(output.ReadAll(os.DirFS(starter), part)) {
			shipped[name] = text
		}
	}
	if diff := cmp.Diff(shipped, texts(starterRoll(t).run(t.Context()))); diff != "" {
		t.Errorf("the starter's past has changed (-shipped +rolled); if that is right, run make starter:\n%s", diff)
	}
}
