// Package valuation values a census, member by member. docs/arithmetic.md states its formulas.
//
// Run (run.go) compiles each basis into a model (model.go, rules.go, benefits.go, compile.go) and
// makes a job of it (job.go). A job sorts members by age and sex, and then into cells that share
// their rates (cell.go). A worker takes a batch of one cell (worker.go) through each year of
// service (career.go), prices the benefits of each exit (price.go) with annuities that the whole
// age shares (annuity.go, flows.go, mortality.go), and applies the cost method (method.go).
package valuation

import "github.com/annuary/annuary/pipeline/plan"

// Options asks for more than the valuations that the plan itself calls for.
type Options struct {
	Members     bool // each member's results
	Accumulated bool // the accumulated benefit obligation
	Projection  bool // all of each Year, and Results.Entrant
	ClosedGroup bool // all of each Year, without Results.Entrant
	Variations  []Variation
	// Progress, if set, is told how many member valuations are done. Calls do not overlap.
	Progress func(done, total int)
}

// Variation is the main valuation with something changed. A zero field changes nothing.
type Variation struct {
	Name      string
	Method    plan.CostMethod // as GASB has it: naming one stops the normal cost on entry to DROP
	Interest  *float64        // the rate of discount; formulas keep the valuation rate, unless InFormulas
	Mortality float64         // multiplies every rate of death
	Pay       float64         // is added to every pay increase, past and future
	Prior     bool            // varies last year's valuation; left out without last year's census
	// InFormulas makes Interest the valuation rate, which "interest" and annuity() follow too.
	InFormulas bool
	// Unchanged and OldAssumptions vary those valuations of Results.
	Unchanged, OldAssumptions bool
}
