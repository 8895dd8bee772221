package sections_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/annuary/annuary/pipeline"
	"github.com/annuary/annuary/pipeline/figure"
)

const gasbSettings = "[accounting.gasb67]\npayoff_years = 20\n[accounting.gasb68]\n"

// The plan is funded on projected unit credit, earns too much and too little, and changes its
// interest rate and its benefits on the way.
func TestPensionExpenseAgreesBothWaysOverFiveYears(t *testing.T) {
	folders, graphs := simulation{
		years: 5, files: map[string]string{"accounting.toml": gasbSettings},
		returns: map[int]float64{0: -0.10, 1: 0.15, 3: 0.02}, raises: map[int]float64{1: 0.06},
		prepare: func(year int, next example) {
			switch year {
			case 0:
				next.edit("valuation.toml", "entry_age_percent", "projected_unit_credit")
			case 2:
				next.edit("valuation.toml", `^interest = "7%"`, `interest = "6.5%"`)
			case 3:
				next.edit("valuation.toml", `"10% \* service`, `"12% * service`)
			}
		},
	}.run(t)

	for year := 1; year < len(graphs); year++ {
		now, was := graphs[year], graphs[year-1]
		deferredBefore := 0.0
		if year > 1 {
			deferredBefore = valueOf(was, "gasb68.outflows") - valueOf(was, "gasb68.inflows")
		}
		want := valueOf(now, "gasb67.net_liability") - valueOf(was, "gasb67.net_liability") + valueOf(now, "statement.employer") -
			(valueOf(now, "gasb68.outflows") - valueOf(now, "gasb68.inflows") - deferredBefore)
		if got := valueOf(now, "gasb68.expense"); got != want {
			t.Errorf("year %d: expense by component = %.0f, by balances %.0f", year, got, want)
		}
		for id, wantedIn := range map[figure.ID]int{"gasb67.assumption_changes": 3, "gasb67.benefit_changes": 4} {
			if got := valueOf(now, id); (got > 0) != (year == wantedIn) || got < 0 {
				t.Errorf("year %d: %s = %.0f", year, id, got)
			}
		}
	}
	first, last := graphs[1], graphs[5]
	if got, want := valueOf(last, "gasb68.investment.layer4.recognized"), valueOf(first, "gasb68.investment.amount")/5; !(math.Abs(got-want) <= 1) {
		t.Errorf("the first loss's last fifth = %.0f, want %.0f", got, want)
	}
	if left := valueOf(last, "gasb68.investment.layer4.balance"); left != 0 {
		t.Errorf("%.0f of the first loss is left after five years", left)
	}
	// Nothing but the return departed from the assumptions in the first year.
	if got := valueOf(first, "gasb67.experience"); !(math.Abs(got) < 0.0001*valueOf(first, "gasb67.liability")) {
		t.Errorf("experience in a year that went as assumed = %.0f", got)
	}

	histories, _ := filepath.Glob(filepath.Join(folders[5].dir, "history", "*.csv"))
	for _, name := range histories {
		text, _ := os.ReadFile(name)
		folders[5].write(filepath.Join("history", filepath.Base(name)), regexp.MustCompile(`(?m)^gasb68.investment.amount,.*\n`).ReplaceAllString(string(text), ""))
	}
	folders[5].wantFailure("pension_expense")
}

func TestDepletionLowersTheDiscountRate(t *testing.T) {
	const municipal = 0.04
	folders, _ := simulation{funding: "[funding.amortization]\nyears = 20\n[funding.fixed_rate]\nrate = '0%'\ngrowth = '3%'\n"}.run(t)
	e := folders[0].write("accounting.toml", "[accounting.gasb67]\n").
		write("statement.csv", "account,category,amount\nInvestments,investment,3000000\n").
		write("inputs/accounting.csv", "figure,value\ngasb67.municipal_rate,4%\n")
	e.wantFailure("discount_rate")

	// The same test, worked from the projected cash flows alone.
	g := e.figures(pipeline.Options{})
	var benefits []float64
	assets, target := 3e6, 0.0
	for _, year := range g.List("gasb67.projection.years") {
		paid, rate := valueOf(g, year.ID+".benefits"), assumedInterest
		if assets = assets*(1+rate) + (valueOf(g, year.ID+".member")-paid)*math.Sqrt(1+rate); assets < 0 {
			assets, rate = 0, municipal
		}
		target += paid / math.Pow(1+rate, float64(len(benefits))+0.5)
		benefits = append(benefits, paid)
	}
	low, high := municipal, assumedInterest
	for range 40 {
		rate, value := (low+high)/2, 0.0
		for year, paid := range benefits {
			value += paid / math.Pow(1+rate, float64(year)+0.5)
		}
		if value > target {
			low = rate
		} else {
			high = rate
		}
	}
	single := valueOf(g, "gasb67.single_rate")
	if !(math.Abs(single-low) <= 0.00005) || single >= assumedInterest {
		t.Fatalf("single rate = %f, want %f", single, low)
	}

	e.write("accounting.toml", fmt.Sprintf("[accounting.gasb67]\ndiscount_rate = %.4f\n", single))
	result, err := pipeline.Check(t.Context(), e.dir, pipeline.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if valueOf(result.Figures, "gasb67.liability") <= valueOf(g, "gasb67.liability") {
		t.Error("the liability did not rise at the lower rate")
	}
}
