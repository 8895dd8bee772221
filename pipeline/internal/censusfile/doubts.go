package censusfile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/table"
)

// amountColumns are those in which a wrong choice or a dummy value passes for a right one.
var amountColumns = [...]column{colService, colPay, colBalance, colBenefit}

// checkHeaders holds the headers to the declared units, and lets a user see a column that is not read.
func (r *reader) checkHeaders(problems *diag.List) {
	units := r.file.format.Units
	r.checkUnit(colService, units.Service, problems)
	r.checkUnit(colPay, units.Pay, problems)
	if own := r.file.ownUnits(); units.Benefit != "" || strings.Join(own[:], "") == "" {
		r.checkUnit(colBenefit, units.Benefit, problems)
	}
	for _, header := range r.sheet.Others() {
		if i := slices.IndexFunc(amountColumns[:], func(c column) bool { return r.isRival(c, header) }); i >= 0 {
			r.noteRival(amountColumns[i], header)
		} else {
			r.noteUnread(header)
		}
	}
}

// qualifiers leave a header's meaning as it is: "Total Monthly Pension" is as much the benefit as "Pension".
var qualifiers = []string{
	"gross", "net", "total", "current", "base", "basic", "amount", "amt", "rate", "annual", "annualized", "yearly", "monthly", "mo", "biweekly", "hourly",
}

// isRival reports whether a header could be a column that another was taken for, unless the user chose.
func (r *reader) isRival(c column, header string) bool {
	if r.places[c] < 0 || r.file.format.Columns[c.String()].Text != "" {
		return false
	}
	bare := strings.Join(slices.DeleteFunc(wordsOf(header), func(w string) bool { return slices.Contains(qualifiers, w) }), "")
	return slices.Contains(headerKeys[c], bare) || slices.Contains(headerKeys[c], table.Key(header))
}

func (r *reader) noteRival(c column, header string) {
	r.remark(census.RivalColumn, r.sheet.HeaderAt().Line,
		fmt.Sprintf("%s is read from %s, and %s could be it too", c, table.Quote(r.numbers[c].Header), table.Quote(header)))
}

func (r *reader) noteUnread(header string) {
	r.remark(census.UnreadColumn, r.sheet.HeaderAt().Line, "the column "+table.Quote(header)+" is not read")
}

// formulaCount counts a column's formulas, and those that give zero.
type formulaCount struct{ all, zero int }

func (r *reader) countFormulas() {
	for _, c := range amountColumns {
		if place := r.places[c]; place >= 0 && r.cells[place].Formula {
			if r.formulas[c].all++; r.cells[place].Text == "0" {
				r.formulas[c].zero++
			}
		}
	}
}

// checkSheet notes what the file's shape shows of values that are lost or shifted.
func (r *reader) checkSheet() {
	if r.rows == 0 && !r.file.optional {
		r.remark(census.EmptyFile, 0, "there is no row of a member")
	}
	if detail := r.sheet.MissingRows(); detail != "" {
		r.remark(census.DeclaredRows, 0, detail)
	}
	for _, doubt := range r.sheet.DoubtfulLines() {
		r.remark(census.ShiftedLine, doubt.At.Line, doubt.Cause)
	}
	places := append(slices.Clone(r.places[:]), r.months.place)
	for _, extra := range r.extras {
		places = append(places, extra.place)
	}
	for _, merged := range r.sheet.MergedRows(places) {
		r.remark(census.MergedCells, merged.At.Line, merged.Cause)
	}
	for _, c := range amountColumns {
		if count := r.formulas[c]; count.all > 1 && count.zero == count.all {
			r.remark(census.ZeroFormulas, r.sheet.HeaderAt().Line, fmt.Sprintf("all %s of %s give zero", diag.Counted(count.all, "formula"), table.Quote(r.numbers[c].Header)))
		}
	}
}
