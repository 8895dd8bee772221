package funding

import (
	"fmt"
	"slices"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// EnteredLayers questions the balances that the settings list. Whatever they leave of the unfunded
// liability becomes that year's experience layer, so a mistyped one would fail no check.
var EnteredLayers = &ledger.Part{
	Name: "the review of the layers that were entered",
	Applies: func(e *ledger.Entity) bool {
		return e.Plan.Funding.Layers != nil && len(e.Plan.Funding.Layers.Named) > 0
	},
	Needs:  []figure.ID{"contribution.total"},
	Define: questionEnteredLayers,
}

// Shares of the accrued liability. Contributions above or below the schedule may explain the first,
// and one bad year the second.
const (
	mostBesideTheGain = "3%"
	mostInOneYear     = "15%"
)

func questionEnteredLayers(e *ledger.Entity) {
	f := &e.Plan.Funding
	for _, v := range []*ledger.Valuation{e.Now, e.Last()} {
		if v.Year != whole(f.Layers.AsOf) || slices.ContainsFunc(f.Layers.Named, func(l plan.NamedLayer) bool { return l.Rest }) {
			continue
		}
		var left ledger.Addends
		for _, source := range []plan.LayerSource{plan.ExperienceLayer, plan.InvestmentLayer} {
			if id := figuresOf(v, newLayer(f, source, v.Year)).stem + ".balance"; v.Has(id) {
				left = left.And(string(v.ID(id)))
			}
		}
		if len(left) == 0 {
			continue
		}
		most, doubt := mostInOneYear, "is over "+mostInOneYear+" of the accrued liability"
		if v.Has("experience.gain") {
			left = left.And(string(v.ID("experience.gain")))
			most, doubt = mostBesideTheGain, "differs from that year's gain or loss by over "+mostBesideTheGain+" of the accrued liability"
		}
		e.WarnWhen(fmt.Sprintf("abs(%s) > %s * liability.total", left, most), f.Layers.AsOf.At,
			fmt.Sprintf("what the listed layers leave of the %d unfunded liability is amortized as that year's experience, and %s", v.Year, doubt),
			"Check each balance, and that no layer is missing. If one layer is meant to take the remainder, give it rest = true.")
	}
}
