package table

import (
	"slices"
	"strings"
)

// UnreadColumn is a column that the Spec does not name.
type UnreadColumn struct {
	Place  int
	Header string // it may have none
	First  string // its first value, or empty
	Line   int    // of that value
}

// Letter is the column's name in a spreadsheet.
func (c UnreadColumn) Letter() string { return strings.TrimRight(cellName(c.Place+1, 1), digits) }

// unreadColumns watches each of them until it shows a value.
type unreadColumns struct {
	columns []UnreadColumn
	waiting []int // indexes of those with no value yet
	width   int
}

func newUnreadColumns(h header) unreadColumns {
	u := unreadColumns{width: len(h.names)}
	for place, name := range h.names {
		if !slices.Contains(h.position, place) {
			u.watch(place, name)
		}
	}
	return u
}

func (u *unreadColumns) watch(place int, header string) {
	u.waiting = append(u.waiting, len(u.columns))
	u.columns = append(u.columns, UnreadColumn{Place: place, Header: header})
}

func (u *unreadColumns) observe(line int, cells []Cell) {
	// A workbook's header ends at its last cell that is filled.
	for ; u.width < len(cells); u.width++ {
		u.watch(u.width, "")
	}
	u.waiting = slices.DeleteFunc(u.waiting, func(i int) bool {
		c := &u.columns[i]
		if c.Place < len(cells) && !cells[c.Place].Missing() {
			c.First, c.Line = strings.Clone(cells[c.Place].Text), line
		}
		return c.First != ""
	})
}

// Unread lists, after a scan, the columns that the Spec does not name and that have a header or a value.
func (s *Sheet) Unread() []UnreadColumn {
	return slices.DeleteFunc(slices.Clone(s.unread.columns), func(c UnreadColumn) bool { return c.Header == "" && c.First == "" })
}

// MergedHeader names the merged cells of the header that cover a place, or is empty.
func (s *Sheet) MergedHeader(place int) string {
	for _, a := range s.mergedCells() {
		if a.top <= s.header.line && a.bottom >= s.header.line && a.left <= place+1 && a.right > place {
			return a.String()
		}
	}
	return ""
}
