package pdf

import (
	"slices"
	"strconv"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/palette"
)

const (
	proseLeading = 14.2
	paragraphGap = 7.0
	displayGap   = 17.0 // around a table, a chart or a band
	noteLeading  = 9.8
)

var (
	proseStyle = style{size: 10, colour: palette.Ink}
	noteStyle  = style{size: 7.8, colour: palette.Mix(palette.Ink, palette.Muted, 0.6)}
)

// chapter is a section and the place where it starts.
type chapter struct {
	document.Section
	anchor *anchor
}

func (t *typesetter) chapter(c chapter) []*strip {
	t.section = t.tree.add(sectionRole)
	strips := t.opener(c)
	gap, newPage, next := 0.0, false, 0
	for i, b := range c.Blocks {
		if i < next {
			continue
		}
		if _, ok := b.(*document.PageBreak); ok {
			newPage = i > 0
			continue
		}
		made, taken := t.abreast(c.Blocks[i:])
		if next = i + taken; len(made) == 0 {
			continue
		}
		made[0].newPage, newPage = newPage, false
		spaced(gap, made)
		gap = 0
		switch b := b.(type) {
		case *document.Paragraph:
			if i+1 < len(c.Blocks) && len(made) <= 4 && introduces(b, c.Blocks[:i], c.Blocks[i+1]) {
				bind(made, firm)
			}
		case *document.Signatures:
			// Signatures never stand alone on a page.
			bind(strips[max(len(strips)-3, 0):], firm)
			gap = displayGap
		case *document.Exhibit, *document.Chart, *document.Highlights, *document.Picture:
			gap = displayGap
		}
		strips = append(strips, made...)
	}
	return strips
}

// opener is a section's title, under the letterhead if it is a letter.
func (t *typesetter) opener(c chapter) []*strip {
	if !c.IsLetter() || !t.doc.Firm.HasLetterhead() {
		return t.sectionTitle(c.anchor)
	}
	head, title := t.letterhead(), t.sectionTitle(c.anchor)
	head.anchor, head.before, title[0].anchor, title[0].before = c.anchor, title[0].before, nil, 0
	return append([]*strip{head}, title...)
}

// introduces reports whether a short paragraph belongs on the page of what follows it.
func introduces(p *document.Paragraph, before []document.Block, next document.Block) bool {
	if strings.HasSuffix(strings.TrimSpace(p.Text()), ":") {
		return true
	}
	var id string
	switch next := next.(type) {
	case *document.Exhibit:
		id = next.ID
	case *document.Chart:
		id = next.ID
	default:
		return false
	}
	if len(before) == 0 || id != "" && slices.ContainsFunc(p.Spans, func(s document.Span) bool { return s.Link == id }) {
		return true
	}
	_, underHeading := before[len(before)-1].(*document.Heading)
	return underHeading
}

func (t *typesetter) block(b document.Block) []*strip {
	switch b := b.(type) {
	case *document.Heading:
		return t.heading(b)
	case *document.Paragraph:
		return t.paragraph(b)
	case *document.Exhibit:
		return spaced(displayGap-3, t.table(b))
	case *document.Chart:
		return spaced(displayGap-3, t.chart(b))
	case *document.Highlights:
		return spaced(displayGap-5, t.highlights(b))
	case *document.Picture:
		return spaced(displayGap-5, t.picture(b))
	case *document.Signatures:
		return t.signatures(b)
	}
	return nil
}

func (t *typesetter) sectionTitle(a *anchor) []*strip {
	label := t.wrap(plain(a.label, style{face: bold, size: 10, colour: palette.Muted}), measure)
	title := t.wrapTitle(a.title, style{face: bold, size: 19, colour: t.accent})
	tag := t.section.addHeading(0)
	strips := append(stack(tag.reads(label...), 0, 14), stack(tag.reads(title...), 0, 24)...)
	end := &strip{}
	if len(strips) > 0 {
		end.height = 13
		end.rule(0, 40, 6, 2, t.trim)
	}
	strips = append(strips, end)
	strips[0].anchor = a
	bind(strips, firm)
	return spaced(36, strips)
}

func (t *typesetter) heading(h *document.Heading) []*strip {
	s, before := style{face: bold, size: 12.5, colour: t.accent}, 17.0
	if h.Level > 1 {
		s, before = style{face: bold, size: 11, colour: palette.Ink}, 13
	}
	strips := stack(t.section.addHeading(max(h.Level, 1)).reads(t.wrap(plain(h.Text, s), measure)...), 0, s.size*1.25)
	bind(strips, firm)
	if len(strips) > 0 {
		strips[len(strips)-1].height -= 2.5 // closer to what it heads than to what it follows
	}
	return spaced(before, strips)
}

func (t *typesetter) paragraph(p *document.Paragraph) []*strip {
	indent, before := 0.0, paragraphGap
	within, isItem := t.section, p.Bullet || p.Number > 0
	var lead line
	if isItem {
		sign, numbering := "•", discs
		if indent = 16; p.Number > 0 {
			sign, numbering, indent = strconv.Itoa(p.Number)+".", decimals, 22
		}
		if p.Inner {
			within, indent = t.section.lastItemBody(), indent+22
		}
		item := within.addItem(numbering)
		lead = item.add(labelRole).reads(t.single(sign, style{size: proseStyle.size, colour: t.accent}))[0]
		before, within = 4, item.add(itemBodyRole)
	}
	lines := within.add(paragraphRole).reads(t.wrap(t.runs(p.Spans), measure-indent)...)
	strips := spaced(before, stack(lines, indent, proseLeading))
	if len(strips) == 0 {
		return t.notes(within, p.Notes, measure)
	}
	showSpans(strips, lines, p.Spans)
	if p.Number > 0 {
		strips[0].put(lead, indent-6, baseline(proseLeading), flushRight)
	} else if isItem {
		strips[0].put(lead, indent-12, baseline(proseLeading), flushLeft)
	}
	bindEnds(strips, 2)
	// Notes too long for the foot of a page follow their paragraph instead.
	if all := t.notes(within, p.Notes, measure); heightOf(all) > shortSide/3 {
		return append(strips, all...)
	}
	for i, note := range p.Notes {
		holder := strips[max(0, slices.IndexFunc(lines, func(l line) bool { return l.hasMark(note.Mark) }))]
		holder.notes = append(holder.notes, t.notes(within, p.Notes[i:i+1], measure)...)
	}
	return strips
}

func (l line) hasMark(mark string) bool {
	return slices.ContainsFunc(l.runs, func(r run) bool {
		return r.style.rise > 0 && slices.Contains(strings.Split(r.text, ","), mark)
	})
}

func (t *typesetter) runs(spans []document.Span) []run {
	runs := make([]run, len(spans))
	for i, span := range spans {
		r := run{text: span.Text, style: proseStyle, to: t.targets[span.Link]}
		if span.URL != "" {
			r.to = &anchor{title: span.Text, url: span.URL}
		}
		if span.Bold {
			r.style.face |= bold
		}
		if span.Italic {
			r.style.face |= italic
		}
		if span.Figure != "" || span.Link != "" {
			r.text = strings.ReplaceAll(r.text, " ", "\u00a0") // "$38.4 million" and "Section II" stay on one line
		}
		if r.to != nil {
			r.style.colour = t.accent
		} else if span.Link != "" {
			t.warn("%q refers to %q, which is not in the document, so the PDF has no link there", span.Text, span.Link)
		}
		if span.Mark {
			r.style = r.style.raised()
			if i > 0 && spans[i-1].Mark {
				r.text = "," + r.text
			}
		}
		runs[i] = r
	}
	return runs
}

// notes are read straight after what they belong to, wherever they are printed.
func (t *typesetter) notes(within *element, notes []document.Note, width float64) []*strip {
	var strips []*strip
	for _, note := range notes {
		mark, indent := t.wrap(plain(note.Mark, noteStyle.raised()), width/4), 0.0
		if len(mark) > 0 {
			indent = max(widest(mark)+3, 8)
		}
		tag, text := within.add(noteRole), t.wrap(plain(note.Text, noteStyle), width-indent)
		lines := sideBySide(tag.add(labelRole).reads(mark...), tag.add(paragraphRole).reads(text...), indent, noteLeading)
		strips = append(strips, spaced(2, lines)...)
	}
	return strips
}

// sideBySide hangs lines from a lead, such as a number or a mark.
func sideBySide(lead, lines []line, indent, leading float64) []*strip {
	strips := stack(lead, 0, leading)
	for i, l := range lines {
		if i == len(strips) {
			strips = append(strips, &strip{height: leading})
		}
		strips[i].put(l, indent, baseline(leading), flushLeft)
	}
	return strips
}
