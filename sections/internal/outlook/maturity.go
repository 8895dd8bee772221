package outlook

import (
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/sections/internal/ledger"
)

const maturityYears = 5

// maturity measures how large the plan has grown beside the payroll that supports it.
func maturity(e *ledger.Entity) {
	for yearsAgo, y := range e.Years(maturityYears) {
		y.Derived().Formula("maturity.assets_to_payroll", "Market value over payroll", figure.Number, "assets.market / census.payroll").Rounded(2)
		y.Derived().Formula("maturity.liability_to_payroll", "Actuarial accrued liability over payroll", figure.Number, "liability.total / census.payroll").Rounded(2)
		y.Derived().Ratio("maturity.in_pay_share", "Share of the liability that is for members in pay", 1, "liability.in_pay / liability.total")
		y.Derived().Formula("maturity.actives_per_retiree", "Active members for each member in pay", figure.Number, "census.active.count / census.in_pay.count").Rounded(2)
		y.Derived().Ratio("maturity.cash_flow", "Net cash flow as a share of market value", 1, "statement.cash_flow / assets.market")
		if yearsAgo == 0 || y.Has("maturity.assets_to_payroll") || y.Shows("The measures of maturity", "assets.market", "census.payroll") {
			e.Now.List("maturity.years", y.Item())
		}
	}
}
