package nextyear

import (
	"slices"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/folder"
	"github.com/annuary/annuary/pipeline/internal/output"
	"github.com/annuary/annuary/pipeline/internal/settings"
)

// thisYearOnly are the settings that describe this one valuation.
var thisYearOnly = [][]string{{"prior"}, {"report", "date"}, {"funding", "change"}}

// rollSettings moves the date on a year and makes the report a draft. It drops this year's overrides and
// changes, and the bases that only those used, whose names it returns.
func rollSettings(y Year) (files []output.File, dropped []string, _ error) {
	var texts []string
	var tree *settings.Node
	var problems diag.List
	for _, name := range folder.SettingsFiles {
		if !slices.Contains(y.Inputs, name) {
			continue
		}
		text, err := folder.ReadText(y.Folder, name)
		if err != nil {
			return nil, nil, err
		}
		parsed, err := settings.Parse(name, text)
		if err != nil {
			return nil, nil, err
		}
		tree = settings.Merge(tree, parsed, &problems)
		files, texts = append(files, output.File{Name: name}), append(texts, text)
	}
	dropped = spentBases(tree)
	for i, text := range texts {
		text = settings.Set(text, y.Plan.Valuation.Calendar().Next().Date().String(), "valuation", "date")
		text = settings.Set(text, "false", "report", "final")
		for _, keys := range thisYearOnly {
			text = settings.Remove(text, keys...)
		}
		for _, name := range dropped {
			text = settings.Remove(text, "basis", name)
		}
		for _, keys := range overrides(tree) {
			text = settings.Remove(text, keys...)
		}
		files[i].Content = []byte(text)
	}
	return files, dropped, problems.Err()
}

// spentBases finds the bases that this year's changes name, directly or through another basis, and
// that nothing else does.
func spentBases(tree *settings.Node) []string {
	funding := tree.Get("funding")
	if funding == nil {
		return nil
	}
	stillNamed := tree.With("basis", nil).With("prior", nil).With("funding", funding.With("change", nil)).Strings()
	var spent []string
	for named := funding.Get("change").Strings(); len(named) > 0; named = named[1:] {
		basis := tree.Get("basis", named[0])
		if basis != nil && !slices.Contains(spent, named[0]) && !slices.Contains(stillNamed, named[0]) {
			spent, named = append(spent, named[0]), append(named, basis.Strings()...)
		}
	}
	return spent
}

// overrides finds the rules that give a value, in the valuation and in each basis.
func overrides(tree *settings.Node) [][]string {
	tables := [][]string{{"rules"}}
	for _, basis := range tree.Get("basis").Keys() {
		tables = append(tables, []string{"basis", basis, "rules"})
	}
	var found [][]string
	for _, table := range tables {
		for _, name := range tree.Get(table...).Keys() {
			// A basis that takes an override away has nothing to take once that is gone.
			rule := tree.Get(table...).Get(name)
			if rule.Get("value") != nil || rule.Keys() == nil && tree.Get("rules", name, "value") != nil {
				found = append(found, append(slices.Clone(table), name))
			}
		}
	}
	return found
}
