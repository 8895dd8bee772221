package workbook

import (
	"fmt"

	"github.com/annuary/annuary/pipeline/figure"
)

const (
	backGroup = "Workings and checks"
	passed    = "OK"
	failed    = "FAILED"
)

// The columns of the sheet of checks.
const (
	statedColumn = iota + 1
	computedColumn
	differenceColumn
	toleranceColumn
	resultColumn
)

// checksSheet returns the checks, and a cell for another sheet that sums their results up.
func (b *book) checksSheet() (s *sheet, verdict cell) {
	widths := []float64{labelWidth, valueWidth, valueWidth, valueWidth, 12, 10, 56}
	s = b.newSheet(checksName, "Checks: two routes to one number", widths, len(widths))
	s.group = backGroup
	s.addHeadings(heading("Check", ""), heading("Stated", right), heading("Computed", right), heading("Difference", right),
		heading("Tolerance", right), heading("Result", centre), heading("If it fails", ""))
	if len(b.checks) == 0 {
		return s, cell{}
	}
	failures := 0
	for _, check := range b.checks {
		b.addCheck(s, check)
		if !check.Passed {
			failures++
		}
	}
	s.verdicts = span{s.at(s.frozenRows, resultColumn), s.at(len(s.rows)-1, resultColumn)}

	results := s.verdicts.from(nil)
	count := fmt.Sprintf(`ROWS(%s)-COUNTIF(%[1]s,"%s")`, results, passed)
	verdict = cell{
		formula: fmt.Sprintf(`IF(%s=0,"%s: every check passes","%s: "&(%[1]s)&" of "&ROWS(%[4]s))`, count, passed, failed, results),
		text:    passed + ": every check passes",
		style:   style{bold: true},
	}
	if failures > 0 {
		verdict.text = fmt.Sprintf("%s: %d of %d", failed, failures, len(b.checks))
	}
	return s, verdict
}

func (b *book) addCheck(s *sheet, check figure.Check) {
	r := s.add(plain(check.Label))
	difference := b.entries[check.Difference]
	tolerance := *difference.Figure
	tolerance.Value, tolerance.NA = check.Tolerance, false
	format := fullFormat(&tolerance)
	sides := []*entry{b.entries[check.Stated], b.entries[check.Computed], difference}
	for _, e := range sides {
		format.Places = max(format.Places, fullFormat(e.Figure).Places)
	}
	for i, e := range sides {
		at := s.at(r, statedColumn+i)
		s.put(at, e.cell(style{format: format}))
		s.fit(at.column, sides[0].Text(format))
		s.fit(at.column, e.Text(format))
		e.offer(at, claimFixed)
	}
	s.put(s.at(r, toleranceColumn), cell{number: toFloat(check.Tolerance), isNumber: true, style: style{face: inputFace, shaded: true, format: format}})
	s.fit(toleranceColumn, tolerance.Text(format))

	// Rounding keeps binary noise from failing a check that holds exactly in decimals.
	gap := s.at(r, differenceColumn).String()
	size := gap
	if t := b.traitsOf(difference); !t.whole {
		size = fmt.Sprintf("ROUND(%s,%d)", gap, t.reliablePlaces())
	}
	result := cell{
		formula: fmt.Sprintf(`IF(ISNUMBER(%s),IF(ABS(%s)<=%s,"%s","%s"),"%[5]s")`, gap, size, s.at(r, toleranceColumn), passed, failed),
		text:    failed,
		style:   style{bold: true, align: centre},
	}
	if check.Passed {
		result.text = passed
	}
	s.put(s.at(r, resultColumn), result)
	s.put(s.at(r, resultColumn+1), remark(check.Remedy))
}
