package diff

import (
	"fmt"
	"slices"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/figurefile"
)

// continuity is how the new report's earlier years agree with the old report's own figures.
type continuity struct {
	years     int // between the two valuations
	otherPlan bool
	agreed    int
	unmatched []figure.ID // of those years, and not in the old report
	restated  []*change   // sources first, then what follows from them by formula
	rounded   []*change   // that history holds to the thousand or so, and what follows from them
}

// opening is a figure that a year starts from, when it does not simply take last year's.
type opening struct {
	id, closing figure.ID
	unless      figure.ID // where the report has this, the opening figure is a formula over it
}

var openings = []opening{
	{id: "assets.restated", closing: "assets.actuarial"},
	{id: "statement.opening", closing: "assets.net", unless: "prior.assets.net"},
}

// checkContinuity is nil unless the new valuation is a whole number of years after the old one.
func checkContinuity(old, new Side) *continuity {
	c := &continuity{years: yearsBetween(old, new)}
	if c.years < 1 {
		return nil
	}
	// A plan may be renamed from one year to the next, and its continuity matters all the more.
	if c.otherPlan = old.Plan != new.Plan; c.otherPlan && c.years > 1 {
		return nil
	}
	for _, f := range new.Figures {
		own, ok := c.ownID(f.ID, new)
		switch pair := (&change{old.Figure(own), f}); {
		case !ok || isEcho(f.ID):
		case pair.old == nil:
			c.unmatched = append(c.unmatched, f.ID)
		case agree(pair):
			c.agreed++
		default:
			c.restated = append(c.restated, pair)
		}
	}
	c.setRoundingApart(new)
	slices.SortStableFunc(c.restated, func(a, b *change) int { return compareTruth(followsByFormula(a), followsByFormula(b)) })
	return c
}

// setRoundingApart finds the amounts that history rounds, and the formulas that would agree without that.
func (c *continuity) setRoundingApart(new Side) {
	exact := newWhatIf(new.Report)
	for _, pair := range c.restated {
		if isRounded(pair) {
			exact.hold(pair.new.ID, pair.old.Value)
		}
	}
	c.restated = slices.DeleteFunc(c.restated, func(pair *change) bool {
		unrounded, again := *pair.new.Figure, exact.figure(pair.new.ID)
		unrounded.Value, unrounded.NA = again.Value, again.NA
		rounded := agree(&change{pair.old, &figurefile.Figure{Figure: &unrounded}})
		if rounded {
			c.rounded = append(c.rounded, pair)
		}
		return rounded
	})
}

// isRounded accepts the nearest thousand dollars, and a coarser step up to a million if that is within 1%.
func isRounded(pair *change) bool {
	if _, ok := pair.amount(); !ok || pair.new.Kind == figure.Formula || pair.new.Unit != figure.Dollars || pair.new.Value.IsZero() {
		return false
	}
	near := pair.size().Shift(2).LessThan(pair.old.Value.Abs())
	return slices.ContainsFunc([]int32{-3, -5, -6}, func(places int32) bool {
		return pair.old.Value.Round(places).Equal(pair.new.Value) && (places == -3 || near)
	})
}

func followsByFormula(pair *change) bool {
	return isEarlier(pair.new.ID) && pair.new.Kind == figure.Formula
}

// ownID is the old report's id for a figure of the new one that speaks of the old year or before it.
func (c *continuity) ownID(id figure.ID, new Side) (figure.ID, bool) {
	for _, o := range openings {
		if o.id == id && c.years == 1 && new.Figure(o.unless) == nil {
			return o.closing, true
		}
	}
	yearsAgo, base := figure.SplitYear(id)
	if yearsAgo < c.years {
		return "", false
	}
	return figure.InYear(yearsAgo-c.years, base), true
}

// agree lets history hold a value to the decimals that either report prints.
func agree(pair *change) bool {
	if !pair.moved() {
		return true
	}
	_, comparable := pair.amount()
	format := pair.new.Format()
	format.Places = min(pair.old.Places, pair.new.Places)
	return comparable && format.Printed(pair.old.Value).Equal(format.Printed(pair.new.Value))
}

func (c *continuity) verdict() string {
	checked := c.agreed + len(c.rounded) + len(c.restated)
	var text string
	switch {
	case checked == 0:
		text = "Continuity cannot be checked: the new report has no figure that the old one has for the same year."
	case len(c.restated) == 0:
		text = fmt.Sprintf("Continuity holds: %s checked against the old report, and none restated.", diag.Counted(checked, "earlier or opening figure"))
	default:
		text = fmt.Sprintf("Continuity: %s checked against the old report, and %d restated.", diag.Counted(checked, "earlier or opening figure"), len(c.restated))
	}
	if len(c.rounded) > 0 {
		text += fmt.Sprintf(" History's rounding moves %d.", len(c.rounded))
	}
	if checked > 0 && len(c.unmatched) > 0 {
		text += fmt.Sprintf(" The old report lacks %d more.", len(c.unmatched))
	}
	if c.otherPlan {
		text += " The two plans have different names."
	}
	return text
}
