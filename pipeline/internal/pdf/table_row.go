package pdf

import (
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/palette"
)

// textFrame is where a column's words go: left for a column of words, right for one of numbers.
func (tb *table) textFrame(c column) (x, width float64, a alignment) {
	width = c.width - tb.gutter() - tb.hang()
	if c.numeric {
		return c.x + c.width - tb.hang(), width, flushRight
	}
	return c.x + float64(1.5*tb.gutter()), width - float64(tb.gutter()/2), flushLeft
}

// row makes a strip of each of a row's lines, so that even a row taller than a page can be set.
// Numbers go level with the end of the label, and words with its start.
func (tb *table) row(tag *element, row document.Row, ruled bool) []*strip {
	look, leading, pad := tb.rowStyle(row), tb.size*1.22, tb.size*0.14
	x, right, columns := tb.labelX(row), tb.stub.width, tb.columns
	if tb.spans(row) {
		right, columns = tb.width, nil
	}
	labels := tb.wrap(tb.labelRuns(row), right-x)
	numberX := tb.indents[level(row)]
	numbers := tb.wrap(plain(row.Number, look), x-numberX-float64(tb.size/2))
	tag.addHeader(ofRow, 1+len(tb.columns)-len(columns), widest(numbers)+widest(labels) > 0).reads(slices.Concat(numbers, labels)...)
	cells := make([][]line, len(columns))
	count, numberLine := max(len(labels), len(numbers), 1), max(len(labels)-1, 0)
	for i, c := range columns {
		if cell := row.Cell(c.index); !isNumber(cell) || !c.numeric {
			_, width, _ := tb.textFrame(c)
			cells[i] = tb.wrap(plain(cell.Text, look), width)
			count = max(count, len(cells[i]))
			if len(cells[i]) > 0 && !c.numeric {
				numberLine, pad = 0, tb.size*0.2
			}
		}
	}
	ruled = ruled && row.Style == document.Total
	strips := make([]*strip, count)
	for i := range strips {
		strips[i] = &strip{height: leading}
	}
	strips[0].before = pad
	if ruled {
		strips[0].before += 2.5
	}
	strips[count-1].height += pad
	y := baseline(leading)
	put := func(lines []line, from int, x float64, a alignment) {
		for i, l := range lines {
			strips[from+i].put(l, x, y, a)
		}
	}
	put(numbers, 0, numberX, flushLeft)
	if len(labels) > 0 {
		// Turned lines are indented, so that they are not read as rows.
		put(labels[:1], 0, x, flushLeft)
		if len(labels) > 1 {
			x += max(0, min(tb.size*0.8, right-x-widest(labels[1:])))
			put(labels[1:], 1, x, flushLeft)
		}
	}
	for i, c := range columns {
		cell, data := row.Cell(c.index), tag.add(dataRole)
		data.reads(cells[i]...)
		x, _, a := tb.textFrame(c)
		switch {
		case isNumber(cell) && c.numeric:
			tb.number(strips[numberLine], data, cell, look, c, y)
			if ruled {
				strips[numberLine].rule(x-max(c.figures, min(2*tb.size, c.width-tb.gutter())), x, -2, 0.5, palette.Ink)
			}
		case c.numeric && len(cells[i]) == 1:
			put(cells[i], numberLine, x, a)
		default:
			put(cells[i], 0, x, a)
		}
	}
	if len(labels) > 0 && numberLine == len(labels)-1 {
		tb.lead(strips[numberLine], row, x+labels[numberLine].width, y)
	}
	return strips
}

// number sets digits flush right, with a closing parenthesis beyond them and a dollar sign at the
// column's left.
func (tb *table) number(s *strip, tag *element, cell document.Cell, look style, c column, y float64) {
	right := c.x + c.width - tb.hang()
	sign := label{at: point{right - c.figures, y}, text: "$", style: look}
	text := tb.single(cell.Text, look)
	tag.reads(text)
	if strings.HasSuffix(cell.Text, ")") {
		right += tb.advance(")", look)
	}
	switch {
	case cell.TakesDollarSign():
		sign.owner = tag
		s.labels = append(s.labels, sign)
	case cell.Format.Unit == figure.Dollars && cell.Text != figure.NotAvailable && text.width+float64(0.8*tb.size) <= right-sign.at.x:
		s.resuming = append(s.resuming, sign)
	}
	s.put(text, right, y, flushRight)
}

// lead joins a label to its first number across a wide gap.
func (tb *table) lead(s *strip, row document.Row, from, y float64) {
	if len(tb.columns) == 0 || len(tb.columns) > 4 || !tb.columns[0].numeric || !isNumber(row.Cell(tb.columns[0].index)) {
		return
	}
	c := tb.columns[0]
	if to := c.x + c.width - tb.hang() - c.figures - tb.size; to-from > 3*tb.size && tb.stub.width > measure*0.45 {
		s.leader(from+5, to, y)
	}
}
