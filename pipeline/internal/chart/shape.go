package chart

import (
	"math"
	"slices"

	"github.com/annuary/annuary/pipeline/internal/document"
)

// Point is a place in a renderer's own units, with y downward.
type Point struct{ X, Y float64 }

// Shape is filled polygons or, when it has a weight, lines through the points of each path.
type Shape struct {
	Paths  [][]Point
	Colour document.Colour
	Weight float64
	Dashes []float64 // the lengths of ink and of gap, in turn
}

// Box is an upright rectangle.
type Box struct{ Left, Top, Width, Height float64 }

// Corners is the box as a polygon.
func (b Box) Corners() []Point {
	right, foot := float64(b.Left)+float64(b.Width), float64(b.Top)+float64(b.Height)
	return []Point{{b.Left, b.Top}, {right, b.Top}, {right, foot}, {b.Left, foot}}
}

// OnCircle is the point some fraction of a turn clockwise from the top.
func OnCircle(centre Point, radius, turn float64) Point {
	sin, cos := math.Sincos(2 * math.Pi * turn)
	return Point{centre.X + float64(radius*sin), centre.Y - float64(radius*cos)}
}

// Arc follows a circle between two fractions of a turn, in steps too short to see.
func Arc(centre Point, radius, from, to float64) []Point {
	steps := int(math.Abs(to-from)*(12+2*radius)) + 1
	points := make([]Point, steps+1)
	for i := range points {
		points[i] = OnCircle(centre, radius, from+(to-from)*float64(i)/float64(steps))
	}
	return points
}

func closed(polygon []Point) []Point { return append(slices.Clip(polygon), polygon[0]) }

// hatch rules a polygon with parallel lines, which rise to the right by an angle in degrees.
func hatch(polygon []Point, angle, spacing float64) [][]Point {
	sin, cos := math.Sincos(angle * math.Pi / 180)
	across := func(p Point) float64 { return float64(p.X*sin) + float64(p.Y*cos) }
	low, high := math.Inf(1), math.Inf(-1)
	for _, p := range polygon {
		low, high = min(low, across(p)), max(high, across(p))
	}
	// The lines are centred, so that even a thin shape has one.
	count := math.Ceil((high - low) / spacing)
	first := float64((low + high - float64((count-1)*spacing)) / 2)
	var lines [][]Point
	for n := range int(count) {
		level := first + float64(float64(n)*spacing)
		var crossings []float64
		for i, from := range polygon {
			to := polygon[(i+1)%len(polygon)]
			if a, b := across(from), across(to); a <= level != (b <= level) {
				share := (level - a) / (b - a)
				crossings = append(crossings, float64((from.X+float64(share*(to.X-from.X)))*cos)-float64((from.Y+float64(share*(to.Y-from.Y)))*sin))
			}
		}
		slices.Sort(crossings)
		at := func(along float64) Point {
			return Point{float64(level*sin) + float64(along*cos), float64(level*cos) - float64(along*sin)}
		}
		for pair := range slices.Chunk(crossings, 2) {
			lines = append(lines, []Point{at(pair[0]), at(pair[1])})
		}
	}
	return lines
}
