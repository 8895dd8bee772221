package wording

import (
	"math/big"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/formula"
	"github.com/annuary/annuary/pipeline/plan"
)

// read parses a formula, puts in the constants that every tier shares, and settles what they decide.
func (p *Plan) read(f plan.Formula) *node { return p.reduce(parsed(f)) }

func (p *Plan) reduce(n *node) *node {
	if n.Op == formula.Name {
		if value := p.replacement(n.Text); value != nil {
			return value
		}
	}
	if len(n.Args) == 0 {
		return n
	}
	r := &node{Op: n.Op, Text: n.Text}
	for _, arg := range n.Args {
		r.Args = append(r.Args, p.reduce(arg))
	}
	switch first := r.Args[0]; {
	case isCall(r, "if", 3) && isNumber(first) && first.Value.IsZero():
		return r.Args[2]
	case isCall(r, "if", 3) && isNumber(first):
		return r.Args[1]
	case r.Op == formula.And || r.Op == formula.Or:
		return settled(r)
	case len(r.Args) == 2 && isNumber(first) && isNumber(r.Args[1]):
		return worked(r)
	}
	return r
}

// replacement is the number, or the other name, that a definition stands for in every tier.
func (p *Plan) replacement(name string) *node {
	f, defined := p.own(name)
	if _, written := p.settings.Wording[name]; !defined || written || p.Varies(name) {
		return nil
	}
	n, begun := p.reduced[name]
	if !begun {
		p.reduced[name] = nil
		n = p.read(f)
		p.reduced[name] = n
	}
	if n != nil && (isNumber(n) || n.Op == formula.Name && n.Text != name) {
		return n
	}
	return nil
}

// settled drops a constant from "and" or "or".
func settled(n *node) *node {
	i := slices.IndexFunc(n.Args, isNumber)
	switch {
	case i < 0:
		return n
	case n.Args[i].Value.IsZero() == (n.Op == formula.And):
		return whole(map[formula.Op]int64{formula.And: 0, formula.Or: 1}[n.Op])
	case isComparison(n.Args[1-i]):
		return n.Args[1-i]
	}
	return n
}

// worked is the sum, difference or fraction of two numbers, written as they are.
func worked(n *node) *node {
	a, b := n.Args[0], n.Args[1]
	written, result := a.Text+b.Text, new(big.Rat)
	switch {
	case n.Op == formula.Add:
		result.Add(exact(a), exact(b))
	case n.Op == formula.Subtract:
		result.Sub(exact(a), exact(b))
	case n.Op == formula.Divide && !strings.ContainsAny(written, "%./") && !b.Value.IsZero():
		return &node{Op: formula.Number, Text: a.Text + "/" + b.Text, Value: a.Value.Div(b.Value)}
	default:
		return n
	}
	value := decimal.NewFromBigRat(result, 32)
	text := value.String()
	if strings.Contains(written, "/") {
		text = result.RatString()
	} else if strings.Contains(written, "%") {
		text = value.Shift(2).String() + "%"
	}
	return &node{Op: formula.Number, Text: text, Value: value}
}

func exact(n *node) *big.Rat {
	if above, below, isFraction := strings.Cut(n.Text, "/"); isFraction {
		return new(big.Rat).Quo(decimal.RequireFromString(above).Rat(), decimal.RequireFromString(below).Rat())
	}
	return n.Value.Rat()
}

func whole(n int64) *node {
	value := decimal.NewFromInt(n)
	return &node{Op: formula.Number, Text: value.String(), Value: value}
}

func isNumber(n *node) bool { return n.Op == formula.Number }

func is(n *node, value int64) bool { return isNumber(n) && n.Value.Equal(decimal.NewFromInt(value)) }

func isComparison(n *node) bool { return n.Op >= formula.Equal && n.Op <= formula.GreaterOrEqual }

var builtInKinds = map[string]Kind{
	"pay": Dollars, "salary": Dollars, "balance": Dollars, "benefit": Dollars, "contribution": Dollars, "final_average_pay": Dollars,
	"age": Age, "age_began": Age, "service": Years, "elapsed": Years, "years_between": Years, "interest": Share,
	"in_drop": Condition, "first_year": Condition, "given": Condition,
}

// kindOf is a guess that only chooses between ways to write one number, such as 1 and 100%.
func (p *Plan) kindOf(n *node) Kind {
	args := n.Args
	switch {
	case isNumber(n) && strings.ContainsAny(n.Text, "%/"):
		return Share
	case n.Op == formula.Name:
		return p.kindOfName(n.Text)
	case n.Op == formula.Not || n.Op >= formula.Equal:
		return Condition
	case isCall(n, "if", 3):
		args = args[1:]
	case n.Op == formula.Call && !slices.Contains([]string{"min", "max", "floor", "ceiling", "round", "abs"}, n.Text):
		return p.kindOfName(n.Text)
	case n.Op == formula.Power:
		return Unknown
	}
	kind := Unknown
	for _, arg := range args {
		if own := p.kindOf(arg); own != Unknown && own != Condition && (kind == Unknown || own < kind) {
			kind = own
		}
	}
	switch {
	case n.Op == formula.Divide && kind == Dollars && p.kindOf(args[1]) == Dollars, (n.Op == formula.Multiply || n.Op == formula.Divide) && kind > Share:
		return Unknown
	case kind == Age && n.Op == formula.Subtract && (p.kindOf(args[1]) == Age || couldBeAge(args[1])):
		return Years
	}
	return kind
}

// couldBeAge tells the 55 of "age - 55", which counts the years since that age, from a setback.
func couldBeAge(n *node) bool {
	const youngest = 15
	return isNumber(n) && n.Value.GreaterThanOrEqual(decimal.NewFromInt(youngest))
}

func (p *Plan) kindOfName(name string) Kind {
	if kind, known := p.kinds[name]; known {
		return kind
	}
	p.kinds[name] = Unknown // in case it depends on itself
	kind := builtInKinds[name]
	f, defined := p.own(name)
	for _, tier := range p.settings.Provisions.Tiers {
		if !defined {
			f, defined = tier.Define[name]
		}
	}
	switch table := p.table(name); {
	case defined:
		kind = p.kindOf(p.read(f))
	case table != nil && !table.HoldsFactors():
		kind = Share
	case p.isAccount(name):
		kind = Dollars
	}
	p.kinds[name] = kind
	return kind
}

// number writes a number as its kind is written.
func number(n *node, kind Kind) string {
	switch {
	case strings.ContainsAny(n.Text, "%/"):
		return n.Text
	case n.Value.IsZero() && (kind == Dollars || kind == Share):
		return "zero"
	case kind == Share:
		return n.Value.Shift(2).String() + "%"
	case kind == Age:
		return "age " + n.Value.String()
	case kind == Dollars && n.Value.IsPositive():
		return "$" + diag.Grouped(n.Value.String())
	}
	return n.Value.String()
}
