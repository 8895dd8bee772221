package table

import (
	"io/fs"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/diag"
)

// Title is a row above the header: a table's name, its unit, a remark, or headings over its columns.
type Title struct {
	At    diag.Position
	Cells []string
}

// Text is the row's words, on one line.
func (t Title) Text() string { return Tidy(strings.Join(t.Cells, " ")) }

// Titles lists the rows above the header that are not blank.
func (t *Table) Titles() []Title {
	var titles []Title
	// These rows were read once without a fault, when the header was found.
	_ = t.sheet.rows.scan(func(line int, cells []Cell) bool {
		if line < t.sheet.header.line && !isBlank(cells) {
			titles = append(titles, t.titleOf(line, cells))
		}
		return line < t.sheet.header.line
	})
	return titles
}

// Comments lists the comments below the header.
func (t *Table) Comments() []Title {
	var comments []Title
	// A fault in these rows is among the table's Problems already.
	_ = t.sheet.rows.scan(func(line int, cells []Cell) bool {
		if line > t.sheet.header.line && !isBlank(cells) && isCommentRow(cells) {
			comments = append(comments, t.titleOf(line, cells))
		}
		return true
	})
	return comments
}

// Remarks lists the cells below the header that have no number at their start, as notes and footnotes do.
func (t *Table) Remarks() []Title {
	var remarks []Title
	_ = t.sheet.rows.scan(func(line int, cells []Cell) bool { // as in Comments
		for i, cell := range cells {
			if line > t.sheet.header.line && cell.Text != "" && strings.IndexByte(digits+"-+.", cell.Text[0]) < 0 {
				remarks = append(remarks, t.titleOf(line, cells[i:i+1]))
			}
		}
		return true
	})
	return remarks
}

func (t *Table) titleOf(line int, cells []Cell) Title {
	title := Title{At: diag.Position{File: t.sheet.Name, Line: line}}
	for _, cell := range cells {
		title.Cells = append(title.Cells, Tidy(cell.Text))
	}
	return title
}

// Headers lists every column's header, empty ones too.
func (t *Table) Headers() []string { return slices.Clone(t.sheet.header.names) }

// Rehead gives the columns other headers, one for each of Headers.
func (t *Table) Rehead(headers []string) {
	cells := make([]Cell, len(headers))
	for i, text := range headers {
		cells[i].Text = text
	}
	t.sheet.header = newVocabulary(t.spec.Columns).match(t.spec.Columns, t.sheet.header.line, cells)
	t.placeColumns()
}

// VisibleSheets names the sheets of a workbook. Any other file has none, and Read reports its faults.
func VisibleSheets(fsys fs.FS, name string) []string {
	file, err := Load(fsys, name)
	if err != nil {
		return nil
	}
	return file.Sheets()
}
