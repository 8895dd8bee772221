package funding

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"

	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// warnOfLaterChanges questions a funding period where the plan's own settings say that this year's
// member rate, or its hiring, will not last.
func warnOfLaterChanges(s *ledger.Valuation, first firstYear) {
	e, terms := s.Entity, s.Policy.FixedRate
	if hires := e.Plan.Assumptions.NewEntrants; hires.ClosedFrom != 0 && !hires.Closed {
		e.WarnWhen("amortization.base > 0 and fixed.growth >= 0", terms.At, "the plan closes on "+hires.ClosedFrom.Long()+", and the funding period on a payroll that goes on growing is too short",
			"Rely on the projection, or give growth as the yearly change in the payroll that the rate will be paid on.")
	}
	for _, planYear := range memberRateChanges(&e.Plan.Settings) {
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

var (
	formulaName = regexp.MustCompile(`[A-Za-z_]\w*`)
	yearTest    = regexp.MustCompile(`\byear\s*(>=|<=|==|>|<)\s*(\w+)`)
)

// memberRateChanges lists the plan years that the contribution's formula tests for, or in which a schedule of
// rates that it uses has a step.
func memberRateChanges(s *plan.Settings) (years []int) {
	definitions := func(name string) []string {
		texts := []string{s.Provisions.Define[name].Text, s.Assumptions.Define[name].Text}
		for _, tier := range s.Provisions.Tiers {
			texts = append(texts, tier.Define[name].Text)
		}
		return texts
	}
	used := map[string]bool{}
	for texts := []string{s.Provisions.Contribution.Text}; len(texts) > 0; texts = texts[1:] {
		for _, name := range formulaName.FindAllString(texts[0], -1) {
			if !used[name] {
				used[name], texts = true, append(texts, definitions(name)...)
			}
		}
		for _, test := range yearTest.FindAllStringSubmatch(texts[0], -1) {
			for _, text := range append(definitions(test[2]), test[2]) {
				if year, err := strconv.Atoi(text); err == nil && (test[1] == ">" || test[1] == "<=") {
					years = append(years, year+1)
				} else if err == nil {
					years = append(years, year)
				}
			}
		}
	}
	for _, schedule := range s.Provisions.Schedules {
		for from, value := range schedule.From {
			// A limit on pay is in dollars, and rises as pay does.
			if year, err := strconv.Atoi(from[:min(len(from), len("2000"))]); err == nil && used[schedule.Name] && value.Float() < 1 {
				years = append(years, year)
			}
		}
	}
	slices.Sort(years)
	return years
}
