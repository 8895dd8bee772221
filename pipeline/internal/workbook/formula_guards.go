package workbook

import (
	"math"
	"slices"
	"strconv"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/formula"
)

// traits say where a spreadsheet, which calculates in binary and has no N/A, could part from the
// graph. They decide which formulas need a guard, so that the others stay plain.
type traits struct {
	whole    bool    // an integer, which binary holds exactly
	clean    bool    // the binary number nearest to its decimal value
	endless  bool    // its decimals seldom end, so it lands on an exact half only by accident
	fallible bool    // some inputs make it N/A
	positive bool    // of a figure: it stays above zero for any sensible input
	size     float64 // of the amounts that went into it, which sets the size of its noise
}

const (
	// reliableDigits is the significant digits that survive a few operations in binary.
	reliableDigits = 15
	mostPlaces     = 12
)

// reliablePlaces is the decimal places above the noise.
func (t traits) reliablePlaces() int {
	if math.IsNaN(t.size) || math.IsInf(t.size, 0) {
		return 0
	}
	wholeDigits := int(math.Log10(max(1, 2*t.size))) + 1
	return max(0, min(mostPlaces, reliableDigits-wholeDigits))
}

func (b *book) traitsOf(e *entry) traits {
	if e.traits != nil {
		return *e.traits
	}
	t := traits{clean: true}
	if e.Formula != nil {
		t = b.assess(e.Formula)
		t.positive = b.positive(e.Formula)
	} else {
		// A rate that happens to be 0 or 100% may be changed to a fraction.
		t.whole = e.Value.IsInteger() && e.Unit != figure.Percent && e.Unit != figure.Number
	}
	if t.clean {
		t.size = 0
	}
	t.size = max(t.size, math.Abs(e.number))
	t.fallible = t.fallible || e.NA
	e.traits = &t
	return t
}

func (b *book) assess(n *formula.Node) traits {
	switch n.Op {
	case formula.Number:
		return traits{whole: n.Value.IsInteger(), clean: true, size: math.Abs(toFloat(n.Value))}
	case formula.Name:
		return b.traitsOf(b.named(n))
	default:
	}
	all := traits{whole: true, clean: true}
	var first, last traits
	for i, arg := range n.Args {
		if last = b.assess(arg); i == 0 {
			first = last
		}
		all.fallible = all.fallible || last.fallible
		if i > 0 || !isCall(n, "if") {
			all.whole, all.clean, all.endless = all.whole && last.whole, all.clean && last.clean, all.endless || last.endless
			all.size = max(all.size, last.size)
		}
	}
	return b.combine(n, all, first, last)
}

// combine gives an operation's traits, from those of all its operands, the first and the last.
func (b *book) combine(n *formula.Node, all, first, last traits) traits {
	switch {
	case isCondition(n):
		return traits{whole: true, clean: true, fallible: all.fallible, size: 1}
	case n.Op == formula.Add, n.Op == formula.Subtract, isCall(n, "sum"):
		all.clean = all.whole
	case n.Op == formula.Multiply:
		all.clean, all.size = all.whole, first.size*last.size
	case n.Op == formula.Divide:
		all.whole, all.clean, all.endless = false, all.whole, all.endless || !last.whole
		all.fallible = all.fallible || !b.positive(n.Args[1])
		if all.size = first.size; last.size > 0 {
			all.size /= last.size
		}
	case n.Op == formula.Power:
		return traits{endless: true, fallible: all.fallible || !b.positive(n.Args[0]), size: 1}
	case isCall(n, "ln"):
		return traits{endless: true, fallible: all.fallible || !b.positive(n.Args[0]), size: 1}
	case isCall(n, "annuity"):
		return traits{endless: true, fallible: all.fallible, size: first.size}
	case isCall(n, "round"):
		places := n.Args[1]
		whole := places.Op == formula.Number && places.Value.IsZero()
		return traits{whole: whole, clean: true, fallible: all.fallible, size: first.size}
	case isCall(n, "floor"), isCall(n, "ceiling"):
		return traits{whole: true, clean: true, fallible: all.fallible, size: first.size}
	}
	return all
}

// positive reports whether a value stays above zero for any sensible input: a constant, one plus
// a rate, or a product or power of those.
func (b *book) positive(n *formula.Node) bool {
	switch n.Op {
	case formula.Number:
		return n.Value.IsPositive()
	case formula.Name:
		return b.traitsOf(b.named(n)).positive
	case formula.Add:
		return isOne(n.Args[0]) && b.isRate(n.Args[1]) || isOne(n.Args[1]) && b.isRate(n.Args[0])
	case formula.Multiply, formula.Divide:
		return b.positive(n.Args[0]) && b.positive(n.Args[1])
	case formula.Power:
		return b.positive(n.Args[0])
	default:
		return false
	}
}

func (b *book) isRate(n *formula.Node) bool {
	if n.Op != formula.Name {
		return false
	}
	e := b.named(n)
	if e.Formula != nil {
		return b.isRate(e.Formula)
	}
	return e.Unit == figure.Percent && e.number > -1
}

// mayBeText reports whether an expression can hand on the text N/A, rather than fail on it.
func (b *book) mayBeText(n *formula.Node) bool {
	if isCall(n, "if") {
		return slices.ContainsFunc(n.Args[1:], b.mayBeText)
	}
	return n.Op == formula.Name && b.traitsOf(b.named(n)).fallible
}

func (b *book) named(n *formula.Node) *entry { return b.entries[figure.ID(n.Text)] }

// value asks the graph for the value of a part of a formula. It returns false for N/A.
func (b *book) value(n *formula.Node) (decimal.Decimal, bool) {
	part := figure.Figure{Formula: n}
	return part.Recompute(func(id figure.ID) *figure.Figure { return b.entries[id].Figure })
}

func isCall(n *formula.Node, name string) bool { return n.Op == formula.Call && n.Text == name }

func isOne(n *formula.Node) bool { return n.Op == formula.Number && toFloat(n.Value) == 1 }

func isZero(n *formula.Node) bool { return n.Op == formula.Number && n.Value.IsZero() }

func isCondition(n *formula.Node) bool {
	return n.Op == formula.Not || n.Op == formula.And || n.Op == formula.Or || comparisons[n.Op] != ""
}

// toFloat is the nearest float. It spares most values the exact fraction that the library builds.
func toFloat(d decimal.Decimal) float64 {
	if places := -int(d.Exponent()); places >= 0 && places <= 22 && d.NumDigits() <= reliableDigits {
		return float64(d.CoefficientInt64()) / math.Pow10(places)
	}
	x, _ := strconv.ParseFloat(d.String(), 64) // what is out of range is infinite
	return x
}
