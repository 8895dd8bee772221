package pdf

import (
	"math"

	"github.com/annuary/annuary/pipeline/internal/chart"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/palette"
)

// liesInRows reports whether bars should lie on their sides, to give long names room.
func (c *chartSetter) liesInRows() bool {
	const axisWidth = 50
	return c.Kind == document.Shares || c.Kind == document.Waterfall ||
		c.HasBars() && len(c.Second) == 0 && len(c.Series) <= 12 && !c.IsSequence() && !c.namesFit((measure-c.edge-axisWidth)/float64(len(c.Rows)))
}

// barRows is a chart with a row for each category: its name, its bars, and their figures at the right.
type barRows struct {
	*chartSetter
	axis        chart.Axis
	left, right float64
}

func (c *chartSetter) barRows() []*strip {
	names, figures := 0.0, 0.0
	for _, row := range c.Rows {
		look := barRowStyle(row)
		names = max(names, widest(c.wrap(marked(row.Label, row.Marks, look), measure*0.38)))
		for _, s := range c.Series {
			if c.Kind != document.Stacked {
				figures = max(figures, c.single(row.Cell(s.Column).InlineText(), look).width)
			}
		}
	}
	r := barRows{chartSetter: c, left: names + 14, right: measure - min(figures, measure/3) - 16}
	var ticks []line
	for intervals := 6; intervals >= 2; intervals-- {
		r.axis = c.ValueAxis(intervals)
		if ticks = c.ticks(r.axis); widest(ticks)+labelGap <= (r.right-r.left)/float64(r.axis.Intervals) {
			break
		}
	}
	var strips []*strip
	if len(c.Series) > 1 {
		strips = c.legend(c.Keys())
	}
	for i, bars := range c.Bars() {
		strips = append(strips, r.row(i, bars))
	}
	scale := &strip{height: chartLeading + 4}
	for i, tick := range ticks {
		scale.put(tick, r.x(r.axis.Tick(i)), 3+baseline(chartLeading), centred)
	}
	return append(strips, scale)
}

func barRowStyle(row document.Row) style {
	s := style{size: 8.5, colour: palette.Ink}
	if row.Style == document.Total {
		s.face = bold
	}
	return s
}

func (r barRows) x(value float64) float64 {
	return r.left + float64((r.right-r.left)*r.axis.Share(value))
}

func (r barRows) row(i int, bars []chart.Bar) *strip {
	const thickness, leading, mostLines = 11.0, 10.5, 12
	row, look, abreast := r.Rows[i], barRowStyle(r.Rows[i]), r.Abreast()
	name := r.wrap(marked(row.Label, row.Marks, look), measure*0.38)
	if len(name) > mostLines {
		name = r.abridged(row.Label, look, r.left-14, mostLines)
	}
	s := &strip{height: max(float64(len(name))*leading, float64(abreast)*thickness) + 7}
	s.putLines(name, 0, (s.height-float64(float64(len(name))*leading))/2, leading, flushLeft)
	upright := func(value, from, to float64, c colour) {
		s.stroke(0.5, c, solid, point{r.x(value), from}, point{r.x(value), to})
	}
	for n := range r.axis.Intervals + 1 {
		upright(r.axis.Tick(n), 0, s.height, palette.Gridline)
	}
	upright(0, 0, s.height, palette.Muted)
	for _, b := range bars {
		top := float64(s.height/2) + float64(thickness*r.Offset(b))
		if r.Kind == document.Waterfall {
			if i > 0 {
				upright(b.Entry(row), 0, top, palette.Slate)
			}
			if i < len(r.Rows)-1 {
				upright(b.To, top+thickness, s.height, palette.Slate)
			}
		}
		box := chart.Box{Left: r.x(min(b.From, b.To)), Top: top, Width: max(math.Abs(r.x(b.To)-r.x(b.From)), 0.5), Height: thickness}
		s.draw(r.BarFill(row, b).Paint(box.Corners(), 1))
		if r.Kind != document.Stacked {
			r.putFigure(s, row.Cell(r.Series[b.Series].Column), look, top+thickness/2+3)
		}
	}
	return s
}

// putFigure sets a figure at the right margin, with a closing parenthesis hanging.
func (c *chartSetter) putFigure(s *strip, cell document.Cell, look style, y float64) {
	x := measure
	if cell.Value >= 0 {
		x -= c.advance(")", look)
	}
	s.put(c.single(cell.InlineText(), look), x, y, flushRight)
}

// ring draws shares clockwise from the top, beside a list of their names and figures.
func (c *chartSetter) ring() []*strip {
	const outer, inner, listX, leading, pad = 66.0, 38.0, 190.0, 11.0, 3.0
	look, values := style{size: 9, colour: palette.Ink}, c.Series[0].Values
	figures := 0.0
	for i := range values {
		figures = max(figures, c.single(c.Rows[i].Cell(0).InlineText(), look).width)
	}
	names, listHeight := make([][]line, len(values)), 0.0
	for i, row := range c.Rows {
		names[i] = c.wrap(marked(row.Label, row.Marks, look), max(measure-listX-figures-38, 60))
		listHeight += float64(float64(max(len(names[i]), 1))*leading) + 2*pad
	}
	s := &strip{height: max(2*outer, listHeight) + 12}
	centre, y := chart.Point{X: outer + 16, Y: s.height / 2}, (s.height-listHeight)/2
	var edges []float64
	for i, slice := range c.Slices() {
		if slice.To > slice.From {
			s.draw(c.Fill(i).Paint(append(chart.Arc(centre, outer, slice.From, slice.To), chart.Arc(centre, inner, slice.To, slice.From)...), 1))
			edges = append(edges, slice.To)
		}
		if i > 0 {
			s.rule(listX, measure, y, 0.5, palette.Gridline)
		}
		s.draw(c.Fill(i).Paint(chart.Box{Left: listX, Top: y + pad, Width: 14, Height: 10}.Corners(), 1))
		s.putLines(names[i], listX+21, y+pad, leading, flushLeft)
		c.putFigure(s, c.Rows[i].Cell(0), look, y+pad+baseline(leading))
		y += float64(float64(max(len(names[i]), 1))*leading) + 2*pad
	}
	for _, edge := range edges {
		if len(edges) > 1 {
			spoke := []chart.Point{chart.OnCircle(centre, inner-1, edge), chart.OnCircle(centre, outer+1, edge)}
			s.draw([]chart.Shape{{Paths: [][]chart.Point{spoke}, Colour: palette.White, Weight: 1.2}})
		}
	}
	return []*strip{s}
}
