// Package censusfile reads a year's census files into member records.
package censusfile

import (
	"cmp"
	"context"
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

// mostMembers is four times the largest public plan in the United States.
const mostMembers = 10_000_000

// ErrNoCensus is in the error from Read when the folder has no census at all for the year.
var ErrNoCensus = errors.New("no census")

// Read reads the census at a valuation date. A cell that cannot be read is an error. One that can
// be, but is doubtful, is a finding, which the review will grade.
func Read(ctx context.Context, fsys fs.FS, settings plan.Data, date plan.Date) (*census.Census, []census.Finding, error) {
	if err := checkSettings(settings); err != nil {
		return nil, nil, err
	}
	files, err := locate(fsys, settings, date.Year())
	if err != nil {
		return nil, nil, err
	}
	c := &census.Census{Date: date}
	for _, extra := range settings.Extra {
		c.Extra = append(c.Extra, census.Column{Name: extra.Name})
	}
	var problems diag.List
	var findings []census.Finding
	hasExtra := make([]bool, len(settings.Extra))
	for _, file := range files {
		r, err := open(fsys, file, settings, c)
		if err == nil {
			err = r.read(ctx)
			findings = append(findings, r.findings...)
			for i := range hasExtra {
				hasExtra[i] = hasExtra[i] || r.extras[i].place >= 0
			}
		}
		if ctx.Err() != nil {
			return nil, nil, ctx.Err()
		}
		problems.Merge(err)
	}
	if len(problems) == 0 && c.Rows == 0 {
		problems.Add(diag.Position{File: files[0].label}, "the census has no members", "Add a row for each member below the header.")
	}
	if len(problems) > 0 {
		return nil, nil, problems
	}
	for i, extra := range settings.Extra {
		if !hasExtra[i] {
			findings = append(findings, census.Finding{Rule: census.MissingColumn, At: diag.Position{File: c.Files[0]},
				Detail: "the declared column " + extra.Name + " is not in the census"})
		}
	}
	return c, findings, nil
}

// file is one file of a census, with the format that applies to it.
type file struct {
	path   string
	label  string // the path, with the sheet where a workbook gives several
	status string // of rows that give none
	format plan.CensusFormat
}

// locate finds the declared files, or else census/YEAR.
func locate(fsys fs.FS, settings plan.Data, year int) ([]file, error) {
	var files []file
	var lacking diag.List
	for _, declared := range settings.Files {
		path := strings.ReplaceAll(slashed(declared.Path.Text), "{year}", strconv.Itoa(year))
		if _, err := fs.Stat(fsys, path); !errors.Is(err, fs.ErrNotExist) {
			files = append(files, file{path, path, declared.Status, overlay(settings.CensusFormat, declared.CensusFormat)})
		} else if !declared.Optional {
			lacking.Add(declared.Path.At, "there is no file "+path, "Add it, or correct the path. If it is not sent every year, set optional = true.")
		}
	}
	if len(files) > 0 {
		for i, f := range files {
			if slices.ContainsFunc(files, func(g file) bool { return g.path == f.path && g.format.Sheet != f.format.Sheet }) {
				files[i].label = fmt.Sprintf("%s[%s]", f.path, f.format.Sheet)
			}
		}
		return files, lacking.Err()
	}
	stem := fmt.Sprintf("census/%d", year)
	if path, ok := table.Find(fsys, stem); ok {
		return []file{{path: path, label: path, format: settings.CensusFormat}}, nil
	}
	if len(lacking) > 0 {
		return nil, noCensus{lacking}
	}
	remedy := "Add it, with a row for each member. It may also be .tsv, .txt or .xlsx."
	if similar, _ := fs.Glob(fsys, fmt.Sprintf("census/*%d*", year)); len(similar) > 0 {
		// These are surely meant as the census, so even last year's is not passed over.
		return nil, diag.Problem{At: diag.Position{File: stem + ".csv"},
			Cause:  "there is no such file, though there is " + strings.Join(similar, " and "),
			Remedy: `Rename it, or declare each file as [census.file.NAME] with a path such as "census/{year}-actives.csv".`}
	}
	lacking.Add(diag.Position{File: stem + ".csv"}, fmt.Sprintf("there is no census for %d", year), remedy)
	return nil, noCensus{lacking}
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
	own.Units.Pay = cmp.Or(own.Units.Pay, shared.Units.Pay)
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
