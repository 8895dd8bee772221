package workbook

import (
	"bytes"
	"errors"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// The library writes each sheet without its rows, which are nearly all of the file. They are written
// here, straight into the archive, in a third of the time.

// rowWriter is the state of one sheet's rows.
type rowWriter struct {
	*writer
	xml    []byte
	recent []knownStyle // by column
}

type knownStyle struct {
	style
	id int
}

// withRows writes a sheet that the library has left empty, with its rows.
func (w *writer) withRows(s *sheet, empty []byte, out io.Writer) error {
	const batch = 1 << 15
	at := bytes.Index(empty, []byte("</sheetData>"))
	if at < 0 {
		return errors.New("there is no place for the rows")
	}
	if len(s.rows) > excelize.TotalRows {
		return excelize.ErrMaxRows
	}
	rows := &w.rows
	rows.writer, rows.xml = w, append(rows.xml[:0], empty[:at]...)
	var row row
	for r := range s.rows {
		row.cells, row.height = s.cellsOf(r, row.cells[:0]), s.rows[r].height
		if err := rows.row(strconv.Itoa(r+1), s.height(row), s.rows[r].level, row.cells); err != nil {
			return err
		}
		if len(rows.xml) > batch {
			if _, err := out.Write(rows.xml); err != nil {
				return err
			}
			rows.xml = rows.xml[:0]
		}
	}
	_, err := out.Write(append(rows.xml, empty[at:]...))
	return err
}

func (w *rowWriter) add(texts ...string) {
	for _, text := range texts {
		w.xml = append(w.xml, text...)
	}
}

func (w *rowWriter) row(number string, height float64, level int, cells []cell) error {
	if len(cells) > excelize.MaxColumns {
		return excelize.ErrColumnNumber
	}
	w.add(`<row r="`, number, `" ht="`)
	w.xml = appendNumber(w.xml, height)
	w.add(`" customHeight="1"`)
	if level > 0 {
		w.add(` outlineLevel="`, strconv.Itoa(level), `"`)
	}
	w.add(">")
	for column := range cells {
		c := &cells[column]
		id, err := w.styleIn(column, &c.style)
		if err != nil {
			return err
		}
		if c.isNumber || c.text != "" || c.style.shaded || c.style.ruled {
			w.add(`<c r="`, columnName(column), number, `" s="`)
			w.xml = strconv.AppendInt(w.xml, int64(id), 10)
			w.content(c)
		}
	}
	w.add("</row>")
	return nil
}

// styleIn spares most cells a search, since they look like the one above.
func (w *rowWriter) styleIn(column int, st *style) (id int, err error) {
	if column < len(w.recent) && w.recent[column].style == *st {
		return w.recent[column].id, nil
	}
	if id, err = w.style(*st); column == len(w.recent) {
		w.recent = append(w.recent, knownStyle{})
	}
	w.recent[column] = knownStyle{*st, id}
	return id, err
}

// content finishes a cell, from within its last attribute.
func (w *rowWriter) content(c *cell) {
	text, isNumber := c.text, c.isNumber
	if isNumber && (math.IsInf(c.number, 0) || math.IsNaN(c.number)) {
		text, isNumber = strconv.FormatFloat(c.number, 'g', -1, 64), false
	}
	switch {
	case isNumber, text == "" && c.formula == "":
		w.add(`">`)
	case c.formula != "":
		w.add(`" t="str">`)
	default:
		w.add(`" t="inlineStr">`)
	}
	if c.formula != "" {
		w.add("<f>")
		w.escape(c.formula)
		w.add("</f>")
	}
	switch {
	case isNumber:
		w.add("<v>")
		w.xml = appendNumber(w.xml, c.number)
		w.add("</v>")
	case text == "":
	case c.formula != "":
		w.add("<v>")
		w.escape(cellText(text))
		w.add("</v>")
	default:
		w.add("<is><t")
		if text = cellText(text); text[0] <= ' ' || text[len(text)-1] <= ' ' {
			w.add(` xml:space="preserve"`)
		}
		w.add(">")
		w.escape(text)
		w.add("</t></is>")
	}
	w.add("</c>")
}

var entities = [256]string{'<': "&lt;", '>': "&gt;", '&': "&amp;", '"': "&#34;", '\'': "&#39;"}

func (w *rowWriter) escape(text string) {
	from := 0
	for i := range len(text) {
		if entity := entities[text[i]]; entity != "" {
			w.add(text[from:i], entity)
			from = i + 1
		}
	}
	w.add(text[from:])
}

// characterCode is what Excel would read as one character, such as _x0041_ for A.
var characterCode = regexp.MustCompile(`^x[0-9a-fA-F]{4}_`)

// cellText is text that a cell can hold, and that Excel reads as it is written.
func cellText(text string) string {
	if text = printable(text); len(text) > excelize.TotalCellChars {
		text = clip(text, excelize.TotalCellChars)
	}
	if !strings.Contains(text, "_x") {
		return text
	}
	var escaped strings.Builder
	for i := range len(text) {
		if escaped.WriteByte(text[i]); text[i] == '_' && characterCode.MatchString(text[i+1:]) {
			escaped.WriteString("x005F_")
		}
	}
	return escaped.String()
}

// appendNumber writes the digits that Excel keeps, and cuts off the rest as Excel does.
func appendNumber(xml []byte, x float64) []byte {
	if whole := math.Trunc(x); whole == x && x != 0 && math.Abs(x) < 1e15 {
		return strconv.AppendInt(xml, int64(x), 10)
	}
	start, digits, decimals := len(xml), 0, false
	xml = strconv.AppendFloat(xml, x, 'f', -1, 64)
	for i := start; i < len(xml); i++ {
		decimals = decimals || xml[i] == '.'
		if xml[i] > '0' || xml[i] == '0' && digits > 0 {
			digits++
		}
		switch {
		case decimals && digits >= reliableDigits:
			return bytes.TrimSuffix(xml[:i+1], []byte("."))
		case digits > reliableDigits:
			xml[i] = '0'
		}
	}
	return xml
}
