// Package outlook looks beyond the valuation date: risk, projections and simulated paths.
package outlook

import (
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/valuation"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// Risk is the disclosures of ASOP 4 and 51. It runs the valuation's formulas again, so it comes
// after every part that defines them.
var Risk = &ledger.Part{
	Name:      "the risk disclosures",
	Applies:   func(e *ledger.Entity) bool { return e.Plan.Risk != nil },
	Needs:     []figure.ID{"liability.unfunded", "contribution.appropriation"},
	Transient: []figure.ID{"sensitivity"},
	Roles:     ledger.Roles{ValuedOn: ledger.Patterns{"ldrom.interest", "sensitivity.interest_change"}},
	Define: func(e *ledger.Entity) {
		r := e.Plan.Risk
		e.Now.Word("risk.disclosed", "yes")
		lowDefaultRisk(e, r)
		reasonableContribution(e, r.Reasonable)
		adequacy(e)
		maturity(e)
		solvency(e)
		retireeRoll(e)
		sensitivity(e, r)
	},
}

// EngineOptions asks the engine for the further valuations that the plan's settings call for.
func EngineOptions(p *plan.Plan, o *valuation.Options) {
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
