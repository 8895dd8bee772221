package review

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/plan"
)

// checkMember tests one row. A default copies the rows, so each step looks its row up afresh.
func (y *year) checkMember(i int) {
	m := &y.members[i]
	if m.ID == "" {
		y.find(missingID, i, "the row has no id")
	}
	if m.Status == census.Left {
		if m.Exit == census.ExitMissing {
			y.find(missingExitReason, i, "left, with no reason")
		}
		return
	}
	// A beneficiary's row may say why the member left.
	if m.Exit == census.Died && m.Status != census.Beneficiary {
		y.find(diedButCounted, i, statusText(m)+", with the exit reason died")
	}
	y.checkDates(i)
	y.checkStatusDates(i)
	y.checkSigns(i)
	if m.Status == census.DROP {
		y.checkDROP(i)
	}
	if m.Status.InService() {
		y.supplyService(i)
		y.supplyPay(i)
	} else {
		y.supplyBenefit(i)
	}
	y.supplySex(i)
	y.supplyBirth(i)
	y.checkTier(i)
	y.checkEmployer(i)
	y.checkForm(i)
	y.checkPensionDates(i)
	y.checkRanges(i)
}

// oldestAge is beyond any recorded life.
const oldestAge = 125

// checkDates empties a date that cannot be right, so that it is then treated as a missing one.
func (y *year) checkDates(i int) {
	m, today := &y.members[i], y.given.Date
	if m.Birth > today || (m.Birth != 0 && m.Birth.AgeLast(today) > oldestAge) {
		y.find(impossibleDate, i, fmt.Sprintf("born %s, in a census at %s", m.Birth, today))
		m = y.edit(i)
		m.Birth = 0
	}
	if m.SpouseBirth > today || (m.SpouseBirth != 0 && m.SpouseBirth.AgeLast(today) > oldestAge && m.Status.InPay()) {
		y.findOfSpouse(impossibleDate, i, fmt.Sprintf("spouse born %s, in a census at %s", m.SpouseBirth, today))
		y.edit(i).SpouseBirth = 0
	}
	// A beneficiary's row may carry the member's dates of hire and retirement.
	own := m.Status != census.Beneficiary
	switch {
	case m.Hired > y.tomorrow:
		y.find(impossibleDate, i, fmt.Sprintf("hired %s, in a census at %s", m.Hired, today))
		y.edit(i).Hired = 0
	case own && m.Hired != 0 && m.Hired <= m.Birth:
		y.find(impossibleDate, i, fmt.Sprintf("hired %s, and born %s", m.Hired, m.Birth))
		y.edit(i).Hired = 0
	}
	switch {
	case m.Status.InPay() && m.Retired > y.tomorrow:
		y.find(impossibleDate, i, fmt.Sprintf("in pay from %s, in a census at %s", m.Retired, today))
		y.edit(i).Retired = 0
	case own && m.Retired != 0 && m.Retired <= m.Birth:
		y.find(impossibleDate, i, fmt.Sprintf("retired %s, and born %s", m.Retired, m.Birth))
		y.edit(i).Retired = 0
	}
}

func (y *year) checkSigns(i int) {
	m := &y.members[i]
	if m.Pay < 0 {
		y.find(negativeAmount, i, "pay is "+dollars(m.Pay))
	}
	if m.Benefit < 0 {
		y.find(negativeAmount, i, "the benefit is "+dollars(m.Benefit))
	}
	if m.Service < 0 {
		y.find(negativeAmount, i, "service is "+years(m.Service))
	}
	if m.Balance < 0 {
		if detail := "the balance is " + dollars(m.Balance); !y.holdBalance(negativeBalance, i, detail) {
			y.find(negativeBalance, i, detail)
		}
	}
	// A census with no balances at all is of a plan without member contributions.
	if m.Missing&census.FieldBalance != 0 && m.Status.InService() && y.defaults.anyBalance {
		y.find(missingBalance, i, "no balance, where other members have one")
	}
}

func (y *year) checkRanges(i int) {
	m := &y.members[i]
	if m.Pay.Dollars() > y.rules[highPay].threshold {
		y.find(highPay, i, "pay is "+dollars(m.Pay))
	}
	if m.Benefit.Dollars() > y.rules[highBenefit].threshold {
		y.find(highBenefit, i, "the benefit is "+dollars(m.Benefit))
	}
	y.checkSpouse(i)
	if m.Birth == 0 {
		return
	}
	months := m.Birth.MonthsTo(y.given.Date)
	age := float64(months / 12)
	switch {
	case age < y.rules[tooYoung].threshold && m.Status != census.Beneficiary:
		y.find(tooYoung, i, aged(m, months))
	case age > y.rules[tooOld].threshold:
		y.find(tooOld, i, aged(m, months))
	case age > y.rules[tooOldInService].threshold && m.Status == census.Active:
		y.find(tooOldInService, i, aged(m, months))
	}
	if m.Service > 0 && m.Status != census.Beneficiary && float64(months)/12-m.Service < y.rules[serviceTooLong].threshold {
		y.find(serviceTooLong, i, fmt.Sprintf("%s of service at age %d", years(m.Service), months/12))
	}
}

// checkColumns catches a column whose header was not recognized, which would be valued as blank. Each
// file has headers of its own. A balance that only some files lack is found row by row.
func (y *year) checkColumns(read []census.Finding) {
	type given struct{ pensioners, retirees, forms, spouses bool }
	files := make([]given, len(y.given.Files))
	var inService, balances bool
	for i := range y.given.Members {
		switch m := &y.given.Members[i]; {
		case hasForm(m):
			f := &files[m.File]
			*f = given{true, f.retirees || m.Status == census.Retired, f.forms || m.Form != "", f.spouses || m.SpouseBirth != 0}
		case m.Status.InService():
			inService, balances = true, balances || m.Missing&census.FieldBalance == 0
		}
	}
	anyForms := slices.ContainsFunc(files, func(f given) bool { return f.forms })
	anySpouses := slices.ContainsFunc(files, func(f given) bool { return f.spouses })
	for i, f := range files {
		unread := slices.ContainsFunc(read, func(r census.Finding) bool { return r.Rule == census.UnreadColumn && r.At.File == y.given.Files[i] })
		// A file of disabled members alone often has no forms to give.
		if f.pensioners && !f.forms && y.plan.anyJoint && (f.retirees || unread || !anyForms) {
			y.findInFile(emptyColumn, i, "no retiree here has a form of payment, so all are valued as life annuities")
		}
		if f.pensioners && !f.spouses && y.plan.spousePension && anySpouses && unread {
			y.findInFile(emptyColumn, i, "no retiree here has a spouse's date of birth, as those in other files do")
		}
	}
	if inService && !balances && y.plan.contributory {
		y.findInFile(emptyColumn, 0, "no member in service has a balance, so past contributions are valued as zero")
	}
}

func aged(m *census.Member, months int) string {
	return fmt.Sprintf("%s at age %d, born %s", statusText(m), months/12, m.Birth)
}

func statusText(m *census.Member) string {
	if m.Status == census.Left && m.Exit != census.ExitMissing {
		return "left (" + m.Exit.String() + ")"
	}
	if m.Status == census.DROP {
		return "in DROP"
	}
	return strings.ReplaceAll(m.Status.String(), "_", "-")
}

func dollars(c census.Cents) string {
	if c < 0 {
		return "-" + dollars(-c)
	}
	return "$" + strings.TrimSuffix(c.Text(), ".00")
}

func years(service float64) string { return strconv.FormatFloat(service, 'f', 2, 64) + " years" }

// yearsBefore is the day that many years, to the nearest month, before a date.
func yearsBefore(date plan.Date, years float64) plan.Date {
	months := date.Year()*12 + date.Month() - 1 - int(float64(years*12)+0.5)
	day, _ := plan.NewDate(months/12, months%12+1, min(date.Day(), 28))
	return day
}
