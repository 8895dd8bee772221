package workbook

import (
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/typography"
)

// Column widths, in digits.
const (
	narrowestLabel  = 24
	widestLabel     = 62
	widestReference = 26
	narrowestValue  = 11
	widestHeading   = 20
	widestWords     = 48
	narrowestTable  = 76
	idWidth         = 38
)

// table is an exhibit on its sheet: line numbers, labels, references, then its own columns.
type table struct {
	exhibit     *document.Exhibit
	sheet       *sheet
	numbered    bool
	referenced  bool
	labelColumn int
	firstColumn int
	firstRow    int
}

func (b *book) exhibitSheet(e *document.Exhibit) *sheet {
	t := b.newTable(e, narrowestTable)
	b.addTable(t)
	t.offerHomes(claimTable)
	s := t.sheet
	s.frozenRows = t.firstRow
	if s.width(0, s.printedColumns) > widestPortrait {
		s.frozenColumns = t.labelColumn + 1
	}
	b.addIDs(t)
	return s
}

func (b *book) highlightsSheet(h *document.Highlights, section document.Section) *sheet {
	e := &document.Exhibit{Title: typography.Joined(", ", "Highlights", section.Label)}
	for _, line := range h.Rows {
		// Each headline stands alone, so each amount takes a dollar sign.
		line.Cells = slices.Clone(line.Cells)
		for i, c := range line.Cells {
			line.Cells[i].Currency = c.Format.Unit == figure.Dollars
		}
		e.Rows = append(e.Rows, line)
		for len(e.Columns) < len(line.Cells) {
			e.Columns = append(e.Columns, document.Column{})
		}
	}
	t := b.newTable(e, narrowestTable)
	b.addTable(t)
	t.offerHomes(0)
	b.addIDs(t)
	return t.sheet
}

// newTable starts an exhibit's sheet, with columns that fit what they will hold.
func (b *book) newTable(e *document.Exhibit, leastWidth float64) *table {
	t := &table{exhibit: e}
	var number, label, reference float64 = 0, narrowestLabel, 0
	for _, line := range e.Rows {
		t.numbered = t.numbered || line.Number != ""
		t.referenced = t.referenced || line.Reference != ""
		number = max(number, textWidth(line.Number)+2)
		label = max(label, textWidth(marked(line.Label, line.Marks))+float64(2*line.Level))
		reference = max(reference, textWidth(line.Reference))
	}
	measured := &sheet{}
	if t.numbered {
		measured.widths, t.labelColumn = append(measured.widths, min(number, widestReference)), 1
	}
	measured.widths = append(measured.widths, min(label, widestLabel))
	if t.referenced {
		measured.widths = append(measured.widths, min(reference, widestReference))
	}
	t.firstColumn = len(measured.widths)
	for i, column := range e.Columns {
		measured.widths = append(measured.widths, headingWidth(marked(column.Heading, column.Marks)))
		for _, line := range e.Rows {
			if i >= len(line.Cells) {
				continue
			}
			if c := line.Cells[i]; c.Format.Unit != "" {
				measured.fit(t.firstColumn+i, "$"+c.Text)
			} else {
				measured.widths[t.firstColumn+i] = max(measured.widths[t.firstColumn+i], min(widestWords, textWidth(c.Text)+1))
			}
		}
	}
	columns := len(measured.widths)
	measured.widths[t.labelColumn] += max(0, leastWidth-measured.width(0, columns))

	title := typography.Joined("  ", e.Label, e.Title)
	t.sheet = b.newSheet(b.names.take(e.Label, e.Title), marked(title, e.Marks), measured.widths, columns)
	t.sheet.title = title
	return t
}

// headingWidth keeps a short heading on one line and wraps a long one, clear of its neighbours.
func headingWidth(text string) float64 {
	const gap = 2
	width := textWidth(text)
	if width > widestHeading {
		width = min(widestHeading, max(longestWord(text), float64(width/2)+2))
	}
	return max(narrowestValue, width+gap)
}

func (b *book) addTable(t *table) {
	s := t.sheet
	t.addHeadings()
	t.firstRow = len(s.rows)
	for _, line := range t.exhibit.Rows {
		r := s.add(t.stub(line)...)
		if line.Style == document.Subheading {
			s.merge(r, t.labelColumn, s.printedColumns)
			continue
		}
		for i, c := range line.Cells[:min(len(line.Cells), len(t.exhibit.Columns))] {
			at, value := s.at(r, t.firstColumn+i), b.valueCell(c, t.alignment(i))
			if line.Style == document.Total {
				value.style.bold, value.style.ruled = true, true
			}
			if s.put(at, value); value.shows != nil {
				s.show(value.shows, at)
			}
		}
	}
	if len(t.exhibit.Notes) > 0 {
		s.add()
	}
	for _, note := range t.exhibit.Notes {
		s.addAcross(noteText(note), style{face: noteFace})
	}
}

// alignment puts a column of long words on the left, and any other on the right.
func (t *table) alignment(column int) alignment {
	const longestShortText = 16
	var align = right
	for _, line := range t.exhibit.Rows {
		switch {
		case column >= len(line.Cells):
		case line.Cells[column].Format.Unit != "":
			return right
		case len(line.Cells[column].Text) > longestShortText:
			align = ""
		}
	}
	return align
}

func (t *table) addHeadings() {
	s, columns := t.sheet, t.exhibit.Columns
	blank := func() []cell { return slices.Repeat([]cell{heading("", "")}, s.printedColumns) }
	s.headingRow = len(s.rows)
	if slices.ContainsFunc(columns, func(c document.Column) bool { return c.Group != "" }) {
		r := s.add(blank()...)
		for first, end := 0, 0; first < len(columns); first = end {
			for end < len(columns) && columns[end].Group == columns[first].Group {
				end++
			}
			s.put(s.at(r, t.firstColumn+first), heading(columns[first].Group, centre))
			s.merge(r, t.firstColumn+first, t.firstColumn+end)
		}
	}
	cells := blank()
	cells[t.labelColumn].text = t.exhibit.Stub
	for i, column := range columns {
		cells[t.firstColumn+i] = heading(marked(column.Heading, column.Marks), t.alignment(i))
		cells[t.firstColumn+i].style.indent = 1 // or a heading that fills its cell runs into the next
	}
	s.add(cells...)
}

// stub is the cells before a line's values.
func (t *table) stub(line document.Row) []cell {
	st := style{bold: line.Style == document.Total}
	if line.Style == document.Subheading {
		st.face = subheadingFace
	}
	cells := make([]cell, 0, t.sheet.printedColumns+2)
	if t.numbered {
		number := cell{text: line.Number, style: st}
		if line.Level > 0 {
			number.style.align = right
		}
		cells = append(cells, number)
	}
	st.wrap, st.indent = true, line.Level
	cells = append(cells, cell{text: marked(line.Label, line.Marks), style: st})
	if t.referenced && line.Style != document.Subheading {
		cells = append(cells, remark(line.Reference))
	}
	return cells
}

func (b *book) valueCell(c document.Cell, align alignment) cell {
	if c.Format.Unit == "" {
		st := style{wrap: true, align: align}
		if align == "" {
			st.indent = 1
		}
		return cell{text: c.Text, style: st}
	}
	st := style{format: c.Format, currency: c.Currency, suffix: scaleWord(c)}
	if e := b.entries[c.Figure]; e != nil {
		// Blue would invite typing over what is only a reference to an input.
		if e.role != liveInput {
			st.face = e.role.face()
		}
		return e.cell(st)
	}
	if c.Text == figure.NotAvailable {
		return cell{text: c.Text, style: st}
	}
	if b.live() {
		st.face = fixedFace
	}
	return cell{number: c.Value, isNumber: true, style: st}
}

// scaleWord is the word that follows a scaled number, as in 38.4 million, with its space.
func scaleWord(c document.Cell) string {
	if c.Format.Scale == 0 {
		return ""
	}
	for _, word := range []string{" thousand", " million", " billion", " trillion"} {
		if strings.Contains(c.Text, word) {
			return word
		}
	}
	return ""
}

// addIDs names each line's first figure beside the printed area, for looking it up with explain.
func (b *book) addIDs(t *table) {
	s := t.sheet
	column, named := s.printedColumns, false
	st := style{face: noteFace, indent: 2}
	for i, line := range t.exhibit.Rows {
		if first := slices.IndexFunc(line.Cells, func(c document.Cell) bool { return c.Figure != "" }); first >= 0 {
			s.put(s.at(t.firstRow+i, column), cell{text: string(line.Cells[first].Figure), style: st})
			named = true
		}
	}
	if named {
		st.bold = true
		s.put(s.at(t.firstRow-1, column), cell{text: "Id of the line’s first figure", style: st})
		s.widths = append(s.widths, idWidth)
	}
}
