package chart

import (
	"math"
	"slices"
)

// Plot lays a chart in a box, with its categories along the bottom.
type Plot struct {
	*Chart
	Box
	Scale       float64 // a point, in the box's units
	Axis, Other Axis    // of the first series, and of any in a second unit
}

// Slot is the width of a category.
func (p Plot) Slot() float64 { return p.Width / float64(len(p.Rows)) }

// X is the middle of a category.
func (p Plot) X(category int) float64 { return p.Left + float64(p.Slot()*(float64(category)+0.5)) }

// Y is the height of a value on an axis.
func (p Plot) Y(a Axis, value float64) float64 { return p.Top + float64(p.Height*(1-a.Share(value))) }

// BarBox is where one of a category's bars stands.
func (p Plot) BarBox(category int, b Bar) Box {
	width := min(p.Slot()*0.72/float64(p.Abreast()), 46*p.Scale)
	top := p.Y(p.Axis, max(b.From, b.To))
	return Box{p.X(category) + float64(width*p.Offset(b)), top, width, p.Y(p.Axis, min(b.From, b.To)) - top}
}

// Shapes draws every series, from the back to the front.
func (p Plot) Shapes() []Shape {
	keys := p.Keys()
	var shapes []Shape
	for _, form := range []Form{AsBars, AsBand, AsInterval, AsLine, AsPoints} {
		for n, k := range keys {
			if k.Form != form {
				continue
			}
			switch form {
			case AsBars:
				shapes = append(shapes, p.bars(k, n)...)
			case AsBand:
				shapes = append(shapes, p.band(k)...)
			case AsInterval:
				shapes = append(shapes, p.intervals(k)...)
			case AsLine:
				shapes = append(shapes, p.line(k, float64(n)/float64(len(keys)))...)
			case AsPoints:
				shapes = append(shapes, k.Pen.marks(p.points(k.Series, p.Axis, slices.Concat(p.stretches(k.Series)...)), p.Scale)...)
			}
		}
	}
	return shapes
}

func (p Plot) points(s Series, a Axis, categories []int) []Point {
	points := make([]Point, len(categories))
	for n, i := range categories {
		points[n] = Point{p.X(i), p.Y(a, s.Values[i])}
	}
	return points
}

func (p Plot) bars(k Key, series int) (shapes []Shape) {
	for i, bars := range p.Bars() {
		for _, b := range bars {
			if b.Series == series && b.From != b.To {
				shapes = append(shapes, k.Fill.Paint(p.BarBox(i, b).Corners(), p.Scale)...)
			}
		}
	}
	return shapes
}

func (p Plot) band(k Key) (shapes []Shape) {
	for _, categories := range p.stretches(k.Series, k.Upper) {
		back := p.points(k.Upper, p.Axis, categories)
		slices.Reverse(back)
		shapes = append(shapes, k.Fill.Paint(append(p.points(k.Series, p.Axis, categories), back...), p.Scale)...)
	}
	return shapes
}

func (p Plot) intervals(k Key) (shapes []Shape) {
	for _, i := range slices.Concat(p.stretches(k.Series, k.Upper)...) {
		shapes = append(shapes, k.Pen.whisker(p.X(i), p.Y(p.Axis, k.Values[i]), p.Y(p.Axis, k.Upper.Values[i]), p.Scale))
	}
	return shapes
}

// line marks every point of a short series. A long one has a few markers, which start a share of
// their spacing along, so that lines which run together do not hide each other's.
func (p Plot) line(k Key, stagger float64) (shapes []Shape) {
	const mostMarked, markers = 12, 6
	a := p.Axis
	if k.second {
		a = p.Other
	}
	var marked []Point
	for _, categories := range p.stretches(k.Series) {
		points := p.points(k.Series, a, categories)
		if len(points) > 1 {
			shapes = append(shapes, k.Pen.line(points, p.Scale))
		} else if k.Pen.Marker == NoMarker { // a lone point would not be seen
			half := float64(3 * p.Scale)
			shapes = append(shapes, k.Pen.line([]Point{{points[0].X - half, points[0].Y}, {points[0].X + half, points[0].Y}}, p.Scale))
		}
		every := 1
		if len(points) > mostMarked {
			every = int(math.Ceil(float64(len(points)) / markers))
		}
		for i := int(stagger * float64(every)); i < len(points); i += every {
			marked = append(marked, points[i])
		}
	}
	return append(shapes, k.Pen.marks(marked, p.Scale)...)
}

// stretches lists the runs of categories in which none of the series has a gap.
func (c *Chart) stretches(all ...Series) [][]int {
	var runs [][]int
	broken := true
	for i := range c.Rows {
		switch {
		case c.spacers[i]:
		case slices.ContainsFunc(all, func(s Series) bool { return math.IsNaN(s.Values[i]) }):
			broken = true
		case broken:
			runs, broken = append(runs, []int{i}), false
		default:
			runs[len(runs)-1] = append(runs[len(runs)-1], i)
		}
	}
	return runs
}
