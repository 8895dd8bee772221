package assets

import (
	"fmt"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// YearBetween reconciles the year between two valuations from its totals in history, and applies
// the last valuation's asset method to it. A category that history leaves out is zero, so the
// reconciliation is what shows that none was forgotten.
func YearBetween(v *ledger.Valuation) {
	v = v.Required()
	increases, decreases := recordedFlows(v, increaseAccounts), recordedFlows(v, decreaseAccounts)
	v.Dollars("statement.increases", "Total increases", figure.Sum(increases...))
	flowTotals(v, decreases)
	v.Dollars("statement.opening", "Market value at the start of the year", "prior.assets.net")
	v.Dollars("statement.closing", "Market value at the end of the year, before receivables", "statement.opening + statement.increases - statement.decreases")
	v.Given("assets.net", "Market value before receivables", figure.Dollars)
	v.Check("reconciliation", fmt.Sprintf("The reconciliation for %d closes on that year's net assets", v.Year), figure.Dollars, "assets.net", "statement.closing",
		fmt.Sprintf("Look in history/ for a total of the statement that is missing from the column for %d. Decreases are positive amounts.", v.Year),
	).Tolerance = StatementTolerance(v.Entity).Add(centsAllowed(v, slices.Concat(increases, decreases)))
	v.Entity.Now.Word("between.reconciled", "yes")

	Value(v)
	rateBetween(v, "market", "prior.assets.net", "assets.net")
	if v.Has("assets.expected") && len(v.Policy.Receivables) == 0 {
		rateBetween(v, "actuarial", "assets.opening", "assets.actuarial")
	}
}

// recordedFlows defines one side of the statement, and lists the totals that history gives.
func recordedFlows(v *ledger.Valuation, group accountGroup) []figure.ID {
	var recorded []figure.ID
	for _, category := range group.categories {
		id := figure.ID("statement." + category.Category)
		if category.Category != plan.InvestmentIncome && !v.Owns(id) {
			v.Dollars(id, category.label, "0")
			continue
		}
		v.Given(id, category.label, figure.Dollars)
		v.Entity.Now.List("between."+group.list, figure.Item{ID: id, Label: category.label})
		recorded = append(recorded, id)
	}
	return recorded
}

// centsAllowed is the dollar that rounding the sums can leave, where history has cents.
func centsAllowed(v *ledger.Valuation, flows []figure.ID) decimal.Decimal {
	hasCents := func(entry plan.Entry) bool {
		id := figure.ID(entry.Figure)
		return entry.YearsAgo == v.YearsAgo && !entry.Value.IsInteger() && (id == "assets.net" || slices.Contains(flows, id))
	}
	if slices.ContainsFunc(v.Entity.Plan.Entries, hasCents) {
		return decimal.NewFromInt(2)
	}
	return decimal.Zero
}

// rateBetween estimates the year's return with cash flow at mid-year, unless history gives it.
func rateBetween(v *ledger.Valuation, value figure.ID, opening, closing string) {
	if id := "return." + value; !v.Owns(id) {
		v.Formula(id, fmt.Sprintf("Estimated rate of return, %s value", value), figure.Percent,
			fmt.Sprintf("(%s - %s - statement.cash_flow) / (%[2]s + statement.cash_flow / 2)", closing, opening)).Rounded(2)
	}
}
