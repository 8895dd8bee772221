package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/diag"
)

// header is a row that could be a table's header, and how well it fits.
type header struct {
	line     int
	names    []string
	known    int      // wanted columns that it has
	filled   int      // cells that are not empty
	lacking  []Column // required columns that it lacks
	position []int    // for each wanted column, its place in the row or -1
	rivals   [][2]int // places of two cells with an equal claim to one column

	above    string // the pattern of the row just above, if that could be data
	stranded int    // the line of a row of data above the header
}

// vocabulary finds the wanted column that a header names.
type vocabulary map[string]claim

// claim is a header's title to a column. A lower rank wins: a file with both "pay" and "salary"
// means the first.
type claim struct{ column, rank int }

func newVocabulary(columns []Column) vocabulary {
	size := len(columns)
	for _, column := range columns {
		size += len(column.Aliases)
	}
	words := make(vocabulary, size)
	add := func(name string, c claim) {
		if key := Key(name); key != "" {
			words[key] = c
		}
	}
	for i, column := range columns {
		for _, alias := range column.Aliases {
			add(alias, claim{i, 2})
		}
	}
	for i, column := range columns {
		add(column.Name, claim{i, 1})
	}
	for i, column := range columns {
		add(column.Header, claim{i, 0})
	}
	return words
}

func (v vocabulary) match(columns []Column, line int, cells []Cell) header {
	h := header{line: line, position: slices.Repeat([]int{-1}, len(columns))}
	ranks := make([]int, len(columns))
	rival := make([]int, len(columns))
	for place, cell := range cells {
		h.names = append(h.names, Tidy(cell.Text))
		if cell.Text == "" {
			continue
		}
		h.filled++
		c, ok := v[Key(cell.Text)]
		switch {
		case !ok, c.rank > 0 && columns[c.column].Header != "":
		case h.position[c.column] < 0 || c.rank < ranks[c.column]:
			h.position[c.column], ranks[c.column], rival[c.column] = place, c.rank, 0
		case c.rank == ranks[c.column]:
			rival[c.column] = place
		}
	}
	for i, column := range columns {
		switch {
		case h.position[i] >= 0:
			h.known++
		case column.Required:
			h.lacking = append(h.lacking, column)
		}
		if rival[i] > 0 {
			h.rivals = append(h.rivals, [2]int{h.position[i], rival[i]})
		}
	}
	return h
}

func (h header) fits() bool { return len(h.lacking) == 0 && (h.known > 0 || h.filled > 1) }

func (h header) beats(other header) bool {
	switch {
	case h.filled == 0 || other.filled == 0:
		return h.filled > 0
	case len(h.lacking) != len(other.lacking):
		return len(h.lacking) < len(other.lacking)
	case h.known != other.known:
		return h.known > other.known
	}
	return h.filled > other.filled && (h.known > 0 || other.filled < 2)
}

// findHeader returns the best of the first rows, with any error that ended the search early.
func findHeader(rows source, words vocabulary, columns []Column) (best header, err error) {
	seen, lastLine, lastPattern := 0, 0, ""
	err = rows.scan(func(line int, cells []Cell) bool {
		if isBlank(cells) || isCommentRow(cells) {
			return true
		}
		h, pattern := words.match(columns, line, cells), patternOf(cells)
		switch {
		case h.beats(best):
			if best.fits() && best.known > 1 && lastLine > best.line {
				h.stranded = lastLine
			}
			if lastLine == line-1 && strings.Contains(lastPattern, "9") && len(strings.ReplaceAll(lastPattern, " ", "")) > 2 {
				h.above = lastPattern
			}
			best = h
		case pattern == best.above:
			best.stranded = best.line - 1
		}
		seen, lastLine, lastPattern = seen+1, line, pattern
		return seen <= mostTitleRows
	})
	return best, err
}

// patternOf has a 9 for each cell with a digit in it, an A for other text and a space for none.
func patternOf(cells []Cell) string {
	pattern := make([]byte, len(cells))
	for i, cell := range cells {
		switch {
		case strings.ContainsAny(cell.Text, digits):
			pattern[i] = '9'
		case cell.Text != "":
			pattern[i] = 'A'
		default:
			pattern[i] = ' '
		}
	}
	return strings.TrimRight(string(pattern), " ")
}

// problems says why the row cannot serve as the header.
func (h header) problems(name string, spec Spec) error {
	var problems diag.List
	at := diag.Position{File: name, Line: h.line}
	if h.filled == 0 {
		problems.Add(at, "the file is empty", "Give it a header row and its data.")
	}
	if h.stranded > 0 && h.fits() {
		problems.Add(diag.Position{File: name, Line: h.stranded}, fmt.Sprintf("this row looks like data, but the header is below it, on line %d", h.line),
			"Keep one header, above all the data. If the row is a title, put a blank line under it.")
	}
	for _, column := range h.lacking {
		problems.Add(at, fmt.Sprintf("there is no column %s among %s", Quote(column.title()), quoteHeaders(h.names)),
			"Add the column, or correct its header."+spec.headerHint(column)+h.unknownHint(spec))
	}
	for _, pair := range h.rivals {
		column := spec.Columns[slices.Index(h.position, pair[0])]
		problems.Add(at, fmt.Sprintf("columns %d, %s, and %d, %s, could each be %s", pair[0]+1, Quote(h.names[pair[0]]),
			pair[1]+1, Quote(h.names[pair[1]]), column.Name), "Rename or remove one."+spec.headerHint(column))
	}
	return problems.Err()
}

func (spec Spec) headerHint(column Column) string {
	if spec.HeaderHint == nil {
		return ""
	}
	return " " + spec.HeaderHint(column.Name)
}

// unknownHint names every header that was not understood, so that a user can map them all at once.
func (h header) unknownHint(spec Spec) string {
	var unknown []string
	for place, name := range h.names {
		if name != "" && !slices.Contains(h.position, place) {
			unknown = append(unknown, name)
		}
	}
	if spec.HeaderHint == nil || h.known == 0 || unknown == nil {
		return ""
	}
	return " These headers are not read as they stand: " + quoteHeaders(unknown) + "."
}

func quoteHeaders(names []string) string {
	const most = 30
	var quoted []string
	for _, name := range names {
		if name != "" && len(quoted) < most {
			quoted = append(quoted, Quote(name))
		}
	}
	return strings.Join(quoted, ", ")
}
