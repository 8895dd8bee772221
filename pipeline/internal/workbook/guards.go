package workbook

import (
	"fmt"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
)

// Guards are checks on the workbook itself. They pass when it is built, and fail on an edit that
// its formulas cannot follow.

func (b *book) addGuards(checks *sheet, held sources, audit *audit, lists []*sheet) {
	if s := held.valuedOn; s.listed() > 0 {
		checks.guardValues(s, "Values that the members were valued on: all of them, and those that are as built",
			"The liabilities have not followed the change. Filter the sheet Valued on for CHANGED and undo it, or change the valuation folder and build again.")
	}
	if s := held.recorded; s.listed() > 0 {
		checks.guardValues(s, "Recorded values: all of them, and those that are as built",
			"No calculation has followed the change. Filter the sheet Recorded for CHANGED and undo it, or change the valuation folder and build again.")
	}
	for _, s := range held.fromMembers() {
		r := checks.guard("Values on the sheet "+s.name+" that are not as built", count("", 0), count("", 0),
			"A value has been typed over, and the results no longer come from the census. It is red on the sheet "+s.name+": copy back the value beside it, or open a fresh copy.")
		checks.at(r, computedColumn).cell().formula = fmt.Sprintf("SUMPRODUCT(--(%s<>%s))", s.watched.fixed(), s.down(asBuiltColumn).fixed())
	}
	for _, e := range b.figures {
		if e.shapes {
			built := e.cell(style{format: fullFormat(e.Figure)})
			now := built
			now.formula = e.home.from(checks)
			checks.guard(e.Label+": on Inputs, and as built", now, built,
				"The formulas have followed, but a new build would add or drop lines, such as a year of smoothing or a projected layer. Build again before relying on the results.")
		}
	}
	for _, result := range audit.results {
		exhibited := result.cell(style{format: fullFormat(result.Figure)})
		developed := exhibited
		exhibited.formula, developed.formula = result.home.from(checks), result.at.from(checks)
		checks.guard(result.title+": as the exhibits have it, and as the Audit sheet develops it", exhibited, developed,
			"A formula has been typed over. Follow the Audit sheet’s links down to the line where the two part.")
	}

	lists = slices.DeleteFunc(lists, func(s *sheet) bool { return s.listed() < shortestFiltered })
	if checks.listed() >= shortestFiltered {
		lists = append(lists, checks)
	}
	if len(lists) == 0 {
		return
	}
	r := checks.guard("Rows of the lists that are not where they were built", count("", 0), count("", 0),
		"A list has been sorted, or has gained or lost a row, so formulas may read the wrong cells. Undo that, or open a fresh copy.")
	var moved []string
	for _, s := range lists {
		s.addFilter()
		moved = append(moved, fmt.Sprintf("SUMPRODUCT(--(%s<>ROW(%[1]s)))", s.down(s.filtered.last.column).fixed()))
	}
	checks.at(r, computedColumn).cell().formula = strings.Join(moved, "+")
}

func count(formula string, n int) cell {
	return cell{formula: formula, number: float64(n), isNumber: true, style: style{format: figure.Format{Unit: figure.Count}}}
}

func (s *sheet) guardValues(held *sheet, label, remedy string) {
	results, n := held.verdicts.fixed(), held.listed()
	s.guard(label, count("ROWS("+results+")", n), count(fmt.Sprintf(`COUNTIF(%s,"%s")`, results, passed), n), remedy)
}

// guard adds a check that two cells are equal, or both N/A, and returns its row.
func (s *sheet) guard(label string, stated, computed cell, remedy string) int {
	r := len(s.rows)
	zero := cell{isNumber: true, style: stated.style}
	difference := zero
	difference.formula = fmt.Sprintf("IF(%s=%s,0,ROUND(%[1]s-%[2]s,2))", s.at(r, statedColumn), s.at(r, computedColumn))
	s.add(plain(label), stated, computed, difference, zero)
	if e := stated.shows; e != nil {
		s.fit(statedColumn, e.Text(stated.style.format))
		s.fit(computedColumn, e.Text(stated.style.format))
	}
	s.addResult(r, s.at(r, differenceColumn).String(), true, remedy)
	return r
}
