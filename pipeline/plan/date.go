package plan

import (
	"fmt"
	"time"
)

// Date is a calendar day, held as the number yyyymmdd so that dates compare with < and ==.
// The zero Date is a missing one.
type Date int32

// NewDate returns the day, and false when the calendar has no such day.
func NewDate(year, month, day int) (Date, bool) {
	if year < 1 || year > 9999 || month < 1 || month > 12 || day < 1 || day > daysIn(year, month) {
		return 0, false
	}
	return dateOf(year, month, day), true
}

func dateOf(year, month, day int) Date { return Date(year*10000 + month*100 + day) }

func daysIn(year, month int) int {
	switch {
	case month == 2 && year%4 == 0 && (year%100 != 0 || year%400 == 0):
		return 29
	case month == 2:
		return 28
	case month == 4 || month == 6 || month == 9 || month == 11:
		return 30
	}
	return 31
}

// Year is the calendar year.
func (d Date) Year() int { return int(d) / 10000 }

// Month is 1 for January.
func (d Date) Month() int { return int(d) / 100 % 100 }

// Day is the day of the month.
func (d Date) Day() int { return int(d) % 100 }

func (d Date) endsMonth() bool { return d.Day() == daysIn(d.Year(), d.Month()) }

// Time is midnight UTC at the start of the day.
func (d Date) Time() time.Time {
	return time.Date(d.Year(), time.Month(d.Month()), d.Day(), 0, 0, 0, 0, time.UTC)
}

// String is the date as year-month-day.
func (d Date) String() string { return fmt.Sprintf("%04d-%02d-%02d", d.Year(), d.Month(), d.Day()) }

// Long is the date as a report prints it: June 30, 1999.
func (d Date) Long() string { return d.Time().Format("January 2, 2006") }

// AddYears returns the same day n years on. February 29 becomes February 28 in a common year.
func (d Date) AddYears(n int) Date {
	year := d.Year() + n
	return dateOf(year, d.Month(), min(d.Day(), daysIn(year, d.Month())))
}

// AddDays returns the day n days on.
func (d Date) AddDays(n int) Date {
	// The days either side of the valuation date are asked for once a member, and need no clock.
	if year, month, day := d.Year(), d.Month(), d.Day()+n; month >= 1 && month <= 12 {
		switch last := daysIn(year, month); {
		case day >= 1 && day <= last:
			return dateOf(year, month, day)
		case day == 0 && month == 1:
			return dateOf(year-1, 12, 31)
		case day == 0:
			return dateOf(year, month-1, daysIn(year, month-1))
		case day == last+1:
			return dateOf(year+month/12, month%12+1, 1)
		}
	}
	year, month, day := time.Date(d.Year(), time.Month(d.Month()), d.Day()+n, 0, 0, 0, 0, time.UTC).Date()
	return dateOf(year, int(month), day)
}

// MonthsTo counts the months completed from d to on. It is the one measure of age, in every
// exhibit and in the engine. A month that lacks the day completes on the first of the next, so a
// member born on February 29 has a birthday on March 1 in a common year.
func (d Date) MonthsTo(on Date) int {
	months := (on.Year()-d.Year())*12 + on.Month() - d.Month()
	if on.Day() < d.Day() {
		months--
	}
	return months
}

// AgeLast is the age at the last birthday of someone born on d.
func (d Date) AgeLast(on Date) int { return wholeYears(d.MonthsTo(on)) }

// AgeNearest is the age at the nearest birthday of someone born on d.
func (d Date) AgeNearest(on Date) int { return wholeYears(d.MonthsTo(on) + 6) }

func wholeYears(months int) int {
	if months < 0 {
		months -= 11
	}
	return months / 12
}
