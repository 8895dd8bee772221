package document

import (
	"slices"
	"unicode/utf8"
)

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
