// Package sections says what is calculated: one file for each family of exhibits, each adding its
// figures and checks to the graph.
package sections

import (
	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/valuation"
)

// Inputs is what the earlier stages give.
type Inputs struct {
	Plan   *plan.Plan
	Review census.Review
	// Engine is nil when the folder has no provisions to value.
	Engine *valuation.Results
	// Source is where this build takes its liabilities from.
	Source plan.LiabilitySource
}

// calculation is the graph being built, beside its inputs.
type calculation struct {
	Inputs
	b     *figure.Builder
	now   *figure.Scope
	bases []basis // in the order of Plan.Bases

	projected []projectedYear
}

// basis is a further basis and the scope of its figures.
type basis struct {
	*plan.Basis
	scope *figure.Scope
}

// Calculate defines and evaluates every figure.
func Calculate(in Inputs) (*figure.Graph, error) {
	b := figure.NewBuilder()
	c := &calculation{Inputs: in, b: b, now: b.Year(0)}

	c.identity()
	c.dataReview()
	c.membership()
	c.assumptions()
	c.earlyRetirement()
	if !c.funding() {
		return b.Graph()
	}
	c.engineExhibits()
	c.accounting()
	c.valuedInterest()
	c.outlook()

	g, err := b.Graph()
	if err != nil {
		return nil, err
	}
	return c.simulate(g)
}

// EngineOptions says what the sections of this plan's report need from the engine.
func EngineOptions(p *plan.Plan) valuation.Options {
	var o valuation.Options
	outlookOptions(p, &o)
	accountingOptions(p, &o)
	return o
}
