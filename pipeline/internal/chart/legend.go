package chart

import (
	"slices"

	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/palette"
)

// Form is how a key's figures are drawn.
type Form uint8

// The forms.
const (
	AsBars     Form = iota
	AsLine          // with its markers
	AsPoints        // the markers alone
	AsBand          // from the series to its Upper
	AsInterval      // likewise, in each category by itself
)

// Key is one thing that a chart draws, and its entry in the legend. Both take their look from it.
type Key struct {
	Series
	Upper  Series
	Form   Form
	Fill   Fill
	Pen    Pen
	second bool // is on the second axis
}

// Keys lists what the chart draws, in the order of its legend. Bars come first, in the order of their series.
func (c *Chart) Keys() []Key {
	var keys []Key
	lines, pens := c.Series, 0
	switch {
	case c.Kind == document.Fan:
		keys, lines, pens = c.fanKeys(), nil, 1
	case c.Kind == document.Intervals:
		keys, lines = c.intervalKeys()
	case c.HasBars():
		for i, s := range c.Series {
			keys = append(keys, Key{Series: s, Fill: c.Fill(i)})
		}
		lines, pens = nil, 1 // the first pen would be lost against the first bars
	}
	for i, s := range slices.Concat(lines, c.Second) {
		k := Key{Series: s, Form: AsLine, Pen: pen(c.accent, pens+i), second: i >= len(lines)}
		if k.second {
			k.Name += " (right scale)"
		}
		if c.Kind == document.Intervals && len(lines) <= 3 {
			k.Pen.Marker = NoMarker // which would pass for an observation
		}
		keys = append(keys, k)
	}
	return keys
}

// Fill is the look of the nth series of bars, or the nth slice.
func (c *Chart) Fill(n int) Fill { return fill(c.accent, n) }

// fanKeys pairs the percentiles from the outside in, in deepening tints, and ends with the middle one.
func (c *Chart) fanKeys() []Key {
	var keys []Key
	n := len(c.Series)
	for i, s := range c.Series[:n/2] {
		upper, tint := c.Series[n-1-i], palette.Tint(c.accent, 0.84-0.56*float64(i)/float64(n/2))
		s.Name += " to " + upper.Name
		keys = append(keys, Key{Series: s, Upper: upper, Form: AsBand, Fill: Fill{Ground: tint, Ink: tint}})
	}
	if n%2 == 1 {
		keys = append(keys, Key{Series: c.Series[n/2], Form: AsLine, Pen: Pen{Colour: c.accent}})
	}
	return keys
}

// intervalKeys gives the observations and their interval, and the series that are left to be lines.
func (c *Chart) intervalKeys() (keys []Key, lines []Series) {
	for i, s := range c.Series {
		switch {
		case s.Column == 0:
			keys = append(keys, Key{Series: s, Form: AsPoints, Pen: Pen{Colour: palette.Ink, Marker: Circle}})
		case s.Column == 2 && i > 0 && c.Series[i-1].Column == 1:
			keys = append(keys, Key{Series: c.Series[i-1], Upper: s, Form: AsInterval, Pen: Pen{Colour: palette.Muted}})
		case s.Column >= document.IntervalColumns:
			lines = append(lines, s)
		}
	}
	return keys, lines
}

// SwatchWidth is the room that the key needs in a legend, in points: for a line, enough to show its dashes.
func (k Key) SwatchWidth() float64 {
	if k.Form == AsLine {
		return 30
	}
	return 14
}

// Swatch draws the key's sample.
func (k Key) Swatch(b Box, scale float64) []Shape {
	middle := Point{b.Left + float64(b.Width/2), b.Top + float64(b.Height/2)}
	switch k.Form {
	case AsLine:
		return append([]Shape{k.Pen.line([]Point{{b.Left, middle.Y}, {b.Left + b.Width, middle.Y}}, scale)}, k.Pen.marks([]Point{middle}, scale)...)
	case AsPoints:
		return k.Pen.marks([]Point{middle}, scale)
	case AsInterval:
		return []Shape{k.Pen.whisker(middle.X, b.Top, b.Top+b.Height, scale)}
	default:
		return k.Fill.Paint(b.Corners(), scale)
	}
}
