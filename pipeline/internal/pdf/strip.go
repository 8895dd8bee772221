package pdf

import (
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/palette"
)

type colour = document.Colour

// bond is how firmly a strip holds on to the next across a page break.
type bond uint8

const (
	free      bond = iota
	preferred      // broken rather than leave much of a page empty
	firm           // broken only when what it joins is taller than a page
)

// strip is a band of a page that is never divided: a line of prose, a row, the plot of a chart.
// What it holds is placed relative to its own top left corner.
type strip struct {
	height   float64
	before   float64 // space above, dropped at the top of a page
	bond     bond
	wide     bool // needs a landscape page
	newPage  bool
	toll     float64 // further demerits for breaking a preferred bond here
	anchor   *anchor
	notes    []*strip // for the foot of its page
	resume   []*strip // set above it when it opens a page: a table's headings
	resuming []label  // added to it when it opens a page: dollar signs

	picture  *element // the figure that all of it belongs to
	artifact artifact // what its unread parts are, if more than decoration

	shapes []shape
	labels []label
	links  []link
	images []placedImage

	figures []figure.ID // that it prints
}

type point struct{ x, y float64 }

// label is printable text in one style, starting at a point on its baseline.
type label struct {
	at    point
	text  string
	style style
	owner *element // nil if it is not read
	// pageOf replaces the text with an anchor's page number, ending at the point.
	pageOf *anchor
}

// shape is a filled polygon or, when it has a weight, a line through its points.
type shape struct {
	points []point
	colour colour
	weight float64
	dash   dash
}

// dash is the operators that set a line's pattern.
type dash string

const (
	solid  dash = ""
	dotted dash = "1 J [0 3] 0 d "
)

type link struct {
	at            point
	width, height float64
	to            *anchor
	owner         *element
}

func (s *strip) rule(x1, x2, y, weight float64, c colour) {
	s.stroke(weight, c, solid, point{x1, y}, point{x2, y})
}

func (s *strip) stroke(weight float64, c colour, d dash, points ...point) {
	s.shapes = append(s.shapes, shape{points: points, colour: c, weight: weight, dash: d})
}

func (s *strip) fill(c colour, points ...point) {
	s.shapes = append(s.shapes, shape{points: points, colour: c})
}

func (s *strip) box(x, y, width, height float64, c colour) {
	right, foot := float64(x)+float64(width), float64(y)+float64(height)
	s.fill(c, point{x, y}, point{right, y}, point{right, foot}, point{x, foot})
}

// leader carries the eye along a baseline. It is drawn from the right so that the dots line up.
func (s *strip) leader(x1, x2, y float64) {
	s.stroke(0.8, palette.Mix(palette.Hairline, palette.Muted, 0.3), dotted, point{x2, y}, point{x1, y})
}

// bind strengthens each strip's bond to at least b.
func bind(strips []*strip, b bond) {
	for _, s := range strips {
		s.bond = max(s.bond, b)
	}
}

// bindEnds keeps the first n strips together, and the last n.
func bindEnds(strips []*strip, n int) {
	if len(strips) > 0 {
		inner := strips[:len(strips)-1]
		bind(inner[:min(n-1, len(inner))], firm)
		bind(inner[max(len(inner)-n+1, 0):], firm)
	}
}

// spaced puts space above a run of strips.
func spaced(before float64, strips []*strip) []*strip {
	if len(strips) > 0 {
		strips[0].before = max(strips[0].before, before)
	}
	return strips
}

func heightOf(strips []*strip) float64 {
	total := 0.0
	for _, s := range strips {
		total += s.before + s.height
	}
	return total
}
