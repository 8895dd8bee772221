package plaintext

import (
	"slices"
	"strconv"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/document"
)

// Document prints a whole document for a terminal, a chart as its table. The only escape sequences
// in the result are its own, and there are none without colour.
func Document(d *document.Document, colour bool) string {
	p := palette(colour)
	head := append([]string{d.Title, d.Subtitle}, d.Cover...)
	head = append(head, d.Notice)
	if d.Draft {
		head = append(head, "DRAFT")
	}
	for i := range head {
		head[i] = harmless(head[i])
	}
	head[0] = p.accent(head[0])
	parts := []string{strings.Join(slices.DeleteFunc(head, isEmpty), "\n")}
	for _, section := range d.Sections {
		if title := strings.TrimSpace(harmless(section.Label + gutter + section.Title)); title != "" {
			parts = append(parts, p.accent(title)+"\n"+p.faint(strings.Repeat("=", width(title))))
		}
		for _, b := range section.Blocks {
			parts = append(parts, strings.TrimSuffix(block(b, p), "\n"))
		}
	}
	return strings.Join(slices.DeleteFunc(parts, isEmpty), "\n\n") + "\n"
}

func isEmpty(text string) bool { return text == "" }

func block(b document.Block, p palette) string {
	var lines []string
	switch b := b.(type) {
	case *document.Heading:
		return p.bold(harmless(b.Text))
	case *document.Exhibit:
		return exhibit(b, p)
	case *document.Chart:
		return exhibit(&b.Exhibit, p)
	case *document.Paragraph:
		lead := ""
		if b.Bullet {
			lead = "  - "
		} else if b.Number > 0 {
			lead = "  " + strconv.Itoa(b.Number) + ". "
		}
		lines = append(wrap(b.Text(), lead), noteLines(b.Notes)...)
	case *document.Highlights:
		lines = highlights(b, p)
	case *document.Signatures:
		for _, signer := range b.Signers {
			lines = append(lines, "", strings.Repeat("_", 40), harmless(signer.Name), harmless(signer.Title))
		}
	}
	return strings.Join(lines, "\n")
}

func highlights(h *document.Highlights, p palette) []string {
	labelWidth := 0
	for _, row := range h.Rows {
		labelWidth = max(labelWidth, width(harmless(row.Label)))
	}
	var lines []string
	for _, row := range h.Rows {
		line := padRight(harmless(row.Label), labelWidth)
		for i, cell := range row.Cells {
			cell.Currency = cell.Currency || cell.Format.Unit == figure.Dollars
			text := strings.TrimSpace(cellText(cell, false))
			if i == 0 {
				text = p.bold(text)
			}
			line += gutter + text
		}
		lines = append(lines, strings.TrimRight(line, " "))
	}
	return lines
}
