package diff

import (
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/formula"
)

// term is something that a formula adds or subtracts.
type term struct {
	*formula.Node
	negative bool
}

func (t term) id() figure.ID { return figure.ID(t.Text) }

func termsOf(n *formula.Node, negative bool) []term {
	switch {
	case n.Op == formula.Negate:
		return termsOf(n.Args[0], !negative)
	case n.Op == formula.Subtract:
		return append(termsOf(n.Args[0], negative), termsOf(n.Args[1], !negative)...)
	case n.Op == formula.Add, n.Op == formula.Call && n.Text == "sum":
		var terms []term
		for _, arg := range n.Args {
			terms = append(terms, termsOf(arg, negative)...)
		}
		return terms
	}
	return []term{{n, negative}}
}

// oneSided is two formulas without their rounding, split into the figures that only one of them adds
// or subtracts, and the rest of each.
type oneSided struct {
	old, new         []term
	oldRest, newRest *formula.Node
}

func oneSidedTerms(c *change) oneSided {
	var o oneSided
	if c.old.Formula != nil && c.new.Formula != nil {
		o.old, o.oldRest = splitTerms(c.old.Formula, c.new.Formula)
		o.new, o.newRest = splitTerms(c.new.Formula, c.old.Formula)
	}
	return o
}

func splitTerms(own, other *formula.Node) (only []term, rest *formula.Node) {
	used := map[string]bool{}
	for _, name := range other.Names() {
		used[name] = true
	}
	rest = &formula.Node{Op: formula.Call, Text: "sum"}
	for _, t := range termsOf(own.Unrounded(), false) {
		switch {
		case t.Op == formula.Name && !used[t.Text]:
			only = append(only, t)
		case t.Op == formula.Number && t.Value.IsZero():
		case t.negative:
			rest.Args = append(rest.Args, &formula.Node{Op: formula.Negate, Args: []*formula.Node{t.Node}})
		default:
			rest.Args = append(rest.Args, t.Node)
		}
	}
	// The zero lets a sum of nothing be worked out.
	rest.Args = slices.Insert(rest.Args, 0, &formula.Node{Op: formula.Number, Text: "0"})
	return only, rest
}

func termList(terms []term) string {
	texts := make([]string, len(terms))
	for i, t := range terms {
		if texts[i] = "+ " + t.Text; t.negative {
			texts[i] = "- " + t.Text
		}
	}
	return strings.Join(texts, " ")
}
