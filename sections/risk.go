package sections

import (
	"slices"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
)

// riskMeasures asks how far the assets cover those already retired, with and without the savings
// of members who are not.
func (c *calculation) riskMeasures() {
	hasFund := slices.ContainsFunc(c.Plan.Accounting.Funds, func(f plan.Fund) bool { return f.Members })
	if hasFund || c.now.Has("assets.member_savings") {
		c.now.Given("assets.member_savings", "Members' accumulated contributions", figure.Dollars)
	}
	c.repeatBeside("assets.member_savings", "Members' accumulated contributions")
	c.repeatBeside("statement.benefits", "Benefits paid in the year")
	for _, s := range c.summaryColumns() {
		s.dollars("risk.net_assets", "Market value less members' contributions", "assets.market - assets.member_savings")
		s.ratio("risk.covered", "Retirees' liability covered by assets", figure.Percent, 1, "min(assets.market / liability.in_pay, 1)")
		s.ratio("risk.covered_net", "Retirees' liability covered by net assets", figure.Percent, 1, "min(risk.net_assets / liability.in_pay, 1)")
		s.ratio("risk.assets_to_payments", "Assets over the year's benefit payments", figure.Number, 1, "assets.market / statement.benefits")
		s.ratio("risk.net_assets_to_payments", "Net assets over the year's benefit payments", figure.Number, 1, "risk.net_assets / statement.benefits")
		s.ratio("risk.liability_to_payments", "Retirees' liability over the year's benefit payments", figure.Number, 1, "liability.in_pay / statement.benefits")
	}
}

// accumulatedBenefits sets assets against the benefits earned on pay to date.
func (c *calculation) accumulatedBenefits() {
	if !c.Plan.Accounting.AccumulatedBenefits {
		return
	}
	for _, id := range []figure.ID{"accumulated.vested", "accumulated.non_vested"} {
		if !c.now.Has(id) {
			c.b.Refuse(plan.Position{File: "liabilities.csv"}, "accumulated benefits are to be shown, but "+string(id)+" is not valued",
				"Add a row for it, or remove accumulated_benefits from [accounting].")
		}
	}
	for _, s := range c.recordedYears(2) {
		s.dollars("accumulated.all_vested", "Vested accumulated benefits", "liability.in_pay + accumulated.vested")
		s.dollars("accumulated.total", "Present value of accumulated benefits", "accumulated.all_vested + accumulated.non_vested")
		s.ratio("accumulated.ratio", "Market value over accumulated benefits", figure.Percent, 1, "assets.market / accumulated.total")
	}
}
