package folder

import (
	"fmt"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/plan"
)

// checkYearBetween requires the statement of the year that a plan was not valued in, and no valuation for it.
func (r *reader) checkYearBetween(p *plan.Plan) {
	calendar := p.Valuation.Calendar()
	if calendar.Period() == 1 {
		return
	}
	year := calendar.Year() - 1
	given := func(id string) int {
		return slices.IndexFunc(p.Entries, func(entry plan.Entry) bool { return entry.YearsAgo == 1 && entry.Figure == id })
	}
	continues := slices.ContainsFunc(p.Entries, func(entry plan.Entry) bool {
		return entry.YearsAgo == calendar.Period() && strings.HasPrefix(entry.Figure, "assets.")
	})
	lacking := diag.Problem{
		At: diag.Position{File: HistoryDir}, Cause: fmt.Sprintf("history lacks the statement for %d, the year between the two valuations", year),
		Remedy: fmt.Sprintf("In a column for %d, give assets.net, statement.investment_income and the statement's other totals, for each cost group if there are any: see `annuary manual second_year`.", year),
	}
	switch valued := given("liability.total"); {
	case valued >= 0:
		r.problems.Add(p.Entries[valued].At, fmt.Sprintf("history has a liability for %d, but with every = 2 that year had no valuation", year),
			"Move the row to the year of its valuation. If the last valuation was a year ago, write every = 1 for this one: see `annuary manual second_year`.")
	case continues && min(given("assets.net"), given("statement.investment_income")) < 0 && !slices.Contains(r.problems, lacking):
		r.problems = append(r.problems, lacking)
	}
}
