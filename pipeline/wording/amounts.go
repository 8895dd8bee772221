package wording

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/internal/formula"
)

// reach is how loosely a phrase holds together, which decides where it needs brackets.
type reach uint8

const (
	single  reach = iota // pay
	product              // 2% of pay
	choice               // the greater of pay and $100
	sum                  // pay plus $100
	steps                // pay, but no more than $100: each step applies to all that is before it
	clauses              // pay, if the member is male; otherwise $100
)

type phrase struct {
	text  string
	reach reach
}

// within is the text, in brackets if it reaches further than the place allows.
func (f phrase) within(most reach) string {
	if f.reach > most {
		return "(" + f.text + ")"
	}
	return f.text
}

var (
	bracketed = regexp.MustCompile(`\([^()]*\)|“[^”]*”`)
	// A comma does not show where a choice ends, so what follows could belong to its last alternative.
	openChoice = regexp.MustCompile(`the (greater|lesser|greatest|least) of `)
	openAmount = regexp.MustCompile(openChoice.String() + `|any excess of `)
	// After the last alternative, these could apply to the whole choice.
	trailingFactor = regexp.MustCompile(` (times|divided by|for each (year|month)) `)
)

// closed is the text for a place where more follows. It is also in brackets if it has the words outside of any.
func (f phrase) closed(most reach, words *regexp.Regexp) string {
	outside := f.text
	for bracketed.MatchString(outside) {
		outside = bracketed.ReplaceAllString(outside, "")
	}
	if words.MatchString(outside) {
		return "(" + f.text + ")"
	}
	return f.within(most)
}

func (p *Plan) phrase(n *node, kind Kind) phrase {
	if kind == Unknown {
		kind = p.kindOf(n)
	}
	switch n.Op {
	case formula.Number:
		return phrase{text: number(n, kind)}
	case formula.Quoted:
		return phrase{text: dateOrCode(n.Text)}
	case formula.Name:
		if p.kindOf(n) != Condition {
			return phrase{text: p.Noun(n.Text)}
		}
	case formula.Negate:
		return phrase{"minus " + p.phrase(n.Args[0], kind).within(single), product}
	case formula.Add, formula.Subtract:
		return p.sum(n, kind)
	case formula.Multiply, formula.Divide:
		return p.product(n, kind)
	case formula.Power:
		return phrase{p.phrase(n.Args[0], Unknown).within(single) + " to the power of " + p.phrase(n.Args[1], Years).within(single), steps}
	case formula.Call:
		if builtInKinds[n.Text] != Condition {
			return p.call(n, kind)
		}
	default:
	}
	return phrase{"1 if " + p.clause(n).String() + ", and otherwise 0", clauses}
}

func (p *Plan) sum(n *node, kind Kind) phrase {
	if base := n.Args[0]; n.Op == formula.Subtract && base.Op == formula.Power && is(n.Args[1], 1) && p.change(base) != "" {
		return phrase{"the growth that is " + p.change(base), choice}
	}
	if kind == Age {
		kind = Years
	}
	left, right := p.phrase(n.Args[0], kind), p.phrase(n.Args[1], kind)
	word := " plus "
	if n.Op == formula.Subtract {
		word = " less "
	}
	if left.reach != single && (left.reach != sum || strings.Contains(left.text, ", ")) || right.reach != single {
		word = "," + word
	}
	return phrase{left.closed(sum, openAmount) + word + right.within(choice), sum}
}

func factorsOf(n *node) (above, below []*node) {
	switch n.Op {
	case formula.Multiply:
		above, below = factorsOf(n.Args[0])
		moreAbove, moreBelow := factorsOf(n.Args[1])
		return append(above, moreAbove...), append(below, moreBelow...)
	case formula.Divide:
		above, below = factorsOf(n.Args[0])
		return above, append(below, n.Args[1])
	default:
		return []*node{n}, nil
	}
}

// product sets the factors in the order of "2% of pay for each year of service, reduced by 5%".
func (p *Plan) product(n *node, kind Kind) phrase {
	above, below := factorsOf(n)
	if i := slices.IndexFunc(above, func(n *node) bool { return is(n, 1) }); i >= 0 && len(above) == 2 && below == nil {
		return p.phrase(above[1-i], kind)
	}
	if len(above) == 1 && is(above[0], 1) && len(below) == 1 && isNumber(below[0]) && strings.HasSuffix(below[0].Text, "%") {
		return phrase{text: "100/" + strings.TrimSuffix(below[0].Text, "%")}
	}
	var each, change string
	var ofAge bool
	for i, factor := range slices.Backward(above) {
		if len(above) == 1 {
			break
		}
		if text := p.forEach(factor); text != "" && each == "" {
			_, under, isExcess := excess(factor)
			each, above, ofAge = text, slices.Delete(above, i, i+1), isExcess && p.kindOf(under) == Age
		} else if text := p.change(factor); text != "" && change == "" {
			change, above = text, slices.Delete(above, i, i+1)
		}
	}
	period, isShare := "year", func(n *node) bool { return p.kindOf(n) == Share }
	if i := slices.IndexFunc(above, func(n *node) bool { return n.Text == "12" && isNumber(n) }); i >= 0 && ofAge && slices.ContainsFunc(above, isShare) {
		period, above = "month", slices.Delete(above, i, i+1)
	}
	// A bare number is an amount of money only where nothing else in the product could be.
	own := Unknown
	if len(above) == 1 && below == nil && (kind == Dollars || kind == Share) {
		own = kind
	}
	order := func(n *node) int {
		return slices.Index([]bool{each != "" && isPeriodsInAYear(n), isNumber(n), n.Op == formula.Name && p.kindOf(n) == Share, n.Op == formula.Name, true}, true)
	}
	slices.SortStableFunc(above, func(a, b *node) int { return cmp.Compare(order(a), order(b)) })
	if first := above[0]; len(below) == 1 && isNumber(first) && strings.HasSuffix(first.Text, "%") && is(below[0], 2) {
		half := first.Value.Mul(decimal.New(5, -1))
		above[0], below = &node{Op: formula.Number, Text: half.Shift(2).String() + "%", Value: half}, nil
	}
	result := phrase{reach: product}
	for i, factor := range above {
		f, last := p.phrase(factor, own), i == len(above)-1
		switch {
		case last && below == nil && each == "" && f.reach <= choice:
			result = phrase{result.text + f.text, max(product, f.reach)}
		case last && f.reach == product && factor.Op == formula.Call && below == nil:
			result.text += f.text
		case last:
			result.text += f.within(single)
		case is(factor, 2) && factor.Text == "2":
			result.text += "twice "
		case isNumber(factor) && p.kindOf(factor) == Share:
			result.text += f.text + " of "
		default:
			result.text += f.within(single) + " times "
		}
	}
	for _, divisor := range below {
		result.text += " divided by " + p.phrase(divisor, Unknown).within(single)
	}
	if each != "" {
		result.text += " for each " + period + " " + each
	}
	if change != "" {
		return phrase{result.closed(steps, openChoice) + ", " + change, steps}
	}
	return result
}

// isPeriodsInAYear tells the 4 of "1% * 4", which makes a rate yearly, from an amount that the rate is a share of.
func isPeriodsInAYear(n *node) bool {
	return isNumber(n) && (n.Text == "2" || n.Text == "4" || n.Text == "12")
}

// forEach words a factor that counts years, after "for each year".
func (p *Plan) forEach(n *node) string {
	switch over, under, isExcess := excess(n); {
	case isName(n, "service"):
		return "of service"
	case isCall(n, "min", 2) && isNumber(n.Args[0]) && isName(n.Args[1], "service"):
		return "of service up to " + n.Args[0].Text
	case isCall(n, "min", 2) && isNumber(n.Args[1]) && isName(n.Args[0], "service"):
		return "of service up to " + n.Args[1].Text
	case !isExcess:
	case isName(over, "service"):
		return "of service beyond " + p.phrase(under, Years).within(single)
	case isName(under, "service"):
		return "of service short of " + p.phrase(over, Years).within(single)
	case isName(under, "age"):
		return "that the member is under " + p.phrase(over, Age).within(single)
	case p.kindOf(under) == Age:
		return "by which " + p.phrase(under, Age).within(single) + " is under " + p.phrase(over, Age).within(single)
	}
	return ""
}

// change words a factor of the form 1 − x, 1 + x or (1 + x) ^ years.
func (p *Plan) change(n *node) string {
	if one := decimal.NewFromInt(1); n.Op == formula.Power && isNumber(n.Args[0]) && n.Args[0].Value.GreaterThan(one) && !strings.Contains(n.Args[0].Text, "/") {
		rate := "compounded at " + n.Args[0].Value.Sub(one).Shift(2).String() + "%"
		if each := p.forEach(n.Args[1]); each != "" {
			return rate + " for each year " + each
		}
		return rate + " a year over " + p.phrase(n.Args[1], Years).within(single)
	}
	verb := map[formula.Op]string{formula.Subtract: "reduced by ", formula.Add: "increased by "}[n.Op]
	if verb == "" || !is(n.Args[0], 1) || p.kindOf(n.Args[1]) != Share {
		return ""
	}
	return verb + p.phrase(n.Args[1], Share).within(choice)
}

// excess takes max(0, over − under) apart.
func excess(n *node) (over, under *node, ok bool) {
	if isCall(n, "max", 2) {
		for i, arg := range n.Args {
			if arg.Op == formula.Subtract && is(n.Args[1-i], 0) {
				return arg.Args[0], arg.Args[1], true
			}
		}
	}
	return nil, nil, false
}
