package valuation_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/valuation"
)

const yearAgo plan.Date = 20190630

// year is two censuses. Each of last year's members is split into a row for each way in which the
// year can go, weighted by its chance, and the id ends in that way.
type year struct {
	half       float64
	prior, now []person
}

func (y *year) add(before person, way string, chance float64, change func(*person)) {
	before.ID, before.Weight = before.ID+" "+way, before.Weight*chance
	if chance > 0 {
		after := before
		change(&after)
		y.prior, y.now = append(y.prior, before), append(y.now, after)
	}
}

// widow adds the beneficiary of the latest row, with the chance that there is one.
func (y *year) widow(r reference, chance, benefit float64) {
	member := y.now[len(y.now)-1]
	y.now = append(y.now, person{Member: census.Member{
		ID: member.ID + " spouse", SurvivorOf: member.ID, Status: census.Beneficiary, Weight: member.Weight * chance,
		Sex: census.Male + census.Female - r.Sex, Birth: yearAgo.AddYears(-r.spouse().age), Benefit: inCents(benefit), Retired: 20200101,
	}})
}

func dies(p *person) { p.Status, p.Exit = census.Left, census.Died }

func (y *year) active(r reference) {
	q := r.rates(0)
	y.add(r.person, "stays", math.Round(1e12*q.stay())/1e12, func(p *person) {
		p.Service, p.Pay, p.Balance = p.Service+1, inCents(r.salary(1)), inCents(p.Balance.Dollars()*1.02+r.contribution(0)*math.Sqrt(1.02))
	})
	leaves := func(decrement string, chance float64, status census.Status, benefit float64) {
		self := r.self()
		self.disabled = status == census.Disabled
		lives := self.survival(y.half)(1)
		y.add(r.person, decrement, chance*lives, func(p *person) { p.Status, p.Benefit, p.Retired = status, inCents(benefit), 20200101 })
		y.add(r.person, decrement+" and death", chance*(1-lives), func(p *person) { dies(p); p.Type = decrement })
	}
	pay, raised := r.pay(lastYear(y.half)), 1.02
	if y.half == 1 {
		raised = 1
	}
	leaves("retirement", q.retire, census.Retired, raised*r.retirementPension(y.half, y.half))
	leaves("disability", q.disable, census.Disabled, raised*0.4*pay)
	refund := r.balanceAtExit(r.Balance.Dollars(), r.contribution(0)) * v(y.half)
	switch allowance := r.allowance(y.half); {
	case r.Service < 10 || refund > allowance*r.deferred(y.half):
		y.add(r.person, "refund", q.withdraw, func(p *person) { p.Status, p.Exit = census.Left, census.Withdrew })
	case r.self().age >= r.normalAge():
		leaves("withdrawal", q.withdraw, census.Deferred, raised*allowance)
	default:
		leaves("withdrawal", q.withdraw, census.Deferred, allowance)
	}
	y.add(r.person, "death", q.die, dies)
	y.widow(r, 0.8*r.spouse().survival(y.half)(1), raised*0.01*(r.Service+y.half)*pay)
}

func (y *year) outOfService(r reference) {
	benefit, dying, widowed := 1.02*r.Benefit.Dollars(), r.self().q(0), 0.0
	if r.Status == census.Deferred {
		benefit = r.Benefit.Dollars()
	}
	survivor, popUp := map[string]float64{"joint": 0.5, "pop_up": 1}[r.Form], map[string]float64{"joint": 1, "pop_up": 1.15}[r.Form]
	if survivor > 0 {
		widowed = r.spouse().q(0)
	}
	y.add(r.person, "lives", (1-dying)*(1-widowed), func(p *person) {
		p.Benefit, p.Balance = inCents(benefit), max(0, p.Balance-p.Benefit)
	})
	y.add(r.person, "is widowed", (1-dying)*widowed, func(p *person) { p.Form, p.SpouseBirth, p.Benefit = "", 0, inCents(popUp*benefit) })
	if y.add(r.person, "dies", dying, dies); survivor > 0 {
		y.widow(r, 1-widowed, survivor*benefit)
	}
}

func asAssumed(half float64) *year {
	y := &year{half: half}
	for _, who := range randomPeople(11, 120, yearAgo, 100) {
		r := reference{who, yearAgo, half}
		switch {
		case who.Status == census.Active:
			y.active(r)
		// What the non-contributing are assumed to do, and a certain period's heirs, fit no census.
		case who.Status != census.NonContributing && who.Form != "certain":
			if who.Form == "cash_refund" {
				r.Balance = min(r.Balance, r.Benefit) // it is used up before the first increase
			}
			y.outOfService(r)
		}
	}
	return y
}

// gains returns the year's experience, and the size of gain that rounding to cents can explain.
func (y *year) gains(t *testing.T, changes ...string) (*valuation.Experience, float64) {
	t.Helper()
	p := town(t, append(changes, `provisions.benefit.retirement.form = "life"`)...)
	results, err := valuation.Run(t.Context(), p, reviewOf(censusOf(y.now...), censusOf(y.prior...)), valuation.Options{})
	if err != nil {
		t.Fatal(err)
	}
	e, prior := results.Experience, results.Prior.Total()
	var gains census.Cents
	for _, gain := range e.Gains {
		gains += gain
	}
	if want := e.Expected - e.Payments - results.Unchanged.Total().Liability; gains != want {
		t.Errorf("the sources add to %d cents, want %d", gains, want)
	}
	near(t, "the expected liability", e.Expected.Dollars(), (prior.Liability+prior.NormalCost).Dollars()*1.07, 1)
	return e, 2e-8 * prior.Liability.Dollars()
}

func TestAYearAsAssumedGivesNoGainOrLoss(t *testing.T) {
	for timing, half := range map[plan.CostMethod]float64{"start": 0, "middle": 0.5, "end": 1} {
		y := asAssumed(half)
		for _, method := range methods {
			for _, minimum := range []string{"0", "balance"} {
				e, rounding := y.gains(t, setting("assumptions.method", method), setting("assumptions.timing", timing), "assumptions.minimum_liability = '"+minimum+"'")
				for source := range valuation.Sources {
					near(t, fmt.Sprint(method, " ", timing, " minimum ", minimum, ": ", source), e.Gains[source].Dollars(), 0, rounding)
				}
			}
		}
	}
}

func TestOneSurpriseMovesOnlyItsOwnSource(t *testing.T) {
	becomes := func(status census.Status, benefit census.Cents) func(*person) {
		return func(p *person) { p.Status, p.Benefit, p.Retired = status, benefit, 20200101 }
	}
	for _, test := range []struct {
		source   valuation.Source
		status   census.Status
		surprise func(*person)
		gain     bool
	}{
		{valuation.Pay, census.Active, func(p *person) { p.Pay += 5000_00 }, false},
		{valuation.Retirement, census.Active, becomes(census.Retired, 150000_00), false},
		{valuation.Withdrawal, census.Active, func(p *person) { p.Status, p.Exit = census.Left, census.Withdrew }, true},
		{valuation.Withdrawal, census.Active, becomes(census.Deferred, 100_00), true},
		{valuation.Disability, census.Active, becomes(census.Disabled, 150000_00), false},
		{valuation.ActiveDeaths, census.Active, dies, true},
		{valuation.RetireeDeaths, census.Retired, dies, true},
		{valuation.NonContributing, census.Deferred, dies, true},
		{valuation.COLA, census.Retired, func(p *person) { p.Benefit += 500_00 }, false},
		{valuation.DataChanges, census.Active, func(p *person) { p.Service += 2 }, false},
		{valuation.DataChanges, census.Retired, func(p *person) { p.Birth = p.Birth.AddYears(-5) }, true},
		{valuation.NewEntrants, census.Active, nil, false},
	} {
		y := asAssumed(0.5)
		row := slices.IndexFunc(y.now, func(p person) bool {
			carriesOn := strings.HasSuffix(p.ID, "stays") && p.Service > 25 && p.Balance < 4*p.Pay || strings.HasSuffix(p.ID, "lives")
			return p.Status == test.status && carriesOn
		})
		if test.surprise != nil {
			test.surprise(&y.now[row])
		} else {
			y.now = append(y.now, y.now[row])
			y.now[len(y.now)-1].ID = "new"
		}
		e, rounding := y.gains(t)
		for source := range valuation.Sources {
			if gain := e.Gains[source].Dollars(); source != test.source {
				near(t, fmt.Sprint("after a surprise in ", test.source, ", ", source), gain, 0, rounding)
			} else if math.Abs(gain) < 100*rounding || gain > 0 != test.gain {
				t.Errorf("a surprise in %s gave a gain of %.2f", source, gain)
			}
		}
	}
}

func TestANonContributingMemberIsPaidOnlyOnLeaving(t *testing.T) {
	before := aged(40, census.NonContributing)
	before.Service = 4
	for status, want := range map[census.Status][2]float64{census.NonContributing: {0, 0.07 * 240}, census.Left: {1.07 * 240, 0}} {
		now := before
		now.Status = status
		e, _ := (&year{prior: []person{before}, now: []person{now}}).gains(t, "assumptions.non_contributing.left = true")
		near(t, "the payments", e.Payments.Dollars(), want[0], 0.005)
		near(t, "the gain", e.Gains[valuation.NonContributing].Dollars(), want[1], 0.005)
	}
}

func TestTheProjectionForetellsNextYearsValuation(t *testing.T) {
	y := asAssumed(0.5)
	for _, method := range []plan.CostMethod{plan.ProjectedUnitCredit, plan.EntryAgePercent} {
		changes := []string{setting("assumptions.method", method), `provisions.benefit.retirement.form = "life"`, `assumptions.minimum_liability = "balance"`}
		want := run(t, town(t, changes...), censusOf(y.now...), valuation.Options{Projection: true}).Main.Years[0]
		got := run(t, town(t, append(changes, "valuation.date = 2019-06-30")...), censusOf(y.prior...), valuation.Options{Projection: true}).Main.Years[1]
		near(t, "liability", got.Liability, want.Liability, 1e-7*want.Liability)
		near(t, "normal cost", got.NormalCost, want.NormalCost, 1e-7*want.NormalCost)
		near(t, "payroll", got.Payroll, want.Payroll, 1e-7*want.Payroll)
		near(t, "headcount", got.Actives, want.Actives, 1e-7*want.Actives)
	}
}
