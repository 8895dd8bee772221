package table

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/diag"
)

// Column is a column that the caller wants. Headers match in any case, spacing and punctuation.
type Column struct {
	Name    string
	Aliases []string
	Header  string // the user's own header for it; no other is then accepted
	// Required columns must be in the header and, unless Sparse, have a value in each row.
	Required bool
	Sparse   bool
	// Summed columns are checked against a totals row, which is then left out of the rows.
	Summed bool
}

func (c Column) title() string { return cmp.Or(c.Header, c.Name) }

// Spec describes the table that a caller expects.
type Spec struct {
	Columns    []Column
	Sheet      string                     // of a workbook; by default the one whose header fits
	Layout     []Span                     // makes a text file fixed-width, with no header
	Skip       int                        // lines above the data of a fixed-width file
	Widths     string                     // what the layout counts: "bytes", "characters", or by default whichever fits
	NoComments bool                       // below the header, where one could hide a row that must be accounted for
	HeaderHint func(column string) string // says how to map a header to the column, if a setting can
	SheetHint  string                     // names the setting that picks a sheet, if there is one
}

// Sheet is a table whose header has been found, ready to be scanned any number of times.
type Sheet struct {
	Name     string
	Tab      string // its name in a workbook
	Date1904 bool   // date serials count from 1904

	rows       source
	header     header
	noComments bool
	separator  byte   // 0 unless the text is delimited
	text       string // empty for a workbook
	unread     unreadColumns
}

// Open finds the header of a file's one table, and enters it in the folder's Ledger.
func Open(fsys fs.FS, name string, spec Spec) (*Sheet, error) {
	file, err := Load(fsys, name)
	if err != nil {
		return nil, err
	}
	sheet, err := file.Open(spec)
	if err == nil {
		Enter(fsys, Part{File: name, Sheet: sheet.Tab, Use: Used})
	}
	return sheet, err
}

func openDelimited(name, text string, spec Spec) (*Sheet, error) {
	sheet, words := &Sheet{Name: name, text: text}, newVocabulary(spec.Columns)
	var stopped, limit error
	for i, separator := range separators(text) {
		rows := delimited{name, text, separator}
		h, err := findHeader(rows, words, spec.Columns)
		if i == 0 || h.beats(sheet.header) {
			sheet.rows, sheet.header, sheet.separator, stopped = rows, h, separator, err
		}
		if errors.As(err, new(tooWide)) {
			limit = err
		}
	}
	switch {
	case limit != nil && !sheet.header.fits():
		return nil, limit
	case stopped != nil:
		return nil, stopped
	}
	return sheet, sheet.headerProblems(spec)
}

func openFixedWidth(name, text string, spec Spec) (*Sheet, error) {
	var names []Cell
	for _, span := range spec.Layout {
		if span.From < 1 || span.To < span.From {
			return nil, problem(name, 0, fmt.Sprintf("the layout puts %s from character %d to %d", span.Name, span.From, span.To),
				"Count characters from 1, and give the first before the last.")
		}
		names = append(names, Cell{Text: span.Name})
	}
	// Title lines are emptied, not removed, so that the others keep their numbers.
	var skipped []string
	for len(skipped) < spec.Skip && text != "" {
		var line string
		line, text, _ = strings.Cut(text, "\n")
		skipped = append(skipped, line)
	}
	text, trailer := cutTrailer(text)
	rows := newFixedWidth(name, strings.Repeat("\n", len(skipped))+text, spec)
	rows.skipped, rows.trailer = skipped, trailer
	sheet := &Sheet{Name: name, rows: rows, text: text, header: newVocabulary(spec.Columns).match(spec.Columns, 0, names)}
	return sheet, sheet.headerProblems(spec)
}

// headerProblems names merged cells near a header that does not fit, as when it takes two rows.
func (s *Sheet) headerProblems(spec Spec) error {
	var problems diag.List
	if problems.Merge(s.header.problems(s.Name, spec)); len(s.header.lacking) > 0 {
		for _, a := range s.mergedCells() {
			if a.top <= s.header.line+1 && a.bottom >= s.header.line-1 && (a.bottom > a.top || a.top == s.header.line) {
				problems.Add(s.HeaderAt(), "the header has merged cells, "+a.String(), "Unmerge them, and give each column its whole header in one row.")
				break
			}
		}
	}
	return problems.Err()
}

// MissingRows says what is amiss, once a workbook's sheet has been scanned, if it declares more rows
// than it has. Many programs write the size carelessly.
func (s *Sheet) MissingRows() string {
	w, ok := s.rows.(*worksheet)
	if !ok || !w.scanned || w.statedRows <= max(w.lastRow, 1) || w.statedRows == sheetRows || w.statedRows == oldSheetRows {
		return ""
	}
	return fmt.Sprintf("the sheet %s says that it has %d rows, and ends at row %d", Quote(w.name), w.statedRows, w.lastRow)
}

// HeaderAt is where the header is.
func (s *Sheet) HeaderAt() diag.Position { return diag.Position{File: s.Name, Line: s.header.line} }

// Place is the index in each row of the i-th column of the Spec, or -1 when the file lacks it.
func (s *Sheet) Place(i int) int { return s.header.position[i] }

// Header is the name that the file gives to the column at a place.
func (s *Sheet) Header(place int) string { return s.header.names[place] }

// Others lists the headers of the columns that the Spec does not name, in the file's order.
func (s *Sheet) Others() []string {
	var others []string
	for place, name := range s.header.names {
		if name != "" && !slices.Contains(s.header.position, place) {
			others = append(others, name)
		}
	}
	return others
}

// MostRows is at least the number of rows in a text file. For a workbook it is the number that the
// sheet declares, as far as its size makes that credible.
func (s *Sheet) MostRows() int {
	if w, ok := s.rows.(*worksheet); ok {
		const leastRowBytes = 64
		return min(w.statedRows, sheetRows, int(w.book.parts[w.part].UncompressedSize64/leastRowBytes))
	}
	rows := 0
	for line := range strings.Lines(s.text) {
		if first := line[0]; (first > ',' && first != ';' && first != '|') || strings.Trim(line, ",;|\t \r\n") != "" {
			rows++
		}
	}
	return rows
}

// Scan calls yield with each row below the header, until it returns false. Blank rows, comments
// and repeats of the header are passed over. Each row has a cell for every header, in the first
// header's order, and is reused.
func (s *Sheet) Scan(yield func(line int, cells []Cell) bool) error {
	shape := shape{sheet: s}
	width := len(s.header.names)
	padded := make([]Cell, width)
	stopped, order := false, newColumnOrder(s.header.names)
	s.unread = newUnreadColumns(s.header)
	err := s.rows.scan(func(line int, cells []Cell) bool {
		if line <= s.header.line || isBlank(cells) || order.follows(cells) || isRule(cells) {
			return true
		}
		if isCommentRow(cells) {
			if s.noComments {
				shape.problems.Add(shape.at(line), "a row that starts with # would be dropped uncounted", "Remove the row, or the #. A remark may stand above the header.")
			}
			return true
		}
		if !shape.admits(line, cells) {
			return true
		}
		cells = order.restore(cells)
		if s.unread.observe(line, cells); len(cells) != width {
			clear(padded[copy(padded, cells):])
			cells = padded
		}
		stopped = !yield(line, cells)
		return !stopped
	})
	if err == nil && !stopped {
		shape.finish()
	}
	shape.problems.Merge(err)
	return shape.problems.Err()
}

// isRule recognizes the line of dashes that database tools print under a header.
func isRule(cells []Cell) bool {
	for _, c := range cells {
		if len(c.Text) < 2 || (c.Text[0] != '-' && c.Text[0] != '=') || strings.Trim(c.Text, "-=+ ") != "" {
			return false
		}
	}
	return true
}
