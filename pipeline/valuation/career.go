package valuation

import (
	"fmt"

	"github.com/annuary/annuary/pipeline/internal/vector"
	"github.com/annuary/annuary/pipeline/plan"
)

// walk is one projection of a batch through its years of service.
type walk struct {
	purpose Purpose
	from    int // the first plan year
	frozen  int // the plan year from which benefits stop accruing
	// share is the part of each member who is expected to live this projection out. It is zero for
	// a projection that only measures a cost.
	share     float64
	prorating bool      // benefits are spread over service as they are valued
	earns     *earnings // where pay and contributions go, if anywhere
}

// career is the state of the walk in hand.
type career struct {
	walk
	when        exitTime
	tallies     []tally
	path        payPath
	accounts    []carriedValue
	active      carriedValue // the chance of being in service
	perYear     value        // one over the service at exit
	atEntry     *earnings
	drop        dropWork
	openedEmpty bool // no account had anything in it when the walk began
	hiredNow    bool // the member stands in for one of the newest tier

	chances []value // of each decrement
	rateRow []float64
	priced  []priced
}

// carriedValue outlasts the plan year in which it is computed. It alternates between two rooms,
// because next year's value is made from this year's.
type carriedValue struct {
	balance value
	rooms   *[2]column
}

func (c *carriedValue) keep(t int, v value) { c.balance = vector.Keep(c.rooms[t&1][:], v) }

// moveTo moves to the start of a plan year or, from there, to a later time in it.
func (w *worker) moveTo(t int, when exitTime) {
	if w.t, w.when = t, when; when != yearStart {
		w.Tick(vector.Exit, 2*span*int(when)+span+t)
	} else {
		w.Tick(vector.Year, span+t)
	}
}

// exitAt is the years from the valuation date to the exit in hand.
func (w *worker) exitAt() float64 { return float64(w.t) + w.when.passed() }

// enter begins a plan year in service.
func (w *worker) enter(t int) {
	w.extendPay(t)
	w.moveTo(t, yearStart)
}

// startAccounts opens the accounts at the valuation date or, empty, at entry.
func (w *worker) startAccounts(from int) {
	w.moveTo(0, yearStart)
	w.openedEmpty = true
	for i, rule := range w.rules.accounts {
		if w.accounts[i].balance = (value{}); w.purpose != FromEntry {
			w.accounts[i].keep(from-1, w.Eval(rule.opening))
		}
		w.openedEmpty = w.openedEmpty && w.accounts[i].balance.Zero()
	}
}

// project follows the batch until nobody is left in service, and leaves the value of the benefits
// in the tallies.
func (w *worker) project(how walk) {
	w.walk = how
	discard(w.tallies)
	w.startAccounts(how.from)
	if how.earns != nil {
		how.earns.clear(len(w.members))
	}
	w.drop.years = 0
	w.job.trace.begin(how)
	w.active.balance = one(1)
	for t := how.from; (!w.active.balance.Zero() || t-how.from < w.drop.years) && len(w.problems) == 0; t++ {
		if w.age+t > lastAge {
			w.missed = lookup{}
			w.fail(w.model.settings.Assumptions.At, fmt.Sprintf("%s is never certain to leave service", w.who(0)),
				"Let the rate of retirement reach 1: if(age >= 75, 1, ...), say.")
			return
		}
		w.enter(t)
		w.year()
	}
}

func (w *worker) year() {
	opening := w.active.balance
	w.job.trace.year(w, opening)
	w.checkLimits(w.rules.limits)
	w.noteMinimum(opening)
	staying := w.leave(w.rules.exits[yearStart], opening)
	w.moveTo(w.t, midYear)
	closing := w.leave(w.rules.exits[midYear], staying)

	if w.earns != nil {
		worked := w.Times(w.Do(vector.Add, staying, closing), one(0.5))
		discounted := w.Times(worked, one(w.model.discount.at(w.t, true)))
		w.workYear(opening, worked, discounted)
		if w.t-w.from < w.drop.years {
			w.workInDROP()
		}
	}
	if last := w.rules.exits[yearEnd]; len(last) > 0 {
		w.moveTo(w.t, yearEnd)
		closing = w.leave(last, closing)
	}
	for i, rule := range w.rules.accounts {
		w.accounts[i].keep(w.t, w.Eval(rule.closing))
	}
	if closing.Each != nil {
		closing = vector.Of(closing.Each)
	}
	w.active.keep(w.t, closing)
}

// workYear counts the pay and contributions of the part of the year that is worked.
func (w *worker) workYear(opening, worked, discounted value) {
	pay, base := w.payYear(w.t).pay, one(1)
	if w.share > 0 {
		discounted = w.Times(discounted, one(w.share))
		w.earn(&w.earns.contributions, w.Eval(w.rules.contribution), discounted)
	}
	w.earn(&w.earns.pay, pay, discounted)
	if w.model.method == plan.EntryAgeDollar {
		w.earn(&w.earns.years, base, discounted)
	} else {
		base = pay
	}
	if w.share > 0 && (w.job.payments || w.job.outcomes != nil) {
		w.future.service += float64(w.share * vector.Dot(w.weights, worked))
	}
	if w.share > 0 && w.job.projection {
		w.noteWork(opening, worked, base, discounted)
	}
}

// leave applies the decrements of one time of year to those in service, and returns who stays.
func (w *worker) leave(decrements []decrement, active value) value {
	if len(decrements) == 0 || active.Zero() {
		return active
	}
	stay := w.compete(decrements)
	w.perYear = value{}
	for i := range decrements {
		d, chance := &decrements[i], w.Times(active, w.chances[i])
		w.job.trace.rate(d, w.chances[i])
		if !chance.Zero() {
			w.exit(d, chance)
		}
	}
	return w.Times(active, stay)
}
