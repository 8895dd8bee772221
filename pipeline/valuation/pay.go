package valuation

import (
	"fmt"
	"slices"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/vector"
)

// payPath is each member's pay in every plan year so far, from span years ago.
type payPath struct {
	years [2 * span]*payYear
	last  int // the latest plan year filled
}

type payYear struct {
	salary, pay value // by member, unless the batch has only one
	rooms       [2]*column
	averages    []averagePay // that end with this year, as far as they have been asked for
}

// averagePay is kept because an exit at a year's end, one at the next year's start, and the walk
// from entry all ask for the same one.
type averagePay struct {
	years int
	mid   bool
	each  *column
}

// startPay fills the path up to the year that the census gives, from as far before plan year
// from as an average can reach. Earlier pay is the census pay less the assumed increases.
func (w *worker) startPay(from int) {
	w.path.last = 0
	if w.model.settings.Assumptions.CensusPay == "last_year" {
		w.path.last = -1
	}
	salary := w.payYear(w.path.last).room(0)[:len(w.members)]
	for i, row := range w.members {
		salary[i] = w.census.Members[row].Pay.Dollars()
	}
	first := value{Each: salary}
	if w.alone() {
		first = one(salary[0])
	}
	if w.model.settings.Assumptions.CensusPay == "valuation_date" {
		raise := w.raiseOf(0)
		first = w.Times(first, w.Do(vector.Sqrt, raise, value{}))
	}
	w.setSalary(w.path.last, first)
	for t := w.path.last; t > from-w.model.payHistory; t-- {
		w.setSalary(t-1, w.Times(w.payYear(t).salary, w.Do(vector.Divide, one(1), w.raise(t))))
	}
}

// extendPay fills the path to plan year t.
func (w *worker) extendPay(t int) {
	if t > w.path.last {
		w.setSalary(t, w.Times(w.payYear(w.path.last).salary, w.raise(t)))
		w.path.last = t
	}
}

// raise is the multiple by which pay rises into plan year t. It moves to the year whose rate that is.
func (w *worker) raise(t int) value {
	if w.model.settings.Assumptions.PayIncreaseAt == "end" {
		t--
	}
	return w.raiseOf(t)
}

// raiseOf is one more than the pay increase for the age and service of plan year t.
func (w *worker) raiseOf(t int) value {
	// Before the member was hired, pay is taken to have risen as in the first year.
	w.moveTo(max(t, -w.service), yearStart)
	raise := w.Do(vector.Add, w.Eval(w.rules.payIncrease.ref), one(1+w.model.vary.Pay))
	for i := range max(len(raise.Each), 1) {
		if x := raise.At(i); !(x > 0 && x < 2) {
			w.fail(w.rules.payIncrease.at, fmt.Sprintf("the pay increase is %.6g for %s at age %d", x-1, w.who(i), w.age+w.t),
				"It must be a rate above -100% and below 100%: write 3% or 0.03.")
		}
	}
	return raise
}

func (w *worker) payYear(t int) *payYear {
	if w.path.years[span+t] == nil {
		w.path.years[span+t] = new(payYear)
	}
	return w.path.years[span+t]
}

func (y *payYear) room(i int) []float64 {
	if y.rooms[i] == nil {
		y.rooms[i] = vector.NewRoom()
	}
	return y.rooms[i][:]
}

// alone reports whether the batch has one member, as most of a small plan's do. Plain numbers are then much quicker.
func (w *worker) alone() bool { return len(w.members) == 1 }

func (w *worker) setSalary(t int, salary value) {
	year, limit := w.payYear(t), w.rules.payLimit[span+t]
	if w.alone() {
		year.salary, year.pay = one(salary.At(0)), one(min(salary.At(0), limit))
		return
	}
	salary = value{Each: w.Spread(salary)}
	year.salary = vector.Keep(year.room(0), salary)
	year.pay, year.averages = year.salary, year.averages[:0]
	if !w.Do(vector.Less, one(limit), salary).Zero() {
		year.pay = vector.Keep(year.room(1), w.Do(vector.Min, salary, one(limit)))
	}
}

// payInput is pay, or an average of it, at the start of the year or at exit. Once benefits are
// frozen, an exit counts pay up to then.
func (w *worker) payInput(in vector.Input) value {
	t, mid, last := w.t, false, w.t
	if in.N%2 == 1 {
		t, mid = min(w.t+w.when.wholeYears(), w.frozen), w.when == midYear && w.t < w.frozen
		if last = t - 1; mid {
			last = t
		}
	}
	switch in.Kind {
	case inSalary:
		return w.payYear(last).salary
	case inCappedPay:
		return w.payYear(last).pay
	}
	year, years, size := w.payYear(last), int(in.N/2), len(w.members)
	if w.alone() {
		return one(w.averageOfOne(t, years, mid))
	}
	for _, a := range year.averages {
		if a.years == years && a.mid == mid {
			return value{Each: a.each[:size]}
		}
	}
	// An earlier batch may have left its room beyond the list's end.
	year.averages = slices.Grow(year.averages, 1)[:len(year.averages)+1]
	a := &year.averages[len(year.averages)-1]
	if a.years, a.mid = years, mid; a.each == nil {
		a.each = vector.NewRoom()
	}
	return w.average(a.each[:size], t, years, mid)
}

// average is of the years before plan year t. At mid-year half of that year stands in for half of the oldest.
func (w *worker) average(room []float64, t, years int, mid bool) value {
	newest, oldest := w.payYear(t-years).pay, w.payYear(t-years).pay
	if mid {
		newest = w.payYear(t).pay
	}
	part, pair := 1/float64(years), w.Scratch()
	clear(room)
	vector.AddTo(room, vector.Sum(pair, newest, oldest), one(part/2))
	back := 1
	for ; back+1 < years; back += 2 {
		vector.AddTo(room, vector.Sum(pair, w.payYear(t-back).pay, w.payYear(t-back-1).pay), one(part))
	}
	if back < years {
		vector.AddTo(room, w.payYear(t-back).pay, one(part))
	}
	return value{Each: room}
}

// averageOfOne adds as average does, so that a member's value is the same in any batch.
func (w *worker) averageOfOne(t, years int, mid bool) float64 {
	pay := func(back int) float64 { return w.payYear(t - back).pay.One }
	part, newest := 1/float64(years), pay(years)
	if mid {
		newest = pay(0)
	}
	sum, back := float64((newest+pay(years))*float64(part/2)), 1
	for ; back+1 < years; back += 2 {
		sum += float64((pay(back) + pay(back+1)) * part)
	}
	if back < years {
		sum += float64(pay(back) * part)
	}
	return sum
}

// earnings is each member's pay and contributions at the valuation date: those of the coming
// year, and of all years. The years themselves, valued in the same way, spread a level dollar cost.
type earnings struct {
	pay, contributions, years earning
	inDROP                    earning // pay there, whether or not it bears a cost
	used                      bool
}

type earning struct{ first, all column }

func (e *earnings) clear(size int) {
	e.used = true
	for _, part := range [...]*earning{&e.pay, &e.contributions, &e.years, &e.inDROP} {
		clear(part.first[:size])
		clear(part.all[:size])
	}
}

func (w *worker) earn(into *earning, amount, worked value) {
	vector.AddTo(into.all[:len(w.members)], amount, worked)
	if w.t == 0 {
		vector.AddTo(into.first[:len(w.members)], amount, worked)
	}
}

func (w *worker) earned(i int) Earnings {
	if !w.earnings.used {
		return Earnings{}
	}
	e, weight := w.earnings, w.weights[i]
	if x := weight * e.contributions.all[i]; !(x > -mostDollars && x < mostDollars) {
		w.fail(w.model.settings.Provisions.Contribution.At, "the contribution gives no number for "+w.who(i), notANumber)
	}
	if paid, pay := e.contributions.all[i], e.pay.all[i]; paid > contributionFloor && paid >= pay {
		w.refuse(w.model.settings.Provisions.Contribution.At, fmt.Sprintf("the contribution is %.3g times pay for %s", paid/max(pay, 1), w.who(i)), barePercentage)
	}
	if !(weight*e.pay.all[i] < mostDollars) {
		w.fail(w.rules.payIncrease.at, "pay grows impossibly large for "+w.who(i), "Check the pay increase and the census pay.")
	}
	var payroll census.Cents
	if status := w.cell.status; status == census.Active || status == census.DROP && w.model.payInDROP {
		payroll = cents(weight * w.payYear(0).pay.At(i))
	}
	onPayroll := e.pay.first[i] + float64(e.inDROP.first[i]*(flag(w.model.payInDROP)-flag(w.model.costInDROP)))
	return Earnings{
		PayrollEarned: cents(weight * onPayroll),
		Payroll:       payroll, Pay: cents(weight * e.pay.first[i]), FuturePay: cents(weight * e.pay.all[i]),
		Contributions: cents(weight * e.contributions.first[i]), FutureContributions: cents(weight * e.contributions.all[i]),
	}
}
