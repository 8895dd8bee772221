package valuation

import (
	"slices"

	"github.com/annuary/annuary/pipeline/plan"
)

// lifeTables holds the rates of death and the expected payments that have been needed so far. Neither
// depends on interest, pay or the amount of a benefit, so on one core it serves every job whose lives are alike.
type lifeTables struct {
	classes map[mortalityClass]int32
	cohorts map[cohort]*[lastAge + 1]float64
	colas   []increases

	unit     int
	expected map[sharedTerms][]Payments // for that unit
	room     []Payments                 // which holds them
}

// sharedTerms has the place of a tier's increases among colas, since each job numbers its own tiers.
type sharedTerms struct {
	terms
	cola int32
}

// livesAlike reports whether an annuity on the same terms has the same expected payments in two models of one run.
func (m *model) livesAlike(other *model) bool {
	return m.year == other.year && m.vary.Mortality == other.vary.Mortality && m.earliness() == other.earliness() &&
		slices.EqualFunc(m.schedules, other.schedules, slices.Equal) &&
		plan.SameSettings(m.settings.Assumptions.Tables, other.settings.Assumptions.Tables)
}

// turnTo makes the tables ready for a unit.
func (l *lifeTables) turnTo(unit int) {
	if l.expected == nil {
		l.classes, l.cohorts, l.expected = map[mortalityClass]int32{}, map[cohort]*[lastAge + 1]float64{}, map[sharedTerms][]Payments{}
	}
	if l.unit != unit {
		l.unit = unit
		l.forgetPayments()
	}
}

func (l *lifeTables) forgetPayments() {
	clear(l.expected)
	l.room = l.room[:0]
}

// trim bounds the tables where each member has rates of death of their own. No annuity may be open.
func (l *lifeTables) trim() {
	if len(l.cohorts) > mostAnnuities {
		clear(l.cohorts)
	}
	if len(l.expected) > mostAnnuities {
		l.forgetPayments()
	}
}

// sharedFlows is an annuity's expected payments, which the caller must not change.
func (w *worker) sharedFlows(on terms) []Payments {
	key := sharedTerms{terms: on}
	if key.tier, key.insured = 0, false; on.portion != level {
		cola := w.model.tiers[on.tier].cola
		if !slices.Contains(w.colas, cola) {
			w.colas = append(w.colas, cola)
		}
		key.cola = small(slices.Index(w.colas, cola))
	}
	if flows, known := w.expected[key]; known {
		return flows
	}
	if cap(w.room)-len(w.room) < 2*span {
		w.room = make([]Payments, 0, 2*cap(w.room)+2*span)
	}
	flows := slices.Clip(w.expect(on, w.room[len(w.room):]))
	w.room = w.room[:len(w.room)+len(flows)]
	if len(w.problems) == 0 { // so that each job reports its own fault
		w.expected[key] = flows
	}
	return flows
}
