// Package valuation values a census, member by member. docs/engine.md states its formulas.
package valuation

import "github.com/annuary/annuary/pipeline/plan"

// Options asks for more than the valuations that the plan itself calls for.
type Options struct {
	Members     bool // each member's results
	Accumulated bool // the accumulated benefit obligation
	Projection  bool // all of each Year, and Results.Entrant
	Variations  []Variation
	// Progress, if set, is told how many member valuations are done. Calls do not overlap.
	Progress func(done, total int)
}

// Variation is the main valuation with something changed. A zero field changes nothing.
type Variation struct {
	Name      string
	Method    plan.CostMethod
	Interest  *float64 // the rate of discount; "interest" in a formula stays the valuation rate
	Mortality float64  // multiplies every rate of death
	Pay       float64  // is added to every future pay increase
	Prior     bool     // varies last year's valuation; left out without last year's census
	// Unchanged and OldAssumptions vary those valuations of Results.
	Unchanged, OldAssumptions bool
	Payments                  bool // fills the payments of Valuation.Years
}
