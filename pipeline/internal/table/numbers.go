package table

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/annuary/annuary/pipeline/internal/diag"
)

// Numbers reads one column of numbers. Whether 1,234 is above a thousand depends on the other
// cells, so a caller parses them all, calls SettleNumbers, and parses again if it says to.
type Numbers struct {
	Header   string
	Declared byte // the decimal mark, if the user has stated it
	Money    bool // three decimals are then unlikely
	Rates    bool // 9.7E-05, as Excel saves a small rate, is then accepted

	mark                byte
	point, comma, doubt witness
	doubtedMark         byte
}

// witness is the first cell that showed something about its column.
type witness struct {
	text string
	line int
}

func (w *witness) note(text string, line int) {
	if w.text == "" {
		*w = witness{text, line}
	}
}

func (w witness) seen() bool { return w.text != "" }

func (w witness) String() string { return fmt.Sprintf("%s on line %d", Quote(w.text), w.line) }

var errOtherMark = errors.New("does not use the declared decimal mark")

// Parse reads a cell that is not missing. The error completes a sentence that starts with the cell.
func (c *Numbers) Parse(cell Cell, line int) (Number, error) {
	n, hasPoint, ok := parsePlain(cell.Text)
	if ok && !hasPoint {
		return n, nil
	}
	shown := spelling{mark: '.'}
	if !ok {
		mark := cmp.Or(c.Declared, c.mark, '.')
		if cell.Stored {
			mark = '.'
		}
		var err error
		if n, shown, err = parseNumber(cell.Text, mark, c.Rates); err != nil {
			return Number{}, err
		}
	}
	switch {
	case cell.Stored:
	case c.Declared != 0 && shown.mark == otherMark(c.Declared):
		return Number{}, errOtherMark
	case shown.mark == '.':
		c.point.note(cell.Text, line)
	case shown.mark == ',':
		c.comma.note(cell.Text, line)
	case shown.doubt != 0 && !n.Percent:
		c.doubt.note(cell.Text, line)
		c.doubtedMark = cmp.Or(c.doubtedMark, shown.doubt)
	case shown.doubt != 0:
		// No one writes a thousand percent, so 7,125% has a decimal comma.
		n, _, _ = parseNumber(cell.Text, shown.doubt, false)
	}
	return n, nil
}

// NumberRemedy says what to do about an error from Numbers.Parse.
func NumberRemedy(err error) string {
	switch {
	case errors.Is(err, errExponent):
		return "Format the column as Number, with every digit shown, and export it again from the source."
	case errors.Is(err, errSpreadsheet), errors.Is(err, errNoResult):
		return SpreadsheetRemedy
	case errors.Is(err, errOtherMark):
		return "Correct the cell, or the decimal_mark setting."
	}
	return "Write it as 1234.50, $1,234.50, (1,234) or 7%."
}

// SettleNumbers fixes each column's decimal mark: by its own cells, or else by the file's other
// columns, or else as a point. It reports whether any column must be parsed again. The hint names
// the setting that declares the mark, if there is one.
func (s *Sheet) SettleNumbers(columns []*Numbers, hint string, problems *diag.List) (again bool) {
	var anyPoint, anyComma bool
	for _, c := range columns {
		anyPoint, anyComma = anyPoint || c.point.seen(), anyComma || c.comma.seen()
	}
	for _, c := range columns {
		mark := byte('.')
		switch {
		case c.Declared != 0:
			continue
		case c.point.seen() && c.comma.seen():
			problems.Add(diag.Position{File: s.Name, Line: max(c.point.line, c.comma.line)},
				fmt.Sprintf("%s mixes decimal marks: %s has a point, and %s has a comma", c.Header, c.point, c.comma),
				"Write the whole column one way.")
		case !c.doubt.seen(), c.point.seen():
		case anyComma && !anyPoint:
			mark = ','
		case anyComma, !anyPoint && s.separator == ';', c.Money && c.doubtedMark == '.':
			problems.Add(diag.Position{File: s.Name, Line: c.doubt.line},
				fmt.Sprintf("%s is %s, and nothing shows whether %q marks decimals or thousands", c.Header, Quote(c.doubt.text), c.doubtedMark),
				cmp.Or(hint, "Write the column without thousands separators, or add a fourth decimal to this cell."))
		}
		again = again || mark != cmp.Or(c.mark, '.')
		c.mark = mark
	}
	return again
}
