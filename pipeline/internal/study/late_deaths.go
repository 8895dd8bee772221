package study

import (
	"math"
	"slices"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/valuation"
)

// A pension office often learns of a death after it has drawn the census. Such a death counts in the
// period that reports it: those from before the first census then stand in for those that the last
// does not yet show.

// yearsLate is how many plan years a member out of service died before the period, or 0.
func (e *exposer) yearsLate(m *census.Member, f fate) int {
	if f.line != diedAfterService || f.on == 0 || f.on >= e.period.from.End() {
		return 0
	}
	// An office may leave the last day of work in the column of exit dates.
	alive := m.Exited
	if m.Status != census.Deferred {
		alive = max(alive, m.Retired, m.DROPEntry)
	}
	if alive == 0 {
		alive = e.period.from.Prior().End()
	}
	if f.on <= alive {
		return 0
	}
	return f.on.MonthsTo(e.period.from.End())/12 + 1
}

// addLateDeath counts a death at the age at which it happened, with no exposure after it.
//
//nolint:gosec // the engine has checked the ranges
func (e *exposer) addLateDeath(x *valuation.Expectation, of subject, years int) {
	r := &e.subjects[of]
	e.class.year, e.class.age, e.class.service, e.class.certain = int32(e.firstYear), uint8(max(x.Age-years, 0)), 0, false
	t := r.cell(e.class)
	t.lives.actual += e.lives
	t.amounts.actual += e.amount
	e.period.reportedLate[of] += e.lives
	// The periods before this one have already exposed the member.
	exposedDead := 0
	for _, p := range e.periods {
		if p.studied {
			exposedDead += min(max(p.to.Year()-(e.period.from.Year()-years+1), 0), p.years)
		}
	}
	r.doubt(reportedLate, e.lives, float64(exposedDead)*x.Years[0].Exits[0].Chance)
}

// suspectLateDeaths puts at stake the difference between the late reports of the first period and
// those that the last census still lacks, which are taken to be as many as it made itself.
func (s *Study) suspectLateDeaths() {
	studied := slices.DeleteFunc(slices.Clone(s.periods), func(p period) bool { return !p.studied })
	for of := range s.subjects {
		s.subjects[of].doubts[reportedLate].cases += math.Abs(studied[len(studied)-1].reportedLate[of] - studied[0].reportedLate[of])
	}
}
