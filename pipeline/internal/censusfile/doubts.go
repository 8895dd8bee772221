package censusfile

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/table"
)

// amountColumns are those in which a wrong choice or a dummy value passes for a right one.
var amountColumns = [...]column{colService, colPay, colBalance, colBenefit}

// checkHeaders holds the headers to the declared units, and lets a user see a column that is not read.
func (r *reader) checkHeaders(members []census.Member, problems *diag.List) {
	units := r.file.format.Units
	r.checkUnit(colService, units.Service, problems)
	r.checkUnit(colPay, units.Pay, problems)
	if unit, stated := r.benefitUnit(members); stated {
		r.checkUnit(colBenefit, unit, problems)
	}
	for _, other := range r.sheet.Unread() {
		switch c, rival := r.rivalOf(other); {
		case other.Header == "":
			r.noteUnheaded(other)
		case rival:
			r.noteRival(c, other.Header)
		default:
			r.noteUnread(other.Header)
		}
	}
}

// qualifiers leave a header's meaning as it is: "Total Monthly Pension" is as much the benefit as "Pension".
var qualifiers = []string{
	"gross", "net", "total", "current", "base", "basic", "amount", "amt", "rate", "annual", "annualized", "yearly", "monthly", "mo", "biweekly", "hourly", "fy", "ytd",
}

// amountWords are those by which an office names each amount, or a part of it.
var amountWords = [columnCount][]string{
	colService: {"service", "svc", "yos"},
	colPay:     {"pay", "salary", "sal", "compensation", "comp", "earnings", "wage", "wages", "overtime", "longevity"},
	colBalance: {"balance", "bal", "contributions", "contribs"},
	colBenefit: {"benefit", "benefits", "pension", "allowance", "annuity", "cola", "colas", "living", "supplement", "supplemental", "payment"},
}

// asideWords make such a header that of something else: "Benefit Code" and "Final Average Pay" are no rivals.
var asideWords = strings.Fields(`code cd type date dt year status frequency freq periods option form id no num number tier grade step plan group class location
	flag pct percent factor start end prior previous average avg final death survivor spouse employer`)

// rivalOf finds the amount that an unread column could be, or be part of, unless the user chose its column.
func (r *reader) rivalOf(other table.UnreadColumn) (column, bool) {
	words := slices.DeleteFunc(wordsOf(other.Header), func(w string) bool { return slices.Contains(qualifiers, w) || w[0] <= '9' })
	bare := strings.Join(words, "")
	holdsAmounts := amountLike.MatchString(other.First) && !slices.ContainsFunc(words, func(w string) bool { return slices.Contains(asideWords, w) })
	for _, fits := range []func(column) bool{
		func(c column) bool {
			return slices.Contains(headerKeys[c], bare) || slices.Contains(headerKeys[c], table.Key(other.Header))
		},
		func(c column) bool {
			return holdsAmounts && slices.ContainsFunc(words, func(w string) bool { return slices.Contains(amountWords[c], w) })
		},
		func(c column) bool { return holdsAmounts && c == colService && (bare == "months" || bare == "mos") },
		func(c column) bool {
			return holdsAmounts && bare == "" && r.places[c] >= 0 && c == r.amountOn(other.Line)
		},
	} {
		if i := slices.IndexFunc(amountColumns[:], fits); i >= 0 {
			c := amountColumns[i]
			return c, r.places[c] >= 0 && r.file.format.Columns[c.String()].Text == ""
		}
	}
	return 0, false
}

var amountLike = regexp.MustCompile(`^[-($ ]*([\d.][\d,.' ]*\)?|-)$`)

// amountOn is what a header such as "Current Amount" would stand for, in the member on a line.
func (r *reader) amountOn(line int) column {
	file := len(r.census.Files) - 1
	if slices.ContainsFunc(r.census.Members, func(m census.Member) bool { return int(m.File) == file && int(m.Line) == line && m.Status.InService() }) {
		return colPay
	}
	return colBenefit
}

func (r *reader) noteRival(c column, header string) {
	r.remark(census.RivalColumn, r.sheet.HeaderAt().Line,
		fmt.Sprintf("%s is read from %s, and %s could be it too, or a part of it", c, table.Quote(r.numbers[c].Header), table.Quote(header)))
}

// noteUnheaded makes no more than a note of the first column, where programs number the rows.
func (r *reader) noteUnheaded(c table.UnreadColumn) {
	rule, detail := census.UnheadedColumn, fmt.Sprintf("column %s has no header, so %s on line %d and the values below it are not read", c.Letter(), table.Quote(c.First), c.Line)
	if merged := r.sheet.MergedHeader(c.Place); merged != "" {
		detail += "; the header's cells " + merged + " are merged"
	} else if c.Place == 0 && (c.First == "0" || c.First == "1") {
		rule = census.UnreadColumn
	}
	r.remark(rule, r.sheet.HeaderAt().Line, detail)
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
	for _, record := range r.sheet.SkippedRecords() {
		r.remark(census.SkippedRecord, record.At.Line, record.Cause)
	}
	if line, text := r.sheet.Trailer(); text != "" {
		r.noteFooter(line, text)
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
