package nextyear

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/folder"
	"github.com/annuary/annuary/pipeline/internal/output"
	"github.com/annuary/annuary/pipeline/internal/settings"
	"github.com/annuary/annuary/pipeline/internal/taken"
)

// thisYearOnly are the settings that describe this one valuation.
var thisYearOnly = [][]string{{"prior"}, {"report", "date"}, {"study", "date"}, {"funding", "change"}, {"disclosures", "opinion", "events"}}

// rollSettings moves the date on to the next valuation and makes the report and the study drafts. It drops
// this year's overrides and changes, and the bases that only those used, whose names it returns.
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
	var spent [][]string
	for _, owner := range ownerTables(tree) {
		for _, keys := range thisYearOnly {
			spent = append(spent, slices.Concat(owner, keys))
		}
		for _, name := range dropped {
			spent = append(spent, slices.Concat(owner, []string{"basis", name}))
		}
		spent = append(spent, overrides(tree, owner)...)
	}
	spent = slices.DeleteFunc(spent, func(keys []string) bool { return tree.Get(keys...) == nil })
	for i, text := range texts {
		text = settings.Set(text, y.Plan.Valuation.Calendar().Next().Date().String(), "valuation", "date")
		if !y.KeepsFormat {
			text = settings.Set(text, strconv.Itoa(taken.NewestFormat), "format")
		}
		text = settings.Set(text, "false", "report", "final")
		text = settings.Set(text, "false", "study", "final")
		for _, keys := range spent {
			text = settings.Remove(text, keys...)
		}
		files[i].Content = []byte(text)
	}
	return files, dropped, problems.Err()
}

// ownerTables lists the tables that hold a whole set of settings: the top, and each cost group's.
func ownerTables(tree *settings.Node) [][]string {
	tables := [][]string{nil}
	for _, name := range tree.Get(figure.GroupsName).Keys() {
		tables = append(tables, []string{figure.GroupsName, name})
	}
	return tables
}

// spentBases finds the bases that this year's changes name, directly or through another basis, and
// that nothing else does in the plan or in any cost group.
func spentBases(tree *settings.Node) []string {
	var owners []*settings.Node
	var named, stillNamed, spent []string
	for _, keys := range ownerTables(tree) {
		owner := tree.Get(keys...)
		owners, named = append(owners, owner), append(named, owner.Get("funding", "change").Strings()...)
		lasting := owner.With("basis", nil).With("prior", nil).With(figure.GroupsName, nil).Without("funding", "change")
		stillNamed = append(stillNamed, lasting.Strings()...)
	}
	for ; len(named) > 0; named = named[1:] {
		name := named[0]
		if slices.Contains(spent, name) || slices.Contains(stillNamed, name) {
			continue
		}
		for _, owner := range owners {
			if basis := owner.Get("basis", name); basis != nil {
				spent, named = append(spent, name), append(named, basis.Strings()...)
			}
		}
	}
	return slices.Compact(spent)
}

// overrides finds the rules of the plan or of a cost group that give a value, in the valuation and in each basis.
func overrides(tree *settings.Node, owner []string) [][]string {
	valuations := [][]string{owner}
	for _, basis := range tree.Get(owner...).Get("basis").Keys() {
		valuations = append(valuations, slices.Concat(owner, []string{"basis", basis}))
	}
	var found [][]string
	for _, valuation := range valuations {
		for _, rules := range [][]string{{"rules"}, {"cost_groups", "rules"}} {
			table := slices.Concat(valuation, rules)
			for _, name := range tree.Get(table...).Keys() {
				// Whatever takes an override away has nothing to take once that is gone.
				overridden := cmp.Or(tree.Get(rules...).Get(name, "value"), tree.Get(owner...).Get(rules...).Get(name, "value"))
				if rule := tree.Get(table...).Get(name); rule.Get("value") != nil || rule.Keys() == nil && overridden != nil {
					found = append(found, slices.Concat(table, []string{name}))
				}
			}
		}
	}
	return found
}
