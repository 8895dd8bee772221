package plan

// Assumptions is what the actuary expects to happen, and the cost method. Interest is in
// Valuation. docs/assumptions.md is the reference.
type Assumptions struct {
	At     Position
	Define map[string]Formula `toml:"define"` // named constants and parts of formulas
	Tables []RateTable        `toml:"table"`
	// Growth holds the yearly increase of a schedule, by the schedule's name and then by date.
	Growth map[string]map[string]Rate `toml:"growth"`

	Method           CostMethod `toml:"method" choices:"projected_unit_credit,unit_credit,entry_age_percent,entry_age_dollar,ultimate_entry_age"`
	MinimumLiability Formula    `toml:"minimum_liability"`
	Age              string     `toml:"age" choices:"nearest,last"`                                // birthday; nearest unless given
	CensusPay        string     `toml:"census_pay" choices:"coming_year,last_year,valuation_date"` // coming_year unless given
	Timing           ExitTiming `toml:"timing" choices:"middle,start,end"`
	Eligibility      string     `toml:"eligibility" choices:"start,exit"`          // judged at the start of the year unless given
	Rates            string     `toml:"rates" choices:"probabilities,independent"` // probabilities unless given

	PayIncrease   Formula     `toml:"pay_increase"`
	PayIncreaseAt string      `toml:"pay_increase_at" choices:"start,end"` // of the year whose rate it is; start unless given
	Decrements    []Decrement `toml:"decrement"`
	Mortality     Mortality   `toml:"mortality"`

	Married         Formula           `toml:"married"`       // the share of members; all unless given
	HusbandOlder    int               `toml:"husband_older"` // than his wife, in years
	HusbandOlderAt  Position          `at:"husband_older"`
	Male            AssumptionsForSex `toml:"male"`
	Female          AssumptionsForSex `toml:"female"`
	NonContributing NonContributing   `toml:"non_contributing"`
	NewEntrants     NewEntrants       `toml:"new_entrants"`

	Benefits []BenefitAssumptions `toml:"benefit"`
	Load     Formula              `toml:"load"`      // on every benefit
	ChildAge Formula              `toml:"child_age"` // when a child's pension starts
	DROP     DROPAssumptions      `toml:"drop"`
	// UltimateTier holds, by tier, the one whose benefits set its normal cost under UltimateEntryAge.
	UltimateTier map[string]Text `toml:"ultimate_tier"`
}

// AssumptionsForSex replaces assumptions for the members of one sex.
type AssumptionsForSex struct {
	HusbandOlder   *int     `toml:"husband_older"`
	HusbandOlderAt Position `at:"husband_older"`
}

// HusbandOlderFor is the years by which the husband is older, in the marriage of a male or a female member.
func (a *Assumptions) HusbandOlderFor(female bool) (years int, given bool) {
	own := a.Male
	if female {
		own = a.Female
	}
	if own.HusbandOlder != nil {
		return *own.HusbandOlder, true
	}
	return a.HusbandOlder, a.HusbandOlder != 0
}

// CostMethod divides the value of benefits between past and future service. The zero CostMethod
// is ProjectedUnitCredit.
type CostMethod string

// The cost methods.
const (
	ProjectedUnitCredit CostMethod = "projected_unit_credit"
	UnitCredit          CostMethod = "unit_credit"
	EntryAgePercent     CostMethod = "entry_age_percent"
	EntryAgeDollar      CostMethod = "entry_age_dollar"
	// UltimateEntryAge is EntryAgePercent, with every normal cost set by the newest tier's benefits.
	UltimateEntryAge CostMethod = "ultimate_entry_age"
)

// IsEntryAge reports whether the method spreads a level cost from entry.
func (m CostMethod) IsEntryAge() bool {
	return m == EntryAgePercent || m == EntryAgeDollar || m == UltimateEntryAge
}

// ExitTiming is when in the year members leave service. The zero ExitTiming is ExitMidYear.
type ExitTiming string

// The times to leave.
const (
	ExitMidYear ExitTiming = "middle"
	ExitAtStart ExitTiming = "start"
	ExitAtEnd   ExitTiming = "end"
)

// Decrement is one way to leave service.
type Decrement struct {
	Name   string `toml:",name"`
	At     Position
	Label  string     `toml:"label"`
	Cause  string     `toml:"cause" choices:"retirement,withdrawal,disability,death,drop"` // Name unless given
	Rate   Formula    `toml:"rate,required"`
	Timing ExitTiming `toml:"timing" choices:"middle,start,end"` // that of Assumptions unless given
}

// Mortality is the rate of death out of service. Each but Spouse is Retired unless given.
type Mortality struct {
	Retired     Formula `toml:"retired"`
	Disabled    Formula `toml:"disabled"`
	Beneficiary Formula `toml:"beneficiary"`
	Spouse      Formula `toml:"spouse"`   // while the member lives; Beneficiary unless given
	Deferred    Formula `toml:"deferred"` // until the pension starts
}

// NonContributing is how members who have stopped contributing are valued.
type NonContributing struct {
	At Position
	// Left is the condition for those who are known to have left for good.
	Left Formula `toml:"left"`
	// Returning is the share of the rest valued as active members.
	Returning Rate `toml:"returning"`
	// Others keep what they have accrued and leave at the assumed rates (unit_credit, unless
	// given), or leave now with the benefits that are on "non_contributing".
	Others string `toml:"others" choices:"unit_credit,leave"`
}

// NewEntrants says whom a projection hires.
type NewEntrants struct {
	At     Position
	Closed bool `toml:"closed"` // nobody is hired
	Within int  `toml:"within"` // they resemble active members with less service; 3 years unless given
	Tier   Text `toml:"tier"`   // the last tier unless given
	// ClosedFrom is the first day on which nobody is hired, if the plan is to close.
	ClosedFrom Date `toml:"closed_from"`
}
