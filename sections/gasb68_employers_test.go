package sections_test

import (
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"testing"

	"github.com/annuary/annuary/pipeline"
	"github.com/annuary/annuary/pipeline/figure"
)

// costSharingYear is a year of a plan with four employers. Delta joins in the second, and Bravo
// leaves in the third. None pays quite its share.
type costSharingYear struct {
	liability, income, life float64
	weights, paid           map[string]float64
}

var costSharingYears = []costSharingYear{
	{1_000_000, 70_000, 3.5, map[string]float64{"alpha": 50, "bravo": 30, "carol": 20}, map[string]float64{"alpha": 37_000, "bravo": 18_000, "carol": 15_000}},
	{1_090_000, -20_000, 2.5, map[string]float64{"alpha": 52, "bravo": 25, "carol": 21, "delta": 9}, map[string]float64{"alpha": 33_000, "bravo": 20_000, "carol": 14_000, "delta": 8_000}},
	{1_110_000, 120_000, 3.2, map[string]float64{"alpha": 55, "carol": 19, "delta": 14}, map[string]float64{"alpha": 52_000, "carol": 15_000, "delta": 11_000}},
	{1_210_000, 40_000, 4, map[string]float64{"alpha": 53, "carol": 22, "delta": 15}, map[string]float64{"alpha": 45_000, "carol": 22_000, "delta": 13_000}},
}

var lastWeights = map[string]float64{"alpha": 45, "bravo": 33, "carol": 22}

func sumOf(amounts map[string]float64) (sum float64) {
	for _, amount := range amounts {
		sum += amount
	}
	return sum
}

// supply writes the year's statement, liabilities and employers' contributions, and returns the net position.
func (y costSharingYear) supply(e example, year int, opening float64) float64 {
	closing, rows := opening+20_000+sumOf(y.paid)+y.income-60_000, "employer,year,contributions,weight\n"
	for _, name := range slices.Sorted(maps.Keys(y.paid)) {
		if rows += fmt.Sprintf("%s,%d,%.0f,%g\n", name, year, y.paid[name], y.weights[name]); year == 2024 {
			rows += fmt.Sprintf("%s,2023,0,%g\n", name, lastWeights[name])
		}
	}
	e.write("employer_contributions.csv", rows).write(fmt.Sprintf("census/%d.csv", year), "id,status,sex,birth_date,service,pay,employer\n1,active,F,1980-06-30,10,400000,alpha\n").
		write("statement.csv", fmt.Sprintf("account,category,amount\nOpening,opening_net_assets,%.0f\nBonds,investment,%.0f\nMembers,member,20000\n"+
			"Employer,employer,%.0f\nIncome,investment_income,%.0f\nPensions,allowance,60000\n", opening, closing, sumOf(y.paid), y.income)).
		write("liabilities.csv", fmt.Sprintf("figure,amount\nliability.retired,400000\nliability.active,%.0f\nnormal_cost.gross,50000\nnormal_cost.member,20000\n", y.liability-400_000)).
		write("inputs/accounting.csv", fmt.Sprintf("figure,value\n"+noChanges+
			"gasb67.liability,%.0f\ngasb67.normal_cost,50000\ngasb67.low.liability,%.0f\ngasb67.high.liability,%.0f\ngasb68.service_life,%g\n", y.liability, 1.1*y.liability, 0.9*y.liability, y.life))
	return closing
}

func costSharingPlan(t *testing.T) example {
	t.Helper()
	return importedAccounts(t, "[accounting.gasb68]\nfirst_year = 2024\nemployers.proportion = 'weight'", "").
		write("employers.csv", "key,name\nalpha,Alpha\nbravo,Bravo\ncarol,Carol\n").
		write("history/accounting.csv", "figure,2023\ngasb67.liability,930000\ngasb67.normal_cost,48000\n")
}

// generalLedger is one employer's books, kept here apart from the product: each layer is written off
// by a yearly charge, and the balances are only ever moved by posting the product's entries.
type generalLedger struct {
	layers   []struct{ left, yearly float64 }
	balances map[figure.ID]float64
}

func (l *generalLedger) amortize(amount, life float64) (recognized, outflows, inflows float64) {
	l.layers = append(l.layers, struct{ left, yearly float64 }{amount, amount / life})
	for i := range l.layers {
		layer := &l.layers[i]
		charge := math.Copysign(min(math.Abs(layer.left), math.Abs(layer.yearly)), layer.yearly)
		layer.left -= charge
		recognized, outflows, inflows = recognized+charge, outflows+max(layer.left, 0), inflows+max(-layer.left, 0)
	}
	return recognized, outflows, inflows
}

func TestEmployersAccountsOverFourYears(t *testing.T) {
	t.Parallel()
	e, position, last, netOpening := costSharingPlan(t), 700_000.0, lastWeights, 230_000.0
	ledgers := map[string]*generalLedger{}
	for _, name := range []string{"alpha", "bravo", "carol", "delta"} {
		ledgers[name] = &generalLedger{balances: map[figure.ID]float64{"liability": -netOpening * last[name] / 100}}
	}
	for i, y := range costSharingYears {
		if i > 0 {
			next := example{t, filepath.Join(t.TempDir(), "next")}
			if _, err := pipeline.Next(t.Context(), e.dir, next.dir, pipeline.Options{}); err != nil {
				t.Fatal(err)
			}
			e = next.write("employers.csv", "key,name\nalpha,Alpha\nbravo,Bravo\ncarol,Carol\ndelta,Delta\n")
		}
		position = y.supply(e, 2024+i, position)
		g := e.passing()
		for name, l := range ledgers {
			if name == "delta" && i == 0 {
				continue
			}
			kept, own := figure.ID("allocation.line."+name+".gasb68."), figure.ID("gasb68.employer."+name+".")
			share := y.weights[name] / sumOf(y.weights)
			recognized, outflows, inflows := l.amortize((share-last[name]/sumOf(last))*netOpening+y.paid[name]-share*sumOf(y.paid), y.life)
			wantNear(t, g, own+"total_expense", share*valueOf(g, "gasb68.expense")+recognized, 4)
			wantNear(t, g, own+"entry.debits", valueOf(g, own+"entry.credits"), 0)
			wantNear(t, g, own+"entry.gap", 0, 5)
			for account, balance := range map[figure.ID]float64{
				"liability": -share * (y.liability - position),
				"outflows":  share*valueOf(g, "gasb68.outflows") + outflows,
				"inflows":   -share*valueOf(g, "gasb68.inflows") - inflows,
			} {
				l.balances[account] += valueOf(g, own+"entry."+account+".debit") - valueOf(g, own+"entry."+account+".credit")
				if !(math.Abs(l.balances[account]-balance) <= 4) {
					t.Errorf("%d: %s has posted %.0f to %s, want %.0f", 2024+i, name, l.balances[account], account, balance)
				}
			}
			wantNear(t, g, kept+"total_outflows", l.balances["outflows"], 0)
			coming, _, _ := (&generalLedger{layers: slices.Clone(l.layers)}).amortize(0, 1)
			wantNear(t, g, own+"future.y1", share*valueOf(g, "gasb68.future.y1")+coming, 4)
		}
		last, netOpening = y.weights, y.liability-position-valueOf(g, "gasb68.deferred")
	}
	wantText(t, e.exhibit("employer_bravo"), "Journal entry", "Proportion 0.000000%")

	e.edit("history/2026.csv", `^(allocation.line.carol.gasb68.net_liability),\d+`, "$1,1").wantFailure("employers_entries")
	e.edit("history/2026.csv", `^(allocation.line.alpha.gasb68.net_liability),\d+`, "$1,1").wantFailure("largest_entry")
	e.edit("history/2026.csv", `^allocation.line.delta.gasb68.deferral,.*\n`, "").wantFailure("employers_expense")
	e.wantFailure("employers_deferred")
	e.edit("employers.csv", "^bravo.*\n", "").wantRefusal("bravo had a proportion or deferrals")
}

func TestFaultsInTheEmployersRecords(t *testing.T) {
	t.Parallel()
	const table = "employer_contributions.csv"
	fresh := func() example {
		e := costSharingPlan(t)
		costSharingYears[0].supply(e, 2024, 700_000)
		return e
	}
	fresh().edit(table, "37000", "36000").wantFailure("employers_contributions")
	fresh().edit(table, "^.*,2024,.*\n", "").wantRefusal("no employer's contributions are given for 2024")
	fresh().edit(table, "^carol,2024", "carl,2024").wantRefusal("unknown employer")
	fresh().edit(table, "^carol,2024", "bravo,2024").wantRefusal("two rows for 2024")
	fresh().edit(table, "37000,50", "37000,").wantRefusal("this row has none")
	fresh().edit("accounting.toml", "'weight'", "'contributions'").wantRefusal("proportions do not follow it")
	fresh().without(table).wantRefusal("which is not there")
	fresh().write("history/shares.csv", "figure,2023\nallocation.line.alpha.gasb68.proportion,45%\n").wantRefusal("add to 45%")
}

func TestProportionsByPayrollNeedNoTable(t *testing.T) {
	t.Parallel()
	e := newExample(t, "city").write("projection.toml", "").edit("accounting.toml", `^\[accounting.gasb68\]`, "$0\nemployers.proportion = 'payroll'")
	g := e.clean("last year's proportions are not on record", "leaves out their own deferrals of 2018 to 2025")
	wantNear(t, g, "gasb68.employer.example_public_library.total_expense", 0.090625*valueOf(g, "gasb68.expense"), 0.5)
	wantNear(t, g, "gasb68.employer.example_public_library.entry.gap", 0, 5)
}
