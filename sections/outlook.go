package sections

import (
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/valuation"
)

// outlook defines what looks beyond the valuation date. It evaluates figures to run their formulas
// again, so it comes after every other section.
func (c *calculation) outlook() {
	if !c.now.Has("liability.total", "contribution.appropriation") {
		return // the funding section has said why
	}
	if r := c.Plan.Risk; r != nil {
		c.now.Word("risk.disclosed", "yes")
		c.lowDefaultRisk(r)
		c.reasonableContribution(r.Reasonable)
		c.adequacy()
		c.maturity()
		c.solvency()
		c.retireeRoll()
		c.sensitivity(r)
	}
	if c.Plan.Projection != nil && c.Engine != nil {
		c.projection()
	}
}

// outlookOptions asks the engine for the further valuations that the plan's settings call for.
func outlookOptions(p *plan.Plan, o *valuation.Options) {
	o.Projection = p.Projection != nil
	r := p.Risk
	if r == nil {
		return
	}
	if r.LowDefaultRate.Given() {
		rate := r.LowDefaultRate.Float()
		o.Variations = append(o.Variations, valuation.Variation{Name: lowDefaultVariation, Interest: &rate})
	}
	if r.Reasonable != nil && r.Reasonable.Method != "" {
		o.Variations = append(o.Variations, valuation.Variation{Name: reasonableVariation, Method: r.Reasonable.Method})
	}
	for _, s := range sensitivities(p) {
		o.Variations = append(o.Variations, s.Variation)
	}
}
