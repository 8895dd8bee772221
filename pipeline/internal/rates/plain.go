package rates

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/table"
)

const sexColumn = "sex"

var plainColumns = []table.Column{
	{Name: byAge.String(), Aliases: []string{"ages", "attained age", "age band", "age group"}},
	{Name: byService.String(), Aliases: []string{"years of service"}},
	{Name: byYear.String(), Aliases: []string{"calendar year", "plan year"}},
	{Name: sexColumn, Aliases: []string{"gender"}},
	{Name: "note", Aliases: []string{"notes"}},
}

// plainCells reads a table whose rows are keyed by any of age, service, year and sex.
func (l *Library) plainCells(request Request) (title string, cells []cell, err error) {
	if request.Part != 0 {
		return "", nil, diag.Problem{Cause: request.Path + " is a plain table, which has no parts", Remedy: "Remove part, and pick the rates with column or sheet."}
	}
	spec := table.Spec{Columns: plainColumns, Sheet: request.Sheet, SheetHint: `Name one with sheet = "...".`}
	if sheets := table.VisibleSheets(l.fsys, request.Path); spec.Sheet == "" {
		spec.Sheet = sheetFor(request.sex(), sheets)
	} else if sheets == nil && !strings.Contains(strings.ToLower(request.Path), ".xls") {
		return "", nil, diag.Problem{Cause: request.Path + " is not a workbook, and has no sheets", Remedy: "Remove sheet."}
	}
	t, err := table.Read(l.fsys, request.Path, spec)
	if err != nil {
		return "", nil, err
	}
	titles := t.Titles()
	if completeHeaders(t, titles); len(keyColumns(t)) == 0 {
		return "", nil, diag.Problem{At: t.HeaderAt(), Cause: "there is no column age, service or year", Remedy: "Head the first column with what its rows are."}
	}
	columns, err := chooseColumns(t, request)
	if err != nil {
		return "", nil, err
	}
	if header, other := NamesOtherSex(request.Female, columns[0].header); other && request.Column == "" {
		l.Warnings.Add(t.HeaderAt(), fmt.Sprintf("the only column of rates is %s, so %s members are given the other sex's rates", table.Quote(header), request.sex()),
			"Add their column. If these rates are for both sexes, head the column rate.")
	}
	rows := l.rowsFor(request, t)
	for _, row := range rows {
		if t.Has("note") && strings.HasPrefix(strings.ToLower(row.Text("note")), "confirmed") {
			l.confirmed[row.At] = true
		}
	}
	written := readRates(t, rows, columns)
	l.checkLastBand(request, written, rows)
	l.checkSpellings(request, written)
	l.checkHeadings(request, written, slices.Concat(titles, []table.Title{{At: t.HeaderAt(), Cells: []string{columns[0].header}}}, t.Remarks()))
	for _, w := range written {
		if !w.percent {
			w.value = w.value.Shift(-unitPlaces[request.Unit])
		}
		cells = append(cells, cell{w.bands, w.value.InexactFloat64(), w.at.Line})
	}
	if spec.Sheet != "" && len(titles) > 0 {
		title = strings.TrimSuffix(titles[0].Text()+", "+request.Column, ", ")
	}
	return title, cells, t.Err()
}

// rowsFor leaves out the rows of the other sex, in a table that has a column for it.
func (l *Library) rowsFor(request Request, t *table.Table) []table.Row {
	rows := slices.DeleteFunc(slices.Clone(t.Rows), func(row table.Row) bool { return isFootnote(t, row) })
	if !t.Has(sexColumn) {
		return rows
	}
	var own []table.Row
	for _, row := range rows {
		switch text := table.Key(row.Text(sexColumn)); {
		case sexWords[text] == request.sex(), slices.Contains([]string{"", "u", "unisex", "both", "all"}, text):
			own = append(own, row)
		case sexWords[text] == "":
			row.Problem("the sex "+table.Quote(row.Text(sexColumn))+" is not known", "Write male, female or unisex.")
		}
	}
	if len(own) == 0 && len(rows) > 0 {
		l.Warnings.Add(t.HeaderAt(), fmt.Sprintf("no row is for %s members, so they are given the other sex's rates", request.sex()),
			"Add their rows. If these rates are for both sexes, remove the column for sex.")
		return rows
	}
	return own
}

// isFootnote knows a remark under a table: words in the first key column, and no rates beside them.
func isFootnote(t *table.Table, row table.Row) bool {
	text := row.Text(keyColumns(t)[0].String())
	return text != "" && !parseBand(text).given && !slices.ContainsFunc(t.Others(), func(header string) bool { return !row.Missing(header) })
}

func readRates(t *table.Table, rows []table.Row, columns []rateColumn) []writtenRate {
	var written []writtenRate
	for _, row := range rows {
		bands := rowBands(t, row)
		for _, column := range columns {
			if column.band.given {
				bands[column.across] = column.band
			}
			if rate := row.Fraction(column.header); rate.Given() {
				text := row.Text(column.header)
				written = append(written, writtenRate{bands, rate.Value, text, strings.Contains(text, "%"), row.At})
			}
		}
	}
	return written
}

// dateLike matches what a spreadsheet makes of a band such as 5-9.
var dateLike = regexp.MustCompile(`^(\d+[-/.]\d+[-/.]\d+|\d+-[A-Z][a-z]{2}|[A-Z][a-z]{2}-\d+)$`)

func rowBands(t *table.Table, row table.Row) (bands [dimensions]band) {
	for _, d := range keyColumns(t) {
		text := row.Text(d.String())
		if bands[d] = parseBand(text); bands[d].given {
			continue
		}
		remedy := "Write 60, 60-64, 65+ or <50."
		if dateLike.MatchString(text) {
			remedy = "A spreadsheet has taken a band for a date. Write it as 5 to 9."
		}
		row.Problem(fmt.Sprintf("%s %s is neither a whole number nor a band", d, table.Quote(text)), remedy)
	}
	return bands
}
