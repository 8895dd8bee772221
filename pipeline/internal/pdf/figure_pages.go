package pdf

import (
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/document"
)

// shows records that the strip prints the figures of these cells.
func (s *strip) shows(cells ...document.Cell) {
	for _, cell := range cells {
		if cell.Figure != "" {
			s.figures = append(s.figures, cell.Figure)
		}
	}
}

// showSpans gives each figure of a paragraph to the line that holds it. A figure is never broken.
func showSpans(strips []*strip, lines []line, spans []document.Span) {
	plain := func(text string) string { return strings.Join(strings.Fields(text), " ") }
	from := 0
	for _, span := range spans {
		if span.Figure == "" {
			continue
		}
		from += max(0, slices.IndexFunc(lines[from:], func(l line) bool {
			return slices.ContainsFunc(l.runs, func(r run) bool { return strings.Contains(plain(r.text), plain(span.Text)) })
		}))
		strips[from].figures = append(strips[from].figures, span.Figure)
	}
}

func figurePages(pages []*page) map[figure.ID][]int {
	numbers := map[figure.ID][]int{}
	for i, pg := range pages {
		for _, placed := range pg.placed {
			for _, id := range placed.figures {
				if !slices.Contains(numbers[id], i+1) {
					numbers[id] = append(numbers[id], i+1)
				}
			}
		}
	}
	return numbers
}
