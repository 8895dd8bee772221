package censusfile

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/table"
	"github.com/annuary/annuary/pipeline/plan"
)

// file is one file or sheet of a census, with the format that applies to it.
type file struct {
	name   string // in [census.file.NAME], if it is declared
	path   string
	label  string // the path, with the sheet where a workbook gives several
	status string // of rows that give none
	format plan.CensusFormat

	optional bool // it need not be there, or have members
	presumed bool // no setting names it
	byStatus bool // it is a sheet named for a status
}

// locate finds the declared files, and then census/YEAR.
func (d *delivery) locate() ([]file, error) {
	var files []file
	var lacking diag.List
	for _, declared := range d.settings.Files {
		path := d.inYear(slashed(declared.Path.Text))
		if _, err := fs.Stat(d.fsys, path); !errors.Is(err, fs.ErrNotExist) {
			files = append(files, file{name: declared.Name, path: path, status: declared.Status, optional: declared.Optional, format: d.formatOf(declared.CensusFormat)})
		} else if !declared.Optional {
			lacking.Add(declared.Path.At, "there is no file "+path, "Add it, or correct the path. If it is not sent every year, set optional = true.")
			d.lacking = append(d.lacking, path)
		}
	}
	if len(files) > 0 && len(lacking) > 0 {
		return nil, lacking
	}
	main, found := table.Find(d.fsys, d.inYear("census/{year}"))
	declared := slices.ContainsFunc(files, func(f file) bool { return strings.EqualFold(f.path, main) })
	switch {
	case found && len(d.settings.Sheets) > 0:
		files = append(files, d.declaredSheets(main, files)...)
	case found && !declared:
		files = append(files, d.presumedSheets(main)...)
	}
	if len(files) == 0 {
		return nil, d.explainAbsence(lacking)
	}
	for i, f := range files {
		files[i].label = f.path
		if f.format.Sheet != "" && slices.ContainsFunc(files, func(g file) bool { return g.path == f.path && g.format.Sheet != f.format.Sheet }) {
			files[i].label = fmt.Sprintf("%s[%s]", f.path, f.format.Sheet)
		}
	}
	return files, nil
}

func (d *delivery) inYear(text string) string {
	return strings.ReplaceAll(text, "{year}", strconv.Itoa(d.census.Calendar().Year()))
}

func (d *delivery) formatOf(own plan.CensusFormat) plan.CensusFormat {
	format := overlay(d.settings.CensusFormat, own)
	format.Sheet = d.inYear(format.Sheet)
	for name, header := range format.Columns {
		header.Text = d.inYear(header.Text)
		format.Columns[name] = header
	}
	return format
}

func (d *delivery) sheetOf(path, sheet, status string) file {
	return file{path: path, status: status, format: d.formatOf(plan.CensusFormat{Sheet: sheet})}
}

// declaredSheets follows [census.sheets]. A year that came as text has no sheets, and is read whole.
func (d *delivery) declaredSheets(path string, declared []file) []file {
	if loaded, err := d.load(path); err != nil || len(loaded.Sheets()) == 0 {
		return d.presumedSheets(path)
	}
	var files []file
	for _, name := range slices.Sorted(maps.Keys(d.settings.Sheets)) {
		f := d.sheetOf(path, name, d.settings.Sheets[name].Text)
		if !slices.ContainsFunc(declared, func(g file) bool { return g.path == path && table.SameName(g.format.Sheet, f.format.Sheet) }) {
			files = append(files, f)
		}
	}
	return files
}

// presumedSheets is the file's one table, and each sheet that is named for a status.
func (d *delivery) presumedSheets(path string) []file {
	whole := d.sheetOf(path, "", "")
	whole.presumed = true
	loaded, err := d.load(path)
	if err != nil || whole.format.Sheet != "" {
		return []file{whole}
	}
	var named, others []file
	for _, sheet := range loaded.Sheets() {
		f := d.sheetOf(path, sheet, statusNamedBy(sheet))
		if f.presumed, f.byStatus = true, f.status != ""; f.byStatus {
			named = append(named, f)
		} else {
			others = append(others, f)
		}
	}
	if len(named) == 0 {
		return []file{whole}
	}
	fits := func(f file) bool {
		_, err := d.open(f)
		return err == nil
	}
	others = slices.DeleteFunc(others, func(f file) bool { return !fits(f) })
	first := slices.IndexFunc(named, fits)
	if first < 0 || len(others) > 1 {
		return []file{whole}
	}
	// The first sheet is the census, and the others may be extracts of it. So one with a column of statuses leads.
	if i := slices.IndexFunc(named, func(f file) bool { f.status = ""; return fits(f) }); i >= 0 {
		first = i
	}
	return slices.Concat(others, named[first:first+1], named[:first], named[first+1:])
}

// sheetWords go with a status in a sheet's name, and add nothing to it.
var sheetWords = []string{"member", "members", "participant", "participants", "employee", "employees", "data", "census", "list"}

// statusNamedBy is the status that a name such as "Retirees 2026" stands for, or empty.
func statusNamedBy(sheet string) string {
	key := strings.Join(slices.DeleteFunc(wordsOf(sheet), func(w string) bool { return slices.Contains(sheetWords, w) || w[0] <= '9' }), "")
	for _, spelling := range []string{key, strings.TrimSuffix(key, "s"), strings.TrimSuffix(key, "ies") + "y"} {
		// Shorter codes, such as A, could be any sheet's name. Nobody who has left is valued.
		if named, known := statusCodes.known[spelling]; known && len(spelling) > 3 && named.status != census.Left {
			return named.status.String()
		}
	}
	return ""
}

// explainAbsence says why a year has no census, given the declared files that are lacking.
func (d *delivery) explainAbsence(lacking diag.List) error {
	if len(lacking) > 0 {
		return noCensus{lacking}
	}
	at := diag.Position{File: d.inYear("census/{year}.csv")}
	similar, _ := fs.Glob(d.fsys, d.inYear("census/*{year}*"))
	similar = slices.DeleteFunc(similar, func(name string) bool { return table.IsLitter(name) || table.Ignored(d.fsys, name, "") })
	// These are surely meant as the census, so even last year's is not passed over.
	if i := slices.IndexFunc(similar, table.IsOtherSpreadsheet); i >= 0 {
		return diag.Problem{At: diag.Position{File: similar[i]}, Cause: "a spreadsheet in this format cannot be read", Remedy: table.SaveAsRemedy}
	}
	if len(similar) > 0 {
		return diag.Problem{At: at, Cause: "there is no such file, though there is " + strings.Join(similar, " and "),
			Remedy: `Give a table that name, with its own extension, or declare each file as [census.file.NAME] with a path such as "census/{year}-actives.csv".`}
	}
	lacking.Add(at, d.inYear("there is no census for {year}"), "Add it, with a row for each member. It may also be .tsv, .txt or .xlsx.")
	return noCensus{lacking}
}

type noCensus struct{ problems diag.List }

func (e noCensus) Error() string   { return e.problems.Error() }
func (e noCensus) Unwrap() []error { return []error{ErrNoCensus, e.problems} }

func slashed(path string) string { return strings.TrimPrefix(strings.ReplaceAll(path, `\`, "/"), "./") }

// overlay gives a file's own format settings precedence over the census's.
func overlay(shared, own plan.CensusFormat) plan.CensusFormat {
	own.Sheet = cmp.Or(own.Sheet, shared.Sheet)
	own.DateOrder = cmp.Or(own.DateOrder, shared.DateOrder)
	own.DecimalMark = cmp.Or(own.DecimalMark, shared.DecimalMark)
	own.Widths = cmp.Or(own.Widths, shared.Widths)
	own.Units.Pay = cmp.Or(own.Units.Pay, shared.Units.Pay)
	if own.Units.Benefit == "" {
		own.Units.BenefitOf = cmp.Or(own.Units.BenefitOf, shared.Units.BenefitOf)
	}
	own.Units.Benefit = cmp.Or(own.Units.Benefit, shared.Units.Benefit)
	own.Units.Service = cmp.Or(own.Units.Service, shared.Units.Service)
	own.Columns = merged(shared.Columns, own.Columns)
	own.Codes = merged(shared.Codes, own.Codes)
	if len(own.Layout) == 0 {
		own.Layout, own.SkipLines = shared.Layout, cmp.Or(own.SkipLines, shared.SkipLines)
	}
	return own
}

func merged[V any](shared, own map[string]V) map[string]V {
	both := map[string]V{}
	maps.Copy(both, shared)
	maps.Copy(both, own)
	return both
}
