package synth

import (
	"math"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/plan"
)

const daysInYear = 365.25

func yearsBetween(from, to plan.Date) float64 {
	return float64(to.Time().Unix()-from.Time().Unix()) / (86400 * daysInYear)
}

func yearsBefore(date plan.Date, years float64) plan.Date {
	return date.AddDays(-int(math.Round(years * daysInYear)))
}

// dayOfMonth is a day of the month so many months after the date's, or that month's last.
func dayOfMonth(date plan.Date, months, day int) plan.Date {
	months = max(12, date.Year()*12+date.Month()-1+months)
	for ; ; day-- {
		if found, ok := plan.NewDate(min(9999, months/12), months%12+1, day); ok {
			return found
		}
	}
}

// birthDate is a day on which someone of that age in completed months could have been born.
func (d *draw) birthDate(on plan.Date, months int) plan.Date {
	day := 1 + d.random.IntN(31)
	if on.Year()-months/12 < 1906 {
		day = 2 + day%27 // the days around the start of 1900 stand for a missing date in many files
	}
	birth := dayOfMonth(on, -months, day)
	if birth.MonthsTo(on) < months {
		birth = dayOfMonth(on, -months-1, max(day, min(31, on.Day()+1)))
	}
	if birth.MonthsTo(on) != months {
		birth = dayOfMonth(on, -months, on.Day())
	}
	return birth
}

func (t *printed) calendar() plan.Calendar { return plan.CalendarOn(t.Date) }

// period is the years from one census to the next.
func (t *printed) period() float64 { return float64(max(1, t.Every)) }

func (t *printed) lastCalendar() plan.Calendar {
	return t.calendar().In(t.Date.Year() - int(t.period()))
}

// end and lastEnd are the last days of the years that this census and the last one close.
func (t *printed) end() plan.Date { return t.ends[0] }

func (t *printed) lastEnd() plan.Date { return t.ends[1] }

func (d *draw) dayInYear() plan.Date { return d.end().AddDays(-d.random.IntN(365 * int(d.period()))) }

// hiringDates are the first and last days of hire for a tier.
func (t *printed) hiringDates(tier int) (earliest, latest plan.Date) {
	earliest, latest = max(t.end().AddYears(-100), t.Tiers[tier].HiredFrom), t.end()
	if tier+1 < len(t.Tiers) {
		latest = min(latest, t.Tiers[tier+1].HiredFrom.AddDays(-1))
	}
	return earliest, latest
}

func (d *draw) setDates() {
	for _, p := range d.now {
		p.birth = d.birthDate(d.Date, p.months())
		if p.inPay() || p.inDROP() {
			d.setRetirement(p)
			d.chooseForm(p)
			d.setCareer(p)
			continue
		}
		latest := d.lastEnd()
		switch p.traits[traitFrom] {
		case entrant:
			latest = d.end()
		case correction:
			latest = latest.AddYears(-1).AddDays(-1)
		}
		d.setHire(p, d.end(), latest)
	}
}

// keepsCareer reports whether the row of a member with a pension gives service and a date of hire.
func (t *printed) keepsCareer(p *person) bool {
	return p.inDROP() || t.ServiceOfPensioners && p.inPay() && p.status() != census.Beneficiary
}

// setCareer gives the tier of a member with a pension: that of the date of hire, or else the oldest.
func (d *draw) setCareer(p *person) {
	if d.keepsCareer(p) {
		d.setHire(p, p.retired, p.retired)
	} else if len(d.Tiers) > 0 {
		p.traits[traitTier] = oldestTier
	}
}

// setHire dates a member's hire by their service and any break since, and keeps it within their
// tier. A member without a tier takes that of the date.
func (d *draw) setHire(p *person, on, latest plan.Date) {
	since := p.service.value
	if from := p.traits[traitFrom]; p.status() != census.Active && !d.keepsCareer(p) && from != entrant && from != statusCode(census.Active) {
		since += min(1+float64(3*d.random.ExpFloat64()), max(0, p.age.value-d.Assumed.EntryAge-since))
	}
	p.hired = yearsBefore(on, since)
	if p.traits[traitTier] != blank {
		first, last := d.hiringDates(p.traits[traitTier].first() - 1)
		p.hired = max(first, min(last, p.hired))
	}
	p.hired = min(p.hired, latest)
	for i, tier := range d.Tiers {
		if p.traits[traitTier] == blank && (i+1 == len(d.Tiers) || p.hired < d.Tiers[i+1].HiredFrom) && p.hired >= tier.HiredFrom {
			p.traits[traitTier] = oldestTier << i
		}
	}
	if other := d.Assumed.OtherService; other != nil && d.random.Float64() < other.Share.Float() {
		p.otherService = d.random.Float64() * max(0, min(other.UpTo, p.age.value-d.Assumed.EntryAge-since))
	}
}

// setRetirement starts the pension on the first of a month, at the age that was fitted.
func (d *draw) setRetirement(p *person) {
	months := max(0, p.months()-p.retiredMonths())
	p.retired = dayOfMonth(p.birth, months, 1)
	if p.birth.MonthsTo(p.retired) < months {
		p.retired = dayOfMonth(p.birth, months+1, 1)
	}
	if p.retiredFor.lo == 0 && p.retiredFor.hi <= d.period() {
		p.retired = min(d.end(), max(p.retired, d.lastCalendar().Start()))
	} else if d.stayed == 0 {
		p.retired = min(d.end(), p.retired)
	}
	if p.status() != census.Beneficiary {
		return
	}
	p.memberRetired = p.retired
	if p.traits[traitNew] == isNew {
		p.retired = max(p.memberRetired, d.dayInYear())
		return
	}
	shortest := d.stayed + 0.1
	widowed := shortest + float64((p.retiredFor.value-shortest)*d.random.Float64()*0.7)
	p.retired = max(p.memberRetired, dayOfMonth(yearsBefore(d.end(), widowed), 0, 1))
}

// chooseForm draws a form of payment, unless the member's type is paid for a single life.
func (d *draw) chooseForm(p *person) {
	p.form, p.spouseBirth = 0, 0
	if p.status() == census.Beneficiary || p.traits[traitType]&d.singleLife != 0 {
		return
	}
	luck := d.random.Float64()
	for i, f := range d.forms {
		if luck -= f.share[p.traits[traitSex].first()]; luck >= 0 && i+1 < len(d.forms) {
			continue
		}
		if p.form = int8(i + 1); f.survivor > 0 {
			p.spouseBirth = yearsBefore(p.birth, d.spouseOlderBy(p)+float64(2.5*d.random.NormFloat64()))
		}
		return
	}
}

func (d *draw) spouseOlderBy(p *person) float64 {
	if p.traits[traitSex] == male {
		return -d.Assumed.HusbandOlderBy
	}
	return d.Assumed.HusbandOlderBy
}
