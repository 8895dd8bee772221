package table

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/plan"
)

// Row is one row of a Table. A column is given by its wanted name, or by one of Table.Others.
type Row struct {
	At    diag.Position
	table *Table
	cells []Cell
}

// Problem records a fault that the caller finds in this row.
func (r Row) Problem(cause, remedy string) { r.table.Problems.Add(r.At, cause, remedy) }

// LeaveOut tells the folder's Ledger that the caller does not count this row, and why.
func (r Row) LeaveOut(why string) {
	t := r.table
	t.part.LeftOut = append(t.part.LeftOut, fmt.Sprintf("line %d is left out: %s", r.At.Line, why))
	Enter(t.fsys, t.part)
}

func (r Row) cell(column string) (Cell, int) {
	place := r.table.place(column)
	if place < 0 {
		return Cell{}, place
	}
	return r.cells[place], place
}

// Text is the cell's words, on one line. It is empty when the file lacks the column.
func (r Row) Text(column string) string {
	cell, _ := r.cell(column)
	if IsSpreadsheetError(cell.Text) {
		r.Problem(fmt.Sprintf("%s %s %v", column, Quote(cell.Text), spreadsheetError(cell.Text)), SpreadsheetRemedy)
	}
	return Tidy(unguard(cell.Text))
}

// Code is Text for a key such as a location, which a spreadsheet may have saved as 4,015 or 981.0.
func (r Row) Code(column string) string { return Code(r.Text(column)) }

// Missing reports whether the cell is empty or says that there is no value, as N/A does.
func (r Row) Missing(column string) bool {
	cell, _ := r.cell(column)
	return cell.Missing()
}

// Number is the cell's exact value; 7% is 0.07. It is not Given when the cell is missing or wrong.
func (r Row) Number(column string) plan.Number {
	n, _ := r.number(column, false)
	return n
}

// NumberOrPercent is Number, and whether the cell has a percent sign.
func (r Row) NumberOrPercent(column string) (n plan.Number, percent bool) {
	return r.number(column, false)
}

// Fraction is Number for a table of rates, where Excel saves a small one as 9.7E-05.
func (r Row) Fraction(column string) plan.Number {
	n, _ := r.number(column, true)
	return n
}

// Rate reads 7% or 0.07, and refuses a bare 7.
func (r Row) Rate(column string) plan.Rate {
	n, percent := r.number(column, true)
	if !percent && n.Value.Abs().GreaterThan(decimal.NewFromInt(1)) {
		r.Problem(fmt.Sprintf("%s is %s, which as a rate is %s%%", column, n.Value, n.Value.Shift(2)),
			fmt.Sprintf("Write %s%% or %s.", n.Value, n.Value.Shift(-2)))
		return plan.Rate{}
	}
	return plan.Rate{Number: n}
}

// Int is a whole number, and false when the cell is missing or wrong.
func (r Row) Int(column string) (int, bool) {
	n, percent := r.number(column, false)
	if percent || !n.Value.IsInteger() {
		r.Problem(fmt.Sprintf("%s is %s, which is not a whole number", column, Quote(r.Text(column))), "Correct it.")
		return 0, false
	}
	return int(n.Value.IntPart()), n.Given()
}

func (r Row) number(column string, rates bool) (_ plan.Number, percent bool) {
	cell, place := r.cell(column)
	if cell.Missing() {
		r.checkNotMissing(column, cell)
		return plan.Number{}, false
	}
	numbers := r.table.numbersAt(place)
	numbers.Rates = rates
	n, err := numbers.Parse(cell, r.At.Line)
	if err != nil {
		r.Problem(fmt.Sprintf("%s %s %v", column, Quote(cell.Text), err), NumberRemedy(err))
		return plan.Number{}, false
	}
	return plan.Number{Value: n.Decimal(), At: r.At}, n.Percent
}

func (r Row) checkRequired() {
	for _, column := range r.table.spec.Columns {
		if column.Required && !column.Sparse && r.Text(column.Name) == "" {
			r.Problem(column.Name+" is empty", "Fill it in. If the row is a remark, start it with # and a space.")
		}
	}
}

// checkNotMissing refuses N/A for a required value; checkRequired has refused an empty cell.
func (r Row) checkNotMissing(name string, cell Cell) {
	for _, column := range r.table.spec.Columns {
		if column.Name == name && column.Required && !column.Sparse && cell.Text != "" {
			r.Problem(fmt.Sprintf("%s is %s, and a value is needed", name, Quote(cell.Text)), "Fill it in.")
		}
	}
}

var splitNumber = regexp.MustCompile(`^[-($]*\d{1,3},\d{3}(\.\d+)?\)?$`)

// checkSplitNumber catches 1,234 typed without quotes before an empty note, where the row's
// width gives nothing away.
func (r Row) checkSplitNumber() {
	last := len(r.cells) - 1
	if r.table.sheet.separator != ',' || last < 1 || !strings.HasPrefix(Key(r.table.sheet.Header(last)), "note") {
		return
	}
	if joined := r.cells[last-1].Text + "," + r.cells[last].Text; splitNumber.MatchString(joined) {
		r.Problem("the comma in "+joined+" splits it between two columns", quoteTheCell)
	}
}
