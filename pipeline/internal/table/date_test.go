package table

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/plan"
)

const valuationDate plan.Date = 20170630

func TestDateSpellings(t *testing.T) {
	for want, spellings := range map[Day][]string{
		{Date: 19550303}: {
			"1955-03-03", "1955/3/3", "1955.03.03", "3/3/1955", "03-03-1955", "03.03.1955", "19550303", "03031955", "3031955",
			"March 3, 1955", "3 March 1955", "Mar. 3 1955", "03-Mar-1955", "03MAR1955", "1955-Mar-03", "Thursday, March 3rd, 1955",
			"3rd of March 1955", "1955-03-03T00:00:00", "1955-03-03T23:30:00-05:00", "1955-03-03 00:00:00.000", "3/3/1955 12:00:00 AM",
			"3/3/1955 0:00", "03MAR1955:00:00:00", "Mar  3 1955 12:00AM", "19550303000000", "19550303.0", "20151", "20151.75", "20151,5",
		},
		{Date: 19550303, ShortYear: true}:                        {"03-03-55", "3/3/55", "3-Mar-55"},
		{Date: 20170630, ShortYear: true}:                        {"6/30/17"},
		{Date: 19170701, ShortYear: true}:                        {"7/1/17"},
		{Date: 19700901, Precision: ToTheMonth}:                  {"1970-09", "9/1970", "September 1970", "Sept 1970"},
		{Date: 19700901, Precision: ToTheMonth, ShortYear: true}: {"Sep-70"},
		{Date: 19700101, Precision: ToTheYear}:                   {"1970", "1970.0"},
		{Date: 18991231}:                                         {"1899-12-31"},
		{}:                                                       {"0", "00000000", "0000-00-00", "00/00/0000", "/  /", "-", "1/0/1900", "1899-12-30", "9999-12-31", "12/31/9999", "99991231", "0001-01-01"},
	} {
		for _, text := range spellings {
			if got, err := new(Dates).Parse(Cell{Text: text}, 1, valuationDate); got != want || err != nil {
				t.Errorf("%q = %+v, %v; want %+v", text, got, err, want)
			}
		}
	}
}

func TestNotDates(t *testing.T) {
	for text, want := range map[string]error{
		"1955-02-29": ErrNoSuchDay, "2/30/1960": ErrNoSuchDay, "19551303": ErrNoSuchDay, "1955-13": ErrNoSuchDay, "3/3/0955": ErrNoSuchDay,
		"550303": errNotDate, "62": errNotDate, "3/3": errNotDate, "Sep-12": errNotDate, "soon": errNotDate, "3/3/195": errNotDate,
		"1/2/3/4": errNotDate, "12:30": errNotDate, "#VALUE!": errNotDate, "-20151": errNotDate,
	} {
		if got, err := new(Dates).Parse(Cell{Text: text}, 1, valuationDate); !errors.Is(err, want) {
			t.Errorf("%q = %+v, %v; want %v", text, got, err, want)
		}
	}
}

func TestSerials(t *testing.T) {
	for _, c := range []struct {
		serial   int
		from1904 bool
		want     plan.Date
	}{{16924, true, 19500503}, {16924, false, 19460502}, {1, false, 19000101}, {59, false, 19000228}, {61, false, 19000301}} {
		if got := fromSerial(c.serial, c.from1904); got != c.want {
			t.Errorf("%+v gives %s", c, got)
		}
	}
}

func TestOrderIsSettledForTheColumn(t *testing.T) {
	for _, c := range []struct{ name, cells, want, warning string }{
		{"month first", "03/04/1955 12/25/1960", "1955-03-04 1960-12-25", ""},
		{"day first, by a later cell", "03/04/1955 25/12/1960", "1955-04-03 1960-12-25", ""},
		{"year first", "03-04-05 60-12-25", "2003-04-05 1960-12-25", ""},
		{"not settled", "03/04/1955 01/02/1960", "1955-03-04 1960-01-02", `t.csv:2: nothing shows the order of day, such as "03/04/1955", so it is read month first`},
		{"no difference", "03/03/1955", "1955-03-03", ""},
		{"a serial like a year", "1955 20151", "1905-05-08 1955-03-03", ""},
		{"mixed", "12/25/1960 25/12/1960", `t.csv:3: day mixes orders: "12/25/1960" on line 2 is month first, and "25/12/1960" cannot be`, ""},
	} {
		table := mustRead(t, "day\n"+strings.ReplaceAll(c.cells, " ", "\n")+"\n", Spec{Columns: []Column{{Name: "day", Required: true}}})
		days, warnings := readDates(table, "day")
		got := strings.Join(days, " ")
		if err := table.Err(); err != nil {
			got = err.Error()
		}
		warning, _, _ := strings.Cut(warnings.Error(), "\n")
		if !strings.HasPrefix(got, c.want) || warning != c.warning {
			t.Errorf("%s: got %s, warning %q\nwant %s, warning %q", c.name, got, warning, c.want, c.warning)
		}
	}
}

// readDates reads a column twice, as the census reader does: to settle its order, and then for its days.
func readDates(table *Table, name string) (days []string, warnings diag.List) {
	const latestShortYear plan.Date = 20491231
	place := table.place(name)
	if place < 0 {
		return nil, nil
	}
	column := &Dates{Header: table.sheet.Header(place), From1904: table.sheet.Date1904}
	for _, row := range table.Rows {
		_, _ = column.Parse(row.cells[place], row.At.Line, latestShortYear)
	}
	table.sheet.SettleDates([]*Dates{column}, "", &table.Problems, &warnings)
	for _, row := range table.Rows {
		day, err := column.Parse(row.cells[place], row.At.Line, latestShortYear)
		if err != nil || day.Precision != ToTheDay {
			row.Problem(fmt.Sprintf("%s %s is not a whole date: %v", name, Quote(row.cells[place].Text), err), DateRemedy)
		}
		days = append(days, day.Date.String())
	}
	return days, warnings
}
