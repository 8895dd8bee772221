package figure

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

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

func (b *Builder) evaluateAll() {
	// Evaluation appends the offers that it takes up, and the figures that rules add.
	for i := 0; i < len(b.order); i++ {
		b.evaluate(b.order[i])
	}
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
