package study

import (
	"cmp"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
)

// subject is an assumption that is studied. Decrements of one cause are one subject, since a census
// shows the cause of an exit and seldom more.
type subject uint8

const (
	retirement subject = iota
	dropEntry
	withdrawal
	disability
	activeDeath
	retiredDeath
	disabledDeath
	survivorDeath
	deferredDeath
	payIncreases
	subjectCount

	noExit = subjectCount
)

var described = [subjectCount]struct{ id, title, events string }{
	{"retirement", "Retirement", "retirements"},
	{"drop", "Entry to DROP", "entries to DROP"},
	{"withdrawal", "Withdrawal", "withdrawals"},
	{"disability", "Disability", "disabilities"},
	{"death", "Death in service", "deaths in service"},
	{"retired_mortality", "Mortality of retirees", "deaths of retirees"},
	{"disabled_mortality", "Mortality of disabled retirees", "deaths of disabled retirees"},
	{"beneficiary_mortality", "Mortality of survivors", "deaths of survivors"},
	{"deferred_mortality", "Mortality of deferred members", "deaths of deferred members"},
	{"pay", "Pay increases", "pay increases"},
}

func (s subject) inService() bool { return s <= activeDeath || s == payIncreases }

func (s subject) isDeath() bool { return s >= activeDeath && s <= deferredDeath }

// axis is what the subject's rates are charted and proposed by.
func (s subject) axis() axis {
	if s == withdrawal || s == payIncreases {
		return byService
	}
	return byAge
}

// causeOf is a decrement's subject. The engine refuses one that has no cause.
func causeOf(d plan.Decrement) subject {
	for s := range retiredDeath {
		if described[s].id == cmp.Or(d.Cause, d.Name) {
			return s
		}
	}
	return retirement
}

// deathOf is the subject that the death of a member belongs to. The engine puts members in DROP on
// the retirees' rates, and has none for those who have only stopped contributing.
var deathOf = [census.StatusCount]subject{
	census.Active: activeDeath, census.NonContributing: noExit, census.Deferred: deferredDeath, census.Retired: retiredDeath,
	census.Disabled: disabledDeath, census.Beneficiary: survivorDeath, census.DROP: retiredDeath, census.Left: noExit,
}

// sums is the experience of some members, in lives or in dollars.
type sums struct {
	exposure, actual, expected float64
	// squares is the sum of each member's squared weight times the assumed rate. For pay it leaves out the rate.
	squares float64
}

func (s *sums) add(other sums) {
	*s = sums{
		s.exposure + float64(other.exposure), s.actual + float64(other.actual), s.expected + float64(other.expected), s.squares + float64(other.squares),
	}
}

// effective is the number of equal lives whose rate would vary as much by chance.
func (s sums) effective() float64 {
	if s.squares == 0 { // as in a row that holds only a death that was reported late
		return 0
	}
	return s.expected * s.exposure / s.squares
}

// tally is the experience of some members. Pay also needs the spread of their increases.
type tally struct {
	lives, amounts sums
	// The sums of squared pay times the excess over the assumed increase, and times its square.
	excess, excessSquared float64
}

func (t *tally) add(other *tally) {
	t.lives.add(other.lives)
	t.amounts.add(other.amounts)
	t.excess, t.excessSquared = t.excess+other.excess, t.excessSquared+other.excessSquared
}

// class is what the members of a cell have in common.
type class struct {
	year         int32 // in which the plan year ended
	group        int32
	age, service uint8
	tier         uint8
	sex          census.Sex
	certain      bool // the assumed rate is 1
}

type cell struct {
	class
	tally
}

// record is all that is known of one subject.
type record struct {
	cells  []cell
	places map[class]int
	recent int // the cell last used, since like members come together

	parts []part
	// exits is counted as members are followed, and outside as they are exposed: those who left in a
	// way that the assumptions give them no chance of. For pay, outside is the changes left out.
	exits, outside float64
	untold         float64 // actual exits that the census assigns to no one part

	doubts   [doubtCount]doubtful
	withheld bool // the doubts leave nothing to conclude or propose
}

func (r *record) cell(c class) *tally {
	if len(r.cells) == 0 || r.cells[r.recent].class != c {
		place, known := r.places[c]
		if !known {
			if r.places == nil {
				r.places = map[class]int{}
			}
			place, r.places[c], r.cells = len(r.cells), len(r.cells), append(r.cells, cell{class: c})
		}
		r.recent = place
	}
	return &r.cells[r.recent].tally
}

// part is one of the plan's decrements.
type part struct {
	name, label string
	sums
}

func (r *record) part(name string) *part {
	for i := range r.parts {
		if r.parts[i].name == name {
			return &r.parts[i]
		}
	}
	return nil
}

// partNamedBy finds the decrement that a census's type is the name of, or a word of that name alone.
func (r *record) partNamedBy(kind string) *part {
	var found []*part
	for i := range r.parts {
		p := &r.parts[i]
		if len(r.parts) == 1 || strings.EqualFold(p.name, kind) {
			return p
		}
		if kind != "" && slices.Contains(strings.Split(p.name, "_"), strings.ToLower(kind)) {
			found = append(found, p)
		}
	}
	if len(found) != 1 {
		return nil
	}
	return found[0]
}

// nameOf is a subject's part of an id: that of its decrement, or of its cause where it has several.
func (s *Study) nameOf(of subject) figure.ID {
	if parts := s.subjects[of].parts; len(parts) == 1 && !isSubjectName(figure.Key(parts[0].name)) {
		return figure.Key(parts[0].name)
	}
	return figure.ID(described[of].id)
}

func isSubjectName(name figure.ID) bool {
	return slices.ContainsFunc(described[:], func(d struct{ id, title, events string }) bool { return d.id == string(name) })
}
