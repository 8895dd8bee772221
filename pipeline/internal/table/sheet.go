package table

import (
	"cmp"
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
	Sheet      string // of a workbook; by default the one whose header fits
	Layout     []Span // makes a text file fixed-width, with no header
	Skip       int    // lines above the data of a fixed-width file
	NoComments bool   // below the header, where one could hide a row that must be accounted for
	HeaderHint string // names the setting that maps headers, if there is one
	SheetHint  string // names the setting that picks a sheet, if there is one
}

// Sheet is a table whose header has been found, ready to be scanned any number of times.
type Sheet struct {
	Name     string
	Date1904 bool // date serials count from 1904

	rows       source
	header     header
	tab        string // its name in a workbook
	noComments bool
	separator  byte   // 0 unless the text is delimited
	text       string // empty for a workbook
}

// Open finds a table's header. The file's content, not its extension, says what kind it is.
func Open(fsys fs.FS, name string, spec Spec) (*Sheet, error) {
	sheet, err := open(fsys, name, spec)
	if err != nil {
		return nil, err
	}
	sheet.noComments = spec.NoComments
	return sheet, nil
}

func open(fsys fs.FS, name string, spec Spec) (*Sheet, error) {
	raw, err := load(fsys, name)
	if err != nil {
		return nil, err
	}
	if err := refuseNamesakes(fsys, name); err != nil {
		return nil, err
	}
	if strings.HasPrefix(raw, "PK\x03\x04") {
		return openWorkbook(name, raw, spec)
	}
	if err := refuseOtherFormats(name, raw); err != nil {
		return nil, err
	}
	text, err := decode(name, raw)
	if err != nil {
		return nil, err
	}
	if len(spec.Layout) > 0 {
		return openFixedWidth(name, text, spec)
	}
	return openDelimited(name, text, spec)
}

func refuseOtherFormats(name, raw string) error {
	const saveAs = "Open it in Excel, choose File > Save As, and pick Excel Workbook (.xlsx), with no password, or CSV UTF-8."
	start := strings.ToLower(trim(raw[:min(len(raw), 64)]))
	switch {
	case strings.HasPrefix(raw, "\xd0\xcf\x11\xe0"), strings.HasSuffix(strings.ToLower(name), ".xls"):
		return problem(name, 0, "this is an Excel 97-2003 (.xls) workbook, or one locked by a password", saveAs)
	case strings.HasPrefix(start, "<?xml"), strings.HasPrefix(start, "<html"), strings.HasPrefix(start, "<!doctype"):
		return problem(name, 0, "this is a web page or XML, not a table", saveAs)
	case strings.HasPrefix(raw, "%PDF"):
		return problem(name, 0, "this is a PDF, not a table", "Ask for the data as CSV or .xlsx.")
	case strings.HasPrefix(raw, "\x1f\x8b"):
		return problem(name, 0, "the file is compressed", "Unpack it first.")
	}
	return nil
}

func openDelimited(name, text string, spec Spec) (*Sheet, error) {
	sheet := &Sheet{Name: name, text: text}
	var stopped error
	for i, separator := range separators(text) {
		rows := delimited{name, text, separator}
		h, err := findHeader(rows, spec.Columns)
		if i == 0 || h.beats(sheet.header) {
			sheet.rows, sheet.header, sheet.separator, stopped = rows, h, separator, err
		}
	}
	if stopped != nil {
		return nil, stopped
	}
	return sheet, sheet.header.problems(name, spec)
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
	skipped := 0
	for ; skipped < spec.Skip && text != ""; skipped++ {
		_, text, _ = strings.Cut(text, "\n")
	}
	rows := fixedWidth{name, strings.Repeat("\n", skipped) + text, spec.Layout}
	sheet := &Sheet{Name: name, rows: rows, text: text, header: newVocabulary(spec.Columns).match(spec.Columns, 0, names)}
	return sheet, sheet.header.problems(name, spec)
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

// MostRows is at least the number of rows in a text file, and 0 for a workbook.
func (s *Sheet) MostRows() int {
	rows := 0
	for line := range strings.Lines(s.text) {
		if first := line[0]; (first > ',' && first != ';' && first != '|') || strings.Trim(line, ",;|\t \r\n") != "" {
			rows++
		}
	}
	return rows
}

// Scan calls yield with each row below the header, until it returns false. Blank rows, comments
// and repeats of the header are passed over. Each row has a cell for every header, and is reused.
func (s *Sheet) Scan(yield func(line int, cells []Cell) bool) error {
	shape := shape{sheet: s}
	width := len(s.header.names)
	padded := make([]Cell, width)
	stopped := false
	err := s.rows.scan(func(line int, cells []Cell) bool {
		if line <= s.header.line || isBlank(cells) || s.repeatsHeader(cells) || isRule(cells) {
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
		if len(cells) != width {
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

func (s *Sheet) repeatsHeader(cells []Cell) bool {
	names := s.header.names
	return len(cells) == len(names) && slices.EqualFunc(cells, names, func(c Cell, name string) bool {
		return strings.EqualFold(c.Text, name)
	})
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
