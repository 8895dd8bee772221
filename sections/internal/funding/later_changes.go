package funding

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/wording"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// warnOfLaterChanges questions a funding period where the plan's own settings say that this year's
// member rate, or its hiring, will not last.
func warnOfLaterChanges(s *ledger.Valuation, first firstYear) {
	e, terms := s.Entity, s.Policy.FixedRate
	if closes := e.Plan.Assumptions.NewEntrants.ClosedFrom; closes != 0 && e.Hires(0) {
		e.WarnWhen("amortization.base > 0 and fixed.growth >= 0", terms.At, "the plan closes on "+closes.Long()+", and the funding period on a payroll that goes on growing is too short",
			"Rely on the projection, or give growth as the yearly change in the payroll that the rate will be paid on.")
	}
	for _, planYear := range wording.Of(&e.Plan.Settings).YearsOfChange(e.Plan.Provisions.Contribution, s.Calendar().PlanYear(0)) {
		fiscalYear := s.Calendar().ContributionYear(0) + planYear - s.Calendar().PlanYear(0)
		if fiscalYear > s.Calendar().ContributionYear(first.lag) && !stepsIn(terms.NormalCostRates, fiscalYear) && !stepsIn(terms.NormalCostRates, fiscalYear+1) {
			e.WarnWhen("amortization.base > 0", e.Plan.Provisions.Contribution.At,
				fmt.Sprintf("members' contributions change in %d, and the funding period takes this year's rate as lasting", planYear),
				fmt.Sprintf("Enter the change in the normal_cost_rates of [funding.fixed_rate], as one in the net cost from fiscal %d: see `annuary manual fixed_rate`.", fiscalYear))
			return
		}
	}
}

// stepsIn reports whether a schedule moves in a year by more than a normal cost drifts.
func stepsIn(schedule plan.Schedule, fiscalYear int) bool {
	const drift = 0.0009
	years := ledger.ScheduleYears(schedule)
	i := slices.Index(years, fiscalYear)
	return i > 0 && schedule[strconv.Itoa(fiscalYear)].Value.Sub(schedule[strconv.Itoa(years[i-1])].Value).Abs().InexactFloat64() > drift
}
