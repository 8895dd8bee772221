// Package chart works out what a chart shows: its series and their looks, axes, bars, slices and
// legend. A renderer gives it a box to draw in, paints the shapes that it returns, and sets the text.
package chart

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/typography"
)

// Chart is a table read as categories and series.
type Chart struct {
	Kind     document.ChartKind
	Rows     []document.Row // the categories
	Series   []Series       // on the first axis; without any, there is nothing to draw
	Second   []Series       // in another unit, drawn as lines
	Warnings []string

	accent  document.Colour
	spacers map[int]bool // the categories that the table skips
}

// Series is one column of the table.
type Series struct {
	Name   string
	Marks  string
	Unit   figure.Unit
	Column int
	Values []float64 // NaN is a gap
}

// Read takes a chart's table as series, whose looks follow from the accent.
func Read(source *document.Chart, accent document.Colour) *Chart {
	c := &Chart{Kind: source.Kind, accent: accent}
	for _, row := range source.Rows {
		if row.Style != document.Subheading && (row.Style != document.Total || c.Kind != document.Shares) {
			c.Rows = append(c.Rows, row)
		}
	}
	if !c.HasBars() {
		c.spaceEvenly()
	}
	columns := source.Columns
	if c.Kind == document.Shares || c.Kind == document.Waterfall {
		columns = columns[:min(len(columns), 1)]
	}
	for i, column := range columns {
		s := Series{Name: typography.Joined(": ", column.Group, column.Heading), Marks: column.Marks, Column: i}
		for _, row := range c.Rows {
			cell, value := row.Cell(i), math.NaN()
			if cell.Format.Unit != "" && cell.Text != figure.NotAvailable && math.Abs(cell.Value) < 1e30 {
				s.Unit, value = cell.Format.Unit, cell.Value
			}
			s.Values = append(s.Values, value)
		}
		switch {
		case s.Unit == "":
		case len(c.Series) == 0 || s.Unit == c.Series[0].Unit:
			c.Series = append(c.Series, s)
		case len(c.Second) == 0 || s.Unit == c.Second[0].Unit:
			c.Second = append(c.Second, s)
		default:
			c.Warnings = append(c.Warnings, fmt.Sprintf("chart %s leaves out %q, which would need a third axis; give it a chart of its own", source.ID, s.Name))
		}
	}
	return c
}

// spaceEvenly adds the years or ages that a table skips unevenly, so that a line's slope is true.
func (c *Chart) spaceEvenly() {
	const widestSpan = 120
	numbers, step := make([]int, len(c.Rows)), 0
	for i, row := range c.Rows {
		n, err := strconv.Atoi(row.Label)
		if numbers[i] = n; err != nil || n < 0 || i > 0 && (n <= numbers[i-1] || n-numbers[0] > widestSpan) {
			return
		}
		for rest := n - numbers[0]; rest > 0; { // the greatest common divisor
			step, rest = rest, step%rest
		}
	}
	var rows []document.Row
	c.spacers = map[int]bool{}
	for i, row := range c.Rows {
		for n := numbers[0] + step*len(rows); n < numbers[i]; n += step {
			c.spacers[len(rows)] = true
			rows = append(rows, document.Row{Label: strconv.Itoa(n)})
		}
		rows = append(rows, row)
	}
	c.Rows = rows
}

// HasBars reports whether the first axis's series are bars, and not lines.
func (c *Chart) HasBars() bool {
	return c.Kind != document.Lines && c.Kind != document.Fan && c.Kind != document.Intervals
}

// IsSequence reports whether the categories are years, ages or the like, which a reader can fill in.
func (c *Chart) IsSequence() bool {
	return !slices.ContainsFunc(c.Rows, func(row document.Row) bool {
		return len(row.Label) > 20 || !strings.ContainsAny(row.Label, "0123456789")
	})
}
