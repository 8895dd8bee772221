package sections

import (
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
	switch yearsAgoOf(s) {
	case 0:
		return true
	case 1:
		return s.Can(formula)
	}
	return recorded{s}.wants(name, formula)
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

// recorded is a scope for the exhibits that follow from funding, any line of which a plan may lack.
// Even this year it defines a figure only where its operands exist, and even last year it leaves
// alone what history gives, since that is what the year's own report said.
type recorded struct{ *figure.Scope }

func (s recorded) wants(name figure.ID, formula string) bool {
	return s.Can(formula) && (yearsAgoOf(s.Scope) == 0 || !s.Has(name))
}

func (s recorded) dollars(name figure.ID, label, formula string) {
	if s.wants(name, formula) {
		s.Dollars(name, label, formula)
	}
}

// ratio is rounded as printed, so that a change from last year is the one a reader would work out.
func (s recorded) ratio(name figure.ID, label string, unit figure.Unit, places int, formula string) {
	if s.wants(name, formula) {
		s.Formula(name, label, unit, formula).Rounded(places)
	}
}

// present keeps the names that resolve.
func (s recorded) present(names ...figure.ID) []figure.ID {
	var found []figure.ID
	for _, name := range names {
		if s.Has(name) {
			found = append(found, name)
		}
	}
	return found
}
