package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/shopspring/decimal"
)

// isTotalsLabel reports whether a cell says only that its row is a total.
func isTotalsLabel(text string) bool {
	return len(text) < 32 && slices.Contains([]string{"total", "totals", "grandtotal", "grandtotals", "sum", "reporttotal"}, Key(text))
}

// HasTotalsLabel reports whether a row's first words could head a totals row, as "Total members" can.
func HasTotalsLabel(cells []Cell) bool {
	return slices.ContainsFunc(cells, func(c Cell) bool {
		key := Key(c.Text)
		return isTotalsLabel(c.Text) || strings.HasPrefix(key, "total") || strings.HasPrefix(key, "grandtotal")
	})
}

// isTotals tells a totals row from an account such as "Total net assets", which has its category.
func (r Row) isTotals() bool {
	labelled, others, gaps := false, 0, 0
	for _, column := range r.table.spec.Columns {
		cell, _ := r.cell(column.Name)
		switch {
		case column.Summed || !column.Required || column.Sparse:
		case isTotalsLabel(cell.Text):
			labelled = true
		case cell.Text == "":
			gaps++
		default:
			others++
		}
	}
	return (labelled && others == 0) || (gaps > 0 && HasTotalsLabel(r.cells))
}

// checkTotals takes a totals row off the foot of the table, and checks it.
func (t *Table) checkTotals() {
	last := len(t.Rows) - 1
	if last < 1 || !slices.ContainsFunc(t.spec.Columns, func(c Column) bool { return c.Summed }) || !t.Rows[last].isTotals() {
		return
	}
	totals := t.Rows[last]
	for _, column := range t.spec.Columns {
		if !column.Summed || totals.Missing(column.Name) {
			continue
		}
		sum := decimal.Zero
		for _, row := range t.Rows[:last] {
			sum = sum.Add(row.Number(column.Name).Value)
		}
		// A total may be shown to fewer places than its parts.
		if stated := totals.Number(column.Name); stated.Given() && !sum.Round(-stated.Value.Exponent()).Equal(stated.Value) {
			totals.Problem(TotalsDiffer(column.Name, stated.Value, sum))
		}
	}
	t.Rows = t.Rows[:last]
}

// TotalsDiffer words the problem of a totals row that the rows above do not add up to.
func TotalsDiffer(column string, stated, sum decimal.Decimal) (cause, remedy string) {
	return fmt.Sprintf("the totals row gives %s for %s, but the rows add up to %s, a difference of %s", stated, column, sum, stated.Sub(sum)),
		"Look for rows that are lost or changed. If the total is out of date, correct it or remove the row."
}
