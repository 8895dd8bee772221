package pdf

import (
	"testing"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/document"
)

// dealt counts the exhibits on each page, for sections whose exhibits take the given shares of one.
func dealt(sections ...[]float64) []int {
	p := &paginator{}
	for i, shares := range sections {
		var strips []*strip
		for _, share := range shares {
			strips = append(strips, &strip{height: share*textDepth - displayGap, before: displayGap})
		}
		p.chapter(nil, strips, i > 0)
	}
	p.deal()
	var counts []int
	for _, pg := range p.pages {
		counts = append(counts, len(pg.placed))
	}
	return counts
}

func TestAnEarlyPageGivesUpAnExhibitToFillALaterOne(t *testing.T) {
	expect(t, dealt([]float64{0.76, 0.2, 0.56, 0.8}), "[1 2 1]") // taken as they come, the second page is half empty
}

func TestASectionRunsOnToSaveAShortPageUnlessItWouldBarelyBegin(t *testing.T) {
	expect(t, dealt([]float64{0.5}, []float64{0.4, 0.8}), "[2 1]")
	expect(t, dealt([]float64{0.8}, []float64{0.15, 0.62, 0.36}), "[1 2 1]")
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
