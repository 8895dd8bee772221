package valuation_test

import (
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/valuation"
)

// elaborate turns on what the plain valuation leaves out.
var elaborate = []string{
	`provisions.cola = { rate = "3%", share = "60%", kind = "cumulative", delay = 2, on = "anniversary", report_as = "cola" }`,
	`provisions.form.joint = { pop_up = 1.1, certain = 5, refund = "savings" }`,
	`provisions.account.savings.interest = "interest"`,
	`provisions.benefit.burial = { on = ["retirement", "retired", "deferred"], pays = "death_benefit", amount = 5000, starts = 62 }`,
	`provisions.benefit.bridge = { on = ["retirement"], amount = "100 * service * annuity(65) / annuity(age)", ends = 65, level = true }`,
	`provisions.benefit.widow = { on = ["disability", "disabled"], pays = "spouse_pension", amount = 4000 }`,
	`provisions.benefit.spouse.greatest_of = "leaving"`,
	`assumptions.decrement.retirement.timing = "start"`,
	`assumptions.decrement.withdrawal.timing = "end"`,
	`assumptions.eligibility = "exit"`,
	`assumptions.pay_increase_at = "end"`,
	`assumptions.mortality.retired = "healthy * if(veteran or tier == 'new', 1, 0.9) * if(given(benefit), 1 - benefit / 1000000, 1)"`,
	`assumptions.mortality.spouse = "0.8 * healthy"`,
	`assumptions.rates = "independent"`,
	`assumptions.non_contributing = { others = "leave", left = "veteran" }`,
}

// eachPlan runs a test on the plain plan and on the elaborate one, under every method.
func eachPlan(t *testing.T, more []string, test func(t *testing.T, p *plan.Plan, people []person)) {
	t.Helper()
	for i, method := range methods {
		for name, changes := range map[string][]string{"plain": nil, "elaborate": elaborate} {
			t.Run(fmt.Sprint(name, " ", method), func(t *testing.T) {
				changes = append(append([]string{setting("assumptions.method", method)}, changes...), more...)
				people := randomPeople(uint64(20+i), 400, today, 1000) //nolint:gosec // a seed
				people[0].Status, people[0].HeldAtBalance, people[0].Birth, people[0].Balance = census.NonContributing, true, 0, 1234_00
				if method == plan.UnitCredit {
					people = people[:100] // its projection values each year's accrual apart
				}
				test(t, town(t, changes...), people)
			})
		}
	}
}

func TestPaymentsDiscountToThePresentValue(t *testing.T) {
	eachPlan(t, nil, func(t *testing.T, p *plan.Plan, people []person) {
		got := run(t, p, censusOf(people...), valuation.Options{}).Main
		var value float64
		for k, year := range got.Years {
			value += v(float64(k)) * (year.Payments.Start + year.Payments.Middle*v(0.5) + year.Payments.End*v(1))
		}
		near(t, "the value of the payments", value, got.Total().PresentValue.Dollars(), 1e-10*value)
	})
}

func TestPresentValueIsLiabilityAndEachYearsNormalCost(t *testing.T) {
	for _, minimum := range []string{"0", "balance * (status == 'active')"} {
		eachPlan(t, []string{fmt.Sprintf("assumptions.minimum_liability = %q", minimum)}, func(t *testing.T, p *plan.Plan, people []person) {
			results, err := valuation.Run(t.Context(), p, reviewOf(censusOf(people...), nil), valuation.Options{Projection: true})
			if err != nil {
				t.Fatal(err)
			}
			total, years := results.Main.Total(), results.Main.Years
			var costs, pay, contributions float64
			for k, year := range years {
				costs += v(float64(k)) * year.NormalCost
				pay += v(float64(k)+0.5) * year.Pay
				contributions += v(float64(k)+0.5) * year.Contributions
			}
			tolerance := 1e-10 * total.PresentValue.Dollars()
			near(t, "liability and normal costs", total.Liability.Dollars()+costs, total.PresentValue.Dollars(), tolerance)
			near(t, "the first year's liability", years[0].Liability, total.Liability.Dollars(), tolerance)
			near(t, "the first year's normal cost", years[0].NormalCost, total.NormalCost.Dollars(), tolerance)
			near(t, "future pay", pay, total.FuturePay.Dollars(), tolerance)
			near(t, "future contributions", contributions, total.FutureContributions.Dollars(), tolerance)
			near(t, "an entrant's headcount", results.Entrant[0].Actives, 1, 1e-12)
			if p.Assumptions.Rates == "" { // in the elaborate plan an old entrant can retire at once
				near(t, "an entrant's liability", results.Entrant[0].Liability, 0, 1e-6)
			}
		})
	}
}

func TestMembersAddToTheTotals(t *testing.T) {
	c := censusOf(randomPeople(5, 500, today, 1)...)
	got := run(t, town(t, elaborate...), c, valuation.Options{Members: true}).Main
	var text strings.Builder
	if err := valuation.WriteMembers(&text, c, got); err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(text.String())).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	sums := map[string]census.Cents{}
	for _, row := range rows[1:] {
		for i := 4; i < len(row); i++ {
			cents, _ := strconv.ParseInt(strings.Replace(row[i], ".", "", 1), 10, 64)
			sums[rows[0][i]] += census.Cents(cents)
		}
	}
	total := got.Total()
	if diff := cmp.Diff(map[string]census.Cents{
		"present_value": total.PresentValue, "liability": total.Liability, "normal_cost": total.NormalCost,
		"future_normal_cost": total.FutureNormalCost(), "term_cost": total.TermCost, "future_pay": total.FuturePay,
		"member_contributions": total.Contributions, "future_member_contributions": total.FutureContributions,
	}, sums); diff != "" {
		t.Error(diff)
	}
	if lines := got.Sum(func(p valuation.Part) bool { return !p.Line.Insured }); lines != total.Values {
		t.Errorf("the lines add to %v, and the total is %v", lines, total.Values)
	}
}

func TestResultsDoNotDependOnCoresOrRowOrder(t *testing.T) {
	p, people := town(t, elaborate...), randomPeople(6, 20000, today, 1)
	options := valuation.Options{Projection: true, Accumulated: true}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	want := run(t, p, censusOf(people...), options)
	runtime.GOMAXPROCS(5)
	rand.New(rand.NewPCG(1, 2)).Shuffle(len(people), func(i, j int) { people[i], people[j] = people[j], people[i] }) //nolint:gosec // seeded
	if diff := cmp.Diff(want, run(t, p, censusOf(people...), options), valuation.WholeResults); diff != "" {
		t.Error(diff)
	}
}

// The weight is large enough for cents to show a difference in the last few bits.
func TestTraceAddsToWhatTheValuationUsed(t *testing.T) {
	eachPlan(t, []string{`assumptions.minimum_liability = "balance"`}, func(t *testing.T, p *plan.Plan, people []person) {
		for i := range people {
			people[i].Weight = 1e6
		}
		c := censusOf(people...)
		members := run(t, p, c, valuation.Options{Members: true}).Main.Members
		for row, who := range people[:25] {
			trace, err := valuation.Trace(p, c, who.ID)
			if err != nil {
				t.Fatal(err)
			}
			if trace.Total != members[row] {
				t.Errorf("%s alone has %v, and in the census %v", who.ID, trace.Total, members[row])
			}
			sums := addAwards(trace)
			for _, line := range trace.Lines {
				got, tolerance := sums[line.Line.Name], 0.006+1e-13*math.Abs(line.PresentValue.Dollars())
				near(t, who.ID+" present value of "+line.Line.Name, got.PresentValue, line.PresentValue.Dollars(), tolerance)
				near(t, who.ID+" liability of "+line.Line.Name, got.Liability, line.Liability.Dollars(), tolerance)
				near(t, who.ID+" normal cost of "+line.Line.Name, got.NormalCost, line.NormalCost.Dollars(), tolerance)
			}
		}
	})
}

func addAwards(trace *valuation.MemberTrace) map[string]valuation.Shares {
	sums := map[string]valuation.Shares{}
	for _, projection := range trace.Projections {
		for _, year := range projection.Years {
			for _, a := range year.Awards {
				sum, value := sums[a.Line], trace.Weight*a.Value()
				sum.PresentValue += value * a.Shares.PresentValue
				sum.Liability += value * a.Shares.Liability
				sum.NormalCost += value * a.Shares.NormalCost
				sums[a.Line] = sum
			}
		}
	}
	return sums
}

func TestAVariationIsTheSameAsChangingTheFolder(t *testing.T) {
	c, six := censusOf(randomPeople(7, 300, today, 1)...), 0.06
	readsInterest := []string{
		`provisions.balance_interest = "interest"`, `provisions.benefit.cash = { on = ["withdrawal"], pays = "lump_sum", amount = "100 * annuity(65)" }`,
	}
	for _, test := range []struct {
		vary          valuation.Variation
		base, changes []string
	}{
		{valuation.Variation{Interest: &six}, nil, []string{`valuation.interest = "6%"`}},
		{valuation.Variation{Interest: &six, InFormulas: true}, readsInterest[:1], []string{`valuation.interest = "6%"`}},
		{valuation.Variation{Interest: &six, InFormulas: true}, readsInterest[1:], []string{`valuation.interest = "6%"`}},
		{valuation.Variation{Pay: 0.01}, nil, []string{`assumptions.pay_increase = "if(service < 10, 6%, 4%) + if(year >= 2026, 0.5%, 0)"`}},
		{valuation.Variation{Mortality: 0.9}, readsInterest, []string{
			`assumptions.mortality = { retired = "0.9 * healthy", disabled = "0.9 * (healthy + 2%)" }`, `assumptions.decrement.death.rate = "0.9 * healthy / 2"`,
		}},
	} {
		for _, method := range methods {
			test.vary.Method = method
			got := run(t, town(t, test.base...), c, valuation.Options{Variations: []valuation.Variation{test.vary}}).Variations[""].Total()
			want := run(t, town(t, slices.Concat(test.base, test.changes, []string{setting("assumptions.method", method)})...), c, valuation.Options{}).Main.Total()
			near(t, fmt.Sprint(method, test.changes, " liability"), got.Liability.Dollars(), want.Liability.Dollars(), 0.05)
			near(t, fmt.Sprint(method, test.changes, " normal cost"), got.NormalCost.Dollars(), want.NormalCost.Dollars(), 0.05)
		}
	}
}

func TestBasesAndLastYearsSettings(t *testing.T) {
	c, richer, slower := censusOf(randomPeople(8, 200, today, 1)...), `provisions.define.accrual = "1/50"`, `valuation.interest = "6%"`
	p := town(t, richer, slower)
	p.Prior = town(t).Settings
	p.Bases = []plan.Basis{{Name: "same", Settings: town(t, slower, richer).Settings}, {Name: "poorer", Settings: town(t, slower).Settings}}
	got := run(t, p, c, valuation.Options{})
	if got.Bases["same"] != got.Main {
		t.Error("a basis that changes nothing was valued again")
	}
	for changes, got := range map[string]*valuation.Valuation{"": got.Unchanged, richer: got.OldAssumptions, slower: got.Bases["poorer"]} {
		if want := run(t, town(t, changes), c, valuation.Options{}).Main.Total(); got.Total() != want {
			t.Errorf("with %q: got %v, want %v", changes, got.Total(), want)
		}
	}
}

// Each change leaves some tier or status alone, which the basis then borrows from the main valuation.
func TestABasisIsTheSameAsValuingItAlone(t *testing.T) {
	p, c := town(t), censusOf(randomPeople(8, 200, today, 1)...)
	for _, change := range []string{
		`provisions.define.accrual = "1/50"`, `provisions.define.normal_age = 62`, `provisions.tier.new.define.accrual = "1/70"`,
		`provisions.cola.rate = "1%"`, `provisions.benefit.disability = { on = ["disabled"], amount = 100 }`, `provisions.benefit.spouse = false`,
		`provisions.benefit.life_insurance.insured = false`, `provisions.benefit.refund.on = ["death"]`, `provisions.form.joint.survivor = 1`,
		`assumptions.define.can_retire = "age >= 55"`, `provisions.schedule.wage_base.from.2020 = 50000`,
		// These change an annuity's expected payments, which other bases share.
		`assumptions.table.healthy.multiplier = "90%"`, `assumptions.table.improvement.multiplier = "50%"`, `assumptions.mortality.retired = "healthy * 0.9"`,
		`provisions.payments_per_year = 1`, `provisions.in_arrears = true`, `provisions.cola.kind = "simple"`, `provisions.cola.delay = 3`,
	} {
		p.Bases = append(p.Bases, plan.Basis{Name: change, Settings: town(t, change).Settings})
	}
	got := run(t, p, c, valuation.Options{})
	for _, basis := range p.Bases {
		want := run(t, &plan.Plan{Settings: basis.Settings}, c, valuation.Options{}).Main
		want.Years, want.FutureService = nil, 0 // a basis does not project the members
		if diff := cmp.Diff(want, got.Bases[basis.Name], valuation.WholeResults); diff != "" || want.Total() == got.Main.Total() {
			t.Errorf("%s changes nothing, or differs as a basis:\n%s", basis.Name, diff)
		}
	}
}

func TestLastYearsSettingsValueANewTierAndANewDecrement(t *testing.T) {
	people := randomPeople(8, 100, today, 1)
	want := run(t, town(t, `provisions.tier.old.hired_before = 1900-01-01`, `provisions.tier.new.hired_from = 1900-01-01`), censusOf(people...), valuation.Options{})
	for i := range people {
		people[i].Tier = "newest"
	}
	p := town(t, `provisions.tier.newest.define = { normal_age = 65, accrual = "1/60" }`, `provisions.tier.newest.pay_limits = ["wage_base"]`,
		`provisions.benefit.accident = { on = ["accident"], amount = "pay" }`, `assumptions.decrement.accident = { cause = "disability", rate = "0.1%" }`)
	p.Prior = town(t).Settings
	got := run(t, p, censusOf(people...), valuation.Options{})
	if got.Unchanged.Total() != want.Main.Total() || got.OldAssumptions.Total() != want.Main.Total() || got.Main.Total() == want.Main.Total() {
		t.Errorf("got %v, then %v, then %v; want the first two to be %v", got.Unchanged.Total(), got.OldAssumptions.Total(), got.Main.Total(), want.Main.Total())
	}
}

func TestProgressAndCancellation(t *testing.T) {
	p, c := town(t), censusOf(randomPeople(9, 500, today, 1)...)
	var reports []int
	run(t, p, c, valuation.Options{Accumulated: true, Progress: func(done, total int) { reports = append(reports, total-done) }})
	if len(reports) < 10 || reports[0] < 500 || reports[len(reports)-1] != 0 {
		t.Errorf("the work left was reported as %v", reports)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var last int
	_, err := valuation.Run(ctx, p, reviewOf(c, nil), valuation.Options{Progress: func(done, _ int) { last = done; cancel() }})
	if !errors.Is(err, context.Canceled) || last == 500 {
		t.Errorf("a cancelled run valued %d members and gave %v", last, err)
	}
}
