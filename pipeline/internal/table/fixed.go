package table

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// Span places a column on the lines of a fixed-width file. The first character is 1.
type Span struct {
	Name     string
	From, To int
}

type fixedWidth struct {
	name   string
	text   string
	layout []Span
}

func (f fixedWidth) scan(yield func(line int, cells []Cell) bool) error {
	cells := make([]Cell, len(f.layout))
	line := 0
	for row := range strings.Lines(f.text) {
		if line++; len(row) > mostLineBytes {
			return lineTooLong(f.name, line)
		}
		row = strings.TrimRight(row, "\r\n")
		if strings.Contains(strings.TrimRight(row, "\t "), "\t") {
			return problem(f.name, line, "a tab hides where the columns of a fixed-width line are",
				"Replace tabs with spaces. If tabs separate the columns, remove the layout from the settings.")
		}
		var letters []rune
		length := utf8.RuneCountInString(row)
		if length != len(row) {
			letters = []rune(row)
		}
		for i, span := range f.layout {
			from, to := min(span.From-1, length), min(span.To, length)
			if letters != nil {
				cells[i].Text = trim(string(letters[from:to]))
			} else {
				cells[i].Text = trim(row[from:to])
			}
		}
		if isBlank(cells) && trim(strings.Trim(row, "\f")) != "" {
			return problem(f.name, line, fmt.Sprintf("the line has text, %s, but none in the columns of the layout", Quote(trim(row))),
				"Remove the line, or correct the layout.")
		}
		if !yield(line, cells) {
			break
		}
	}
	return nil
}
