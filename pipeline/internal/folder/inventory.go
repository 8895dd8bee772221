package folder

import (
	"cmp"
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/agnivade/levenshtein"

	"github.com/annuary/annuary/pipeline/internal/table"
)

// ledger makes a Recorder a table.Ledger.
type ledger struct {
	entering sync.Mutex
	parts    []table.Part
	ignored  []*regexp.Regexp
}

var wildcards = strings.NewReplacer(`\*`, `.*`, `\{year\}`, `\d{4}`)

func (l *ledger) ignore(patterns []string) {
	for _, pattern := range patterns {
		pattern = strings.TrimSuffix(strings.TrimPrefix(strings.ReplaceAll(table.Tidy(pattern), `\`, "/"), "./"), "/")
		if matcher, err := regexp.Compile(`(?i)^` + wildcards.Replace(regexp.QuoteMeta(pattern)) + `(/.*)?$`); err == nil {
			l.ignored = append(l.ignored, matcher)
		}
	}
}

// Ignores follows the setting files.ignore.
func (l *ledger) Ignores(file, sheet string) bool {
	return slices.ContainsFunc(l.ignored, func(pattern *regexp.Regexp) bool {
		return pattern.MatchString(table.Tidy(file)) || (sheet != "" && pattern.MatchString(table.Tidy(file+"["+sheet+"]")))
	})
}

// Enter keeps the most that was done with a part.
func (l *ledger) Enter(part table.Part) {
	l.entering.Lock()
	defer l.entering.Unlock()
	switch i := slices.IndexFunc(l.parts, func(p table.Part) bool { return p.File == part.File && p.Sheet == part.Sheet }); {
	case i < 0:
		l.parts = append(l.parts, part)
	case part.Use > l.parts[i].Use, part.Use == l.parts[i].Use && part.Counted:
		l.parts[i] = part
	}
}

// Item is a file of data, or a sheet of one, and what became of it.
type Item struct {
	table.Part
	Ignored bool // it is unused, as the user asked
}

// dataDirs hold nothing but what a valuation reads.
var dataDirs = []string{"census", HistoryDir, InputsDir, "rates", PriorDir}

// isDataDir allows for a slip, such as History or input.
func isDataDir(name string) bool {
	return slices.ContainsFunc(dataDirs, func(dir string) bool { return levenshtein.ComputeDistance(strings.ToLower(name), dir) <= 1 })
}

// Inventory lists, in order of name, the tables that were read and every file or sheet that looks
// meant to be. Call it when reading is over. Own names files that are not data.
func (r *Recorder) Inventory(own ...string) []Item {
	parts, opened := slices.Clone(r.parts), r.Names()
	for _, name := range r.dataFiles(opened) {
		part := table.Part{File: name}
		if slices.Contains(opened, name) {
			part.Use = table.Used
		}
		if !slices.Contains(own, name) && (part.Use == table.Unused || path.Ext(name) != ".toml") &&
			!slices.ContainsFunc(parts, func(p table.Part) bool { return p.File == name }) {
			parts = append(parts, part)
		}
	}
	slices.SortStableFunc(parts, func(a, b table.Part) int { return cmp.Compare(a.File, b.File) })
	items := make([]Item, len(parts))
	for i, part := range parts {
		items[i] = Item{part, part.Use != table.Used && r.Ignores(part.File, part.Sheet)}
	}
	return items
}

// dataFiles lists the spreadsheets at the top of the folder, the tables beside one that was read,
// and all that is in a data directory or in one whose name is a slip for it.
func (r *Recorder) dataFiles(opened []string) []string {
	var names []string
	_ = fs.WalkDir(r.fsys, ".", func(name string, entry fs.DirEntry, err error) error {
		if name == "." || err != nil {
			return nil //nolint:nilerr // what cannot be listed was not read either, and has no name to give
		}
		top, _, nested := strings.Cut(name, "/")
		isData := (nested || entry.IsDir()) && isDataDir(top)
		holdsRead := func(dir string) bool {
			return slices.ContainsFunc(opened, func(file string) bool { return strings.HasPrefix(file, dir+"/") && table.IsTable(file) })
		}
		switch base := strings.ToLower(entry.Name()); {
		case entry.IsDir() && (table.IsLitter(name) || !isData && !holdsRead(name)):
			return fs.SkipDir
		case entry.IsDir(), table.IsLitter(name), strings.HasPrefix(base, "readme"):
		case isData, table.IsOtherSpreadsheet(name), table.IsTable(name) && (nested || path.Ext(base) != ".txt"):
			names = append(names, name)
		}
		return nil
	})
	return names
}
