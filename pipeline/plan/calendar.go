package plan

// Calendar answers every question about time for one valuation. The last day of a month and the
// first day of the next are the same instant, so only Date and Year tell them apart.
type Calendar struct {
	date      Date
	period    int // years from one valuation to the next
	fiscalEnd int // the month that ends the employer's fiscal year, or 0 if that is the plan year
}

// CalendarOn is the calendar of a yearly valuation whose fiscal year is its plan year.
func CalendarOn(date Date) Calendar { return Calendar{date: date, period: 1} }

// Date is the valuation date as the folder states it. Ages are taken on it.
func (c Calendar) Date() Date { return c.date }

// Year names the valuation: its census, its column of history and the settings that cite it.
func (c Calendar) Year() int { return c.date.Year() }

// Start is the first day of the coming plan year.
func (c Calendar) Start() Date {
	if c.date.Day() == 1 {
		return c.date
	}
	return c.date.AddDays(1)
}

// End is the last day of the plan year just ended.
func (c Calendar) End() Date { return c.Start().AddDays(-1) }

// MonthsLater is the calendar of a year that ends that many months after the plan year does, as a
// later measurement year may. The employer's fiscal year stays where it is. Months must not be negative.
func (c Calendar) MonthsLater(months int) Calendar {
	if months == 0 {
		return c
	}
	end := c.End()
	if c.fiscalEnd == 0 && end.endsMonth() {
		c.fiscalEnd = end.Month()
	}
	months += end.Month() - 1
	year, month := end.Year()+months/12, months%12+1
	if c.date = dateOf(year, month, daysIn(year, month)); !end.endsMonth() {
		c.date = min(c.date, dateOf(year, month, end.Day()))
	}
	return c
}

// MeasurementDate is the day as of which the accounts measure the plan.
func (c Calendar) MeasurementDate() Date { return c.End() }

// PlanYear is the calendar year in which plan year t begins. The coming one is 0.
func (c Calendar) PlanYear(t int) int { return c.Start().Year() + t }

// StartOf is the first day of the plan year that begins in a calendar year.
func (c Calendar) StartOf(planYear int) Date { return c.shift(planYear - c.PlanYear(0)).Start() }

// FiscalYear names one of the plan's own years by the calendar year in which it ends. The one just
// ended is 0.
func (c Calendar) FiscalYear(n int) int { return c.End().Year() + n }

// EmployerYearEnd is the last day of one of the employer's fiscal years. Year 1 is the first that
// begins on or after the valuation date, so year 0 has just ended or is under way.
func (c Calendar) EmployerYearEnd(n int) Date {
	end := c.shift(n).End()
	if c.fiscalEnd == 0 {
		return end
	}
	year := end.Year()
	if c.fiscalEnd < end.Month() {
		year++
	}
	return dateOf(year, c.fiscalEnd, daysIn(year, c.fiscalEnd))
}

// EmployerYear names the employer's fiscal year n by the calendar year in which it ends.
func (c Calendar) EmployerYear(n int) int { return c.EmployerYearEnd(n).Year() }

// MonthsToEmployerYear counts the months from the valuation to the start of the employer's next
// fiscal year. It is 0 where that is the plan year.
func (c Calendar) MonthsToEmployerYear() int { return c.MonthsTo(c.EmployerYearEnd(0).AddDays(1)) }

// ContributionYear is the employer's fiscal year whose contribution the valuation sets, when that
// is lag years after the next to begin.
func (c Calendar) ContributionYear(lag int) int { return c.EmployerYear(1 + lag) }

// MonthsTo counts the whole months of the plan's future that pass before a change on that day.
func (c Calendar) MonthsTo(day Date) int {
	if day.endsMonth() {
		day = day.AddDays(1)
	}
	return c.Start().MonthsTo(day)
}

// PlanYearNearest is the plan year whose first day is nearest to a day, or the earlier of two.
func (c Calendar) PlanYearNearest(day Date) int {
	return wholeYears(c.Start().MonthsTo(day.AddDays(-1)) + 6)
}

// MonthsSince counts the whole months from a day to the start of the coming plan year.
func (c Calendar) MonthsSince(day Date) int { return day.MonthsTo(c.Start()) }

// Period is the years since the last valuation.
func (c Calendar) Period() int { return c.period }

// Prior is the last valuation's calendar.
func (c Calendar) Prior() Calendar { return c.shift(-c.period) }

// Next is the next valuation's calendar.
func (c Calendar) Next() Calendar { return c.shift(c.period) }

// In is the calendar of the valuation that another year names.
func (c Calendar) In(year int) Calendar { return c.shift(year - c.Year()) }

// shift keeps the end of February at the end of February.
func (c Calendar) shift(years int) Calendar {
	if year, month := c.Year()+years, c.date.Month(); c.date.endsMonth() {
		c.date = dateOf(year, month, daysIn(year, month))
	} else {
		c.date = c.date.AddYears(years)
	}
	return c
}

// YearsSince is the time from an earlier valuation to this one, and whether that is whole years.
func (c Calendar) YearsSince(earlier Calendar) (years int, whole bool) {
	years = c.FiscalYear(0) - earlier.FiscalYear(0)
	return years, earlier.shift(years).Start() == c.Start() || c.shift(-years).Start() == earlier.Start() ||
		earlier.date.AddYears(years) == c.date
}
