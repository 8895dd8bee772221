package pdf

import (
	"math"
	"slices"

	"github.com/annuary/annuary/pipeline/internal/document"
)

// suitsRows reports whether bars should lie on their sides, to give long names room.
func (c *chart) suitsRows() bool {
	const axisWidth = 50
	return c.hasBars() && len(c.second) == 0 && len(c.series) <= 12 &&
		!c.isSequence() && !c.namesFit((measure-axisWidth)/float64(len(c.rows)))
}

// barRows is a chart with a row for each category: its name, its bars, and their figures at the right.
type barRows struct {
	*chart
	axis        axis
	left, right float64
}

func (c *chart) barRows() []*strip {
	names, figures := 0.0, 0.0
	for _, row := range c.rows {
		look := barRowStyle(row)
		names = max(names, widest(c.wrap(marked(row.Label, row.Marks, look), measure*0.38)))
		for _, s := range c.series {
			if c.kind != document.Stacked {
				figures = max(figures, c.single(inlineText(cellAt(row, s.column)), look).width)
			}
		}
	}
	r := barRows{chart: c, left: names + 14, right: measure - min(figures, measure/3) - 16}
	var ticks []line
	for intervals := 6; intervals >= 2; intervals-- {
		r.axis = c.valueAxis(intervals)
		if ticks = c.ticks(r.axis); widest(ticks)+labelGap <= (r.right-r.left)/float64(r.axis.intervals) {
			break
		}
	}
	var strips []*strip
	if len(c.series) > 1 {
		strips = c.legend(c.keys())
	}
	for i, bars := range c.bars() {
		strips = append(strips, r.row(i, bars))
	}
	scale := &strip{height: chartLeading + 4}
	for i, tick := range ticks {
		scale.put(tick, r.x(r.axis.tick(i)), 3+baseline(chartLeading), centred)
	}
	return append(strips, scale)
}

func barRowStyle(row document.Row) style {
	s := style{size: 8.5, colour: ink}
	if row.Style == document.Total {
		s.face = bold
	}
	return s
}

func (r barRows) x(value float64) float64 { return r.left + (r.right-r.left)*r.axis.share(value) }

func (r barRows) row(i int, bars []bar) *strip {
	const thickness, leading, mostLines = 11.0, 10.5, 12
	row, look, abreast := r.rows[i], barRowStyle(r.rows[i]), len(r.series)
	if r.kind == document.Stacked {
		abreast = 1
	}
	name := r.wrap(marked(row.Label, row.Marks, look), measure*0.38)
	if len(name) > mostLines {
		name = r.abridged(row.Label, look, r.left-14, mostLines)
	}
	s := &strip{height: max(float64(len(name))*leading, float64(abreast)*thickness) + 7}
	s.putLines(name, 0, (s.height-float64(len(name))*leading)/2, leading, flushLeft)
	upright := func(value, from, to float64, c colour) {
		s.stroke(0.5, c, solid, point{r.x(value), from}, point{r.x(value), to})
	}
	for n := range r.axis.intervals + 1 {
		upright(r.axis.tick(n), 0, s.height, gridline)
	}
	upright(0, 0, s.height, muted)
	for _, b := range bars {
		top := s.height/2 + thickness*(float64(b.series%abreast)-float64(abreast)/2)
		fill := r.series[b.series].colour
		if r.kind == document.Waterfall {
			fill = r.stepColour(row, b)
			if i > 0 {
				upright(r.entry(row, b), 0, top, slate)
			}
			if i < len(r.rows)-1 {
				upright(b.to, top+thickness, s.height, slate)
			}
		}
		s.box(r.x(min(b.from, b.to)), top, max(math.Abs(r.x(b.to)-r.x(b.from)), 0.5), thickness, fill)
		if r.kind != document.Stacked {
			r.putFigure(s, cellAt(row, r.series[b.series].column), look, top+thickness/2+3)
		}
	}
	return s
}

// entry is where the step before joins a bar.
func (barRows) entry(row document.Row, b bar) float64 {
	if row.Style == document.Total {
		return b.to
	}
	return b.from
}

func (r barRows) stepColour(row document.Row, b bar) colour {
	switch {
	case row.Style == document.Total:
		return r.accent
	case b.to < b.from:
		return ochre
	default:
		return tint(r.accent, 0.45)
	}
}

// putFigure sets a figure at the right margin, with a closing parenthesis hanging.
func (c *chart) putFigure(s *strip, cell document.Cell, look style, y float64) {
	x := measure
	if cell.Value >= 0 {
		x -= c.advance(")", look)
	}
	s.put(c.single(inlineText(cell), look), x, y, flushRight)
}

// suitsRing reports whether the shares are few enough to tell apart, and none is negative.
func (c *chart) suitsRing() bool {
	values := c.series[0].values
	return len(values) <= 8 &&
		slices.ContainsFunc(values, func(v float64) bool { return v > 0 }) &&
		!slices.ContainsFunc(values, func(v float64) bool { return v < 0 }) &&
		!slices.ContainsFunc(c.rows, func(row document.Row) bool { return len(row.Label) > 130 })
}

// ring draws shares clockwise from the top, beside a list of their names and figures.
func (c *chart) ring() []*strip {
	const outer, inner, listX, leading, pad = 66.0, 38.0, 190.0, 11.0, 3.0
	look, values := style{size: 9, colour: ink}, c.series[0].values
	total, figures := 0.0, 0.0
	for i, value := range values {
		if value > 0 {
			total += value
		}
		figures = max(figures, c.single(inlineText(cellAt(c.rows[i], 0)), look).width)
	}
	names, listHeight := make([][]line, len(values)), 0.0
	for i, row := range c.rows {
		names[i] = c.wrap(marked(row.Label, row.Marks, look), max(measure-listX-figures-32, 60))
		listHeight += float64(max(len(names[i]), 1))*leading + 2*pad
	}
	s := &strip{height: max(2*outer, listHeight) + 12}
	centre, y, turned := point{outer + 16, s.height / 2}, (s.height-listHeight)/2, 0.0
	var edges []float64
	for i, value := range values {
		if value > 0 {
			end := turned + value/total
			s.fill(c.fillColour(i), append(arc(centre, outer, turned, end), arc(centre, inner, end, turned)...)...)
			edges, turned = append(edges, end), end
		}
		if i > 0 {
			s.rule(listX, measure, y, 0.5, gridline)
		}
		s.box(listX, y+pad+1, 8, 8, c.fillColour(i))
		s.putLines(names[i], listX+15, y+pad, leading, flushLeft)
		c.putFigure(s, cellAt(c.rows[i], 0), look, y+pad+baseline(leading))
		y += float64(max(len(names[i]), 1))*leading + 2*pad
	}
	for _, edge := range edges {
		if len(edges) > 1 {
			s.stroke(0.8, white, solid, onCircle(centre, inner, edge), onCircle(centre, outer, edge))
		}
	}
	return []*strip{s}
}

// arc follows a circle between two fractions of a turn, in steps too short to see.
func arc(centre point, radius, from, to float64) []point {
	steps := int(math.Abs(to-from)*(12+2*radius)) + 1
	points := make([]point, steps+1)
	for i := range points {
		points[i] = onCircle(centre, radius, from+(to-from)*float64(i)/float64(steps))
	}
	return points
}

func onCircle(centre point, radius, turn float64) point {
	sin, cos := math.Sincos(2 * math.Pi * turn)
	return point{centre.x + radius*sin, centre.y - radius*cos}
}
