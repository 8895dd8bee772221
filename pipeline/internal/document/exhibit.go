package document

import (
	"slices"
	"unicode/utf8"

	"github.com/annuary/annuary/pipeline/figure"
)

// Exhibit is a table of figures.
type Exhibit struct {
	ID      string // the same in every plan and year: lower case with underscores
	Label   string // "II-A"
	Title   string
	Marks   string // footnote marks on the title, such as "1" or "1,2"
	Stub    string // heading of the column of labels
	Columns []Column
	Rows    []Row
	Notes   []Note
	Listing Listing
}

// Listing is whether the contents name an exhibit.
type Listing uint8

// The listings.
const (
	Unranked Listing = iota // named only in a document that has few exhibits, or no main ones
	Listed                  // a main exhibit
	Unlisted
)

// Column is a column of cells. Neighbours with the same Group share that heading above their own.
type Column struct {
	Group, Heading string
	Marks          string
}

// RowStyle is a row's part in its exhibit.
type RowStyle uint8

// The styles of row.
const (
	Line       RowStyle = iota
	Subheading          // has no cells
	Total               // has a rule above it
)

// Row is a line of an exhibit.
type Row struct {
	Style     RowStyle
	Level     int    // of indentation, from 0
	Number    string // "3." or "b."; empty in an exhibit without line numbers
	Label     string
	Marks     string
	Reference string // the formula in line numbers: "(1) + (2) − (3)"
	Cells     []Cell // one for each column
}

// Cell is a figure as printed, a piece of text, or blank.
type Cell struct {
	Text     string // "1,234", "(1,234)", "(0.5%)", "N/A", or words
	Figure   figure.ID
	Format   figure.Format // Unit is empty when the cell holds words
	Value    float64       // unscaled, for drawing and for a workbook's cached value
	Currency bool          // takes a dollar sign: a column's first amount, and its totals
	// Spans divides a Text of words that has figures in it. It is nil in any other cell.
	Spans *[]Span
}

// longestKey is the length of the longest label that is still looked up, rather than read.
const longestKey = 20

// Keyed reports whether an exhibit gives numbers by a short key under a heading, as a table of rates
// does by age. Such a table needs no wide column of labels.
func (e *Exhibit) Keyed() bool {
	worded := func(cell Cell) bool { return cell.Format.Unit == "" && utf8.RuneCountInString(cell.Text) > len("N/A") }
	return e.Stub != "" && len(e.Columns) > 0 && len(e.Rows) > 0 && !slices.ContainsFunc(e.Rows, func(row Row) bool {
		return row.Number != "" || row.Style == Line && utf8.RuneCountInString(row.Label) > longestKey || slices.ContainsFunc(row.Cells, worded)
	})
}

// Tidy finishes an exhibit that no template made. It drops the empty columns, and gives a dollar sign
// to each total and to each amount that starts a run of them.
func (e *Exhibit) Tidy() *Exhibit {
	for i := range slices.Backward(e.Columns) {
		used, inDollars := false, false
		for _, row := range e.Rows {
			if len(row.Cells) == 0 || row.Cells[i].Text == "" {
				continue
			}
			cell := &row.Cells[i]
			isDollars := cell.Format.Unit == figure.Dollars && cell.Text != figure.NotAvailable
			cell.Currency = isDollars && (!inDollars || row.Style == Total)
			used, inDollars = true, isDollars
		}
		if used {
			continue
		}
		e.Columns = slices.Delete(e.Columns, i, i+1)
		for r := range e.Rows {
			if row := &e.Rows[r]; len(row.Cells) > 0 {
				row.Cells = slices.Delete(row.Cells, i, i+1)
			}
		}
	}
	return e
}
