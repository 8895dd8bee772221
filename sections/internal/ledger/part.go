package ledger

import (
	"fmt"
	"slices"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
)

// Part is one step of the calculation, which is usually one exhibit or a few that belong together.
type Part struct {
	Name string
	Of   Subject
	// Applies decides from the plan's settings and files whether the part runs. Without it, it always does.
	Applies func(*Entity) bool
	// Needs are figures that earlier parts must have given. Gives are those that later parts may count on.
	Needs, Gives []figure.ID
	// Headlines are those of its figures that a run prints. Transient are the families of its
	// figures that no later year looks back to.
	Headlines []Headline
	Transient []figure.ID
	Roles     Roles
	Define    func(*Entity)
}

// Subject is which entities a part is about. In a plan without cost groups, every part is about the plan.
type Subject uint8

// The subjects.
const (
	EachFunded Subject = iota // each cost group
	ThePlan
	ThePlanAndItsGroups
)

// About is the part, for another subject.
func (p *Part) About(subject Subject) *Part {
	other := *p
	other.Of = subject
	return &other
}

func (p *Part) subjects(e *Entity) []*Entity {
	switch {
	case len(e.Groups) == 0 || p.Of == ThePlan:
		return []*Entity{e}
	case p.Of == EachFunded:
		return e.Groups
	}
	return append(slices.Clip(e.Groups), e)
}

// Headline is one of the few results that open a run's summary or a comparison, lowest Rank first.
type Headline struct {
	Rank  int
	ID    figure.ID
	Label string
}

// OwnFault is the remedy for something that no input should be able to cause.
const OwnFault = "This is a fault in Annuary, not in the folder: please report it."

// Run takes the plan and its cost groups through the parts together, since one may use another's
// figures, and calls addUp after each. Its error is a fault in the list of parts; faults in the input
// are in the plan's book.
func Run(whole *Entity, parts []*Part, addUp func()) error {
	if err := CheckOrder(parts); err != nil {
		return err
	}
	all := append([]*Entity{whole}, whole.Groups...)
	for _, part := range parts {
		if slices.ContainsFunc(all, func(e *Entity) bool { return e.stopped }) {
			break
		}
		for _, e := range part.subjects(whole) {
			if err := e.run(part); err != nil {
				return err
			}
		}
		addUp()
	}
	for _, e := range all {
		if err := e.raiseDoubts(); err != nil {
			return err
		}
	}
	return nil
}

func (e *Entity) run(part *Part) error {
	if part.Applies != nil && !part.Applies(e) {
		return nil
	}
	e.order.part = part
	part.Define(e)
	e.Book.Transient(part.Transient...)
	e.reportOmittedYears()
	e.order.checkLateFigures(e)
	for _, id := range part.Gives {
		if !e.Book.Faulty() && !e.Now.Scope.Has(id) {
			return plan.Problem{Cause: fmt.Sprintf("%s did not give %s", part.Name, id), Remedy: OwnFault}
		}
	}
	return nil
}

// CheckOrder requires that whatever a part needs is given by one before it.
func CheckOrder(parts []*Part) error {
	var given []figure.ID
	for _, part := range parts {
		for _, id := range part.Needs {
			if !slices.Contains(given, id) {
				return plan.Problem{Cause: fmt.Sprintf("%s needs %s, which no part before it gives", part.Name, id), Remedy: OwnFault}
			}
		}
		given = append(given, part.Gives...)
	}
	return nil
}

// orderWatch catches the needs that a part does not declare. A part that looks for a figure, and
// goes without it, has run too soon if a later part defines that figure.
type orderWatch struct {
	part   *Part
	misses []miss
	seen   map[miss]bool
}

type miss struct {
	part    *Part
	scope   *figure.Scope
	formula string
	lacking figure.ID // asking after this alone is much quicker
}

func (w *orderWatch) missed(scope *figure.Scope, formula string, lacking figure.ID) {
	if w.seen == nil {
		w.seen = map[miss]bool{}
	}
	if m := (miss{w.part, scope, formula, lacking}); !w.seen[m] {
		w.seen[m], w.misses = true, append(w.misses, m)
	}
}

func (w *orderWatch) checkLateFigures(e *Entity) {
	w.misses = slices.DeleteFunc(w.misses, func(m miss) bool {
		found := m.scope.Has(m.lacking) && m.scope.Can(m.formula)
		if found && m.part != w.part && len(e.Groups) == 0 { // a plan's totals come after each part
			e.Book.Warn(plan.Position{}, fmt.Sprintf("%s went without %s, which %s defines later", m.part.Name, m.scope.ID(figure.ID(m.formula)), w.part.Name), OwnFault)
		}
		return found
	})
}
