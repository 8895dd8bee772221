package compose

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/document"
)

// table is an exhibit, a chart or a band of highlights as its lines are read.
type table struct {
	document.Exhibit
	start    *node
	columns  []column
	notes    footnotes
	remarks  []document.Note
	numbered bool
	// statesRules is set for the list of rules, which gives their reasons itself.
	statesRules bool
	missing     string
}

// column is how a column's cells are found.
type column struct {
	document.Column
	node     *node
	scope    scope
	heading  string
	pattern  string
	style    style
	compares [2]int // for @change and @difference, the two columns
}

func (col *column) isComparison() bool {
	return col.node.directive == "change" || col.node.directive == "difference"
}

const rulesExhibit = "plan_rules_replaced"

// table builds the block that a directive encloses, or nil when it has no lines.
func (c *composer) table(n *node, s scope) document.Block {
	parts := fields(n.text)
	usage := map[string]string{"exhibit": "ID | Title", "chart": "ID | KIND | Title"}[n.directive]
	if len(parts) != len(fields(usage)) {
		c.problems.Add(n.at, fmt.Sprintf("@%s has %d fields", n.directive, len(parts)), fmt.Sprintf("Write: @%s %s", n.directive, usage))
		return nil
	}
	t := &table{start: n, statesRules: parts[0] == rulesExhibit}
	if usage != "" {
		t.Title, t.Marks = c.marked(n, s, parts[len(parts)-1], &t.notes)
	}
	if c.nested != nil && c.nested.suffix == "" && c.nested.section != "" && t.Title != "" {
		t.Title = figure.GroupLabel(c.b.title, t.Title)
	}
	c.run(n.body, s, func(n *node, s scope) { c.tableLine(t, n, s) })
	if t.finish(); len(t.Rows) == 0 {
		return nil
	}
	if n.directive == "highlights" {
		return &document.Highlights{Rows: t.Rows}
	}
	t.ID = c.claim(n, s, parts[0])
	if t.Listing == document.Unranked && slices.Contains(mainExhibits, t.ID) {
		t.Listing = document.Listed
	}
	if n.directive == "exhibit" {
		return &t.Exhibit
	}
	return c.chart(t, parts[1])
}

func (c *composer) tableLine(t *table, n *node, s scope) {
	switch n.directive {
	case "":
		if n.text != "" {
			c.row(t, n, s)
		}
	case "column", "column?", "change", "difference":
		c.column(t, n, s)
	case "numbered":
		t.numbered = true
	case "contents":
		c.listing(t, n)
	case "stub":
		t.Stub = c.plain(n, s, n.text)
	case "missing":
		t.missing = c.plain(n, s, n.text)
	case "note":
		t.remarks = append(t.remarks, c.note(n, s))
	default:
		c.problems.Add(n.at, fmt.Sprintf("@%s stands inside an exhibit", n.directive), "Add the exhibit's @end above it.")
	}
}

func (c *composer) column(t *table, n *node, s scope) {
	if len(t.Rows) > 0 {
		c.problems.Add(n.at, "a column is declared after the first line", "Move it above the exhibit's lines.")
		return
	}
	parts := append(fields(n.text), "", "", "")
	col := column{node: n, scope: s, heading: parts[0]}
	if group, heading, ok := strings.Cut(parts[0]+" ", " > "); ok && strings.Count(group, "{") == strings.Count(group, "}") {
		col.Group, col.heading = c.plain(n, s, group), heading
	}
	col.Heading, col.Marks = c.marked(n, s, col.heading, &t.notes)
	var formats string
	if col.isComparison() {
		formats = parts[3]
		for i := range col.compares {
			number, err := strconv.Atoi(parts[i+1])
			if err != nil || number < 1 || number > len(t.columns) {
				c.problems.Add(n.at, fmt.Sprintf("%q is not the number of an earlier column", parts[i+1]), fmt.Sprintf("Write: @%s Heading | 1 | 2", n.directive))
				return
			}
			col.compares[i] = number - 1
		}
	} else {
		col.pattern, formats, _ = strings.Cut(parts[1], ":")
	}
	col.style = c.restyle(n, style{}, strings.TrimPrefix(formats, ":"))
	t.columns = append(t.columns, col)
}

// finish drops what has nothing to show, and adds line numbers, dollar signs and notes.
func (t *table) finish() {
	t.dropEmptyHeadings()
	width := len(t.columns)
	for _, row := range t.Rows {
		width = max(width, len(row.Cells))
	}
	t.Columns = make([]document.Column, width)
	for i := range t.Rows {
		if row := &t.Rows[i]; row.Style != document.Subheading {
			row.Cells = append(row.Cells, make([]document.Cell, width-len(row.Cells))...)
		}
	}
	for i, col := range slices.Backward(t.columns) {
		t.Columns[i] = col.Column
		if col.node.directive != "column" && !t.hasFigures(i) {
			t.dropColumn(i)
		}
	}
	if t.numbered {
		numberLines(t.Rows)
	}
	t.placeDollarSigns()
	t.Notes = slices.Concat(t.notes.notes, t.remarks)
}

func (t *table) dropEmptyHeadings() {
	for i, row := range slices.Backward(t.Rows) {
		if row.Style != document.Subheading {
			continue
		}
		// In a numbered exhibit a heading's lines are indented; elsewhere they need not be.
		empty := i == len(t.Rows)-1
		if !empty {
			next := t.Rows[i+1]
			empty = next.Level < row.Level || next.Level == row.Level && (next.Style == document.Subheading || t.numbered)
		}
		if empty {
			t.Rows = slices.Delete(t.Rows, i, i+1)
		}
	}
}

func (t *table) hasFigures(column int) bool {
	return slices.ContainsFunc(t.Rows, func(row document.Row) bool {
		return len(row.Cells) > 0 && row.Cells[column].Text != "" && row.Cells[column].Text != t.missing
	})
}

func (t *table) dropColumn(column int) {
	t.Columns = slices.Delete(t.Columns, column, column+1)
	for i := range t.Rows {
		if row := &t.Rows[i]; len(row.Cells) > 0 {
			row.Cells = slices.Delete(row.Cells, column, column+1)
		}
	}
}

// placeDollarSigns marks each column's first amount, its totals, and an amount after a line in
// another unit.
func (t *table) placeDollarSigns() {
	inDollars := make([]bool, len(t.Columns))
	for _, row := range t.Rows {
		for i := range row.Cells {
			if cell := &row.Cells[i]; cell.Figure != "" && cell.Text != figure.NotAvailable {
				isDollars := cell.Format.Unit == figure.Dollars
				cell.Currency = isDollars && (!inDollars[i] || row.Style == document.Total)
				inDollars[i] = isDollars
			}
		}
	}
}
