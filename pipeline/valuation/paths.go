package valuation

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"github.com/annuary/annuary/pipeline/internal/vector"
	"github.com/annuary/annuary/pipeline/plan"
)

// paths is what a worker needs for pensions that have a path.
type paths struct {
	courses map[string]int32 // numbers each path with the values of its traits

	// The course in hand, and the member who stands for it.
	following  *pensionPath
	pathTraits []float64
	leader     int

	traitValues []value
	key         []byte
	paidYears   []paidYear
	raises      []raise
}

// pricePath prices a piece once for each set of members whose traits agree.
func (w *worker) pricePath(award int, p *piece, on terms, amount value) {
	w.following, w.traitValues = p.path, w.traitValues[:0]
	agree := true
	for _, trait := range p.path.traits {
		v := w.Eval(trait)
		w.traitValues, agree = append(w.traitValues, v), agree && v.Each == nil
	}
	var done [vector.Width]bool
	for first := range w.members {
		if done[first] || amount.At(first) == 0 {
			continue
		}
		part := amount
		if !agree {
			part = value{Each: w.Scratch()}
			for i := range part.Each {
				if part.Each[i] = 0; !slices.ContainsFunc(w.traitValues, func(v value) bool { return !alike(v.At(i), v.At(first)) }) {
					part.Each[i], done[i] = amount.At(i), true
				}
			}
		}
		on.course = w.courseOf(first)
		a := w.recentAnnuity(p, &on)
		next := priced{piece: p, award: award, annuity: a, amount: part, factor: a.value}
		if len(a.spells) > 0 {
			next.pension, next.base, next.share, next.factor = part, w.Eval(p.whole), w.Eval(p.path.ownShare), 1
			next.amount = w.spellsValue(&next)
		}
		if w.priced = append(w.priced, next); agree {
			return
		}
	}
}

// courseOf takes in hand the course of one member of the batch, and returns its number.
func (w *worker) courseOf(member int) int32 {
	w.leader, w.pathTraits = member, w.pathTraits[:0]
	w.key = binary.AppendVarint(w.key[:0], int64(w.following.id))
	for _, v := range w.traitValues {
		w.pathTraits, w.key = append(w.pathTraits, v.At(member)), binary.LittleEndian.AppendUint64(w.key, math.Float64bits(v.At(member)))
	}
	number := w.courses[string(w.key)]
	if number == 0 {
		number = small(len(w.courses) + 1)
		w.courses[string(w.key)] = number
	}
	return number
}

// moveCourse moves the course in hand to a month, counted from the valuation date.
func (w *worker) moveCourse(month, yearsPaid int, inDROP bool) {
	t := int(math.Floor(float64(month) / 12))
	w.person = moment{model: w.model, sex: w.sex, age: w.age, service: 2 * span, t: t, traits: w.pathTraits, yearsPaid: yearsPaid, inDROP: inDROP}
	w.rates.Forget()
	w.rates.Tick(vector.Year, 0)
}

const undatedRemedy = "Check for a division by zero, and that the row gives the retirement date and each column that the formula reads."

// onCourse is the value of one of the path's formulas, which is written at f.
func (w *worker) onCourse(r ref, f *plan.Formula, b *bounds) float64 {
	x := w.rates.Eval(r).One
	switch {
	case math.IsNaN(x):
		w.missed = w.person.missed
		w.fail(f.At, "this gives no number for "+w.who(w.leader), undatedRemedy)
	case b != nil && b.excludes(x):
		cause, remedy := b.fault(x)
		w.refuse(f.At, fmt.Sprintf("%s for %s at age %d", cause, w.who(w.leader), w.age+w.person.t), remedy)
	default:
		return x
	}
	return 0
}

// raise is one increase of a pension.
type raise struct {
	month        int // from the valuation date
	rate         float64
	grown        float64 // the rates before it, for increases that do not compound
	firstDollars float64
	amount       float64
	once         bool // the member's share does not apply
}

func (r *raise) of(pension, share float64) float64 {
	rate, base := r.rate, pension
	if !r.once {
		rate *= share
	}
	if r.grown != 0 {
		rate /= 1 + float64(share*r.grown)
	}
	if base > r.firstDollars {
		base = r.firstDollars
	}
	return pension + float64(rate*base) + r.amount
}

// listRaises lists, in order, the increases that the course in hand gives a pension up to a month.
func (w *worker) listRaises(on terms, dropEnds, last int) []raise {
	p, cola, given := w.following, w.rules.cola, &w.model.settings.Provisions
	w.raises = w.raises[:0]
	// The month of the date of increase before the first that is still to come.
	month := 12 * max(int(on.t)+on.when.wholeYears(), int(on.starts)-w.age)
	if on.anniversary > 0 {
		if month += int(on.anniversary); on.when != midYear {
			month -= 12
		}
	}
	grown := 0.0
	for years := cola.delay; p.rate != 0; years++ {
		r := raise{month: month + 12*(years-int(on.since)), grown: grown}
		if r.month > last {
			break
		}
		if !p.rateInShare || given.COLA.FirstDollars.Text != "" {
			w.moveCourse(r.month, years, r.month < dropEnds)
		}
		if r.rate, r.firstDollars = 1, math.Inf(1); !p.rateInShare {
			r.rate = w.onCourse(p.rate, &given.COLA.Rate, &colaBounds)
		}
		if given.COLA.FirstDollars.Text != "" {
			r.firstDollars = w.onCourse(p.firstDollars, &given.COLA.FirstDollars, &dollarBounds)
		}
		if cola.kind == plan.CumulativeCOLA {
			r.rate *= 1 + grown
		}
		if cola.kind != plan.CompoundCOLA {
			grown += r.rate
		}
		if years > int(on.since) {
			w.raises = append(w.raises, r)
		}
	}
	for _, o := range p.oneTime {
		if w.moveCourse(o.month, 0, o.inDROP); o.month <= last && o.inDROP == (o.month < dropEnds) {
			w.raises = append(w.raises, w.raiseOnce(o, w.onCourse))
		}
	}
	if p.oneTime != nil {
		slices.SortStableFunc(w.raises, func(a, b raise) int { return cmp.Compare(a.month, b.month) })
	}
	return w.raises
}

// pensionAfter is what a pensioner's row is expected to show after some years.
func (w *worker) pensionAfter(row, years int) float64 {
	pension := w.census.Members[row].Benefit.Dollars()
	if !w.take(row) {
		return pension
	}
	a := &w.rules.held[w.cell.status][0][0][0]
	p := &a.pieces[0]
	if p.path == nil {
		index := w.rules.index[w.cell.since:]
		return pension * (index[years] / index[0])
	}
	w.following, w.traitValues = p.path, w.traitValues[:0]
	for _, trait := range p.path.traits {
		w.traitValues = append(w.traitValues, w.Eval(trait))
	}
	clear(w.courses)
	w.courseOf(0)
	share := w.Eval(p.path.ownShare).At(0)
	if w.moveCourse(0, 0, false); !p.path.own {
		share = w.rates.Eval(p.path.share).One
	}
	var on terms
	w.setTerms(&on, a, p, retiredLife)
	for _, r := range w.listRaises(on, math.MinInt, 12*years) {
		pension = r.of(pension, share)
	}
	return pension
}
