package figure

import (
	"fmt"
	"math"
	"slices"

	"github.com/annuary/annuary/pipeline/internal/formula"
)

// Compile prepares the outputs as functions of the inputs, whose own formulas are set aside.
// Whatever does not depend on an input keeps its value in the graph.
func (g *Graph) Compile(inputs, outputs []ID) (*Program, error) {
	for _, id := range slices.Concat(inputs, outputs) {
		if g.byID[id] == nil {
			return nil, fmt.Errorf("cannot simulate the unknown figure %s", id)
		}
	}
	c := compiler{graph: g, varying: map[*Figure]bool{}, figures: map[*Figure]int{}, numbers: map[uint64]int{}, results: map[step]int{}}
	for _, id := range inputs {
		input := c.register(value{})
		c.varying[g.byID[id]], c.figures[g.byID[id]] = true, input
		c.inputs = append(c.inputs, input)
	}
	for _, id := range outputs {
		c.outputs = append(c.outputs, c.figure(g.byID[id]))
	}
	c.dropUnusedSteps()
	return c.packed(), nil
}

// compiler gives each distinct value a register of its own. Its short cuts change no result.
type compiler struct {
	graph           *Graph
	steps           []step
	inputs, outputs []int
	values          []value // by register

	varying map[*Figure]bool
	figures map[*Figure]int
	numbers map[uint64]int // by the bits of the constant
	results map[step]int   // by the step, without its destination
}

// value is what is known of a register before any path is run.
type value struct {
	constant bool
	number   float64 // of a constant
	whole    bool    // it never has a fraction
}

func (c *compiler) register(v value) int {
	c.values = append(c.values, v)
	return len(c.values) - 1
}

func (c *compiler) constant(number float64) int {
	register, known := c.numbers[math.Float64bits(number)]
	if !known {
		register = c.register(value{constant: true, number: number, whole: number == math.Trunc(number)})
		c.numbers[math.Float64bits(number)] = register
	}
	return register
}

// varies reports whether a figure depends on an input.
func (c *compiler) varies(f *Figure) bool {
	varies, known := c.varying[f]
	if !known && f.Formula != nil {
		varies = c.namesVarying(f.Formula)
		c.varying[f] = varies
	}
	return varies
}

func (c *compiler) namesVarying(n *formula.Node) bool {
	if n.Op == formula.Name {
		return c.varies(c.graph.byID[ID(n.Text)])
	}
	return slices.ContainsFunc(n.Args, c.namesVarying)
}

func (c *compiler) figure(f *Figure) int {
	register, known := c.figures[f]
	switch {
	case known:
		return register
	case c.varies(f):
		register = c.node(f.Formula)
	case f.NA:
		register = c.constant(math.NaN())
	default:
		register = c.constant(f.Value.InexactFloat64())
	}
	c.figures[f] = register
	return register
}

func (c *compiler) node(n *formula.Node) int {
	switch n.Op {
	case formula.Number:
		return c.constant(n.Value.InexactFloat64())
	case formula.Name:
		return c.figure(c.graph.byID[ID(n.Text)])
	default:
	}
	first, s := c.node(n.Args[0]), step{op: n.Op}
	if n.Op == formula.Call && n.Text == "sum" {
		s.op = formula.Add
	} else if n.Op == formula.Call {
		s.call = floatFunctions[n.Text]
	}
	if len(n.Args) == 1 && arities[n.Text][1] != many {
		return c.emit(s.on(first, first, first))
	}
	if s.call == callIf || s.call == callAnnuity {
		return c.emit(s.on(first, c.node(n.Args[1]), c.node(n.Args[2])))
	}
	for _, arg := range n.Args[1:] {
		next := c.node(arg)
		first = c.emit(s.on(first, next, next))
	}
	return first
}

// emit gives the register that holds a step's result, and adds the step only if no other holds it.
func (c *compiler) emit(s step) int {
	a, b, last := c.values[s.a], c.values[s.b], c.values[s.c]
	is := func(v value, number float64) bool { return v.constant && v.number == number }
	switch {
	case a.constant && b.constant && last.constant:
		result := []float64{0}
		s.run(result, []float64{a.number}, []float64{b.number}, []float64{last.number})
		return c.constant(result[0])
	case s.call == callIf && is(a, 0):
		return s.c
	case s.call == callIf && a.constant && !math.IsNaN(a.number),
		s.op == formula.Add && is(a, 0), s.op == formula.Multiply && is(a, 1):
		return s.b
	case (s.op == formula.Add || s.op == formula.Subtract) && is(b, 0),
		(s.op == formula.Multiply || s.op == formula.Divide) && is(b, 1),
		s.call == callRound && is(b, 0) && a.whole:
		return s.a
	case s.call == callRound && is(b, 0):
		s.call = callRoundWhole
	}
	if register, known := c.results[s]; known {
		return register
	}
	keepsWhole := s.op == formula.Add || s.op == formula.Subtract || s.op == formula.Negate || s.call == callMax || s.call == callMin
	register := c.register(value{whole: s.call == callRoundWhole || keepsWhole && a.whole && b.whole})
	c.results[s], s.to = register, register
	c.steps = append(c.steps, s)
	return register
}

// dropUnusedSteps removes those that served a branch that is never taken.
func (c *compiler) dropUnusedSteps() {
	used := make([]bool, len(c.values))
	for _, register := range c.outputs {
		used[register] = true
	}
	for _, s := range slices.Backward(c.steps) {
		if used[s.to] {
			used[s.a], used[s.b], used[s.c] = true, true, true
		}
	}
	c.steps = slices.DeleteFunc(c.steps, func(s step) bool { return !used[s.to] })
}

// packed is the program with each register reused once its value is no longer needed, so that those
// of many paths fit in the processor's cache.
func (c *compiler) packed() *Program {
	lastUse := make([]int, len(c.values))
	for i, s := range c.steps {
		lastUse[s.a], lastUse[s.b], lastUse[s.c] = i, i, i
	}
	for _, register := range c.outputs {
		lastUse[register] = len(c.steps)
	}
	p, places, free := &Program{}, slices.Repeat([]int{-1}, len(c.values)), []int(nil)
	place := func(register int) int {
		if places[register] < 0 {
			places[register], p.constants = len(p.constants), append(p.constants, c.values[register].number)
		}
		return places[register]
	}
	for _, register := range c.inputs {
		p.inputs = append(p.inputs, place(register))
	}
	for i, s := range c.steps {
		if last := len(free) - 1; last >= 0 {
			places[s.to], free = free[last], free[:last]
		}
		p.steps = append(p.steps, step{op: s.op, call: s.call, to: place(s.to), a: place(s.a), b: place(s.b), c: place(s.c)})
		for _, operand := range [...]int{s.a, s.b, s.c} {
			if lastUse[operand] == i && !c.values[operand].constant {
				free, lastUse[operand] = append(free, places[operand]), -1
			}
		}
	}
	for _, register := range c.outputs {
		p.outputs = append(p.outputs, place(register))
	}
	return p
}
