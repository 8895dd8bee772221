package valuation

import (
	"cmp"
	"math"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/spelling"
	"github.com/annuary/annuary/pipeline/internal/vector"
	"github.com/annuary/annuary/pipeline/plan"
)

// What the engine supplies to compiled formulas. N is the number that comes with an input.
const (
	// The same for everyone of one age and sex, in any one plan year.
	inSex        int32 = iota
	inAge              // N years earlier
	inElapsed          // plan years since the valuation date
	inSchedule         // schedule N, as many years earlier as the argument says
	inAnnuity          // from the age in the argument; at exit if N is odd, or at the start of the year
	inConversion       // the factor of conversion N, at the age in the argument
	inYearsPaid        // by the increase in hand
	inDROP             // at the increase in hand
	inPassed           // the part of the year worked before exit

	// The same for a whole batch.
	inTable // table N, as many years earlier as the argument says
	inStatus
	inSpouseKnown
	inTrait            // N of the tier's mortality
	inStartAge         // of a deferred pension, where the census dates it, and otherwise missing
	inDateAlone        // the census dates a deferred pension, and gives no amount
	inCompletedService // at the start of the year, N years earlier
	inAccruing         // 1 until benefits are frozen
	inAccrued          // years of service earned since the valuation date that count for benefits

	// From the census.
	inExactService
	inCensusPay
	inCensusBalance
	inBenefit
	inGivenBenefit // missing where the row has none
	inGivenService // likewise
	inHired
	inBorn
	inBegan // the date on which the pension began, or missing
	inMonthsPaid
	inPlanYearsPaid
	inDROPBalance
	inDROPExit // months from now, or missing
	inColumn   // Census.Extra[N]
	inCode     // whether model.codes[N] matches

	// Projected. The last three are at exit if N is odd, and at the start of the year otherwise.
	inAccount // the opening balance of account N
	inSalary
	inCappedPay
	inAveragePay // over N/2 years
)

// code is a test of a member's census code.
type code struct {
	name   string
	column int // of Census.Extra, or -1
	word   string
}

// moment is the life and the plan year that rates are looked up for.
type moment struct {
	model        *model
	sex          census.Sex
	age, service int // whole years, at the valuation date
	t            int // plan years since then
	traits       []float64
	missed       lookup
	yearsPaid    int
	inDROP       bool
}

// lookup is a rate that a table could not give. It is a fault only if a result depends on it.
type lookup struct {
	table              *rateTable
	sex                census.Sex
	age, service, year int
}

// Supply gives the inputs that need no member.
func (m *moment) Supply(in vector.Input, argument float64, _ []float64) value {
	switch in.Kind {
	case inSex:
		return one(float64(m.sex))
	case inAge:
		return one(float64(m.age + m.t - int(in.N)))
	case inElapsed:
		return one(float64(m.t))
	case inYearsPaid:
		return one(float64(m.yearsPaid))
	case inDROP:
		return one(flag(m.inDROP))
	case inTrait:
		return one(m.traits[in.N])
	case inSchedule:
		return one(m.model.schedules[in.N][span+m.t-int(argument)])
	default:
		t := m.t - int(argument)
		l := lookup{m.model.tables[in.N], m.sex, m.age + t, max(m.service+t, 0), m.model.year + t}
		rate := l.table.rate(l.sex, l.age, l.service, l.year)
		if math.IsNaN(rate) {
			m.missed = l
		}
		return one(rate)
	}
}

// Supply gives the inputs of the batch in hand.
func (w *worker) Supply(in vector.Input, argument float64, room []float64) value {
	switch in.Kind {
	case inSex, inAge, inElapsed, inTable, inSchedule:
		return w.moment.Supply(in, argument, room)
	case inStatus:
		return one(float64(w.cell.status))
	case inSpouseKnown:
		return one(flag(w.cell.spouseKnown))
	case inCompletedService:
		return one(float64(w.service + w.t - int(in.N)))
	case inAccruing:
		return one(flag(w.t < w.frozen))
	case inDateAlone:
		return one(flag(w.cell.dateAlone))
	case inStartAge:
		return one(float64(w.age-1) + missingIfZero(float64(w.cell.startsIn)))
	case inPassed:
		return one(w.when.passed())
	case inAccrued:
		return one(min(w.exitAt(), float64(w.frozen)))
	case inAnnuity:
		if in.N%2 == 0 {
			return one(w.lifeAnnuity(argument, yearStart))
		}
		return one(w.lifeAnnuity(argument, w.when))
	case inConversion:
		return one(w.conversionFactor(w.model.conversions[in.N], argument))
	case inExactService:
		return vector.Of(w.exactService)
	case inAccount:
		return w.accounts[in.N].balance
	case inSalary, inCappedPay, inAveragePay:
		return w.payInput(in)
	}
	for i, index := range w.members {
		room[i] = w.censusInput(in, int(index))
	}
	return vector.Of(room)
}

func (w *worker) censusInput(in vector.Input, index int) float64 {
	m := &w.census.Members[index]
	switch in.Kind {
	case inCensusPay:
		return m.Pay.Dollars()
	case inCensusBalance:
		return m.Balance.Dollars()
	case inBenefit:
		return m.Benefit.Dollars()
	case inGivenBenefit:
		return missingIfZero(m.Benefit.Dollars())
	case inGivenService:
		if m.Missing&census.FieldService != 0 {
			return math.NaN()
		}
		return m.Service
	case inHired:
		if w.hiredNow {
			return float64(w.model.calendar.Start())
		}
		return missingIfZero(float64(m.Hired))
	case inBorn:
		return missingIfZero(float64(m.Birth))
	case inDROPBalance:
		if m.Missing&census.FieldDROPBalance != 0 {
			return math.NaN()
		}
		return m.DROPBalance.Dollars()
	case inBegan, inMonthsPaid, inPlanYearsPaid, inDROPExit:
		return w.model.dateInput(in.Kind, m)
	case inColumn:
		return w.census.Extra[in.N].Numbers[index]
	}
	test := w.model.codes[in.N]
	return flag(spelling.SameCode(test.given(w.census, index), test.word))
}

// began is the day on which a row's pension began to be paid or, in DROP, credited.
func began(m *census.Member) plan.Date {
	if m.Status == census.DROP {
		return cmp.Or(m.DROPEntry, m.Retired)
	}
	return m.Retired
}

func (m *model) dateInput(kind int32, member *census.Member) float64 {
	day := began(member)
	if kind == inDROPExit {
		day = member.DROPExit
	}
	switch end := m.calendar.End(); {
	case day == 0:
		return math.NaN()
	case kind == inBegan:
		return float64(day)
	case kind == inDROPExit:
		return float64(m.calendar.MonthsTo(day))
	case kind != inPlanYearsPaid:
		return float64(m.calendar.MonthsSince(day))
	case day <= end:
		return float64(day.MonthsTo(end)/12 + 1)
	}
	return 0
}

// given is the code that a row has.
func (test code) given(c *census.Census, row int) string {
	switch {
	case test.column >= 0:
		return c.Extra[test.column].Codes[row]
	case test.name == "type":
		return c.Members[row].Type
	case test.name == "form":
		return c.Members[row].Form
	}
	return c.Members[row].Employer
}

type (
	value = vector.Value
	ref   = vector.Ref
)

func one(x float64) value { return value{One: x} }

func flag(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

func missingIfZero(x float64) float64 {
	if x == 0 {
		return math.NaN()
	}
	return x
}
