package chart

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/typography"
)

// mostListed is the longest sequence of years or ages whose every figure is worth hearing.
const mostListed = 12

// Description says in words what the chart shows, for a reader who cannot see it. It gives every
// figure, except in a long sequence that is drawn without its figures.
func (c *Chart) Description(title string) string {
	mayPrintFigures := c.HasBars() && len(c.Second) == 0 && (c.Kind != document.Stacked || len(c.Series) == 1)
	inFull := mayPrintFigures || len(c.Rows)-len(c.spacers) <= mostListed || !c.IsSequence()
	sentences := []string{typography.Joined(": ", c.kindName(), title)}
	for _, s := range slices.Concat(c.Series, c.Second) {
		var drawn []int
		for i, value := range s.Values {
			if !math.IsNaN(value) {
				drawn = append(drawn, i)
			}
		}
		figures := c.course(s, drawn)
		if inFull {
			figures = c.listing(s, drawn)
		}
		sentences = append(sentences, typography.Joined(": ", c.spokenName(s), figures))
	}
	return strings.Join(strings.Fields(strings.Join(sentences, ". ")), " ") + "."
}

// spokenName tells apart the two ends of an interval, which share the first one's heading.
func (c *Chart) spokenName(s Series) string {
	for _, k := range c.Keys() {
		switch {
		case k.Form != AsInterval:
		case k.Column == s.Column:
			return noted(k.Name, k.Marks) + ", lower end"
		case k.Upper.Column == s.Column:
			return noted(k.Name, k.Marks) + ", upper end"
		}
	}
	return noted(s.Name, s.Marks)
}

func (c *Chart) kindName() string {
	switch c.Kind {
	case document.Bars:
		return "Bar chart"
	case document.Stacked:
		return "Stacked bar chart"
	case document.Lines:
		return "Line chart"
	case document.Shares:
		return "Chart of shares"
	case document.Waterfall:
		return "Waterfall chart"
	case document.Fan:
		return "Fan chart"
	case document.Intervals:
		return "Chart of points with their intervals"
	}
	return "Chart"
}

func (c *Chart) listing(s Series, drawn []int) string {
	points := make([]string, len(drawn))
	for n, i := range drawn {
		points[n] = typography.Joined(", ", noted(c.Rows[i].Label, c.Rows[i].Marks), c.Rows[i].Cell(s.Column).InlineText())
	}
	return strings.Join(points, "; ")
}

// course gives a series' ends, and its highest and lowest points where they lie beyond both.
func (c *Chart) course(s Series, drawn []int) string {
	text := func(i int) string { return c.Rows[i].Cell(s.Column).InlineText() }
	at := func(i int) string { return fmt.Sprintf("%s at %s", text(i), c.Rows[i].Label) }
	byValue := func(a, b int) int { return cmp.Compare(s.Values[a], s.Values[b]) }
	first, last := drawn[0], drawn[len(drawn)-1]
	if first == last {
		return at(first)
	}
	var extremes []string
	beyondEnds := func(i int) bool { return text(i) != text(first) && text(i) != text(last) }
	if high := slices.MaxFunc(drawn, byValue); beyondEnds(high) {
		extremes = append(extremes, "a high of "+at(high))
	}
	if low := slices.MinFunc(drawn, byValue); beyondEnds(low) {
		extremes = append(extremes, "a low of "+at(low))
	}
	return typography.Joined(", with ", "from "+at(first)+" to "+at(last), strings.Join(extremes, " and "))
}

func noted(name, marks string) string {
	if marks == "" {
		return name
	}
	return name + " (note " + marks + ")"
}
