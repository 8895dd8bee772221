package outlook

import (
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
)

const (
	usualPaths = 10_000
	usualSeed  = 1
	// pathsAtOnce spreads the cost of reading each step, and keeps the registers in the processor's cache.
	pathsAtOnce = 128
)

// returnModel draws independent lognormal returns.
type returnModel struct {
	paths           int
	seed            uint64
	logMean, spread float64 // of the logarithm of one plus the return
}

func newReturnModel(terms *plan.Simulation, assumed plan.Rate) returnModel {
	m, median := returnModel{paths: usualPaths, seed: usualSeed}, assumed
	if terms.Paths.Given() {
		m.paths = int(terms.Paths.Value.IntPart())
	}
	if terms.Seed.Given() {
		m.seed = terms.Seed.Value.BigInt().Uint64()
	}
	if terms.Median.Given() {
		median = terms.Median
	}
	// With x = exp(spread²), the variance of the return is (1 + median)² x (x - 1).
	relative := terms.Volatility.Float() / (1 + median.Float())
	m.logMean, m.spread = math.Log1p(median.Float()), math.Sqrt(math.Log((1+math.Sqrt(1+float64(4*relative*relative)))/2))
	return m
}

// draw fills one path's returns. They depend on the seed and the path's number alone, so neither
// on the number of cores nor on the number of paths.
func (m returnModel) draw(path int, returns []float64) {
	const scatter = 0x9e3779b97f4a7c15                            // keeps the streams of neighbouring paths far apart
	random := rand.New(rand.NewPCG(m.seed, uint64(path)*scatter)) //nolint:gosec // repeatable by design
	for t := range returns {
		returns[t] = math.Expm1(m.logMean + float64(m.spread*random.NormFloat64()))
	}
}

// run gives each output's value on each path. The program's inputs are the years' returns, and then
// the fixed ones.
func (m returnModel) run(program *figure.Program, years int, fixed []float64, outputs int) [][]float64 {
	values := make([][]float64, outputs)
	for i := range values {
		values[i] = make([]float64, m.paths)
	}
	onEachCore(m.paths, func(from, to int) {
		follow, returns := program.Paths(pathsAtOnce), make([]float64, years)
		in, out := make([]float64, years*pathsAtOnce), make([]float64, outputs*pathsAtOnce)
		for _, value := range fixed {
			in = append(in, slices.Repeat([]float64{value}, pathsAtOnce)...)
		}
		for first := from; first < to; first += pathsAtOnce {
			n := min(pathsAtOnce, to-first)
			for k := range n {
				m.draw(first+k, returns)
				for t, value := range returns {
					in[t*pathsAtOnce+k] = value
				}
			}
			follow(in, out)
			for i, series := range values {
				copy(series[first:first+n], out[i*pathsAtOnce:])
			}
		}
	})
	return values
}

func onEachCore(n int, work func(from, to int)) {
	var group sync.WaitGroup
	cores := runtime.GOMAXPROCS(0)
	for core := range cores {
		group.Go(func() { work(n*core/cores, n*(core+1)/cores) })
	}
	group.Wait()
}

var percentiles = [...]int{5, 25, 50, 75, 95}

// percentilesOf takes each by nearest rank, and reorders the values. What is N/A on any path has none.
func percentilesOf(values []float64) []float64 {
	if slices.ContainsFunc(values, math.IsNaN) {
		return nil
	}
	var found []float64
	below := 0
	for _, p := range percentiles {
		rank := (p*len(values)+99)/100 - 1
		found, below = append(found, ranked(values[below:], rank-below)), rank
	}
	return found
}

// ranked moves to an index the value that sorting would put there, with no larger one before it and
// no smaller one after it. This is Hoare's selection, which takes a fraction of the time of a sort.
func ranked(values []float64, index int) float64 {
	for low, high := 0, len(values)-1; low < high; {
		pivot, i, j := values[index], low, high
		for i <= j {
			for values[i] < pivot {
				i++
			}
			for values[j] > pivot {
				j--
			}
			if i <= j {
				values[i], values[j] = values[j], values[i]
				i, j = i+1, j-1
			}
		}
		if j < index {
			low = i
		}
		if index < i {
			high = j
		}
	}
	return values[index]
}
