package figurefile

import (
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/typography"
)

func sectionOf(from document.Section) Section {
	s := Section{ID: from.ID, Label: from.Label, Title: from.Title}
	for _, block := range from.Blocks {
		switch block := block.(type) {
		case *document.Heading:
			s.Prose = append(s.Prose, []Span{{Text: block.Text}})
		case *document.Paragraph:
			s.Prose = append(s.Prose, spansOf(block))
			s.Notes = append(s.Notes, noteTexts(block.Notes)...)
		case *document.Exhibit:
			s.Exhibits = append(s.Exhibits, exhibitOf(block, false))
		case *document.Chart:
			s.Exhibits = append(s.Exhibits, exhibitOf(&block.Exhibit, true))
		case *document.Highlights:
			for _, row := range block.Rows {
				texts := []string{row.Label + ":"}
				for _, cell := range row.Cells {
					texts = append(texts, cell.Text)
				}
				s.Notes = append(s.Notes, typography.Joined(" ", texts...))
			}
		case *document.Picture:
			s.Notes = append(s.Notes, "Picture: "+block.Alt)
		case *document.Signatures:
			for _, signer := range block.Signers {
				s.Notes = append(s.Notes, typography.Joined(", ", signer.Name, signer.Title))
			}
		}
	}
	for _, chart := range from.Undrawn {
		s.Exhibits = append(s.Exhibits, exhibitOf(&chart.Exhibit, true))
	}
	return s
}

// spansOf leaves out styles and footnote marks.
func spansOf(p *document.Paragraph) []Span {
	var spans []Span
	for _, span := range p.Spans {
		switch last := len(spans) - 1; {
		case span.Mark:
		case last >= 0 && span.Figure == "" && span.Link == "" && spans[last].isWords():
			spans[last].Text += span.Text
		default:
			spans = append(spans, Span{span.Text, span.Figure, span.Link})
		}
	}
	return spans
}

func (s Span) isWords() bool { return s.Figure == "" && s.Link == "" }

func exhibitOf(from *document.Exhibit, chart bool) Exhibit {
	e := Exhibit{ID: from.ID, Label: from.Label, Title: from.Title, Chart: chart, Stub: from.Stub, Notes: noteTexts(from.Notes)}
	for _, column := range from.Columns {
		e.Columns = append(e.Columns, typography.Joined(": ", column.Group, column.Heading))
	}
	for _, line := range from.Rows {
		row := Row{
			Number: line.Number, Label: line.Label, Level: line.Level,
			Total: line.Style == document.Total, Heading: line.Style == document.Subheading,
		}
		for i, cell := range line.Cells {
			switch {
			case cell.Figure != "":
				row.Figures = placed(row.Figures, i, cell.Figure)
			case cell.Text != "":
				row.Texts = placed(row.Texts, i, cell.Text)
			}
		}
		e.Rows = append(e.Rows, row)
	}
	return e
}

func placed[T string | figure.ID](cells []T, column int, cell T) []T {
	return append(append(cells, make([]T, column-len(cells))...), cell)
}

func noteTexts(notes []document.Note) []string {
	var texts []string
	for _, note := range notes {
		texts = append(texts, note.Text)
	}
	return texts
}

// Column is the heading of a column, or nothing where the exhibit has none.
func (e *Exhibit) Column(i int) string {
	if i >= len(e.Columns) {
		return ""
	}
	return e.Columns[i]
}

// Headings gives, for each row, the heading that it stands under. A heading covers the lines indented
// below it, or else the lines as far as a total, and a total that is only called so.
func (e *Exhibit) Headings() []string {
	headings := make([]string, len(e.Rows))
	var above Row
	var indents bool
	for i, row := range e.Rows {
		switch {
		case row.Heading:
			above, indents = row, i+1 < len(e.Rows) && e.Rows[i+1].Level > row.Level
		case row.Level > above.Level, !indents && !row.Total:
			headings[i] = above.Label
		case row.Label == "Total" || row.Label == "Subtotal":
			headings[i], above = above.Label, Row{}
		default:
			above = Row{}
		}
	}
	return headings
}
