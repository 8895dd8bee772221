package synth

import (
	"math"

	"github.com/annuary/annuary/pipeline/census"
)

const (
	openBandYears = 15 // how far a band such as 65+ reaches
	openBandDecay = 3  // the mean distance of its members from the closed end
	oldestAge     = 110
)

// usualAges stand in for a table that has no ages.
var usualAges = [census.StatusCount]span{{22, 66}, {25, 62}, {35, 60}, {58, 92}, {45, 80}, {55, 95}, census.DROP: {55, 67}}

// makeMembers draws an age and a service for each member of each cell.
func (d *draw) makeMembers() {
	people := make([]person, d.rows())
	for _, cell := range d.cells {
		if cell.count <= 0 {
			continue
		}
		start := len(d.now)
		for lives := range d.weights(cell.count) {
			p := &people[len(d.now)]
			p.traits, p.lives, p.block = cell.traits, lives, int32(len(d.blocks))
			p.wholeService = d.WholeService
			d.drawAge(p, cell)
			d.drawService(p, cell)
			d.now = append(d.now, p)
		}
		d.blocks = append(d.blocks, block{cell.selection, d.now[start:len(d.now):len(d.now)]})
	}
}

func (d *draw) drawAge(p *person, cell *statement) {
	ages := cell.age
	if ages == anyYears {
		ages = usualAges[p.status()]
	}
	if p.inService() {
		// Old enough for the service, or as near to it as the cell allows.
		ages.lo = max(ages.lo, min(d.Assumed.EntryAge+max(0, cell.service.lo), ages.hi-0.5))
	}
	distance := 0.001 + math.Mod(d.random.ExpFloat64()*openBandDecay, openBandDecay*3)
	switch {
	case math.IsInf(ages.hi, 1):
		p.age = years{span{ages.lo, max(ages.lo+10, min(oldestAge, ages.lo+openBandYears))}, ages.lo + distance}
	case math.IsInf(ages.lo, -1):
		p.age = years{span{max(0, ages.hi-openBandYears), ages.hi}, max(ages.hi/2, ages.hi-distance)}
	default:
		p.age.span = ages
		p.age.redraw(d.random)
	}
}

func (d *draw) drawService(p *person, cell *statement) {
	p.service.span = span{max(0, cell.service.lo), cell.service.hi}
	if cell.service == anyYears && !p.inService() {
		p.service.span = d.career
		if p.status() == census.Deferred && !d.deferredCareer.empty() {
			p.service.span = d.deferredCareer
		} else if p.status() != census.Retired && !p.inDROP() {
			p.service.hi = (d.career.lo + d.career.hi) / 2
		}
	}
	longest := max(p.service.lo+0.1, min(p.service.hi, p.age.value-d.Assumed.EntryAge))
	if math.IsInf(p.service.hi, 1) {
		p.service.hi = max(p.service.lo+openBandYears, 50)
		if cell.service != anyYears {
			longest = min(longest, p.service.lo+3*openBandDecay)
		}
	}
	if cell.service != anyYears {
		p.service.hi = longest
	}
	p.service.value = p.service.lo + float64((min(longest, p.service.hi)-p.service.lo)*(0.001+float64(0.998*d.random.Float64())))
}

// settleCodes gives each trait that the tables left open its first possible value.
func (d *draw) settleCodes() {
	for _, p := range d.now {
		d.settle(p)
		if p.status() == census.Active && p.traits[traitFrom] != entrant {
			p.service.narrow(span{d.stayed, math.Inf(1)}, d.random) // they were in the last census
		}
	}
}

func (d *draw) settle(p *person) {
	if sex := p.traits[traitSex]; sex&male != 0 && sex&female != 0 {
		p.traits[traitSex] = male << d.random.IntN(2)
	}
	p.traits[traitSex] &^= blank
	for t, possible := range &p.traits {
		p.traits[t] = possible & -possible
	}
}
