package census

import (
	"math"

	"github.com/shopspring/decimal"
)

// Two further columns that tabulations understand, when the folder declares them.
const (
	// InitialBenefit is the annual pension at retirement, before any increase.
	InitialBenefit = "initial_benefit"
	// MemberRetirementDate is, on a beneficiary's row, the day that the member retired.
	MemberRetirementDate = "member_retirement_date"
)

// Lives is a number of members in millionths, so that weighted rows add exactly in any order.
type Lives int64

const oneLife = 1_000_000

// Decimal is the number of members.
func (l Lives) Decimal() decimal.Decimal {
	if l%oneLife == 0 {
		return decimal.NewFromInt(int64(l / oneLife))
	}
	return decimal.New(int64(l), -6)
}

func (m *Member) ageKnown() bool { return m.Birth != 0 && !m.BirthAssumed }

func (m *Member) lives() Lives { return Lives(math.Round(m.Weight * oneLife)) }

// Amount is a column of money that is totalled.
type Amount int

// The amounts. Payroll is pensionable pay, within any limit.
const (
	Pay Amount = iota
	Payroll
	Balance
	Benefit
	BenefitAtRetirement
	amountCount

	// DROPBalance is the accounts of members in DROP. Reach it with Totals.Amount: the length of
	// Totals.Amounts is released.
	DROPBalance = amountCount
)

// Period is an age or a length of time that is averaged.
type Period int

// The periods.
const (
	Age Period = iota
	Service
	EntryAge
	RetirementAge
	periodCount
)

// ticks is the parts that a year is summed in. Months and thousandths are both whole in it.
const ticks = 12_000

// Totals is what is counted about a set of members.
type Totals struct {
	Lives   Lives
	Amounts [amountCount]Cents

	dropBalance Cents
	periods     [periodCount]int64 // in ticks
	known       [periodCount]Lives // of those for whom each period is known
	employers   map[string]bool    // kept only for a table that shows their number
}

// Amount is where one of the totals is kept.
func (t *Totals) Amount(a Amount) *Cents {
	if a == DROPBalance {
		return &t.dropBalance
	}
	return &t.Amounts[a]
}

// Average is a period's mean in years, over the members for whom it is known.
func (t *Totals) Average(p Period) (years decimal.Decimal, known bool) {
	if t.known[p] == 0 {
		return decimal.Zero, false
	}
	return decimal.NewFromInt(t.periods[p]).Div(t.known[p].Decimal().Mul(decimal.NewFromInt(ticks))), true
}

// Employers is the number of different employers that the members work for.
func (t *Totals) Employers() int { return len(t.employers) }

// Add takes in the totals of other members.
func (t *Totals) Add(other *Totals) {
	t.Lives += other.Lives
	t.dropBalance += other.dropBalance
	for a, cents := range other.Amounts {
		t.Amounts[a] += cents
	}
	for p := range other.periods {
		t.periods[p] += other.periods[p]
		t.known[p] += other.known[p]
	}
	for employer := range other.employers {
		t.addEmployer(employer)
	}
}

func (t *Totals) addEmployer(employer string) {
	if t.employers == nil {
		t.employers = map[string]bool{}
	}
	if employer != "" {
		t.employers[employer] = true
	}
}

func (t *Totals) addMember(r *Roll, i int32) {
	m, lives := &r.census.Members[i], Lives(oneLife)
	weighted := func(n int64) int64 { return n }
	if m.Weight != 1 {
		lives, weighted = m.lives(), func(n int64) int64 { return int64(math.Round(float64(n) * m.Weight)) }
	}
	t.Lives += lives
	for a, cents := range [amountCount]Cents{m.Pay, r.payroll[i], m.Balance, m.Benefit, r.initialBenefit(i)} {
		t.Amounts[a] += Cents(weighted(int64(cents)))
	}
	t.dropBalance += Cents(weighted(int64(m.DROPBalance)))
	add := func(p Period, length int64) {
		t.periods[p] += weighted(length)
		t.known[p] += lives
	}
	age := int64(r.months[i]) * (ticks / 12)
	if m.ageKnown() {
		add(Age, age)
	}
	if service, known := r.service(i); known {
		length := int64(float64(service*ticks) + 0.5)
		if add(Service, length); m.ageKnown() {
			add(EntryAge, age-length)
		}
	}
	if retired := r.retirementDate(i); retired != 0 && m.ageKnown() {
		add(RetirementAge, int64(m.Birth.MonthsTo(retired))*(ticks/12))
	}
}
