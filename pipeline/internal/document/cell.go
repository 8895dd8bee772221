package document

import (
	"strings"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/figure"
)

// Cell is blank beyond the end of a short row.
func (row Row) Cell(column int) Cell {
	if column < len(row.Cells) {
		return row.Cells[column]
	}
	return Cell{}
}

// TakesDollarSign reports whether a table prints a dollar sign beside the cell.
func (cell Cell) TakesDollarSign() bool {
	return cell.Currency && strings.ContainsAny(cell.Text, "0123456789") && !strings.Contains(cell.Text, "$")
}

// InlineText is a cell outside a table, where every amount has a dollar sign against its digits.
func (cell Cell) InlineText() string {
	cell.Currency = cell.Currency || cell.Format.Unit == figure.Dollars
	if !cell.TakesDollarSign() {
		return cell.Text
	}
	if rest, negative := strings.CutPrefix(cell.Text, "("); negative {
		return "($" + rest
	}
	return "$" + cell.Text
}

// NewCell shows a figure in a format.
func NewCell(f *figure.Figure, format figure.Format) Cell {
	return Cell{Text: f.Text(format), Figure: f.ID, Format: format, Value: f.Value.InexactFloat64()}
}

// NumberCell shows a number that is not a figure.
func NumberCell(value decimal.Decimal, format figure.Format) Cell {
	return Cell{Text: format.Text(value), Format: format, Value: value.InexactFloat64()}
}
