package chart

import (
	"math"

	"github.com/annuary/annuary/pipeline/internal/document"
)

// Bar is a series' stretch of the value axis in one category.
type Bar struct {
	From, To float64
	Series   int
}

// Bars lists the bars of each category. In a stack, gains rise from the axis and losses hang from it.
func (c *Chart) Bars() [][]Bar {
	all := make([][]Bar, len(c.Rows))
	running := 0.0
	for i, row := range c.Rows {
		above, below := 0.0, 0.0
		for n, s := range c.Series {
			value := s.Values[i]
			if math.IsNaN(value) {
				continue
			}
			from := 0.0
			switch {
			case c.Kind == document.Waterfall && row.Style == document.Total:
				running = value
			case c.Kind == document.Waterfall:
				from, running = running, running+value
			case c.Kind == document.Stacked && value < 0:
				from, below = below, below+value
			case c.Kind == document.Stacked:
				from, above = above, above+value
			}
			all[i] = append(all[i], Bar{from, from + value, n})
		}
	}
	return all
}

// Abreast is how many bars stand side by side in a category.
func (c *Chart) Abreast() int {
	if c.Kind == document.Stacked {
		return 1
	}
	return len(c.Series)
}

// Offset is where a bar's first edge lies, in bar widths from the middle of its category.
func (c *Chart) Offset(b Bar) float64 {
	return float64(b.Series%c.Abreast()) - float64(float64(c.Abreast())/2)
}

// Entry is where a waterfall's step before joins the bar of a row.
func (b Bar) Entry(row document.Row) float64 {
	if row.Style == document.Total {
		return b.To
	}
	return b.From
}

// BarFill is the look of a row's bar. It tells a waterfall's totals, rises and falls apart.
func (c *Chart) BarFill(row document.Row, b Bar) Fill {
	switch {
	case c.Kind != document.Waterfall || row.Style == document.Total:
		return c.Fill(b.Series)
	case b.To < b.From:
		return c.Fill(2)
	default:
		return c.Fill(1)
	}
}
