package vector

import "math"

// Op is an operation. NaN stands for a value that is missing, and passes through all but Given.
type Op uint8

// The operations. Those from Abs on take one operand.
const (
	constant Op = iota
	input
	choose
	Add
	Subtract
	Multiply
	Divide
	Power
	Min
	Max
	Round // to b digits, half away from zero
	Less
	LessOrEqual
	Equal
	NotEqual
	Abs
	Floor
	Ceiling
	Nearest // whole number, half away from zero
	Sqrt
	Given
)

// justUnderHalf is what Nearest adds, since a full half would round up the float just below 0.5.
const justUnderHalf = 0.5 - 0x1p-54

func (op Op) compares() bool { return op >= Less && op <= NotEqual || op == Given }

func (op Op) apply(x, y float64) float64 {
	switch op {
	case Add:
		return x + y
	case Subtract:
		return x - y
	case Multiply:
		return x * y
	case Divide:
		return x / y
	case Power:
		return math.Pow(x, y)
	case Min:
		return min(x, y)
	case Max:
		return max(x, y)
	case Round:
		scale := math.Pow(10, y)
		return math.Round(x*scale) / scale
	case Less:
		return truth(x < y, x >= y)
	case LessOrEqual:
		return truth(x <= y, x > y)
	case Equal:
		return truth(x == y, x < y || x > y)
	case NotEqual:
		return truth(x < y || x > y, x == y)
	case Abs:
		return math.Abs(x)
	case Floor:
		return math.Floor(x)
	case Ceiling:
		return math.Ceil(x)
	case Nearest:
		return math.Trunc(x + math.Copysign(justUnderHalf, x))
	case Sqrt:
		return math.Sqrt(x)
	default:
		return truth(!math.IsNaN(x), true)
	}
}

func truth(holds, fails bool) float64 {
	switch {
	case holds:
		return 1
	case fails:
		return 0
	}
	return math.NaN()
}

// each applies the operation where at least one operand differs by member.
func (op Op) each(out []float64, a, b *Value) Value {
	a.mustCover(out)
	b.mustCover(out)
	if a.Each == nil && (op == Add || op == Multiply || op == Min || op == Max) {
		a, b = b, a
	}
	switch {
	case op == Multiply && b.Zero():
		return *b
	case b.Each == nil && (op == Multiply && b.One == 1 || op == Add && b.One == 0):
		return *a
	case b.Each == nil && (op == Min || op == Max):
		if below, above := order(len(out), a, b); op == Min && below || op == Max && above {
			return *a
		}
	case op == Less || op == LessOrEqual:
		// Most comparisons come out the same for the whole batch.
		if below, above := order(len(out), a, b); below || above {
			return Value{One: truth(below, above)}
		}
	}
	op.fill(out, a, b)
	if a.Each != nil && op <= Max && op != Power {
		return Value{Each: out}
	}
	return Of(out)
}

// Fill applies the operation to each place of xs and ys, outside any batch.
func (op Op) Fill(out, xs, ys []float64) {
	op.fill(out, &Value{Each: xs[:len(out)]}, &Value{Each: ys[:len(out)]})
}

// fill has loops of its own for arithmetic, because the valuation spends its time there.
func (op Op) fill(out []float64, a, b *Value) {
	if wide && fillWide(op, out, a, b) {
		return
	}
	if a.Each != nil && (b.Each == nil && op.withOne(out, a.Each, b.One) || b.Each != nil && op.withEach(out, a.Each, b.Each)) {
		return
	}
	for i := range out {
		out[i] = op.apply(a.At(i), b.At(i))
	}
}

// order reports whether a is below b for every member, or above it.
func order(size int, a, b *Value) (below, above bool) {
	switch {
	case wide:
		below, above, _ = orderWide(size, a, b)
		return below, above
	case b.Each == nil:
		return allBelow(a.Each, b.One), allAbove(a.Each, b.One)
	case a.Each == nil:
		return allAbove(b.Each, a.One), allBelow(b.Each, a.One)
	}
	return pairsBelow(a.Each, b.Each), pairsBelow(b.Each, a.Each)
}

func allBelow(xs []float64, y float64) bool {
	for _, x := range xs {
		if !(x < y) {
			return false
		}
	}
	return true
}

func allAbove(xs []float64, y float64) bool {
	for _, x := range xs {
		if !(x > y) {
			return false
		}
	}
	return true
}

func pairsBelow(xs, ys []float64) bool {
	for i, x := range xs {
		if !(x < ys[i]) {
			return false
		}
	}
	return true
}

func (op Op) withOne(out, xs []float64, y float64) bool {
	out = out[:len(xs)]
	switch op {
	case Add:
		for i, x := range xs {
			out[i] = x + y
		}
	case Subtract:
		for i, x := range xs {
			out[i] = x - y
		}
	case Multiply:
		for i, x := range xs {
			out[i] = x * y
		}
	case Divide:
		for i, x := range xs {
			out[i] = x / y
		}
	case Min:
		for i, x := range xs {
			out[i] = min(x, y)
		}
	case Max:
		for i, x := range xs {
			out[i] = max(x, y)
		}
	default:
		return false
	}
	return true
}

func (op Op) withEach(out, xs, ys []float64) bool {
	out, ys = out[:len(xs)], ys[:len(xs)]
	switch op {
	case Add:
		for i, x := range xs {
			out[i] = x + ys[i]
		}
	case Subtract:
		for i, x := range xs {
			out[i] = x - ys[i]
		}
	case Multiply:
		for i, x := range xs {
			out[i] = x * ys[i]
		}
	case Divide:
		for i, x := range xs {
			out[i] = x / ys[i]
		}
	case Min:
		for i, x := range xs {
			out[i] = min(x, ys[i])
		}
	case Max:
		for i, x := range xs {
			out[i] = max(x, ys[i])
		}
	default:
		return false
	}
	return true
}

// Choose is then for the members whose condition is not zero, and otherwise for the rest.
func Choose(out []float64, condition, then, otherwise Value) Value {
	switch {
	case condition.Zero(), then.Each == nil && otherwise.Each == nil && then.One == otherwise.One:
		return otherwise
	case condition.Each == nil && math.IsNaN(condition.One):
		return condition
	case condition.Each == nil:
		return then
	}
	for i, c := range condition.Each {
		switch {
		case c == 0:
			out[i] = otherwise.At(i)
		case math.IsNaN(c):
			out[i] = c
		default:
			out[i] = then.At(i)
		}
	}
	return Of(out)
}
