package sections_test

import (
	"encoding/json"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline"
	"github.com/annuary/annuary/pipeline/figure"
)

// wantBridge requires the lines to add up to the change exactly, and any that is not named to be zero.
func wantBridge(old, latest example, id figure.ID, within float64, want map[string]float64) (notes string) {
	t := old.t
	t.Helper()
	answer, err := pipeline.Diff(t.Context(), old.dir, latest.dir, pipeline.DiffOptions{Why: id, JSON: true})
	if err != nil {
		t.Fatal(err)
	}
	var why struct {
		Figure struct{ Change decimal.Decimal }
		Bridge struct {
			Parts []struct {
				Cause  string
				Effect decimal.Decimal
			}
			Notes []string
		}
	}
	if err := json.Unmarshal([]byte(answer.Text), &why); err != nil {
		t.Fatal(err)
	}
	left, got := why.Figure.Change, map[string]float64{}
	for _, part := range why.Bridge.Parts {
		left, got[part.Cause] = left.Sub(part.Effect), part.Effect.InexactFloat64()
	}
	if !left.IsZero() {
		t.Errorf("%s: the bridge leaves %s", id, left)
	}
	for _, cause := range strings.Fields("restatement expected investment demographic expenses provisions assumptions methods other_changes") {
		if math.Abs(got[cause]-want[cause]) > within {
			t.Errorf("%s: %s is %v, want %v", id, cause, got[cause], want[cause])
		}
	}
	return strings.Join(why.Bridge.Notes, "\n")
}

func (e example) copied() example {
	e.t.Helper()
	other := example{e.t, e.t.TempDir()}
	if err := os.CopyFS(other.dir, os.DirFS(e.dir)); err != nil {
		e.t.Fatal(err)
	}
	return other
}

// Each change is measured by a valuation of its own, and the year's experience is worked by hand.
func TestTheBridgeAgreesWithSeparateValuations(t *testing.T) {
	t.Parallel()
	last := newExample(t, "city").without("projection.toml", "accounting.toml", "prior/accounting.toml", "prior/projection.toml").
		edit("history/funding.csv", `(?s)^# What earlier years deferred.*`, "")
	next, _ := last.following()
	if _, err := pipeline.SynthNextYear(t.Context(), last.dir+"/tables", next.dir); err != nil {
		t.Fatal(err)
	}
	next.write("statement.csv", `account,category,amount
Investments,investment,76097000
Members,member,1150000
Employer,employer,2950000
Income,investment_income,4900000
Pensions,allowance,4000000
Administration,expense,80000
`)
	valued := func(e example) func(figure.ID) float64 {
		g := e.figures(pipeline.Options{})
		return func(id figure.ID) float64 { return g.Figure(id).Value.InexactFloat64() }
	}
	was, plain := valued(last), valued(next)
	reformed := valued(next.edit("provisions.toml", `2\.2%`, "2.4%"))
	cut := valued(next.edit("valuation.toml", `interest = "7%"`, `interest = "6.5%"`))
	latest := valued(next.edit("assumptions.toml", "entry_age_percent", "projected_unit_credit").edit("valuation.toml", `^growth = "2.75%"`, `growth = "2%"`))

	const year = 1.07
	half := math.Sqrt(year)
	liability := (was("liability.total")+was("normal_cost.gross"))*year - 4_000_000*half
	allowed := was("normal_cost.expenses") * year
	assets := was("assets.actuarial")*year + (1_150_000+2_950_000-4_000_000)*half - allowed
	saved := allowed - 80_000*half
	earned := plain("assets.actuarial") - assets - saved
	loss := plain("liability.total") - liability

	withChanges := func(of func(func(figure.ID) float64) float64, lines map[string]float64) map[string]float64 {
		lines["provisions"], lines["assumptions"], lines["methods"] = of(reformed)-of(plain), of(cut)-of(reformed), of(latest)-of(cut)
		return lines
	}
	value := func(id figure.ID) func(func(figure.ID) float64) float64 {
		return func(v func(figure.ID) float64) float64 { return v(id) }
	}
	wantBridge(last, next, "liability.total", 5, withChanges(value("liability.total"), map[string]float64{"expected": liability - was("liability.total"), "demographic": loss}))
	wantBridge(last, next, "liability.unfunded", 5, withChanges(value("liability.unfunded"), map[string]float64{
		"expected": liability - assets - was("liability.unfunded"), "investment": -earned, "demographic": loss, "expenses": -saved,
	}))
	ratio := func(v func(figure.ID) float64) float64 { return v("assets.actuarial") / v("liability.total") }
	wantBridge(last, next, "funded.actuarial", 0.0003, withChanges(ratio, map[string]float64{
		"expected": assets/liability - ratio(was), "investment": earned / liability,
		"demographic": (assets+earned)/(liability+loss) - (assets+earned)/liability, "expenses": saved / (liability + loss),
	}))

	// A gain is paid off by twenty payments at mid-year, which rise by 2.75%.
	growth := 1.0275 / year
	payment := half * (1 - growth) / (1 - math.Pow(growth, 20))
	netCost := func(v func(figure.ID) float64) float64 {
		return (v("normal_cost.gross") - v("normal_cost.member")) * half
	}
	dearer := netCost(plain) - netCost(was)*plain("census.payroll")/was("census.payroll")
	lines := withChanges(value("contribution.total"), map[string]float64{
		"expected":   plain("contribution.total") - was("contribution.total") - (loss-earned-saved)*payment - dearer,
		"investment": -earned * payment, "demographic": loss*payment + dearer, "expenses": -saved * payment,
	})
	if notes := wantBridge(last, next, "contribution.total", 5, lines); notes != "" || lines["assumptions"] <= 0 {
		t.Errorf("a cut in the interest rate costs %.0f, with the notes %q", lines["assumptions"], notes)
	}
}

func TestTheBridgeOfAPlanWithCostGroups(t *testing.T) {
	t.Parallel()
	last := example{t, t.TempDir()}.write("valuation.toml", twoGroups).
		write("inputs/fees.csv", "cost_group,figure,value,label\nfire,fee,7,Custody fee\n").
		withGroupFiles("2020", "police,Fund,investment,1100\nfire,Fund,investment,2000\n")
	next, _ := last.following()
	next.edit("inputs/fees.csv", `^fire,fee,,`, "fire,fee,7,").
		withGroupFiles("2021", "police,Fund,investment,1200\npolice,Income,investment_income,100\nfire,Fund,investment,2050\nfire,Income,investment_income,50\n").
		appending("valuation.toml", "funding.amortization.years = 1\n")
	// The police expected assets of 1,155 and a liability of 1,417.50, and fire 2,100 and 2,814.
	wantBridge(last, next, "liability.unfunded", 1, map[string]float64{"expected": 62.5 + 114, "investment": -45 + 50, "demographic": -112.5 - 214})
	wantBridge(last, next, "cost_group.fire.liability.unfunded", 1, map[string]float64{"expected": 114, "investment": 50, "demographic": -214})
	// Fire now pays off its 550 at once, where it made two payments. Each group rounds to the dollar.
	const payment = 1.05 / 2.05
	wantBridge(last, next, "contribution.total", 2, map[string]float64{
		"expected": 176.5 * payment, "investment": 5 * payment, "demographic": -326.5 * payment, "methods": 550 * (1 - payment),
	})
}

func TestTheBridgeOverTwoYears(t *testing.T) {
	t.Parallel()
	last, next := firstBiennial(t), secondBiennial(t)
	market, actuarial, unfunded, cost, earned := 1e6, 1e6, 3e5, 5e4, 0.0
	for _, y := range fundYears[:2] {
		market += y.flow() + y.income
		expected := actuarial*1.05 + y.flow()*1.025
		actuarial = expected + (market-expected)/4
		earned = earned*1.05 + actuarial - expected
		unfunded, cost = (unfunded+cost)*1.05-(y.members+y.employer)*1.025, cost*1.03
	}
	lines := map[string]float64{"expected": unfunded - 3e5, "investment": -earned, "demographic": 1_450_000 - actuarial - unfunded + earned}
	wantBridge(last, next, "liability.unfunded", 3, lines)

	// Imported liabilities on a new rate, with nothing to say what that did to them.
	notes := wantBridge(last, next.copied().edit("valuation.toml", `interest = "5%"`, `interest = "4%"`), "liability.unfunded", 3, lines)
	wantText(t, notes, "measures no change of assumptions", "valuation.interest")

	// A restated liability is no loss of this period's. It grows by two years' interest.
	lines["restatement"], lines["expected"], lines["demographic"] = 10_000, lines["expected"]+1_025, lines["demographic"]-11_025
	wantBridge(last, next.edit("history/2020.csv", `^(liability\.(?:active|total)),1300000((?s:.*))`, "$1,1310000$2"), "liability.unfunded", 3, lines)

	answer, err := pipeline.Diff(t.Context(), next.dir, last.dir, pipeline.DiffOptions{Why: "liability.unfunded"})
	if err != nil {
		t.Fatal(err)
	}
	wantText(t, answer.Text, "There is no bridge by cause")
}
