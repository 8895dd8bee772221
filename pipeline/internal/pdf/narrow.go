package pdf

import (
	"slices"

	"github.com/annuary/annuary/pipeline/internal/document"
)

// A narrow table is not stretched across the page. It is set beside a narrow neighbour, or folded
// into groups of columns that are read down and then across, or else left at half the width.
const (
	alley       = 22.0 // between tables, or groups of columns
	halfMeasure = (measure - alley) / 2

	mostFolds    = 4
	fewestFolded = 6  // rows in a table that is folded
	mostInFold   = 28 // rows in a group, so that the groups are never divided between pages
)

// narrow measures a keyed exhibit at the width of one of n across the page. It is nil if that is too little.
func (t *typesetter) narrow(e *document.Exhibit, n int) *table {
	if !e.Keyed() {
		return nil
	}
	tb := t.measureTable(e, tableSize, (measure+alley)/float64(n)-alley)
	if tb.stub.least = tb.stub.whole; tb.least() > tb.width {
		return nil
	}
	return tb
}

// foldable leaves out a table with totals or subheadings, which would seem to belong to one group.
func foldable(e *document.Exhibit) bool {
	return len(e.Rows) >= fewestFolded && !slices.ContainsFunc(e.Rows, func(row document.Row) bool { return row.Style != document.Line })
}

// abreast sets the first of some blocks, with the second if they are narrow tables of a like depth.
// It says how many it took.
func (t *typesetter) abreast(blocks []document.Block) (strips []*strip, taken int) {
	var pair []*table
	for _, b := range blocks[:min(2, len(blocks))] {
		if e, ok := b.(*document.Exhibit); ok && len(e.Rows) <= mostInFold {
			pair = append(pair, t.narrow(e, 2))
		}
	}
	if len(pair) < 2 || slices.Contains(pair, nil) {
		return t.block(blocks[0]), 1
	}
	left, right := pair[0].exhibit, pair[1].exhibit
	dwarfs := func(a, b *document.Exhibit) bool { return foldable(a) && len(a.Rows) > len(b.Rows)*3/2+fewestRows }
	if dwarfs(left, right) || dwarfs(right, left) || pair[0].depth() > textDepth*0.7 || pair[1].depth() > textDepth*0.7 {
		return t.block(left), 1
	}
	// Titles of unlike length would leave the rules under them out of line.
	title := max(heightOf(t.caption(nil, "Exhibit", left, halfMeasure, false)), heightOf(t.caption(nil, "Exhibit", right, halfMeasure, false)))
	both := &strip{anchor: t.anchors[right]}
	for i, tb := range pair {
		set := tb.set(halfMeasure, false, true)
		set[0].before = 0
		both.inset(set, float64(i)*(halfMeasure+alley), title-heightOf(t.caption(nil, "Exhibit", tb.exhibit, halfMeasure, false)))
	}
	// A strip has one anchor, so an empty one carries the other.
	return []*strip{{before: displayGap - 3, bond: firm, anchor: t.anchors[left]}, both}, 2
}

// depth is the height of a table, found by setting it outside the document's tree.
func (tb *table) depth() float64 {
	section, tried := tb.section, *tb
	defer func() { tb.section = section }()
	tb.section, tried.columns = &element{}, slices.Clone(tb.columns)
	return heightOf(tried.set(tb.width, false, true))
}

// alone sets a narrow table that has no neighbour. It gives nothing for any other.
func (t *typesetter) alone(e *document.Exhibit) []*strip {
	for n := min(mostFolds, max(2, len(e.Rows)/5)); n >= 2 && foldable(e); n-- {
		if tb := t.narrow(e, n); tb != nil {
			return tb.fold(n)
		}
	}
	if tb := t.narrow(e, 2); tb != nil && len(e.Columns) <= 2 {
		return tb.set(measure, false, true)
	}
	return nil
}

// fold deals the rows into n groups across the page. It stays one table to a screen reader, which
// is given the headings once.
func (tb *table) fold(n int) []*strip {
	tb.spread()
	e, tag := tb.exhibit, tb.section.add(tableRole)
	strips := tb.caption(tag.add(captionRole), "Exhibit", e, measure, false)
	bind(strips, firm)
	header, body := tb.header(tag.add(tableHeadRole)), tag.add(tableBodyRole)
	for i, rows := range slices.Collect(slices.Chunk(e.Rows, n*mostInFold)) {
		band, x := &strip{bond: preferred, toll: -dividing}, 0.0
		if i > 0 {
			band.before, band.resume = paragraphGap, tb.caption(nil, "Exhibit", e, measure, true)
		}
		for group := range slices.Chunk(rows, (len(rows)+n-1)/n) {
			column := []*strip{header}
			for _, row := range group {
				column = append(column, tb.row(body.add(rowRole), row, false)...)
			}
			column[1].labels = append(column[1].labels, column[1].resuming...)
			band.inset(append(column, tb.foot()), x, 0)
			header, x = header.unread(), x+tb.width+alley
		}
		strips = append(strips, band)
	}
	last := len(strips) - 1
	strips = append(strips, tb.notes(tb.section, e.Notes, measure)...)
	bind(strips[last:], firm)
	strips[len(strips)-1].bond = free
	return strips
}

// inset copies strips, one under another, to a place within s, which grows to hold them.
func (s *strip) inset(strips []*strip, x, y float64) {
	moved := func(p point) point { return point{p.x + x, p.y + y} }
	for _, part := range strips {
		y += part.before
		for _, l := range part.labels {
			l.at = moved(l.at)
			s.labels = append(s.labels, l)
		}
		for _, l := range part.links {
			l.at = moved(l.at)
			s.links = append(s.links, l)
		}
		for _, drawn := range part.shapes {
			drawn.points = slices.Clone(drawn.points)
			for i, p := range drawn.points {
				drawn.points[i] = moved(p)
			}
			s.shapes = append(s.shapes, drawn)
		}
		s.figures = append(s.figures, part.figures...)
		y += part.height
	}
	s.height = max(s.height, y)
}

// unread is a copy of a strip that a screen reader passes over.
func (s *strip) unread() *strip {
	again := *s
	again.labels, again.links = slices.Clone(s.labels), nil
	for i := range again.labels {
		again.labels[i].owner = nil
	}
	return &again
}
