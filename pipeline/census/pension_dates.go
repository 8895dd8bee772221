package census

import (
	"github.com/annuary/annuary/pipeline/internal/spelling"
	"github.com/annuary/annuary/pipeline/plan"
)

// placeholderAge is beyond any real start or end of a pension. Offices write a far date for none.
const placeholderAge = 110

func (m *Member) reaches(day plan.Date) bool {
	return day != 0 && (m.Birth == 0 || m.Birth.AgeLast(day) < placeholderAge)
}

// PensionStart is the day from which the census says that a deferred member will be paid, or zero.
// A day that has passed is none: it is as often the day on which the member left.
func (m *Member) PensionStart(calendar plan.Calendar) plan.Date {
	if m.Status == Deferred && m.reaches(m.Retired) && m.Retired >= calendar.End() {
		return m.Retired
	}
	return 0
}

// PensionEnd is the day on which the row's pension stops, or zero. The row's own date comes before
// the age that the provisions give for its type or, failing that, its form.
func (m *Member) PensionEnd(p *plan.Provisions) plan.Date {
	if m.reaches(m.BenefitEnd) {
		return m.BenefitEnd
	}
	if len(p.PensionEnds) == 0 || m.Birth == 0 {
		return 0
	}
	for _, code := range [...]string{m.Type, m.Form} {
		for name, age := range p.PensionEnds {
			if spelling.SameCode(name, code) {
				return m.Birth.AddYears(int(age.Value.IntPart()))
			}
		}
	}
	return 0
}
