package plan

import "testing"

func TestCalendarNamesItsYears(t *testing.T) {
	for _, test := range []struct {
		date, start, end, prior, next  Date
		name, planYear, contributionIn int
	}{
		{20260630, 20260701, 20260630, 20250630, 20270630, 2026, 2026, 2027},
		{20260701, 20260701, 20260630, 20250701, 20270701, 2026, 2026, 2027},
		{20261231, 20270101, 20261231, 20251231, 20271231, 2026, 2027, 2027},
		{20270101, 20270101, 20261231, 20260101, 20280101, 2027, 2027, 2027},
		{20250228, 20250301, 20250228, 20240229, 20260228, 2025, 2025, 2026},
		{20270228, 20270301, 20270228, 20260228, 20280229, 2027, 2027, 2028},
		{20260415, 20260416, 20260415, 20250415, 20270415, 2026, 2026, 2027},
	} {
		c, got := CalendarOn(test.date), test
		got.start, got.end, got.prior, got.next = c.Start(), c.End(), c.Prior().Date(), c.Next().Date()
		if got.name, got.planYear, got.contributionIn = c.Year(), c.PlanYear(0), c.ContributionYear(0); got != test {
			t.Errorf("got %v, want %v", got, test)
		}
	}
}

func TestAMonthsLastDayIsTheNextMonthsFirst(t *testing.T) {
	for year := 2023; year <= 2025; year++ {
		for month := 1; month <= 12; month++ {
			lastDay := dateOf(year, month, daysIn(year, month))
			last, first := CalendarOn(lastDay), CalendarOn(lastDay.AddDays(1))
			answers := func(c Calendar) [9]int {
				return [...]int{
					int(c.Start()), int(c.MeasurementDate()), c.PlanYear(3), c.ContributionYear(1), int(c.StartOf(2032)),
					int(c.Prior().Start()), int(c.Next().End()), c.MonthsTo(20301001), c.MonthsSince(20200302),
				}
			}
			if answers(last) != answers(first) {
				t.Errorf("%s gives %v, and the day after %v", lastDay, answers(last), answers(first))
			}
			if last.MonthsTo(20300930) != last.MonthsTo(20301001) {
				t.Errorf("from %s, September 30 and October 1 are a month apart", lastDay)
			}
			if years, whole := first.Next().Next().YearsSince(last); years != 2 || !whole {
				t.Errorf("two valuations after %s is %d years later (whole: %v)", lastDay, years, whole)
			}
			if _, whole := CalendarOn(lastDay.AddDays(400)).YearsSince(last); whole {
				t.Errorf("400 days after %s is whole years later", lastDay)
			}
		}
	}
}
