// Package funding runs the funding policy: from assets and liabilities to the funded ratios and the
// contribution, in this year, earlier years, further bases and projected years alike.
package funding

import (
	"slices"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/assets"
	"github.com/annuary/annuary/sections/internal/ledger"
	"github.com/annuary/annuary/sections/internal/liability"
)

// Policy makes the numbers of this year's funding policy figures.
var Policy = &ledger.Part{
	Name:   "the funding policy",
	Define: func(e *ledger.Entity) { definePolicy(e.Now, nil) },
}

// Contribution runs the policy on this year.
var Contribution = &ledger.Part{
	Name:  "the contribution",
	Needs: []figure.ID{"valuation.year", "assets.net", "liability.total", "normal_cost.gross"},
	Gives: []figure.ID{"assets.market", "assets.actuarial", "liability.unfunded", "funded.actuarial", "contribution.total", "contribution.due", "contribution.appropriation"},
	Headlines: []ledger.Headline{
		{Rank: 2, ID: "assets.market", Label: "Market value of assets"},
		{Rank: 3, ID: "assets.actuarial", Label: "Actuarial value of assets"},
		{Rank: 5, ID: "liability.unfunded", Label: "Unfunded liability"},
		{Rank: 6, ID: "funded.actuarial", Label: "Funded ratio"},
		{Rank: 7, ID: "contribution.total", Label: "Employer contribution"},
		{Rank: 8, ID: "due.amount", Label: "Due under the policy"},
		{Rank: 8, ID: "fixed.contribution", Label: "Due at the fixed rate"},
		{Rank: 9, ID: "fixed.years", Label: "Funding period, years"},
	},
	Roles: ledger.Roles{
		Projected:     ledger.Patterns{"fixed.step.*", "fixed.schedule.*", "fixed.run.*"},
		Shaping:       ledger.Patterns{"assets.years", "contribution.lag", "target.year", "layers.fresh_start_in"},
		ShapingLayers: ledger.Patterns{"amortization.full_years", "layer.*.years", "layers.*.years"},
	},
	Define: func(e *ledger.Entity) {
		e.Now.Reach(ledger.Opened)
		giveChanges(e)
		openLayers(e)
		Run(e.Now)
	},
}

// Run takes one year from its liabilities and cash flow to its contribution. The valuation must
// have valuation.year, census.payroll, assets.net, statement.cash_flow, statement.appropriation,
// the liability and normal cost totals, and the policy's inputs. Whatever depends on the year is a
// formula, so it may be a projected year.
func Run(v *ledger.Valuation) {
	assets.Value(v)
	fundedStatus(v)
	liability.NetNormalCost(v)
	contribution(v)
}

func inputsOfPolicy(e *ledger.Entity, f *plan.Funding) ledger.PolicyInputs {
	var p ledger.PolicyInputs
	assets.MethodInputs(&p, f)
	a := f.Amortization
	p.Add("amortization.full_years", "Full amortization period", figure.Years, 0, a.Years)
	p.Add("amortization.closed_from", "Last valuation with the full amortization period", figure.Year, 0, a.ClosedFrom)
	p.Add("amortization.longest", "Longest amortization period after the closed years", figure.Years, 0, a.Longest)
	if levelPercent(f) {
		p.Rate("amortization.growth", "Yearly increase in amortization payments", a.Growth)
	}
	layerInputs(&p, f)
	dueInputs(&p, f)
	p.Add("normal_cost.expense_amount", "Expected administrative expenses", figure.Dollars, 0, f.Contribution.Expenses)
	p.Rate("normal_cost.expense_rate", "Administrative expenses as a share of payroll", f.Contribution.ExpenseRate)
	fixedRateInputs(&p, f)
	p.Add("contribution.lag", "Years from the valuation to the fiscal year of payment", figure.Years, 0, f.Contribution.Lag)
	p.Add("contribution.interest_years", "Years of interest on the contribution", figure.Number, 2, f.Contribution.InterestYears)
	p.Rate("contribution.payroll_growth", "Payroll growth to the fiscal year of payment", f.Contribution.PayrollGrowth)
	p.Add("percent.interest_years", "Further years of interest on percentages of payroll", figure.Number, 2, f.Contribution.PercentInterestYears)
	p.Ramp("funded.target", "Target funded ratio", f.Ratios.Target)
	if f.Appropriation != nil {
		p.Ramp("appropriation.share", "Share appropriated", &f.Appropriation.Share)
	}
	for _, m := range e.MechanismsOf(f) {
		if m.Inputs != nil {
			m.Inputs(&p, f)
		}
	}
	return p
}

// definePolicy defines the policy's inputs, apart from those that the valuation inherits unchanged.
func definePolicy(v *ledger.Valuation, inherited ledger.PolicyInputs) {
	for _, in := range inputsOfPolicy(v.Entity, v.Policy) {
		if !slices.ContainsFunc(inherited, func(other ledger.PolicyInput) bool { return other.Name == in.Name && other.Value.Equal(in.Value) }) {
			v.Input(in.Name, in.Label, in.Unit, in.Number).Places(in.Places)
		}
	}
}
