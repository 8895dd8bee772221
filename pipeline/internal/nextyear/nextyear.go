// Package nextyear makes next year's valuation folder from this year's. Next year reads this year's
// results by adding "prior." to their ids, so they are written as its history.
package nextyear

import (
	"bytes"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/folder"
	"github.com/annuary/annuary/pipeline/internal/output"
	"github.com/annuary/annuary/pipeline/internal/table"
	"github.com/annuary/annuary/pipeline/plan"
)

// Year is a finished valuation.
type Year struct {
	Folder  fs.FS
	Inputs  []string // every file that it read
	Plan    *plan.Plan
	Review  census.Review
	Figures *figure.Graph
}

// suppliedYearly are the tables, beside the census and inputs/, that each year has afresh.
var suppliedYearly = []string{"statement", "liabilities"}

// Forward gives the files of next year's folder.
func Forward(y Year) ([]output.File, error) {
	files, dropped, err := rollSettings(y)
	if err != nil {
		return nil, err
	}
	keptForPrior := append(rateFiles(y.Plan.Settings), folder.SettingsFiles...)
	for _, name := range y.Inputs {
		dir, _, _ := strings.Cut(name, "/")
		if dir == folder.PriorDir || slices.Contains(suppliedYearly, strings.TrimSuffix(name, path.Ext(name))) || y.isPriorCensus(name) {
			continue
		}
		content, err := fs.ReadFile(y.Folder, name)
		if err != nil {
			return nil, err
		}
		if slices.Contains(keptForPrior, name) {
			files = append(files, output.File{Name: path.Join(folder.PriorDir, name), Content: content})
		}
		switch {
		case slices.Contains(folder.SettingsFiles, name):
			continue
		case dir == folder.InputsDir:
			if content, err = blankInputs(y.Folder, name, dropped); err != nil {
				return nil, err
			}
			name = strings.TrimSuffix(name, path.Ext(name)) + ".csv"
		}
		if content != nil {
			files = append(files, output.File{Name: name, Content: content})
		}
	}
	history, err := historyOf(y, dropped)
	return append(files, history), err
}

func (y Year) isPriorCensus(name string) bool {
	return y.Review.Prior.Reads(name) && !y.Review.Current.Reads(name)
}

func rateFiles(s plan.Settings) []string {
	var names []string
	for _, t := range s.Assumptions.Tables {
		names = append(names, t.File.Path, t.Male.File.Path, t.Female.File.Path)
	}
	return names
}

func inFamily(id string, families []string) bool {
	return slices.ContainsFunc(families, func(family string) bool { return strings.HasPrefix(id, family+".") })
}

// blankInputs keeps a table's rows without their values, so that check asks for each.
func blankInputs(fsys fs.FS, name string, dropped []string) ([]byte, error) {
	t, err := table.Read(fsys, name, folder.InputsSpec)
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	w, rows := table.NewWriter(&out), 0
	w.Write("figure", "value", "last year", "note")
	for _, row := range t.Rows {
		if !inFamily(row.Text("figure"), dropped) {
			w.Write(row.Text("figure"), "", row.Text("value"), row.Text("note"))
			rows++
		}
	}
	if err := w.Flush(); err != nil || rows == 0 {
		return nil, err
	}
	return out.Bytes(), nil
}

// carriedPlaces keeps a rate or a ratio within the digits that a spreadsheet holds.
const carriedPlaces = 12

func historyOf(y Year, dropped []string) (output.File, error) {
	year := strconv.Itoa(y.Plan.Valuation.Calendar().Year())
	var out bytes.Buffer
	fmt.Fprintf(&out, "# The figures of the %s valuation. To restate one, change it here.\n", year)
	w := table.NewWriter(&out)
	w.Write("figure", year, "label")
	for _, f := range y.Figures.Figures() {
		if yearsAgo, _ := figure.SplitYear(f.ID); yearsAgo > 0 || f.NA || inFamily(string(f.ID), dropped) || !y.Figures.Carried(f.ID) {
			continue
		}
		value := f.Value.Round(int32(min(carriedPlaces, 15-len(f.Value.Abs().Truncate(0).String()))))
		text := value.String()
		if f.Unit == figure.Percent {
			text = value.Shift(2).String() + "%"
		}
		w.Write(string(f.ID), text, f.Label)
	}
	err := w.Flush()
	name := path.Join(folder.HistoryDir, year+".csv")
	for slices.Contains(y.Inputs, name) {
		name = strings.TrimSuffix(name, ".csv") + "-carried.csv"
	}
	return output.File{Name: name, Content: out.Bytes()}, err
}
