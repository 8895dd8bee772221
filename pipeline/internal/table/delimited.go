package table

import (
	"fmt"
	"slices"
	"strings"
)

// delimited is text with a separator between cells. It stands in for encoding/csv because cells
// must be slices of the one string, for speed, and because exports pad their quotes with spaces.
type delimited struct {
	name      string
	text      string
	separator byte
}

// separators are those that the text could be using: the one in its sep= line, or all that it has.
func separators(text string) []byte {
	first, _, _ := strings.Cut(text[:min(len(text), 16)], "\n")
	first = strings.TrimLeft(first, `"`)
	if len(first) > 4 && strings.EqualFold(first[:4], "sep=") && strings.IndexByte(",;\t|^~:", first[4]) >= 0 {
		return []byte{first[4]}
	}
	// A table of one column has none, and is read as if it had commas.
	head := text[:min(len(text), mostLineBytes)]
	return slices.DeleteFunc([]byte(",;\t|"), func(b byte) bool { return b != ',' && strings.IndexByte(head, b) < 0 })
}

func (d delimited) scan(yield func(line int, cells []Cell) bool) error {
	var cells []Cell
	for rest, line := d.text, 1; rest != ""; line++ {
		row, after, _ := strings.Cut(rest, "\n")
		first := line
		switch {
		case len(row) > mostLineBytes:
			return lineTooLong(d.name, line)
		case isComment(row):
			cells = append(cells[:0], Cell{Text: row}) // not split, since its quotation marks need not pair
		case strings.IndexByte(row, '"') < 0:
			cells = d.splitPlain(cells[:0], strings.TrimSuffix(row, "\r"))
		default:
			var err error
			if cells, after, err = d.splitQuoted(cells[:0], rest, line); err != nil {
				return err
			}
			whole := strings.TrimSuffix(rest[:len(rest)-len(after)], "\n")
			if line += strings.Count(whole, "\n"); line > first && d.swallowsRows(whole, len(cells)) {
				return problem(d.name, first, fmt.Sprintf("a quotation mark opens a cell that runs to line %d, and takes in what looks like another row", line),
					`Remove the quotation marks, such as ditto marks or inches, or write each as """".`)
			}
		}
		if len(cells) > mostColumns {
			return tooManyColumns(d.name, first)
		}
		if !yield(first, cells) {
			return nil
		}
		rest = after
	}
	return nil
}

func (d delimited) splitPlain(cells []Cell, row string) []Cell {
	start := 0
	for i := range len(row) {
		if row[i] == d.separator {
			cells = append(cells, Cell{Text: trim(row[start:i])})
			start = i + 1
		}
	}
	return append(cells, Cell{Text: trim(row[start:])})
}

// splitQuoted takes one row, which may span lines, from the start of text.
func (d delimited) splitQuoted(cells []Cell, text string, line int) (_ []Cell, rest string, _ error) {
	for rest = text; ; {
		var cell string
		end := d.cellEnd(rest)
		if opening := unpadded(rest[:end]); strings.HasPrefix(opening, `"`) {
			var closed bool
			if cell, rest, closed = unquote(rest[end-len(opening)+1:]); !closed {
				return nil, "", problem(d.name, line, "a quotation mark opens a cell and is never closed",
					"Close it or remove it. If this is the last line, the file may be cut short: export it again.")
			}
			if end = d.cellEnd(rest); trim(rest[:end]) != "" {
				return nil, "", problem(d.name, line, "text follows the quotation mark that closes a cell",
					`Put the whole cell in quotation marks, and double each one inside it ("").`)
			}
		} else {
			cell = rest[:end]
		}
		if len(text)-len(rest) > mostLineBytes {
			return nil, "", lineTooLong(d.name, line)
		}
		cells = append(cells, Cell{Text: trim(cell)})
		if end == len(rest) {
			return cells, "", nil
		}
		if rest[end] == '\n' {
			return cells, rest[end+1:], nil
		}
		rest = rest[end+1:]
	}
}

// swallowsRows reports whether a row that spans lines is really several: its quotation marks hold most
// of a row's separators, and a later line, split with no regard to quotation marks, has numbers and words
// in the same places as the first.
func (d delimited) swallowsRows(row string, width int) bool {
	if quoted := strings.Count(row, string(d.separator)) - (width - 1); 2*quoted < width {
		return false
	}
	firstLine, others, _ := strings.Cut(row, "\n")
	first := d.splitPlain(nil, firstLine)
	for line := range strings.Lines(others) {
		cells := d.splitPlain(nil, line)
		alike, unlike, numbers := 0, 0, false
		for i := range min(len(first), len(cells)) {
			switch a, b := first[i].Text, cells[i].Text; {
			case a == "" || b == "" || strings.Contains(a, `"`) || strings.Contains(b, `"`):
			case strings.ContainsAny(a, digits) != strings.ContainsAny(b, digits):
				unlike++
			default:
				alike, numbers = alike+1, numbers || strings.ContainsAny(a, digits)
			}
		}
		if numbers && alike >= min(3, len(first)-1) && 4*unlike <= alike && 2*len(cells) > len(first) {
			return true
		}
	}
	return false
}

// unpadded drops what may stand before a cell's quotation mark. Exports write ="001234" so that
// Excel keeps the zeros.
func unpadded(cell string) string {
	if cell != "" && !isPlain(cell[0]) {
		cell = strings.TrimLeftFunc(cell, isPadding)
	}
	return strings.TrimPrefix(cell, "=")
}

func (d delimited) cellEnd(text string) int {
	for i := range len(text) {
		if text[i] == d.separator || text[i] == '\n' {
			return i
		}
	}
	return len(text)
}

// unquote reads up to the quotation mark that closes a cell.
func unquote(text string) (cell, rest string, closed bool) {
	for end := 0; ; end += 2 {
		next := strings.IndexByte(text[end:], '"')
		if next < 0 {
			return "", "", false
		}
		doubled := end > 0
		if end += next; !strings.HasPrefix(text[end+1:], `"`) {
			if cell = text[:end]; doubled {
				cell = strings.ReplaceAll(cell, `""`, `"`)
			}
			if len(cell) > 2 && strings.HasPrefix(cell, `="`) && strings.HasSuffix(cell, `"`) {
				cell = cell[2 : len(cell)-1]
			}
			return cell, text[end+1:], true
		}
	}
}

func lineTooLong(name string, line int) error {
	return problem(name, line, fmt.Sprintf("the row is longer than the limit of %d MB", mostLineBytes>>20),
		"Check that the file is a table with one row on each line, and that no quotation mark is left open.")
}

// tooWide is the one error that does not come from trying the wrong separator.
type tooWide struct{ error }

func (e tooWide) Unwrap() error { return e.error }

func tooManyColumns(name string, line int) error {
	return tooWide{problem(name, line, fmt.Sprintf("the row has more than the limit of %d columns", mostColumns),
		"Check that the file is a table with one row on each line.")}
}
