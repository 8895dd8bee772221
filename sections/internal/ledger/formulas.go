package ledger

import (
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
)

// Addends builds a sum from the terms that a plan has.
type Addends []string

// Add starts a sum. A term that starts with a minus sign is subtracted.
func Add(terms ...string) Addends { return terms }

// And adds further terms.
func (a Addends) And(terms ...string) Addends { return slices.Concat(a, terms) }

// If adds a term that the plan may lack.
func (a Addends) If(present bool, term string) Addends {
	if !present {
		return a
	}
	return a.And(term)
}

// Plus adds the mechanisms' terms.
func (a Addends) Plus(terms []Term) Addends {
	for _, term := range terms {
		a = a.And(term.Amount)
	}
	return a
}

// Less subtracts them.
func (a Addends) Less(terms []Term) Addends {
	for _, term := range terms {
		a = a.And("-" + term.Amount)
	}
	return a
}

func (a Addends) String() string {
	if len(a) == 0 {
		return "0"
	}
	return strings.ReplaceAll(strings.Join(a, " + "), " + -", " - ")
}

// IDs names the terms of a sum whose amounts are figures.
func IDs(terms []Term) []figure.ID {
	ids := make([]figure.ID, len(terms))
	for i, term := range terms {
		ids[i] = figure.ID(term.Amount)
	}
	return ids
}

// Under fills in a formula whose names start with a stem, written @.
func Under(stem figure.ID, formula string) string {
	return strings.ReplaceAll(formula, "@", string(stem))
}

// Suffixed names one figure under each stem.
func Suffixed(stems []figure.ID, suffix figure.ID) []figure.ID {
	ids := make([]figure.ID, len(stems))
	for i, stem := range stems {
		ids[i] = stem + suffix
	}
	return ids
}
