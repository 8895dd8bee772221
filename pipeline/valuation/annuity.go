package valuation

import (
	"math"

	"github.com/annuary/annuary/pipeline/plan"
)

type annuityKind uint8

const (
	lumpSum    annuityKind = iota
	toMember               // while the member lives
	toSurvivor             // while the spouse outlives the member
	toWidowed              // while the member outlives the spouse
	toChild                // for a term, whoever lives
	lumpSumOnDeath
	refundOnDeath
)

func (k annuityKind) needsSpouse() bool { return k == toSurvivor || k == toWidowed }

// portion is how much of a pension's increases an annuity counts.
type portion uint8

const (
	level portion = iota
	withIncreases
	increasesAlone
)

// terms is all that an annuity depends on besides the member's age and sex. What does not matter
// to its kind is zero, so that as many members as possible share it.
type terms struct {
	class         int32 // of mortality
	course        int32 // of a pension with a path, and otherwise 0
	t             int16 // the plan year of exit
	starts, ends  int16 // ages
	certain, term int16 // months left
	spouseAge     int16 // at the valuation date
	since         int16 // the plan years in which the pension has already been paid
	tier          uint8 // whose increases it has
	anniversary   uint8 // the months of each plan year that pass before its increase
	kind          annuityKind
	portion       portion
	life          life
	when          exitTime
	insured       bool
}

// annuity is the expected payments of 1 a year, or of 1 once, given the exit.
type annuity struct {
	terms
	flows     []Payments // from plan year t
	ownFlows  []Payments // room for flows that are not shared
	value     float64    // at the valuation date
	firstYear float64    // the part of it that is paid in plan year t
	owed      float64    // the expected amount on these terms, over all members so far
	refunds   []refundYears
	spells    []spell // in place of flows, where each member's pension rises in its own way
}

// discount holds the value at the valuation date of 1 in each plan year, from span years ago.
type discount [2*span + 1]struct{ start, middle float64 }

func newDiscount(interest float64) *discount {
	var d discount
	for i := range d {
		d[i].start = math.Pow(1+interest, float64(span-i))
		d[i].middle = d[i].start / math.Sqrt(1+interest)
	}
	return &d
}

func (d *discount) at(t int, mid bool) float64 {
	if mid {
		return d[span+t].middle
	}
	return d[span+t].start
}

func (d *discount) atExit(t int, when exitTime) float64 {
	return d.at(t+when.wholeYears(), when == midYear)
}

func (d *discount) value(t int, flows ...Payments) float64 {
	var sum float64
	for k, p := range flows {
		i := span + t + k
		sum += float64(p.Start*d[i].start) + float64(p.Middle*d[i].middle) + float64(p.End*d[i+1].start)
	}
	return sum
}

// increases is a tier's cost-of-living increase. It is zero where there is none.
type increases struct {
	kind          plan.COLAKind
	rate, share   float64
	delay         int
	onAnniversary bool // of the pension, and not of the valuation
	varies        bool // by member or year, so that each pension has a path, and rate and share are unused
	countsYears   bool // its formula reads years_paid
}

func (c increases) exist() bool { return c.rate != 0 || c.varies }

// index gives the multiple of its first amount that a pension has reached, by the yearly dates of
// increase that have passed since it started.
func (c increases) index() []float64 {
	index := make([]float64, 2*span)
	for years := range index {
		switch n := float64(max(0, years-c.delay+1)); c.kind {
		case plan.SimpleCOLA:
			index[years] = 1 + float64(c.share*c.rate*n)
		case plan.CumulativeCOLA:
			index[years] = 1 + float64(c.share*(math.Pow(1+c.rate, n)-1))
		default:
			index[years] = math.Pow(1+float64(c.share*c.rate), n)
		}
	}
	return index
}

// annuities holds those of the age and sex in hand.
type annuities struct {
	byTerms map[terms]*annuity
	made    []*annuity        // in order; those beyond len are kept for reuse
	recent  []recentAnnuities // by line
}

// recentAnnuities is the latest annuity of each kind, by the year of exit.
type recentAnnuities [refundOnDeath + 1][64]*annuity

// annuity returns the annuity on the terms, which it makes on first use.
func (w *worker) annuity(on terms) *annuity {
	if a := w.byTerms[on]; a != nil {
		return a
	}
	n := len(w.made)
	if n == cap(w.made) || w.made[:n+1][n] == nil {
		w.made = append(w.made, new(annuity))
	}
	w.made = w.made[:n+1]
	a := w.made[n]
	a.terms, a.owed, a.refunds, a.spells = on, 0, a.refunds[:0], a.spells[:0]
	if on.course == 0 {
		a.flows = w.sharedFlows(on)
	} else {
		a.flows = w.expect(on, a.ownFlows[:0])
		w.followPath(a)
		a.ownFlows = a.flows
	}
	a.value = w.model.discount.value(int(on.t), a.flows...)
	a.firstYear = w.model.discount.value(int(on.t), a.flows[:min(len(a.flows), 1)]...)
	if on.kind == refundOnDeath {
		w.tabulateRefunds(a)
	}
	w.byTerms[on] = a
	return a
}

// mostAnnuities bounds a worker's memory where each member has rates of death of their own.
const mostAnnuities = 1 << 15

// closeAnnuities pays out what is owed on those made so far, and forgets them.
func (w *worker) closeAnnuities() {
	if w.job.payments {
		w.payOut(&w.future)
	}
	clear(w.byTerms)
	clear(w.recent)
	w.made = w.made[:0]
	w.trim()
	clear(w.courses)
}

// lifeAnnuity is the formulas' annuity(age).
func (w *worker) lifeAnnuity(age float64, when exitTime) float64 {
	if !(age >= 0 && age <= never) {
		return math.NaN()
	}
	starts := max(int(age), w.age+w.t+when.wholeYears())
	a := w.annuity(terms{class: w.class, t: int16(w.t), when: when, kind: toMember, starts: int16(starts), ends: never}) //nolint:gosec // ages and years are small
	return w.model.statutory.value(w.t, a.flows...) / w.model.statutory.atExit(w.t, when)
}
