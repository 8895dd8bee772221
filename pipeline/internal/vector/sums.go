package vector

import "slices"

// Sum is a + b, of which one at least differs by member. It may fill and return room.
func Sum(room []float64, a, b Value) Value { return Add.each(room, &a, &b) }

// AddTo adds a × b to each member's sum.
func AddTo(sums []float64, a, b Value) {
	if len(sums) == 1 {
		sums[0] += float64(a.At(0) * b.At(0))
		return
	}
	if wide {
		a.mustCover(sums)
		b.mustCover(sums)
		addToWide(sums, &a, &b)
		return
	}
	if a.Each == nil {
		a, b = b, a
	}
	// The conversions forbid a fused multiply-add, which would round the cases differently.
	switch {
	case a.Each == nil:
		for i := range sums {
			sums[i] += float64(a.One * b.One)
		}
	case b.Each == nil:
		for i, x := range a.Each[:len(sums)] {
			sums[i] += float64(x * b.One)
		}
	default:
		ys := b.Each[:len(sums)]
		for i, x := range a.Each[:len(sums)] {
			sums[i] += float64(x * ys[i])
		}
	}
}

// Dot is the sum over the batch of weight × v.
func Dot(weights []float64, v Value) float64 {
	if v.Each == nil {
		return float64(dot(weights, ones[:]) * v.One)
	}
	return dot(weights, v.Each)
}

var ones = [Width]float64(slices.Repeat([]float64{1}, Width))

// dot keeps four sums, so that no addition waits for the one before.
func dot(xs, ys []float64) float64 {
	var a, b, c, d float64
	for ; len(xs) >= 4 && len(ys) >= 4; xs, ys = xs[4:], ys[4:] {
		a += float64(xs[0] * ys[0])
		b += float64(xs[1] * ys[1])
		c += float64(xs[2] * ys[2])
		d += float64(xs[3] * ys[3])
	}
	for i, x := range xs {
		a += float64(x * ys[i])
	}
	return (a + b) + (c + d)
}
