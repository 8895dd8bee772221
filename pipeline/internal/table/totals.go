package table

import (
	"fmt"
	"regexp"
	"slices"

	"github.com/shopspring/decimal"
)

var (
	totalsWord  = regexp.MustCompile(`(?i)^\W*((grand|sub|report)[ -]?)?(totals?|sum)\W*$`)
	totalsLabel = regexp.MustCompile(`(?i)^\W*(((grand|sub|report)[ -]?)?totals?\b|sum\W*$|(record |row )?count\b)|\btotals?:?$`)
)

// IsTotalsLabel reports whether a cell could head a totals row, as "Total" and "Total members" can.
func IsTotalsLabel(text string) bool { return len(text) < 80 && totalsLabel.MatchString(text) }

// isTotals tells a totals row from an account such as "Total net assets", which has its category.
func (r Row) isTotals() bool {
	labelled, others, gaps := false, 0, 0
	for _, column := range r.table.spec.Columns {
		cell, _ := r.cell(column.Name)
		switch {
		case column.Summed || !column.Required || column.Sparse:
		case totalsWord.MatchString(cell.Text):
			labelled = true
		case cell.Text == "":
			gaps++
		default:
			others++
		}
	}
	return (labelled && others == 0) || (gaps > 0 && slices.ContainsFunc(r.cells, func(c Cell) bool { return IsTotalsLabel(c.Text) }))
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
		if stated := totals.Number(column.Name); stated.Given() && !AddsUp(stated.Value, sum) {
			totals.Problem(TotalsDiffer(column.Name, stated.Value, sum))
		}
	}
	t.Rows = t.Rows[:last]
}

// AddsUp reports whether a stated total is the sum, to as many places as the total is shown.
func AddsUp(stated, sum decimal.Decimal) bool {
	const finest = 4 // a spreadsheet's own sum has noise beyond this
	places := min(-stated.Exponent(), finest)
	return sum.Round(places).Equal(stated.Round(places))
}

// TotalsDiffer words the problem of a totals row that the rows above do not add up to.
func TotalsDiffer(column string, stated, sum decimal.Decimal) (cause, remedy string) {
	return fmt.Sprintf("the totals row gives %s for %s, but the rows add up to %s, a difference of %s", stated, column, sum, stated.Sub(sum)),
		"Look for rows that are lost or changed. If the total is out of date, correct it or remove the row."
}
