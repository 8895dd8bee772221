package review

import (
	"fmt"
	"math"

	"github.com/annuary/annuary/pipeline/census"
)

// checkDROP tests the account and the dates of a member in DROP.
func (y *year) checkDROP(i int) {
	y.checkDROPDates(i)
	m := &y.members[i]
	if m.Pay == 0 && (y.dropInPayroll || y.defaults.pay[census.DROP].count > 0) {
		y.find(missingDROPPay, i, "in DROP, with no pay")
	}
	switch {
	case m.Missing&census.FieldDROPBalance != 0:
		y.find(missingDROPBalance, i, "in DROP, with no drop_balance")
	case m.DROPBalance < 0:
		y.find(negativeAmount, i, "the DROP account is "+dollars(m.DROPBalance))
	case m.DROPEntry != 0 && m.Benefit > 0:
		// Credits can lag by a quarter of a year.
		months := max(0, m.DROPEntry.MonthsTo(y.start))
		credited := m.Benefit * census.Cents(months) / 12
		if math.Abs((m.DROPBalance - credited).Dollars()) > float64(y.rules[unusualDROPBalance].threshold*credited.Dollars())+float64(m.Benefit.Dollars()/4) {
			y.find(unusualDROPBalance, i, fmt.Sprintf("the account is %s, and a pension of %s a year since %s comes to %s",
				dollars(m.DROPBalance), dollars(m.Benefit), m.DROPEntry, dollars(credited)))
		}
	}
}

// checkDROPDates empties a date that cannot be right, as checkDates does.
func (y *year) checkDROPDates(i int) {
	m := &y.members[i]
	if m.DROPEntry > y.tomorrow || m.DROPEntry != 0 && m.DROPEntry <= m.Birth {
		y.find(impossibleDate, i, fmt.Sprintf("entered DROP on %s, in a census at %s", m.DROPEntry, y.given.Date))
		m = y.edit(i)
		m.DROPEntry = 0
	}
	switch {
	case m.DROPEntry == 0:
		y.find(missingDROPEntry, i, "in DROP, with no drop_entry_date")
	case m.DROPExit != 0 && m.DROPExit <= m.DROPEntry:
		y.find(impossibleDate, i, fmt.Sprintf("entered DROP on %s, and is to leave it on %s", m.DROPEntry, m.DROPExit))
		y.edit(i).DROPExit = 0
	case m.DROPExit != 0 && m.DROPExit < y.end:
		y.find(statusAgainstDates, i, "in DROP, and was due to leave it on "+m.DROPExit.String())
	case m.Exited > m.DROPEntry && m.Exited < y.end:
		y.find(statusAgainstDates, i, "in DROP, and left on "+m.Exited.String())
	case m.Hired > m.DROPEntry:
		y.find(statusAgainstDates, i, fmt.Sprintf("in DROP since %s, and hired on %s", m.DROPEntry, m.Hired))
	}
}

// compareDROP tests a member who was in DROP in both years.
func (y *year) compareDROP(i int, now, was *census.Member) {
	y.compareAmount(benefitJump, i, "the benefit", now.Benefit, was.Benefit)
	if now.DROPBalance <= was.DROPBalance && (now.Missing|was.Missing)&census.FieldDROPBalance == 0 {
		y.find(unusualDROPBalance, i, "the account is "+dollars(now.DROPBalance)+"; last year "+dollars(was.DROPBalance))
	}
	if now.DROPEntry != was.DROPEntry && now.DROPEntry != 0 && was.DROPEntry != 0 {
		y.find(statusAgainstDates, i, "in DROP since "+now.DROPEntry.String()+"; last year since "+was.DROPEntry.String())
	}
}
