package figure

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/diag"
)

// How a book works out a figure: its names are bound, its operands come first, and a cycle or an unknown id is reported.

func (b *Builder) evaluateAll() {
	// Evaluation appends the offers that it takes up, and the figures that rules add.
	for i := 0; i < len(b.order); i++ {
		b.evaluate(b.order[i])
	}
}

// evaluate binds a formula's names to ids and works out its value, once.
func (b *Builder) evaluate(d *Definition) bool {
	b.applyRule(d)
	f := d.figure
	switch d.state {
	case evaluated, failed:
		return d.state == evaluated
	case evaluating:
		b.reportCycle(b.pending[slices.Index(b.pending, f.ID):])
		return false
	case waiting:
	}
	d.state = evaluating
	b.pending = append(b.pending, f.ID)
	if d.original != nil {
		return b.takeOver(d)
	}
	ok := true
	d.unbound = f.Formula
	f.Formula = f.Formula.Rename(func(name string) string {
		id, found := cmp.Or(d.bindsIn, d.scope).bind(ID(name))
		if !found {
			b.reportUnknown(d, id)
			ok = false
			return string(id)
		}
		operand := b.find(id)
		ok = b.evaluate(operand) && ok
		return string(operand.figure.ID) // the one copy of the id, by which later searches are quicker
	})
	b.pending = b.pending[:len(b.pending)-1]
	if d.state = failed; !ok {
		return false
	}
	value, available := evaluate(f.Formula, func(id ID) *Figure { return b.byID[id].figure })
	if tooLarge(value) {
		b.problems.Add(f.At, fmt.Sprintf("figure %s has more than %d digits", f.ID, mostWholeDigits), "Check its formula and inputs.")
		return false
	}
	f.Value, f.NA, d.state = value, !available, evaluated
	return true
}

// takeOver evaluates a stand-in, which is the last of the pending figures.
func (b *Builder) takeOver(d *Definition) bool {
	ok := d.originalIn.evaluate(d.original)
	b.pending = b.pending[:len(b.pending)-1]
	if d.state = failed; ok {
		d.figure.Value, d.figure.NA, d.state = d.original.figure.Value, d.original.figure.NA, evaluated
	}
	return ok
}

// reportCycle names a cycle from the first rule in it, so that one rule's is told once for all years.
func (b *Builder) reportCycle(ids []ID) {
	start, ruled := 0, false
	for i, id := range ids {
		if r := b.byID[id].rule; r != nil && (!ruled || r.at().Line < b.byID[ids[start]].rule.at().Line) {
			start, ruled = i, true
		}
	}
	var names []string
	for _, id := range slices.Concat(ids[start:], ids[:start+1]) {
		names = append(names, string(id))
	}
	at, remedy := b.byID[ids[start]].figure.At, "Change one of these formulas."
	if ruled {
		remedy = "Write builtin for the figure's value without the rule, or prior.ID for last year's."
		if slices.ContainsFunc(b.problems, func(p diag.Problem) bool { return p.At == at && p.Remedy == remedy }) {
			return
		}
	}
	b.problems.Add(at, "figures depend on each other in a cycle: "+strings.Join(names, " -> "), remedy)
}

func (b *Builder) reportUnknown(d *Definition, id ID) {
	user := d.figure
	if d.rule != nil {
		if !slices.ContainsFunc(b.problems, func(p diag.Problem) bool { return p.At == user.At && strings.HasSuffix(p.Cause, " "+string(id)) }) {
			b.problems.Add(user.At, fmt.Sprintf("the rule for %s uses the unknown id %s", user.ID, id), b.Suggest(id))
		}
		return
	}
	if yearsAgo, base := SplitYear(id); yearsAgo > 0 && b.byID[base] != nil {
		b.problems.Add(diag.Position{File: "history"}, fmt.Sprintf("missing input %s (%s)", id, b.byID[base].figure.Label), b.Suggest(id))
		return
	}
	list := &b.problems
	if user.At.File == "" {
		list = &b.knockOns
	}
	list.Add(user.At, fmt.Sprintf("the formula for %s uses the unknown id %s", user.ID, id), b.Suggest(id))
}
