package compose

import (
	"fmt"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/document"
)

const deepestRow = 3

// wanted is a cell as a template asks for it.
type wanted struct {
	id        figure.ID
	style     style
	required  bool
	patterned bool
	text      string // in quotes, as written
}

func (c *composer) row(t *table, n *node, s scope) {
	row := document.Row{Level: min(max(n.indent-t.start.indent, 0)/2, deepestRow)}
	text, total := strings.CutPrefix(n.text, "=")
	text, optional := strings.CutPrefix(strings.TrimSpace(text), "?")
	if total {
		row.Style = document.Total
	}
	parts := fields(text)
	if len(parts) == 1 {
		row.Style = document.Subheading
	} else if cells := c.wantedCells(t, n, s, parts[1:]); !c.fill(t, n, s, &row, cells, optional) {
		return
	}
	row.Label, row.Marks = c.marked(n, s, parts[0], &t.notes)
	if first := slices.IndexFunc(row.Cells, func(cell document.Cell) bool { return cell.Figure != "" }); parts[0] == "" && first >= 0 {
		row.Label = c.b.label(c.b.Builder.Figure(row.Cells[first].Figure))
	}
	c.markRules(t, &row)
	t.Rows = append(t.Rows, row)
}

// wantedCells gives one entry for each column, or for each cell where no columns are declared.
func (c *composer) wantedCells(t *table, n *node, s scope, written []string) []wanted {
	patterned := len(written) == 1 && !strings.HasPrefix(written[0], `"`) &&
		slices.ContainsFunc(t.columns, func(col column) bool { return col.pattern != "" })
	var cells []wanted
	for _, col := range t.columns {
		switch {
		case col.isComparison() || len(written) == 0 || patterned && col.pattern == "":
			cells = append(cells, wanted{})
		case patterned:
			cell := c.wantedCell(n, s, written[0], col.style)
			cell.id, cell.required = c.id(col.node, col.scope.with(rowVariable, figure.Item{ID: cell.id}), col.pattern), false
			cell.patterned = true
			cells = append(cells, cell)
		default:
			cells, written = append(cells, c.wantedCell(n, s, written[0], col.style)), written[1:]
		}
	}
	if patterned {
		return cells
	}
	if len(t.columns) > 0 && len(written) > 0 {
		c.problems.Add(n.at, "the line has more cells than the exhibit has columns", "Remove a cell, or add a @column.")
	}
	for _, text := range written {
		cells = append(cells, c.wantedCell(n, s, text, style{}))
	}
	return cells
}

func (c *composer) wantedCell(n *node, s scope, text string, st style) wanted {
	if text == "" || strings.HasPrefix(text, `"`) {
		return wanted{text: text}
	}
	text, optional := strings.CutPrefix(text, "?")
	name, formats, _ := strings.Cut(text, ":")
	return wanted{id: c.id(n, s, name), style: c.restyle(n, st, formats), required: !optional}
}

// fill makes a row's cells, and reports whether the row is shown.
func (c *composer) fill(t *table, n *node, s scope, row *document.Row, cells []wanted, optional bool) bool {
	for i := range cells { // the line says whose an id is, whichever template gave its column
		cells[i].id = c.meant(n, cells[i].id)
	}
	first := slices.IndexFunc(cells, func(w wanted) bool { return w.id != "" })
	if first >= 0 && !slices.ContainsFunc(cells, func(w wanted) bool { return w.id != "" && c.exists(w.id) }) {
		if !optional {
			c.figure(n, cells[first].id)
		} else {
			c.ask(n, idsOf(cells)...)
		}
		return false
	}
	row.Cells = make([]document.Cell, len(cells))
	for i, w := range cells {
		word, isWord := c.b.Word(w.id)
		switch {
		case w.text != "":
			row.Cells[i] = c.textCell(n, s, strings.TrimSuffix(w.text[1:], `"`))
		case isWord:
			row.Cells[i].Text = word
		case w.id == "":
			if i < len(t.columns) && t.columns[i].isComparison() {
				row.Cells[i] = c.compare(&t.columns[i], row.Cells)
			}
		case c.b.Has(w.id) || w.required && !optional:
			if f := c.figure(n, w.id); f != nil {
				row.Cells[i] = c.cellOf(t, n, f, w.style)
			}
		default:
			row.Cells[i].Text = t.missing
			if !w.patterned {
				c.ask(n, w.id)
			}
		}
	}
	return true
}

func (c *composer) textCell(n *node, s scope, text string) document.Cell {
	var p prose
	c.inline(n, s, text, &p)
	cell := document.Cell{Text: strings.TrimSpace(p.Text())}
	if slices.ContainsFunc(p.Spans, func(span document.Span) bool { return span.Figure != "" }) {
		cell.Spans = &p.Spans
	}
	return cell
}

// cellOf prints a headline as prose does, and any other figure as a table does.
func (c *composer) cellOf(t *table, n *node, f *figure.Figure, st style) document.Cell {
	if t.start.directive != "highlights" {
		return document.NewCell(f, c.inTable(n, st).format(f))
	}
	cell := document.NewCell(f, st.format(f))
	cell.Text = st.inProse(f)
	return cell
}

// compare defines and shows the change between two of a row's cells.
func (c *composer) compare(col *column, cells []document.Cell) document.Cell {
	now, was := c.b.Builder.Figure(cells[col.compares[0]].Figure), c.b.Builder.Figure(cells[col.compares[1]].Figure)
	if now == nil || was == nil || now == was {
		return document.Cell{}
	}
	group, local := figure.SplitGroup(now.ID)
	id := figure.InGroup(group, figure.ID(col.node.directive)+"."+local)
	nowAgo, nowBase := figure.SplitYear(now.ID)
	if wasAgo, wasBase := figure.SplitYear(was.ID); wasAgo != nowAgo+1 || wasBase != nowBase {
		other, wasLocal := figure.SplitGroup(was.ID)
		first, _, _ := strings.Cut(string(wasLocal), ".")
		if other != group && other != "" {
			first = other
		}
		id += ".from_" + figure.ID(first)
	}
	formula, unit, places := fmt.Sprintf("%s - %s", now.ID, was.ID), now.Unit, now.Places
	if col.node.directive == "change" && now.Unit != figure.Percent {
		formula, unit, places = fmt.Sprintf("(%s) / abs(%s)", formula, was.ID), figure.Percent, 1
	}
	label := map[string]string{"change": "Change: ", "difference": "Difference: "}[col.node.directive] + now.Label
	if d := c.define(col.node.at, id, label, unit, formula); d != nil {
		d.Places(places)
	}
	f := c.b.Builder.Figure(id)
	if f == nil {
		return document.Cell{}
	}
	format := c.inTable(col.node, col.style).format(f)
	if unit == now.Unit && col.style == (style{}) {
		format = cells[col.compares[0]].Format
	}
	format.Points = now.Unit == figure.Percent
	return document.NewCell(f, format)
}

func idsOf(cells []wanted) []figure.ID {
	var ids []figure.ID
	for _, cell := range cells {
		if cell.id != "" {
			ids = append(ids, cell.id)
		}
	}
	return ids
}

// movedByRule is false of a figure that would be the same without its rule.
func (c *composer) movedByRule(f *figure.Figure) bool {
	was := c.b.Builder.Figure(f.Builtin)
	return was == nil || !was.Value.Equal(f.Value)
}

// leadsTheLine is true of this year's figure in the first column, which a reader takes a footnote's amount to be of.
func leadsTheLine(f *figure.Figure, row *document.Row) bool {
	_, id := figure.SplitGroup(f.ID)
	yearsAgo, _ := figure.SplitYear(id)
	first := slices.IndexFunc(row.Cells, func(cell document.Cell) bool { return cell.Figure != "" })
	return yearsAgo == 0 && row.Cells[first].Figure == f.ID
}

// markRules footnotes a line whose figure a rule of the plan replaces, since the lines above it no
// longer lead to it.
func (c *composer) markRules(t *table, row *document.Row) {
	if t.start.directive != "exhibit" || t.statesRules {
		return
	}
	var ruled []*figure.Figure
	groups := map[string]bool{}
	for _, cell := range row.Cells {
		if f := c.b.Builder.Figure(cell.Figure); f != nil && f.Reason != "" && c.movedByRule(f) {
			ruled = append(ruled, f)
		}
		if group, _ := figure.SplitGroup(cell.Figure); cell.Figure != "" {
			groups[group] = true
		}
	}
	if len(ruled) > 0 {
		f := ruled[0] // the first column speaks for the line
		note := "Set by a rule of the plan. " + f.Reason
		if len(groups) > 1 {
			note = "Set by a rule of the plan in one or more groups. The reason is given with the groups' own results."
		} else if was := c.b.Builder.Figure(f.Builtin); was != nil && t.numbered && leadsTheLine(f, row) {
			note = fmt.Sprintf("Set by a rule of the plan, and %s without it. %s", style{}.inProse(was), f.Reason)
		}
		row.Marks = strings.TrimPrefix(row.Marks+","+t.notes.mark(document.Note{Text: note}), ",")
	}
}
