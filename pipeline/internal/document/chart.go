package document

import (
	"math"
	"slices"

	"github.com/annuary/annuary/pipeline/figure"
)

// ChartKind is how a chart draws its table.
type ChartKind string

// The kinds of chart.
const (
	Bars      ChartKind = "bars"      // the columns side by side
	Stacked   ChartKind = "stacked"   // the columns on top of each other
	Lines     ChartKind = "lines"     // a line for each column
	Shares    ChartKind = "shares"    // the first column's rows as parts of a whole
	Waterfall ChartKind = "waterfall" // the first column's rows as steps; a Total row stands on the axis
	Fan       ChartKind = "fan"       // columns are percentiles in rising order, the middle one a line
	Intervals ChartKind = "intervals" // points, the low and high ends of their intervals, and then lines
)

// Chart draws a table: its rows are the categories and its columns the series. A cell without a
// Format.Unit, or one that is N/A, is a gap. Series in a second unit go on a second axis, as lines.
type Chart struct {
	Kind   ChartKind
	Tabled bool // prints its table beside it
	Once   bool // it is worth drawing only if no earlier chart has drawn its figures
	Exhibit
}

// IntervalColumns is how many columns of a chart of Intervals come before its lines.
const IntervalColumns = 3

// What a chart needs in order to say more than a sentence would.
const (
	fewestPoints = 3
	largestSlice = 0.9 // of the whole
	// A series is flat if it moves by less than a share of the chart's largest figure. Bars stand on
	// zero, so they need more than a line, whose axis can close in on it.
	flatLine, flatBars = 0.01, 0.05
)

// ShowsSomething reports whether the chart is worth drawing: it has three points, bars, steps or
// slices, no slice is nearly the whole, and some series is not flat.
func (c *Chart) ShowsSomething() bool {
	series := make([][]float64, len(c.Columns))
	largest := map[figure.Unit]float64{}
	units := make([]figure.Unit, len(c.Columns))
	parts, points := c.Kind == Shares || c.Kind == Waterfall, 0
	for _, row := range c.Rows {
		drawn := false
		for i := range series {
			cell := row.Cell(i)
			if cell.Format.Unit == "" || cell.Text == figure.NotAvailable || parts && (i > 0 || row.Style == Total || cell.Value == 0) {
				continue
			}
			series[i], units[i], drawn = append(series[i], cell.Value), cell.Format.Unit, true
			largest[units[i]] = max(largest[units[i]], math.Abs(cell.Value))
		}
		if drawn {
			points++
		}
	}
	flat := flatLine
	switch {
	case points < fewestPoints:
		return false
	case c.Kind == Waterfall:
		return true
	case c.Kind == Shares:
		whole := 0.0
		for _, value := range series[0] {
			whole += math.Abs(value)
		}
		return largest[units[0]] < largestSlice*whole
	case c.Kind == Intervals: // a level rate is a finding
		return slices.ContainsFunc(units, func(unit figure.Unit) bool { return largest[unit] > 0 })
	case c.Kind == Bars || c.Kind == Stacked:
		flat = flatBars
	}
	for i, values := range series {
		if len(values) > 1 && slices.Max(values)-slices.Min(values) > flat*largest[units[i]] {
			return true
		}
	}
	return false
}

// Repeats reports whether another chart has over half of this one's figures.
func (c *Chart) Repeats(other *Chart) bool {
	own, others, shared := c.figures(), other.figures(), 0
	for _, id := range own {
		if slices.Contains(others, id) {
			shared++
		}
	}
	return 2*shared > len(own)
}

func (c *Chart) figures() (ids []figure.ID) {
	for _, row := range c.Rows {
		for _, cell := range row.Cells {
			if cell.Figure != "" {
				ids = append(ids, cell.Figure)
			}
		}
	}
	return ids
}

// Undrawn lists the tables of the charts that were left out, whose ids programs may still look for.
func (d *Document) Undrawn() []*Exhibit {
	var exhibits []*Exhibit
	for _, section := range d.Sections {
		for _, chart := range section.Undrawn {
			exhibits = append(exhibits, &chart.Exhibit)
		}
	}
	return exhibits
}
