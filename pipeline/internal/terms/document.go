package terms

import (
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/document"
)

// Apply fills in the glossary of sections that were composed from a shielded graph, and renames their terms.
func (t *Terms) Apply(sections []document.Section) []document.Section {
	printed := printedText(sections)
	if len(t.renamings) > 0 {
		t.noteUses(sections)
		sections = rewriter{prose: t.spans, captions: t.captionSpans, formulas: unshieldedSpans}.sections(sections)
	}
	sections = slices.Clone(sections)
	for i, section := range sections {
		var blocks []document.Block
		for _, block := range section.Blocks {
			if _, isGlossary := block.(*document.Glossary); isGlossary {
				blocks = append(blocks, t.glossary(printed)...)
				t.hasGlossary = t.hasGlossary || !section.Omitted
			} else {
				blocks = append(blocks, block)
			}
		}
		sections[i].Blocks = blocks
	}
	return sections
}

// Graph renames the terms in the labels of a graph that was shielded. It notes no use, so it may run beside Apply.
func (t *Terms) Graph(g *figure.Graph) *figure.Graph {
	if len(t.renamings) == 0 {
		return g
	}
	return g.Reworded(t.Text, unshielded)
}

// Guide renames the results that a workbook names.
func (t *Terms) Guide(g document.Guide) document.Guide {
	rename := func(item figure.Item) figure.Item { return figure.Item{ID: item.ID, Label: t.Text(item.Label)} }
	g.Headlines, g.Developed = each(g.Headlines, rename), each(g.Developed, rename)
	return g
}

func unshieldedSpans(spans []document.Span) []document.Span {
	return each(spans, func(span document.Span) document.Span {
		span.Text = unshielded(span.Text)
		return span
	})
}

// printedText is the words of a report, but for the sections that its PDF may lack, a passage to a line.
func printedText(sections []document.Section) string {
	var text strings.Builder
	read := func(spans []document.Span) []document.Span {
		for _, span := range spans {
			text.WriteString(span.Text)
		}
		text.WriteByte('\n')
		return spans
	}
	rewriter{prose: read, captions: read}.sections(printedSections(sections))
	return text.String()
}

func printedSections(sections []document.Section) (printed []document.Section) {
	for _, s := range sections {
		if s.Undrawn = nil; !s.Technical && !s.Omitted {
			printed = append(printed, s)
		}
	}
	return printed
}

// rewriter copies sections, with each passage as one of its functions gives it.
type rewriter struct {
	prose            func([]document.Span) []document.Span
	captions         func([]document.Span) []document.Span // for the title, headings and lines of one of GASB's schedules
	formulas         func([]document.Span) []document.Span // for the lines of a technical appendix
	inEmployersPages bool
}

func each[T any](items []T, change func(T) T) []T {
	changed := slices.Clone(items)
	for i, item := range items {
		changed[i] = change(item)
	}
	return changed
}

func (w rewriter) text(text string) string { return w.prose([]document.Span{{Text: text}})[0].Text }

func (w rewriter) sections(sections []document.Section) []document.Section {
	return each(sections, func(s document.Section) document.Section {
		w.inEmployersPages = strings.HasSuffix(s.ID, employersPages)
		lines := w
		if s.Technical {
			lines.prose = w.formulas
		}
		s.Title = w.text(s.Title)
		s.Undrawn = each(s.Undrawn, func(c *document.Chart) *document.Chart { return w.chart(*c, lines) })
		s.Blocks = each(s.Blocks, func(b document.Block) document.Block { return w.block(b, lines) })
		return s
	})
}

func (w rewriter) block(block document.Block, lines rewriter) document.Block {
	switch b := block.(type) {
	case *document.Heading:
		heading := *b
		heading.Text = w.text(b.Text)
		return &heading
	case *document.Paragraph:
		paragraph := *b
		paragraph.Spans, paragraph.Notes = lines.prose(b.Spans), each(b.Notes, w.note)
		return &paragraph
	case *document.Exhibit:
		return new(w.exhibit(*b, lines))
	case *document.Chart:
		return w.chart(*b, lines)
	case *document.Picture:
		picture := *b
		picture.Alt = w.text(b.Alt)
		return &picture
	case *document.Highlights:
		highlights := *b
		highlights.Rows = each(b.Rows, w.row)
		return &highlights
	}
	return block
}

func (w rewriter) chart(c document.Chart, lines rewriter) *document.Chart {
	c.Exhibit = w.exhibit(c.Exhibit, lines)
	return &c
}

func (w rewriter) exhibit(e document.Exhibit, lines rewriter) document.Exhibit {
	e.Notes = each(e.Notes, w.note)
	if w.inEmployersPages || prescribed.MatchString(e.ID) {
		w.prose, lines.prose = w.captions, w.captions
	}
	e.Title, e.Stub = w.text(e.Title), w.text(e.Stub)
	e.Columns = each(e.Columns, func(c document.Column) document.Column {
		c.Group, c.Heading = w.text(c.Group), w.text(c.Heading)
		return c
	})
	e.Rows = each(e.Rows, lines.row)
	return e
}

func (w rewriter) row(row document.Row) document.Row {
	row.Label, row.Reference = w.text(row.Label), w.text(row.Reference)
	row.Cells = each(row.Cells, func(cell document.Cell) document.Cell {
		if cell.Figure == "" {
			cell.Text, cell.Spans = w.divided(cell.Text, cell.Spans)
		}
		return cell
	})
	return row
}

func (w rewriter) note(note document.Note) document.Note {
	note.Text, note.Spans = w.divided(note.Text, note.Spans)
	return note
}

// divided rewrites a text, and the spans that it may be divided into.
func (w rewriter) divided(text string, spans *[]document.Span) (string, *[]document.Span) {
	if spans != nil {
		spans = new(w.prose(*spans))
	}
	return w.text(text), spans
}
