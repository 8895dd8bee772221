package funding

import (
	"fmt"
	"slices"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// EnteredLayers questions the balances that the settings or history list, where one layer takes
// whatever they leave of the unfunded liability, so that a mistyped one would fail no check.
var EnteredLayers = &ledger.Part{
	Name:    "the review of the layers that were entered",
	Applies: func(e *ledger.Entity) bool { return e.Plan.Funding.Layers != nil },
	Needs:   []figure.ID{"contribution.total"},
	Define: func(e *ledger.Entity) {
		questionNamedLayers(e)
		questionRecordedLayers(e)
	},
}

// Shares of the accrued liability. Contributions above or below the schedule may explain the first,
// and one bad year the second.
const (
	mostBesideTheGain = "3%"
	mostInOneYear     = "15%"
)

func questionNamedLayers(e *ledger.Entity) {
	l := e.Plan.Funding.Layers
	for _, v := range []*ledger.Valuation{e.Now, e.Last()} {
		if v.Year == whole(l.AsOf) && !slices.ContainsFunc(l.Named, func(named plan.NamedLayer) bool { return named.Rest }) {
			questionExperience(v, l.AsOf.At, "the listed layers",
				"Check each balance, and that no layer is missing. If one layer is meant to take the remainder, give it rest = true.")
		}
	}
}

// questionExperience warns if what some layers leave is too large to be one year's experience.
func questionExperience(v *ledger.Valuation, at plan.Position, layers, remedy string) {
	var left ledger.Addends
	for _, source := range []plan.LayerSource{plan.ExperienceLayer, plan.InvestmentLayer} {
		if id := figure.ID(newLayer(&v.Entity.Plan.Funding, source, v.Year).Stem() + ".balance"); v.Has(id) {
			left = left.And(string(v.ID(id)))
		}
	}
	if len(left) == 0 {
		return
	}
	most, doubt := mostInOneYear, "is over "+mostInOneYear+" of the accrued liability"
	if v.Has("experience.gain") {
		left = left.And(string(v.ID("experience.gain")))
		most, doubt = mostBesideTheGain, "differs from that year's gain or loss by over "+mostBesideTheGain+" of the accrued liability"
	}
	v.Entity.WarnWhen(fmt.Sprintf("abs(%s) > %s * liability.total", left, most), at,
		fmt.Sprintf("what %s leave of the %d unfunded liability is amortized as that year's experience, and %s", layers, v.Year, doubt), remedy)
}
