package review

import (
	"fmt"
	"math"

	"github.com/annuary/annuary/pipeline/census"
)

// checkStatusDates allows for rehires, whose row keeps the dates of an earlier career, and for those
// whose last day of work is the valuation date.
func (y *year) checkStatusDates(i int) {
	m, today := &y.members[i], y.end
	contradicts := func(fact string) { y.find(statusAgainstDates, i, statusText(m)+", and "+fact) }
	switch {
	case m.Status == census.Active && m.Exited > m.Hired && m.Exited < today:
		contradicts("left on " + m.Exited.String())
	case m.Status.InService() && m.Retired > m.Hired && m.Retired < today:
		contradicts("retired on " + m.Retired.String())
	case m.Status == census.Deferred && m.Retired != 0 && m.PensionStart(y.given.Calendar()) == 0:
		contradicts("due to be paid from " + m.Retired.String() + ", a date that is not used")
	case m.Status == census.Deferred && m.Exited > y.start:
		contradicts("in service until " + m.Exited.String())
	case (m.Status == census.Retired || m.Status == census.Disabled) && m.Retired != 0 && m.Hired > m.Retired:
		contradicts(fmt.Sprintf("hired on %s, after retiring on %s", m.Hired, m.Retired))
	}
}

// checkPensionDates is for a plan that the engine values, since only it uses them.
func (y *year) checkPensionDates(i int) {
	m := &y.members[i]
	if y.plan.provisions.At.File == "" {
		return
	}
	if m.Status.InService() {
		if day := max(m.Retired, m.BenefitEnd); day >= y.end {
			y.find(unusedDate, i, statusText(m)+", with the date "+day.String())
		}
		return
	}
	switch end := m.PensionEnd(y.plan.provisions); {
	case end != 0 && end <= max(y.start, m.PensionStart(y.given.Calendar())):
		y.find(statusAgainstDates, i, statusText(m)+", and the pension ends on "+end.String()+", so none is valued")
	case end == 0 && m.Status == census.Beneficiary && m.Birth != 0 && !y.plan.temporary[m.Form]:
		if months := m.Birth.MonthsTo(y.given.Date); float64(months/12) < y.rules[childForLife].threshold {
			y.find(childForLife, i, aged(m, months))
		}
	}
}

// checkSpouse applies the rules on ages to the spouse. On a beneficiary's row, that may be the member who died.
func (y *year) checkSpouse(i int) {
	m := &y.members[i]
	if m.SpouseBirth == 0 {
		return
	}
	age := float64(m.SpouseBirth.AgeLast(y.given.Date))
	switch {
	case age < y.rules[tooYoung].threshold:
		y.findOfSpouse(tooYoung, i, "the spouse was born "+m.SpouseBirth.String())
	case m.Status == census.Beneficiary:
	// The oldest members' spouses are as old as they are, and a placeholder is not.
	case age > y.rules[tooOld].threshold && (m.Birth == 0 || m.SpouseBirth.AgeLast(m.Birth) >= 10):
		y.findOfSpouse(tooOld, i, fmt.Sprintf("the spouse is aged %.0f, born %s", age, m.SpouseBirth))
	case m.Birth != 0 && math.Abs(float64(m.Birth.MonthsTo(m.SpouseBirth)))/12 > y.rules[spouseAgeGap].threshold:
		y.find(spouseAgeGap, i, fmt.Sprintf("born %s, and the spouse %s", m.Birth, m.SpouseBirth))
	}
}

// checkExits passes over those whom last year's census, which may be nil, already showed as gone.
func (y *year) checkExits(prior *census.Census, match census.Match) {
	since := y.given.Calendar().Prior().End()
	if prior != nil {
		since = prior.Calendar().End()
	}
	for i := range y.given.Members {
		m, j := &y.given.Members[i], match.ToPrior[i]
		switch {
		case m.Status != census.Left || m.Exited == 0:
		case m.Exited > y.start:
			y.find(exitOutsideYear, i, fmt.Sprintf("left on %s, after the valuation date, and is not valued", m.Exited))
		case m.Exited < since && (j == census.None || prior.Members[j].Status != census.Left):
			y.find(exitOutsideYear, i, fmt.Sprintf("left on %s, before the year that began after %s", m.Exited, since))
		}
	}
}
