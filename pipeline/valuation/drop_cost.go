package valuation

import (
	"math"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/vector"
	"github.com/annuary/annuary/pipeline/plan"
)

// dropWork is the part of each year of a walk that members are expected to work in DROP. It is kept
// only where the normal cost continues there, or the pay is part of the payroll.
type dropWork struct {
	rows  []*dropYear
	years int // the rows in use
}

type dropYear struct {
	worked  column
	byNew   column // the part of it by those who enter in the coming year
	opening column // the chance of being in DROP as the year starts
}

func (d *dropWork) at(year, size int) *dropYear {
	for ; d.years <= year; d.years++ {
		if d.years == len(d.rows) {
			d.rows = append(d.rows, new(dropYear))
		}
		clear(d.rows[d.years].worked[:size])
		clear(d.rows[d.years].byNew[:size])
		clear(d.rows[d.years].opening[:size])
	}
	return d.rows[year]
}

// followsDROP reports whether the walk needs the work of those who enter DROP in the year in hand.
func (w *worker) followsDROP() bool {
	return w.earns != nil && (w.model.costInDROP || w.model.payInDROP && w.share > 0 && (w.job.projection || w.t == 0))
}

// worksInDROP reports whether the batch is of members now in DROP whose pay matters.
func (w *worker) worksInDROP() bool {
	return w.cell.status == census.DROP && !w.cell.held && (w.model.costInDROP || w.model.payInDROP)
}

// stayInDROP notes the work of those who are in DROP from now, with a chance and for some months.
func (w *worker) stayInDROP(period ref, chance value) {
	months := w.Eval(period)
	for i := range w.members {
		if chance.At(i) == 0 {
			continue
		}
		left, life := float64(w.monthsInDROP(months.At(i), i))/12, w.follow(retiredLife, w.sex, w.age, chance.At(i))
		for t, mid := w.t+w.when.wholeYears(), w.when == midYear; left > 1e-9; t, mid = t+1, false {
			length, alive := min(1-float64(flag(mid)/2), left), life.alive
			w.outlive(&life, t, mid)
			year, worked := w.drop.at(t-w.from, len(w.members)), float64(length*(alive+life.alive)/2)
			year.worked[i] += worked
			year.byNew[i] += float64(worked * flag(w.t == 0))
			year.opening[i] += float64(alive * flag(t > w.t)) // in the year of entry the member opens as active
			left -= length
		}
	}
}

// workInDROP counts the pay and contributions of the year in hand that are earned in DROP.
func (w *worker) workInDROP() {
	size, year, discount := len(w.members), w.drop.rows[w.t-w.from], w.model.discount.at(w.t, true)
	worked, pay, base := value{Each: year.worked[:size]}, w.payYear(w.t).pay, one(1)
	if w.share > 0 {
		worked = w.Times(worked, one(w.share))
	}
	discounted := w.Times(worked, one(discount))
	if w.earn(&w.earns.inDROP, pay, discounted); w.model.payInDROP && w.share > 0 && w.job.projection {
		opening, future := w.Times(value{Each: year.opening[:size]}, one(w.share)), w.future.at(w.t)
		future.InDROP += vector.Dot(w.weights, opening)
		future.Payroll += vector.Dot(w.weights, w.Times(opening, pay))
		future.Pay += vector.Dot(w.weights, w.Times(worked, pay))
	}
	if !w.model.costInDROP {
		return
	}
	w.earn(&w.earns.pay, pay, discounted)
	if w.model.method == plan.EntryAgeDollar {
		w.earn(&w.earns.years, base, discounted)
	} else {
		base = pay
	}
	if w.share == 0 {
		return
	}
	contribution := w.Eval(w.rules.drop.contribution)
	w.earn(&w.earns.contributions, contribution, discounted)
	for i := 0; w.t > 0 && w.job.outcomes != nil && i < size; i++ {
		w.first[i].laterInDROP += float64(year.byNew[i] * base.At(i) * discount)
	}
	if w.job.projection {
		w.future.at(w.t).CostPay += vector.Dot(w.weights, w.Times(worked, pay))
		w.future.at(w.t).Contributions += vector.Dot(w.weights, w.Times(worked, contribution))
		vector.AddTo(w.plan.at(w.t, size).cost[:size], base, discounted)
	}
}

// serviceInDROP is the census's service, which stopped on entry, with the time since. Without it,
// it is the time since hire.
func (w *worker) serviceInDROP(i int) float64 {
	m := &w.census.Members[w.members[i]]
	service := m.Service + max(w.model.dateInput(inMonthsPaid, m), 0)/12
	if m.Service == 0 {
		service = float64(w.model.calendar.MonthsSince(m.Hired)) / 12
	}
	if !w.model.costInDROP { // it only chooses the pay increases
		return min(max(service, 0), float64(w.age))
	}
	if !(service > 0 && service <= float64(w.age) && m.Pay > 0) {
		w.refuse(w.census.Position(m), "member "+m.ID+" lacks the pay, service or DROP entry date that a normal cost in DROP needs", "Correct the row.")
		return 0
	}
	return service
}

func (w *worker) completedInDROP() value {
	years := w.Scratch()
	for i := range years {
		years[i] = math.Floor(w.serviceInDROP(i))
	}
	return vector.Of(years)
}

// finishDROP follows the pay of members who are in DROP now. Where their normal cost continues, it takes
// what is still to come out of their liability, at the rate of an active member with the same entry.
func (w *worker) finishDROP() {
	size, own := len(w.members), w.cell
	w.walk, w.drop.years, w.plan.years = walk{purpose: Expected, frozen: never, share: 1, earns: w.earnings}, 0, 0
	w.stayInDROP(w.rules.drop.left, one(1))
	for i := range size {
		w.exactService[i], w.drop.at(0, size).opening[i] = w.serviceInDROP(i), 1
	}
	w.cell, w.service = cell{status: census.Active, tier: own.tier}, int(w.exactService[0])
	w.Start(size)
	w.startPay(-w.service * int(flag(w.model.costInDROP)))
	w.startAccounts(0)
	w.earnings.clear(size)
	for t := range w.drop.years {
		w.enter(t)
		w.workInDROP()
	}
	w.extendPay(0)
	if w.model.costInDROP {
		w.spreadFromEntry(-w.service)
	}
	if w.cell = own; w.model.costInDROP && w.job.projection {
		w.planAhead(nil)
	}
	for i, row := range w.members {
		w.exactService[i] = w.census.Members[row].Service
	}
	w.Start(size)
	w.moveTo(0, yearStart)
}
