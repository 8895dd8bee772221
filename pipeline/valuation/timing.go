package valuation

import (
	"cmp"
	"slices"

	"github.com/annuary/annuary/pipeline/internal/vector"
	"github.com/annuary/annuary/pipeline/plan"
)

// exitTime is when in a plan year members leave.
type exitTime uint8

const (
	yearStart exitTime = iota
	midYear
	yearEnd
	exitTimes
)

// passed is the part of the year that is worked before the exit.
func (e exitTime) passed() float64 { return float64(float64(e) / 2) }

func (e exitTime) wholeYears() int { return int(e / 2) }

func (m *model) timeOf(d plan.Decrement) exitTime {
	switch cmp.Or(d.Timing, m.settings.Assumptions.Timing) {
	case plan.ExitAtStart:
		return yearStart
	case plan.ExitAtEnd:
		return yearEnd
	default:
		return midYear
	}
}

func (m *model) judgesAtExit() bool { return m.settings.Assumptions.Eligibility == "exit" }

// passed is the part of the plan year that a view adds to age and service.
func (c *compiler) passed(v view) ref {
	passed := c.uniform(inPassed, 0, vector.Exit)
	switch {
	case (v.judging || v.yearAgo) && !c.model.judgesAtExit():
		return 0
	case v.stage == atExit:
		return passed
	case v.wholeAge:
		return c.wholeYears(passed)
	}
	return 0
}

// wholeYears is 1 once the whole year has passed. It costs nothing in a plan where nobody leaves then.
func (c *compiler) wholeYears(passed ref) ref {
	if !slices.ContainsFunc(c.model.settings.Assumptions.Decrements, func(d plan.Decrement) bool { return c.model.timeOf(d) == yearEnd }) {
		return 0
	}
	return c.Apply(vector.Floor, passed, 0)
}
