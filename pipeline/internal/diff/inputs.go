package diff

import (
	"cmp"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/figurefile"
)

// fewestGrouped is the size from which a table of settings that is new or gone takes one line.
const fewestGrouped = 3

// changedInputs is what users wrote that changed. Between two years every amount is new, so a brief
// comparison keeps to the settings files and the rate tables.
func (l layout) changedInputs() (changes []*change, passedOver int) {
	for _, c := range l.changes {
		f := c.latest()
		isInput := f.Kind == figure.Input && (c.onOneSide() || c.old.Kind == figure.Input && l.counts(c))
		switch file := f.At.File; {
		case !isInput || !l.matters(f.ID):
		case l.betweenYears() && (c.onOneSide() || file != "" && !strings.HasSuffix(file, ".toml") && !isRate(f.ID)), l.brief && l.switched() && c.onOneSide():
			passedOver++
		default:
			changes = append(changes, c)
		}
	}
	return changes, passedOver
}

func inFiles(changes []*change) (files []string, byFile map[string][]*change) {
	byFile = map[string][]*change{}
	for _, c := range changes {
		file := c.latest().At.File
		if byFile[file] == nil {
			files = append(files, file)
		}
		byFile[file] = append(byFile[file], c)
	}
	return files, byFile
}

// inputs lists them file by file.
func (l layout) inputs() []document.Block {
	all, passedOver := l.changedInputs()
	files, byFile := inFiles(all)
	t := l.newTable("inputs", "", "Inputs that changed")
	for _, file := range files {
		changes := byFile[file]
		if file != "" {
			t.Rows = append(t.Rows, document.Row{Style: document.Subheading, Label: file})
		}
		shown := largest(changes, l.room(len(changes)), func(a, b *change) int { return cmp.Or(compareTruth(a.moved(), b.moved()), bySize(a, b)) })
		for _, c := range shown {
			t.addWithID("", c).Level = min(len(file), 1)
		}
		if more := len(changes) - len(shown); more > 0 {
			t.add("And "+diag.Counted(more, "other")+". For all of them: --all", nil).Level = min(len(file), 1)
		}
	}
	if passedOver > 0 {
		t.note("Not listed: %s. For all of them: --all", diag.Counted(passedOver, "further input"))
	}
	return t.blocks()
}

const tablePrefix = "assumptions.table."

func isRate(id figure.ID) bool {
	_, local := figure.SplitGroup(id)
	return strings.HasPrefix(string(local), "assumption.table.")
}

// rateTables names the tables whose rates changed, even where no exhibit prints those rates.
func (l layout) rateTables() []string {
	var names []string
	for _, s := range l.settings {
		scope, key, _ := strings.Cut(s.Name, tablePrefix)
		if name, _, _ := strings.Cut(key, "."); strings.HasSuffix(key, ".rates") && !slices.Contains(names, scope+name) {
			names = append(names, scope+name)
		}
	}
	return names
}

// switched reports that one side imports the liabilities that the other values.
func (l layout) switched() bool { return l.old.Liabilities != l.new.Liabilities }

const notSet = "not set"

func newSettingsTable() *changeTable {
	return &changeTable{document.Exhibit{ID: "settings", Title: "Settings that changed", Stub: "Setting", Columns: []document.Column{{Heading: "Old"}, {Heading: "New"}}}}
}

// bearsOnResults takes a key in any scope.
func bearsOnResults(key string) bool {
	_, local := figure.SplitGroup(figure.ID(key))
	return subjectOf(string(local)) != ofNothingValued
}

func (l layout) settingsTable() []document.Block {
	t := newSettingsTable()
	rows := l.settings
	if l.brief {
		rows = l.byTable()
	}
	if l.betweenYears() && len(rows) > 2*longestList {
		t.note("Not listed: %s. For all of them: --all", diag.Counted(len(rows)-2*longestList, "further setting"))
		rows = largest(rows, 2*longestList, func(a, b textChange) int {
			return cmp.Or(compareTruth(!figurefile.IsWording(a.Name), !figurefile.IsWording(b.Name)), compareTruth(a.presence() == onBoth, b.presence() == onBoth))
		})
	}
	for _, s := range rows {
		old, new := l.abridged(s.Old, s.New)
		t.Rows = append(t.Rows, document.Row{Label: s.Name, Cells: []document.Cell{words(cmp.Or(old, notSet)), words(cmp.Or(new, notSet))}})
	}
	return t.blocks()
}

// byTable gives one line to a table of settings that only one side has, such as a new tier.
func (l layout) byTable() []textChange {
	// A table is new or gone when the other side has nothing under its name.
	sizes := func(side Side) map[string]int {
		sizes := map[string]int{}
		for _, s := range side.SettingsIn("") {
			for _, name := range tablesOf(s.Key) {
				sizes[name]++
			}
		}
		return sizes
	}
	old, new := sizes(l.old), sizes(l.new)
	var rows []textChange
	for _, s := range l.settings {
		for _, name := range tablesOf(s.Name) {
			if old[name] == 0 && new[name] >= fewestGrouped {
				s = textChange{Name: name, New: diag.Counted(new[name], "setting")}
				break
			}
			if new[name] == 0 && old[name] >= fewestGrouped {
				s = textChange{Name: name, Old: diag.Counted(old[name], "setting")}
				break
			}
		}
		if !slices.Contains(rows, s) {
			rows = append(rows, s)
		}
	}
	return rows
}

// tablesOf lists the tables that hold a key, the outermost first.
func tablesOf(key string) []string {
	var names []string
	for i, letter := range key {
		if letter == '.' {
			names = append(names, key[:i])
		}
	}
	return names
}
