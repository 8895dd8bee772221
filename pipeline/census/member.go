// Package census holds the member record, findings about it, and its tabulation.
package census

import (
	"fmt"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/plan"
)

// Census is the membership at one valuation date, in the order of its files.
type Census struct {
	Date    plan.Date
	Files   []string // relative to the valuation folder, as FILE[SHEET] where a workbook gives several
	Sources []Source // for each of Files
	Rows    int      // rows of members that the files hold, counted as they were read
	Members []Member
	Extra   []Column // the further columns that the folder declares
}

// Calendar is that of the valuation which the census is for.
func (c *Census) Calendar() plan.Calendar { return plan.CalendarOn(c.Date) }

// Source is a file or sheet of a census, as it was written.
type Source struct {
	Path, Sheet  string
	Rows         int
	Pay, Benefit Cents  // totals, before any change of unit
	Units        string // in words, where they are not the usual ones
}

// Member is one row of a census. Amounts are annual, and service is in years.
type Member struct {
	ID         string
	SurvivorOf string // on a beneficiary's row, the id of the member
	Tier       string
	Employer   string
	Type       string // the plan's own subdivision of Status, such as early or accidental
	Form       string // the form of payment, by the name that the provisions give it

	Service float64
	Weight  float64 // the lives that the row stands for; 1 in a real census
	Pay     Cents
	Balance Cents // accumulated member contributions
	Benefit Cents // in DROP, the frozen pension that is now credited to the account
	// DROPBalance is the account of a member in DROP.
	DROPBalance Cents

	Birth       plan.Date
	Hired       plan.Date
	Retired     plan.Date // when the benefit began or, for a deferred member, will begin
	BenefitEnd  plan.Date // when it will stop
	SpouseBirth plan.Date
	Exited      plan.Date
	DROPEntry   plan.Date // of a member in DROP
	DROPExit    plan.Date // when they are due to leave it, if the census says

	Line    int32
	File    uint16 // index into Census.Files
	Missing Field  // numbers that the row leaves out; a missing date or sex is its zero value
	Status  Status
	Sex     Sex
	Exit    Exit // why a member with status Left did so

	// HeldAtBalance is a data default: the row cannot be projected, so its liability is its Balance.
	HeldAtBalance bool
	// BirthAssumed says that Birth is a data default, and the age was not reported.
	BirthAssumed bool
}

// Position is the row that the member was read from.
func (c *Census) Position(m *Member) plan.Position {
	return plan.Position{File: c.Files[m.File], Line: int(m.Line)}
}

// Column is a further census column, with one value for each member, in Numbers or in Codes.
// A missing number is NaN, and a date is its plan.Date as a number.
type Column struct {
	Name    string
	Numbers []float64
	Codes   []string
}

// Cents is money, held so that totals are exact in any order.
type Cents int64

// Dollars is the amount for the engine.
func (c Cents) Dollars() float64 { return float64(c) / 100 }

// Decimal is the exact amount in dollars.
func (c Cents) Decimal() decimal.Decimal { return decimal.New(int64(c), -2) }

// Text is the amount with its cents: 1,234.50.
func (c Cents) Text() string {
	if c < 0 {
		return "-" + (-c).Text()
	}
	return fmt.Sprintf("%s.%02d", diag.Count(int(c/100)), c%100)
}

// Field is a set of a member's numbers.
type Field uint8

// The numbers that a row can leave out.
const (
	FieldService Field = 1 << iota
	FieldPay
	FieldBalance
	FieldBenefit
	FieldDROPBalance // only on the row of a member in DROP
)

// Status is a member's standing at the valuation date.
type Status uint8

// The statuses. A member who Left is neither counted nor valued.
const (
	Active Status = iota // contributing
	NonContributing
	Deferred
	Retired
	Disabled
	Beneficiary
	Left
	// DROP is the status of a member who still works, while a frozen pension builds an account. It is
	// neither InService nor InPay. It follows Left because the values before it are released.
	DROP
)

// StatusCount is the length of an array that any Status can index.
const StatusCount = int(DROP) + 1

// Counted lists every status but Left, in the order that they print.
func Counted() []Status {
	return []Status{Active, NonContributing, DROP, Deferred, Retired, Disabled, Beneficiary}
}

// String is the status as a census, the settings and figure ids spell it.
func (s Status) String() string {
	return [...]string{"active", "non_contributing", "deferred", "retired", "disabled", "beneficiary", "left", "drop"}[s]
}

// InService reports whether the member has yet to leave, contributing or not.
func (s Status) InService() bool { return s == Active || s == NonContributing }

// InPay reports whether the member draws a pension.
func (s Status) InPay() bool { return s == Retired || s == Disabled || s == Beneficiary }

// Sex selects a member's rate tables.
type Sex uint8

// The values of Sex.
const (
	SexMissing Sex = iota
	Male
	Female
)

// String is male or female, and empty for SexMissing.
func (s Sex) String() string { return [...]string{"", "male", "female"}[s] }

// Exit is the reason that a member left during the year.
type Exit uint8

// The reasons for leaving.
const (
	ExitMissing Exit = iota
	Withdrew         // with a refund, or with nothing
	Died
	Ceased // payments ended for a reason other than death
	// Transferred is on no row of a file. Review.Split gives it to the row that stands for a member in
	// the year that they were in another cost group.
	Transferred
)

// String is the reason as a census spells it, and empty for ExitMissing.
func (e Exit) String() string { return [...]string{"", "withdrew", "died", "ceased", "transferred"}[e] }

// Transferred reports whether the row stands for a member who is in another cost group. In this year's
// census it marks a transfer out, and in last year's a transfer in.
func (m *Member) Transferred() bool { return m.Status == Left && m.Exit == Transferred }
