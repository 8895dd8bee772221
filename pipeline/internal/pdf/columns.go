package pdf

import (
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/palette"
)

// tableSize is the size of type in a table that has room.
const tableSize = 9

// table is an exhibit, or some of its columns, measured in one size of type.
type table struct {
	*typesetter
	exhibit *document.Exhibit
	size    float64
	width   float64
	indents []float64                 // where each level's line numbers start; its labels start at the next
	numbers [deepestLevel + 1]float64 // the room for each level's line numbers
	stub    column
	columns []column
}

// column is a column's claim on the width of its table. Widths include the gutter on its left.
type column struct {
	document.Column
	index   int
	numeric bool
	figures float64 // the width of its widest number, with any dollar sign
	least   float64 // below this it cannot be set
	easy    float64 // its heading reads well
	whole   float64 // none of its cells wraps
	x       float64
	width   float64
}

// fitTable finds the first setting that holds an exhibit: upright, then landscape, then in smaller
// type, and at last as several tables that each repeat the labels.
func (t *typesetter) fitTable(e *document.Exhibit) []*table {
	settings := []struct{ size, width float64 }{
		{tableSize, measure}, {8.5, measure}, {8, measure}, {tableSize, wideMeasure}, {8, wideMeasure}, {7, wideMeasure},
	}
	for _, setting := range settings {
		if tb := t.measureTable(e, setting.size, setting.width); tb.least() <= tb.width {
			return []*table{tb.unwrapped()}
		}
	}
	all := t.measureTable(e, 8, wideMeasure)
	parts := all.divide(len(all.columns))
	if even := all.divide((len(all.columns) + len(parts) - 1) / len(parts)); len(even) == len(parts) {
		return even
	}
	return parts
}

// unwrapped is the table in slightly smaller type if that puts every label on one line.
func (tb *table) unwrapped() *table {
	const smallest = 8
	if tb.isGlossary() {
		return tb
	}
	for smaller := tb; ; smaller = tb.measureTable(tb.exhibit, smaller.size-0.5, tb.width) {
		ease := float64(20 * (smaller.size - smallest)) // for the headings, while there is a smaller size to try
		if smaller.least()-smaller.stub.least+smaller.stub.whole+ease <= tb.width {
			smaller.stub.least = smaller.stub.whole
			return smaller
		}
		if smaller.size <= smallest {
			return tb
		}
	}
}

// divide deals the columns into tables of at most n, between groups where it can.
func (tb *table) divide(n int) []*table {
	var parts []*table
	for rest := tb.columns; len(rest) > 0; {
		part, count := *tb, min(n, len(rest))
		for part.columns = rest[:count]; count > 1 && part.least() > part.width; part.columns = rest[:count] {
			count--
		}
		if count < len(rest) && rest[count].Group != "" {
			start := count
			for start > 0 && rest[start-1].Group == rest[count].Group {
				start--
			}
			if start > 0 {
				count = start
			}
		}
		part.columns, rest = slices.Clone(rest[:count]), rest[count:]
		parts = append(parts, &part)
	}
	return parts
}

func (tb *table) least() float64 {
	total := tb.stub.least
	for _, c := range tb.columns {
		total += c.least
	}
	return total
}

func (tb *table) gutter() float64 { return float64(tb.size * 0.9) }

// hang is the room right of the digits for a closing parenthesis.
func (tb *table) hang() float64 { return float64(tb.size * 0.4) }

func (tb *table) headingStyle() style {
	return style{face: bold, size: tb.size - 0.5, colour: tb.accent}
}

func (tb *table) rowStyle(row document.Row) style {
	if row.Style == document.Line {
		return style{size: tb.size, colour: palette.Ink}
	}
	return style{face: bold, size: tb.size, colour: palette.Ink}
}

func isNumber(cell document.Cell) bool {
	return cell.Format.Unit != "" || cell.Text == figure.NotAvailable
}

func (t *typesetter) measureTable(e *document.Exhibit, size, width float64) *table {
	tb := &table{typesetter: t, exhibit: e, size: size, width: width}
	tb.measureStub()
	for i := range e.Columns {
		tb.columns = append(tb.columns, tb.measureColumn(i))
	}
	for _, group := range groups(tb.columns) {
		word, whole := t.extent(plain(group[0].Group, tb.headingStyle()))
		least, easy := 0.0, 0.0
		for _, c := range group {
			least, easy = least+c.least, easy+c.easy
		}
		share := func(need, has float64) float64 {
			return max(0, min(need, measure/2)+tb.gutter()+tb.hang()-has) / float64(len(group))
		}
		for i := range group {
			group[i].least += share(max(word, whole/4), least)
			group[i].easy = max(group[i].least, group[i].easy+share(whole*0.6, easy))
		}
	}
	return tb
}

// groups divides columns into runs that share a spanning heading.
func groups(columns []column) [][]column {
	var all [][]column
	start := 0
	for i := range columns {
		if i+1 == len(columns) || columns[i+1].Group != columns[i].Group {
			all, start = append(all, columns[start:i+1]), i+1
		}
	}
	return all
}

const deepestLevel = 5

func level(row document.Row) int { return min(max(row.Level, 0), deepestLevel) }

func (tb *table) measureStub() {
	for _, row := range tb.exhibit.Rows {
		if row.Number != "" {
			width := min(tb.single(row.Number, tb.rowStyle(row)).width, 4*tb.size)
			tb.numbers[level(row)] = max(tb.numbers[level(row)], width+float64(0.6*tb.size))
		}
	}
	tb.indents = []float64{0}
	for i, width := range tb.numbers {
		tb.indents = append(tb.indents, tb.indents[i]+max(width, 1.2*tb.size))
	}
	word, whole := tb.extent(plain(tb.exhibit.Stub, tb.headingStyle()))
	least := min(word, measure/3)
	for _, row := range tb.exhibit.Rows {
		if tb.spans(row) {
			continue
		}
		longest, all := tb.extent(tb.labelRuns(row))
		x := tb.labelX(row)
		// A label should not need more than three lines or so.
		least = max(least, x+min(max(longest, min(all, 12*tb.size), all/2.6), 22*tb.size))
		whole = max(whole, x+all)
	}
	tb.stub = column{least: least, whole: max(least, whole)}
}

// spans reports whether a row's label may run across the columns.
func (tb *table) spans(row document.Row) bool {
	return !slices.ContainsFunc(row.Cells, func(cell document.Cell) bool { return cell.Text != "" })
}

// labelX lines up an unnumbered label with its numbered neighbours.
func (tb *table) labelX(row document.Row) float64 {
	if row.Number != "" || row.Style != document.Subheading && tb.numbers[level(row)] > 0 {
		return tb.indents[level(row)+1]
	}
	return tb.indents[level(row)]
}

func (tb *table) labelRuns(row document.Row) []run {
	runs := marked(row.Label, row.Marks, tb.rowStyle(row))
	if row.Reference == "" {
		return runs
	}
	reference := "=\u00a0" + row.Reference
	if len(reference) <= 32 {
		reference = strings.ReplaceAll(reference, " ", "\u00a0")
	}
	return append(runs, run{text: " \u00a0" + reference, style: style{size: tb.size - 1.2, colour: palette.Muted}})
}

func (tb *table) measureColumn(index int) column {
	c := column{Column: tb.exhibit.Columns[index], index: index}
	sign := 0.0
	for _, row := range tb.exhibit.Rows {
		cell := row.Cell(index)
		if isNumber(cell) {
			c.numeric = c.numeric || cell.Format.Unit != "" || cell.Text == "–"
			c.figures = max(c.figures, tb.single(strings.TrimSuffix(cell.Text, ")"), tb.rowStyle(row)).width)
			if cell.TakesDollarSign() {
				sign = 0.85 * tb.size
			}
			continue
		}
		word, whole := tb.extent(plain(cell.Text, tb.rowStyle(row)))
		c.least = max(c.least, min(word, 44*tb.size), min(whole, 7*tb.size), min(whole/5, 16*tb.size))
		c.whole = max(c.whole, whole)
	}
	c.numeric = c.numeric || c.whole == 0
	c.figures += sign
	word, whole := tb.extent(marked(c.Heading, c.Marks, tb.headingStyle()))
	c.least = max(c.least, c.figures, min(max(word, whole/4.5), 14*tb.size))
	c.easy = max(c.least, min(whole, max(whole*0.62, 6*tb.size), 14*tb.size))
	padding := tb.gutter() + tb.hang()
	if !c.numeric {
		padding += float64(tb.gutter() / 2)
	}
	c.least, c.easy, c.whole = c.least+padding, c.easy+padding, c.whole+padding
	return c
}

// spread shares out the table's width. Each step is met in full before the next gets any.
func (tb *table) spread() {
	spare := tb.width - tb.least()
	all := []*column{&tb.stub}
	for i := range tb.columns {
		all = append(all, &tb.columns[i])
	}
	for _, c := range all {
		c.width = c.least
	}
	grow := func(columns []*column, want func(*column) float64) {
		total := 0.0
		for _, c := range columns {
			total += max(0, want(c)-c.width)
		}
		if total <= 0 || spare <= 0 {
			return
		}
		share := min(1, spare/total)
		for _, c := range columns {
			c.width += float64(share * max(0, want(c)-c.width))
		}
		spare -= float64(share * total)
	}
	grow(all, func(c *column) float64 { return max(c.easy, min(c.whole, 20*tb.size)) })
	grow(all[1:], func(c *column) float64 { return c.figures + float64(2.2*tb.size) })
	grow(all, func(c *column) float64 { return c.whole })
	grow(all[1:], func(*column) float64 { return float64(9 * tb.size) })
	if last := all[len(all)-1]; !last.numeric {
		worded := slices.DeleteFunc(slices.Clone(all[1:]), func(c *column) bool { return c.numeric })
		grow(worded, func(*column) float64 { return tb.width })
	}
	if len(tb.columns) > 2 {
		grow(all[1:], func(*column) float64 { return float64(12 * tb.size) })
	}
	if tb.exhibit.Keyed() {
		grow(all, func(c *column) float64 { return c.width + tb.width })
	}
	tb.stub.width += max(spare, 0)
	if tb.isGlossary() {
		tb.balance()
	}
	for i, c := range all[1:] {
		c.x = all[i].x + all[i].width
	}
}
