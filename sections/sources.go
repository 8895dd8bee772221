package sections

import (
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
)

// remainder says what lies in the gain that no source explains. Two causes can be measured: the
// fund's payments differ from those that the censuses imply, and a change may be stated at another
// amount than the engine finds between last year's settings and this year's.
func (c *calculation) remainder() {
	s, e := c.now, c.Engine
	if c.Source != plan.Engine || e.Experience == nil || !s.Has("experience.source.other") {
		return
	}
	s.Valued("remainder.implied", "Benefits that the two censuses imply, with interest", figure.Dollars,
		e.Experience.Payments.Dollars(), "the two censuses, compared member by member")
	s.Dollars("remainder.paid", "Benefits, refunds and transfers paid, with interest",
		"(statement.benefits + statement.refund + statement.death_benefit + statement.transfer_out) * (1 + "+halfYearInterest(&c.Plan.Funding)+")")
	s.Dollars("remainder.payments", "Payments below those that the censuses imply", "remainder.implied - remainder.paid")

	s.Valued("remainder.unchanged", "Accrued liability on last year's provisions and assumptions", figure.Dollars,
		e.Unchanged.Total().Liability.Dollars(), "this year's census, on last year's settings")
	stated := addends{"experience.effect_of_changes"}.with(s.Has("experience.change.restart"), "-experience.change.restart")
	s.Dollars("remainder.stated_changes", "Effect of changes, as stated", stated.String())
	s.Dollars("remainder.valued_changes", "Effect of changes, as the engine values them", "liability.total - remainder.unchanged")
	s.Dollars("remainder.changes", "Changes stated above their value", "remainder.stated_changes - remainder.valued_changes")
	s.Dollars("remainder.rest", "Not traced", "experience.source.other - remainder.payments - remainder.changes")
}
