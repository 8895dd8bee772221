package chart

import (
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/palette"
)

// Key is an entry of a legend.
type Key struct {
	Series
	Line bool
}

// Keys is the legend.
func (c *Chart) Keys() []Key {
	var keys []Key
	if c.Kind == document.Fan {
		keys = c.FanKeys()
	} else {
		for _, s := range c.Series {
			keys = append(keys, Key{s, !c.HasBars()})
		}
	}
	for _, s := range c.Second {
		s.Name += " (right scale)"
		keys = append(keys, Key{s, true})
	}
	return keys
}

// FanKeys pairs the percentiles from the outside in, in deepening tints, and ends with the middle one.
func (c *Chart) FanKeys() []Key {
	var keys []Key
	n := len(c.Series)
	for i, s := range c.Series[:n/2] {
		s.Name += " to " + c.Series[n-1-i].Name
		s.Colour = palette.Tint(c.accent, 0.84-0.44*float64(i)/float64(n/2))
		keys = append(keys, Key{Series: s})
	}
	if n%2 == 1 {
		middle := c.Series[n/2]
		middle.Colour = c.accent
		keys = append(keys, Key{middle, true})
	}
	return keys
}
