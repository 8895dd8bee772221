package table

import (
	"slices"
	"strconv"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/diag"
)

// area is a range of a sheet's cells, counted from 1.
type area struct{ left, top, right, bottom int }

func parseArea(ref string) (a area) {
	first, last, _ := strings.Cut(ref, ":")
	a.left, a.top = reference(first)
	a.right, a.bottom = reference(last)
	return a
}

func (a area) String() string { return cellName(a.left, a.top) + ":" + cellName(a.right, a.bottom) }

func cellName(column, row int) string {
	name := strconv.Itoa(row)
	for ; column > 0; column = (column - 1) / 26 {
		name = string(rune('A'+(column-1)%26)) + name
	}
	return name
}

// mergedCells are listed after a sheet's rows, so asking for them may cost a scan.
func (s *Sheet) mergedCells() []area {
	w, ok := s.rows.(*worksheet)
	if !ok {
		return nil
	}
	if !w.scanned {
		_ = w.scan(func(int, []Cell) bool { return true }) // a damaged sheet has none
	}
	return w.merged
}

// UnmergeRemedy says what to do about merged cells among the rows.
const UnmergeRemedy = "Unmerge them, and fill in each cell."

// MergedRows describes each range of merged cells that leaves a later row empty in one of the places.
func (s *Sheet) MergedRows(places []int) []diag.Problem {
	var found []diag.Problem
	for _, a := range s.mergedCells() {
		if a.top > s.header.line && a.bottom > a.top && slices.Contains(places, a.left-1) {
			found = append(found, s.describeMerged(a))
		}
	}
	return found
}

// BlameMergedCells adds the merged cells of each row that has a problem, since a row that looks
// complete in a spreadsheet is then read with gaps.
func (s *Sheet) BlameMergedCells(problems *diag.List) {
	if len(*problems) == 0 {
		return
	}
	faults := slices.Clone(*problems)
	for _, a := range s.mergedCells() {
		if a.top > s.header.line && slices.ContainsFunc(faults, func(p diag.Problem) bool { return p.At.Line >= a.top && p.At.Line <= a.bottom }) {
			problems.Merge(s.describeMerged(a))
		}
	}
}

func (s *Sheet) describeMerged(a area) diag.Problem {
	return diag.Problem{At: diag.Position{File: s.Name, Line: a.top}, Remedy: UnmergeRemedy,
		Cause: "the cells " + a.String() + " are merged, so only the first has a value"}
}
