package sections

import (
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
)

// The funding calculation runs on this year, on other bases, on projected years and on earlier
// years. An earlier year derives what its history allows and leaves the rest as recorded; any
// other scope must have all that a formula needs.

func yearsAgoOf(s *figure.Scope) int {
	yearsAgo, _ := figure.SplitYear(s.ID("x"))
	return yearsAgo
}

// owns reports whether the scope itself defines a figure or is offered it, rather than inherits it.
func owns(s *figure.Scope, name figure.ID) bool { return s.Has("top." + s.ID(name)) }

// derivable reports whether to define a figure by its formula. Before last year there are no
// settings to go by, so the record stands.
func derivable(s *figure.Scope, name figure.ID, formula string) bool {
	yearsAgo := yearsAgoOf(s)
	return yearsAgo == 0 || s.Can(formula) && (yearsAgo == 1 || !s.Has(name))
}

func deriveDollars(s *figure.Scope, name figure.ID, label, formula string) {
	if derivable(s, name, formula) {
		s.Dollars(name, label, formula)
	}
}

// recallDollars is deriveDollars for an amount that events can overtake, such as a budget: a value
// that the folder gives stands.
func recallDollars(s *figure.Scope, name figure.ID, label, formula string) {
	if owns(s, name) {
		s.Given(name, label, figure.Dollars)
		return
	}
	deriveDollars(s, name, label, formula)
}

// deriveRatio defines a percentage that is rounded as printed.
func deriveRatio(s *figure.Scope, name figure.ID, label string, places int, formula string) {
	if derivable(s, name, formula) {
		s.Formula(name, label, figure.Percent, formula).Rounded(places)
	}
}

// deriveExact defines a figure that later lines use unrounded.
func deriveExact(s *figure.Scope, name figure.ID, label string, unit figure.Unit, places int, formula string) {
	if derivable(s, name, formula) {
		s.Formula(name, label, unit, formula).Places(places)
	}
}

// givenYearly is an amount that inputs/ must give for this year. Other scopes inherit it unless
// they are given their own.
func givenYearly(s *figure.Scope, name figure.ID, label string) {
	if s.ID("") == "" || owns(s, name) {
		s.Given(name, label, figure.Dollars)
	}
}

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
