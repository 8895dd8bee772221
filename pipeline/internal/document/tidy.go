package document

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/figure"
)

// NumberCell shows a number that is not a figure.
func NumberCell(value decimal.Decimal, format figure.Format) Cell {
	return Cell{Text: format.Text(value), Format: format, Value: value.InexactFloat64()}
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
