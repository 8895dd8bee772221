package pdf

import (
	"testing"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/document"
)

func TestAnEarlyPageGivesUpAnExhibitToFillALaterOne(t *testing.T) {
	var strips []*strip
	for _, share := range []float64{0.75, 0.2, 0.55, 0.8} { // taken as they come, the second page is 55% full
		strips = append(strips, &strip{height: share*textDepth - displayGap, before: displayGap})
	}
	p := &paginator{}
	p.chapter(nil, strips, false)
	p.deal()
	var counts []int
	for _, pg := range p.pages {
		counts = append(counts, len(pg.placed))
	}
	expect(t, counts, "[1 2 1]")
}

func TestALongTableIsDividedBetweenItsParts(t *testing.T) {
	e := &document.Exhibit{Title: "Parts", Columns: make([]document.Column, 1)}
	for range 12 {
		e.Rows = append(e.Rows, document.Row{Style: document.Subheading, Label: "Part"})
		for range 6 {
			e.Rows = append(e.Rows, document.Row{Level: 1, Label: "line", Cells: []document.Cell{number(figure.Count, 1)}})
		}
	}
	for _, w := range readBack(t, report(e)).pages[3].Words {
		if w.Text == "line" {
			t.Fatal("the second page starts within a part")
		}
		if w.Text == "Part" {
			return
		}
	}
	t.Error("the table does not reach a second page")
}
