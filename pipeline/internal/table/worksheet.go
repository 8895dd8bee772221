package table

import (
	"fmt"
	"strings"
)

// worksheet is the rows of one sheet, unpacked afresh for each scan.
type worksheet struct {
	book *workbook
	tab

	// What a scan to the end has shown.
	scanned             bool
	merged              []area
	statedRows, lastRow int

	surveyed, calculated bool // see hasResults
}

// As many rows as a sheet can have, now and in Excel 2003.
const (
	sheetRows    = 1 << 20
	oldSheetRows = 1 << 16
)

func (w *worksheet) scan(yield func(line int, cells []Cell) bool) error {
	tags, err := w.book.openTags(w.part)
	if err != nil {
		return err
	}
	defer tags.close()

	var cells []Cell
	var merged []area
	line, inRow := 0, false
	for tags.next() {
		switch {
		case inRow && tags.opens("row"), !inRow && (tags.closes("row") || tags.opens("c")):
			return w.book.damaged(fmt.Sprintf("the sheet %s is garbled at row %d", Quote(w.name), line))
		case tags.opens("c"):
			if cells, err = w.readCell(tags, cells, line); err != nil {
				return err
			}
			cells = w.book.readPlainCells(tags, cells)
		case tags.opens("row"):
			cells, line, inRow = cells[:0], line+1, !tags.empty
			if number, ok := tags.find("r"); ok {
				_, row := reference(number)
				if row < line || row > 16*sheetRows {
					return w.book.damaged("the rows of " + Quote(w.name) + " are out of order")
				}
				line = row
			}
			if inRow {
				cells = w.book.readPlainCells(tags, cells)
			}
		case tags.closes("row"):
			if inRow = false; !yield(line, cells) {
				return nil
			}
		case tags.opens("dimension"):
			ref, _ := tags.find("ref")
			w.statedRows = parseArea(ref).bottom
		case tags.opens("mergeCell") && len(merged) < sheetRows:
			ref, _ := tags.find("ref")
			merged = append(merged, parseArea(ref))
		}
	}
	if !tags.whole() || inRow {
		return w.book.damaged(fmt.Sprintf("the sheet %s breaks off at row %d", Quote(w.name), line))
	}
	w.scanned, w.merged, w.lastRow = true, merged, line
	return nil
}

// reference splits B7 into column 2 and row 7. Either is 0 when it is absent.
func reference(text string) (column, row int) {
	for i := range min(len(text), 12) {
		if b := text[i]; isDigit(b) {
			row = row*10 + int(b-'0')
		} else if isLetter(b) {
			column = column*26 + int(b|0x20-'a') + 1
		}
	}
	return column, row
}

// notCalculated stands for a formula saved without its value, as report writers leave them.
const notCalculated = "#NOT CALCULATED!"

// readCell adds the cell that has just opened to its row.
func (w *worksheet) readCell(tags *tagReader, cells []Cell, line int) ([]Cell, error) {
	column, style, kind := len(cells)+1, 0, byte('n')
	for name, value := tags.attribute(); name != ""; name, value = tags.attribute() {
		switch name {
		case "r":
			column, _ = reference(value)
		case "s":
			_, style = reference(value)
		case "t":
			kind = kindOf(value)
		}
	}
	if column > mostColumns {
		return nil, tooManyColumns(w.book.name, line)
	}
	if column <= len(cells) {
		return nil, w.book.damaged(fmt.Sprintf("the cells of row %d of %s are out of order", line, Quote(w.name)))
	}
	var cell Cell
	calculated, hasFormula, zero := false, false, false
	for open := !tags.empty; open && tags.next() && !tags.closes("c"); {
		switch {
		case tags.opens("f"):
			hasFormula = true
		case tags.opens("is"):
			cell.Text, calculated = tags.richText("is"), true
		case tags.opens("v"):
			calculated = kind == 't'
		case tags.closes("v") && len(tags.text) > 0:
			var ok bool
			if cell, ok = w.book.value(tags, kind, style); !ok {
				return nil, w.book.damaged(fmt.Sprintf("the text of a cell in row %d of %s is missing", line, Quote(w.name)))
			}
			calculated, zero = true, isZero(tags.text)
		}
	}
	if cell.Formula = hasFormula; hasFormula && (!calculated || (zero && w.book.calculateOnOpening && !w.hasResults())) {
		cell.Text = notCalculated
	}
	return placeCell(cells, column, cell), nil
}

func placeCell(cells []Cell, column int, cell Cell) []Cell {
	for len(cells) < column-1 {
		cells = append(cells, Cell{})
	}
	return append(cells, cell)
}

func isZero(stored string) bool { return strings.Trim(stored, "0. ") == "" }

// hasResults reports whether any formula of the sheet was saved with a value other than zero. A
// report writer that cannot calculate saves them all as 0, and asks to have them calculated on opening.
func (w *worksheet) hasResults() bool {
	if w.surveyed {
		return w.calculated
	}
	w.surveyed = true
	tags, err := w.book.openTags(w.part)
	if err != nil {
		return false
	}
	defer tags.close()
	for hasFormula := false; !w.calculated && tags.next(); {
		hasFormula = tags.opens("f") || (hasFormula && !tags.opens("c"))
		w.calculated = hasFormula && tags.closes("v") && !isZero(tags.text)
	}
	return w.calculated
}

// kindOf is n for a number, s for a shared string, b for a truth value and t for any other text.
func kindOf(attribute string) byte {
	if len(attribute) == 1 && strings.ContainsAny(attribute, "nsb") {
		return attribute[0]
	}
	return 't'
}

func (b *workbook) value(tags *tagReader, kind byte, style int) (Cell, bool) {
	switch kind {
	case 's':
		_, i := reference(tags.text)
		if i >= len(b.strings) {
			return Cell{}, false
		}
		return Cell{Text: b.strings[i]}, true
	case 'b':
		if tags.text == "0" {
			return Cell{Text: "FALSE"}, true
		}
		return Cell{Text: "TRUE"}, true
	case 'n':
		return b.formatOf(style).cell(trim(tags.text), b.from1904), true
	}
	return Cell{Text: trim(tags.content())}, true
}

func (b *workbook) formatOf(style int) format {
	if style < len(b.formats) {
		return b.formats[style]
	}
	return format{}
}
