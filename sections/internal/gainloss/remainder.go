package gainloss

import (
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/assets"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// Remainder says what lies in the gain that no source explains. Two causes can be measured: the
// fund's payments differ from those that the censuses imply, and a change may be stated at another
// amount than the engine finds between last year's settings and this year's.
var Remainder = &ledger.Part{
	Name: "the remainder of the gain or loss",
	Applies: func(e *ledger.Entity) bool {
		return e.Source == plan.Engine && e.Engine != nil && e.Engine.Experience != nil
	},
	Needs:  []figure.ID{"liability.total"},
	Define: remainder,
}

func remainder(e *ledger.Entity) {
	s := e.Now
	if !s.Has("experience.source.other") {
		return
	}
	s.Valued("remainder.implied", "Benefits that the two censuses imply, with interest", figure.Dollars,
		e.Engine.Experience.Payments.Dollars(), "the two censuses, compared member by member")
	paid := ledger.Add("statement.benefits", "statement.refund", "statement.death_benefit").If(!s.Has(assetsMoved), "statement.transfer_out")
	s.Dollars("remainder.paid", "Benefits, refunds and transfers paid, with interest", "("+paid.String()+") * (1 + "+assets.HalfYearInterest(&e.Plan.Funding)+")")
	s.Dollars("remainder.payments", "Payments below those that the censuses imply", "remainder.implied - remainder.paid")

	s.Valued("remainder.unchanged", "Actuarial accrued liability on last year's provisions and assumptions", figure.Dollars,
		e.Engine.Unchanged.Total().Liability.Dollars(), "this year's census, on last year's settings").Measures(s.Prior().Scope, "liability.total")
	stated := ledger.Add("experience.effect_of_changes").If(s.Has("experience.change.restart"), "-experience.change.restart")
	s.Dollars("remainder.stated_changes", "Effect of changes, as stated", stated.String())
	s.Dollars("remainder.valued_changes", "Effect of changes, as the engine values them", "liability.total - remainder.unchanged")
	s.Dollars("remainder.changes", "Changes stated above their value", "remainder.stated_changes - remainder.valued_changes")
	s.Dollars("remainder.rest", "Not traced", "experience.source.other - remainder.payments - remainder.changes")
}
