package valuation

import (
	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/vector"
)

// future is one unit's part of Valuation.Years. Units are added in order, so that the sums do not
// depend on which worker had which.
type future struct {
	years   []futureYear
	service float64 // the years that its members are expected to work
	leavers []leavers
}

type futureYear struct {
	Year
	accrual float64 // the normal cost, and the run-off of the minimum of members who have none
}

func (f *future) at(t int) *futureYear {
	for len(f.years) <= t {
		f.years = append(f.years, futureYear{})
	}
	return &f.years[t]
}

// schedule holds each member's values in each plan year, all as at the valuation date.
type schedule struct {
	rows  []*scheduleYear
	years int // the rows in use
}

type scheduleYear struct {
	exits   [exitTimes]column // the benefits of those who leave
	minimum column
	cost    column // first the pay or time that bears a level cost, then the normal cost
}

// leaving is the value of all of a member's exits in the year.
func (y *scheduleYear) leaving(i int) float64 {
	return y.exits[yearStart][i] + y.exits[midYear][i] + y.exits[yearEnd][i]
}

func (s *schedule) at(t, size int) *scheduleYear {
	for ; s.years <= t; s.years++ {
		if s.years == len(s.rows) {
			s.rows = append(s.rows, new(scheduleYear))
		}
		y := s.rows[s.years]
		for _, c := range [...]*column{&y.exits[yearStart], &y.exits[midYear], &y.exits[yearEnd], &y.minimum, &y.cost} {
			clear(c[:size])
		}
	}
	return s.rows[t]
}

// planning reports whether the schedule needs the exits of the year in hand.
func (w *worker) planning() bool {
	return w.purpose != OutOfService && (w.job.projection || w.t == 0 && w.hasMinimum())
}

func (w *worker) noteWork(active, worked, base, discounted value) {
	year, pay, size := w.future.at(w.t), w.payYear(w.t).pay, len(w.members)
	var earned float64
	if payroll := vector.Dot(w.weights, pay); active.Each == nil && worked.Each == nil {
		year.Payroll += float64(w.share * active.One * payroll)
		earned = w.share * worked.One * payroll
	} else {
		year.Payroll += float64(w.share * vector.Dot(w.weights, w.Times(active, pay)))
		earned = w.share * vector.Dot(w.weights, w.Times(worked, pay))
	}
	year.Pay, year.CostPay = year.Pay+earned, year.CostPay+earned
	year.Actives += float64(w.share * vector.Dot(w.weights, active))
	year.Contributions += float64(w.share * vector.Dot(w.weights, w.Times(worked, w.Eval(w.rules.contribution))))
	if !w.prorating {
		vector.AddTo(w.plan.at(w.t, size).cost[:size], base, discounted)
	}
}

// planProrated finds each year's normal cost under projected unit credit: a year's part of every
// later exit and of those at its end, and half a year's of those in its middle.
func (w *worker) planProrated() {
	later := w.Scratch()
	clear(later)
	for t := w.plan.years - 1; t >= 0; t-- {
		y, early, late := w.plan.rows[t], t > 0 && len(w.rules.exits[yearStart]) > 0, len(w.rules.exits[yearEnd]) > 0
		for i, service := range w.exactService {
			if late {
				later[i] += y.exits[yearEnd][i] / (service + float64(t) + 1)
			}
			perYear := y.exits[midYear][i] / (service + float64(t) + 0.5)
			y.cost[i] = later[i] + float64(perYear/2)
			if later[i] += perYear; early {
				later[i] += y.exits[yearStart][i] / (service + float64(t))
			}
		}
	}
}

// planAccruals finds each year's normal cost under unit credit: what freezing benefits a year later adds.
func (w *worker) planAccruals(share float64) {
	var before column
	for frozen := range w.plan.years + 1 {
		w.project(walk{purpose: AccruedNextYear, frozen: frozen})
		accrued := w.pensionSum(w.tallies, func(t *tally) *column { return &t.present }).Each
		for i := 0; frozen > 0 && i < len(accrued); i++ {
			w.plan.rows[frozen-1].cost[i] = share * (accrued[i] - before[i])
		}
		copy(before[:], accrued)
	}
}

// planLevel finds each year's normal cost under entry age normal.
func (w *worker) planLevel(rate value) {
	for _, y := range w.plan.rows[:w.plan.years] {
		for i := range w.members {
			y.cost[i] *= rate.At(i)
		}
	}
}

// planAhead adds the batch's normal costs to the future years. It rolls each member's liability on,
// to see how much the minimum adds in each.
func (w *worker) planAhead(liability []float64) {
	var before float64
	w.plan.at(w.plan.years, len(w.members))
	for t, y := range w.plan.rows[:w.plan.years] {
		var added float64
		for i := 0; w.hasMinimum() && i < len(liability); i++ {
			if short := y.minimum[i] - liability[i]; short > 0 {
				added += float64(w.weights[i] * short)
			}
			liability[i] += y.cost[i] - y.leaving(i)
		}
		cost := vector.Dot(w.weights, value{Each: y.cost[:len(w.members)]}) / w.model.discount.at(t, false)
		year := w.future.at(t)
		year.NormalCost, year.accrual = year.NormalCost+cost, year.accrual+cost
		if t > 0 {
			change, last := (added-before)/w.model.discount.at(t-1, false), w.future.at(t-1)
			if last.accrual += change; w.cell.status == census.Active {
				last.NormalCost += change
			}
		}
		before = added
	}
}

// years adds the units' futures, and works each year's liability back from the last payment.
func (j *job) years(futures []future) []Year {
	var all future
	for _, f := range futures {
		for t, y := range f.years {
			sum := all.at(t)
			sum.add(y.Year, 1)
			sum.accrual += y.accrual
		}
	}
	var years []Year
	var next Year
	for t := len(all.years) - 1; t >= 0; t-- {
		y := all.years[t]
		if j.projection {
			paid, midYear := j.discount.value(0, y.Payments), j.discount.at(0, true)
			y.Liability = next.Liability/(1+j.interest) + paid - y.accrual
			y.PresentValue = next.PresentValue/(1+j.interest) + paid
			y.FuturePay = next.FuturePay/(1+j.interest) + float64(y.CostPay*midYear)
			y.FutureContributions = next.FutureContributions/(1+j.interest) + float64(y.Contributions*midYear)
			next = y.Year
		}
		if years == nil && (y.Payments != Payments{} || y.InsuredPayments != 0 || y.Actives != 0) {
			years = make([]Year, t+1)
		}
		if years != nil {
			years[t] = y.Year
		}
	}
	return years
}

func (y *Year) add(other Year, times float64) {
	y.Payments.Start += float64(times * other.Payments.Start)
	y.Payments.Middle += float64(times * other.Payments.Middle)
	y.Payments.End += float64(times * other.Payments.End)
	y.InsuredPayments += float64(times * other.InsuredPayments)
	y.Actives += float64(times * other.Actives)
	y.InDROP += float64(times * other.InDROP)
	y.CostPay += float64(times * other.CostPay)
	y.Payroll += float64(times * other.Payroll)
	y.Pay += float64(times * other.Pay)
	y.Contributions += float64(times * other.Contributions)
	y.NormalCost += float64(times * other.NormalCost)
	y.Liability += float64(times * other.Liability)
	y.PresentValue += float64(times * other.PresentValue)
	y.FuturePay += float64(times * other.FuturePay)
	y.FutureContributions += float64(times * other.FutureContributions)
}
