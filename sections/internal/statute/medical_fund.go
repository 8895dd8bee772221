package statute

import (
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/assets"
	"github.com/annuary/annuary/sections/internal/funding"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// medicalFund holds assets for retirees' medical premiums, beside the pension fund.
var medicalFund = &ledger.Mechanism{
	Set:      func(f *plan.Funding) bool { return f.Medical != nil },
	Recorded: "medical.balance",
	At: ledger.Steps{
		ledger.AssetsValued: func(v *ledger.Valuation) {
			if v.YearsAgo == 1 {
				medicalNetFromHistory(v)
			}
		},
		ledger.FundedStatusKnown: statusWithMedical,
	},
	Terms: ledger.Terms{ledger.OtherFunds: ledger.Always(ledger.Term{Key: "medical", Amount: "medical.balance"})},
	Amends: ledger.Amendments{
		"assets.net": func(v *ledger.Valuation, builtin string) string {
			if !v.IsMain() {
				return builtin
			}
			rollMedicalFund(v)
			return builtin + " - medical.statement.closing"
		},
		"gasb25.assets": func(_ *ledger.Valuation, builtin string) string {
			return instead(builtin, "assets.actuarial", "assets.actuarial_all - medical.balance")
		},
		"gasb25.liability": func(_ *ledger.Valuation, builtin string) string {
			return instead(builtin, "liability.total", "liability.all - medical.balance")
		},
	},
}

// medicalContribution pays the coming premiums, and adds a share of payroll to the fund.
var medicalContribution = &ledger.Mechanism{
	Set:      contributesToMedical,
	Recorded: "medical.contribution",
	Inputs: func(p *ledger.PolicyInputs, f *plan.Funding) {
		p.Rate("medical.payroll_share", "Share of payroll added to the medical fund", f.Medical.PayrollShare)
	},
	At:    ledger.Steps{ledger.Amortized: contributeToMedical},
	Terms: ledger.Terms{ledger.PaidInFull: ledger.Always(ledger.Term{Key: "medical", Label: "Medical contribution", Amount: "medical.contribution"})},
}

// MedicalAllocation divides the pension fund for the exhibit that sets the medical fund beside it.
var MedicalAllocation = &ledger.Part{
	Name:    "the allocation of the actuarial value",
	Applies: func(e *ledger.Entity) bool { return medicalFund.Set(e.Now.Policy) },
	Needs:   []figure.ID{"assets.actuarial"},
	Define: func(e *ledger.Entity) {
		e.Now.Dollars("assets.for_retirees", "Actuarial value allocated to retirees", "min(assets.actuarial, liability.in_pay)")
		e.Now.Dollars("assets.for_others", "Actuarial value allocated to other members", "assets.actuarial - assets.for_retirees")
		e.Now.Dollars("statement.receivable_all", "Contributions receivable, with the medical fund's", "assets.receivable + medical.receivable")
	},
}

func contributesToMedical(f *plan.Funding) bool {
	return f.Medical != nil && f.Medical.PayrollShare.Given()
}

const medicalNetLabel = "Medical fund before its receivable"

func medicalNetFromHistory(v *ledger.Valuation) {
	if !v.Has("medical.net") {
		v.Dollars("medical.net", medicalNetLabel, ledger.Add("medical.balance").If(v.Has("medical.receivable"), "-medical.receivable").String())
	}
}

// rollMedicalFund has no statement of the fund's own to go by: the pension fund is what remains of
// the net assets, and must agree with its own reconciliation.
func rollMedicalFund(v *ledger.Valuation) {
	const receivableLabel = "Medical contribution receivable"
	prior := v.Prior()
	medicalNetFromHistory(prior.Required())
	increases, decreases, transfers := assets.FundFlows(v.Entity, "medical")
	v.Dollars("medical.statement.opening", "Medical fund at the start of the year", "prior.medical.net")
	v.Dollars("medical.statement.increases", "Medical fund: total increases", increases)
	v.Dollars("medical.statement.decreases", "Medical fund: total decreases", decreases)
	v.Dollars("medical.statement.closing", "Medical fund at the end of the year",
		"medical.statement.opening + medical.statement.increases - medical.statement.decreases")
	v.Dollars("medical.net", medicalNetLabel, "medical.statement.closing")
	if !v.Supplied("medical.receivable", receivableLabel) {
		v.Dollars("medical.receivable", receivableLabel, ledger.Add().If(contributesToMedical(prior.Policy), "prior.medical.contribution").String())
	}
	v.Dollars("medical.balance", "Medical fund", "medical.net + medical.receivable")
	v.Check("fund_transfers", "Transfers between the funds cancel", figure.Dollars, transfers, "-statement.fund_transfer",
		"Enter each transfer in both funds, negative in the one that pays.")
}

// statusWithMedical lets the fund's balance stand for its liability.
func statusWithMedical(v *ledger.Valuation) {
	v.Dollars("assets.market_all", "Market value, with the medical fund", "assets.market + medical.balance")
	v.Dollars("assets.actuarial_all", "Actuarial value, with the medical fund", "assets.actuarial + medical.balance")
	v.Dollars("liability.all", "Actuarial accrued liability, with the medical fund", "liability.total + medical.balance")
	v.Ratio("funded.all", "Funded ratio, with the medical fund", funding.RatioPlaces(v.Policy), "assets.actuarial_all / liability.all")
	if v.YearsAgo <= 1 {
		v.Dollars("liability.funding_all", "Actuarial accrued liability for contributions, with the medical fund", "liability.funding + medical.balance")
	}
}

func contributeToMedical(v *ledger.Valuation) {
	const payrollLabel = "Payroll for the medical contribution"
	v.Yearly("medical.premium", "Anticipated medical premiums")
	if v.IsMain() && !v.Supplied("medical.payroll", payrollLabel) {
		v.Dollars("medical.payroll", payrollLabel, "census.payroll")
	}
	v.Dollars("medical.expected_return", "Expected return on the medical fund", "medical.net * assumption.interest")
	v.Dollars("medical.addition", "Share of payroll added to the medical fund", "medical.payroll_share * medical.payroll")
	v.Dollars("medical.contribution", "Medical contribution", "medical.premium - medical.expected_return + medical.addition")
}
