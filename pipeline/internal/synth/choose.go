package synth

import (
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/annuary/annuary/pipeline/census"
)

const (
	ageSpread        = 8.0 // years about a typical age
	retirementSpread = 3.5
	lastResort       = 1e6 // outweighs every other preference
)

// describe makes one further table's counts true of the members already drawn.
func (d *draw) describe(statements []*statement) {
	crossed := len(statements) > 1 && !slices.ContainsFunc(statements, func(s *statement) bool {
		return s.count < 0 || s.age == anyYears || s.service == anyYears
	})
	if crossed && !d.weighted() {
		d.cross(statements)
		return
	}
	for _, s := range statements {
		if s.count >= 0 {
			d.choose(d.blocks, s, d.split)
		}
	}
}

type candidate struct {
	*person
	undecided           int
	taken               int32 // of its lives, if it is chosen
	drawback, luck, key float64
}

// choose settles enough undecided members to bring a statement up to its count, starting with
// those of whom most of it is already true.
func (d *draw) choose(blocks []block, s *statement, split splitter) {
	wanted, available := s.count, 0
	candidates := slices.Grow(d.candidates[:0], len(d.now))
	d.candidates = candidates
	for i := range blocks {
		if !blocks[i].touches(&s.selection) {
			continue
		}
		for _, p := range blocks[i].people {
			if n := s.undecided(p); n == 0 {
				wanted -= int(p.lives)
			} else if n > 0 {
				candidates, available = append(candidates, candidate{person: p, undecided: n, taken: p.lives}), available+int(p.lives)
			}
		}
	}
	if wanted < 0 || wanted > available {
		have := s.count - wanted
		d.misfit.Add(s.at, fmt.Sprintf("the count is %d, but the tables before it allow from %d to %d", s.count, have, have+available), misfitRemedy)
		return
	}
	chosen := min(wanted, len(candidates))
	if wanted > 0 && wanted < available {
		chosen = d.rank(candidates, wanted, s)
	}
	for _, c := range candidates[:chosen] {
		if c.taken < c.lives {
			candidates = append(candidates, candidate{person: split(c.person, c.lives-c.taken), undecided: c.undecided})
		}
		d.admit(c.person, s)
	}
	for _, c := range candidates[chosen:] {
		if c.undecided == 1 {
			d.refuse(c.person, s)
		}
	}
}

// rank puts first the candidates who make up the wanted lives, and returns how many they are. It
// takes the shortest service for a tier or for new entrants, and otherwise a draw, weighted towards
// any age that the statement implies.
func (d *draw) rank(candidates []candidate, wanted int, s *statement) (chosen int) {
	byService := s.traits[traitFrom] == entrant && candidates[0].inService() ||
		s.traits[traitTier] != anyCode && candidates[0].traits[traitTier]&^s.traits[traitTier] != 0
	centre, spread := s.typicalAge, ageSpread
	if s.traits[traitNew] == isNew && s.traits[traitStatus] == statusCode(census.Retired) && s.traits[traitFrom] != entrant {
		spread = retirementSpread
		if s.traits[traitFrom] == statusCode(census.Deferred) {
			spread /= 3 // a deferred pension starts at a set age
		}
	}
	mean := d.ageToAimAt(s)
	if mean > 0 {
		centre = mean
	}
	for i := range candidates {
		c := &candidates[i]
		if c.luck = -c.service.value; !byService {
			// A row that can give only some of its lives is drawn more often.
			c.luck = math.Log(max(1, c.weight()/float64(mostOfARow(wanted)))) - math.Log(d.random.ExpFloat64())
		}
		c.drawback = float64(c.undecided) + float64(d.unsuited(c.person, s)/2)
		c.luck -= float64(lastResort * c.drawback)
	}
	for range 8 {
		for i := range candidates {
			c := &candidates[i]
			if c.key = c.luck; centre > 0 && !byService {
				z := (c.age.value - centre) / spread
				c.key -= float64(z * z / 2)
			}
		}
		if chosen = wanted; d.weighted() {
			chosen = takeLives(candidates, wanted)
		} else {
			highestFirst(candidates, wanted)
		}
		gap := mean
		for _, c := range candidates[:chosen] {
			gap -= c.age.value * float64(c.taken) / float64(wanted)
		}
		if mean == 0 || math.Abs(gap) < 0.1 {
			return chosen
		}
		centre += float64(1.3 * gap)
	}
	if !d.weighted() {
		tradeTowards(mean, candidates[:wanted], candidates[wanted:])
	}
	return chosen
}

// tradeTowards brings the mean age of a few chosen members to the one wanted, which a draw alone
// can miss by years.
func tradeTowards(mean float64, chosen, others []candidate) {
	short := mean * float64(len(chosen))
	for _, c := range chosen {
		short -= c.age.value
	}
	for i := 0; i < len(others) && math.Abs(short) > 0.1*float64(len(chosen)); i++ {
		in, out := &others[i], &chosen[i%len(chosen)]
		after := short + out.age.value - in.age.value
		if in.drawback <= out.drawback && math.Abs(after) < math.Abs(short) && math.Abs(in.age.value-mean) < 2*retirementSpread {
			*in, *out, short = *out, *in, after
		}
	}
}

// ageToAimAt is the age that a statement implies, or else one about a wider set of the same members.
func (d *draw) ageToAimAt(s *statement) float64 {
	if age := s.impliedAge(); age > 0 {
		return age
	}
	for _, wider := range d.thisYear {
		if age := wider.impliedAge(); age > 0 && wider.encloses(&s.selection) {
			return age
		}
	}
	return 0
}

// impliedAge is the mean age now of members who retired during the year, or 0.
func (s *statement) impliedAge() float64 {
	survivors := s.traits[traitStatus] == statusCode(census.Beneficiary) && s.traits[traitFrom] != statusCode(census.Active)
	for _, a := range s.averages {
		if a.column == averageRetirementAge && s.traits[traitNew] == isNew && !survivors {
			return a.value + 0.5
		}
	}
	return 0
}

// unsuited is 1 for a member of the wrong age for the statement's type of pension, or with too
// little service to have been a member last year.
func (d *draw) unsuited(p *person, s *statement) float64 {
	from, kind := s.traits[traitFrom], s.traits[traitType]
	if from != anyCode && from != entrant && p.inService() {
		if p.service.value < d.period() || from == statusCode(census.Deferred) && p.service.value < d.career.lo {
			return 1
		}
	}
	if bits.OnesCount32(uint32(kind)) != 1 || d.retiresAt[kind.first()].empty() {
		return 0
	}
	ages := d.retiresAt[kind.first()]
	if p.age.value < ages.lo+1 || s.traits[traitNew] == isNew && p.age.value > ages.hi {
		return 1
	}
	return 0
}

func (d *draw) admit(p *person, s *statement) {
	newTier := p.traits[traitTier]&^s.traits[traitTier] != 0
	for t := range p.traits {
		p.traits[t] &= s.traits[t]
	}
	p.age.narrow(s.age, d.random)
	p.service.narrow(s.service, d.random)
	if !p.inService() {
		p.service.narrow(span{0, p.age.value - d.Assumed.EntryAge}, d.random)
		return
	}
	if newTier && p.status() == census.Active {
		earliest, latest := d.hiringDates(p.traits[traitTier].first() - 1)
		p.service.narrow(span{yearsBetween(latest, d.end()), yearsBetween(earliest, d.end())}, d.random)
	}
	if s.traits[traitFrom] == entrant {
		p.service.narrow(span{0, d.period()}, d.random)
		p.service.narrow(span{d.Assumed.EntrantService, d.period()}, d.random)
	}
}

// refuse keeps a member who was not chosen out of the statement, by the one thing still undecided.
func (d *draw) refuse(p *person, s *statement) {
	for t, wanted := range &s.traits {
		if p.traits[t]&^wanted != 0 {
			p.traits[t] &^= wanted
			return
		}
	}
	own, wanted := &p.service, s.service
	if own.within(wanted) {
		own, wanted = &p.age, s.age
	}
	if wanted.lo <= own.lo {
		own.narrow(span{wanted.hi, own.hi}, d.random)
	} else if wanted.hi >= own.hi {
		own.narrow(span{own.lo, wanted.lo}, d.random)
	}
}

// highestFirst moves the n highest keys to the front, in linear time.
func highestFirst(c []candidate, n int) {
	for lo, hi := 0, len(c)-1; lo < hi; {
		pivot, i, j := c[n].key, lo, hi
		for i <= j {
			for c[i].key > pivot {
				i++
			}
			for c[j].key < pivot {
				j--
			}
			if i <= j {
				c[i], c[j] = c[j], c[i]
				i, j = i+1, j-1
			}
		}
		if j < n {
			lo = i
		}
		if n < i {
			hi = j
		}
	}
}
