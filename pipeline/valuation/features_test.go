package valuation_test

import (
	"math"
	"os"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/valuation"
)

// byHand is a plan small enough to work in one's head: no interest, yearly payments, and
// everyone dies in the year of age 64.
func byHand(t *testing.T, provisions, assumptions string) *plan.Plan {
	t.Helper()
	return read(t, map[string]string{"valuation.toml": "valuation = { date = 2020-06-30, interest = 0 }\n" +
		"[provisions]\npayments_per_year = 1\n" + provisions + "\n[assumptions]\nmortality.retired = 'age >= 64'\n" + assumptions})
}

func aged(age int, status census.Status) person {
	return person{Member: census.Member{
		ID: "1", Status: status, Sex: census.Male, Birth: today.AddYears(-age), Retired: 20180701, Hired: 20100701,
		Service: 10, Pay: 1000_00, Benefit: 100_00, Balance: 240_00, Weight: 1,
	}}
}

func TestPensionsWorkedByHand(t *testing.T) {
	for _, test := range []struct {
		provisions, assumptions string
		want                    float64
	}{
		{"", "", 300}, // paid at 62, 63 and 64
		{"in_arrears = true", "", 200},
		{"cola = { rate = '10%' }", "", 100 + 110 + 121},
		{"cola = { rate = '10%', delay = 4 }", "", 100 + 100 + 110},
		{"cola = { rate = '10%', kind = 'simple' }", "", 100 * (1.2 + 1.3 + 1.4) / 1.2},
		{"cola = { rate = '10%', kind = 'cumulative', share = 0.5 }", "", 100 * (1.105 + 1.1655 + 1.23205) / 1.105},
		{"form.life.certain = 10", "", 800},
		{"form.life = { certain = 3, term = 3 }", "", 100},
		{"form.life.term = 2", "", 0},
		{"form.life.survivor = '50%'", "husband_older = 3", 300 + 3*50},
		{"form.life.pop_up = 1.5", "husband_older = -2", 100 + 2*150},
		{"form.life.refund = 'balance + 100'", "", 300 + 340 - 250},
		{"benefit.x = { on = ['retired'], pays = 'spouse_pension', amount = '10% * pay' }", "husband_older = 2\nmarried = 0.5", 300 + 0.5*2*100},
		{"benefit.x = { on = ['retired'], pays = 'death_benefit', amount = 70 }", "", 370},
		{"benefit.x = { on = ['retired'], pays = 'death_benefit', amount = 70, ends = 64 }", "", 300},
		{"benefit.x = { on = ['retired'], pays = 'death_benefit', amount = 70, insured = true }", "", 300},
		{"benefit.x = { on = ['retired'], amount = 10, starts = 63, ends = 64 }", "", 310},
		{"benefit.x = { on = ['retired'], pays = 'lump_sum', amount = 'annuity(63)', eligible = 'hired > \"2010-06-30\" and type != \"early\"' }", "", 302},
	} {
		who := aged(62, census.Retired)
		who.Form = "life"
		got := run(t, byHand(t, test.provisions, test.assumptions), censusOf(who), valuation.Options{}).Main.Total()
		near(t, test.provisions, got.Liability.Dollars(), test.want, 0.005)
	}
}

func lineOf(v *valuation.Valuation, name string) valuation.Values {
	return v.Sum(func(p valuation.Part) bool { return p.Line.Name == name })
}

func TestCompetingDecrementsWorkedByHand(t *testing.T) {
	const benefits = "benefit.a = { on = ['death'], pays = 'lump_sum', amount = 1000 }\nbenefit.b = { on = ['retirement'], pays = 'lump_sum', amount = 1000 }"
	const rates = "decrement.death.rate = 0.2\ndecrement.withdrawal.rate = 0.3\ndecrement.retirement.rate = 1\n"
	for more, want := range map[string][2]float64{
		"":                                 {200, 500},
		"decrement.death.timing = 'start'": {200, 0.8 * 700},
		"rates = 'independent'":            {200 * (1 - 1.3/2 + 0.3/3), 1000 * (1 - 0.5/2 + 0.06/3)},
	} {
		got := run(t, byHand(t, benefits, rates+more), censusOf(aged(50, census.Active)), valuation.Options{}).Main
		near(t, more+" death", lineOf(got, "a").PresentValue.Dollars(), want[0], 0.005)
		near(t, more+" retirement", lineOf(got, "b").TermCost.Dollars(), want[1], 0.005)
	}
}

func TestIncreasesAndInsuranceHaveTheirOwnLines(t *testing.T) {
	p := byHand(t, `cola = { rate = "10%", report_as = "cola" }
benefit.pension_at_62 = { on = ["retirement"], amount = 100 }
benefit.life = { on = ["death"], pays = "lump_sum", amount = "pay", insured = true }`,
		"timing = 'start'\ndecrement.retirement.rate = 'age >= 62'\ndecrement.death.rate = 'if(age < 62, 0.1, 0)'")
	got := run(t, p, censusOf(aged(60, census.Active)), valuation.Options{}).Main
	near(t, "the level pension", lineOf(got, "pension_at_62").PresentValue.Dollars(), 0.81*300, 0.005)
	near(t, "its increases", lineOf(got, "cola").PresentValue.Dollars(), 0.81*31, 0.005)
	near(t, "the insurance", lineOf(got, "life").PresentValue.Dollars(), 190, 0.005)
	near(t, "its term cost", lineOf(got, "life").TermCost.Dollars(), 100, 0.005)
	near(t, "its payments", got.Years[1].InsuredPayments, 90, 1e-9)
	near(t, "the pension liability", got.Total().Liability.Dollars(), 0.81*331*10/12, 0.01)
}

func TestNonContributingMembersWorkedByHand(t *testing.T) {
	const benefits = `benefit.a = { on = ["retirement"], pays = "lump_sum", amount = "service * pay" }
benefit.b = { on = ["non_contributing"], pays = "lump_sum", amount = "balance" }`
	const projected, accrued = 10 * 1100, 10 * 1000
	for how, want := range map[string]float64{
		"{}":                                    accrued,
		"{ returning = 0.3 }":                   0.3*projected + 0.7*accrued,
		"{ returning = 0.3, others = 'leave' }": 0.3*projected + 0.7*240,
		"{ returning = 0.3, left = 'pay > 0' }": 240,
	} {
		p := byHand(t, benefits, "timing = 'start'\npay_increase = 'if(year > 2020, 0.1, 0)'\ndecrement.retirement.rate = 'age >= 62'\nnon_contributing = "+how)
		got := run(t, p, censusOf(aged(60, census.NonContributing)), valuation.Options{}).Main.Total()
		near(t, how, got.Liability.Dollars(), want, 0.01)
	}
}

func TestAClosedPlanHasNoEntrant(t *testing.T) {
	p := byHand(t, "", "decrement.retirement.rate = 'age >= 51'\nnew_entrants.closed = true")
	got := run(t, p, censusOf(aged(50, census.Active)), valuation.Options{Projection: true})
	if years := got.Main.Years; len(got.Entrant) != 0 || len(years) != 2 || years[1].Payroll != 1000 || years[1].Pay != 500 {
		t.Errorf("got the entrant %v and the years %v", got.Entrant, years)
	}
}

func TestTheManualsSmallPlanIsValued(t *testing.T) {
	page, err := os.ReadFile("../../docs/engine.md")
	if err != nil {
		t.Fatal(err)
	}
	_, example, _ := strings.Cut(string(page), "```toml\n")
	example, _, _ = strings.Cut(example, "```")
	p := read(t, map[string]string{
		"valuation.toml":    "valuation = { date = 2020-06-30, interest = '7%' }\n" + example,
		"rates/healthy.csv": byAge(makeham), "rates/turnover.csv": byAge(func(int) float64 { return 0.03 }),
	})
	got := run(t, p, censusOf(aged(40, census.Active)), valuation.Options{}).Main
	for _, line := range []string{"retirement", "deferred", "refund"} {
		if lineOf(got, line).Liability <= 0 {
			t.Errorf("there is no liability for %s", line)
		}
	}
}

func TestRateIsAdjustedAsInTheValuation(t *testing.T) {
	got, err := valuation.Rate(&town(t).Settings, "healthy", true, 70, 0, 2025)
	if err != nil {
		t.Fatal(err)
	}
	near(t, "the rate", got, 0.95*makeham(66)*math.Pow(0.99, 10), 1e-15)
}
