package wording

import (
	"cmp"
	"strings"

	"github.com/annuary/annuary/pipeline/english"
)

func (p *Plan) call(n *node, kind Kind) phrase {
	arg := func(i int, kind Kind) phrase { return p.phrase(n.Args[i], kind) }
	switch {
	case isCall(n, "if", 3) && is(n.Args[2], 0):
		return phrase{arg(1, kind).within(product) + " (only if " + p.clause(n.Args[0]).String() + ")", product}
	case isCall(n, "if", 3):
		return phrase{inOneSentence(p.casesOf(n, kind)), clauses}
	case (n.Text == "min" || n.Text == "max") && len(n.Args) > 1:
		return p.extreme(n, kind)
	case isCall(n, "final_average_pay", 1) && isNumber(n.Args[0]):
		return phrase{text: "final " + n.Args[0].Text + "-year average pay"}
	case isCall(n, "final_average_pay", 1):
		return phrase{"average pay over " + arg(0, Years).within(single), product}
	case isCall(n, "floor", 1) && isName(n.Args[0], "age"):
		return phrase{text: "the member's age in whole years"}
	case isCall(n, "floor", 1):
		return phrase{arg(0, kind).closed(steps, openChoice) + ", rounded down", steps}
	case isCall(n, "ceiling", 1):
		return phrase{arg(0, kind).closed(steps, openChoice) + ", rounded up", steps}
	case isCall(n, "round", 1):
		return phrase{arg(0, kind).closed(steps, openChoice) + ", rounded", steps}
	case isCall(n, "round", 2):
		return phrase{arg(0, kind).closed(steps, openChoice) + ", rounded to " + arg(1, Years).within(single) + " decimal places", steps}
	case isCall(n, "abs", 1):
		return phrase{arg(0, kind).closed(steps, openChoice) + ", without its sign", steps}
	case isCall(n, "years_between", 2):
		return phrase{text: "the years from " + arg(0, Unknown).within(single) + " to " + arg(1, Unknown).within(single)}
	case len(n.Args) == 1:
		return p.atAge(n.Text, arg(0, Age).within(single))
	}
	var args []string
	for i := range n.Args {
		args = append(args, arg(i, Unknown).within(single))
	}
	return phrase{p.Noun(n.Text) + " of " + english.Series(args, "and"), choice}
}

// atAge words an annuity, a conversion or a table that is read at an age.
func (p *Plan) atAge(name, age string) phrase {
	if name == "annuity" {
		return phrase{text: "the value of $1 a year for life from " + age}
	}
	for _, c := range p.settings.Provisions.Conversions {
		if c.Name == name {
			return phrase{text: "the " + quoted(cmp.Or(c.Label, english.Label(name))) + " factor at " + age}
		}
	}
	return phrase{text: p.Noun(name) + " at " + age}
}

func (p *Plan) extreme(n *node, kind Kind) phrase {
	if over, under, ok := excess(n); ok {
		if p.kindOf(under) == Age || p.kindOf(over) == Age && couldBeAge(under) {
			kind = Age
		}
		return phrase{"any excess of " + p.phrase(over, kind).within(single) + " over " + p.phrase(under, kind).within(single), choice}
	}
	var parts []phrase
	for _, arg := range n.Args {
		parts = append(parts, p.phrase(arg, kind))
	}
	bound, ofTwo, ofMany := "more", "lesser", "least"
	if n.Text == "max" {
		bound, ofTwo, ofMany = "less", "greater", "greatest"
	}
	if len(parts) == 2 {
		ofMany = ofTwo
		for i, limit := range parts {
			other, but := parts[1-i], ", but no "
			if other.reach == sum { // or the limit could be that of the last term
				but = ", but in total no "
			} else if other.reach == steps && strings.Contains(other.text, ", but ") && !strings.Contains(other.text, ")") {
				but = ", and in any case no "
			}
			isLong := other.reach > product || strings.HasSuffix(other.text, ")") && !isCall(n.Args[1-i], "if", 3)
			if limit.reach == single && (isLong || isNumber(n.Args[i]) && kind != Age) {
				return phrase{other.closed(steps, openChoice) + but + bound + " than " + limit.text, steps}
			}
		}
	}
	var texts []string
	for _, part := range parts {
		texts = append(texts, part.within(product))
	}
	texts[len(texts)-1] = parts[len(parts)-1].closed(product, trailingFactor)
	return phrase{"the " + ofMany + " of " + english.Series(texts, "and"), choice}
}
