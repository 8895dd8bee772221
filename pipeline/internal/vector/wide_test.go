package vector

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

var awkward = []float64{0, math.Copysign(0, -1), 1, -1, 0.1, justUnderHalf, 2.5, -2.5, 1e308, 5e-324, math.Inf(1), math.Inf(-1), math.NaN()}

func sameBits(x, y float64) bool {
	return math.Float64bits(x) == math.Float64bits(y) || math.IsNaN(x) && math.IsNaN(y)
}

// Short batches meet every remainder of four, and a guard after each shows a write past its end.
func TestWideLoopsGiveThePlainLoopsBits(t *testing.T) {
	if !wide {
		t.Skip("this processor has only the plain loops")
	}
	t.Cleanup(func() { wide = true })
	random := rand.New(rand.NewPCG(1, 2))
	draw := func(size int, uniform bool) Value {
		pool := []float64{awkward[random.IntN(len(awkward))], awkward[random.IntN(len(awkward))], random.NormFloat64()}[random.IntN(3):]
		if uniform {
			return Value{One: pool[0]}
		}
		each := make([]float64, size)
		for i := range each {
			each[i] = pool[random.IntN(len(pool))]
		}
		return Value{Each: each}
	}
	const guard = 77
	for trial := range 6000 {
		size, shape := 1+trial%13, trial%4
		a, b, start := draw(size, shape&1 != 0), draw(size, shape&2 != 0), draw(size, false).Each
		results := func(useWide bool) (all []float64) {
			wide = useWide
			note := func(v Value) { all = append(append(all, v.One, float64(len(v.Each))), v.Each...) }
			room := append(slices.Clone(start), guard)
			AddTo(room[:size], a, b)
			note(Value{Each: room})
			note(Of(start))
			for op := Add; op <= Given && shape != 3; op++ {
				note(op.each(room[:size], &a, &b))
			}
			return append(all, room[size])
		}
		if got, want := results(true), results(false); !slices.EqualFunc(got, want, sameBits) {
			t.Fatalf("on %v and %v, the wide loops give\n%v, and the plain ones\n%v", a, b, got, want)
		}
	}
}
