package valuation

import (
	"math"

	"github.com/annuary/annuary/pipeline/plan"
)

// paidYear is the chances that a pension is being paid at the two ends of a plan year.
type paidYear struct {
	t           int
	first, last float64
	term        float64 // the years that it has left
	mid         bool    // it begins in the middle of this one
}

// spell is a part of a plan year in which a pension stays the same.
type spell struct {
	raise raise    // that comes just before it
	year  int      // the plan year in which it is paid, which in DROP is the account's
	paid  Payments // of 1 a year
	value float64  // at the valuation date
	owed  float64  // the expected yearly amount, over all members so far
}

// from is the payments of 1 a year from a month of the plan year to its end, or to the pension's.
func (y paidYear) from(month int, m *model) (paid Payments) {
	length, skipped := 1.0, float64(month)/12
	if y.mid {
		length, skipped = 0.5, 0
	}
	switch {
	case month >= 12 || y.term <= skipped:
	case y.term < length-1e-9:
		paid = m.firstMonths(y.first, y.last, y.term, y.mid)
		paid.add(m.firstMonths(y.first, y.last, skipped, y.mid), -1)
	case skipped == 0:
		return m.instalments(y.first, y.last, y.mid)
	default:
		return m.lastMonths(y.first, y.last, 1-skipped)
	}
	return paid
}

func (p *Payments) add(other Payments, times float64) {
	p.Start += float64(times * other.Start)
	p.Middle += float64(times * other.Middle)
	p.End += float64(times * other.End)
}

// followPath makes an annuity's payments on the course in hand. It leaves them as spells only where
// members cannot share them.
func (w *worker) followPath(a *annuity) {
	p, given := w.following, &w.model.settings.Provisions
	w.moveCourse(0, 0, false)
	share, account := w.onCourse(p.share, &given.COLA.Share, nil), w.accountOn(a.terms)
	if a.kind == lumpSum {
		a.flows, a.spells = a.flows[:0], append(a.spells, account.hold(spell{paid: Payments{Start: 1}}))
	} else if len(w.paidYears) > 0 {
		w.cutSpells(a, account)
	}
	if p.own {
		for i := range a.spells {
			a.spells[i].value = w.model.discount.value(a.spells[i].year, a.spells[i].paid)
		}
		return
	}
	pension := 1.0
	for i := range a.spells {
		s := &a.spells[i]
		for len(a.flows) <= s.year-int(a.t) {
			a.flows = append(a.flows, Payments{})
		}
		pension = s.raise.of(pension, share)
		a.flows[s.year-int(a.t)].add(s.paid, a.portion.of(pension))
	}
	a.spells = a.spells[:0]
}

// cutSpells cuts the years of payment at each increase, and where DROP ends.
func (w *worker) cutSpells(a *annuity, account dropAccount) {
	raises := w.listRaises(a.terms, account.ends, 12*w.paidYears[len(w.paidYears)-1].t+11)
	for _, y := range w.paidYears {
		for month := 0; month < 12; {
			s, now, until := spell{year: y.t}, 12*y.t+month, 12
			if len(raises) > 0 && raises[0].month <= now {
				s.raise, raises = raises[0], raises[1:]
			}
			if len(raises) > 0 {
				until = min(until, max(raises[0].month-12*y.t, month))
			}
			held := w.following.inDROP && now < account.ends
			if held {
				until = min(until, account.ends-12*y.t)
			}
			s.paid = y.from(month, w.model)
			s.paid.add(y.from(until, w.model), -1)
			if held && w.following.credited {
				s = account.hold(s)
			} else if held {
				s.paid = Payments{}
			}
			a.spells, month = append(a.spells, s), until
		}
	}
}

// scale is a member's piece as a part of the pension that rises, and the level part to leave out.
func (p *priced) scale(i int) (part, level float64) {
	return p.pension.At(i) / p.base.At(i), float64(p.base.At(i) * flag(p.portion == increasesAlone))
}

// spellsValue follows each member's pension through the spells.
func (w *worker) spellsValue(p *priced) value {
	for i := range w.members {
		if math.IsNaN(p.share.At(i)) && p.pension.At(i) != 0 {
			w.fail(w.model.settings.Provisions.COLA.At, "the cost-of-living increase gives no number for "+w.who(i), undatedRemedy)
		}
	}
	if w.rules.cola.kind == plan.CompoundCOLA && p.path.oneTime == nil && w.model.settings.Provisions.COLA.FirstDollars.Text == "" {
		return w.compoundValue(p)
	}
	values, spells := w.Scratch(), p.annuity.spells
	for i := range values {
		if values[i] = 0; p.pension.At(i) == 0 {
			continue
		}
		pension, share, sum := p.base.At(i), p.share.At(i), 0.0
		part, level := p.scale(i)
		for k := range spells {
			pension = spells[k].raise.of(pension, share)
			sum += float64((pension - level) * spells[k].value)
		}
		values[i] = part * sum
	}
	return value{Each: values}
}

// compoundValue is spellsValue where members differ only in their share of a compound rate. It works
// back from the last payment for the whole batch at once, which is several times as quick.
func (w *worker) compoundValue(p *priced) value {
	factors, shares, level := w.Scratch(), p.share.Each, 0.0
	if clear(factors); shares == nil {
		shares = []float64{p.share.One}
	}
	each := factors[:len(shares)]
	for k := len(p.annuity.spells) - 1; k >= 0; k-- {
		rate, worth := p.annuity.spells[k].raise.rate, p.annuity.spells[k].value
		for i, share := range shares {
			each[i] = (each[i] + worth) * (1 + float64(share*rate))
		}
		level += worth
	}
	level = float64(level * flag(p.portion == increasesAlone))
	for i := len(factors) - 1; i >= 0; i-- {
		factor := each[min(i, len(each)-1)] - level
		if factors[i] = 0; p.pension.At(i) != 0 {
			factors[i] = p.pension.At(i) * factor
		}
	}
	return value{Each: factors}
}

func (w *worker) oweSpells(p *priced, chance value) {
	spells := p.annuity.spells
	for i, weight := range w.weights {
		if p.pension.At(i) == 0 {
			continue
		}
		pension, share := p.base.At(i), p.share.At(i)
		part, level := p.scale(i)
		part *= weight * chance.At(i)
		for k := range spells {
			pension = spells[k].raise.of(pension, share)
			spells[k].owed += float64(part * (pension - level))
		}
	}
}

// firstYear is the value of a member's spells that are paid in the plan year of exit.
func (p *priced) firstYear(i int) (sum float64) {
	if p.pension.At(i) == 0 {
		return 0
	}
	pension := p.base.At(i)
	part, level := p.scale(i)
	for k := range p.annuity.spells {
		s := &p.annuity.spells[k]
		if s.year > int(p.annuity.t) {
			break
		}
		pension = s.raise.of(pension, p.share.At(i))
		sum += float64(part * (pension - level) * s.value)
	}
	return sum
}
