package funding

import (
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
	"github.com/annuary/annuary/sections/internal/liability"
)

// A policy may set the contribution as rates of pay. Each is rounded, their sum is what the employer
// pays on whatever the payroll turns out to be, and the dollars are an estimate.

const amortizationPayroll = "rates.amortization_payroll"

func ratePlaces(f *plan.Funding) int {
	if f.Rates == nil || !f.Rates.Places.Given() {
		return 2
	}
	return whole(f.Rates.Places)
}

func interestApart(f *plan.Funding) bool { return f.Rates != nil && f.Rates.Interest == "apart" }

func withInterestInRate(f *plan.Funding, amount string) string {
	if interestApart(f) {
		return amount
	}
	return amount + " * rates.interest_factor"
}

// setRates turns the normal cost and the payment on the unfunded liability into rates, and those
// into the dollars of the fiscal year. The payment is empty for a past year that cannot work it out.
func setRates(v *ledger.Valuation, payment string) {
	f, places := v.Policy, ratePlaces(v.Policy)
	coming := liability.ComingPayroll(v)
	if coming == "" {
		refuseWithoutPayroll(v)
		return
	}
	v.Dollars("rates.payroll", "Payroll of the coming year", coming)
	v.Dollars("contribution.payroll", paymentPayrollLabel, "rates.payroll"+overLag(f))
	normal := "contribution.normal_due"
	if !v.Costed {
		normal = "contribution.normal / contribution.interest"
	}
	v.Dollars("rates.normal_cost", "Employer normal cost of the coming year", withInterestInRate(f, normal))
	v.Ratio("rates.normal", "Normal cost contribution rate", places, "rates.normal_cost / rates.payroll")

	payroll, toPaymentYear := "rates.payroll", overLag(f)
	if f.LayerLag() > 0 {
		payroll, toPaymentYear = "contribution.payroll", ""
	}
	payrollForAmortization(v, payroll)
	if payment != "" {
		v.Dollars("rates.payment", "Payment on the unfunded liability", payment)
	}
	v.Ratio("rates.amortization", "Amortization payment rate", places, "rates.payment / "+amortizationPayroll)

	normal, amortization := "rates.normal", "rates.amortization * "+amortizationPayroll+toPaymentYear
	if interestApart(f) { // each part's dollars hold its own interest
		v.Ratio("rates.interest", "Rate for interest to the time of payment", places,
			"(rates.normal_cost / rates.payroll + rates.payment / "+amortizationPayroll+") * (rates.interest_factor - 1)")
		normal, amortization = "(rates.normal + rates.interest - rates.amortization * (rates.interest_factor - 1))", amortization+" * rates.interest_factor"
	}
	if v.Costed {
		v.Dollars("contribution.normal", NormalLabel, onPayroll(v, "rates.payroll", normal+" * contribution.payroll", "contribution.normal_due * contribution.interest"))
	}
	inDollars := "rates.payment" + toPaymentYear
	if interestApart(f) {
		inDollars += " * rates.interest_factor"
	}
	v.Dollars("contribution.amortization", amortizationLabel, onPayroll(v, amortizationPayroll, amortization, inDollars))
}

// payrollForAmortization may be an input, where the rate is also paid on the pay of others than the
// plan's active members. Other valuations keep this year's proportion to the usual payroll.
func payrollForAmortization(v *ledger.Valuation, usual string) {
	const label = "Payroll that the amortization payment rate is paid on"
	now := v.Entity.Now
	switch {
	case v.Supplied(amortizationPayroll, label):
	case v.YearsAgo == 0 && !v.IsMain() && ledger.Recorded(v.Entity.Now, amortizationPayroll).Given():
		given := now.Ref(amortizationPayroll)
		v.Dollars(amortizationPayroll, label, onPayroll(v, now.Ref(figure.ID(usual)), usual+" * "+given+" / "+now.Ref(figure.ID(usual)), given))
	default:
		v.Dollars(amortizationPayroll, label, usual)
	}
}

// totalRate adds up the rates, once every term of the contribution is known.
func totalRate(v *ledger.Valuation) {
	f, places := v.Policy, ratePlaces(v.Policy)
	share := func(name figure.ID, label string, terms []ledger.Term) bool {
		if len(terms) > 0 {
			v.Ratio(name, label, places, "("+ledger.Add().Plus(terms).String()+") / contribution.payroll")
		}
		return len(terms) > 0
	}
	sum := ledger.Add("rates.normal", "rates.amortization").If(interestApart(f), "rates.interest").
		If(share("rates.other", "Rate for other parts of the contribution", v.Terms(ledger.Additions)), "rates.other").
		If(share("rates.outside", "Rate met from other sources", v.Terms(ledger.Offsets)), "-rates.outside")
	total := ledger.Add("max(0, "+sum.String()+")").If(share("rates.adjustment", "Adjustment of the rate by the plan's rule", v.Terms(ledger.Adjustments)), "rates.adjustment")
	if v.IsBetween() { // the last valuation's rate serves both years
		total = ledger.Add("prior.contribution.rate")
	}
	const fixed = "it is the sum of the rates, and the dollars would not follow: replace one of those, or contribution.total"
	v.Formula("rates.total", "Pension contribution rate", figure.Percent, total.String()).Places(places).Fixed(fixed)
	v.Formula("contribution.rate", rateLabel, figure.Percent, "rates.total").Places(places).Fixed(fixed)
}

// percentFromRates gives the usual percentages of payroll the values of the rates.
func percentFromRates(v *ledger.Valuation) {
	places := ratePlaces(v.Policy)
	v.Formula("percent.normal", NormalLabel+ofPayroll, figure.Percent, "rates.normal").Places(places)
	v.Formula("percent.amortization", amortizationLabel+ofPayroll, figure.Percent, "rates.amortization").Places(places)
	p := SharesOfPayroll(v)
	p.Lines = ledger.Add("contribution.rate")
	p.Total("percent.pension", "Pension contribution")
	p.add(PaidInFull(v)...)
	p.Total("percent.total", "Total contribution")
}
