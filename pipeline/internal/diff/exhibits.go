package diff

import (
	"cmp"
	"fmt"
	"maps"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/figurefile"
)

// presence says on which sides an exhibit, a line or a figure is.
type presence string

const (
	onBoth  presence = "changed"
	added   presence = "added"
	removed presence = "removed"
)

// exhibitChange is an exhibit that was added, was removed, or has lines that differ.
type exhibitChange struct {
	*figurefile.Exhibit // the new one, unless it was removed
	presence            presence
	lines               []line
	columns             map[string]presence // those that only one side has, by heading
}

// line is one cell of an exhibit: a figure, or words.
type line struct {
	key      string // what it is matched by
	row      *figurefile.Row
	heading  string // that the row stands under
	column   string
	presence presence

	id       figure.ID
	change   *change
	old, new string // the words
}

func (c *Comparison) compareExhibits() {
	old, new := c.old.Exhibits(), c.new.Exhibits()
	// A file without layouts borrows the other's.
	if len(c.old.Sections) == 0 {
		old = new
	} else if len(c.new.Sections) == 0 {
		new = old
	}
	for _, both := range merge(old, new, func(e **figurefile.Exhibit) string { return (*e).ID }) {
		e := &exhibitChange{Exhibit: *cmp.Or(both.new, both.old), presence: both.presence()}
		if c.picked != "" && e.ID != c.picked {
			continue
		}
		var before, after []line
		if both.old != nil {
			before = c.cellsOf(*both.old)
		}
		if both.new != nil {
			after = c.cellsOf(*both.new)
		}
		e.columns = oneSidedColumns(before, after)
		if e.lines = c.compareLines(before, after); len(e.lines) > 0 || e.presence != onBoth {
			c.exhibits = append(c.exhibits, e)
		}
	}
}

// cellsOf lists an exhibit's cells, row by row. Words have no id, so they are matched by their row's
// figure or else its label, and by their column's heading.
func (c *Comparison) cellsOf(e *figurefile.Exhibit) []line {
	var lines []line
	times := map[string]int{}
	for r, heading := range e.Headings() {
		row := &e.Rows[r]
		for i, id := range row.Figures {
			if id != "" && times[string(id)] == 0 {
				times[string(id)]++
				lines = append(lines, line{key: string(id), row: row, heading: heading, column: e.Column(i), id: id})
			}
		}
		rowKey := cmp.Or(string(cmp.Or(row.Figures...)), heading+"\n"+row.Label)
		for i, text := range row.Texts {
			if text == "" || text == figure.NotAvailable {
				continue
			}
			key := rowKey + "\n" + c.undated(e.Column(i))
			times[key]++
			lines = append(lines, line{key: fmt.Sprint(key, "\n", times[key]), row: row, heading: heading, column: e.Column(i), new: text})
		}
	}
	return lines
}

// oneSidedColumns finds the columns that share no cell with the other side. A heading proves nothing:
// one column is headed by the date, or by the name of a basis.
func oneSidedColumns(before, after []line) map[string]presence {
	columns, shared := map[string]presence{}, map[string]bool{}
	for _, both := range merge(before, after, func(l *line) string { return l.key }) {
		switch heading := cmp.Or(both.new, both.old).column; {
		case both.presence() == onBoth:
			shared[both.old.column], shared[heading] = true, true
		case columns[heading] != "" && columns[heading] != both.presence():
			shared[heading] = true
		default:
			columns[heading] = both.presence()
		}
	}
	maps.DeleteFunc(columns, func(heading string, _ presence) bool { return heading == "" || shared[heading] || len(shared) == 0 })
	return columns
}

func (c *Comparison) compareLines(before, after []line) []line {
	var lines []line
	for _, both := range merge(before, after, func(l *line) string { return l.key }) {
		l := *cmp.Or(both.new, both.old)
		l.presence, l.new = both.presence(), ""
		if both.old != nil {
			l.old = both.old.new
		}
		if both.new != nil {
			l.new = both.new.new
		}
		if l.id == "" {
			if c.undated(l.old) != c.undated(l.new) {
				lines = append(lines, l)
			}
			continue
		}
		switch l.change = c.pair(l.id); {
		case l.change.old == nil && l.change.new == nil:
			continue
		case l.change.old == nil:
			l.presence = added
		case l.change.new == nil:
			l.presence = removed
		}
		if l.presence != onBoth || c.counts(l.change) {
			lines = append(lines, l)
		}
	}
	return lines
}
