package valuation_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/valuation"
)

// reference values the plan in testdata/town for one member, from docs/arithmetic.md alone: no
// formulas, tables, batches or caches. Times are years from the valuation date.
type reference struct {
	person
	date plan.Date
	half float64 // the part of the year that passes before exits
}

const townInterest = 0.07

func v(years float64) float64 { return math.Pow(1+townInterest, -years) }

func townImprovement(age int) float64 { return 0.01 * max(0, min(1, float64(95-age)/20)) }

// life is someone of an age at the valuation date.
type life struct {
	age, year        int
	female, disabled bool
}

func (l life) q(t int) float64 {
	age, tableAge := l.age+t, l.age+t
	if age >= 120 {
		return 1
	}
	if l.female {
		tableAge -= 4
	}
	q := 0.95 * makeham(tableAge) * math.Pow(1-townImprovement(age), float64(l.year+t-2015))
	if l.disabled {
		return min(1, q+0.02)
	}
	return q
}

// survival gives the chance of living from one time to a later whole year.
func (l life) survival(from float64) func(to float64) float64 {
	first := int(math.Floor(from))
	alive := []float64{1 / (1 - (from-float64(first))*l.q(first))}
	return func(to float64) float64 {
		if to <= from {
			return 1
		}
		for k := len(alive) - 1; k < int(to)-first; k++ {
			alive = append(alive, alive[k]*(1-l.q(first+k)))
		}
		return alive[int(to)-first]
	}
}

// pension values 1 a year from a time, paid monthly in advance with the chance given, and raised
// 2% on each valuation date.
func pension(from float64, chance func(time float64) float64) float64 {
	value, amount := 0.0, 1.0
	for start := from; start < 125; start, amount = math.Floor(start)+1, amount*1.02 {
		end := math.Floor(start) + 1
		first, last := chance(start)*v(start), chance(end)*v(end)
		value += amount * ((end-start)*(first+last)/2 + (first-last)/24)
	}
	return value
}

func (r reference) self() life {
	return life{age: r.Birth.AgeNearest(r.date), year: r.date.Year(), female: r.Sex == census.Female, disabled: r.Status == census.Disabled}
}

func (r reference) spouse() life {
	l := life{age: r.self().age - 3, year: r.date.Year(), female: r.Sex == census.Male}
	if r.SpouseBirth != 0 {
		l.age = r.SpouseBirth.AgeNearest(r.date)
	} else if !l.female {
		l.age += 6
	}
	return l
}

func (r reference) newTier() bool { return r.Hired >= 20100701 }

func (r reference) normalAge() int {
	if r.newTier() {
		return 65
	}
	return 60
}

func (r reference) accrual() float64 {
	if r.newTier() {
		return 1.0 / 60
	}
	return 1.0 / 55
}

func (r reference) raise(t int) float64 {
	t, raise := max(t, -int(r.Service)), 1.03
	if r.Service+float64(t) < 10 {
		raise = 1.05
	}
	if r.date.Year()+t >= 2026 {
		raise += 0.005
	}
	return raise
}

func (r reference) salary(t int) float64 {
	salary := r.Pay.Dollars()
	for k := 1; k <= t; k++ {
		salary *= r.raise(k)
	}
	for k := 0; k > t; k-- {
		salary /= r.raise(k)
	}
	return salary
}

func (r reference) pay(t int) float64 {
	if r.newTier() {
		return min(r.salary(t), 90000*math.Pow(1.03, float64(r.date.Year()+t-2020)))
	}
	return r.salary(t)
}

func (r reference) contribution(t int) float64 {
	switch year := r.date.Year() + t; {
	case year < 2021:
		return 0.05 * r.pay(t)
	case year == 2021:
		return 0.065 * r.pay(t)
	}
	return 0.07 * r.pay(t)
}

// lastYear is the plan year in which the time before an exit falls.
func lastYear(exit float64) int { return int(math.Ceil(exit)) - 1 }

func (r reference) allowance(until float64) float64 {
	var pay float64
	for halves := range 6 {
		pay += r.pay(lastYear(until-float64(halves)/2)) / 6
	}
	return r.accrual() * (r.Service + until) * pay
}

func (r reference) retirementPension(exit, until float64) float64 {
	early := max(0, float64(r.normalAge()-r.self().age)-exit)
	return max(r.allowance(until)*max(0, 1-0.03*early), r.veteran*1000*(r.Service+until))
}

type rates struct{ retire, withdraw, disable, die float64 }

func (q rates) stay() float64 { return 1 - q.retire - q.withdraw - q.disable - q.die }

func (r reference) rates(t int) rates {
	can := func(t int) bool { return r.self().age+t >= r.normalAge() || r.Service+float64(t) >= 25 }
	q := rates{withdraw: 0.01 + 0.08/(1+r.Service+float64(t)), disable: 0.003, die: r.self().q(t) / 2}
	if r.Sex == census.Female {
		q.disable = 0.002
	}
	switch {
	case r.self().age+t >= 72:
		q.retire, q.withdraw = 1-q.disable-q.die, 0
	case can(t) && !can(t-1):
		q.retire = 0.3
	case can(t):
		q.retire = 0.12
	}
	return q
}

// deferred values 1 a year from the normal age, for someone alive at a time.
func (r reference) deferred(from float64) float64 {
	return pension(max(from, float64(r.normalAge()-r.self().age)), r.self().survival(from))
}

func (r reference) joint(from, survivor, popUp float64) float64 {
	member, spouse := r.self().survival(from), r.spouse().survival(from)
	return pension(from, func(t float64) float64 {
		return member(t)*spouse(t) + popUp*member(t)*(1-spouse(t)) + survivor*(1-member(t))*spouse(t)
	})
}

func (r reference) balanceAtExit(opening, credit float64) float64 {
	if r.half == 1 {
		return opening*1.02 + credit*math.Sqrt(1.02)
	}
	return opening*math.Pow(1.02, r.half) + r.half*credit
}

// future is the value of each year's exits, and of its pay, time and contributions.
type future struct{ exits, pay, years, contributions []float64 }

func sum(xs []float64) (total float64) {
	for _, x := range xs {
		total += x
	}
	return total
}

// project follows the member from a plan year, with benefits that stop growing at a time.
func (r reference) project(from int, balance, frozen float64) (f future) {
	disabled := r.self()
	disabled.disabled = true
	for t, active := from, 1.0; active > 1e-15; t++ {
		q, exit := r.rates(t), float64(t)+r.half
		until, credit := min(exit, frozen), r.contribution(t)
		if float64(t) >= frozen {
			credit = 0
		}
		refund := r.balanceAtExit(balance, credit) * v(exit)
		leaving, pay, accrued := refund, r.pay(lastYear(until)), 1.0
		if r.Service+float64(t) >= 10 {
			leaving = max(refund, r.allowance(until)*r.deferred(exit))
		}
		if until < exit {
			accrued = (r.Service + until) / (r.Service + exit)
		}
		f.exits = append(f.exits, active*(q.retire*r.retirementPension(exit, until)*r.joint(exit, 0.8*0.5, 1)+
			q.withdraw*leaving+
			q.disable*0.4*pay*accrued*pension(exit, disabled.survival(exit))+
			q.die*(refund+0.8*0.01*(r.Service+until)*pay*pension(exit, r.spouse().survival(exit)))))
		worked := active * (q.stay() + r.half*(1-q.stay())) * v(float64(t)+0.5)
		f.pay, f.years, f.contributions = append(f.pay, worked*r.pay(t)), append(f.years, worked), append(f.contributions, worked*credit)
		balance, active = balance*1.02+credit*math.Sqrt(1.02), active*q.stay()
	}
	return f
}

type answer struct{ present, liability, normalCost, futurePay, contributions float64 }

func (r reference) active(method plan.CostMethod) answer {
	balance := r.Balance.Dollars()
	f := r.project(0, balance, math.Inf(1))
	a := answer{present: sum(f.exits), futurePay: sum(f.pay), contributions: f.contributions[0]}
	switch method {
	case plan.ProjectedUnitCredit:
		for t, worth := range f.exits {
			exit := float64(t) + r.half
			a.liability += worth * r.Service / (r.Service + exit)
			a.normalCost += worth * min(exit, 1) / (r.Service + exit)
		}
	case plan.UnitCredit:
		a.liability = sum(r.project(0, balance, 0).exits)
		a.normalCost = sum(r.project(0, balance, 1).exits) - a.liability
	default:
		entry := -int(r.Service)
		atEntry, stub := r.project(entry, 0, math.Inf(1)), (r.Service+float64(entry))*v(float64(entry))
		base, baseAtEntry := f.years, sum(atEntry.years)+stub
		if method == plan.EntryAgePercent {
			base, baseAtEntry = f.pay, sum(atEntry.pay)+stub*r.pay(entry)
		}
		rate := sum(atEntry.exits) / baseAtEntry
		a.liability, a.normalCost = a.present-rate*sum(base), rate*base[0]
	}
	return a
}

func (r reference) inPay() float64 {
	alive, benefit := r.self().survival(0), r.Benefit.Dollars()
	switch r.Form {
	case "joint":
		return benefit * r.joint(0, 0.5, 1)
	case "pop_up":
		return benefit * r.joint(0, 1, 1.15)
	case "certain":
		value, left := benefit*pension(0, alive), 10-float64(r.Retired.MonthsTo(r.date.AddDays(1)))/12
		for t := 0.0; t < left; t++ {
			value += benefit * min(left-t, 1) * math.Pow(1.02, t) * (13*(1-alive(t))*v(t) + 11*(1-alive(t+1))*v(t+1)) / 24
		}
		return value
	case "cash_refund":
		value := benefit * pension(0, alive)
		for t := 0.0; t < 100; t++ {
			value += (alive(t) - alive(t+1)) * v(t+0.5) * max(0, r.Balance.Dollars()-benefit*(t+0.5))
		}
		return value
	}
	return benefit * pension(0, alive)
}

func (r reference) value(method plan.CostMethod) answer {
	var held float64
	switch r.Status {
	case census.Active:
		return r.active(method)
	case census.NonContributing:
		a, accrued := r.active(method), 0.7*sum(r.project(0, r.Balance.Dollars(), 0).exits)
		return answer{0.3*a.present + accrued, 0.3*a.liability + accrued, 0.3 * a.normalCost, 0.3 * a.futurePay, 0.3 * a.contributions}
	case census.Deferred:
		held = r.Benefit.Dollars() * r.deferred(0)
	default:
		held = r.inPay()
	}
	return answer{present: held, liability: held}
}

func TestEngineAgreesWithAPlainValuation(t *testing.T) {
	const lives = 1e6 // for each row, so that cents are fine enough
	for i, method := range methods {
		for timing, half := range map[plan.CostMethod]float64{"start": 0, "middle": 0.5, "end": 1} {
			t.Run(fmt.Sprint(method, " ", timing), func(t *testing.T) {
				people := randomPeople(uint64(i)+uint64(10*half), 1500, today, lives) //nolint:gosec // a seed
				p := town(t, setting("assumptions.method", method), setting("assumptions.timing", timing))
				got := run(t, p, censusOf(people...), valuation.Options{Members: true}).Main.Members
				for row, who := range people[:40] {
					want, got := reference{who, today, half}.value(method), got[row]
					agree := func(what string, got census.Cents, want float64) {
						near(t, fmt.Sprint(who.Status, " ", who.ID, " ", who.Form, ": ", what), got.Dollars(), lives*want, max(1e-9*lives*math.Abs(want), 0.005))
					}
					agree("present value", got.PresentValue, want.present)
					agree("liability", got.Liability, want.liability)
					agree("normal cost", got.NormalCost, want.normalCost)
					agree("future pay", got.FuturePay, want.futurePay)
					agree("contributions", got.Contributions, want.contributions)
				}
			})
		}
	}
}

func TestAccumulatedBenefitsAgreeWithAPlainValuation(t *testing.T) {
	people := randomPeople(3, 60, today, 1)
	var inPay, vested, nonVested float64
	for _, who := range people {
		r := reference{who, today, 0.5}
		switch who.Status {
		case census.Active, census.NonContributing:
			accrued := sum(r.project(0, r.Balance.Dollars(), 0).exits)
			own := accrued
			if who.Service < 10 {
				own = min(accrued, who.Balance.Dollars())
			}
			vested, nonVested = vested+own, nonVested+accrued-own
		case census.Deferred:
			vested += r.value("").liability
		default:
			inPay += r.inPay()
		}
	}
	got := run(t, town(t, `assumptions.minimum_liability = "balance"`), censusOf(people...), valuation.Options{Accumulated: true}).Accumulated
	near(t, "in pay", got.InPay.Dollars(), inPay, 1)
	near(t, "vested", got.Vested.Dollars(), vested, 1)
	near(t, "not vested", got.NonVested.Dollars(), nonVested, 1)
	if nonVested == 0 {
		t.Error("the sample has nothing that is not vested")
	}
}

func TestMinimumLiabilityAgreesWithAPlainValuation(t *testing.T) {
	people := randomPeople(4, 80, today, 1)
	got := run(t, town(t, `assumptions.minimum_liability = "balance"`), censusOf(people...), valuation.Options{Members: true}).Main.Members
	raised := 0
	for row, who := range people {
		if who.Status != census.Active {
			continue
		}
		r, balance := reference{who, today, 0.5}, who.Balance.Dollars()
		a, exits := r.active(plan.ProjectedUnitCredit), r.project(0, balance, math.Inf(1)).exits[0]
		liability, nextBalance := max(a.liability, balance), balance*1.02+r.contribution(0)*math.Sqrt(1.02)
		near(t, who.ID+" liability", got[row].Liability.Dollars(), liability, 0.05)
		near(t, who.ID+" normal cost", got[row].NormalCost.Dollars(), max(a.liability+a.normalCost, exits+r.rates(0).stay()*v(1)*nextBalance)-liability, 0.05)
		if liability > a.liability {
			raised++
		}
	}
	if raised == 0 {
		t.Error("the minimum raised nobody's liability")
	}
}
