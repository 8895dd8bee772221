package figure

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/formula"
)

const (
	// workingPlaces is the precision of a quotient or a product: far below a cent on a trillion.
	workingPlaces   = 24
	mostWholeDigits = 30
	many            = math.MaxInt
)

// arities gives each function's fewest and most arguments.
var arities = map[string][2]int{
	"abs": {1, 1}, "ceiling": {1, 1}, "floor": {1, 1}, "ln": {1, 1},
	"round": {2, 2}, "if": {3, 3}, "annuity": {3, 3},
	"max": {1, many}, "min": {1, many}, "sum": {1, many},
}

func checkCalls(root *formula.Node) error {
	var problems diag.List
	root.Walk(func(n *formula.Node) {
		arity, known := arities[n.Text]
		switch {
		case n.Op == formula.Quoted:
			problems.Add(diag.Position{}, "a figure's formula cannot hold text", "Use numbers and figure ids.")
		case n.Op != formula.Call:
		case !known:
			problems.Add(diag.Position{}, "unknown function "+n.Text, diag.Suggest(n.Text, slices.Collect(maps.Keys(arities))))
		case len(n.Args) < arity[0] || len(n.Args) > arity[1]:
			problems.Add(diag.Position{}, fmt.Sprintf("%s has %d arguments", n.Text, len(n.Args)), fmt.Sprintf("Give it %d.", arity[0]))
		}
	})
	return problems.Err()
}

var one = decimal.NewFromInt(1)

// Recompute evaluates the figure's formula on other values of its operands. It returns false for N/A.
func (f *Figure) Recompute(operand func(ID) *Figure) (decimal.Decimal, bool) {
	return evaluate(f.Formula, operand)
}

// evaluate returns false where Excel would show an error: a ratio over zero, say.
func evaluate(n *formula.Node, operand func(ID) *Figure) (decimal.Decimal, bool) {
	switch {
	case n.Op == formula.Number:
		return n.Value, true
	case n.Op == formula.Name:
		f := operand(ID(n.Text))
		return f.Value, !f.NA
	case n.Op == formula.Call && n.Text == "if":
		condition, ok := evaluate(n.Args[0], operand)
		if !ok {
			return decimal.Zero, false
		}
		if condition.IsZero() {
			return evaluate(n.Args[2], operand)
		}
		return evaluate(n.Args[1], operand)
	}
	args := make([]decimal.Decimal, 0, 4) // which most calls fit, on the stack
	for _, arg := range n.Args {
		value, ok := evaluate(arg, operand)
		if !ok || tooLarge(value) {
			return value, false
		}
		args = append(args, value)
	}
	if n.Op == formula.Call {
		return call(n.Text, args)
	}
	return operate(n.Op, args[0], args[len(args)-1])
}

func operate(op formula.Op, a, b decimal.Decimal) (decimal.Decimal, bool) {
	switch op {
	case formula.Negate:
		return a.Neg(), true
	case formula.Add:
		return cancelled(a.Add(b)), true
	case formula.Subtract:
		return cancelled(a.Sub(b)), true
	case formula.Multiply:
		return multiply(a, b), true
	case formula.Divide:
		return divide(a, b)
	case formula.Power:
		return power(a, b)
	default:
		if holds(op, cancelled(a.Sub(b)).Sign(), !a.IsZero(), !b.IsZero()) {
			return one, true
		}
		return decimal.Zero, true
	}
}

// holds decides a comparison or a logical operator, from the operands' order and truth.
func holds(op formula.Op, order int, a, b bool) bool {
	switch op {
	case formula.Not:
		return !a
	case formula.And:
		return a && b
	case formula.Or:
		return a || b
	case formula.Equal:
		return order == 0
	case formula.NotEqual:
		return order != 0
	case formula.Less:
		return order < 0
	case formula.LessOrEqual:
		return order <= 0
	case formula.Greater:
		return order > 0
	default:
		return order >= 0
	}
}

func call(name string, args []decimal.Decimal) (decimal.Decimal, bool) {
	a := args[0]
	switch name {
	case "abs":
		return a.Abs(), true
	case "ceiling":
		return settled(a, 0).Ceil(), true
	case "floor":
		return settled(a, 0).Floor(), true
	case "ln":
		return fromFloat(math.Log(a.InexactFloat64()))
	case "round":
		return rounded(a, int32(max(-mostWholeDigits, min(settled(args[1], 0).IntPart(), workingPlaces)))), true
	case "annuity":
		return annuity(a, args[1], args[2])
	case "max":
		return decimal.Max(a, args[1:]...), true
	case "min":
		return decimal.Min(a, args[1:]...), true
	default:
		return cancelled(decimal.Sum(a, args[1:]...)), true
	}
}

func multiply(a, b decimal.Decimal) decimal.Decimal {
	product := a.Mul(b)
	if product.Exponent() < -workingPlaces {
		return product.Round(workingPlaces)
	}
	return product
}

func divide(a, b decimal.Decimal) (decimal.Decimal, bool) {
	if b.IsZero() {
		return decimal.Zero, false
	}
	return a.DivRound(b, workingPlaces), true
}

// longestExactPower covers any period in years. Beyond it, and for a fraction of a year, a power
// has the 16 digits of a float, as it has in Excel.
const longestExactPower = 200

func power(base, exponent decimal.Decimal) (decimal.Decimal, bool) {
	if whole := settled(exponent, 0); whole.IsInteger() {
		exponent = whole
	}
	if !exponent.IsInteger() || exponent.Abs().GreaterThan(decimal.NewFromInt(longestExactPower)) {
		return fromFloat(math.Pow(base.InexactFloat64(), exponent.InexactFloat64()))
	}
	result := one
	for n := exponent.Abs().IntPart(); n > 0; n /= 2 {
		if n%2 == 1 {
			result = multiply(result, base)
		}
		base = multiply(base, base)
	}
	if exponent.IsNegative() {
		return divide(one, result)
	}
	return result, true
}

// annuity is the value of yearly payments in advance that start at 1 and rise by growth.
func annuity(years, interest, growth decimal.Decimal) (decimal.Decimal, bool) {
	ratio, ok := divide(one.Add(growth), one.Add(interest))
	if !ok || ratio.Equal(one) {
		return years, ok
	}
	last, ok := power(ratio, years)
	if !ok {
		return decimal.Zero, false
	}
	return divide(one.Sub(last), one.Sub(ratio))
}

func fromFloat(value float64) (decimal.Decimal, bool) {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return decimal.Zero, false
	}
	return multiply(decimal.NewFromFloat(value), one), true
}

func tooLarge(value decimal.Decimal) bool {
	return value.NumDigits()+int(value.Exponent()) > mostWholeDigits
}
