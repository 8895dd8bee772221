package synth

import (
	"math"
	"slices"

	"github.com/annuary/annuary/pipeline/census"
)

const (
	averageAge           = "average_age"
	averageService       = "average_service"
	averageEntryAge      = "average_entry_age"
	averageRetirementAge = "average_retirement_age"
)

// An average prints to a tenth of a year. One that is further off than closeEnough is moved to
// within aimFor, and no nearer, which leaves room for the averages that overlap it.
const (
	closeEnough = 0.045
	aimFor      = 0.035
	maxRounds   = 200
)

func (a average) of(people []*person) float64 {
	sum := 0.0
	for _, p := range people {
		switch a.column {
		case averageAge:
			sum += float64(p.weight() * (float64(p.months()) / 12))
		case averageService:
			sum += float64(p.weight() * p.serviceYears())
		case averageEntryAge:
			sum += float64(p.weight() * (float64(p.months())/12 - p.serviceYears()))
		default:
			sum += float64(p.weight() * (float64(p.months()-p.retiredMonths()) / 12))
		}
	}
	return sum / livesOf(people)
}

// fitAverages moves ages, service and retirement dates inside their bands until the means agree.
func (d *draw) fitAverages(facts []fact) {
	for _, p := range d.now {
		if p.inDROP() {
			d.drawTimeInDROP(p)
		} else if p.inPay() {
			d.drawRetirement(p)
		}
		if d.keepsCareer(p) || d.ServiceOfPensioners && p.status() == census.Deferred {
			d.limitCareer(p)
		}
	}
	age := func(p *person) *years { return &p.age }
	service := func(p *person) *years { return &p.service }
	retiredFor := func(p *person) *years { return &p.retiredFor }
	for round, moved := 0, true; moved && round < maxRounds; round++ {
		moved = false
		for _, f := range facts {
			for _, a := range f.averages {
				gap := a.value - a.of(f.people)
				if len(f.people) == 0 || math.Abs(gap) <= closeEnough {
					continue
				}
				gap, moved = gap-math.Copysign(aimFor, gap), true
				switch {
				case a.column == averageAge:
					shift(f.people, age, gap)
				case a.column == averageService:
					shift(f.people, service, gap)
				case a.column == averageEntryAge:
					shift(f.people, age, gap/2)
					shift(f.people, service, -gap/2)
				case f.impliedAge() > 0:
					shift(f.people, age, gap*0.8)
					shift(f.people, retiredFor, -gap*0.2)
				default:
					shift(f.people, retiredFor, -gap)
				}
			}
		}
	}
}

// limitCareer keeps a pensioner's service within their working life. Only an assumed band gives way to that.
func (d *draw) limitCareer(p *person) {
	longest := max(1, p.age.value-p.retiredFor.value-d.Assumed.EntryAge)
	if p.status() != census.Deferred {
		p.service.narrow(span{0, longest}, d.random)
	}
	if assumed := p.service.lo == d.career.lo || p.service.lo == d.deferredCareer.lo; assumed && p.service.value > longest && !d.bandsServiceOf(p) {
		p.service = years{span{longest / 2, longest + 0.01}, longest}
	}
}

func (t *printed) bandsServiceOf(p *person) bool {
	return slices.ContainsFunc(t.thisYear, func(s *statement) bool { return s.service != anyYears && s.holds(p) })
}

// creditWholeYears makes dates and pay follow the service that the census will show.
func (d *draw) creditWholeYears() {
	for _, p := range d.now {
		if p.wholeService {
			p.service.value, p.service.span = p.serviceYears(), anyYears
		}
	}
}

// shift moves a mean by up to the amount given. Those near the end of a band move least, so
// nobody leaves it and nobody is piled at its edge.
func shift(people []*person, pick func(*person) *years, by float64) {
	freedom := func(y *years) float64 { return (y.value - y.lo) * (y.hi - y.value) / (y.hi - y.lo) }
	sum := 0.0
	for _, p := range people {
		sum += float64(p.weight() * freedom(pick(p)))
	}
	if sum <= 0 {
		return
	}
	step := max(-0.5, min(0.5, by*livesOf(people)/sum))
	for _, p := range people {
		y := pick(p)
		y.value = max(y.lo+1e-6, min(y.hi-1e-6, y.value+float64(step*freedom(y))))
	}
}

var usualRetirementAges = [census.Left]span{census.Retired: {50, 72}, census.Disabled: {35, 66}, census.Beneficiary: {35, 75}}

// drawRetirement draws the time since the pension began or, for a beneficiary, since the member retired.
func (d *draw) drawRetirement(p *person) {
	survivor := p.status() == census.Beneficiary && p.traits[traitFrom] != statusCode(census.Active)
	if p.traits[traitNew] == isNew && !survivor {
		p.retiredFor.span = span{0, d.period()}
		p.retiredFor.redraw(d.random)
		return
	}
	ages := d.retiresAt[p.traits[traitType].first()]
	if ages.empty() {
		ages = usualRetirementAges[p.status()]
	}
	shortest := max(d.stayed+0.1, p.age.value-ages.hi)
	p.retiredFor.span = span{shortest, max(shortest+min(2, p.age.value/4), p.age.value-ages.lo)}
	// The mean of two draws keeps most retirements away from the extremes.
	p.retiredFor.redraw(d.random)
	first := p.retiredFor.value
	p.retiredFor.redraw(d.random)
	p.retiredFor.value = (first + p.retiredFor.value) / 2
}
