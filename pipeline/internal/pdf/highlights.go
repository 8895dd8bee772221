package pdf

import (
	"slices"

	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/palette"
)

// highlights sets headline results as rows of tinted cards, their figures on one baseline.
func (t *typesetter) highlights(h *document.Highlights) []*strip {
	if len(h.Rows) == 0 {
		return nil
	}
	const gap, pad, leading, mostLines = 8.0, 10.0, 10.5, 12
	across := len(h.Rows)
	if across > 4 {
		across = 3
		if len(h.Rows)%3 != 0 && (len(h.Rows)%4 == 0 || len(h.Rows)%4 == 3) {
			across = 4
		}
	}
	width := (measure+gap)/float64(across) - gap
	inner := width - 2*pad
	large := style{face: bold, size: 20, colour: t.accent}
	for _, row := range h.Rows {
		for large.size > 9 && t.single(row.Cell(0).InlineText(), large).width > inner {
			large.size -= 0.5
		}
	}
	var strips []*strip
	for rows := range slices.Chunk(h.Rows, across) {
		s := &strip{before: gap, bond: preferred}
		cards := make([]*element, len(rows))
		for i := range cards {
			cards[i] = t.section.add(paragraphRole)
		}
		// Each tier starts below the longest text of the tier above.
		tier := func(top, leading float64, look style, text func(document.Row) string) float64 {
			end := top
			for i, row := range rows {
				lines := cards[i].reads(t.abridged(text(row), look, inner, mostLines)...)
				end = max(end, s.putLines(lines, float64(float64(i)*(width+gap))+pad, top, leading, flushLeft))
			}
			return end
		}
		y := tier(pad+1, leading, style{face: bold, size: 8.2, colour: palette.Ink}, func(r document.Row) string { return r.Label })
		y = tier(y+3, large.size*1.25, large, func(r document.Row) string { return r.Cell(0).InlineText() })
		y = tier(y+1, leading, style{size: 8, colour: palette.Muted}, func(r document.Row) string { return r.Cell(1).InlineText() })
		s.height = y + pad - 2
		for i, row := range rows {
			s.shows(row.Cells...)
			s.box(float64(i)*(width+gap), 0, width, s.height, palette.Tint(t.accent, 0.93))
			s.box(float64(i)*(width+gap), 0, width, 2, t.accent)
		}
		strips = append(strips, s)
	}
	strips[len(strips)-1].bond = free
	return strips
}
