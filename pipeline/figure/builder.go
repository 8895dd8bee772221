package figure

import (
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
}

// Offer is a value from the folder's inputs or history. It becomes a figure when something uses
// it, and gives way to a definition of the same id.
type Offer struct {
	Value decimal.Decimal
	Unit  Unit // used when no figure of this year says otherwise
	At    diag.Position
	Note  string
}

// Definition is a figure being defined. Its methods refine it, and do nothing to a nil one.
type Definition struct {
	figure *Figure
	scope  *Scope
	state  state
}

type state uint8

const (
	waiting state = iota
	evaluating
	evaluated
	failed
)

// NewBuilder starts an empty calculation.
func NewBuilder() *Builder {
	return &Builder{
		facts:  facts{lists: map[ID][]Item{}, words: map[ID]string{}, offered: map[ID]Offer{}},
		byID:   map[ID]*Definition{},
		parsed: map[string]*formula.Node{},
	}
}

// Extend starts a calculation that holds everything in the graph.
func (g *Graph) Extend() *Builder {
	b := NewBuilder()
	b.facts = facts{maps.Clone(g.lists), maps.Clone(g.words), maps.Clone(g.offered), slices.Clone(g.warnings)}
	for _, f := range g.figures {
		b.add(&Definition{figure: f, state: evaluated})
	}
	for _, check := range g.checks {
		b.checks = append(b.checks, &check)
	}
	return b
}

// Offer makes a value available as the figure id of the given number of years ago.
func (b *Builder) Offer(yearsAgo int, id ID, offer Offer) {
	id = b.Year(yearsAgo).ID(id)
	if first, ok := b.offered[id]; ok {
		b.problems.Add(offer.At, fmt.Sprintf("%s is given twice; the first is at %s", id, first.At), "Remove one of them.")
		return
	}
	b.offered[id] = offer
}

// Refuse records a fault in the input that a section found.
func (b *Builder) Refuse(at diag.Position, cause, remedy string) { b.problems.Add(at, cause, remedy) }

// Warn records something that a section doubts, but can go on with.
func (b *Builder) Warn(at diag.Position, cause, remedy string) { b.warnings.Add(at, cause, remedy) }

// Faulty reports whether any fault has been recorded so far.
func (b *Builder) Faulty() bool { return len(b.problems) > 0 }

// Figure evaluates the figure with that whole id now. It returns nil when there is none, or when
// it cannot be evaluated; Graph then says why.
func (b *Builder) Figure(id ID) *Figure {
	if d := b.find(id); d != nil && b.evaluate(d) {
		return d.figure
	}
	return nil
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
	return diag.Suggest(id, slices.Concat(slices.Collect(maps.Keys(b.byID)), slices.Collect(maps.Keys(b.words))))
}

func (b *Builder) yearName(yearsAgo int) string {
	if year, ok := b.words[b.Year(yearsAgo).ID("year")]; ok {
		return year
	}
	return "that year"
}

// Graph evaluates every figure and check. Its error lists every unknown id, cycle and missing input.
func (b *Builder) Graph() (*Graph, error) {
	g := &Graph{byID: make(map[ID]*Figure, len(b.order)), facts: b.facts}
	// Evaluation appends the offers that it takes up.
	for i := 0; i < len(b.order); i++ {
		d := b.order[i]
		b.evaluate(d)
		g.figures = append(g.figures, d.figure)
		g.byID[d.figure.ID] = d.figure
	}
	if err := b.problems.Err(); err != nil {
		return nil, err
	}
	for _, check := range b.checks {
		difference := g.byID[check.Difference]
		check.Passed = !difference.NA && difference.Value.Abs().LessThanOrEqual(check.Tolerance)
		g.checks = append(g.checks, *check)
	}
	return g, nil
}

var wellFormed = regexp.MustCompile(`^[a-z][a-z0-9_]*(\.[a-z0-9_]+)*$`)

func (b *Builder) add(d *Definition) *Definition {
	f := d.figure
	switch first := b.byID[f.ID]; {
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

// find returns a definition, taking up an offer when there is no other.
func (b *Builder) find(id ID) *Definition {
	if d := b.byID[id]; d != nil {
		return d
	}
	offer, ok := b.offered[id]
	if !ok {
		return nil
	}
	f := offer.figure(id, string(id), offer.Unit)
	if yearsAgo, base := SplitYear(id); b.byID[base] != nil {
		like := b.byID[base].figure
		f.Label, f.Unit, f.Places = b.Year(yearsAgo).label(like.Label), like.Unit, like.Places
	}
	return b.takeUp(offer, &Definition{figure: f, state: evaluated})
}

// takeUp refuses a value that was written in another unit than its figure has.
func (b *Builder) takeUp(offer Offer, d *Definition) *Definition {
	switch f := d.figure; {
	case f.Unit == Percent && offer.Unit != Percent && offer.Value.Abs().GreaterThan(one):
		d.state = failed
		b.problems.Add(f.At, fmt.Sprintf("%s is %s, which would be %s%%", f.ID, f.Value, f.Value.Shift(2)), fmt.Sprintf("Write it with its percent sign: %s%%.", f.Value))
	case offer.Unit == Percent && f.Unit != Percent && f.Unit != Number:
		d.state = failed
		b.problems.Add(f.At, fmt.Sprintf("%s is written as a percentage, but is in %s", f.ID, f.Unit), "Check the row and the column.")
	}
	return b.add(d)
}

func (o Offer) figure(id ID, label string, unit Unit) *Figure {
	return &Figure{ID: id, Label: label, Unit: unit, Kind: Input, Value: o.Value, Places: unit.places(), At: o.At, Note: o.Note}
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
	f := d.figure
	switch d.state {
	case evaluated, failed:
		return d.state == evaluated
	case evaluating:
		var cycle []string
		for _, id := range b.pending[slices.Index(b.pending, f.ID):] {
			cycle = append(cycle, string(id))
		}
		b.problems.Add(f.At, fmt.Sprintf("figures depend on each other in a cycle: %s -> %s", strings.Join(cycle, " -> "), f.ID), "Change one of these formulas.")
		return false
	case waiting:
	}
	d.state = evaluating
	b.pending = append(b.pending, f.ID)
	ok := true
	f.Formula = f.Formula.Rename(func(name string) string {
		id, found := d.scope.resolve(ID(name))
		if !found {
			b.reportUnknown(f, id)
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

func (b *Builder) reportUnknown(user *Figure, id ID) {
	if yearsAgo, base := SplitYear(id); yearsAgo > 0 && b.byID[base] != nil {
		b.problems.Add(diag.Position{File: "history"}, fmt.Sprintf("missing input %s (%s)", id, b.byID[base].figure.Label), b.Suggest(id))
		return
	}
	b.problems.Add(user.At, fmt.Sprintf("the formula for %s uses the unknown id %s", user.ID, id), b.Suggest(id))
}

// Places sets how many decimals print.
func (d *Definition) Places(places int) *Definition {
	if d != nil {
		d.figure.Places = places
	}
	return d
}

// Rounded makes rounding to the printed decimals part of the formula, so that later lines use the
// value that the reader sees.
func (d *Definition) Rounded(places int) *Definition {
	if d == nil {
		return nil
	}
	f := d.Places(places).figure
	if f.Unit == Percent {
		places += 2
	}
	if f.Formula != nil && d.state == waiting {
		digits := &formula.Node{Op: formula.Number, Text: fmt.Sprint(places), Value: decimal.NewFromInt(int64(places))}
		f.Formula = &formula.Node{Op: formula.Call, Text: "round", Args: []*formula.Node{f.Formula, digits}}
	}
	return d
}

// Noted adds a remark on where the figure comes from.
func (d *Definition) Noted(note string) *Definition {
	if d != nil {
		d.figure.Note = note
	}
	return d
}
