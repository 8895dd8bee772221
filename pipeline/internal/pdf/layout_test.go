package pdf

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/document"
)

// awkward is a seeded document of extreme shapes: empty, huge, ragged and long-winded.
func awkward(seed uint64) *document.Document {
	random := rand.New(rand.NewPCG(seed, 1))
	texts := []string{"", " ", "Age", "Annual allowances", "Contributions due and paid", longLabel, strings.Repeat("W", 120)}
	text := func() string { return texts[random.IntN(len(texts))] }
	size := func() int { return []int{0, 1, 2, 3, 6, 14, 31}[random.IntN(7)] }
	d := report()
	d.Title, d.Subtitle, d.Notice, d.Firm.Name, d.Draft = longLabel+text(), text(), text()+text(), text(), true
	for _, kind := range []document.ChartKind{document.Bars, document.Stacked, document.Lines, document.Shares, document.Waterfall, document.Fan, document.Intervals} {
		e := ledger("ledger", size(), size()/2, math.Pow10(random.IntN(14)))
		e.Title, e.Stub, e.Notes = text(), text(), []document.Note{{Mark: "1", Text: text()}}
		for c := range e.Columns {
			e.Columns[c] = document.Column{Group: text(), Heading: text(), Marks: "1,2"}
		}
		for r := range e.Rows {
			row := &e.Rows[r]
			row.Label, row.Level, row.Style = text(), random.IntN(3), document.RowStyle(random.IntN(3))
			if row.Cells = row.Cells[:min(len(row.Cells), size())]; len(row.Cells) > 1 {
				row.Cells[1] = document.Cell{Text: text()}
			}
		}
		units := []figure.Unit{figure.Dollars, figure.Percent, figure.Dollars, figure.Count}
		d.Sections = append(d.Sections, document.Section{Label: text(), Title: text(), Blocks: []document.Block{
			&document.Heading{Level: 1, Text: text()}, e,
			&document.Paragraph{Spans: []document.Span{{Text: strings.Repeat(sentence, size())}}, Notes: []document.Note{{Mark: "2", Text: strings.Repeat(sentence, size())}}},
			&document.Chart{Kind: kind, Exhibit: *e, Tabled: len(e.Rows)%2 == 0}, drawing(kind, years(size()), units[:random.IntN(5)]...),
			&document.Highlights{Rows: e.Rows}, &document.Signatures{Signers: []document.Signer{{Name: text(), Title: text()}, {Name: text()}}},
		}})
	}
	return d
}

func TestNothingOverlapsOrIsClipped(t *testing.T) {
	tall := ledger("tall_cell", 3, 2, 1e6)
	tall.Rows[1].Cells[1] = document.Cell{Text: strings.Repeat(sentence, 80)}
	documents := map[string]*document.Document{"sample": sample(), "empty": {}, "tall cell": report(tall)}
	for seed := range uint64(4) {
		documents[fmt.Sprint("seed ", seed)] = awkward(seed)
	}
	for name, d := range documents {
		t.Run(name, func(t *testing.T) {
			if faults := readBack(t, d).faults(); len(faults) > 0 {
				t.Errorf("%d faults, the first: %s", len(faults), faults[0])
			}
		})
	}
}

func TestPlantedFaultsAreFound(t *testing.T) {
	p := printed{pages: []printedPage{{Width: shortSide, Height: longSide, Words: []word{
		{100, 140, 100, 110, "one"}, {135, 160, 105, 115, "two"}, {590, 620, 100, 110, "three"},
	}}}}
	if faults := p.faults(); len(faults) != 2 {
		t.Errorf("got %q, want an overlap and a clipped word", faults)
	}
}

func TestWideTablesTurnThenShrinkThenDivideAndLoseNoFigure(t *testing.T) {
	for _, test := range []struct {
		columns, parts int
		size           float64
		landscape      bool
	}{{4, 1, 9, false}, {7, 1, 9, true}, {9, 1, 8, true}, {10, 1, 7, true}, {14, 2, 8, true}} {
		e := ledger("ledger", 6, test.columns, 1e8)
		setter, err := newTypesetter(report(e))
		if err != nil {
			t.Fatal(err)
		}
		if parts := setter.fitTable(e); len(parts) != test.parts || parts[0].size != test.size {
			t.Errorf("%d columns: got %d parts at %v points", test.columns, len(parts), parts[0].size)
		}
		p := readBack(t, report(e))
		if pg := p.pages[p.Pages["ledger"]-1]; pg.Width > pg.Height != test.landscape {
			t.Errorf("%d columns are on a page %v by %v", test.columns, pg.Width, pg.Height)
		}
		for _, row := range e.Rows {
			for _, cell := range row.Cells {
				p.last(t, cell.Text)
			}
		}
	}
}

func TestContinuedTableRepeatsItsHeadingsAndDollarSigns(t *testing.T) {
	p := readBack(t, report(ledger("ledger", 130, 2, 1e6)))
	if len(p.pages) < 5 {
		t.Fatalf("the table ends on page %d", len(p.pages))
	}
	for page := 4; page <= len(p.pages); page++ {
		for _, want := range []string{"(continued)", "Tier 1", "Column2", "Account", " $ "} {
			if !strings.Contains(p.text(page), want) {
				t.Errorf("page %d lacks %q", page, want)
			}
		}
	}
}

func TestParenthesesHangOutsideTheDigits(t *testing.T) {
	p := readBack(t, report(&document.Exhibit{Columns: make([]document.Column, 1), Rows: []document.Row{
		{Cells: []document.Cell{number(figure.Dollars, 1111)}}, {Cells: []document.Cell{number(figure.Dollars, -8888)}},
	}}))
	_, gain := p.last(t, "1,111")
	_, loss := p.last(t, "(8,888)")
	const parenthesis = 0.333 * 9
	if math.Abs(loss.Right-parenthesis-gain.Right) > 0.05 || math.Abs(loss.Left+parenthesis-gain.Left) > 0.05 {
		t.Errorf("the digits of %v and %v do not line up", gain, loss)
	}
}

// Each section pushes the same matter a little further down its page.
func TestNothingIsStrandedWhereverThePageEnds(t *testing.T) {
	d := report()
	const steps = 48
	for n := range steps {
		name := func(what string) string { return fmt.Sprint(what, n) }
		small, large := ledger(name("small"), 6, 2, 1e6), ledger(name("large"), 60, 1, 1e6)
		small.Rows[5].Label, large.Rows[57].Label, large.Rows[59].Label = name("sum"), name("near"), name("total")
		d.Sections = append(d.Sections, document.Section{Front: true, ID: name("section"), Blocks: []document.Block{
			prose(strings.Repeat("filler\n", n)),
			&document.Paragraph{Spans: []document.Span{{Text: name("marked")}, {Text: " "}, {Text: "1", Mark: true}}, Notes: []document.Note{{Mark: "1", Text: name("note")}}},
			&document.Heading{Level: 1, Text: name("heading")}, small, large,
		}})
	}
	p := readBack(t, d)
	for n := range steps {
		page := func(what string) int {
			found, _ := p.last(t, fmt.Sprint(what, n))
			return found
		}
		if small := p.Pages[fmt.Sprint("small", n)]; page("heading") != small || page("sum") != small {
			t.Errorf("after %d lines, a small table is parted from its heading or its total", n)
		}
		if page("near") != page("total") || page("marked") != page("note") {
			t.Errorf("after %d lines, a total or a footnote is on a page of its own", n)
		}
		for number := p.Pages[fmt.Sprint("section", n)]; number < page("total"); number++ {
			lowest := 0.0
			for _, w := range p.pages[number-1].Words {
				if w.Bottom < longSide-100 {
					lowest = max(lowest, w.Bottom)
				}
			}
			if lowest < longSide/2 {
				t.Errorf("after %d lines, page %d is half empty", n, number)
			}
		}
	}
}

func TestNumbersAreNeverBrokenBetweenLines(t *testing.T) {
	const amount = "$1,234,567,890.12"
	p := readBack(t, report(prose(strings.Repeat("about "+amount+" in all, ", 40))))
	if n := strings.Count(p.text(3), " "+amount+" "); n != 40 {
		t.Errorf("%d of 40 amounts are whole", n)
	}
}

func TestChartIsNotDividedBetweenPages(t *testing.T) {
	names := strings.Fields(strings.Repeat("Miscellaneous ", 10) + "Remainder")
	c := drawing(document.Bars, names, figure.Dollars, figure.Dollars, figure.Dollars)
	p := readBack(t, report(prose(strings.Repeat("filler\n", 18)), c))
	if end, _ := p.last(t, "Remainder"); end != p.Pages[c.ID] {
		t.Errorf("the chart runs from page %d to page %d", p.Pages[c.ID], end)
	}
}

func TestEveryHighlightedAmountHasADollarSign(t *testing.T) {
	p := readBack(t, report(&document.Highlights{Rows: []document.Row{
		{Cells: []document.Cell{number(figure.Dollars, 1200)}}, {Cells: []document.Cell{number(figure.Dollars, -300)}},
	}}))
	if got := p.text(3); !strings.Contains(got, " $1,200 ") || !strings.Contains(got, " ($300) ") {
		t.Errorf("got %q", got)
	}
}

func TestAPageIsTightenedToKeepATableWhole(t *testing.T) {
	setter, err := newTypesetter(report())
	if err != nil {
		t.Fatal(err)
	}
	table := setter.table(ledger("ledger", 30, 2, 1e6))
	p := &paginator{}
	const overrun = 10
	p.chapter(nil, append([]*strip{{height: p.depth(false) - heightOf(table) + overrun}}, table...), false)
	p.deal()
	pg := p.current()
	pg.tighten(p.depth(false))
	last := pg.placed[len(pg.placed)-1]
	if foot := last.at.y + last.height; len(p.pages) != 1 || math.Abs(foot-(longSide-textFoot)) > 0.01 {
		t.Errorf("the table ends at %v on page %d", foot, len(p.pages))
	}
}

func TestASectionStartsANewPageRatherThanDivideItsFirstTable(t *testing.T) {
	d := report(prose(strings.Repeat("filler\n", 12)))
	d.Sections = append(d.Sections, document.Section{ID: "next", Title: "Next", Blocks: []document.Block{
		prose("Some words."), ledger("ledger", 34, 2, 1e6),
	}})
	p := readBack(t, d)
	if first := p.Pages["next"]; first != 4 || len(p.pages) > first && strings.Contains(p.text(first+1), "(continued)") {
		t.Errorf("the section runs from page %d to page %d", first, len(p.pages))
	}
}
