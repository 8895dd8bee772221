package figure

import (
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/formula"
)

// Again works out some results a second time, as if some figures were different. Each figure
// under the prefix from has a twin under the prefix to. The caller defines the twins that differ;
// Again adds the results' twins and those in between, with the formulas that the originals have.
// The results are named without a prefix.
func (b *Builder) Again(from, to ID, title string, results []ID) {
	r := rerun{b: b, from: &Scope{prefix: from}, to: &Scope{prefix: to}, title: title, standIns: map[ID]ID{}}
	for _, name := range results {
		original := b.Figure(r.from.ID(name))
		if original != nil && r.standIn(original.ID) == original.ID {
			r.add(original, r.to.ID(name), &formula.Node{Op: formula.Name, Text: string(original.ID)})
		}
	}
}

type rerun struct {
	b        *Builder
	from, to *Scope
	title    string
	standIns map[ID]ID
}

// standIn is an evaluated figure's twin, or the figure itself when nothing that it uses differs.
func (r rerun) standIn(id ID) ID {
	name, under := cutPrefix(id, r.from.prefix)
	if !under {
		return id
	}
	if known, ok := r.standIns[id]; ok {
		return known
	}
	original, twin := r.b.byID[id].figure, r.to.ID(name)
	standIn := twin
	if r.b.byID[twin] == nil {
		if changed := r.changedFormula(original); changed != nil {
			r.add(original, twin, changed)
		} else {
			standIn = id
		}
	}
	r.standIns[id] = standIn
	return standIn
}

func (r rerun) changedFormula(f *Figure) *formula.Node {
	if f.Formula != nil {
		if changed := f.Formula.Rename(func(name string) string { return string(r.standIn(ID(name))) }); changed != f.Formula {
			return changed
		}
	} else if r.b.Figure(f.Builtin) != nil && r.standIn(f.Builtin) != f.Builtin {
		// An override holds for the valuation that it was written for.
		return &formula.Node{Op: formula.Name, Text: string(r.standIn(f.Builtin))}
	}
	return nil
}

func (r rerun) add(original *Figure, id ID, n *formula.Node) {
	label := original.Label + " (" + r.title + ")"
	if stem, titled := strings.CutSuffix(original.Label, ")"); titled && r.from.prefix != "" {
		label = stem + ", " + r.title + ")"
	}
	twin := &Figure{ID: id, Label: label, Unit: original.Unit, Kind: Formula, Places: original.Places, At: original.At, Formula: n}
	if original.Formula == nil {
		twin.At = diag.Position{}
	}
	r.b.add(&Definition{figure: twin, scope: r.b.Year(0)})
}

func cutPrefix(id, prefix ID) (name ID, under bool) {
	if prefix == "" {
		return id, true
	}
	if n := len(prefix); len(id) > n && id[n] == '.' && id[:n] == prefix {
		return id[n+1:], true
	}
	return id, false
}

// KeepOnly evaluates some results, named without their prefix, and removes every formula and check
// under the prefix that is still unused. A policy run on thirty years defines many that nobody reads.
// Whatever follows a rule, or is named by one, is kept.
func (b *Builder) KeepOnly(prefix ID, results []ID) {
	for _, name := range results {
		b.Figure(prefix + "." + name)
	}
	for i := 0; i < len(b.order); i++ {
		d := b.order[i]
		if _, under := cutPrefix(d.figure.ID, prefix); under && d.name != "" && d.scope.rules.named(d.name) != nil {
			b.evaluate(d)
		}
	}
	for _, s := range b.ruled {
		for _, r := range s.rules {
			for _, operand := range r.operands() {
				if _, under := cutPrefix(operand, prefix); under {
					b.Figure(operand)
				}
			}
		}
	}
	b.order = slices.DeleteFunc(b.order, func(d *Definition) bool {
		if _, under := cutPrefix(d.figure.ID, prefix); !under || d.state != waiting {
			return false
		}
		delete(b.byID, d.figure.ID)
		return true
	})
	b.checks = slices.DeleteFunc(b.checks, func(c *Check) bool { return b.byID[c.Difference] == nil })
}
