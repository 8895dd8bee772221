package synth

import (
	"math"
	"slices"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/plan"
)

const (
	yearsOfPayKept = 10
	monthsInYear   = 12
)

// life is a member who is followed from year to year.
type life struct {
	person
	earlierPay [yearsOfPayKept]float64 // last year's first
}

// newLife takes pay back down the scale, and by the first year's general raise, for the years before it was known.
func (m *membership) newLife(p person) *life {
	l := &life{person: p}
	for i := range l.earlierPay {
		back := float64(i + 1)
		step := m.Assumed.payScale(p.service.value-back) / m.Assumed.payScale(p.service.value)
		l.earlierPay[i] = p.fullPay() * step / math.Pow(1+m.Raises[0].Float(), back)
	}
	l.amounts[benefit] = math.Round(l.amounts[benefit])
	return l
}

func (m *membership) terms(l *life) tierTerms {
	return m.Benefits.Tiers[max(0, l.traits[traitTier].first()-1)]
}

func (m *membership) happens(chance float64) bool { return m.random.Float64() < chance }

// someMonths is the months of the year that pass before an event: six, on average.
func (m *membership) someMonths() int { return 1 + m.random.IntN(monthsInYear-1) }

func (m *membership) after(months int) plan.Date { return dayOfMonth(m.start, months, m.start.Day()) }

// monthsUntil counts the months of the year that pass before a member is of an age. It is at most twelve.
func (m *membership) monthsUntil(l *life, age int) int {
	return min(monthsInYear, max(0, age*monthsInYear-l.birth.MonthsTo(m.start)))
}

// age is as a table of rates reads it: at the nearest birthday, when the year starts.
func (m *membership) age(birth plan.Date) float64 { return float64(birth.AgeNearest(m.last)) }

// serve takes an active member through the year.
func (m *membership) serve(l *life) {
	age, terms, months := m.age(l.birth), m.terms(l), m.someMonths()
	canRetire, leaving := l.service.value >= m.Benefits.Vesting && age >= float64(terms.EarlyAge), m.Withdrawal.rate(math.Floor(l.service.value))
	if canRetire && age >= float64(terms.NormalAge) {
		leaving = m.NormalRetirement.rate(age)
	} else if canRetire {
		leaving = m.EarlyRetirement.rate(age)
	}
	death := float64(m.Mortality.InService.Float() * m.Mortality.rate(l.traits[traitSex], age))
	luck, disability := m.random.Float64(), m.Disability.rate(age)
	if luck >= death+disability+leaving {
		before := l.service.value
		m.work(l, 1)
		m.raise(l, before)
		return
	}
	dies, retires := luck < death, canRetire && luck >= death+disability
	if retires {
		months = max(months, m.monthsUntil(l, terms.EarlyAge))
	}
	worked := float64(months) / monthsInYear
	m.work(l, worked)
	earned := terms.accrualOn(m.after(months)) * l.service.value * l.averagePay(terms.AverageYears, worked)
	switch vested := l.service.value >= m.Benefits.Vesting; {
	case dies && vested && m.Benefits.SpouseShare.Float() > 0 && m.happens(m.Married.Float()):
		l.spouseBirth = yearsBefore(l.birth, m.spouseOlderBy(&l.person))
		m.leaveSurvivor(l, earned*m.Benefits.SpouseShare.Float(), months)
		m.leave(l, census.Died, months)
	case dies:
		m.refund(l, census.Died, months)
	case !vested:
		m.refund(l, census.Withdrew, months)
	case luck < death+disability:
		m.startPension(l, census.Disabled, max(earned, m.Benefits.DisabilityFloor.Float()*l.amounts[pay]), months)
	case retires:
		early := max(0, terms.NormalAge*monthsInYear-l.birth.MonthsTo(m.after(months)))
		m.startPension(l, census.Retired, earned*(1-m.Benefits.EarlyReduction.Float()*float64(early)/monthsInYear), months)
	case m.happens(m.VestedRefunds.Float()):
		m.refund(l, census.Withdrew, months)
	default:
		l.traits[traitStatus], l.amounts[benefit], l.employer = statusCode(census.Deferred), math.Round(earned), 0
	}
}

// work credits a part of the year's service and contributions.
func (m *membership) work(l *life, years float64) {
	paid, interest := float64(l.amounts[pay]*years*m.Assumed.Contribution.Float()), 1+m.Benefits.RefundInterest.Float()
	l.amounts[balance] = float64(l.amounts[balance]*math.Pow(interest, years)) + float64(paid*math.Pow(interest, years/2))
	l.service.value += years
	m.year.Contributions += paid
}

// raise sets the coming year's pay, for a member who began this year with that service.
func (m *membership) raise(l *life, service float64) {
	copy(l.earlierPay[1:], l.earlierPay[:])
	l.earlierPay[0] = l.amounts[pay]
	step := m.Assumed.payScale(l.service.value) / m.Assumed.payScale(service)
	l.amounts[pay] = math.Round(l.amounts[pay] * step * (1 + m.generalRaise() + float64(m.RaiseSpread.Float()*m.random.NormFloat64())))
}

// averagePay is that of the last years before an exit, when a part of this year has been worked.
func (l *life) averagePay(years int, worked float64) float64 {
	sum := worked * (l.amounts[pay] - l.earlierPay[years-1])
	for _, earlier := range l.earlierPay[:years] {
		sum += earlier
	}
	return sum / float64(years)
}

// wait takes a deferred member through the year.
func (m *membership) wait(l *life) {
	if m.happens(m.Mortality.rate(l.traits[traitSex], m.age(l.birth))) {
		m.leave(l, census.Died, m.someMonths())
	} else if months := m.monthsUntil(l, m.terms(l).NormalAge); months < monthsInYear {
		m.startPension(l, census.Retired, l.amounts[benefit], months)
	}
}

// drawPension takes a pensioner, and any spouse, through the year.
func (m *membership) drawPension(l *life) {
	if l.spouseBirth != 0 && m.happens(m.Mortality.rate(l.spouseSex(), m.age(l.spouseBirth))) {
		l.spouseBirth, l.form = 0, int8(1+slices.IndexFunc(m.forms, func(f formShares) bool { return f.survivor == 0 }))
	}
	age := m.age(l.birth)
	if l.status() == census.Disabled {
		age += m.Mortality.DisabledOlderBy
	}
	if !m.happens(m.Mortality.rate(l.traits[traitSex], age)) {
		m.pay(l, monthsInYear)
		return
	}
	months := m.someMonths()
	if m.pay(l, months); l.spouseBirth != 0 {
		m.leaveSurvivor(l, l.amounts[benefit]*m.forms[l.form-1].survivor, months)
	}
	m.leave(l, census.Died, months)
}

func (l *life) spouseSex() codes { return (male | female) &^ l.traits[traitSex] }

func (m *membership) pay(l *life, months int) {
	m.year.Pensions += l.amounts[benefit] * float64(months) / monthsInYear
}

// startPension lets the member choose a form, and pays the rest of the year.
func (m *membership) startPension(l *life, status census.Status, amount float64, months int) {
	l.traits[traitStatus], l.retired, l.employer = statusCode(status), m.after(months), 0
	if m.chooseForm(&l.person); l.form > 0 {
		amount *= 1 - float64(m.Benefits.SurvivorCost.Float()*m.forms[l.form-1].survivor)
	}
	l.amounts[benefit] = math.Round(amount)
	m.pay(l, monthsInYear-months)
}

func (m *membership) leaveSurvivor(l *life, amount float64, months int) {
	spouse := person{traits: l.traits, birth: l.spouseBirth, retired: m.after(months), survivorOf: &l.person}
	spouse.traits[traitStatus], spouse.traits[traitSex], spouse.traits[traitType] = statusCode(census.Beneficiary), l.spouseSex(), blank
	spouse.amounts[benefit] = amount
	m.pay(m.add(spouse), monthsInYear-months)
}

func (m *membership) refund(l *life, why census.Exit, months int) {
	m.year.Refunds += l.amounts[balance]
	m.leave(l, why, months)
}

func (m *membership) leave(l *life, why census.Exit, months int) {
	l.traits[traitStatus], l.exit, l.exited = statusCode(census.Left), why, m.after(months).AddDays(-1)
	l.employer, l.form, l.spouseBirth, l.retired = 0, 0, 0, 0
}
