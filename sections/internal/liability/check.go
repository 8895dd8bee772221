package liability

import (
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// Check finds the lines that the valuation of the members is sure to lack.
func Check(e *ledger.Entity) {
	life := e.Plan.Funding.Contribution.GroupLife
	switch {
	case e.Source == plan.Imported:
		requireLines(e)
	case life != "" && life != "none" && !MayHaveTermCost(e):
		e.Refuse(e.Plan.Provisions.At, "the group life insurance needs a term cost, and no benefit is insured",
			"Add insured = true to that benefit, or remove group_life from [funding.contribution].")
	}
}

// MayHaveTermCost is false when no valuation of the members could give a term cost.
func MayHaveTermCost(e *ledger.Entity) bool {
	if e.Source == plan.Engine {
		return slices.ContainsFunc(e.Plan.Provisions.Benefits, func(b plan.Benefit) bool { return b.Insured })
	}
	return slices.ContainsFunc(Lines(e, 0, ""), func(line plan.Liability) bool { return strings.HasPrefix(line.Figure, "term_cost.") })
}
