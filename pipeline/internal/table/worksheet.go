package table

import (
	"bytes"
	"fmt"
)

// worksheet is the rows of one sheet, unpacked afresh for each scan.
type worksheet struct {
	book *workbook
	tab
}

// As many rows as a sheet can have, now and in Excel 2003.
const (
	sheetRows    = 1 << 20
	oldSheetRows = 1 << 16
)

func (w worksheet) scan(yield func(line int, cells []Cell) bool) error {
	content, err := w.book.openPart(w.part)
	if err != nil {
		return err
	}
	defer func() { _ = content.Close() }()

	var cells []Cell
	line, statedRows, inRow := 0, 0, false
	tags := newTagReader(content)
	for tags.next() {
		switch {
		case inRow && tags.opens("row"), !inRow && (tags.closes("row") || tags.opens("c")):
			return w.book.damaged(fmt.Sprintf("the sheet %s is garbled at row %d", Quote(w.name), line))
		case tags.opens("c"):
			if cells, err = w.readCell(tags, cells, line); err != nil {
				return err
			}
		case tags.opens("row"):
			cells, line, inRow = cells[:0], line+1, !tags.empty
			for name, value := tags.attribute(); name != nil; name, value = tags.attribute() {
				if _, row := reference(value); string(name) == "r" {
					if row < line || row > 16*sheetRows {
						return w.book.damaged("the rows of " + Quote(w.name) + " are out of order")
					}
					line = row
				}
			}
		case tags.closes("row"):
			if inRow = false; !yield(line, cells) {
				return nil
			}
		case tags.opens("dimension"):
			_, area := tags.attribute()
			_, last, _ := bytes.Cut(area, []byte(":"))
			_, statedRows = reference(last)
		}
	}
	switch {
	case !tags.whole() || inRow:
		return w.book.damaged(fmt.Sprintf("the sheet %s breaks off at row %d", Quote(w.name), line))
	case statedRows > max(line, 1) && statedRows != sheetRows && statedRows != oldSheetRows:
		return w.book.damaged(fmt.Sprintf("the sheet %s says that it has %d rows, and ends at row %d", Quote(w.name), statedRows, line))
	}
	return nil
}

// reference splits B7 into column 2 and row 7. Either is 0 when it is absent.
func reference(text []byte) (column, row int) {
	for _, b := range text[:min(len(text), 12)] {
		if isDigit(b) {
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
func (w worksheet) readCell(tags *tagReader, cells []Cell, line int) ([]Cell, error) {
	column, style, kind := len(cells)+1, 0, byte('n')
	for name, value := tags.attribute(); name != nil; name, value = tags.attribute() {
		switch string(name) {
		case "r":
			column, _ = reference(value)
		case "s":
			_, style = reference(value)
		case "t":
			kind = kindOf(value)
		}
	}
	if column <= len(cells) || column > mostColumns {
		return nil, w.book.damaged(fmt.Sprintf("the cells of row %d of %s are out of order", line, Quote(w.name)))
	}
	var cell Cell
	calculated, hasFormula := false, false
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
			calculated = true
		}
	}
	if hasFormula && !calculated {
		cell.Text = notCalculated
	}
	for len(cells) < column-1 {
		cells = append(cells, Cell{})
	}
	return append(cells, cell), nil
}

// kindOf is n for a number, s for a shared string, b for a truth value and t for any other text.
func kindOf(attribute []byte) byte {
	if len(attribute) == 1 && bytes.ContainsAny(attribute, "nsb") {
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
		if string(tags.text) == "0" {
			return Cell{Text: "FALSE"}, true
		}
		return Cell{Text: "TRUE"}, true
	case 'n':
		var shown format
		if style < len(b.formats) {
			shown = b.formats[style]
		}
		return shown.cell(trim(string(tags.text)), b.from1904), true
	}
	return Cell{Text: trim(tags.content())}, true
}
