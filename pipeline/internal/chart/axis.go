package chart

import (
	"math"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/figure"
)

// Axis is a scale of equal, round steps.
type Axis struct {
	unit      figure.Unit
	first     float64 // the lowest tick, in steps
	step      float64
	Intervals int
}

// newAxis finds the finest round step that covers low to high in at most the given intervals.
func newAxis(unit figure.Unit, low, high float64, intervals int) Axis {
	if high-low <= 1e-9*max(math.Abs(low), math.Abs(high), 1e-3) {
		low, high = min(low, 0), max(high, 0)
		if high-low < 1e-9 {
			low, high = 0, 1
		}
	}
	const noise = 1e-9
	power := math.Pow(10, math.Floor(math.Log10((high-low)/float64(intervals))))
	whole := unit == figure.Count || unit == figure.Year
	for ; ; power *= 10 {
		for _, multiple := range []float64{1, 2, 2.5, 5} {
			step := multiple * power
			first, last := math.Floor(low/step+noise), math.Ceil(high/step-noise)
			if last-first <= float64(intervals) && (!whole || step == math.Floor(step)) {
				return Axis{unit: unit, first: first, step: step, Intervals: max(int(last-first), 1)}
			}
		}
	}
}

// Tick is the value at the ith gridline, from 0 to Intervals.
func (a Axis) Tick(i int) float64 { return (a.first + float64(i)) * a.step }

// Share is how far along the axis a value lies, from 0 to 1.
func (a Axis) Share(value float64) float64 { return (value/a.step - a.first) / float64(a.Intervals) }

// Text prints a tick with no more digits than the step needs: $2.5B, 40%, 150,000.
func (a Axis) Text(i int) string {
	format, suffix := figure.Format{Unit: a.unit}, ""
	largest := max(math.Abs(a.Tick(0)), math.Abs(a.Tick(a.Intervals)))
	if a.unit == figure.Dollars || a.unit == figure.Count {
		for n, letter := range []string{"M", "B", "T"} {
			if scale := 6 + 3*n; largest >= math.Pow10(scale) {
				format.Scale, suffix = scale, letter
			}
		}
	}
	step := a.step / math.Pow10(format.Scale)
	if a.unit == figure.Percent {
		step *= 100
	}
	for ; format.Places < 12 && math.Abs(step-math.Round(step)) > 1e-6*step; step *= 10 {
		format.Places++
	}
	value := a.Tick(i)
	if value == 0 {
		format.Places, suffix = 0, ""
	}
	text := format.Text(decimal.NewFromFloat(math.Abs(value))) + suffix
	if a.unit == figure.Dollars {
		text = "$" + text
	}
	if value < 0 {
		return "(" + text + ")"
	}
	return text
}

// ValueAxis covers the first axis's series in at most that many intervals. Bars always stand on zero.
func (c *Chart) ValueAxis(intervals int) Axis {
	if !c.HasBars() {
		return lineAxis(c.Series, intervals)
	}
	low, high := 0.0, 0.0
	for _, b := range slices.Concat(c.Bars()...) {
		low, high = min(low, b.To), max(high, b.To)
	}
	return newAxis(c.Series[0].Unit, low, high, intervals)
}

// Axes gives both value axes, which share their gridlines. The second is unset when no series uses it.
func (c *Chart) Axes(intervals int) (first, second Axis) {
	first = c.ValueAxis(intervals)
	if len(c.Second) > 0 {
		first.Intervals = max(first.Intervals, 3)
		second = lineAxis(c.Second, first.Intervals)
		second.Intervals = first.Intervals
	}
	return first, second
}

// lineAxis leaves out zero only when the lines would otherwise be pressed flat.
func lineAxis(all []Series, intervals int) Axis {
	low, high := math.Inf(1), math.Inf(-1)
	for _, s := range all {
		for _, value := range s.Values {
			if !math.IsNaN(value) {
				low, high = min(low, value), max(high, value)
			}
		}
	}
	if low < high*0.7 {
		low, high = min(low, 0), max(high, 0)
	}
	return newAxis(all[0].Unit, low, high, intervals)
}
