package diff

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/memberrow"
	"github.com/annuary/annuary/pipeline/plan"
)

// record is a person's rows in one census. A person has several only for several jobs or benefits.
type record struct {
	census *census.Census
	fields []memberrow.Field
	rows   []int
}

func (r record) member(i int) *census.Member { return &r.census.Members[r.rows[i]] }

func (r record) hasLeft() bool { return len(r.rows) == 1 && r.member(0).Status == census.Left }

// recordsOf puts a person's rows in an order that does not depend on the file's.
func recordsOf(roll Roll) map[string]record {
	c := roll.Census
	fields := memberrow.Fields(each(c.Extra, func(column census.Column) plan.ExtraColumn {
		if i := slices.IndexFunc(roll.Extra, func(declared plan.ExtraColumn) bool { return declared.Name == column.Name }); i >= 0 {
			return roll.Extra[i]
		}
		return plan.ExtraColumn{Name: column.Name}
	}))
	records := make(map[string]record, len(c.Members))
	for row := range c.Members {
		id := c.Members[row].ID
		rows := slices.Concat(records[id].rows, []int{row})
		slices.SortStableFunc(rows, func(i, j int) int {
			a, b := &c.Members[i], &c.Members[j]
			return cmp.Or(cmp.Compare(a.Status, b.Status), cmp.Compare(a.Employer, b.Employer), cmp.Compare(a.Type, b.Type),
				cmp.Compare(a.SurvivorOf, b.SurvivorOf), cmp.Compare(a.Benefit, b.Benefit), cmp.Compare(a.Pay, b.Pay))
		})
		records[id] = record{c, fields, rows}
	}
	return records
}

// changedFields compares row with row. Between two years, a year's more service for each year is no change.
func changedFields(old, new record, years int) []textChange {
	var changes []textChange
	for i := range max(len(old.rows), len(new.rows)) {
		var before, after []cell
		if i < len(old.rows) && i < len(new.rows) && sameRow(old, new, i) {
			continue
		}
		if i < len(old.rows) {
			before = old.cells(i, old.fields)
		}
		if i < len(new.rows) {
			after = new.cells(i, new.fields)
		}
		for _, change := range compareTexts(before, after, func(c cell) (string, string) { return c.column, c.text }) {
			if change.Name == "service" && years > 0 && change.presence() == onBoth && math.Abs(new.member(i).Service-old.member(i).Service-float64(years)) < 1e-6 {
				continue
			}
			if len(old.rows) > 1 || len(new.rows) > 1 {
				change.Name += fmt.Sprintf(" (row %d)", i+1)
			}
			changes = append(changes, change)
		}
	}
	return changes
}

// sameRow saves spelling out the fields of the many rows that did not change.
func sameRow(old, new record, i int) bool {
	a, b := *old.member(i), *new.member(i)
	a.File, a.Line = b.File, b.Line
	return a == b && slices.Equal(old.extras(i), new.extras(i))
}

// cell is a field of a row as text. A blank one has none.
type cell struct{ column, text string }

func (r record) cells(i int, fields []memberrow.Field) []cell {
	return each(fields, func(f memberrow.Field) cell { return cell{f.Column, f.Of(r.census, r.rows[i]).Text} })
}

func (r record) extras(i int) []cell {
	return r.cells(i, r.fields[len(r.fields)-len(r.census.Extra):])
}
