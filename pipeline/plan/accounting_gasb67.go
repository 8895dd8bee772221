package plan

// GASB67 is how the plan's net pension liability is measured.
type GASB67 struct {
	At Position
	// DiscountRate is set when the depletion test gives a rate other than the valuation's.
	DiscountRate Rate `toml:"discount_rate"`
	// ServiceCost says when in the year the service cost is stated. The default is the start.
	ServiceCost string `toml:"service_cost" choices:"start,middle"`

	// The rest says what the employer pays in the depletion test. By default that is the funding
	// policy's fixed rate, or else the normal cost and the amortization of whatever is then unfunded.
	PayoffYears Number `toml:"payoff_years"`
	SharePaid   Rate   `toml:"share_paid"`
}

// GASB68 switches on the employers' pension expense, deferrals and proportionate shares.
type GASB68 struct {
	At Position
}
