package fiscalnote

import "github.com/annuary/annuary/pipeline/wording"

// A caption says what a reader calls the settings whose keys fit a pattern. In its text, * is the
// label of the table that the pattern's first * stands for.
type caption struct {
	pattern, text string
	// kind is set for a formula or an amount, and says how its bare numbers read.
	kind wording.Kind
	// unset is what holds where the setting is left out.
	unset string
}

const (
	none   = "none"
	notSet = "not set"
)

var captions = []caption{
	{pattern: "valuation.interest", text: "Interest rate"},
	{"provisions.contribution", "Member contribution", wording.Dollars, none},
	{"provisions.balance_interest", "Interest on member contributions", wording.Share, none},
	{"provisions.vested", "A member is vested if", wording.Condition, "always"},
	{"provisions.deferred_age", "Age at which a deferred pension starts", wording.Age, notSet},
	{pattern: "provisions.benefit.*", text: "*"},
	{"provisions.benefit.*.amount", "*, amount", wording.Dollars, none},
	{"provisions.benefit.*.eligible", "*, payable if", wording.Condition, notSet},
	{"provisions.benefit.*.starts", "*, first age", wording.Age, notSet},
	{"provisions.benefit.*.ends", "*, last age", wording.Age, notSet},
	{pattern: "provisions.benefit.*.on", text: "*, paid on"},
	{pattern: "provisions.benefit.*.pays", text: "*, paid as"},
	{pattern: "provisions.benefit.*.greatest_of", text: "*, paid only if the greatest of the benefits on"},
	{pattern: "provisions.cola", text: "Cost-of-living increases"},
	{"provisions.cola.rate", "Cost-of-living increase", wording.Share, none},
	{"provisions.cola.share", "Share of the cost-of-living increase that is paid", wording.Share, "100%"},
	{"provisions.cola.first_dollars", "Part of a yearly pension that rises", wording.Dollars, "all of it"},
	{pattern: "provisions.cola.kind", text: "Kind of cost-of-living increase"},
	{pattern: "provisions.cola.delay", text: "Years to the first cost-of-living increase"},
	{"provisions.one_time_increase.*.rate", "*, rise in pensions", wording.Share, none},
	{"provisions.one_time_increase.*.amount", "*, rise in a yearly pension", wording.Dollars, none},
	{"provisions.one_time_increase.*.first_dollars", "*, part of a yearly pension that rises", wording.Dollars, notSet},
	{pattern: "provisions.one_time_increase.*.date", text: "*, paid from"},
	{pattern: "provisions.one_time_increase.*.first_valued", text: "*, first counted in the valuation of"},
	{"provisions.drop.interest", "Interest on a DROP account", wording.Share, none},
	{"provisions.drop.contribution", "Member contribution while in DROP", wording.Dollars, none},
	{"provisions.account.*.credit", "*, yearly credit", wording.Dollars, notSet},
	{"provisions.account.*.interest", "*, interest", wording.Share, notSet},
	{"provisions.form.*.survivor", "*, survivor's share", wording.Share, none},
	{pattern: "provisions.pay_limits", text: "Limits on pay"},
	{pattern: "provisions.tier.*", text: "*"},
	{pattern: "provisions.tier.*.pay_limits", text: "*, further limits on pay"},
	{pattern: "provisions.tier.*.classes", text: "*, for the census codes"},
	{pattern: "provisions.tier.*.hired_from", text: "*, for members hired from"},
	{pattern: "provisions.tier.*.hired_before", text: "*, for members hired before"},

	{pattern: "assumptions.method", text: "Cost method"},
	{"assumptions.pay_increase", "Yearly increase in pay", wording.Share, none},
	{"assumptions.married", "Share of members married", wording.Share, notSet},
	{"assumptions.load", "Load on the value of benefits", wording.Share, none},
	{"assumptions.decrement.*.rate", "*, yearly rate", wording.Share, none},
	{"assumptions.mortality.*", "Yearly rate of death: *", wording.Share, "not set apart"},
	{pattern: "assumptions.drop.years", text: "Years that a member stays in DROP"},
	{pattern: "assumptions.table.*.file", text: "*, table of rates"},
	{"assumptions.table.*.multiplier", "*, share of the table's rates that is used", wording.Share, "100%"},
	{"assumptions.table.*.male.multiplier", "*, share of the table's rates that is used for men", wording.Share, "not set apart"},
	{"assumptions.table.*.female.multiplier", "*, share of the table's rates that is used for women", wording.Share, "not set apart"},
	{pattern: "assumptions.table.*.setback", text: "*, years by which ages are set back", unset: "0"},
	{pattern: "projection.entrant_pay_growth", text: "Yearly growth of new members' pay"},

	{pattern: "funding.amortization.method", text: "Amortization method"},
	{pattern: "funding.amortization.years", text: "Amortization period, in years"},
	{pattern: "funding.amortization.growth", text: "Yearly growth of amortization payments", unset: none},
	{pattern: "funding.amortization.closed_from", text: "Amortization period closed from the valuation of"},
	{pattern: "funding.amortization.surplus", text: "Treatment of a surplus"},
	{pattern: "funding.method.name", text: "Method that spreads the cost over future pay"},
	{pattern: "funding.layers", text: "Amortization in layers"},
	{pattern: "funding.layers.*.years", text: "Amortization period for *, in years"},
	{pattern: "funding.layers.*.method", text: "Amortization method for *"},
	{pattern: "funding.layers.*.growth", text: "Yearly growth of amortization payments for *"},
	{pattern: "funding.layers.fresh_start_in", text: "One layer takes the place of all the others in the valuation of"},
	{pattern: "funding.assets", text: "Smoothing of assets"},
	{pattern: "funding.assets.method", text: "Asset method"},
	{pattern: "funding.assets.years", text: "Years over which investment gains are recognized"},
	{pattern: "funding.assets.corridor", text: "Most that the actuarial value may differ from market value"},
	{pattern: "funding.contribution.lag", text: "Years from the valuation to the fiscal year of payment"},
	{pattern: "funding.contribution.interest_years", text: "Years of interest on the contribution"},
	{"funding.contribution.expenses", "Expenses added to the normal cost", wording.Dollars, none},
	{pattern: "funding.contribution.expense_rate", text: "Expenses added to the normal cost, as a share of payroll"},
	{pattern: "funding.fixed_rate", text: "Fixed contribution rate"},
	{pattern: "funding.fixed_rate.rate", text: "Employer's fixed contribution rate"},
	{pattern: "funding.fixed_rate.rates.*", text: "Employer's fixed contribution rate, from fiscal *"},
	{pattern: "funding.fixed_rate.growth", text: "Yearly growth of payroll"},
	{"funding.schedule.step", "Yearly rise in the scheduled contribution", wording.Dollars, none},
	{"funding.schedule.amounts.*", "Scheduled contribution for fiscal *", wording.Dollars, notSet},
	{pattern: "funding.schedule.growth", text: "Yearly growth of the scheduled contribution"},
	{pattern: "funding.rate_limits.maximum", text: "Highest employer contribution, as a share of payroll"},
	{pattern: "funding.rate_limits.minimum", text: "Lowest employer contribution, as a share of payroll"},
	{pattern: "funding.rate_limits.rise", text: "Largest yearly rise in the employer's contribution, as a share of payroll"},
	{pattern: "funding.rate_limits.fall", text: "Largest yearly fall in the employer's contribution, as a share of payroll"},
}
