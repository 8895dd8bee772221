package pdf

import (
	"regexp"

	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/palette"
)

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
