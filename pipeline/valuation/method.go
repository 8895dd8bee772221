package valuation

import (
	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/vector"
	"github.com/annuary/annuary/pipeline/plan"
)

func (w *worker) valueNonContributing(left bool) {
	given := &w.model.settings.Assumptions.NonContributing
	returning := given.Returning.Float()
	switch {
	case left:
		w.valueOutOfService(1)
	case given.Others != "leave":
		w.valueInService(returning, 1-returning)
	default:
		if returning > 0 {
			w.valueInService(returning, 0)
		}
		if returning < 1 {
			w.valueOutOfService(1 - returning)
		}
	}
}

// valueInService values a share of each member by the cost method, and another that accrues no more.
func (w *worker) valueInService(accruing, frozen float64) {
	method, from := w.model.method, 0
	if w.job.accumulated {
		accruing, frozen = 0, accruing+frozen
	}
	if accruing > 0 && method.IsEntryAge() {
		from = -w.service
	}
	w.startPay(from)
	w.plan.years = 0
	if accruing > 0 {
		share := one(accruing)
		w.project(walk{purpose: Expected, frozen: never, share: accruing, prorating: method == plan.ProjectedUnitCredit, earns: w.earnings})
		switch method {
		case plan.ProjectedUnitCredit:
			w.foldProrated(accruing)
		case plan.UnitCredit:
			w.fold(share, value{}, value{})
			w.project(walk{purpose: Accrued})
			w.fold(value{}, share, one(-accruing))
			w.project(walk{purpose: AccruedNextYear, frozen: 1})
			w.fold(value{}, value{}, share)
			if w.job.projection {
				w.planAccruals(accruing)
			}
		case plan.EntryAgePercent, plan.EntryAgeDollar, plan.UltimateEntryAge:
			w.fold(share, share, value{})
			w.spreadFromEntry(from)
		default:
			w.refuse(w.model.settings.Assumptions.At, "the engine has no cost method "+string(method), "Choose another.")
		}
	}
	if frozen > 0 {
		w.project(walk{purpose: Accrued, share: frozen})
		w.fold(one(frozen), one(frozen), value{})
	}
	w.settle()
}

// fold adds multiples of the walk's present values to the results.
func (w *worker) fold(toPresent, toLiability, toNormalCost value) {
	size := len(w.members)
	for line := range w.tallies {
		if from := &w.tallies[line]; from.used {
			into, present := open(w.results, line, size), value{Each: from.present[:size]}
			vector.AddTo(into.present[:size], present, toPresent)
			vector.AddTo(into.liability[:size], present, toLiability)
			vector.AddTo(into.normalCost[:size], present, toNormalCost)
			vector.AddTo(into.term[:size], value{Each: from.term[:size]}, toPresent)
		}
	}
	w.job.trace.attribute(func(float64) Shares { return Shares{toPresent.At(0), toLiability.At(0), toNormalCost.At(0)} })
}

// foldProrated is projected unit credit: each benefit accrues evenly over the service to its exit.
func (w *worker) foldProrated(share float64) {
	for line := range w.tallies {
		if from := &w.tallies[line]; from.used {
			into := open(w.results, line, len(w.members))
			for i, service := range w.exactService {
				into.present[i] += float64(share * from.present[i])
				into.liability[i] += float64(share * (from.liability[i] + float64(service*from.perYear[i])))
				into.normalCost[i] += float64(share * (from.normalCost[i] + from.perYear[i]))
				into.term[i] += float64(share * from.term[i])
			}
		}
	}
	if w.job.projection {
		w.planProrated()
	}
	w.job.trace.attribute(func(elapsed float64) Shares {
		if service := w.exactService[0]; elapsed > 0 {
			return Shares{share, share * service / (service + elapsed), share * min(elapsed, 1) / (service + elapsed)}
		}
		return Shares{share, share, 0}
	})
}

// spreadFromEntry is entry age normal: the benefits as seen at entry, spread over all pay or all
// years. Service before the first whole year bears its part of the cost.
func (w *worker) spreadFromEntry(entry int) {
	if w.model.method == plan.UltimateEntryAge {
		defer w.asNewestTier(entry)()
	}
	atEntry := w.earnings
	if !w.walkedFromEntry(entry) {
		atEntry = w.atEntry
		w.project(walk{purpose: FromEntry, from: entry, frozen: never, earns: atEntry})
	}
	then, now, firstPay := &atEntry.pay, &w.earnings.pay, w.payYear(entry).pay
	if w.model.method == plan.EntryAgeDollar {
		then, now, firstPay = &atEntry.years, &w.earnings.years, one(1)
	}
	perBase, toLiability, toNormalCost := w.Scratch(), w.Scratch(), w.Scratch()
	for i, service := range w.exactService {
		base := then.all[i] + float64((service+float64(entry))*firstPay.At(i)*w.model.discount.at(entry, false))
		if perBase[i] = 0; base > 0 {
			perBase[i] = 1 / base
		}
		toLiability[i], toNormalCost[i] = -now.all[i]*perBase[i], now.first[i]*perBase[i]
	}
	w.fold(value{}, value{Each: toLiability}, value{Each: toNormalCost})
	if !w.job.projection && !w.model.costInDROP {
		return
	}
	rate := w.Times(w.pensionSum(w.tallies, func(t *tally) *column { return &t.present }), value{Each: perBase})
	if w.job.projection {
		w.planLevel(rate)
	}
	for i := 0; w.model.costInDROP && w.job.outcomes != nil && i < len(w.members); i++ {
		w.first[i].worth[Retirement] -= float64(rate.At(i) * w.first[i].laterInDROP)
	}
}

// walkedFromEntry reports whether the walk just made is also the one from entry, as it is for new
// members. A trace shows both.
func (w *worker) walkedFromEntry(entry int) bool {
	return entry == 0 && w.openedEmpty && w.purpose == Expected && w.share == 1 &&
		w.model.method != plan.UltimateEntryAge && !w.model.costInDROP && w.job.trace == nil
}

// pensionSum adds one measure over the lines that are not insured.
func (w *worker) pensionSum(tallies []tally, measure func(*tally) *column) value {
	sum := w.Scratch()
	clear(sum)
	for line := range tallies {
		if tallies[line].used && !w.model.lines[line].Insured {
			vector.AddTo(sum, value{Each: measure(&tallies[line])[:len(sum)]}, one(1))
		}
	}
	return value{Each: sum}
}

func (w *worker) hasMinimum() bool { return w.rules.minimumLine >= 0 && !w.job.accumulated }

// noteMinimum records the minimum liability of those in service at the start of the year in hand.
func (w *worker) noteMinimum(active value) {
	if w.share > 0 && w.hasMinimum() && (w.t <= 1 || w.job.projection) {
		weight := w.Times(active, one(w.share*w.model.discount.at(w.t, false)))
		vector.AddTo(w.plan.at(w.t, len(w.members)).minimum[:len(w.members)], weight, w.Eval(w.rules.minimum))
	}
}

// settle applies the minimum liability. The normal cost then takes an active member from this
// year's liability to next year's, each with its minimum.
func (w *worker) settle() {
	size := len(w.members)
	if !w.hasMinimum() && !w.job.projection {
		return
	}
	liability := w.pensionSum(w.results, func(t *tally) *column { return &t.liability }).Each
	if w.hasMinimum() {
		normalCost := w.pensionSum(w.results, func(t *tally) *column { return &t.normalCost }).Each
		now, next, added := w.plan.at(0, size), w.plan.at(1, size), open(w.results, w.rules.minimumLine, size)
		for i := range size {
			added.liability[i] = max(0, now.minimum[i]-liability[i])
			if w.cell.status == census.Active {
				staying := liability[i] + normalCost[i] - now.leaving(i)
				added.normalCost[i] = max(0, next.minimum[i]-staying) - added.liability[i]
			}
		}
		w.job.trace.adjust(minimumLineName, added.liability[0], Shares{Liability: 1})
		w.job.trace.adjust(minimumLineName, added.normalCost[0], Shares{NormalCost: 1})
	}
	if w.job.projection {
		w.planAhead(liability)
	}
}

// holdBalance values members whose data allow no projection, as if paid their balance now.
func (w *worker) holdBalance() {
	balance, t := w.Do(vector.Max, w.Eval(w.rules.balance), value{}), open(w.results, w.model.balanceLine, len(w.members))
	for i := range w.members {
		t.present[i], t.liability[i] = balance.At(i), balance.At(i)
	}
	if w.job.payments {
		w.future.at(0).Payments.Start += vector.Dot(w.weights, balance)
	}
	w.job.trace.adjust(balanceLineName, balance.At(0), Shares{PresentValue: 1, Liability: 1})
}
