package web

import (
	"strconv"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/typography"
)

func (p *page) exhibit(e *document.Exhibit) {
	caption := p.openFigure("Exhibit", e)
	p.table(e, caption, nil)
	p.notes(e.Notes)
	p.raw("</figure>")
}

// mostNarrowColumns is how many columns a keyed table may have and still share the page's width with another.
const mostNarrowColumns = 2

// openFigure returns the id of the caption, which names what follows it.
func (p *page) openFigure(kind string, e *document.Exhibit) string {
	p.tables++
	caption := "caption-" + strconv.Itoa(p.tables)
	if p.raw("<figure"); kind == "Exhibit" && e.Keyed() && len(e.Columns) <= mostNarrowColumns {
		p.raw(` class="narrow"`)
	}
	if e.ID != "" {
		p.place = anchor(e.ID)
		p.raw(` id="`, attribute(p.place), `"`)
	}
	p.raw(`><figcaption id="`, caption, `">`)
	if e.Label != "" {
		p.element("b", kind+" "+e.Label)
		p.raw(" ")
	}
	if e.Title == "" {
		p.element(`span class="unseen"`, "Table: "+e.Stub)
	}
	p.text(e.Title)
	p.marks(e.Marks)
	p.raw("</figcaption>")
	return caption
}

// table can be scrolled sideways, by keyboard too. Bar, if set, fills a further cell of each row.
func (p *page) table(e *document.Exhibit, caption string, bar func(row int)) {
	p.raw(`<div class="scroll" role="group" tabindex="0" aria-labelledby="`, caption, `"><table aria-labelledby="`, caption, `">`)
	p.columnHeads(e, bar != nil)
	p.raw("<tbody>")
	for i, row := range e.Rows {
		p.row(row, len(e.Columns), func() {
			if bar != nil {
				p.raw(`<td class="bar">`)
				bar(i)
				p.raw("</td>")
			}
		})
	}
	p.raw("</tbody></table></div>")
}

func (p *page) columnHeads(e *document.Exhibit, withBars bool) {
	grouped, headed := false, e.Stub != ""
	for _, column := range e.Columns {
		grouped, headed = grouped || column.Group != "", headed || column.Heading != ""
	}
	if !headed && !grouped {
		return
	}
	head := func(attributes, text, marks string) {
		if text == "" {
			p.raw("<td", strings.Replace(attributes, ` scope="col"`, "", 1), "></td>")
			return
		}
		p.raw("<th", attributes, ">")
		p.text(text)
		p.marks(marks)
		p.raw("</th>")
	}
	p.raw("<thead>")
	if grouped {
		p.raw(`<tr class="groups"><td></td>`)
		for first := 0; first < len(e.Columns); {
			last := first
			for last+1 < len(e.Columns) && e.Columns[last+1].Group == e.Columns[first].Group {
				last++
			}
			head(` scope="col" colspan="`+strconv.Itoa(last-first+1)+`"`, e.Columns[first].Group, "")
			first = last + 1
		}
		p.raw("</tr>")
	}
	p.raw("<tr>")
	head(` scope="col"`, e.Stub, "")
	if withBars {
		p.raw("<td></td>")
	}
	for _, column := range e.Columns {
		head(` scope="col"`, column.Heading, column.Marks)
	}
	p.raw("</tr></thead>")
}

func (p *page) row(row document.Row, columns int, afterLabel func()) {
	class := typography.Joined(" ", map[document.RowStyle]string{document.Subheading: "heading", document.Total: "total"}[row.Style], [...]string{"", "in1", "in2", "in3"}[min(row.Level, 3)])
	if p.raw("<tr"); class != "" {
		p.raw(` class="`, class, `"`)
	}
	if p.raw(">"); row.Label == "" && row.Number == "" {
		p.raw("<td></td>")
	} else {
		p.rowHead(row)
	}
	afterLabel()
	for i := range columns {
		cell := row.Cell(i)
		switch {
		case cell.Format.Unit == "" && len(cell.Text) > longestAligned:
			p.raw(`<td class="words">`)
		case strings.HasSuffix(cell.Text, ")"): // the parenthesis hangs outside the digits
			p.raw(`<td class="hang">`)
		default:
			p.raw("<td>")
		}
		p.cellText(cell, true)
		p.raw("</td>")
	}
	p.raw("</tr>\n")
}

// longestAligned is the length beyond which a cell of text is prose, and may wrap.
const longestAligned = 18

func (p *page) rowHead(row document.Row) {
	p.raw(`<th scope="row">`)
	if row.Number != "" {
		p.element(`span class="line"`, row.Number)
		p.raw(" ")
	}
	p.text(row.Label)
	p.marks(row.Marks)
	if row.Reference != "" {
		p.raw(" ")
		p.element(`span class="reference"`, "= "+row.Reference)
	}
	p.raw("</th>")
}

func (p *page) cellText(cell document.Cell, inTable bool) {
	if cell.Spans != nil {
		for _, span := range *cell.Spans {
			p.number(span.Figure, span.Text, false)
		}
		return
	}
	text := cell.Text
	if cell.TakesDollarSign() {
		text = cell.InlineText()
	}
	p.number(cell.Figure, text, inTable)
}
