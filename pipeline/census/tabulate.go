package census

import (
	"fmt"
	"slices"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/plan"
)

// maxCells bounds a table, which is printed whole.
const maxCells = 100_000

// Table is a tabulation's result. A table without panels or columns has one, with no name.
type Table struct {
	Panels, Rows, Columns []Part
	// Cells is by panel, row and column.
	Cells [][][]Totals
	// Unselected is the members of the table's statuses whom its selection leaves out. One who is
	// selected but fits no row or column is counted nowhere, so that the table fails its check.
	Unselected Totals
}

// Tabulate counts a table in one pass over the members of its statuses.
func (r *Roll) Tabulate(t *plan.Tabulation) (*Table, []plan.Problem) {
	var problems diag.List
	selected := r.compile(t.Selection, t.At, &problems)
	panels, rows, columns := r.divide(t.Panels, &problems), r.divide(&t.Rows, &problems), r.divide(t.Columns, &problems)
	if len(problems) > 0 {
		return nil, problems
	}
	countEmployers := slices.ContainsFunc(slices.Concat(t.Show, t.Margin), func(measure plan.Text) bool { return measure.Text == "employers" })
	table := &Table{}
	var cells [][][]Totals // by the dividers' places
	size := func() int { return len(panels.parts) * len(rows.parts) * len(columns.parts) }
	for _, status := range selected.statuses {
		for i := range r.fetched(r.byStatus[status]) {
			if !selected.meets(i) {
				table.Unselected.addMember(r, i)
				continue
			}
			panel, row, column := panels.place(i), rows.place(i), columns.place(i)
			if size() > maxCells {
				return nil, []plan.Problem{{At: t.At, Cause: fmt.Sprintf("the table has more than %d cells", maxCells), Remedy: "Divide it by columns with fewer values."}}
			}
			if panel == None || row == None || column == None {
				continue
			}
			cell := reach(reach(reach(&cells, panel), row), column)
			if cell.addMember(r, i); countEmployers {
				cell.addEmployer(r.census.Members[i].Employer)
			}
		}
	}
	arrange := func(div *divider, parts *[]Part) []int {
		places := div.inOrder()
		for _, place := range places {
			*parts = append(*parts, div.parts[place])
		}
		return places
	}
	rowPlaces, columnPlaces := arrange(rows, &table.Rows), arrange(columns, &table.Columns)
	for _, panel := range arrange(panels, &table.Panels) {
		grid := make([][]Totals, len(rowPlaces))
		for i, row := range rowPlaces {
			for _, column := range columnPlaces {
				grid[i] = append(grid[i], *reach(reach(reach(&cells, panel), row), column))
			}
		}
		table.Cells = append(table.Cells, grid)
	}
	return table, nil
}

// reach returns an element of a list, which grows to hold it.
func reach[T any](list *[]T, place int) *T {
	if place >= len(*list) {
		*list = append(*list, make([]T, place+1-len(*list))...)
	}
	return &(*list)[place]
}
