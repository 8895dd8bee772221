package outlook

import (
	"slices"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// Coverage asks how far the assets cover those already retired, with and without the savings
// of members who are not.
var Coverage = &ledger.Part{Name: "the cover for benefits in pay", Needs: []figure.ID{"assets.market", "liability.total"}, Define: coverage}

func coverage(e *ledger.Entity) {
	hasFund := slices.ContainsFunc(e.Plan.Accounting.Funds, func(f plan.Fund) bool { return f.Members })
	if hasFund || e.Now.Has("assets.member_savings") {
		e.Now.Given("assets.member_savings", "Members' accumulated contributions", figure.Dollars)
	}
	e.RepeatBeside("assets.member_savings", "Members' accumulated contributions")
	e.RepeatBeside("statement.benefits", "Benefits paid in the year")
	e.Now.Completes("The cover for benefits in pay", "liability.in_pay")
	for _, s := range e.SummaryColumns() {
		s.Derived().Dollars("risk.net_assets", "Market value less members' contributions", "assets.market - assets.member_savings")
		s.Derived().Ratio("risk.covered", "Retirees' liability covered by assets", 1, "min(assets.market / liability.in_pay, 1)")
		s.Derived().Ratio("risk.covered_net", "Retirees' liability covered by net assets", 1, "min(risk.net_assets / liability.in_pay, 1)")
		s.Derived().Formula("risk.assets_to_payments", "Assets over the year's benefit payments", figure.Number, "assets.market / statement.benefits").Rounded(1)
		s.Derived().Formula("risk.net_assets_to_payments", "Net assets over the year's benefit payments", figure.Number, "risk.net_assets / statement.benefits").Rounded(1)
		s.Derived().Formula("risk.liability_to_payments", "Retirees' liability over the year's benefit payments", figure.Number, "liability.in_pay / statement.benefits").Rounded(1)
	}
}
