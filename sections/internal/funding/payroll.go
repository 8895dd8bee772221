package funding

import (
	"github.com/annuary/annuary/sections/internal/ledger"
	"github.com/annuary/annuary/sections/internal/liability"
)

const paymentPayrollLabel = "Payroll in the fiscal year of payment"

// paymentPayroll is the formula for the payroll that the contribution is paid on. It is empty when
// that needs a growth which the policy does not give.
func paymentPayroll(v *ledger.Valuation) string {
	payroll, growth := liability.ComingPayroll(v), liability.PayrollGrowth(v.Policy)
	switch {
	case payroll == "" || ledger.Lag(v.Policy) == 0:
		return payroll
	case growth == "":
		return ""
	}
	return payroll + " * (1 + " + growth + ") ^ contribution.lag"
}

// contributionRate is what an employer who pays a share of each payroll has to pay.
func contributionRate(v *ledger.Valuation) {
	payroll := "fixed.payroll"
	if v.Policy.FixedRate == nil {
		payroll = paymentPayroll(v)
	}
	if payroll == "" {
		if v.Policy.Contribution.PercentOf == "payment_year" && v.YearsAgo == 0 {
			v.Entity.Stop(v.Policy.At, "the census gives last year's pay, so the payroll of the year of payment needs the growth of payroll",
				`Add payroll_growth = "3%", say, under [funding.contribution].`)
		}
		return
	}
	v.Dollars("contribution.payroll", paymentPayrollLabel, payroll)
	v.Ratio("contribution.rate", "Pension contribution, percent of the payroll of the year of payment", 2, "contribution.total / contribution.payroll")
}

// percentPayroll names the payroll that the percentages are of.
func percentPayroll(v *ledger.Valuation) string {
	if v.Policy.Contribution.PercentOf == "payment_year" {
		return "contribution.payroll"
	}
	return "census.payroll"
}
