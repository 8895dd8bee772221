package workbook

import (
	"slices"
	"strconv"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/typography"
)

// proseWidth fits an upright page as it is, since LibreOffice does not shrink a single column to fit.
const proseWidth = 88

func hasProse(section document.Section) bool {
	return slices.ContainsFunc(section.Blocks, func(block document.Block) bool {
		_, ok := block.(*document.Paragraph)
		return ok
	})
}

// proseSheet holds one section's prose, in a workbook of values, where it is as current as they are.
func (b *book) proseSheet(section document.Section) *sheet {
	title := typography.Joined(": ", section.Label, section.Title)
	s := b.newSheet(b.names.take("", section.Title), title, []float64{proseWidth}, 1)
	s.addProse(section)
	return s
}

// textSheet holds all the prose of a live workbook, apart from the exhibits, since it cannot
// follow them. It is nil when there is none.
func (b *book) textSheet() *sheet {
	if !b.live() || !slices.ContainsFunc(b.doc.Sections, hasProse) {
		return nil
	}
	s := b.newSheet(textName, "Text as printed: its numbers do not recalculate", []float64{proseWidth}, 1)
	s.group = "Prose"
	for _, section := range b.doc.Sections {
		if hasProse(section) {
			s.add()
			s.add(heading(typography.Joined(": ", section.Label, section.Title), ""))
			s.addProse(section)
		}
	}
	return s
}

func (s *sheet) addProse(section document.Section) {
	const gap = 6 // points between paragraphs
	for _, block := range section.Blocks {
		switch block := block.(type) {
		case *document.Heading:
			s.rows = append(s.rows, row{height: gap})
			s.add(cell{text: block.Text, style: style{face: subheadingFace, wrap: true}})
		case *document.Paragraph:
			s.rows = append(s.rows, row{height: gap})
			s.addParagraph(block)
		case *document.Picture:
			s.add(remark("Picture: " + block.Alt))
		}
	}
}

func (s *sheet) addParagraph(p *document.Paragraph) {
	var text strings.Builder
	st := style{wrap: true}
	if p.Bullet {
		text.WriteString("• ")
		st.indent = 1
	} else if p.Number > 0 {
		text.WriteString(strconv.Itoa(p.Number) + ". ")
		st.indent = 1
	}
	for _, span := range p.Spans {
		if span.Mark {
			span.Text = marked("", span.Text)
		}
		text.WriteString(span.Text)
		if address := strings.TrimPrefix(span.URL, "mailto:"); address != "" && address != span.Text {
			text.WriteString(" (" + address + ")")
		}
	}
	// A row has a greatest height, so a very long paragraph takes several.
	const longest = 20 * proseWidth
	for rest := text.String(); rest != ""; {
		part := clip(rest, longest)
		s.add(cell{text: part, style: st})
		rest = strings.TrimLeft(rest[len(part):], " ")
	}
	for _, note := range p.Notes {
		s.add(remark(noteText(note)))
	}
}
