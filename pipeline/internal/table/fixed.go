package table

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/annuary/annuary/pipeline/internal/diag"
)

// Span places a column on the lines of a fixed-width file. The first character is 1.
type Span struct {
	Name     string
	From, To int
}

// fixedWidth is text whose columns are known by their places on the line.
type fixedWidth struct {
	name   string
	text   string
	layout []Span

	skipped []string // the lines above the data
	trailer string   // the control record below it

	inBytes   bool // an accented letter takes two places or more
	undecided bool // nothing shows whether it does
	lineSurvey
	doubts diag.List
}

func newFixedWidth(name, text string, spec Spec) *fixedWidth {
	f := &fixedWidth{name: name, text: text, layout: spec.Layout, inBytes: spec.Widths == "bytes"}
	if spec.Widths == "" {
		f.chooseWidths()
	}
	f.survey()
	return f
}

// fixedLine is one line, which is measured and sliced in characters or in bytes.
type fixedLine struct {
	text    string
	letters []rune // nil where a place is a byte
}

func lineOf(row string, inBytes bool) fixedLine {
	line := fixedLine{text: strings.TrimRight(row, "\r\n")}
	if !inBytes && utf8.RuneCountInString(line.text) != len(line.text) {
		line.letters = []rune(line.text)
	}
	return line
}

func (l fixedLine) length() int {
	if l.letters != nil {
		return len(l.letters)
	}
	return len(l.text)
}

// field is as much of a span as the line has, with its padding.
func (l fixedLine) field(span Span) string {
	from, to := min(span.From-1, l.length()), min(span.To, l.length())
	if l.letters != nil {
		return string(l.letters[from:to])
	}
	if field := l.text[from:to]; utf8.ValidString(field) {
		return field
	}
	return strings.ToValidUTF8(l.text[from:to], "\ufffd")
}

func (f *fixedWidth) scan(yield func(line int, cells []Cell) bool) error {
	cells := make([]Cell, len(f.layout))
	number := 0
	f.doubts = nil
	for row := range strings.Lines(f.text) {
		if number++; len(row) > mostLineBytes {
			return lineTooLong(f.name, number)
		}
		line := lineOf(row, f.inBytes)
		if strings.Contains(strings.TrimRight(line.text, "\t "), "\t") {
			return problem(f.name, number, "a tab hides where the columns of a fixed-width line are",
				"Replace tabs with spaces. If tabs separate the columns, remove the layout from the settings.")
		}
		for i, span := range f.layout {
			cells[i].Text = trim(line.field(span))
		}
		switch blank := isBlank(cells); {
		case blank && trim(line.text) != "":
			return problem(f.name, number, fmt.Sprintf("the line has text, %s, but none in the columns of the layout", Quote(trim(line.text))),
				"Remove the line, or correct the layout.")
		case !blank && !IsTotalsLabel(cells[0].Text):
			if err := f.checkLine(line, diag.Position{File: f.name, Line: number}); err != nil {
				return err
			}
		}
		if !yield(number, cells) {
			break
		}
	}
	return nil
}

// DoubtfulLines lists, after a scan of a fixed-width file, the lines whose columns may be shifted.
func (s *Sheet) DoubtfulLines() diag.List {
	if f, ok := s.rows.(*fixedWidth); ok {
		return f.doubts
	}
	return nil
}
