package workbook

import (
	"math"
	"strconv"

	"github.com/xuri/excelize/v2"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/typography"
)

// The sheets that every workbook may have.
const (
	aboutName    = "About"
	contentsName = "Contents"
	auditName    = "Audit"
	inputsName   = "Inputs"
	valuedOnName = "Valued on"
	recordedName = "Recorded"
	censusName   = "Census"
	engineName   = "Engine"
	workingsName = "Workings"
	checksName   = "Checks"
	textName     = "Text"

	projectedEngineName   = "Projected engine values"
	projectedWorkingsName = "Projected workings"
)

// sheet is a worksheet before it is written. Rows and columns count from 0.
type sheet struct {
	name    string
	title   string // on the contents sheet
	group   string // the heading that it comes under there
	rows    []row
	widths  []float64
	details []detail // of a list

	merges []span
	links  []link
	charts []*excelize.Chart // one chart, then any that are drawn over it
	drawn  map[string]span   // the cells that they refer to

	headingRow     int // the first row of the column headings, which repeat on each printed page
	frozenRows     int
	frozenColumns  int
	printedColumns int
	editable       span // takes numbers only
	verdicts       span // turns red when a check fails
	watched        span // values that turn red when they are not as built
	filtered       span // with its headings
	outlined       bool

	shown map[figure.ID][]address
}

type row struct {
	cells  []cell
	height float64 // 0 fits the text
	level  int     // in the outline, under which it can be folded away
}

// cell holds a number or text, which is the cached value when it has a formula.
type cell struct {
	number   float64
	isNumber bool
	text     string
	formula  string
	style    style
	further  int    // the columns to its right that it is merged with
	shows    *entry // the figure that bind gives it a formula for
}

// link jumps from a cell to another, such as 'Contents'!A1.
type link struct {
	from address
	to   string
}

func top(name string) string { return quoted(name) + "!A1" }

type address struct {
	sheet       *sheet
	row, column int
}

// span is a rectangle of cells. The zero span is none.
type span struct{ first, last address }

func (s *sheet) at(row, column int) address { return address{s, row, column} }

// add appends a row and returns its index.
func (s *sheet) add(cells ...cell) int {
	s.rows = append(s.rows, row{cells: cells})
	return len(s.rows) - 1
}

// put sets a cell in an existing row.
func (s *sheet) put(at address, c cell) {
	r := &s.rows[at.row]
	for len(r.cells) <= at.column {
		r.cells = append(r.cells, cell{})
	}
	r.cells[at.column] = c
}

// fit widens a column so that a number never shows as ####, even when it grows a few digits.
func (s *sheet) fit(column int, number string) {
	const digitWidth, spare = 1.05, 4
	s.widths[column] = max(s.widths[column], float64(float64(len(number))*digitWidth)+spare)
}

func (s *sheet) width(first, end int) float64 {
	var total float64
	for _, width := range s.widths[first:end] {
		total += width
	}
	return total
}

// addAcross adds text that wraps across the printed columns.
func (s *sheet) addAcross(text string, st style) int {
	st.wrap = true
	r := s.add(cell{text: text, style: st})
	s.merge(r, 0, s.printedColumns)
	return r
}

// merge joins cells of a row.
func (s *sheet) merge(r, first, end int) {
	if end-first > 1 {
		s.merges = append(s.merges, span{s.at(r, first), s.at(r, end-1)})
	}
	s.rows[r].cells[first].further = end - first - 1
}

// height fits a row to its wrapped text. Excel will not for merged cells, nor LibreOffice on opening.
func (s *sheet) height(r row) float64 {
	const leading, padding = 1.28, 2.2
	if r.height > 0 {
		return r.height
	}
	height := bodySize*leading + padding
	for column := range r.cells {
		c := &r.cells[column]
		if !c.style.wrap || c.text == "" {
			continue
		}
		size := c.style.face.size()
		room := (s.width(column, column+c.further+1) - 1 - float64(1.5*float64(c.style.indent))) * bodySize / size
		if c.style.isBold() {
			room /= boldWidth
		}
		height = max(height, float64(float64(lineCount(c.text, room))*size*leading)+padding)
	}
	return min(excelize.MaxRowHeight, math.Ceil(height))
}

// newSheet starts a sheet with its title, the document's name, and a link to the contents.
func (b *book) newSheet(name, title string, widths []float64, printedColumns int) *sheet {
	s := &sheet{name: name, title: title, widths: widths, printedColumns: printedColumns}
	s.addAcross(title, style{face: titleFace})
	s.addAcross(typography.Joined(" · ", draftMark(b.doc), b.doc.Title, b.doc.Subtitle), style{face: noteFace})
	if name != contentsName {
		s.links = append(s.links, link{s.at(s.addAcross(contentsName, style{face: linkFace}), 0), top(contentsName)})
	}
	s.frozenRows = len(s.rows)
	return s
}

// addHeadings adds a row of column headings and freezes it.
func (s *sheet) addHeadings(cells ...cell) {
	s.headingRow = s.add(cells...)
	s.frozenRows = len(s.rows)
}

func (a address) cell() *cell { return &a.sheet.rows[a.row].cells[a.column] }

func (a address) String() string { return string(a.appendTo(make([]byte, 0, 16))) }

func (a address) appendTo(text []byte) []byte {
	return strconv.AppendInt(append(text, columnName(a.column)...), int64(a.row+1), 10)
}

// from is the address as a formula on a sheet writes it.
func (a address) from(s *sheet) string {
	if a.sheet == s {
		return a.String()
	}
	return string(a.appendTo(append(append(make([]byte, 0, 64), quoted(a.sheet.name)...), '!')))
}

func (a address) fixed() string { return "$" + columnName(a.column) + "$" + strconv.Itoa(a.row+1) }

func (r span) exists() bool { return r.first.sheet != nil }

func (r span) String() string { return r.from(r.first.sheet) }

func (r span) from(s *sheet) string {
	if r.first == r.last {
		return r.first.from(s)
	}
	return r.first.from(s) + ":" + r.last.String()
}

// fixed is the span as a chart or a defined name writes it.
func (r span) fixed() string {
	text := quoted(r.first.sheet.name) + "!" + r.first.fixed()
	if r.first != r.last {
		text += ":" + r.last.fixed()
	}
	return text
}

func columnName(column int) string {
	const letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
	if column < len(letters) {
		return letters[column : column+1]
	}
	return columnName(column/len(letters)-1) + columnName(column%len(letters))
}

func quoted(name string) string {
	switch name {
	case auditName, inputsName, recordedName, censusName, engineName, workingsName, checksName:
		return name
	}
	return "'" + name + "'"
}
