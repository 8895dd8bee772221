package sections

import (
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
)

// addends builds a sum from the terms that a plan has.
type addends []string

func (a addends) with(present bool, term string) addends {
	if !present {
		return a
	}
	return append(a[:len(a):len(a)], term)
}

// String joins the terms. One that starts with a minus sign is subtracted.
func (a addends) String() string {
	if len(a) == 0 {
		return "0"
	}
	return strings.ReplaceAll(strings.Join(a, " + "), " + -", " - ")
}

// under fills in a formula whose names start with a stem, written @.
func under(stem figure.ID, formula string) string {
	return strings.ReplaceAll(formula, "@", string(stem))
}

// suffixed names one figure under each stem.
func suffixed(stems []figure.ID, suffix figure.ID) []figure.ID {
	ids := make([]figure.ID, len(stems))
	for i, stem := range stems {
		ids[i] = stem + suffix
	}
	return ids
}
