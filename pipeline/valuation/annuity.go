package valuation

import (
	"fmt"
	"math"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/vector"
	"github.com/annuary/annuary/pipeline/plan"
)

type annuityKind uint8

const (
	lumpSum    annuityKind = iota
	toMember               // while the member lives
	toSurvivor             // while the spouse outlives the member
	toWidowed              // while the member outlives the spouse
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

// life chooses the mortality of someone out of service.
type life uint8

const (
	retiredLife life = iota
	disabledLife
	beneficiaryLife
	deferredLife
	lives
	dead = lives
)

// terms is all that an annuity depends on besides the member's age and sex. What does not matter
// to its kind is zero, so that as many members as possible share it.
type terms struct {
	t             int16 // the plan year of exit
	starts, ends  int16 // ages
	certain, term int16 // months left
	spouseAge     int16 // at the valuation date
	since         int16 // the plan years in which the pension has already been paid
	tier          uint8 // whose increases it has
	kind          annuityKind
	portion       portion
	life          life
	mid, insured  bool
}

// annuity is the expected payments of 1 a year, or of 1 once, given the exit.
type annuity struct {
	terms
	flows     []Payments // from plan year t
	value     float64    // at the valuation date
	firstYear float64    // the part of it that is paid in plan year t
	owed      float64    // the expected amount on these terms, over all members so far
	refunds   []refundYears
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

func (d *discount) value(t int, flows ...Payments) float64 {
	var sum float64
	for k, p := range flows {
		i := span + t + k
		sum += p.Start*d[i].start + p.Middle*d[i].middle + p.End*d[i+1].start
	}
	return sum
}

// increases is a tier's cost-of-living increase. It is zero where there is none.
type increases struct {
	kind        plan.COLAKind
	rate, share float64
	delay       int
}

// index gives the multiple of its first amount that a pension has reached, by the plan years since
// the one in which it started.
func (c increases) index() []float64 {
	index := make([]float64, 2*span)
	for years := range index {
		switch n := float64(max(0, years-c.delay+1)); c.kind {
		case plan.SimpleCOLA:
			index[years] = 1 + c.share*c.rate*n
		case plan.CumulativeCOLA:
			index[years] = 1 + c.share*(math.Pow(1+c.rate, n)-1)
		default:
			index[years] = math.Pow(1+c.share*c.rate, n)
		}
	}
	return index
}

// annuities holds those of the age and sex in hand, and the mortality that they are made from.
type annuities struct {
	byTerms map[terms]*annuity
	made    []*annuity        // in order; those beyond len are kept for reuse
	recent  []recentAnnuities // by line
	cohorts map[cohort]*[lastAge + 1]float64
	person  moment
	rates   *vector.Machine // of person
}

// recentAnnuities is the latest annuity of each kind, by the year of exit.
type recentAnnuities [refundOnDeath + 1][64]*annuity

// cohort is the people of one age at the valuation date.
type cohort struct {
	life life
	sex  census.Sex
	age  int
}

// deaths gives a cohort's rate of death at each age, or NaN where its formula has none.
func (w *worker) deaths(c cohort) *[lastAge + 1]float64 {
	rates := w.cohorts[c]
	if rates == nil {
		rates = new([lastAge + 1]float64)
		for age := range lastAge {
			rates[age] = w.deathRate(c, age)
		}
		rates[lastAge] = 1
		w.cohorts[c] = rates
	}
	return rates
}

func (w *worker) deathRate(c cohort, age int) float64 {
	// Select tables give their ultimate rates.
	w.person = moment{model: w.model, sex: c.sex, age: c.age, service: 2 * span, t: age - c.age}
	w.rates.Forget()
	w.rates.Tick(vector.Year, 0)
	switch q := w.rates.Eval(w.model.mortality[c.life].ref).One; {
	case !(q >= 0 && q <= 1):
		return math.NaN()
	case q < 1 && w.model.vary.Mortality != 0:
		return min(q*w.model.vary.Mortality, 1)
	default:
		return q
	}
}

// survivor follows one life through the years of an annuity.
type survivor struct {
	cohort
	rates *[lastAge + 1]float64
	alive float64
}

func (w *worker) follow(c cohort) survivor {
	if c.life == dead {
		return survivor{}
	}
	return survivor{c, w.deaths(c), 1}
}

// outlive takes the life to the end of plan year t, from its start or its middle. Deaths are
// spread evenly over the year.
func (w *worker) outlive(s *survivor, t int, mid bool) {
	if s.alive == 0 {
		return
	}
	age := min(max(s.age+t, 0), lastAge)
	q := s.rates[age]
	if math.IsNaN(q) {
		w.deathRate(s.cohort, age)
		w.missed, q = w.person.missed, 1
		w.fail(w.model.mortality[s.life].at, fmt.Sprintf("the rate of death at age %d is not from 0 to 1", age), "Correct the formula.")
	}
	if mid {
		s.alive /= 1 - q/2
	}
	s.alive *= 1 - q
}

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
	*a = annuity{terms: on, flows: w.expect(on, a.flows[:0]), refunds: a.refunds[:0]}
	a.value = w.model.discount.value(int(on.t), a.flows...)
	a.firstYear = w.model.discount.value(int(on.t), a.flows[:min(len(a.flows), 1)]...)
	if on.kind == refundOnDeath {
		w.tabulateRefunds(a)
	}
	w.byTerms[on] = a
	return a
}

// lifeAnnuity is the formulas' annuity(age).
func (w *worker) lifeAnnuity(age float64, mid bool) float64 {
	if !(age >= 0 && age <= never) {
		return math.NaN()
	}
	a := w.annuity(terms{t: int16(w.t), mid: mid, kind: toMember, starts: int16(max(int(age), w.age+w.t)), ends: never}) //nolint:gosec // ages and years are small
	return w.model.statutory.value(w.t, a.flows...) / w.model.statutory.at(w.t, mid)
}
