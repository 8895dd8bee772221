package plan

import "cmp"

// Accounting switches on the exhibits that follow from the funding valuation: accounting
// disclosures, early retirement incentives, employers' shares and the balance sheet by fund.
type Accounting struct {
	GASB25     *GASB25        `toml:"gasb25"`
	GASB27     *GASB27        `toml:"gasb27"`
	GASB67     *GASB67        `toml:"gasb67"`
	GASB68     *GASB68        `toml:"gasb68"`
	ERI        []ERIProgram   `toml:"eri"`
	Local      []LocalCharge  `toml:"local"`
	Allocation []AllocatedSum `toml:"allocation"`
	Funds      []Fund         `toml:"fund"`
	Returns    Returns        `toml:"returns"`
	// AccumulatedBenefits compares assets with the benefits earned on pay to date.
	AccumulatedBenefits bool `toml:"accumulated_benefits"`
	// StateERIReceivable is what the statement holds for the sponsor's ERI balances, if anything.
	StateERIReceivable Formula `toml:"state_eri_receivable"`
}

// GASB25 is how the annual required contribution is set.
type GASB25 struct {
	At       Position
	Period   Number `toml:"period,required"`
	Increase Rate   `toml:"increase"`
	// ClosedFrom is the last valuation year with the whole period. It then falls to Shortest.
	ClosedFrom Number `toml:"closed_from"`
	Shortest   Number `toml:"shortest_period"`
	// InterestYears runs from the valuation date to the end of the fiscal year that is set.
	InterestYears      Number       `toml:"interest_years,required"`
	GroupInsurance     string       `toml:"group_insurance" choices:"none,premium,term_cost,actuarial"`
	ExcludeReceivables bool         `toml:"exclude_receivables"`
	Bases              []GASB25Base `toml:"base"`
	// Notes are further lines of the required supplementary information.
	Notes []Disclosure `toml:"note"`
}

// How group life insurance enters the annual required contribution.
const (
	InsurancePremium   = "premium"   // the year's premium is added after interest
	InsuranceTermCost  = "term_cost" // the term cost joins the normal cost
	InsuranceActuarial = "actuarial" // its assets, liability and normal cost join the pension's
)

// GASB25Base is a part of the unfunded liability that is paid off over a closed period of its own.
type GASB25Base struct {
	Name   string  `toml:",name"`
	Label  string  `toml:"label,required"`
	Year   Number  `toml:"year,required"` // of the valuation that set it up
	Amount Formula `toml:"amount,required"`
	Period Number  `toml:"period,required"`
}

// Disclosure is a line of words in the required supplementary information.
type Disclosure struct {
	Name  string `toml:",name"`
	Label string `toml:"label,required"`
	Text  string `toml:"text,required"`
}

// GASB27 is how the net pension obligation is projected.
type GASB27 struct {
	At Position
	// CurrentYear projects the fiscal year under way as well as the one that the valuation sets.
	CurrentYear bool `toml:"current_year"`
	// AdjustmentYears is the interest on the adjustment to the required contribution.
	AdjustmentYears Number `toml:"adjustment_years,required"`
}

// ERIProgram is an early retirement incentive that employers pay off by location.
type ERIProgram struct {
	At    Position
	Name  string `toml:",name"`
	Label string `toml:"label,required"`
	Payer string `toml:"payer,required" choices:"local,state"`
	// PaidAfter is the time in years from a valuation date to the next payment.
	PaidAfter Number `toml:"paid_after,required"`
	// OpenPeriod spreads each balance afresh every year. Without it each schedule has a last year.
	OpenPeriod Number `toml:"open_period"`
	// Increase is the yearly rise of open payments, and from now on of any schedule that rises.
	Increase Rate `toml:"increase"`
}

// ERISchedule is what one location owes under one program, as it stood at the valuation of Year.
// One with no Year only lists the location.
type ERISchedule struct {
	At                Position
	Program, Location string
	Year              int
	Billed            Number // the payment due in the year after that valuation
	LastYear          Number // the fiscal year of the last payment
	Increase          Rate   // the yearly rise that Billed was set on
	Balance           Number // of an open schedule
}

// LocalCharge is an amount that local employers owe besides their ERI payments. It is given in
// the inputs each year.
type LocalCharge struct {
	Name  string `toml:",name"`
	Label string `toml:"label,required"`
	Kind  string `toml:"kind,required" choices:"unauthorized_eri,terminal_funding"`
}

// Employer is a location that members work for.
type Employer struct {
	At    Position
	Key   string // as the census has it
	Name  string
	Group string
	Share string // its line of the allocation, where that is not its group
	Payer string // the subtotal that its line belongs to
}

// Line is the name of the employer's line in the allocation.
func (e Employer) Line() string { return cmp.Or(e.Share, e.Group, e.Name) }

// AllocatedSum is a part of the contribution that employers share by payroll.
type AllocatedSum struct {
	At     Position
	Name   string  `toml:",name"`
	Label  string  `toml:"label,required"`
	Amount Formula `toml:"amount,required"`
	// HoldsERI says that the amount includes the sponsor's ERI payments, which stay with the
	// locations that owe them.
	HoldsERI bool `toml:"holds_state_eri"`
	// Memo shows the shares without adding them to what is payable.
	Memo bool `toml:"memo"`
}

// Fund is a reserve of the actuarial balance sheet. Its ledger balance is given in the inputs.
type Fund struct {
	At    Position
	Name  string `toml:",name"`
	Label string `toml:"label,required"`
	// Members marks the fund of members' own contributions, whose balance the risk measures use too.
	Members bool `toml:"members"`
	// Liability is what the fund must hold for the benefits that are paid from it.
	Liability Formula `toml:"liability"`
	// Target is what a fund that pays no benefits must hold, and Limit the most that it may.
	Target Formula `toml:"target"`
	Limit  Formula `toml:"limit"`
	// Balancing marks the one fund that makes and takes the others' transfers.
	Balancing bool `toml:"balancing"`
}

// Returns says how the year's rate of return is estimated.
type Returns struct {
	// AppropriationAtYearEnd gives the appropriation no weight in the market return.
	AppropriationAtYearEnd bool `toml:"appropriation_at_year_end"`
}
