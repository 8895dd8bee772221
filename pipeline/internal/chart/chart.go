// Package chart works out what a chart shows: its series and their colours, axes, bars, slices and
// legend. Its lengths are values, or shares of an axis or a circle. A renderer scales them and sets the text.
package chart

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/palette"
	"github.com/annuary/annuary/pipeline/internal/typography"
)

// Chart is a table read as categories and series.
type Chart struct {
	Kind     document.ChartKind
	Rows     []document.Row // the categories
	Series   []Series       // on the first axis; without any, there is nothing to draw
	Second   []Series       // in another unit, drawn as lines
	Warnings []string

	accent document.Colour
}

// Series is one column of the table.
type Series struct {
	Name   string
	Marks  string
	Unit   figure.Unit
	Column int
	Values []float64 // NaN is a gap
	Colour document.Colour
	Dashed bool
}

// Read takes a chart's table as series, and colours them from the accent.
func Read(source *document.Chart, accent document.Colour) *Chart {
	c := &Chart{Kind: source.Kind, accent: accent}
	for _, row := range source.Rows {
		if row.Style != document.Subheading && (row.Style != document.Total || c.Kind != document.Shares) {
			c.Rows = append(c.Rows, row)
		}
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
	c.paint()
	return c
}

// HasBars reports whether the first axis's series are bars, and not lines.
func (c *Chart) HasBars() bool { return c.Kind != document.Lines && c.Kind != document.Fan }

// paint gives every series a look of its own.
func (c *Chart) paint() {
	lines := 1
	for i := range c.Series {
		c.Series[i].Colour = palette.Fill(c.accent, i)
		if c.Kind == document.Lines {
			c.Series[i].Colour, lines = palette.Line(c.accent, i), i+1
			if i%3 == 2 {
				c.Series[i].Dashed = true
			}
		}
	}
	if c.HasBars() && len(c.Series) > 2 && len(c.Second) > 0 {
		c.Series[2].Colour = palette.Hairline // ochre goes to the line
	}
	for i := range c.Second {
		c.Second[i].Colour = palette.Line(c.accent, lines+i)
	}
}

// IsSequence reports whether the categories are years, ages or the like, which a reader can fill in.
func (c *Chart) IsSequence() bool {
	return !slices.ContainsFunc(c.Rows, func(row document.Row) bool {
		return len(row.Label) > 20 || !strings.ContainsAny(row.Label, "0123456789")
	})
}

// Stretches lists the runs of categories in which none of the series has a gap.
func Stretches(all ...Series) [][]int {
	var runs [][]int
	broken := true
	for i := range all[0].Values {
		if slices.ContainsFunc(all, func(s Series) bool { return math.IsNaN(s.Values[i]) }) {
			broken = true
			continue
		}
		if broken {
			runs, broken = append(runs, nil), false
		}
		runs[len(runs)-1] = append(runs[len(runs)-1], i)
	}
	return runs
}
