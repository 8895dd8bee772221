package vector

import (
	"math"
	"testing"
)

// columns supplies input N from its Nth column, and counts how often it is asked.
type columns struct {
	values [][]float64
	asked  int
}

func (c *columns) Supply(in Input, _ float64, _ []float64) Value {
	c.asked++
	return Of(c.values[in.N])
}

func TestEveryOperationGivesInABatchWhatItGivesAlone(t *testing.T) {
	operands := [][]float64{{2, 2, 2}, {1, 1, 1}, {0.1, 2, 7.5}, {3, 4, 5}, {-1.5, 0.25, 1}, {2, math.NaN(), 3}}
	for op := Add; op <= Given; op++ {
		for _, xs := range operands {
			for _, ys := range operands {
				p := NewProgram()
				result := p.Apply(op, p.Input(Input{Level: Batch}, 0), p.Input(Input{N: 1, Level: Batch}, 0))
				m := NewMachine(p, &columns{values: [][]float64{xs, ys}})
				m.Start(len(xs))
				for i := range xs {
					if got, want := m.Eval(result).At(i), op.apply(xs[i], ys[i]); got != want && (!math.IsNaN(got) || !math.IsNaN(want)) {
						t.Errorf("operation %d on %v and %v gives member %d %v, want %v", op, xs, ys, i, got, want)
					}
				}
			}
		}
	}
}

func TestOnlyWhatIsNeededIsComputed(t *testing.T) {
	p, source := NewProgram(), &columns{values: [][]float64{{1, 1}, {5, 5}, {8, 9}}}
	condition, shared := p.Input(Input{Level: Batch}, 0), p.Input(Input{N: 1, Level: Year, Uniform: true, Shared: true}, 0)
	result := p.If(condition, shared, p.Input(Input{N: 2, Level: Year}, 0))
	m := NewMachine(p, source)
	for _, step := range []struct {
		name  string
		do    func()
		asked int
	}{
		{"the first batch", func() { m.Start(2) }, 2},
		{"another year", func() { m.Tick(Year, 1) }, 1},
		{"the next batch", func() { m.Start(2) }, 1},
		{"a batch of another age", func() { m.Forget(); m.Start(2) }, 2},
	} {
		source.asked = 0
		step.do()
		if got := m.Eval(result); got.At(1) != 5 || source.asked != step.asked {
			t.Errorf("%s gave %v from %d inputs, want 5 from %d", step.name, got, source.asked, step.asked)
		}
	}
}
