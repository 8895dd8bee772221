package pdf

import (
	"math"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/figure"
)

// axis is a scale of equal, round steps.
type axis struct {
	unit      figure.Unit
	first     float64 // the lowest tick, in steps
	step      float64
	intervals int
}

// newAxis finds the finest round step that covers low to high in at most the given intervals.
func newAxis(unit figure.Unit, low, high float64, intervals int) axis {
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
				return axis{unit: unit, first: first, step: step, intervals: max(int(last-first), 1)}
			}
		}
	}
}

func (a axis) tick(i int) float64 { return (a.first + float64(i)) * a.step }

// share is how far along the axis a value lies, from 0 to 1.
func (a axis) share(value float64) float64 { return (value/a.step - a.first) / float64(a.intervals) }

// text prints a tick with no more digits than the step needs: $2.5B, 40%, 150,000.
func (a axis) text(i int) string {
	format, suffix := figure.Format{Unit: a.unit}, ""
	largest := max(math.Abs(a.tick(0)), math.Abs(a.tick(a.intervals)))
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
	value := a.tick(i)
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
