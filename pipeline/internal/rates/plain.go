package rates

import (
	"cmp"
	"fmt"
	"io/fs"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/table"
)

var plainSpec = table.Spec{Columns: []table.Column{
	{Name: byAge.String(), Aliases: []string{"ages", "attained age"}},
	{Name: byService.String(), Aliases: []string{"years of service"}},
	{Name: byYear.String(), Aliases: []string{"calendar year", "plan year"}},
	{Name: "note", Aliases: []string{"notes"}},
}}

// rateColumn is a column of rates and, where the years run across the page, its year.
type rateColumn struct {
	header string
	year   band
}

// plainCells reads a table whose rows are keyed by any of age, service and year.
func plainCells(fsys fs.FS, request Request) ([]cell, error) {
	if request.Part != 0 {
		return nil, diag.Problem{Cause: request.Path + " is a plain table, which has no parts", Remedy: "Remove part, and pick the rates with column."}
	}
	t, err := table.Read(fsys, request.Path, plainSpec)
	if err != nil {
		return nil, err
	}
	if !t.Has(byAge.String()) && !t.Has(byService.String()) && !t.Has(byYear.String()) {
		return nil, diag.Problem{At: t.HeaderAt(), Cause: "there is no column age, service or year", Remedy: "Head the first column with what the rates vary by."}
	}
	columns, err := chooseColumns(t, request)
	if err != nil {
		return nil, err
	}
	var cells []cell
	for _, row := range t.Rows {
		bands := rowBands(t, row)
		for _, column := range columns {
			bands[byYear] = cmp.Or(column.year, bands[byYear])
			if rate := row.Fraction(column.header); rate.Given() {
				cells = append(cells, cell{bands, rate.Float(), row.At.Line})
			}
		}
	}
	return cells, t.Err()
}

func rowBands(t *table.Table, row table.Row) (bands [dimensions]band) {
	for d := range dimensions {
		if !t.Has(d.String()) {
			continue
		}
		text := row.Code(d.String())
		if bands[d] = parseBand(text); !bands[d].given {
			row.Problem(fmt.Sprintf("%s %s is neither a whole number nor a band", d, table.Quote(text)), "Write 60, 60-64, 65+ or <50.")
		}
	}
	return bands
}

// chooseColumns prefers a column for the sex (early_female, then early) and otherwise takes the
// only one, or all of them when each is a year.
func chooseColumns(t *table.Table, request Request) ([]rateColumn, error) {
	sex, headers := "male", t.Others()
	if request.Female {
		sex = "female"
	}
	for _, wanted := range []string{request.Column + " " + sex, sex + " " + request.Column, request.Column} {
		named := func(header string) bool { return wanted != "" && table.Key(header) == table.Key(wanted) }
		if i := slices.IndexFunc(headers, named); i >= 0 {
			return []rateColumn{{header: headers[i]}}, nil
		}
	}
	listed := strings.Join(headers[:min(len(headers), 12)], ", ")
	switch years := yearColumns(headers); {
	case len(headers) == 0:
		return nil, diag.Problem{At: t.HeaderAt(), Cause: "there is no column of rates", Remedy: "Add one headed rate, or two headed male and female."}
	case request.Column != "":
		return nil, diag.Problem{
			Cause:  fmt.Sprintf("%s has no column %s or %s", request.Path, table.Quote(request.Column), table.Quote(request.Column+"_"+sex)),
			Remedy: "Its columns are " + table.Printable(listed) + ".",
		}
	case len(years) == len(headers) && !t.Has(byYear.String()):
		return years, nil
	case len(headers) == 1 && !strings.HasSuffix(table.Key(headers[0]), "male"):
		return []rateColumn{{header: headers[0]}}, nil
	}
	return nil, diag.Problem{
		Cause:  fmt.Sprintf("no column of %s is plainly that of %s members", request.Path, sex),
		Remedy: `Name one with column = "...", among ` + table.Printable(listed) + ".",
	}
}

func yearColumns(headers []string) []rateColumn {
	var columns []rateColumn
	earliest, _ := byYear.limits()
	for _, header := range headers {
		if year := parseBand(header); year.from >= earliest {
			columns = append(columns, rateColumn{header, year})
		}
	}
	return columns
}

var bandPattern = regexp.MustCompile(`^(<=|≤|<|under|>=|≥|>|over)?(\d{1,4})(?:(?:-|–|to)(\d{1,4})|(\+|(?:and|&)(?:over|up)))?$`)

// parseBand reads 60, 60-64, 65+, <50 and their like. It returns the zero band for anything else.
func parseBand(text string) band {
	match := bandPattern.FindStringSubmatch(strings.ToLower(strings.ReplaceAll(text, " ", "")))
	if match == nil || match[1] != "" && match[3]+match[4] != "" {
		return band{}
	}
	n, _ := strconv.Atoi(match[2])
	b := single(n)
	switch match[1] {
	case "<", "under":
		b = single(n - 1)
		b.openBelow = true
	case "<=", "≤":
		b.openBelow = true
	case ">", "over":
		b = single(n + 1)
		b.openAbove = true
	default:
		b.openAbove = match[1]+match[4] != ""
	}
	if match[3] != "" {
		if b.to, _ = strconv.Atoi(match[3]); b.to < b.from {
			return band{}
		}
	}
	return b
}
