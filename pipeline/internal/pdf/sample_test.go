package pdf

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/document"
)

const (
	longLabel = "Change in the unfunded accrued liability due to the phase-in provisions of the appropriation act for the next fiscal year"
	sentence  = "The actuarial value of assets recognises a fifth of each year's investment gain or loss, so that it moves more slowly than the market. "
)

func number(unit figure.Unit, value float64) document.Cell {
	format := figure.Format{Unit: unit}
	if unit == figure.Percent {
		format.Places = 1
	}
	return document.Cell{Text: format.Text(decimal.NewFromFloat(value)), Format: format, Value: value}
}

func prose(text string) *document.Paragraph {
	return &document.Paragraph{Spans: []document.Span{{Text: text}}}
}

// ledger is a table of made-up amounts of about the given size, ending in a total.
func ledger(id string, rows, columns int, size float64) *document.Exhibit {
	e := &document.Exhibit{ID: id, Label: "II-A", Title: "Ledger " + id, Stub: "Account"}
	for c := range columns {
		e.Columns = append(e.Columns, document.Column{Group: fmt.Sprintf("Tier %d", c/2+1), Heading: fmt.Sprintf("Column%d", c+1)})
	}
	for r := range rows {
		row := document.Row{Number: fmt.Sprintf("%d.", r+1), Label: fmt.Sprintf("Entry%d of the year", r+1)}
		if r == rows-1 {
			row.Style, row.Label, row.Reference = document.Total, "Grand total", "(1) + (2) − (3)"
		}
		for c := range columns {
			cell := number(figure.Dollars, math.Round(size*(0.6+math.Sin(float64(r*7+c)))))
			cell.Currency = r == 0 || r == rows-1
			row.Cells = append(row.Cells, cell)
		}
		e.Rows = append(e.Rows, row)
	}
	return e
}

func years(n int) []string {
	names := make([]string, n)
	for i := range names {
		names[i] = strconv.Itoa(2018 + i)
	}
	return names
}

func drawing(kind document.ChartKind, categories []string, units ...figure.Unit) *document.Chart {
	id := fmt.Sprintf("%s_%d_%d", kind, len(categories), len(units))
	c := &document.Chart{Kind: kind, Exhibit: document.Exhibit{ID: id, Label: "III-A", Title: "Chart " + id}}
	for n := range units {
		c.Columns = append(c.Columns, document.Column{Heading: fmt.Sprintf("Series %d", n+1)})
	}
	for i, name := range categories {
		row := document.Row{Label: name}
		for n, unit := range units {
			value := 2 + float64(i*(n+1))/20 + math.Sin(float64(i))/4
			if kind == document.Waterfall && i > 0 {
				value = math.Sin(float64(2 * i))
			}
			row.Cells = append(row.Cells, number(unit, value*map[figure.Unit]float64{figure.Dollars: 1e10, figure.Percent: 0.2, figure.Count: 200}[unit]))
		}
		c.Rows = append(c.Rows, row)
	}
	if kind == document.Waterfall && len(c.Rows) > 0 {
		c.Rows[0].Style = document.Total
	}
	return c
}

func report(blocks ...document.Block) *document.Document {
	return &document.Document{
		Title: "Example Retirement System", Subtitle: "Actuarial valuation as of June 30, 2017",
		Sections: []document.Section{{ID: "body", Label: "Section I", Title: "Results", Blocks: blocks}},
	}
}

// sample has every kind of block, in ordinary and in awkward sizes.
func sample() *document.Document {
	const d, p, n = figure.Dollars, figure.Percent, figure.Count
	long := ledger("long_labels", 6, 2, 9e12)
	long.Rows[1].Label, long.Rows[1].Marks, long.Rows[2].Level, long.Rows[2].Number = longLabel, "1", 1, "a."
	long.Rows[3] = document.Row{Style: document.Subheading, Label: "Decreases"}
	long.Notes = []document.Note{{Mark: "1", Text: sentence + sentence}, {Text: "Amounts are made up."}}
	words := &document.Exhibit{ID: "words", Label: "II-F", Title: "Provisions", Columns: []document.Column{{Heading: "Terms"}}, Rows: []document.Row{
		{Label: "Smoothing", Cells: []document.Cell{{Text: sentence + sentence}}}, {Label: "Vesting", Cells: []document.Cell{{Text: "Ten years"}}},
	}}
	names := []string{"Domestic equity", longLabel, "Fixed income", "Real estate", "Cash and short-term holdings", "Mortgages"}
	var cards []document.Row
	for _, label := range []string{"Funded ratio", "Unfunded accrued liability", "Contribution for the coming fiscal year", "Assets"} {
		cards = append(cards, document.Row{Label: label, Cells: []document.Cell{{Text: "38.4 million", Currency: true}, {Text: "up from last year"}}})
	}
	doc := report()
	doc.Title = "Teachers' and School Employees' Pension and Annuity Fund of the Counties of Peña and Nguyễn"
	doc.Cover, doc.Notice = []string{"Prepared for the Board of Trustees", "For the fiscal year ending June 30, 2019"}, "A made-up plan with a synthetic census."
	doc.Draft, doc.Firm.Name, doc.Version = true, "Example Actuaries", "1.2.3"
	doc.Inputs = []document.InputFile{{Name: "census/2017.csv", SHA256: strings.Repeat("9f86d081", 8)}}
	doc.Sections = []document.Section{
		{ID: "letter", Title: "Letter to Peña", Front: true, Blocks: []document.Block{
			prose("Members of the Board:"), prose(strings.Repeat(sentence, 4)),
			&document.Paragraph{
				Spans: []document.Span{{Text: "See "}, {Text: "the wide ledger", Link: "wide"}, {Text: " in full", Italic: true}, {Text: "1", Mark: true}},
				Notes: []document.Note{{Mark: "1", Text: "A footnote to the letter."}},
			},
			&document.Paragraph{Bullet: true, Spans: []document.Span{{Text: "Assets. ", Bold: true}, {Text: sentence}}},
			&document.Signatures{Signers: []document.Signer{{Name: "Signing actuary", Title: "Fellow"}, {Name: "Reviewing actuary"}}},
		}},
		{ID: "tables", Label: "Section II", Title: "Tables", Blocks: []document.Block{
			&document.Highlights{Rows: cards}, &document.Heading{Level: 1, Text: "Assets"}, prose(sentence), long, ledger("one", 5, 1, 1e6), words,
			ledger("tall", 70, 4, 1e8), &document.Heading{Level: 2, Text: "Wide tables"}, ledger("wide", 8, 8, 1e8), ledger("widest", 6, 20, 9e12),
		}},
		{ID: "charts", Label: "Section III", Title: "Charts", Blocks: []document.Block{
			drawing(document.Bars, years(6), n, n), drawing(document.Bars, years(30), d, d, p), drawing(document.Stacked, years(10), d, d, d),
			drawing(document.Lines, years(31), p, p, p), drawing(document.Fan, years(31), p, p, p, p, p), drawing(document.Shares, names, p),
			drawing(document.Waterfall, names, d), drawing(document.Bars, names, d, d, d), drawing(document.Lines, names, d),
		}},
	}
	return doc
}
