// Package nextyear makes next year's valuation folder from this year's. Next year reads this year's
// results by adding "prior." to their ids, so they are written as its history.
package nextyear

import (
	"bytes"
	"io/fs"
	"path"
	"slices"
	"strings"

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
	Earlier []string // the files of earlier censuses, which an experience study reads
	Plan    *plan.Plan
	Figures *figure.Graph
	// KeepsFormat is set while the folder uses, for things of its own, names that a later format took,
	// or has copies of templates from an earlier release.
	KeepsFormat bool
}

// suppliedYearly are the tables, beside the census and inputs/, that each year has afresh.
var suppliedYearly = []string{"statement", "liabilities", "cash_flows"}

// Forward gives the files of next year's folder.
func Forward(y Year) ([]output.File, error) {
	files, dropped, err := rollSettings(y)
	if err != nil {
		return nil, err
	}
	own, ofKeptBases, ofSpentBases := y.rateFiles(dropped)
	keptForPrior := slices.Concat(own, folder.SettingsFiles)
	for _, name := range slices.Compact(slices.Sorted(slices.Values(slices.Concat(y.Inputs, y.Earlier)))) {
		dir, _, _ := strings.Cut(name, "/")
		if dir == folder.PriorDir || slices.Contains(suppliedYearly, strings.TrimSuffix(name, path.Ext(name))) {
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
		case slices.Contains(folder.SettingsFiles, name),
			slices.Contains(ofSpentBases, name) && !slices.Contains(keptForPrior, name) && !slices.Contains(ofKeptBases, name):
			continue
		case dir == folder.InputsDir:
			if content, err = y.blankInputs(name, dropped); err != nil {
				return nil, err
			}
			name = strings.TrimSuffix(name, path.Ext(name)) + ".csv"
		}
		if content != nil {
			files = append(files, output.File{Name: name, Content: content})
		}
	}
	history, err := y.history(dropped)
	return append(files, history...), err
}

// rateFiles lists the files of the valuation's own tables, and those of the bases that stay and that go.
func (y Year) rateFiles(dropped []string) (own, ofKeptBases, ofSpentBases []string) {
	for _, owner := range y.owners() {
		own = append(own, filesOf(owner.Plan.Assumptions.Tables)...)
		for i := range owner.Plan.Bases {
			if basis := &owner.Plan.Bases[i]; slices.Contains(dropped, basis.Name) {
				ofSpentBases = append(ofSpentBases, filesOf(basis.Assumptions.Tables)...)
			} else {
				ofKeptBases = append(ofKeptBases, filesOf(basis.Assumptions.Tables)...)
			}
		}
	}
	return own, ofKeptBases, ofSpentBases
}

func filesOf(tables []plan.RateTable) []string {
	var names []string
	for _, t := range tables {
		names = append(names, t.File.Path, t.Male.File.Path, t.Female.File.Path)
	}
	return names
}

// onBasis reports whether a figure is one of some bases'. A basis may be named as a family of the
// valuation's own ids is: lottery.liability.total is then the basis's, and lottery.share is not.
func (y Year) onBasis(id figure.ID, bases []string) bool {
	group, local := figure.SplitGroup(id)
	first, rest, _ := strings.Cut(string(local), ".")
	g := y.Figures
	return slices.Contains(bases, first) && (!g.Foreseen(local) || g.Foreseen(figure.ID(rest)) || g.Figure(figure.InGroup(group, figure.ID(rest))) != nil)
}

// blankInputs keeps a table's rows without their values, so that check asks for each.
func (y Year) blankInputs(name string, dropped []string) ([]byte, error) {
	t, err := table.Read(y.Folder, name, folder.InputsSpec)
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	w, rows := table.NewWriter(&out), 0
	kept := slices.DeleteFunc([]string{"note", "label", "unit"}, func(column string) bool {
		return column != "note" && !slices.ContainsFunc(t.Rows, func(row table.Row) bool { return row.Text(column) != "" })
	})
	w.Write(append(y.withGroup(groupColumn, "figure", "value", "last year"), kept...)...)
	for _, row := range t.Rows {
		if !y.onBasis(figure.ID(row.Text("figure")), dropped) {
			cells := y.withGroup(row.Text(groupColumn), row.Text("figure"), "", row.Text("value"))
			for _, column := range kept {
				cells = append(cells, row.Text(column))
			}
			w.Write(cells...)
			rows++
		}
	}
	if err := w.Flush(); err != nil || rows == 0 {
		return nil, err
	}
	return out.Bytes(), nil
}
