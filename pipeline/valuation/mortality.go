package valuation

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/vector"
	"github.com/annuary/annuary/pipeline/plan"
)

// life chooses the mortality of someone out of service.
type life uint8

const (
	retiredLife life = iota
	disabledLife
	beneficiaryLife
	spouseLife // while the member lives
	deferredLife
	lives
	dead = lives
)

// mortality is one tier's rates of death out of service.
type mortality struct {
	rates [lives]located
	// traits are the parts of those formulas that read the member's row, such as benefit > 30000.
	// The rates take them as inputs, so members whose traits agree share their annuities.
	traits []ref
}

func (c *compiler) compileMortality() {
	given := c.model.settings.Assumptions.Mortality
	if given.Retired.Text == "" {
		c.problems.Add(c.model.settings.Assumptions.At, "the engine has no mortality for retired members",
			`Under [assumptions], write mortality.retired = "NAME" with the name of a table.`)
	}
	trait := func(part ref) ref {
		if !slices.Contains(c.mortality.traits, part) {
			c.mortality.traits = append(c.mortality.traits, part)
		}
		return c.uniform(inTrait, slices.Index(c.mortality.traits, part), vector.Year)
	}
	for i, f := range [lives]plan.Formula{given.Retired, given.Disabled, given.Beneficiary, cmp.Or(given.Spouse, given.Beneficiary), given.Deferred} {
		f = cmp.Or(f, given.Retired)
		c.mortality.rates[i] = located{c.Replace(c.formula(f, view{stage: inMortality}, 0), vector.Batch, trait), f.At}
	}
}

// mortalityClass is what members have in common who are on the same rates of death.
type mortalityClass struct {
	rates  [lives]ref
	traits string // their values, as bytes
}

// cohort is the people of one class and age at the valuation date.
type cohort struct {
	class int32
	life  life
	sex   census.Sex
	age   int
}

// classify finds the batch's class. If its members differ in a trait, it returns that instead.
func (w *worker) classify() (differing []float64) {
	var class mortalityClass
	var bytes []byte
	w.traits = w.traits[:0]
	for _, trait := range w.rules.mortality.traits {
		v := w.Eval(trait)
		if slices.ContainsFunc(v.Each, func(x float64) bool { return !alike(x, v.Each[0]) }) {
			return v.Each
		}
		w.traits, bytes = append(w.traits, v.At(0)), binary.LittleEndian.AppendUint64(bytes, math.Float64bits(v.At(0)))
	}
	for i, rate := range w.rules.mortality.rates {
		class.rates[i] = rate.ref
	}
	class.traits = string(bytes)
	if _, known := w.classes[class]; !known {
		w.classes[class] = small(len(w.classes))
	}
	w.class = w.classes[class]
	return nil
}

// alike is equality, under which two missing values agree.
func alike(a, b float64) bool { return cmp.Compare(a, b) == 0 }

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
	w.person = moment{model: w.model, sex: c.sex, age: c.age, service: 2 * span, t: age - c.age, traits: w.traits}
	w.rates.Forget()
	w.rates.Tick(vector.Year, 0)
	switch q := w.rates.Eval(w.rules.mortality.rates[c.life].ref).One; {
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

// follow starts with the given chance of being alive.
func (w *worker) follow(l life, sex census.Sex, age int, alive float64) survivor {
	if l == dead {
		return survivor{}
	}
	c := cohort{w.class, l, sex, age}
	return survivor{c, w.deaths(c), alive}
}

// rate is the rate of death in plan year t, or NaN where there is none.
func (s *survivor) rate(t int) float64 {
	if s.rates == nil {
		return math.NaN()
	}
	return s.rates[s.ageIn(t)]
}

func (s *survivor) ageIn(t int) int { return min(max(s.age+t, 0), lastAge) }

// outlive takes the life to the end of plan year t, from its start or its middle. Deaths are
// spread evenly over the year.
func (w *worker) outlive(s *survivor, t int, mid bool) {
	if s.alive == 0 {
		return
	}
	q := s.rate(t)
	if math.IsNaN(q) {
		w.refuseDeathRate(s.cohort, s.ageIn(t))
		q = 1
	}
	if mid {
		s.alive /= 1 - float64(q/2)
	}
	s.alive *= 1 - q
}

func (w *worker) refuseDeathRate(c cohort, age int) {
	w.deathRate(c, age)
	w.missed = w.person.missed
	at := w.rules.mortality.rates[c.life].at
	if slices.ContainsFunc(w.traits, math.IsNaN) {
		w.fail(at, "the rate of death depends on something that the census does not give for "+w.who(0),
			"Fill it in, or say what holds without it: if(given(benefit), benefit > 30000, pay > 60000), say.")
	}
	w.fail(at, fmt.Sprintf("the rate of death at age %d is not from 0 to 1", age), "Correct the formula.")
}
