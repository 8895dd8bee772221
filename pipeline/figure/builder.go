package figure

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/formula"
)

// Builder collects definitions, in any order, and evaluates them into a Graph.
type Builder struct {
	facts
	order    []*Definition
	byID     map[ID]*Definition
	checks   []*Check
	years    []*Scope
	parsed   map[string]*formula.Node
	pending  []ID // the chain of figures being evaluated, to name a cycle
	problems diag.List
	knockOns diag.List // built-in formulas that lack a figure, which another problem usually explains

	ruled   []*Scope               // each that was given rules
	applied map[diag.Position]bool // the rules that have taken effect
}

// NewBuilder starts an empty calculation.
func NewBuilder() *Builder {
	return &Builder{
		facts:   facts{lists: map[ID][]Item{}, words: map[ID]string{}, offered: map[ID]Offer{}},
		byID:    map[ID]*Definition{},
		parsed:  map[string]*formula.Node{},
		applied: map[diag.Position]bool{},
	}
}

// Extend starts a calculation that holds everything in the graph.
func (g *Graph) Extend() *Builder {
	b := NewBuilder()
	b.facts = g.facts
	b.lists, b.words, b.offered = maps.Clone(g.lists), maps.Clone(g.words), maps.Clone(g.offered)
	b.warnings, b.omissions, b.transient = slices.Clip(g.warnings), slices.Clip(g.omissions), slices.Clip(g.transient)
	b.foreseen = catalogue{maps.Clone(g.foreseen.whole), slices.Clip(g.foreseen.patterns), slices.Clip(g.foreseen.stems)}
	for _, f := range g.figures {
		b.add(&Definition{figure: f, state: evaluated})
	}
	for _, check := range g.checks {
		b.checks = append(b.checks, &check)
	}
	return b
}

// Refuse records a fault in the input that a section found.
func (b *Builder) Refuse(at diag.Position, cause, remedy string) { b.problems.Add(at, cause, remedy) }

// Faulty reports whether any fault has been recorded so far.
func (b *Builder) Faulty() bool { return len(b.problems)+len(b.knockOns) > 0 }

// Figure evaluates the figure with that whole id now. It returns nil when there is none, or when
// it cannot be evaluated; Graph then says why.
func (b *Builder) Figure(id ID) *Figure {
	if d := b.find(id); d != nil && b.evaluate(d) {
		return d.figure
	}
	return nil
}

// Origin gives the label and kind that a figure was defined with, without evaluating it or applying a rule.
func (b *Builder) Origin(id ID) (label string, kind Kind) {
	d := b.find(id)
	switch {
	case d == nil:
		return "", ""
	case d.builtin != nil:
		return d.figure.Label, d.builtin.figure.Kind
	}
	return d.figure.Label, d.figure.Kind
}

// Evaluate works out a formula over whole ids without making it a figure. N/A counts as zero.
func (b *Builder) Evaluate(text string) (decimal.Decimal, error) {
	n, err := b.parse(text)
	if err != nil {
		return decimal.Zero, err
	}
	for _, name := range n.Names() {
		if b.Figure(ID(name)) == nil {
			return decimal.Zero, diag.Problem{Cause: "unknown id " + name, Remedy: b.Suggest(ID(name))}
		}
	}
	value, available := evaluate(n, b.Figure)
	if !available {
		return decimal.Zero, nil
	}
	return value, nil
}

// Suggest is the remedy for an unknown id.
func (b *Builder) Suggest(id ID) string {
	if yearsAgo, base := SplitYear(id); yearsAgo > 0 && b.byID[base] != nil {
		return historyRemedy(base, b.yearName(yearsAgo))
	}
	return diag.Suggest(id, slices.Concat(slices.Collect(maps.Keys(b.byID)), slices.Collect(maps.Keys(b.words)), slices.Collect(maps.Keys(b.foreseen.whole))))
}

func (b *Builder) yearName(yearsAgo int) string {
	if year, ok := b.words[b.Year(yearsAgo).ID("year")]; ok {
		return year
	}
	return "that year"
}

// Graph evaluates every figure and check. Its error lists every unknown id, cycle and missing input.
func (b *Builder) Graph() (*Graph, error) {
	b.evaluateAll()
	g := &Graph{byID: make(map[ID]*Figure, len(b.order)), facts: b.facts}
	for _, d := range b.order {
		g.figures = append(g.figures, d.figure)
		g.byID[d.figure.ID] = d.figure
	}
	if err := cmp.Or(b.problems.Err(), b.knockOns.Err()); err != nil {
		return nil, err
	}
	for _, check := range b.checks {
		difference := g.byID[check.Difference]
		check.Passed = !difference.NA && difference.Value.Abs().LessThanOrEqual(check.Tolerance)
		g.checks = append(g.checks, *check)
	}
	return g, nil
}

func (b *Builder) evaluateAll() {
	// Evaluation appends the offers that it takes up, and the figures that rules add.
	for i := 0; i < len(b.order); i++ {
		b.evaluate(b.order[i])
	}
}

var wellFormed = regexp.MustCompile(`^[a-z][a-z0-9_]*(\.[a-z0-9_]+)*$`)

func (b *Builder) add(d *Definition) *Definition {
	f := d.figure
	switch first := b.byID[f.ID]; {
	case first != nil && first.own:
		b.problems.Add(first.rule.At, builtInCause(first.rule), builtInRemedy)
	case first != nil:
		b.problems.Add(f.At, fmt.Sprintf("figure %s (%s) is already defined as %q", f.ID, f.Label, first.figure.Label), "Give one of them another name.")
	case d.scope != nil && !wellFormed.MatchString(string(f.ID)):
		b.problems.Add(f.At, fmt.Sprintf("%q is not a figure id", f.ID), "Use lower-case letters, digits and underscores, with dots between the parts.")
	default:
		b.byID[f.ID] = d
		b.order = append(b.order, d)
	}
	return d
}

// Has reports whether a figure with that whole id is defined or offered.
func (b *Builder) Has(id ID) bool {
	_, offered := b.offered[id]
	return offered || b.byID[id] != nil
}

func (b *Builder) parse(text string) (*formula.Node, error) {
	if n, ok := b.parsed[text]; ok {
		return n, nil
	}
	n, err := formula.Parse(text)
	if err == nil {
		err = checkCalls(n)
	}
	if err != nil {
		return nil, err
	}
	b.parsed[text] = n
	return n, nil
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
	ok := true
	d.unbound = f.Formula
	f.Formula = f.Formula.Rename(func(name string) string {
		id, found := cmp.Or(d.bindsIn, d.scope).bind(ID(name))
		if !found {
			b.reportUnknown(d, id)
		}
		ok = found && b.evaluate(b.find(id)) && ok
		return string(id)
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
