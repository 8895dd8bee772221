package figure

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/formula"
)

// Builder collects definitions, in any order, and evaluates them into a Graph.
type Builder struct {
	facts
	membership
	serial   int // of the next definition
	settled  int // the serial when all were last evaluated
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
	b.facts, b.byID = g.clone(), make(map[ID]*Definition, len(g.figures))
	definitions := make([]Definition, len(g.figures))
	for i, f := range g.figures {
		definitions[i] = Definition{figure: f, state: evaluated}
		b.add(&definitions[i])
	}
	for _, check := range g.checks {
		b.checks = append(b.checks, &check)
	}
	return b
}

// Refuse records a fault in the input that a section found.
func (b *Builder) Refuse(at diag.Position, cause, remedy string) { b.problems.Add(at, cause, remedy) }

// Faulty reports whether any fault has been recorded so far, for the plan or any of its cost groups.
func (b *Builder) Faulty() bool {
	faulty := func(b *Builder) bool { return len(b.problems)+len(b.knockOns) > 0 }
	plan := b.plansBook()
	return faulty(plan) || slices.ContainsFunc(plan.groups, faulty)
}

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
	if book, _, local := b.elsewhere(id); book != nil {
		return book.Suggest(local)
	}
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
// The plan's graph holds its cost groups' too.
func (b *Builder) Graph() (*Graph, error) {
	books := append([]*Builder{b}, b.groups...)
	// One book's formulas can add figures to another.
	for unsettled := true; unsettled; {
		unsettled = false
		for _, book := range books {
			if book.settled != book.serial {
				book.evaluateAll()
				book.settled, unsettled = book.serial, true
			}
		}
	}
	problems := slices.Concat(b.problems, ofGroups(b.groups, func(b *Builder) diag.List { return b.problems }))
	knockOns := slices.Concat(b.knockOns, ofGroups(b.groups, func(b *Builder) diag.List { return b.knockOns }))
	if err := cmp.Or(problems.Err(), knockOns.Err()); err != nil {
		return nil, err
	}
	g := &Graph{figures: make([]*Figure, 0, len(b.order)), byID: make(map[ID]*Figure, len(b.order)), facts: b.facts}
	if b.groups == nil {
		for _, d := range b.order {
			g.figures, g.byID[d.figure.ID] = append(g.figures, d.figure), d.figure
		}
		g.checks = b.verdicts()
		return g, nil
	}
	for _, book := range books {
		g.addFigures(book)
		g.addChecks(book)
	}
	g.addFacts(b.groups)
	return g, nil
}

func (b *Builder) verdicts() []Check {
	var checks []Check
	for _, check := range b.checks {
		difference := b.byID[check.Difference].figure
		check.Passed = !difference.NA && difference.Value.Abs().LessThanOrEqual(check.Tolerance)
		checks = append(checks, *check)
	}
	return checks
}

// wellFormed is true of lower-case letters, digits and underscores, with a letter first and a dot between parts.
func wellFormed(id ID) bool {
	for i := range len(id) {
		switch c := id[i]; {
		case 'a' <= c && c <= 'z':
		case i > 0 && ('0' <= c && c <= '9' || c == '_'):
		case i > 0 && c == '.' && i+1 < len(id) && id[i+1] != '.':
		default:
			return false
		}
	}
	return id != ""
}

func (b *Builder) add(d *Definition) *Definition {
	f := d.figure
	switch first := b.byID[f.ID]; {
	case first != nil && first.own:
		b.problems.Add(first.rule.At, builtInCause(first.rule), builtInRemedy)
	case first != nil:
		b.problems.Add(f.At, fmt.Sprintf("figure %s (%s) is already defined as %q", f.ID, f.Label, first.figure.Label), "Give one of them another name.")
	case d.scope != nil && !wellFormed(f.ID):
		b.problems.Add(f.At, fmt.Sprintf("%q is not a figure id", f.ID), "Use lower-case letters, digits and underscores, with dots between the parts.")
	default:
		b.byID[f.ID], d.serial = d, b.serial
		b.serial++
		b.order = append(b.order, d)
	}
	return d
}

// Has reports whether a figure with that whole id is defined or offered.
func (b *Builder) Has(id ID) bool {
	if b.byID[id] != nil {
		return true
	}
	if _, offered := b.offered[id]; offered {
		return true
	}
	book, _, local := b.elsewhere(id)
	return book != nil && book.Has(local)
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
