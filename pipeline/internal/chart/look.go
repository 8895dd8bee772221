package chart

import (
	"math"

	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/palette"
)

// Colour alone never tells two series apart: the accent may be any colour, and the page may be
// printed in black. Lengths here are in points, and a renderer gives the scale of its own units.

// Fill is the look of a bar, a slice or a band.
type Fill struct {
	Ground, Ink document.Colour // Ink draws the outline and the hatching
	Hatching    []float64       // the angles of its lines
	Spacing     float64
}

// fill is the nth look for bars. Only the first two are plain, one dark and one pale.
func fill(accent document.Colour, n int) Fill {
	hatched := func(c document.Colour, angles ...float64) Fill {
		return Fill{Ground: palette.Tint(c, 0.72), Ink: palette.Mix(c, palette.Ink, 0.3), Hatching: angles, Spacing: 3}
	}
	reversed := func(c document.Colour, angles ...float64) Fill {
		return Fill{Ground: c, Ink: palette.White, Hatching: angles, Spacing: 3.4}
	}
	plain := []Fill{{Ground: accent, Ink: accent}, {Ground: palette.Tint(accent, 0.68), Ink: palette.Tint(accent, 0.3)}}
	if n < len(plain) {
		return plain[n]
	}
	patterned := []Fill{
		hatched(palette.Ochre, 45), reversed(palette.Teal, 135), hatched(palette.Plum, 90),
		hatched(palette.Slate, 45, 135), reversed(palette.Plum, 0), reversed(palette.Slate, 0, 90),
	}
	n -= len(plain)
	f := patterned[n%len(patterned)]
	f.Spacing *= float64(1 + n/len(patterned))
	return f
}

// Paint fills a polygon.
func (f Fill) Paint(polygon []Point, scale float64) []Shape {
	shapes := []Shape{{Paths: [][]Point{polygon}, Colour: f.Ground}}
	var lines [][]Point
	for _, angle := range f.Hatching {
		lines = append(lines, hatch(polygon, angle, f.Spacing*scale)...)
	}
	if len(lines) > 0 {
		shapes = append(shapes, Shape{Paths: lines, Colour: f.Ink, Weight: 0.55 * scale})
	}
	if f.Ink != f.Ground && f.Ink != palette.White {
		shapes = append(shapes, Shape{Paths: [][]Point{closed(polygon)}, Colour: f.Ink, Weight: 0.4 * scale})
	}
	return shapes
}

// Pen is the look of a line.
type Pen struct {
	Colour document.Colour
	Dashes []float64
	Marker Marker
	Open   bool // the marker is white inside
}

// Marker is the sign at a line's points.
type Marker uint8

// The markers.
const (
	NoMarker Marker = iota
	Circle
	Square
	Triangle
	Diamond
)

// pen is the nth look for lines. Seven dashes and four markers, open or not, give 56 before any pair repeats.
func pen(accent document.Colour, n int) Pen {
	colours := []document.Colour{accent, palette.Mix(palette.Ochre, palette.Ink, 0.12), palette.Teal, palette.Plum, palette.Slate, palette.Ink}
	dashes := [][]float64{nil, {4.5, 2.2}, {1.4, 1.8}, {7, 2, 1.4, 2}, {10, 3}, {5, 1.6, 1.4, 1.6, 1.4, 1.6}, {2.6, 3.4}}
	return Pen{Colour: colours[n%len(colours)], Dashes: dashes[n%len(dashes)], Marker: Circle + Marker(n%4), Open: (n+n/4)%2 == 1}
}

func (p Pen) line(points []Point, scale float64) Shape {
	s := Shape{Paths: [][]Point{points}, Colour: p.Colour, Weight: 1.5 * scale}
	for _, length := range p.Dashes {
		s.Dashes = append(s.Dashes, length*scale)
	}
	return s
}

func (p Pen) marks(centres []Point, scale float64) []Shape {
	if p.Marker == NoMarker || len(centres) == 0 {
		return nil
	}
	// Each is a regular polygon. Those with fewer sides are larger, to look the same size.
	form := [...]struct{ sides, radius, turn float64 }{Circle: {16, 2.6, 0}, Square: {4, 3.4, 0.125}, Triangle: {3, 3.9, 0}, Diamond: {4, 3.6, 0}}[p.Marker]
	layer := func(radius float64, c document.Colour) Shape {
		s := Shape{Colour: c}
		for _, centre := range centres {
			corners := make([]Point, int(form.sides))
			for i := range corners {
				corners[i] = OnCircle(centre, radius*scale, form.turn+float64(i)/form.sides)
			}
			s.Paths = append(s.Paths, corners)
		}
		return s
	}
	shapes := []Shape{layer(form.radius, p.Colour)}
	if p.Open {
		const rim = 0.95
		shapes = append(shapes, layer(form.radius-rim/math.Cos(math.Pi/form.sides), palette.White))
	}
	return shapes
}

// whisker is an interval from one height to another, with a cap at each end.
func (p Pen) whisker(x, from, to, scale float64) Shape {
	half := float64(2.4 * scale)
	return Shape{
		Paths:  [][]Point{{{x, from}, {x, to}}, {{x - half, from}, {x + half, from}}, {{x - half, to}, {x + half, to}}},
		Colour: p.Colour, Weight: 0.7 * scale,
	}
}
