package valuation

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/vector"
	"github.com/annuary/annuary/pipeline/plan"
)

// oneTime is a one-time increase, compiled for the pensioners of one tier and status.
type oneTime struct {
	index, month               int // in the provisions; from the valuation date
	rate, firstDollars, amount ref
	inDROP                     bool // it is for those who are in DROP on its date, or else for the others
}

func (o oneTime) gives() bool { return o.rate != 0 || o.amount != 0 }

func (m *model) checkOneTime(problems *diag.List) {
	for _, o := range m.settings.Provisions.OneTimeIncreases {
		switch {
		case o.Rate.Text == "" && (o.Amount.Text == "" || o.FirstDollars.Text != ""):
			problems.Add(o.At, "increase "+o.Name+" has no rate", `Write rate = "3%", say, or an amount alone.`)
		case o.FirstInCensus != 0 && (o.FirstInCensus > o.Date.Year()+longestYears || o.FirstInCensus < o.Date.Year()-1 || m.calendar.In(o.FirstInCensus).Start() < o.Date):
			problems.Add(o.At, fmt.Sprintf("the census of %d cannot be the first to show increase %s", o.FirstInCensus, o.Name), "Give the year of a valuation on or after its date.")
		case !o.CountedBy(m.calendar):
			problems.Add(o.At, "increase "+o.Name+" is still to come, and is not first valued this year or earlier",
				"Give first_valued, the year of the first valuation that counts it. Until that year, leave it out.")
		}
	}
}

// oneTimes compiles the increases that keep accepts, in order of date.
func (c *compiler) oneTimes(v view, keep func(plan.OneTimeIncrease) bool) (list []oneTime) {
	given := c.model.settings.Provisions.OneTimeIncreases
	for i, o := range given {
		if !keep(o) {
			continue
		}
		others := c.oneTime(i, v, false)
		list = append(list, others)
		if c.model.settings.Provisions.DROP != nil && v.status == census.Retired {
			if next := c.oneTime(i, v, true); c.reachesDROP(o, next.gives(), others.gives()) {
				list = append(list, next)
			}
		}
	}
	slices.SortStableFunc(list, func(a, b oneTime) int { return cmp.Compare(given[a.index].Date, given[b.index].Date) })
	return list
}

func (c *compiler) oneTime(index int, v view, inDROP bool) oneTime {
	o, calendar := c.model.settings.Provisions.OneTimeIncreases[index], c.model.calendar
	if v.once, v.inDROP = true, inDROP; inDROP {
		v.status = census.DROP
	}
	next := oneTime{index, max(calendar.MonthsTo(o.Date), 0), c.settled(o.Rate, v, 0), c.settled(o.FirstDollars, v, mostDollars), c.settled(o.Amount, v, 0), inDROP}
	c.bounded(next.rate, o.Rate, &oneTimeBounds)
	if o.Date < calendar.End() && !o.InCensusOf(calendar) { // it is added late, and not to pensions that have begun since
		since := c.Apply(vector.Less, c.Const(float64(o.Date)), c.fromCensus(inBegan, 0))
		next.rate, next.amount = c.If(since, 0, next.rate), c.If(since, 0, next.amount)
	}
	return next
}

// reachesDROP reports whether members in DROP get an increase, which they do only where the provisions say so.
func (c *compiler) reachesDROP(o plan.OneTimeIncrease, gives, givesOthers bool) bool {
	switch {
	case o.InCensusOf(c.model.calendar.Prior()): // it has no further effect
	case gives && o.MembersInDROP == "":
		c.problems.Add(o.At, "increase "+o.Name+" does not say whether members in DROP get it", `Add members_in_drop = "included" or "excluded".`)
	case !gives && givesOthers && o.MembersInDROP == "included":
		c.problems.Add(o.At, "increase "+o.Name+" includes members in DROP, and its formulas give them nothing", `Their status here is "drop". Give it a rate, or write members_in_drop = "excluded".`)
	}
	return o.MembersInDROP == "included"
}

// pastIncreases compiles those that the pensions of a status already include.
func (c *compiler) pastIncreases(status census.Status) []oneTime {
	how := payee{status: status, begun: true, inCensus: true}
	if status == census.DROP {
		how.status = census.Retired
	} else if !status.InPay() {
		return nil
	}
	return c.oneTimes(view{stage: outOfService, paying: true, payee: how}, func(o plan.OneTimeIncrease) bool { return o.InCensusOf(c.model.calendar) })
}

func (w *worker) raiseOnce(o oneTime, valueOf func(ref, *plan.Formula, *bounds) float64) raise {
	given := &w.model.settings.Provisions.OneTimeIncreases[o.index]
	return raise{
		month: o.month, once: true, rate: valueOf(o.rate, &given.Rate, &oneTimeBounds),
		firstDollars: valueOf(o.firstDollars, &given.FirstDollars, &dollarBounds), amount: valueOf(o.amount, &given.Amount, &dollarBounds),
	}
}

// withoutIncreases is the census without the one-time increases that were paid since the last
// valuation and that it did not count. They are then plan changes, and no experience.
func (j *job) withoutIncreases(last *plan.Settings, review census.Review) (*census.Census, error) {
	given := j.settings.Provisions.OneTimeIncreases
	isNew := func(o plan.OneTimeIncrease) bool {
		added := func(was plan.OneTimeIncrease) bool { return was.Name == o.Name && !was.InCensusOf(j.calendar.Prior()) }
		return o.InCensusOf(j.calendar) && !o.InCensusOf(j.calendar.Prior()) && !slices.ContainsFunc(last.Provisions.OneTimeIncreases, added)
	}
	if !slices.ContainsFunc(given, isNew) {
		return j.census, nil
	}
	c, w := *j.census, j.newWorker()
	c.Members = slices.Clone(c.Members)
	valueOf := func(r ref, f *plan.Formula, b *bounds) float64 {
		if x := w.Eval(r).At(0); math.IsNaN(x) {
			w.fail(f.At, "this gives no number for "+w.who(0), undatedRemedy)
		}
		w.checkLimits([]limit{{located{r, f.At}, b}})
		return w.Eval(r).At(0)
	}
	for row := range c.Members {
		m := &c.Members[row]
		if !m.Status.InPay() && m.Status != census.DROP || m.Benefit == 0 || !w.take(row) {
			continue
		}
		pension, before := m.Benefit.Dollars(), m
		if review.Prior != nil && review.Match.ToPrior[row] != census.None {
			before = &review.Prior.Members[review.Match.ToPrior[row]]
		}
		for _, o := range slices.Backward(w.rules.raised[m.Status]) {
			day := given[o.index].Date
			if inDROP := j.wasInDROP(m, before, day); isNew(given[o.index]) && inDROP == o.inDROP && (inDROP || began(m) <= day) {
				r := w.raiseOnce(o, valueOf)
				pension = max((pension-r.amount)/(1+r.rate), pension-r.amount-float64(r.rate*r.firstDollars), 0)
			}
		}
		if len(w.problems) > 0 {
			return j.census, w.problems
		}
		m.Benefit = cents(pension)
	}
	return &c, nil
}

// wasInDROP reports whether a member was in DROP on a day, from this year's row and the last one.
// One who has left it on no known date did so midway between the valuations.
func (m *model) wasInDROP(now, before *census.Member, day plan.Date) bool {
	if now.Status == census.DROP {
		return began(now) <= day
	}
	entered := now.DROPEntry
	if before.Status == census.DROP {
		entered = began(before)
	}
	if now.Status != census.Retired || m.settings.Provisions.DROP == nil || entered == 0 || entered > day {
		return false
	}
	for _, left := range []plan.Date{now.DROPExit, now.Retired, before.DROPExit} {
		if left > entered && left <= m.calendar.Start() && (before.Status != census.DROP || left >= m.calendar.Prior().End()) {
			return day < left
		}
	}
	return before.Status == census.DROP && m.calendar.MonthsTo(day) < -6*m.calendar.Period()
}
