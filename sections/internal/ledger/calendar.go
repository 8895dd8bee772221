package ledger

import (
	"fmt"
	"strconv"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
)

// Calendar gives the valuation's dates and years.
func (v *Valuation) Calendar() plan.Calendar { return v.Entity.Plan.Valuation.Calendar().In(v.Year) }

// FiscalItem is the valuation as an entry in a list of the fiscal years that have ended.
func (v *Valuation) FiscalItem() figure.Item {
	return figure.Item{ID: v.ID(""), Label: strconv.Itoa(v.Calendar().FiscalYear(0))}
}

// FiscalYearFormula is the calendar's FiscalYear(n) as a formula, which holds in any year's scope.
// It may be added to, and FiscalYearFormula(0) may be subtracted.
func (e *Entity) FiscalYearFormula(n int) string {
	return e.yearFormula(e.Plan.Valuation.Calendar().FiscalYear(n))
}

// EmployerYearFormula is the same for the calendar's EmployerYear(n). Contributions, and the
// schedules that set them, go by these years.
func (e *Entity) EmployerYearFormula(n int) string {
	return e.yearFormula(e.Plan.Valuation.Calendar().EmployerYear(n))
}

func (e *Entity) yearFormula(year int) string {
	switch years := year - e.Plan.Valuation.Calendar().Year(); {
	case years > 0:
		return fmt.Sprintf("valuation.year + %d", years)
	case years < 0:
		return fmt.Sprintf("(valuation.year - %d)", -years)
	}
	return "valuation.year"
}

// Hires reports whether anybody joins the plan in the plan year that begins t years from now.
func (e *Entity) Hires(t int) bool {
	hires, calendar := e.Plan.Assumptions.NewEntrants, e.Plan.Valuation.Calendar()
	return !hires.Closed && (hires.ClosedFrom == 0 || calendar.StartOf(calendar.PlanYear(t)) < hires.ClosedFrom)
}
