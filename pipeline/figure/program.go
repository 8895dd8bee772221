package figure

import (
	"cmp"
	"math"

	"github.com/annuary/annuary/pipeline/internal/formula"
	"github.com/annuary/annuary/pipeline/internal/vector"
)

// Program is part of a graph compiled to float64, to run the same formulas on many simulated paths.
type Program struct {
	steps           []step
	constants       []float64 // the registers before the first path
	inputs, outputs []int
}

// step sets one register from others.
type step struct {
	to, a, b, c int
	op          formula.Op
	call        floatFunction
}

func (s step) on(a, b, c int) step {
	s.a, s.b, s.c = a, b, c
	return s
}

type floatFunction uint8

const (
	callAbs floatFunction = iota + 1
	callAnnuity
	callCeiling
	callFloor
	callIf
	callLn
	callMax
	callMin
	callRound
	callRoundWhole
)

var floatFunctions = map[string]floatFunction{
	"abs": callAbs, "annuity": callAnnuity, "ceiling": callCeiling, "floor": callFloor, "if": callIf,
	"ln": callLn, "max": callMax, "min": callMin, "round": callRound,
}

// Path returns a function that runs the program and fills outputs; N/A is NaN. Each goroutine needs
// its own.
func (p *Program) Path() func(inputs, outputs []float64) { return p.Paths(1) }

// Paths is Path for n paths at once, which is several times as quick. Inputs holds the first input's
// value on each path, then the second's, and so on. Outputs is filled in the same way.
func (p *Program) Paths(n int) func(inputs, outputs []float64) {
	registers := make([]float64, len(p.constants)*n)
	for i := range registers {
		registers[i] = p.constants[i/n]
	}
	row := func(register int) []float64 { return registers[register*n:][:n] }
	return func(inputs, outputs []float64) {
		for i, register := range p.inputs {
			copy(row(register), inputs[i*n:][:n])
		}
		for i := range p.steps {
			s := &p.steps[i]
			s.run(row(s.to), row(s.a), row(s.b), row(s.c))
		}
		for i, register := range p.outputs {
			copy(outputs[i*n:][:n], row(register))
		}
	}
}

// run takes the step on each path.
func (s *step) run(to, a, b, c []float64) {
	a, b = a[:len(to)], b[:len(to)] // so that the loops need no bounds checks
	switch s.op {
	case formula.Add:
		vector.Add.Fill(to, a, b)
	case formula.Subtract:
		vector.Subtract.Fill(to, a, b)
	case formula.Multiply:
		vector.Multiply.Fill(to, a, b)
	case formula.Negate:
		for i := range to {
			to[i] = -a[i]
		}
	case formula.Divide:
		for i := range to {
			to[i] = finite(a[i] / b[i])
		}
	case formula.Power:
		for i := range to {
			to[i] = finite(math.Pow(a[i], b[i]))
		}
	case formula.Call:
		s.call.run(to, a, b, c)
	default:
		for i := range to {
			if to[i] = 0; math.IsNaN(a[i] + b[i]) {
				to[i] = math.NaN()
			} else if holds(s.op, cmp.Compare(a[i], b[i]), a[i] != 0, b[i] != 0) {
				to[i] = 1
			}
		}
	}
}

func (f floatFunction) run(to, a, b, c []float64) {
	a, b, c = a[:len(to)], b[:len(to)], c[:len(to)]
	each := func(of func(float64) float64) {
		for i := range to {
			to[i] = of(a[i])
		}
	}
	switch f {
	case callAbs:
		each(math.Abs)
	case callCeiling:
		each(math.Ceil)
	case callFloor:
		each(math.Floor)
	case callLn:
		each(func(x float64) float64 { return finite(math.Log(x)) })
	case callRoundWhole:
		vector.Nearest.Fill(to, a, b)
	case callRound:
		for i := range to {
			scale := math.Pow10(int(b[i]))
			to[i] = math.Round(a[i]*scale) / scale
		}
	case callMax:
		vector.Max.Fill(to, a, b)
	case callMin:
		vector.Min.Fill(to, a, b)
	case callIf:
		for i := range to {
			to[i] = floatIf(a[i], b[i], c[i])
		}
	case callAnnuity:
		for i := range to {
			to[i] = floatAnnuity(a[i], b[i], c[i])
		}
	}
}

func finite(x float64) float64 {
	if math.IsInf(x, 0) {
		return math.NaN()
	}
	return x
}

func floatIf(condition, a, b float64) float64 {
	switch {
	case math.IsNaN(condition):
		return condition
	case condition != 0:
		return a
	}
	return b
}

func floatAnnuity(years, interest, growth float64) float64 {
	ratio := (1 + growth) / (1 + interest)
	if ratio == 1 {
		return years
	}
	return finite((1 - math.Pow(ratio, years)) / (1 - ratio))
}
