package table

import (
	"fmt"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/diag"
)

// shape watches the widths of a delimited file's rows. An unquoted separator moves every later
// cell one column on, and a file that is cut short ends in a narrow row.
type shape struct {
	sheet    *Sheet
	problems diag.List

	rows, narrow, wide int
	firstWide          int
	lastLine           int
	lastIsNarrow       bool
	lastLabel          string
}

const quoteTheCell = "Put quotation marks around a cell that holds the separator, such as \"1,234\" or \"Smith, J\"."

func (s *shape) admits(line int, cells []Cell) bool {
	if s.lastLine = line; s.sheet.separator == 0 {
		return true
	}
	names := s.sheet.header.names
	s.rows++
	s.lastIsNarrow = len(cells) < len(names)
	if s.lastIsNarrow {
		s.narrow++
		s.lastLabel = cells[0].Text
	}
	if len(cells) <= len(names) {
		return true
	}
	if !isBlank(cells[len(names):]) {
		s.problems.Add(s.at(line), fmt.Sprintf("the row has %d cells and the header has %d", len(cells), len(names)), quoteTheCell)
		return false
	}
	if s.wide++; s.wide == 1 {
		s.firstWide = line
	}
	return true
}

// finish looks for signs that the file is cut short, and accepts a spare separator only when every
// row ends in one.
func (s *shape) finish() {
	if s.lastLine == sheetRows || s.lastLine == oldSheetRows {
		s.problems.Add(s.at(s.lastLine), "the table ends on the last row that Excel can hold, so rows are probably lost",
			"Export it again as CSV, and do not save it from Excel. If it is whole, add a title line above it.")
	}
	if s.wide > 0 && s.wide < s.rows && len(s.problems) == 0 {
		s.problems.Add(s.at(s.firstWide), "the row has more cells than the header, and other rows do not",
			quoteTheCell+" Otherwise remove the spare separator.")
	}
	if !strings.HasSuffix(s.sheet.text, "\n") && s.lastIsNarrow && s.narrow == 1 && s.rows > 2 && !IsTotalsLabel(s.lastLabel) {
		s.problems.Add(s.at(s.lastLine), "the file stops partway through this row",
			"It may be cut short: export or copy it again. If the row is whole, end it with a new line.")
	}
}

func (s *shape) at(line int) diag.Position { return diag.Position{File: s.sheet.Name, Line: line} }
