package fiscalnote

import (
	"fmt"
	"math"

	"github.com/annuary/annuary/pipeline/figure"
)

// A fixed rate's funding period takes this year's costs as lasting, but for the policy's schedules. So it
// may miss what a proposal does in later years, as it would once that was law. The projection does not.

// questionPeriods gives the years of full funding beside each funding period that misses a proposal's effect.
func (w *writer) questionPeriods(c Comparison, before, after side) {
	for _, e := range fundedOf(c.After.Plan) {
		if before.from.Figure(e.id("fixed.years")) == nil || after.from.Figure(e.id("fixed.years")) == nil || !w.periodMisses(c, e, before, after) {
			continue
		}
		id, never := e.id("projection.funded_year"), e.id("projection.never")
		w.scope.List(c.ID+".period_blind", figure.Item{ID: id, Label: e.label})
		remedy := "The note says so. Give the folder a [projection], which does follow it."
		if w.NoProjection == "" {
			remedy = "The note says so, and gives the projection's year of full funding. For a change of the normal cost or the members' rate, the period follows normal_cost_rates: see `annuary manual fixed_rate`."
			w.define(c, result{id, e.titled("First valuation with no unfunded liability"), figure.Year, func(s side) string {
				if s.number(id) < s.number(never) {
					return s.figure(id)
				}
				return ""
			}}, before, after)
		}
		if c.ID != TogetherID {
			w.book.Warn(c.At, fmt.Sprintf("%s does not follow what %s changes in later years", e.titled("the funding period"), c.name()), remedy)
		}
	}
}

// periodMisses compares a proposal's effect in each year of the period with its effect in the projection:
// on the share of payroll that is left for the unfunded liability, and on the payroll itself.
func (w *writer) periodMisses(c Comparison, e entity, before, after side) bool {
	if w.NoProjection != "" {
		return c.Effective > c.After.Plan.Valuation.Calendar().Start()
	}
	// Smaller gaps arise from the mix of members, and hardly move a period.
	const leastShare, leastOfEffect, leastOfPayroll = 0.001, 0.15, 0.02
	effect := func(amount, payroll figure.ID) float64 {
		return after.number(e.id(amount))/after.number(e.id(payroll)) - before.number(e.id(amount))/before.number(e.id(payroll))
	}
	growth := func(payroll figure.ID) float64 { return after.number(e.id(payroll)) / before.number(e.id(payroll)) }
	// A period without end is not a number, and so never stops the search.
	longest := math.Max(before.number(e.id("fixed.years")), after.number(e.id("fixed.years")))
	for i, year := range w.book.List(c.ID + ".years") {
		if float64(i+1) >= longest {
			break
		}
		scheduled := figure.ID(fmt.Sprintf("fixed.schedule.y%d", i+1))
		seen, projected := effect(scheduled+".payment", scheduled+".payroll"), effect(year.ID+".fixed.left", year.ID+".fixed.payroll")
		if math.Abs(projected-seen) > max(leastShare, leastOfEffect*math.Abs(seen)) ||
			math.Abs(growth(year.ID+".fixed.payroll")/growth(scheduled+".payroll")-1) > leastOfPayroll {
			return true
		}
	}
	return false
}

// number is the value of one of the valuation's figures. It is not a number if there is none.
func (s side) number(id figure.ID) float64 {
	if f := s.from.Figure(id); f != nil && !f.NA {
		return f.Value.InexactFloat64()
	}
	return math.NaN()
}
