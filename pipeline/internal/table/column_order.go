package table

import (
	"slices"
	"strings"
)

// columnOrder follows a header that is repeated among the rows, as when two exports are pasted one
// under the other. The later one may have the columns in another order.
type columnOrder struct {
	names    []string
	numbered bool  // a header starts with a digit
	places   []int // of each of the first header's columns; nil while they are in its order
	restored []Cell
}

func newColumnOrder(names []string) *columnOrder {
	return &columnOrder{names: names, numbered: slices.ContainsFunc(names, func(name string) bool { return name != "" && isDigit(name[0]) })}
}

// follows reports whether a row repeats the header, and takes up its order if so.
func (o *columnOrder) follows(cells []Cell) bool {
	first := cells[0].Text
	if len(cells) != len(o.names) || first != "" && isDigit(first[0]) && !o.numbered {
		return false
	}
	if slices.EqualFunc(cells, o.names, func(c Cell, name string) bool { return strings.EqualFold(c.Text, name) }) {
		o.places = nil
		return true
	}
	var places []int
	for _, name := range o.names {
		place := slices.IndexFunc(cells, func(c Cell) bool { return strings.EqualFold(c.Text, name) })
		if place < 0 || slices.Contains(places, place) {
			return false
		}
		places = append(places, place)
	}
	o.places = places
	return true
}

// restore puts a row's cells in the first header's order.
func (o *columnOrder) restore(cells []Cell) []Cell {
	if o.places == nil {
		return cells
	}
	o.restored = o.restored[:0]
	for _, place := range o.places {
		var cell Cell
		if place < len(cells) {
			cell = cells[place]
		}
		o.restored = append(o.restored, cell)
	}
	o.restored = append(o.restored, cells[min(len(o.places), len(cells)):]...)
	return o.restored
}
