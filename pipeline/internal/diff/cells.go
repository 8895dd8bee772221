package diff

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/figurefile"
)

// finestPlaces is how far a table goes to show a change that the report's own decimals hide.
const finestPlaces = 8

// changeTable is a table of old and new values as it is filled.
type changeTable struct{ document.Exhibit }

// The columns of a changeTable. One that stays empty is dropped.
const (
	columnOf = iota
	columnOld
	columnNew
	columnChange
	columnPercent
	columnRemark
	columnID
)

const idHeading = "Id"

func newChangeTable(id, label, title, oldHeading, newHeading string) *changeTable {
	t := &changeTable{document.Exhibit{ID: id, Label: label, Title: title}}
	for _, heading := range []string{"Column", oldHeading, newHeading, "Change", "Percent", "", idHeading} {
		t.Columns = append(t.Columns, document.Column{Heading: heading})
	}
	return t
}

// add appends a row, and returns it to be finished.
func (t *changeTable) add(label string, c *change) *document.Row {
	cells := make([]document.Cell, len(t.Columns))
	t.Rows = append(t.Rows, document.Row{Label: label, Cells: cells})
	if c == nil {
		return &t.Rows[len(t.Rows)-1]
	}
	format := c.format()
	cells[columnOld], cells[columnNew] = valueCell(c.old, format), valueCell(c.new, format)
	if amount, ok := c.amount(); ok && !amount.IsZero() {
		cells[columnChange] = amountCell(amount, format)
		if relative, ok := c.relative(); ok {
			cells[columnPercent] = document.NumberCell(relative, figure.Format{Unit: figure.Percent, Places: 1})
		}
	}
	return &t.Rows[len(t.Rows)-1]
}

// addWithID is add for a table that stands apart from the exhibits.
func (t *changeTable) addWithID(label string, c *change) *document.Row {
	row := t.add(cmp.Or(label, c.latest().Label), c)
	row.Cells[columnID].Text = string(c.latest().ID)
	if c.old == nil {
		row.Cells[columnRemark].Text = string(added)
	} else if c.new == nil {
		row.Cells[columnRemark].Text = string(removed)
	}
	return row
}

// blocks gives the finished table, or nothing when it has no rows.
func (t *changeTable) blocks() []document.Block {
	if len(t.Rows) == 0 {
		return nil
	}
	return []document.Block{t.Tidy()}
}

// format has the report's decimals, or as many more as it takes to see the change.
func (c *change) format() figure.Format {
	format := c.latest().Format()
	amount, ok := c.amount()
	if !ok {
		return format
	}
	format.Places = max(c.old.Places, c.new.Places)
	for !amount.IsZero() && format.Printed(amount).IsZero() && format.Places < finestPlaces {
		format.Places += 2
	}
	return format
}

func valueCell(f *figurefile.Figure, format figure.Format) document.Cell {
	if f == nil {
		return document.Cell{}
	}
	if f.Unit != format.Unit {
		format = f.Format()
	}
	return document.NewCell(f.Figure, format)
}

// amountCell shows a change. That of a percentage is in points.
func amountCell(amount decimal.Decimal, format figure.Format) document.Cell {
	if format.Unit != figure.Percent {
		return document.NumberCell(amount, format)
	}
	cell := document.NumberCell(amount.Shift(2), figure.Format{Unit: figure.Number, Places: format.Places})
	digits, negative := strings.CutSuffix(cell.Text, ")")
	if cell.Text = digits + " pts"; negative {
		cell.Text += ")"
	}
	return cell
}

func words(text string) document.Cell { return document.Cell{Text: text} }

func paragraph(format string, args ...any) *document.Paragraph {
	return &document.Paragraph{Spans: []document.Span{{Text: fmt.Sprintf(format, args...)}}}
}

// bullet is a point that opens with its subject in bold.
func bullet(subject, text string) *document.Paragraph {
	return &document.Paragraph{Bullet: true, Spans: []document.Span{{Text: subject, Bold: true}, {Text: text}}}
}

// clipped shortens text to about the given number of characters.
func clipped(text string, most int) string {
	if letters := []rune(text); len(letters) > most {
		return strings.TrimRight(string(letters[:most-1]), " ") + "…"
	}
	return text
}

func dollarCell(amount decimal.Decimal) document.Cell {
	return document.NumberCell(amount, figure.Format{Unit: figure.Dollars})
}

func countCell(n int) document.Cell {
	return document.NumberCell(decimal.NewFromInt(int64(n)), figure.Format{Unit: figure.Count})
}
