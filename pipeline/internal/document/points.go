package document

import (
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
)

// InPoints is the percentages that the document prints as differences, so that a trace can do the same.
func (d *Document) InPoints() map[figure.ID]bool {
	ids := map[figure.ID]bool{}
	for _, e := range d.Exhibits() {
		for _, row := range e.Rows {
			for _, cell := range row.Cells {
				if cell.Format.Points {
					ids[cell.Figure] = true
				}
			}
		}
	}
	for _, section := range d.Sections {
		for _, block := range section.Blocks {
			if paragraph, isProse := block.(*Paragraph); isProse {
				for _, span := range paragraph.Spans {
					if span.Figure != "" && strings.Contains(span.Text, " point") {
						ids[span.Figure] = true
					}
				}
			}
		}
	}
	return ids
}
