package pdf

import (
	"math"
	"slices"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/document"
)

const chartLeading = 10.0

var (
	chartStyle = style{size: 8, colour: ink}
	tickStyle  = style{size: 7.8, colour: muted}
)

// chart is a table read as categories and series.
type chart struct {
	*typesetter
	kind   document.ChartKind
	rows   []document.Row
	series []series // on the first axis
	second []series // in another unit, drawn as lines
}

type series struct {
	name   string
	marks  string
	unit   figure.Unit
	column int
	values []float64 // NaN is a gap
	colour colour
	dash   dash
}

func (t *typesetter) chart(source *document.Chart) []*strip {
	strips := append(t.caption("Chart", &source.Exhibit, measure, false), &strip{height: 5})
	strips[len(strips)-1].rule(0, measure, 0, 0.8, t.accent)
	bind(strips, firm)
	strips[0].anchor = t.anchors[&source.Exhibit]
	for _, row := range source.Rows {
		strips[0].shows(row.Cells...)
	}

	var body []*strip
	switch c := t.readChart(source); {
	case len(c.series) == 0:
		body = stack([]line{t.single("There are no figures to draw.", tickStyle)}, 0, proseLeading)
	case c.kind == document.Shares && c.suitsRing():
		body = c.ring()
	case c.kind == document.Shares, c.kind == document.Waterfall, c.suitsRows():
		body = c.barRows()
	default:
		body = c.plot()
	}
	resume := t.caption("Chart", &source.Exhibit, measure, true)
	for _, s := range body {
		s.resume = resume
	}
	bind(body, preferred)
	if heightOf(body) < longSide*0.7 {
		bind(body, firm) // a chart is divided only when it would all but fill a page
	}
	bindEnds(body, fewestRows)
	bind(body[len(body)-1:], firm)
	notes := spaced(4, t.notes(source.Notes, measure))
	bind(notes, firm)
	strips = slices.Concat(strips, body, notes)
	strips[len(strips)-1].bond = free
	return strips
}

func (t *typesetter) readChart(source *document.Chart) *chart {
	c := &chart{typesetter: t, kind: source.Kind}
	for _, row := range source.Rows {
		if row.Style != document.Subheading && (row.Style != document.Total || c.kind != document.Shares) {
			c.rows = append(c.rows, row)
		}
	}
	columns := source.Columns
	if c.kind == document.Shares || c.kind == document.Waterfall {
		columns = columns[:min(len(columns), 1)]
	}
	for i, column := range columns {
		s := series{name: joined(": ", column.Group, column.Heading), marks: column.Marks, column: i}
		for _, row := range c.rows {
			cell, value := cellAt(row, i), math.NaN()
			if cell.Format.Unit != "" && cell.Text != figure.NotAvailable && math.Abs(cell.Value) < 1e30 {
				s.unit, value = cell.Format.Unit, cell.Value
			}
			s.values = append(s.values, value)
		}
		switch {
		case s.unit == "":
		case len(c.series) == 0 || s.unit == c.series[0].unit:
			c.series = append(c.series, s)
		case len(c.second) == 0 || s.unit == c.second[0].unit:
			c.second = append(c.second, s)
		default:
			t.warn("chart %s leaves out %q, which would need a third axis; give it a chart of its own", source.ID, s.name)
		}
	}
	c.paint()
	return c
}

func (c *chart) hasBars() bool { return c.kind != document.Lines && c.kind != document.Fan }

// paint gives every series a look of its own.
func (c *chart) paint() {
	lines := 1
	for i := range c.series {
		c.series[i].colour = c.fillColour(i)
		if c.kind == document.Lines {
			c.series[i].colour, lines = c.lineColour(i), i+1
			if i%3 == 2 {
				c.series[i].dash = dashed
			}
		}
	}
	if c.hasBars() && len(c.series) > 2 && len(c.second) > 0 {
		c.series[2].colour = hairline // ochre goes to the line
	}
	for i := range c.second {
		c.second[i].colour = c.lineColour(lines + i)
	}
}

// bar is a series' stretch of the value axis in one category.
type bar struct {
	from, to float64
	series   int
}

// bars lists the bars of each category. In a stack, gains rise from the axis and losses hang from it.
func (c *chart) bars() [][]bar {
	all := make([][]bar, len(c.rows))
	running := 0.0
	for i, row := range c.rows {
		above, below := 0.0, 0.0
		for n, s := range c.series {
			value := s.values[i]
			if math.IsNaN(value) {
				continue
			}
			from := 0.0
			switch {
			case c.kind == document.Waterfall && row.Style == document.Total:
				running = value
			case c.kind == document.Waterfall:
				from, running = running, running+value
			case c.kind == document.Stacked && value < 0:
				from, below = below, below+value
			case c.kind == document.Stacked:
				from, above = above, above+value
			}
			all[i] = append(all[i], bar{from, from + value, n})
		}
	}
	return all
}

// valueAxis covers the first axis's series. Bars always stand on zero.
func (c *chart) valueAxis(intervals int) axis {
	if !c.hasBars() {
		return lineAxis(c.series, intervals)
	}
	low, high := 0.0, 0.0
	for _, b := range slices.Concat(c.bars()...) {
		low, high = min(low, b.to), max(high, b.to)
	}
	return newAxis(c.series[0].unit, low, high, intervals)
}

// lineAxis leaves out zero only when the lines would otherwise be pressed flat.
func lineAxis(all []series, intervals int) axis {
	low, high := math.Inf(1), math.Inf(-1)
	for _, s := range all {
		for _, value := range s.values {
			if !math.IsNaN(value) {
				low, high = min(low, value), max(high, value)
			}
		}
	}
	if low < high*0.7 {
		low, high = min(low, 0), max(high, 0)
	}
	return newAxis(all[0].unit, low, high, intervals)
}

// key is an entry of a legend.
type key struct {
	series
	line bool
}

func (c *chart) keys() []key {
	var keys []key
	if c.kind == document.Fan {
		keys = c.fanKeys()
	} else {
		for _, s := range c.series {
			keys = append(keys, key{s, !c.hasBars()})
		}
	}
	for _, s := range c.second {
		s.name += " (right scale)"
		keys = append(keys, key{s, true})
	}
	return keys
}

// legend flows its keys into as many rows as they need.
func (c *chart) legend(keys []key) []*strip {
	const swatch, gap = 19.0, 16.0
	var strips []*strip
	x := measure
	for _, k := range keys {
		lines := c.wrap(marked(k.name, k.marks, chartStyle), measure-swatch)
		if len(lines) == 0 {
			continue
		}
		if x+swatch+widest(lines) > measure || len(lines) > 1 {
			strips, x = append(strips, &strip{height: chartLeading + 2, bond: firm}), 0
		}
		s := strips[len(strips)-1]
		if k.line {
			s.stroke(1.8, k.colour, k.dash, point{x + 1, 4.7}, point{x + 14, 4.7})
		} else {
			s.box(x, 1, 14, 7.5, k.colour)
		}
		s.put(lines[0], x+swatch, baseline(chartLeading), flushLeft)
		x += swatch + widest(lines) + gap
		if len(lines) > 1 {
			strips, x = append(strips, stack(lines[1:], swatch, chartLeading+2)...), measure
		}
	}
	return strips
}
