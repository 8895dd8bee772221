package pdf

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/document"
)

// byAge is a narrow table whose rows are named for it: a0, a1 and so on, with amounts from 100.
func byAge(id string, rows int) *document.Exhibit {
	e := &document.Exhibit{
		ID: id, Label: "A-" + id, Title: "Rates", Stub: "Age", Columns: []document.Column{{Heading: "Rate"}},
		Notes: []document.Note{{Text: "Note" + id}},
	}
	for r := range rows {
		cell := number(figure.Dollars, float64(100+r))
		cell.Figure, cell.Currency = figure.ID(fmt.Sprint(id, r)), r == 0
		e.Rows = append(e.Rows, document.Row{Label: fmt.Sprint(id, r), Cells: []document.Cell{cell}})
	}
	return e
}

func TestNarrowNeighboursStandSideBySideAndAreReadInTurn(t *testing.T) {
	left, right := byAge("a", 2), byAge("b", 3)
	right.Title = "Rates with a title that is too long for one line of half a page"
	d := report(left, right, prose("After."))
	p := readBack(t, d)
	_, a := p.last(t, "a0")
	_, b := p.last(t, "b0")
	_, note := p.last(t, "Noteb")
	_, after := p.last(t, "After.")
	if a.Top != b.Top || b.Left < shortSide/2 || after.Top < note.Bottom || len(p.faults()) > 0 {
		t.Errorf("got %v beside %v, and %v after %v; faults %q", a, b, after, note, p.faults())
	}
	expect(t, []any{p.Pages["a"], p.Pages["b"], p.Figures["b2"]}, "[3 3 [3]]")
	expect(t, readTags(t, d).body(), "Sect[H1[Section I Results]"+
		"Table[Caption[Exhibit A-a Rates]THead[TR[TH[Age]TH[Rate]]]TBody[TR[TH[a0]TD[$100]]TR[TH[a1]TD[101]]]]Note[P[Notea]]"+
		"Table[Caption[Exhibit A-b "+right.Title+"]THead[TR[TH[Age]TH[Rate]]]TBody[TR[TH[b0]TD[$100]]TR[TH[b1]TD[101]]TR[TH[b2]TD[102]]]]Note[P[Noteb]]"+
		"P[After.]]")
}

func TestAFoldedTableIsReadAsOneWithEveryRowInOrder(t *testing.T) {
	for _, test := range []struct{ rows, groups, headings int }{{5, 1, 1}, {7, 2, 2}, {16, 3, 3}, {41, 4, 4}, {230, 4, 11}} {
		d := report(byAge("a", test.rows))
		p := readBack(t, d)
		var lefts []float64
		all := ""
		for page := range p.pages {
			all += p.text(page + 1)
		}
		var want strings.Builder
		for r := range test.rows {
			_, w := p.last(t, fmt.Sprint("a", r))
			lefts = append(lefts, w.Left)
			fmt.Fprintf(&want, "TR[TH[a%d]TD[%d]]", r, 100+r)
		}
		slices.Sort(lefts)
		if groups := len(slices.Compact(lefts)); groups != test.groups || strings.Count(all, " Age") != test.headings || strings.Count(all, " $") != test.headings {
			t.Errorf("%d rows are in %d groups, or lack headings or dollar signs: %.300s", test.rows, groups, all)
		}
		expect(t, p.faults(), "[]")
		expect(t, strings.Replace(fmt.Sprint(readTags(t, d).root.all("Table")), "$", "", 1),
			"[Table[Caption[Exhibit A-a Rates]THead[TR[TH[Age]TH[Rate]]]TBody["+want.String()+"]]]")
	}
}

func TestATableWithATotalIsNotFolded(t *testing.T) {
	e := byAge("a", 12)
	e.Rows[11].Style = document.Total
	p := readBack(t, report(e))
	_, first := p.last(t, "a0")
	_, total := p.last(t, "a11")
	_, amount := p.last(t, "111")
	if first.Left != total.Left || amount.Right > shortSide/2 {
		t.Errorf("the table starts at %v and ends at %v, %v", first, total, amount)
	}
}

func TestContentsListMainExhibitsOrAllOfAFew(t *testing.T) {
	for count, want := range map[int]string{3: "[A-x0 A-x1]", shortContents + 2: "[A-x1]"} {
		unnumbered := byAge("y", 1)
		unnumbered.Label, unnumbered.Title = "", "A-y"
		blocks := []document.Block{unnumbered}
		for i := range count {
			e := byAge(fmt.Sprint("x", i), 1)
			e.Listing = map[int]document.Listing{1: document.Listed, 2: document.Unlisted}[i]
			blocks = append(blocks, e)
		}
		words := strings.Fields(readBack(t, report(blocks...)).text(2))
		expect(t, slices.DeleteFunc(words, func(w string) bool { return !strings.HasPrefix(w, "A-") }), want)
	}
}
