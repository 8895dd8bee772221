package workbook

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/shopspring/decimal"
	"github.com/xuri/excelize/v2"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/plan"
)

func given(value string) plan.Number {
	return plan.Number{Value: decimal.RequireFromString(value), At: diag.Position{File: "valuation.toml", Line: 12}}
}

func graphOf(t testing.TB, define func(s *figure.Scope)) *figure.Graph {
	t.Helper()
	b := figure.NewBuilder()
	define(b.Year(0))
	g, err := b.Graph()
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func line(g *figure.Graph, number string, style document.RowStyle, ids ...figure.ID) document.Row {
	row := document.Row{Number: number, Style: style, Label: g.Figure(ids[0]).Label}
	for _, id := range ids {
		c := document.NewCell(g.Figure(id), g.Figure(id).Format())
		c.Currency = c.Format.Unit == figure.Dollars && (style == document.Total || number == "1.")
		row.Cells = append(row.Cells, c)
	}
	return row
}

func columns(headings ...string) []document.Column {
	var list []document.Column
	for _, h := range headings {
		list = append(list, document.Column{Heading: h})
	}
	return list
}

func documentOf(g *figure.Graph, blocks ...document.Block) *document.Document {
	return &document.Document{
		Title: "Example Retirement System", Subtitle: "Actuarial valuation as of June 30, 2010", Date: 20100630, Version: "1.2.3",
		Sections: []document.Section{{Label: "Section I", Title: "Results", Blocks: blocks}}, Figures: g,
	}
}

// sampleGraph is a small valuation. Changes replace the values of its inputs.
func sampleGraph(t testing.TB, changes map[figure.ID]string) *figure.Graph {
	return graphOf(t, func(s *figure.Scope) {
		input := func(id figure.ID, label string, unit figure.Unit, value string) *figure.Definition {
			if changed, ok := changes[id]; ok {
				value = changed
			}
			return s.Input(id, label, unit, given(value))
		}
		input("interest", "Interest rate", figure.Percent, "0.0825").Noted("Set by the board")
		input("growth", "Payroll growth", figure.Percent, "0")
		input("period", "Amortization period", figure.Years, "30")
		input("cash", "Cash", figure.Dollars, "1030387.25")
		input("bonds", "Bonds", figure.Dollars, "128000000")
		input("stocks", "Stocks", figure.Dollars, "199999999.75")
		input("stated", "Net assets, as stated", figure.Dollars, "329030387")
		s.Counted("payroll", "Payroll", figure.Dollars, decimal.NewFromInt(71746413), "pay of contributing members")
		s.Valued("liability", "Accrued liability", figure.Dollars, 554540403, "projected unit credit")
		s.Valued("valued_at", "Rate that members were valued at", figure.Percent, 0.0825, "the engine's rate")
		s.Dollars("assets", "Total assets", "sum(cash, bonds, stocks)")
		s.Dollars("unfunded", "Unfunded liability", "liability - assets")
		s.Formula("factor", "Amortization factor", figure.Number, "annuity(period, interest, growth)")
		s.Dollars("payment", "Amortization payment", "unfunded / factor * (1 + interest)")
		s.Formula("rate", "Payment as a share of payroll", figure.Percent, "payment / payroll")
		s.Formula("liquidity", "Payment per dollar of cash", figure.Number, "payment / cash")
		s.Formula("worst", "Greater ratio", figure.Number, "max(rate, liquidity)")
		s.Formula("both", "Both ratios", figure.Number, "sum(rate, liquidity)")
		s.Formula("strained", "Cash is strained", figure.Count, "if(liquidity > 1, 1, 0)")
		s.Formula("missing", "A ratio over zero", figure.Percent, "cash / growth")
		s.Dollars("relief", "Relief", "-liability")
		s.Dollars("end", "Closing amount", "unfunded + relief + bonds")
		s.Check("statement", "The statement balances", figure.Dollars, "stated", "assets", "Look at the accounts.")
		s.Check("interest", "Members were valued at the interest rate", figure.Percent, "interest", "valued_at", "Build again.")
	})
}

func sample(t testing.TB, changes map[figure.ID]string) *document.Document {
	g := sampleGraph(t, changes)
	plain := func(ids ...figure.ID) document.Row { return line(g, "", document.Line, ids...) }
	millions := plain("liability")
	millions.Label = "Accrued liability, in millions"
	millions.Cells[0] = document.NewCell(g.Figure("liability"), figure.Format{Unit: figure.Dollars, Places: 1, Scale: 6})
	unfunded := line(g, "3.", document.Total, "unfunded")
	unfunded.Reference, unfunded.Marks = "(1) − (2)", "1"
	blocks := []document.Block{
		&document.Highlights{Rows: []document.Row{plain("payment")}},
		&document.Paragraph{Spans: []document.Span{{Text: "The payment rose."}, {Text: "1", Mark: true}}, Notes: []document.Note{{Mark: "1", Text: "Before any cut."}}},
		&document.Exhibit{Label: "I-A", Title: "Summary", Columns: []document.Column{{Group: "June 30", Heading: "2010"}}, Rows: []document.Row{
			{Style: document.Subheading, Label: "Funding"}, plain("assets"), millions, plain("unfunded"), plain("payment"), plain("payroll"), plain("missing"),
		}},
		&document.Exhibit{Label: "II-A", Title: "Market value", Columns: columns("Amount"), Rows: []document.Row{
			plain("cash"), plain("bonds"), plain("stocks"), line(g, "", document.Total, "assets"),
		}},
		&document.Exhibit{Label: "II-B", Title: "Contribution", Columns: columns("Amount"), Rows: []document.Row{
			line(g, "1.", document.Line, "liability"), line(g, "2.", document.Line, "assets"), unfunded, line(g, "4.", document.Line, "payment"),
			line(g, "5.", document.Line, "rate"), line(g, "6.", document.Line, "liquidity"), line(g, "7.", document.Total, "both"),
		}, Notes: []document.Note{{Mark: "1", Text: "A surplus is shown in parentheses."}}},
	}
	chart := func(kind document.ChartKind, headings []document.Column, rows ...document.Row) {
		blocks = append(blocks, &document.Chart{Kind: kind, Exhibit: document.Exhibit{Title: string(kind), Columns: headings, Rows: rows}})
	}
	chart(document.Bars, columns("Assets", "Liability", "Rate"), plain("bonds", "stocks", "rate"), plain("assets", "liability", "interest"))
	chart(document.Stacked, columns("First", "Second"), plain("bonds", "stocks"), plain("assets", "unfunded"))
	chart(document.Lines, columns("Rate"), plain("rate"), plain("interest"), plain("missing"), plain("valued_at"), plain("rate"))
	chart(document.Shares, columns("Amount"), plain("payroll"), plain("bonds"), plain("stocks"), line(g, "", document.Total, "assets"))
	chart(document.Waterfall, columns("Amount"), line(g, "", document.Total, "unfunded"), plain("relief"), plain("bonds"), line(g, "", document.Total, "end"))
	chart(document.Fan, columns("5th", "25th", "Median", "75th", "95th"),
		plain("payroll", "bonds", "stocks", "unfunded", "assets"), plain("end", "payment", "unfunded", "assets", "liability"))
	chart(document.Shares, columns("Amount"), plain("cash"), plain("bonds"))
	d := documentOf(g, blocks...)
	d.Draft, d.Notice = true, "A reconstruction on a synthetic census."
	d.Inputs = []document.InputFile{{Name: "valuation.toml", SHA256: strings.Repeat("ab", 32)}}
	return d
}

// largeDocument has the size of a large plan's report: 80 exhibits and 10,000 figures.
func largeDocument(t testing.TB) *document.Document {
	const exhibits, rows = 80, 25
	id := func(name string, e, r int) figure.ID { return figure.ID(fmt.Sprintf("e%d.%s.r%d", e, name, r)) }
	g := graphOf(t, func(s *figure.Scope) {
		s.Input("interest", "Interest", figure.Percent, given("0.07"))
		for e := range exhibits {
			for r := range rows {
				label := fmt.Sprintf("Amount for group %d of exhibit %d", r, e)
				s.Input(id("a", e, r), label, figure.Dollars, given(fmt.Sprint(1000003*(e+r))))
				s.Counted(id("b", e, r), label, figure.Dollars, decimal.NewFromInt(int64(7919*(e+r))), "pay of contributing members")
				s.Dollars(id("c", e, r), label, figure.Sum(id("a", e, r), id("b", e, r)))
				s.Dollars(id("d", e, r), label, fmt.Sprintf("%s * (1 + interest)", id("c", e, r)))
				s.Dollars(id("e", e, r), label, fmt.Sprintf("%s / annuity(30, interest, 0)", id("d", e, r)))
			}
		}
	})
	var blocks []document.Block
	for e := range exhibits {
		exhibit := &document.Exhibit{Label: fmt.Sprint("A-", e), Title: "Development", Columns: columns("A", "B", "C", "E")}
		for r := range rows {
			exhibit.Rows = append(exhibit.Rows, line(g, fmt.Sprint(r+1, "."), document.Line, id("a", e, r), id("b", e, r), id("c", e, r), id("e", e, r)))
		}
		blocks = append(blocks, exhibit)
	}
	return documentOf(g, blocks...)
}

// rendered is a workbook read back.
type rendered struct {
	Result
	t    testing.TB
	file *excelize.File
}

func render(t testing.TB, d *document.Document) rendered {
	t.Helper()
	result, err := Render(d)
	check(t, err)
	file, err := excelize.OpenReader(bytes.NewReader(result.Bytes))
	check(t, err)
	t.Cleanup(func() { check(t, file.Close()) })
	return rendered{result, t, file}
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func splitCell(cell string) (sheet, name string) {
	sheet, name, _ = strings.Cut(cell, "!")
	return strings.Trim(sheet, "'"), name
}

func (r rendered) formula(cell string) string {
	formula, err := r.file.GetCellFormula(splitCell(cell))
	check(r.t, err)
	return formula
}

// shown is a cell as its number format prints it.
func (r rendered) shown(cell string) string {
	text, err := r.file.GetCellValue(splitCell(cell))
	check(r.t, err)
	return strings.TrimSpace(text)
}

func (r rendered) text(sheet string) string {
	rows, err := r.file.GetRows(sheet)
	check(r.t, err)
	var text strings.Builder
	for _, row := range rows {
		text.WriteString(strings.Join(row, "|") + "\n")
	}
	return text.String()
}

// parts is the file's XML, by name.
func (r rendered) parts() map[string]string {
	archive, err := zip.NewReader(bytes.NewReader(r.Bytes), int64(len(r.Bytes)))
	check(r.t, err)
	parts := map[string]string{}
	for _, f := range archive.File {
		in, err := f.Open()
		check(r.t, err)
		data, err := io.ReadAll(in)
		check(r.t, err)
		parts[f.Name] = string(data)
	}
	return parts
}

func (r rendered) xml(sheet string) string {
	index, err := r.file.GetSheetIndex(sheet)
	check(r.t, err)
	return r.parts()[fmt.Sprintf("xl/worksheets/sheet%d.xml", index+1)]
}

func wantAll(t testing.TB, where, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			t.Errorf("%s lacks %q", where, want)
		}
	}
}
