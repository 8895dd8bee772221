package funding

import (
	"cmp"
	"fmt"

	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
	"github.com/annuary/annuary/sections/internal/liability"
)

const (
	paymentPayrollLabel = "Payroll in the fiscal year of payment"
	rateLabel           = "Pension contribution, percent of the payroll of the year of payment"
)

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
	return payroll + overLag(v.Policy)
}

// overLag multiplies an amount by the growth of payroll until the fiscal year of payment.
func overLag(f *plan.Funding) string {
	if ledger.Lag(f) == 0 {
		return ""
	}
	return " * (1 + " + liability.PayrollGrowth(f) + ") ^ contribution.lag"
}

func refuseWithoutPayroll(v *ledger.Valuation) {
	if v.YearsAgo == 0 {
		v.Entity.Stop(v.Policy.At, "the census gives last year's pay, so the payroll of the year of payment needs the growth of payroll",
			`Add payroll_growth = "3%", say, under [funding.contribution].`)
	}
}

// contributionRate is what an employer who pays a share of each payroll has to pay.
func contributionRate(v *ledger.Valuation) {
	f, payroll := v.Policy, "fixed.payroll"
	switch {
	case f.Rates != nil:
		totalRate(v)
		return
	case !v.Has("census.payroll"):
		return
	case f.FixedRate == nil:
		payroll = paymentPayroll(v)
	}
	if payroll == "" {
		if f.Contribution.PercentOf == "payment_year" || f.RateLimits != nil || f.Target != nil {
			refuseWithoutPayroll(v)
		}
		return
	}
	v.Dollars("contribution.payroll", paymentPayrollLabel, payroll)
	v.Ratio("contribution.rate", rateLabel, 2, "contribution.total / contribution.payroll")
}

// percentPayroll names the payroll that the percentages are of.
func percentPayroll(v *ledger.Valuation) string {
	switch {
	case percentOf(v.Policy) == "payment_year":
		return "contribution.payroll"
	case v.Has(liability.ValuationPayroll):
		return liability.ValuationPayroll
	}
	return "census.payroll"
}

func percentOf(f *plan.Funding) string {
	if f.Rates != nil || f.LayerLag() > 0 {
		return cmp.Or(f.Contribution.PercentOf, "payment_year")
	}
	return cmp.Or(f.Contribution.PercentOf, "valuation")
}

// lacksPayroll reports whether nobody is in service, so that nothing can be paid as a rate of pay.
func lacksPayroll(e *ledger.Entity) bool {
	if stated := ledger.Recorded(e.Now, liability.ValuationPayroll); stated.Given() {
		return stated.Value.IsZero()
	}
	if e.Now.Ruled("census.payroll") || e.Now.Ruled(liability.ValuationPayroll) { // it cannot be worked out yet
		return false
	}
	payroll := e.Book.Figure("census.payroll")
	return payroll != nil && payroll.Value.IsZero()
}

// onPayroll is the formula for an amount that a rate gives, or for its dollars where there is no payroll.
func onPayroll(v *ledger.Valuation, payroll, byRate, inDollars string) string {
	if v.YearsAgo == 0 && !v.IsProjected() && !lacksPayroll(v.Entity) {
		return byRate
	}
	return fmt.Sprintf("if(%s > 0, %s, %s)", payroll, byRate, inDollars)
}
