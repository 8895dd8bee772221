package figure

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/annuary/annuary/pipeline/internal/formula"
)

// Program is part of a graph compiled to float64, to run the same formulas on many simulated paths.
type Program struct {
	steps           []step
	constants       []float64 // the registers as a path starts
	inputs, outputs []int
}

// step sets one register from others.
type step struct {
	op      formula.Op
	call    func(a, b, c float64) float64
	to      int
	a, b, c int
}

// Compile prepares the outputs as functions of the inputs, whose own formulas are set aside.
// Whatever does not depend on an input keeps its value in the graph.
func (g *Graph) Compile(inputs, outputs []ID) (*Program, error) {
	for _, id := range slices.Concat(inputs, outputs) {
		if g.byID[id] == nil {
			return nil, fmt.Errorf("cannot simulate the unknown figure %s", id)
		}
	}
	c := compiler{graph: g, registers: map[ID]int{}}
	for _, id := range inputs {
		c.registers[id] = c.register(0, true)
		c.inputs = append(c.inputs, c.registers[id])
	}
	for _, id := range outputs {
		c.outputs = append(c.outputs, c.figure(id))
	}
	return &c.Program, nil
}

type compiler struct {
	Program
	graph     *Graph
	registers map[ID]int
	varies    []bool
}

func (c *compiler) register(value float64, varies bool) int {
	c.constants, c.varies = append(c.constants, value), append(c.varies, varies)
	return len(c.constants) - 1
}

func (c *compiler) figure(id ID) int {
	if register, ok := c.registers[id]; ok {
		return register
	}
	f, register := c.graph.byID[id], -1
	if f.Formula != nil {
		register = c.node(f.Formula)
	}
	if register < 0 || !c.varies[register] {
		if register = c.register(f.Value.InexactFloat64(), false); f.NA {
			c.constants[register] = math.NaN()
		}
	}
	c.registers[id] = register
	return register
}

func (c *compiler) node(n *formula.Node) int {
	switch n.Op {
	case formula.Number:
		return c.register(n.Value.InexactFloat64(), false)
	case formula.Name:
		return c.figure(ID(n.Text))
	default:
	}
	args := make([]int, len(n.Args))
	for i, arg := range n.Args {
		args[i] = c.node(arg)
	}
	s := step{op: n.Op, call: floatFunctions[n.Text]}
	if n.Op != formula.Call || arities[n.Text][1] != many {
		s.a, s.b, s.c = args[0], args[min(1, len(args)-1)], args[len(args)-1]
		return c.emit(s)
	}
	if n.Text == "sum" {
		s.op = formula.Add
	}
	result := args[0]
	for _, next := range args[1:] {
		s.a, s.b, s.c = result, next, next
		result = c.emit(s)
	}
	return result
}

func (c *compiler) emit(s step) int {
	s.to = c.register(0, c.varies[s.a] || c.varies[s.b] || c.varies[s.c])
	if c.varies[s.to] {
		c.steps = append(c.steps, s)
	} else {
		run([]step{s}, c.constants)
	}
	return s.to
}

// Path returns a function that runs the program and fills outputs; N/A is NaN. Each goroutine needs
// its own.
func (p *Program) Path() func(inputs, outputs []float64) {
	registers := slices.Clone(p.constants)
	return func(inputs, outputs []float64) {
		for i, register := range p.inputs {
			registers[register] = inputs[i]
		}
		run(p.steps, registers)
		for i, register := range p.outputs {
			outputs[i] = registers[register]
		}
	}
}

func run(steps []step, r []float64) {
	for i := range steps {
		s := &steps[i]
		a, b := r[s.a], r[s.b]
		switch s.op {
		case formula.Add:
			r[s.to] = a + b
		case formula.Subtract:
			r[s.to] = a - b
		case formula.Multiply:
			r[s.to] = a * b
		case formula.Negate:
			r[s.to] = -a
		case formula.Divide:
			r[s.to] = finite(a / b)
		case formula.Power:
			r[s.to] = finite(math.Pow(a, b))
		case formula.Call:
			r[s.to] = s.call(a, b, r[s.c])
		default:
			if r[s.to] = 0; math.IsNaN(a + b) {
				r[s.to] = math.NaN()
			} else if holds(s.op, cmp.Compare(a, b), a != 0, b != 0) {
				r[s.to] = 1
			}
		}
	}
}

func finite(x float64) float64 {
	if math.IsInf(x, 0) {
		return math.NaN()
	}
	return x
}

var floatFunctions = map[string]func(a, b, c float64) float64{
	"abs":     func(a, _, _ float64) float64 { return math.Abs(a) },
	"ceiling": func(a, _, _ float64) float64 { return math.Ceil(a) },
	"floor":   func(a, _, _ float64) float64 { return math.Floor(a) },
	"ln":      func(a, _, _ float64) float64 { return finite(math.Log(a)) },
	"max":     func(a, b, _ float64) float64 { return max(a, b) },
	"min":     func(a, b, _ float64) float64 { return min(a, b) },
	"round": func(a, places, _ float64) float64 {
		if places == 0 {
			return math.Round(a)
		}
		scale := math.Pow10(int(places))
		return math.Round(a*scale) / scale
	},
	"if": func(condition, a, b float64) float64 {
		switch {
		case math.IsNaN(condition):
			return condition
		case condition != 0:
			return a
		}
		return b
	},
	"annuity": func(years, interest, growth float64) float64 {
		ratio := (1 + growth) / (1 + interest)
		if ratio == 1 {
			return years
		}
		return finite((1 - math.Pow(ratio, years)) / (1 - ratio))
	},
}
