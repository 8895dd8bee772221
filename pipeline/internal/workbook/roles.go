package workbook

import (
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/formula"
)

// role is what a figure does in the workbook, which decides its sheet and its colour.
type role uint8

const (
	calculated role = iota
	liveInput       // change it, and the formulas follow
	valuedOn        // the members were valued on it, and their values cannot follow
	recorded        // it feeds no calculation
	fromCensus
	fromEngine
)

func (r role) face() face {
	return [...]face{bodyFace, inputFace, valuedOnFace, fixedFace, censusFace, engineFace}[r]
}

// assignRoles also notes which figures feed a calculation. To be repeated or rounded is not enough.
func (b *book) assignRoles() {
	for _, e := range b.figures {
		if e.Formula != nil && !e.repeats() {
			for _, operand := range e.uses {
				operand.feed()
			}
		}
	}
	guide := b.doc.Guide
	for _, e := range b.figures {
		e.projected = guide.Projected != nil && guide.Projected(e.ID)
		switch {
		case e.Kind == figure.Census:
			e.role = fromCensus
		case e.Kind == figure.Engine:
			e.role = fromEngine
		case e.Kind != figure.Input:
		case guide.ValuedOn != nil && guide.ValuedOn(e.ID):
			e.role = valuedOn
		case e.feeds:
			e.role = liveInput
		default:
			e.role = recorded
		}
		b.has[e.role] = true
	}
	if guide.Shaping != nil && b.live() {
		for _, id := range guide.Shaping(b.doc.Figures) {
			e := b.entries[id]
			e.shapes = e.role == liveInput
		}
	}
}

func (e *entry) feed() {
	if !e.feeds {
		if e.feeds = true; e.repeats() {
			e.uses[0].feed()
		}
	}
}

// traceChecks tells what feeds only a check from what moves a result. The exhibits must be laid out first.
func (b *book) traceChecks() {
	for _, check := range b.checks {
		markSources(b.entries[check.Difference], func(e *entry) *bool { return &e.checked })
	}
	for _, e := range b.figures {
		if e.checked && e.shownIn == nil {
			continue
		}
		for e.repeats() {
			e = e.uses[0]
		}
		if e.Formula != nil {
			markSources(e, func(e *entry) *bool { return &e.moves })
		}
	}
}

// markSources sets a flag on a figure, and on all that it depends on.
func markSources(e *entry, flag func(*entry) *bool) {
	if *flag(e) {
		return
	}
	*flag(e) = true
	for _, operand := range e.uses {
		markSources(operand, flag)
	}
}

// repeats reports whether a figure is another, at most rounded to a fixed number of places.
func (e *entry) repeats() bool {
	n := e.Formula
	if n != nil && isCall(n, "round") && n.Args[1].Op == formula.Number {
		n = n.Args[0]
	}
	return n != nil && n.Op == formula.Name
}
