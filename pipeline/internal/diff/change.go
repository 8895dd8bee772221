package diff

import (
	"cmp"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/figurefile"
)

// change is one figure on both sides. A side that lacks it is nil.
type change struct{ old, new *figurefile.Figure }

// latest is the side that names the figure.
func (c *change) latest() *figurefile.Figure { return cmp.Or(c.new, c.old) }

func (c *change) onOneSide() bool { return c.old == nil || c.new == nil }

func (c *change) moved() bool {
	return !c.onOneSide() && (c.old.NA != c.new.NA || c.old.Unit != c.new.Unit || !c.old.NA && !c.old.Value.Equal(c.new.Value))
}

// redefined reports another formula, or another kind of source.
func (c *change) redefined() bool {
	if c.onOneSide() {
		return false
	}
	return c.old.Kind != c.new.Kind || c.old.Written != c.new.Written && c.old.Written != "" && c.new.Written != ""
}

// amount is the new value less the old one, where both exist and are in one unit.
func (c *change) amount() (decimal.Decimal, bool) {
	if c.onOneSide() || c.old.NA || c.new.NA || c.old.Unit != c.new.Unit {
		return decimal.Zero, false
	}
	return c.new.Value.Sub(c.old.Value), true
}

// ratioPlaces is the precision of a relative change, as a fraction.
const ratioPlaces = 10

// relative is the amount over the old value's size. A percentage and a year have none.
func (c *change) relative() (decimal.Decimal, bool) {
	amount, ok := c.amount()
	if !ok || c.old.Value.IsZero() || c.new.Unit == figure.Percent || c.new.Unit == figure.Year {
		return decimal.Zero, false
	}
	return amount.DivRound(c.old.Value.Abs(), ratioPlaces), true
}

// size ranks the changes of one table.
func (c *change) size() decimal.Decimal {
	if amount, ok := c.amount(); ok {
		return amount.Abs()
	}
	return c.latest().Value.Abs()
}

// shows reports whether the two values print differently.
func (c *change) shows() bool {
	if _, ok := c.amount(); !ok {
		return c.onOneSide() || c.moved()
	}
	format := c.new.Format()
	format.Places = max(c.old.Places, c.new.Places)
	return !format.Printed(c.old.Value).Equal(format.Printed(c.new.Value))
}

// Thresholds hide small changes. The zero value hides none.
type Thresholds struct {
	Dollars decimal.Decimal
	Percent decimal.Decimal // of the old value; for a percentage, in points
}

func (t Thresholds) set() bool { return t.Dollars.IsPositive() || t.Percent.IsPositive() }

// reachedBy requires a change to reach both thresholds. Under either, a change too fine to print is
// hidden too, or a dollar would still show in the twentieth decimal of every ratio.
func (t Thresholds) reachedBy(c *change) bool {
	amount, ok := c.amount()
	switch {
	case !ok || !t.set():
		return true
	case !c.shows(), c.new.Unit == figure.Dollars && amount.Abs().LessThan(t.Dollars):
		return false
	case c.new.Unit == figure.Percent:
		return amount.Abs().Shift(2).GreaterThanOrEqual(t.Percent)
	case c.new.Unit == figure.Year:
		return true
	}
	return amount.Abs().Shift(2).GreaterThanOrEqual(t.Percent.Mul(c.old.Value.Abs()))
}

// isEcho reports a figure that only repeats others: a side of a check, or an exhibit's own column of
// changes.
func isEcho(id figure.ID) bool {
	_, id = figure.SplitGroup(id)
	first, _, _ := strings.Cut(string(id), ".")
	return first == "change" || first == "difference" || strings.Contains("."+string(id), ".check.")
}

func isEarlier(id figure.ID) bool {
	yearsAgo, _ := figure.SplitYear(id)
	return yearsAgo > 0
}

func bySize(a, b *change) int { return a.size().Cmp(b.size()) }
