package pdf

import (
	"regexp"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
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

// longDate is kept on one line in a title, so that its year does not turn alone.
var longDate = regexp.MustCompile(`\b([A-Z][a-z]+) (\d\d?,) (\d{4})\b`)

func (t *typesetter) caption(tag *element, noun string, e *document.Exhibit, width float64, continued bool) []*strip {
	if e.Label == "" && e.Title == "" {
		return nil
	}
	s := style{face: bold, size: 10.5, colour: palette.Ink}
	title := marked(longDate.ReplaceAllString(e.Title, "$1\u00a0$2\u00a0$3"), e.Marks, s)
	if continued {
		title = append(title, run{text: " (continued)", style: style{size: 9, colour: palette.Muted}})
	}
	s.colour = t.accent
	var lead []line
	indent := 0.0
	if e.Label != "" {
		lead = t.wrap(plain(noun+" "+e.Label, s), width/3)
		indent = widest(lead) + 9
	}
	strips := sideBySide(tag.reads(lead...), tag.reads(t.wrap(title, width-indent)...), indent, 13.5)
	if len(strips) > 0 {
		strips[len(strips)-1].height += 4
	}
	return strips
}

// textFrame is where a column's words go: left for a column of words, right for one of numbers.
func (tb *table) textFrame(c column) (x, width float64, a alignment) {
	width = c.width - tb.gutter() - tb.hang()
	if c.numeric {
		return c.x + c.width - tb.hang(), width, flushRight
	}
	return c.x + float64(1.5*tb.gutter()), width - float64(tb.gutter()/2), flushLeft
}

// header sets the headings between two rules, their last lines level, under any spanning groups.
func (tb *table) header(tag *element) *strip {
	const pad, mostLines = 4.0, 14
	s, look := &strip{}, tb.headingStyle()
	leading := look.size * 1.22
	wrap := func(runs []run, width float64) []line {
		lines := tb.wrap(runs, width)
		if len(lines) > mostLines {
			tb.warn("the heading %.40q… is cut short in the PDF; shorten it", runs[0].text)
			return tb.abridged(runs[0].text, look, width, mostLines)
		}
		return lines
	}
	depth := func(lines []line) float64 { return float64(float64(len(lines)) * leading) }

	upper, lower := tag.add(rowRole), tag.add(rowRole)
	head := func(row *element, columns int, lines []line) []line {
		return row.addHeader(ofColumn, columns, widest(lines) > 0).reads(lines...)
	}

	head(upper, 1, nil)
	stub := head(lower, 1, wrap(plain(tb.exhibit.Stub, look), tb.stub.width))
	type spanner struct {
		lines              []line
		left, right, under float64
	}
	var spanners []spanner
	var headings [][]line
	total, tallest := depth(stub), 0.0
	for _, group := range groups(tb.columns) {
		first, last := group[0], group[len(group)-1]
		span := spanner{left: first.x + tb.gutter(), right: last.x + last.width - tb.hang()}
		for _, c := range group {
			_, width, _ := tb.textFrame(c)
			lines := head(lower, 1, wrap(marked(c.Heading, c.Marks, look), width))
			headings, span.under = append(headings, lines), max(span.under, depth(lines))
		}
		total = max(total, span.under)
		if span.lines = head(upper, len(group), wrap(plain(first.Group, look), span.right-span.left)); len(span.lines) > 0 {
			spanners, tallest = append(spanners, span), max(tallest, span.under)
		}
	}
	for _, span := range spanners {
		total = max(total, tallest+5+depth(span.lines))
	}
	if total == 0 {
		s.height = 3
		s.rule(0, tb.width, 0, 0.8, tb.accent)
		return s
	}
	bottom := pad + total
	s.rule(0, tb.width, 0, 0.8, tb.accent)
	for _, span := range spanners {
		s.putLines(span.lines, (span.left+span.right)/2, bottom-tallest-5-depth(span.lines), leading, centred)
		s.rule(span.left, span.right, bottom-tallest-2.5, 0.4, palette.Tint(tb.accent, 0.5))
	}
	s.putLines(stub, 0, bottom-depth(stub), leading, flushLeft)
	for i, c := range tb.columns {
		x, _, a := tb.textFrame(c)
		s.putLines(headings[i], x, bottom-depth(headings[i]), leading, a)
	}
	s.rule(0, tb.width, bottom+pad-1, 0.5, tb.accent)
	s.height = bottom + pad + 1
	return s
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
