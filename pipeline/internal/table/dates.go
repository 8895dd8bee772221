package table

import (
	"cmp"
	"fmt"
	"math/bits"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/plan"
)

// Order is the order of the parts of a date such as 03/04/55, or a set of such orders.
type Order uint8

// The orders, the likeliest first.
const (
	MonthFirst Order = 1 << iota
	DayFirst
	YearFirst
	anyOrder = MonthFirst | DayFirst | YearFirst
)

func (o Order) likeliest() Order { return o & -o }

func (o Order) String() string {
	return [...]string{"month first", "day first", "year first"}[bits.TrailingZeros8(uint8(o))]
}

// Day is a date that was read. A Date of zero means that the cell is a placeholder for none.
type Day struct {
	Date      plan.Date // the first of the month or year, where the cell gives no more
	Precision Precision
	ShortYear bool
}

// Dates reads one column of dates. The order of day and month depends on the other cells, so a
// caller parses them all, calls SettleDates, and parses again if it says to.
type Dates struct {
	Header   string
	Declared Order
	From1904 bool

	order      Order
	excluded   Order   // orders that some cell rules out
	narrowedBy witness // the last cell to rule one out
	contrary   witness // a cell that fits none of the orders left
	doubt      witness // a cell whose date depends on the order
	serial     witness
	loneYear   witness
	allSerials bool
}

// Parse reads a cell that is not missing. A two-digit year is taken as the last one that is not
// after latest.
func (c *Dates) Parse(cell Cell, line int, latest plan.Date) (Day, error) {
	if date, ok := parseISO(cell.Text); ok {
		return Day{Date: date}, nil
	}
	w, err := parseDate(cell.Text)
	if err != nil || w.absent || w.parts[0] == 9999 {
		return Day{}, err
	}
	switch {
	case w.serial > 0 && w.precision == ToTheYear && !c.allSerials:
		c.loneYear.note(cell.Text, line)
	case w.serial > 0:
		c.serial.note(cell.Text, line)
		return Day{Date: fromSerial(w.serial, c.From1904)}, nil
	case w.unordered && c.Declared == 0:
		c.observe(w, witness{cell.Text, line}, latest)
	}
	date, ok := w.in(cmp.Or(c.Declared, c.order, MonthFirst), latest)
	if !ok {
		return Day{}, ErrNoSuchDay
	}
	return Day{date, w.precision, w.shortYear}, nil
}

func (w written) in(order Order, latest plan.Date) (plan.Date, bool) {
	year, month, day := w.parts[0], w.parts[1], w.parts[2]
	switch {
	case w.precision == ToTheYear:
		month, day = 1, 1
	case w.precision == ToTheMonth:
		day = 1
	case w.unordered && order == MonthFirst:
		month, day, year = year, month, day
	case w.unordered && order == DayFirst:
		day, year = year, day
	}
	if w.shortYear {
		if year += latest.Year() / 100 * 100; plan.Date(year*10000+month*100+day) > latest {
			year -= 100
		}
	}
	date, ok := plan.NewDate(year, month, day)
	return date, ok && isYear(year)
}

func (c *Dates) observe(w written, cell witness, latest plan.Date) {
	var fits Order
	var first plan.Date
	for order := MonthFirst; order <= YearFirst; order <<= 1 {
		if date, ok := w.in(order, latest); ok {
			if fits |= order; first != 0 && date != first {
				c.doubt.note(cell.text, cell.line)
			}
			first = date
		}
	}
	switch left := c.left(); {
	case fits == 0:
	case fits&left == 0:
		c.contrary.note(cell.text, cell.line)
	case fits&left != left:
		c.excluded, c.narrowedBy = anyOrder&^(fits&left), cell
	}
}

func (c *Dates) left() Order { return anyOrder &^ c.excluded }

// DateRemedy says what to do about a cell that is not a date.
const DateRemedy = "Write it as 1955-03-03, 3/3/1955 or March 3, 1955, or leave it empty."

// SettleDates fixes each column's order: by its own cells, or else by the file's other columns, or
// else as month first, with a warning. It reports whether any column must be parsed again. The hint
// names the setting that declares the order, if there is one.
func (s *Sheet) SettleDates(columns []*Dates, hint string, problems, warnings *diag.List) (again bool) {
	hint = cmp.Or(hint, "Write the dates as 1955-03-03.")
	shared := anyOrder
	for _, c := range columns {
		shared &= c.left()
	}
	for _, c := range columns {
		// Among serials, 1955 is a day in 1905.
		if c.serial.seen() && c.loneYear.seen() && !c.allSerials {
			c.allSerials, again = true, true
		}
		left := cmp.Or(shared, c.left())
		switch {
		case c.Declared != 0:
			continue
		case c.contrary.seen():
			problems.Add(diag.Position{File: s.Name, Line: c.contrary.line},
				fmt.Sprintf("%s mixes orders: %s is %s, and %s cannot be", c.Header, c.narrowedBy, c.left(), Quote(c.contrary.text)),
				"Correct the one that is wrong. "+hint)
		case c.doubt.seen() && left != left.likeliest():
			warnings.Add(diag.Position{File: s.Name, Line: c.doubt.line},
				fmt.Sprintf("nothing shows the order of %s, such as %s, so it is read %s", c.Header, Quote(c.doubt.text), left), hint)
		}
		again = again || (left.likeliest() != cmp.Or(c.order, MonthFirst) && (c.doubt.seen() || c.narrowedBy.seen()))
		c.order = left.likeliest()
	}
	return again
}
