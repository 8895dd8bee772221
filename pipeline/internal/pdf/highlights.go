package pdf

import (
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/document"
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
		for large.size > 9 && t.single(inlineText(cellAt(row, 0)), large).width > inner {
			large.size -= 0.5
		}
	}
	var strips []*strip
	for rows := range slices.Chunk(h.Rows, across) {
		s := &strip{before: gap, bond: preferred}
		// Each tier starts below the longest text of the tier above.
		tier := func(top, leading float64, look style, text func(document.Row) string) float64 {
			end := top
			for i, row := range rows {
				lines := t.abridged(text(row), look, inner, mostLines)
				end = max(end, s.putLines(lines, float64(i)*(width+gap)+pad, top, leading, flushLeft))
			}
			return end
		}
		y := tier(pad+1, leading, style{face: bold, size: 8.2, colour: ink}, func(r document.Row) string { return r.Label })
		y = tier(y+3, large.size*1.25, large, func(r document.Row) string { return inlineText(cellAt(r, 0)) })
		y = tier(y+1, leading, style{size: 8, colour: muted}, func(r document.Row) string { return inlineText(cellAt(r, 1)) })
		s.height = y + pad - 2
		for i, row := range rows {
			s.shows(row.Cells...)
			s.box(float64(i)*(width+gap), 0, width, s.height, tint(t.accent, 0.93))
			s.box(float64(i)*(width+gap), 0, width, 2, t.accent)
		}
		strips = append(strips, s)
	}
	strips[len(strips)-1].bond = free
	return strips
}

// cellAt is blank beyond the end of a short row.
func cellAt(row document.Row, column int) document.Cell {
	if column < len(row.Cells) {
		return row.Cells[column]
	}
	return document.Cell{}
}

func takesDollarSign(cell document.Cell) bool {
	return cell.Currency && strings.ContainsAny(cell.Text, "0123456789") && !strings.Contains(cell.Text, "$")
}

// inlineText is a cell outside a table, where every amount has a dollar sign against its digits.
func inlineText(cell document.Cell) string {
	cell.Currency = cell.Currency || cell.Format.Unit == figure.Dollars
	if !takesDollarSign(cell) {
		return cell.Text
	}
	if rest, negative := strings.CutPrefix(cell.Text, "("); negative {
		return "($" + rest
	}
	return "$" + cell.Text
}

func (t *typesetter) signatures(b *document.Signatures) []*strip {
	const gap, roomToSign, mostLines = 40.0, 44.0, 8
	const width = (measure - gap) / 2
	var strips []*strip
	for signers := range slices.Chunk(b.Signers, 2) {
		s := &strip{before: paragraphGap}
		for i, signer := range signers {
			x := float64(i) * (width + gap)
			s.rule(x, x+width, roomToSign, 0.6, ink)
			y := s.putLines(t.abridged(signer.Name, style{face: bold, size: 9.5, colour: ink}, width, mostLines), x, roomToSign+4, 12.5, flushLeft)
			y = s.putLines(t.abridged(signer.Title, style{size: 9, colour: muted}, width, mostLines), x, y, 12, flushLeft)
			s.height = max(s.height, y)
		}
		strips = append(strips, s)
	}
	bindEnds(strips, 3)
	return strips
}
