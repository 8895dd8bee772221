package chart

import (
	"slices"

	"github.com/annuary/annuary/pipeline/internal/document"
)

// SuitsRing reports whether the shares are few enough to tell apart, and none is negative.
func (c *Chart) SuitsRing() bool {
	values := c.Series[0].Values
	return len(values) <= 8 &&
		slices.ContainsFunc(values, func(v float64) bool { return v > 0 }) &&
		!slices.ContainsFunc(values, func(v float64) bool { return v < 0 }) &&
		!slices.ContainsFunc(c.Rows, func(row document.Row) bool { return len(row.Label) > 130 })
}

// Slice is a row's stretch of a ring, in fractions of a turn. It is empty for a gap or a zero.
type Slice struct{ From, To float64 }

// Slices gives each row its slice, in a chart that suits a ring.
func (c *Chart) Slices() []Slice {
	values, total, turned := c.Series[0].Values, 0.0, 0.0
	for _, value := range values {
		if value > 0 {
			total += value
		}
	}
	all := make([]Slice, len(values))
	for i, value := range values {
		all[i].From = turned
		if value > 0 {
			turned += value / total
		}
		all[i].To = turned
	}
	return all
}
