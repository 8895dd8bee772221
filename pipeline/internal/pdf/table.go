package pdf

import (
	"slices"

	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/palette"
)

// fewestRows is how many rows stay together at each end of a table that is divided between pages.
const fewestRows = 3

func (t *typesetter) table(e *document.Exhibit) []*strip {
	strips := t.alone(e)
	if strips == nil {
		parts := t.fitTable(e)
		for i, tb := range parts {
			strips = append(strips, tb.set(tb.width, i > 0, i == len(parts)-1)...)
		}
	}
	strips[0].anchor = t.anchors[e]
	return strips
}

// set makes the strips of a table. Its title and notes may run to the given width.
func (tb *table) set(width float64, continued, noted bool) []*strip {
	tb.spread()
	e, tag := tb.exhibit, tb.section.add(tableRole)
	caption := tb.caption(tag.add(captionRole), "Exhibit", e, width, continued)
	header := tb.header(tag.add(tableHeadRole))
	resume := append(tb.caption(nil, "Exhibit", e, width, true), header)
	head, body := slices.Concat(caption, []*strip{header}), tb.body(tag.add(tableBodyRole))
	for _, s := range body {
		s.resume = resume
	}
	tail := []*strip{tb.foot()}
	if noted {
		tail = append(tail, tb.notes(tb.section, e.Notes, width)...)
	}
	bind(head, firm)
	bind(body, preferred)
	bind(body[max(len(body)-1, 0):], firm)
	bind(tail[:len(tail)-1], firm)
	if len(head) == 1 {
		// The header is also the resumed one, which must not take the anchor or the space.
		head = append([]*strip{{bond: firm}}, head...)
	}
	strips := spaced(displayGap-3, slices.Concat(head, body, tail))
	for _, s := range strips {
		s.wide = tb.width > measure
	}
	return strips
}

func (tb *table) foot() *strip {
	foot := &strip{height: 4}
	foot.rule(0, tb.width, 2.5, 0.5, palette.Hairline)
	return foot
}

func (tb *table) body(tag *element) []*strip {
	var strips []*strip
	rows := tb.exhibit.Rows
	for i, row := range rows {
		lines := tb.row(tag.add(rowRole), row, i > 0)
		for _, c := range tb.columns {
			lines[0].shows(row.Cell(c.index))
		}
		bind(lines[:len(lines)-1], firm)
		heads := row.Style == document.Subheading || tb.spans(row)
		beforeTotal := slices.ContainsFunc(rows[i+1:min(i+3, len(rows))], func(r document.Row) bool { return r.Style == document.Total })
		if heads || beforeTotal && row.Style != document.Total || i < fewestRows-1 || i >= len(rows)-fewestRows {
			bind(lines, firm)
		}
		if i > 0 && (row.Style == document.Subheading || rows[i-1].Style == document.Total) {
			spaced(tb.size*0.35, lines)
		}
		lines[len(lines)-1].toll = toll(rows, i)
		strips = append(strips, lines...)
	}
	surcharge := 0.0
	switch height := heightOf(strips); {
	case height < textDepth/4:
		bind(strips, firm)
	case height > textDepth*0.9: // it has to be divided somewhere
		surcharge = -dividing
	case height < textDepth/3, tb.exhibit.Listing == document.Listed:
		surcharge = dividing
	}
	for _, s := range strips {
		s.toll += surcharge
	}
	return strips
}

// toll is the further cost of dividing a table after a row. There is none between its parts, and
// most within a calculation or close to an end.
func toll(rows []document.Row, i int) float64 {
	const withinPart, withinCalculation, nearEnd = 25, 15, 45
	if i+1 == len(rows) {
		return 0
	}
	total, next := 0.0, rows[i+1]
	headed := slices.ContainsFunc(rows[:i], func(r document.Row) bool { return r.Style == document.Subheading })
	between := next.Style == document.Subheading || next.Style == document.Line && next.Level == 0 && (rows[i].Level > 0 || rows[i].Style == document.Total)
	if !between && (headed || next.Level > 0 || next.Number != "") {
		total += withinPart
	}
	if next.Number != "" {
		total += withinCalculation
	}
	if min(i+1, len(rows)-i-1) < 2*fewestRows-1 {
		total += nearEnd
	}
	return total
}
