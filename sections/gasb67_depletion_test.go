package sections_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline"
	"github.com/annuary/annuary/pipeline/figure"
)

const (
	municipalRate = 0.04
	bondYield     = "figure,value\ngasb67.municipal_rate,4%\n"
	openPeriod    = "[funding.amortization]\nyears = 20\n[funding.contribution]\ninterest_years = 0.5\n"
	tenthBudgeted = "[funding.appropriation]\nlabel = 'Budgeted'\nshare = { from = 2020, start = '10%' }\n"
	closedPlan    = "new_entrants.closed = true\n"
)

// poorPlan is the simulated plan with a third of the assets that it needs. Its settings continue [assumptions].
func poorPlan(t *testing.T, settings, gasb67 string) example {
	t.Helper()
	return example{t, t.TempDir()}.write("valuation.toml", simulatedSettings+settings).
		write("accounting.toml", "[accounting.gasb67]\n"+gasb67).write("inputs/accounting.csv", bondYield).
		write("census/2030.csv", simulatedCensus(simulatedMembers(0), 0)).
		write("statement.csv", "account,category,amount\nInvestments,investment,3000000\n")
}

func inTestYear(g *figure.Graph, n int, name string) float64 {
	return valueOf(g, figure.ID(fmt.Sprintf("gasb67.projection.y%d.%s", n, name)))
}

// depleted works the test from the members' projected cash flows. The employer pays by the year and its opening assets.
func depleted(g *figure.Graph, employer func(n int, assets float64) float64) (runsOut, singleRate float64) {
	years, assets, target := len(g.List("gasb67.projection.years")), 3e6, 0.0
	for n := 1; n <= years; n++ {
		paid, rate := inTestYear(g, n, "benefits"), assumedInterest
		if assets = assets*(1+rate) + (inTestYear(g, n, "member")+employer(n, assets)-paid)*math.Sqrt(1+rate); assets < 0 {
			if rate = municipalRate; runsOut == 0 {
				runsOut = float64(firstSimulated + n)
			}
		}
		target += paid / math.Pow(1+rate, float64(n)-0.5)
	}
	low, high := municipalRate, assumedInterest
	for range 40 {
		rate, value := (low+high)/2, 0.0
		for n := 1; n <= years; n++ {
			value += inTestYear(g, n, "benefits") / math.Pow(1+rate, float64(n)-0.5)
		}
		if value > target {
			low = rate
		} else {
			high = rate
		}
	}
	return runsOut, low
}

func wantDepletion(t *testing.T, g *figure.Graph, employer func(n int, assets float64) float64) {
	t.Helper()
	runsOut, rate := depleted(g, func(n int, assets float64) float64 {
		paid := employer(n, assets)
		if n <= 25 {
			wantNear(t, g, figure.ID(fmt.Sprintf("gasb67.projection.y%d.employer", n)), paid, 5)
		}
		return paid
	})
	wantNear(t, g, "gasb67.runs_out", runsOut, 0)
	wantNear(t, g, "gasb67.single_rate", rate, 0.00005)
	wantNear(t, g, "gasb67.discount_rate", rate, 0.00005)
}

// determined is the contribution of openPeriod, on the liability and normal cost of a plan that pays in full.
func determined(t *testing.T) func(n int, assets float64) float64 {
	t.Helper()
	g := poorPlan(t, closedPlan+openPeriod, "payoff_years = 20\n").clean()
	annuity := (1 - math.Pow(1+assumedInterest, -20)) / (assumedInterest / (1 + assumedInterest))
	return func(n int, assets float64) float64 {
		unfunded := max(0, inTestYear(g, n, "liability")-max(0, assets))
		return (inTestYear(g, n, "normal_cost")+unfunded/annuity)*math.Sqrt(1+assumedInterest) - inTestYear(g, n, "member")
	}
}

func TestDepletionFollowsWhatIsPaid(t *testing.T) {
	t.Parallel()
	due := determined(t)
	share := func(paid func(n int) float64) func(int, float64) float64 {
		return func(n int, assets float64) float64 { return paid(n) * due(n, assets) }
	}
	tenth := share(func(int) float64 { return 0.1 })
	const record = "figure,2029,2028,2027,2026,2025\ngasb67.determined,100,100,100,100,100\ngasb67.employer,5,15,20,0,100\n"
	for name, c := range map[string]struct {
		e        example
		employer func(int, float64) float64
	}{
		"a budget":     {poorPlan(t, closedPlan+openPeriod+tenthBudgeted, ""), tenth},
		"a share paid": {poorPlan(t, closedPlan+openPeriod, "share_paid = '10%'\n"), tenth},
		"the last five years' record": {
			poorPlan(t, closedPlan+openPeriod, "employer_pays = 'record'\n").write("history/paid.csv", record), tenth,
		},
		"a rising budget": {
			poorPlan(t, closedPlan+openPeriod+"[funding.appropriation]\nlabel = 'Budgeted'\nshare = { from = 2031, start = '10%', step = '1%', limit = '20%' }\n", ""),
			share(func(n int) float64 { return min(0.2, 0.09+0.01*float64(n)) }),
		},
		"a rule on the share paid": {
			poorPlan(t, closedPlan+openPeriod, "").write("rules.toml", "[rules.share_paid]\nformula = '10%'\nreason = 'The budget.'\n"), tenth,
		},
		"a rule's cap": {
			poorPlan(t, closedPlan+openPeriod, "").write("rules.toml", "[rules.\"contribution.total\"]\nformula = 'min(builtin, 90000)'\nreason = 'A cap.'\n"),
			func(n int, assets float64) float64 { return min(90_000, due(n, assets)) },
		},
	} {
		t.Run(name, func(t *testing.T) {
			c.e.t = t
			wantDepletion(t, c.e.clean(), c.employer)
		})
	}

	e := poorPlan(t, closedPlan+openPeriod, "payoff_years = 20\n").write("history/paid.csv", record)
	e.clean("in the last 4 years on record the employer paid 10.0%")
	_, err := pipeline.Check(t.Context(), poorPlan(t, openPeriod, "employer_pays = 'record'\n").dir, pipeline.Options{})
	wantText(t, fmt.Sprint(err), "there is no record")
}

// fewStay is the warning that the poor plan draws under a fixed rate, since many of its members leave within a year.
const fewStay = "under 94% of the payroll"

// On the pay of later members, only the part of the rate above their own cost counts.
func TestDepletionUnderAFixedRate(t *testing.T) {
	t.Parallel()
	const fixed = openPeriod + "[funding.fixed_rate]\ngrowth = '3%'\nrates = { 2031 = '2%', 2034 = '14%' }\n"
	g := poorPlan(t, fixed, "").clean(fewStay)
	cost := valueOf(g, "gasb67.entrant_cost")
	if !(cost > 0.02 && cost < 0.14) {
		t.Fatalf("a new member costs %f of pay, which is not between the rates", cost)
	}
	wantDepletion(t, g, func(n int, _ float64) float64 {
		rate, pay := 0.14, inTestYear(g, n, "pay")
		if n < 4 {
			rate = 0.02
		}
		return rate*pay + max(0, rate-cost)*(valueOf(g, "census.payroll")*math.Pow(1.03, float64(n-1))-pay)
	})

	// The cost of a new member is the entry age cost, whatever the funding method and its floor.
	other := poorPlan(t, "minimum_liability = '3 * pay'\n"+fixed, "").edit("valuation.toml", "entry_age_percent", "projected_unit_credit")
	wantNear(t, other.clean(), "gasb67.entrant_cost", cost, 1e-9)

	closed := poorPlan(t, closedPlan+fixed, "").clean("the plan is closed")
	wantNear(t, closed, "gasb67.projection.y20.employer", 0.14*inTestYear(g, 20, "pay"), 1)
}

// Paid in full, closed layers leave nothing uncovered, however the contribution is timed and the assets smoothed.
func TestAPolicyPaidInFullCoversEveryYear(t *testing.T) {
	t.Parallel()
	for _, timing := range []string{"", "interest_years = 0.5", "lag = 1\ninterest_years = 1.5"} {
		e := newExample(t, "city").write("projection.toml", "").write("accounting.toml", "[accounting.gasb67]\nemployer_pays = 'policy'\n").
			edit("valuation.toml", `^interest_years = .*`, timing)
		g := e.figures(pipeline.Options{})
		wantNear(t, g, "gasb67.uncovered", 0, 0)
		if timing == "interest_years = 0.5" {
			wantNear(t, g, "gasb67.projection.y1.employer", valueOf(g, "contribution.total"), 0)
		}
	}
}

// The payments on later members' pay outgrow the last benefits, but never make good what was not paid.
func TestAnEmptyFundDoesNotRevive(t *testing.T) {
	t.Parallel()
	paying := func(rate float64) *figure.Graph {
		return poorPlan(t, openPeriod+fmt.Sprintf("[funding.fixed_rate]\ngrowth = '3%%'\nrate = %.4f\n", rate), "").clean(fewStay)
	}
	g := paying(valueOf(paying(0), "gasb67.entrant_cost") + 0.005)
	first, last := int(valueOf(g, "gasb67.runs_out"))-firstSimulated, len(g.List("gasb67.projection.years"))
	if !(inTestYear(g, last, "flow") > 0) {
		t.Fatal("contributions never overtake the benefits")
	}
	for n := first; n <= last; n++ {
		if inTestYear(g, n, "uncovered") != inTestYear(g, n, "benefits") {
			t.Fatalf("the benefits of year %d are covered", n)
		}
	}
}

func TestMembersAreValuedAtTheSingleRate(t *testing.T) {
	t.Parallel()
	files := map[string]string{"accounting.toml": "[accounting.gasb67]\n", "inputs/accounting.csv": bondYield}
	folders, graphs := simulation{
		years: 1, assets: 3e6, funding: openPeriod + tenthBudgeted, files: files,
		paid: func(_ int, last *figure.Graph) float64 { return valueOf(last, "contribution.appropriation") },
		prepare: func(_ int, next example) {
			next.write("inputs/accounting.csv", strings.Replace(bondYield, "4%", "3%", 1))
		},
	}.run(t)
	was, now := valueOf(graphs[0], "gasb67.discount_rate"), valueOf(graphs[1], "gasb67.discount_rate")
	if !(now < was && was < assumedInterest) {
		t.Fatalf("the single rates are %f and %f", was, now)
	}

	// Each liability is what a funding valuation gives at that rate.
	fundedAt := func(year int, rate float64) float64 {
		e := poorPlan(t, openPeriod, "").write("accounting.toml", "").write("inputs/accounting.csv", "figure,value\n").
			write(fmt.Sprintf("census/%d.csv", firstSimulated+year), censusOf(folders[year], year)).
			edit("valuation.toml", `^interest = "7%"`, fmt.Sprintf("interest = %.4f", rate))
		if year > 0 {
			e.edit("valuation.toml", "2030-06-30", "2031-06-30").write("census/2030.csv", censusOf(folders[0], 0))
		}
		return valueOf(e.figures(pipeline.Options{}), "liability.total")
	}
	wantNear(t, graphs[0], "gasb67.liability", fundedAt(0, was), 3)
	wantNear(t, graphs[0], "gasb67.low.liability", fundedAt(0, was-0.01), 3)
	wantNear(t, graphs[0], "gasb67.high.liability", fundedAt(0, was+0.01), 3)
	wantNear(t, graphs[1], "gasb67.assumption_changes", fundedAt(1, now)-fundedAt(1, was), 6)

	folders[0].write("accounting.toml", "[accounting.gasb67]\ndiscount_rate = '7%'\n").wantFailure("discount_rate")
}

func censusOf(e example, year int) string {
	e.t.Helper()
	text, err := os.ReadFile(filepath.Join(e.dir, "census", fmt.Sprintf("%d.csv", firstSimulated+year)))
	if err != nil {
		e.t.Fatal(err)
	}
	return string(text)
}

func TestTheSimpleProjectionIsQuestionedWhereThePolicyPaysLess(t *testing.T) {
	t.Parallel()
	newExample(t, "city").without("projection.toml").edit("statement.csv", "88000$", "1088000").edit("statement.csv", "5362300", "6362300").
		clean("the depletion test has the employer pay expenses at this year's level")
}

func TestABudgetedPlanWithoutAYieldBuildsAndSaysWhatItLacks(t *testing.T) {
	t.Parallel()
	e := poorPlan(t, openPeriod+"[funding.appropriation]\nshare = { from = 2000, start = '10%' }\n", "").without("inputs")
	g := e.clean("does not meet the standard")
	if !g.Figure("gasb67.single_rate").NA {
		t.Error("there is a single rate without a yield")
	}
	wantText(t, e.exhibit("gasb67_sensitivity"), "7.00%")
}

func TestAPlanThatStatesTheSharePaidNeedsAYield(t *testing.T) {
	t.Parallel()
	e := poorPlan(t, openPeriod, "share_paid = '10%'\n").without("inputs")
	_, err := pipeline.Check(t.Context(), e.dir, pipeline.Options{})
	wantText(t, fmt.Sprint(err), "projected to run out", "gasb67.municipal_rate")
}

// The last hires join in 2039. From then on the payroll falls as that of today's members does from now.
func TestAPlanThatClosesLaterHiresUntilThen(t *testing.T) {
	t.Parallel()
	const fixed, lastHired = openPeriod + "[funding.fixed_rate]\ngrowth = '3%'\nrate = '14%'\n", 10
	g := poorPlan(t, "new_entrants.closed_from = 2040-07-01\n"+fixed, "").clean("the plan closes on July 1, 2040", fewStay)
	wantDepletion(t, g, func(n int, _ float64) float64 {
		pay, payroll := inTestYear(g, n, "pay"), valueOf(g, "census.payroll")*math.Pow(1.03, float64(n-1))
		if n > lastHired {
			payroll = math.Pow(1.03, lastHired-1) * inTestYear(g, n-lastHired+1, "pay")
		}
		return 0.14*pay + (0.14-valueOf(g, "gasb67.entrant_cost"))*max(0, payroll-pay)
	})

	closed := poorPlan(t, "new_entrants.closed_from = 2030-07-01\n"+fixed, "payroll_growth = '2%'\n").clean("the plan hires nobody", "the plan is closed")
	wantNear(t, closed, "gasb67.projection.y5.employer", 0.14*inTestYear(g, 5, "pay"), 1)
}

func TestAMemberRateThatRisesByArithmeticIsQuestioned(t *testing.T) {
	t.Parallel()
	e := poorPlan(t, openPeriod+"[funding.fixed_rate]\ngrowth = '3%'\nrate = '14%'\n", "").without("accounting.toml", "inputs")
	e.edit("valuation.toml", `"5% \* pay"`, `"min(7%, 5% + 1% * max(0, year - 2032)) * pay"`)
	wantText(t, e.warnings(), "members' contributions change in 2033")
}

func TestTheSimpleProjectionClosesThePeriodWhenThePolicyDoes(t *testing.T) {
	t.Parallel()
	g := poorPlan(t, closedPlan+strings.Replace(openPeriod, "years = 20", "years = 20\nclosed_from = 2034", 1), "").clean()
	for n, left := range map[int]float64{5: 20, 6: 19, 24: 1, 30: 1} {
		annuity := (1 - math.Pow(1+assumedInterest, -left)) / (assumedInterest / (1 + assumedInterest))
		cost := inTestYear(g, n, "normal_cost") + (inTestYear(g, n, "liability")-inTestYear(g, n, "opening"))/annuity
		wantNear(t, g, figure.ID(fmt.Sprintf("gasb67.projection.y%d.employer", n)), max(0, cost*math.Sqrt(1+assumedInterest)-inTestYear(g, n, "member")), 1)
	}
}

// A surplus is credited over the longest period for good, and not over one that runs down to a year.
func TestTheDepletionTestStopsAtTheLongestPeriod(t *testing.T) {
	t.Parallel()
	policy := strings.Replace(openPeriod, "years = 20", "years = 20\nclosed_from = 2030\nlongest = 18\nsurplus = 'credited'", 1)
	liability := valueOf(poorPlan(t, closedPlan+policy, "").without("accounting.toml", "inputs").clean(), "liability.total")
	g := poorPlan(t, closedPlan+policy, "").edit("statement.csv", `3000000`, fmt.Sprintf("%.0f", liability+200_000)).clean()
	for n, left := range map[int]float64{1: 20, 2: 19, 3: 18, 6: 18, 12: 18} {
		annuity := (1 - math.Pow(1+assumedInterest, -left)) / (assumedInterest / (1 + assumedInterest))
		cost := inTestYear(g, n, "normal_cost") + (inTestYear(g, n, "liability")-inTestYear(g, n, "opening"))/annuity
		wantNear(t, g, figure.ID(fmt.Sprintf("gasb67.projection.y%d.employer", n)), cost*math.Sqrt(1+assumedInterest)-inTestYear(g, n, "member"), 5)
	}
}

func TestAMemberRateFromATableByYearIsQuestioned(t *testing.T) {
	t.Parallel()
	e := poorPlan(t, "table.member_rate.file = 'rates/members.csv'\n"+openPeriod+"[funding.fixed_rate]\ngrowth = '3%'\nrate = '14%'\n", "").without("accounting.toml", "inputs").
		edit("valuation.toml", `"5% \* pay"`, `"member_rate * pay"`).write("rates/members.csv", "year,rate\nunder 2033,5%\n2033 and over,7%\n")
	wantText(t, e.warnings(), "members' contributions change in 2033")
	// The engine takes the same year as the step.
	g := e.write("accounting.toml", "[accounting.gasb67]\n").write("inputs/accounting.csv", bondYield).figures(pipeline.Options{})
	for n, rate := range map[int]float64{3: 0.05, 4: 0.07} {
		if paid := inTestYear(g, n, "member") / inTestYear(g, n, "pay"); math.Abs(paid-rate) > 0.005 {
			t.Errorf("in the year from %d, members pay %.4f", firstSimulated+n-1, paid)
		}
	}
}
