package valuation

import (
	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/plan"
)

// Results is every valuation of a run. Valuations on the same settings are the same pointer.
type Results struct {
	Main  *Valuation
	Bases map[string]*Valuation // by the names of Plan.Bases
	// Variations is by the names of Options.Variations.
	Variations map[string]*Valuation

	// Unchanged is this year's census on last year's provisions and assumptions, and
	// OldAssumptions the same with this year's provisions. So OldAssumptions less Unchanged is the
	// effect of plan changes, and Main less OldAssumptions that of assumption changes.
	Unchanged, OldAssumptions *Valuation

	// Prior is last year's valuation. It and Experience are nil without last year's census.
	Prior      *Valuation
	Experience *Experience

	// Accumulated is nil unless Options.Accumulated, and Entrant unless Options.Projection.
	Accumulated *Accumulated
	// Entrant is the future of one average new member, hired on the valuation date at today's pay.
	// A closed plan has none.
	Entrant []Year
	// LaterEntrants is the same for one hired a year on, two years on and so on, where the provisions
	// change on a later date. The last also stands for all who are hired after it.
	LaterEntrants [][]Year

	// Warnings says where members, or new entrants, are expected to leave without a benefit,
	// and which settings seem to have been forgotten.
	Warnings []plan.Problem
}

// Valuation is one census valued on one basis. Each member's values are rounded to the cent,
// benefit by benefit, and every total is the exact sum of those.
type Valuation struct {
	Interest float64

	Lines  []Line        // the benefits, as results are reported
	parts  []Part        // by status, tier and line, where the status and the tier have members
	groups []statusGroup // by status and tier

	// Years is the expected future of today's members, to the last payment. Only Main has it.
	Years []Year
	// FutureService is the years that all members are expected to work yet. Only Main and Prior have it.
	FutureService float64
	// Members is in the order of the census. Only Main has it, under Options.Members.
	Members []MemberValues
}

// The lines that the engine adds to those of the provisions.
const (
	pensionLineName = "pension"           // the pension in the census, of members out of service
	minimumLineName = "minimum_liability" // what the minimum liability adds
	balanceLineName = "held_balance"      // members whose data allow no more than holding their balance
)

// Line is one or more benefits, reported together.
type Line struct {
	Name, Label string
	Insured     bool // outside the pension liability
}

// Values is what benefits are worth at the valuation date.
type Values struct {
	PresentValue census.Cents
	Liability    census.Cents
	NormalCost   census.Cents // of the coming year, before member contributions
	TermCost     census.Cents // of the benefits that arise in the coming year
}

// FutureNormalCost is the present value of future normal costs, the coming year's included.
func (v Values) FutureNormalCost() census.Cents { return v.PresentValue - v.Liability }

func (v *Values) add(other Values) {
	v.PresentValue += other.PresentValue
	v.Liability += other.Liability
	v.NormalCost += other.NormalCost
	v.TermCost += other.TermCost
}

// Earnings is what pay and member contributions are worth at the valuation date.
type Earnings struct {
	Payroll                            census.Cents // of active members and any in DROP whom it includes, for the whole coming year, not discounted
	PayrollEarned                      census.Cents // what they earn of it before they leave
	Pay, FuturePay                     census.Cents // that bears a normal cost: of the coming year, and of all years
	Contributions, FutureContributions census.Cents // of the coming year, and of all years
}

func (e *Earnings) add(other Earnings) {
	e.Payroll += other.Payroll
	e.PayrollEarned += other.PayrollEarned
	e.Pay += other.Pay
	e.FuturePay += other.FuturePay
	e.Contributions += other.Contributions
	e.FutureContributions += other.FutureContributions
}

// Part is one line's values for the members of one status and tier.
type Part struct {
	Status census.Status
	Tier   string // empty in a plan without tiers
	Line   Line
	Values
}

// statusGroup is the members of one status and tier. Its Values leave out insured benefits.
type statusGroup struct {
	status census.Status
	tier   string
	Values
	Earnings
}

// MemberValues is one census row's results, without insured benefits.
type MemberValues struct {
	Values
	Earnings
}

// Sum adds the parts that keep accepts.
func (v *Valuation) Sum(keep func(Part) bool) Values {
	var sum Values
	for _, part := range v.parts {
		if keep(part) {
			sum.add(part.Values)
		}
	}
	return sum
}

// Total is the whole plan's results, without insured benefits.
func (v *Valuation) Total() MemberValues {
	var total MemberValues
	for _, group := range v.groups {
		total.Values.add(group.Values)
		total.Earnings.add(group.Earnings)
	}
	return total
}

// Minimum is what the minimum liability adds to Total.
func (v *Valuation) Minimum() Values {
	return v.Sum(func(p Part) bool { return p.Line.Name == minimumLineName })
}

// Accumulated is the accumulated benefit obligation: the unit credit liability.
type Accumulated struct {
	InPay     census.Cents // retired, disabled and beneficiary members
	InDROP    census.Cents
	Vested    census.Cents // all others
	NonVested census.Cents
}

// Year is one future plan year, in dollars of that year and without insured benefits. The first
// begins at the valuation date.
type Year struct {
	Payments        Payments
	InsuredPayments float64
	// The rest is filled under Options.Projection or ClosedGroup.
	Actives       float64 // at the start of the year
	InDROP        float64 // likewise, where their pay is part of the payroll
	Payroll       float64 // their pensionable pay for a full year
	Pay           float64 // what they earn before they leave, at mid-year
	CostPay       float64 // the pay that bears a normal cost, which differs from Pay only by pay in DROP
	Contributions float64 // at mid-year
	NormalCost    float64 // at the start of the year
	Liability     float64 // at the start of the year
	// The values at the start of the year of its own and all later benefits, CostPay and contributions.
	PresentValue, FuturePay, FutureContributions float64
}

// Payments is a year's expected benefits, by the time from which they are discounted.
type Payments struct{ Start, Middle, End float64 }

// Total is what is paid in the year.
func (p Payments) Total() float64 { return float64(p.Start) + float64(p.Middle) + float64(p.End) }

// Experience is the year's gain on liabilities, on last year's provisions and assumptions:
//
//	InDROP + Transfers + the sum of Gains = Expected - Payments - Results.Unchanged's liability
//
// Whatever the fund really paid beyond Payments belongs to no source.
type Experience struct {
	Expected census.Cents // last year's liability and normal cost, with a year's interest
	Payments census.Cents // the benefits that the two censuses imply, with interest to the year's end
	Gains    [Sources]census.Cents
	// InDROP is the gain on last year's members in DROP. Entering it counts as retirement.
	InDROP census.Cents
	// Transfers is what members who left for another cost group were expected to need, less the
	// liability of those who came from one.
	Transfers census.Cents
}

// Source is a cause of gain or loss.
type Source uint8

// The sources. Sources is their number.
const (
	Pay Source = iota
	Retirement
	Withdrawal
	Disability
	ActiveDeaths
	RetireeDeaths
	NewEntrants
	NonContributing // deferred members too
	COLA
	DataChanges
	Sources
)

// String is the source as the last part of its figure's id.
func (s Source) String() string {
	return [...]string{
		"pay", "retirement", "withdrawal", "disability", "active_deaths", "retiree_deaths",
		"new_entrants", "non_contributing", "cola", "data",
	}[s]
}
