package pipeline

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/figure"
)

var (
	figureRow   = regexp.MustCompile("(?m)^\\| `([\\w.]+)` \\| (.+) \\| (\\w+) \\|$")
	placeholder = regexp.MustCompile(`[A-Z]+`)
	quotedID    = regexp.MustCompile("`([\\w.]+)`")
)

func manualPage(t *testing.T, name string) string {
	t.Helper()
	page, err := Manual(name)
	must(t, err)
	return strings.ReplaceAll(page, "\r\n", "\n")
}

// anyOfIDs matches ids as the manual writes them, with capitals for what varies.
func anyOfIDs(ids ...string) *regexp.Regexp {
	quoted := strings.ReplaceAll(strings.Join(ids, "|"), ".", `\.`)
	return regexp.MustCompile("^(?:" + placeholder.ReplaceAllStringFunc(quoted, func(name string) string {
		switch name {
		case "N":
			return `[\d_]+`
		case "ID", "CELL":
			return ".+"
		}
		return "[^.]+"
	}) + ")$")
}

// asExample fills in what varies in an id of the manual, or of sections/ids.
func asExample(id string) string {
	return strings.ReplaceAll(placeholder.ReplaceAllString(strings.ReplaceAll(id, "SOURCE", "experience"), "1"), "*", "1")
}

// listedFigure is a row of docs/figures.md.
type listedFigure struct {
	id, label, unit string
	ids, labels     *regexp.Regexp
	// inExample says that an example has such a figure, and labelled that one has it under this label.
	inExample, labelled bool
}

// figureList holds the rows under the first part of their ids.
type figureList map[string][]*listedFigure

func listedFigures(t *testing.T) figureList {
	list := figureList{}
	for _, row := range figureRow.FindAllStringSubmatch(manualPage(t, "figures"), -1) {
		family, _, _ := strings.Cut(row[1], ".")
		labels := regexp.MustCompile(strings.ReplaceAll(regexp.QuoteMeta(row[2]), "…", ".*"))
		list[family] = append(list[family], &listedFigure{id: row[1], label: row[2], unit: row[3], ids: anyOfIDs(row[1]), labels: labels})
	}
	return list
}

func (l figureList) matching(id string) (rows []*listedFigure) {
	family, _, _ := strings.Cut(id, ".")
	for _, row := range l[family] {
		if row.id == id {
			return []*listedFigure{row}
		}
		if row.ids.MatchString(id) {
			rows = append(rows, row)
		}
	}
	return rows
}

// sourceOfLabels is the text of the parts and the templates, for the figures that no example has.
func sourceOfLabels(t *testing.T) string {
	var text strings.Builder
	for _, pattern := range []string{"sections/internal/*/*.go", "templates/*.tmpl"} {
		names, err := fs.Glob(os.DirFS(".."), pattern)
		must(t, err)
		for _, name := range names {
			text.WriteString(textOf(t, "..", name))
		}
	}
	return text.String()
}

func TestTheManualListsTheExamplesFiguresWithTheirLabelsAndUnits(t *testing.T) {
	t.Parallel()
	list, rowsOf := listedFigures(t), map[figure.ID][]*listedFigure{}
	for _, name := range Examples() {
		r := example(t, name)
		own, reported := ownFigures(t, r), map[figure.ID]bool{}
		for _, f := range r.figures.Figures() {
			spellings := r.figures.Unprefixed(f.ID)
			bare := spellings[len(spellings)-1]
			rows, known := rowsOf[bare]
			if !known {
				rows = list.matching(string(bare))
				rowsOf[bare] = rows
			}
			for i := 0; len(rows) == 0 && i < len(spellings); i++ { // restart.write_up only looks prefixed
				rows = list.matching(string(spellings[i]))
			}
			for _, row := range rows {
				row.inExample, row.labelled = true, row.labelled || row.labels.MatchString(f.Label)
			}
			hasUnit := func(row *listedFigure) bool { return row.unit == "varies" || row.unit == string(f.Unit) }
			if !slices.ContainsFunc(rows, hasUnit) && !reported[bare] && !own(f.ID) {
				reported[bare] = true
				t.Errorf("for %s, docs/figures.md needs the row\n| `%s` | %s | %s |", name, bare, f.Label, f.Unit)
			}
		}
	}
	source := sourceOfLabels(t)
	unwritten := func(part string) bool { return !strings.Contains(source, strings.Trim(part, " :,")) }
	for _, rows := range list {
		for _, row := range rows {
			described := strings.HasPrefix(row.label, "*")
			if !described && !row.labelled && (row.inExample || slices.ContainsFunc(strings.Split(row.label, "…"), unwritten)) {
				t.Errorf("docs/figures.md calls %s %q, and the program does not", row.id, row.label)
			}
		}
	}
}

// catalogued gives the entries of sections/ids, as general.txt describes them.
func catalogued(t *testing.T) (entries []string) {
	files, err := filepath.Glob("../sections/ids/*.txt")
	must(t, err)
	for _, file := range files {
		if name := filepath.Base(file); name == "fiscal_note.txt" || name == "study.txt" { // their own pages list them
			continue
		}
		for line := range strings.Lines(textOf(t, file)) {
			line, _, _ = strings.Cut(line, "#")
			stem := ""
			if before, after, shared := strings.Cut(line, ":"); shared {
				stem, line = before+".", after
			}
			for ending := range strings.FieldsSeq(line) {
				entries = append(entries, stem+ending)
			}
		}
	}
	return entries
}

func TestTheManualListsTheIDsThatAPlanCouldHaveAndNoOthers(t *testing.T) {
	t.Parallel()
	page, g := manualPage(t, "figures"), example(t, "starter").figures
	_, words, _ := strings.Cut(page, "\n## Words and lists\n")
	var ids []string
	for _, match := range slices.Concat(figureRow.FindAllStringSubmatch(page, -1), quotedID.FindAllStringSubmatch(words, -1)) {
		if ids = append(ids, match[1]); !g.Foreseen(figure.ID(asExample(match[1]))) {
			t.Errorf("docs/figures.md lists %s, and sections/ids does not", match[1])
		}
	}
	listed := anyOfIDs(ids...)
	for _, entry := range catalogued(t) {
		stem, _, varies := strings.Cut(entry, "*")
		switch {
		case strings.HasSuffix(entry, "."):
			if !strings.Contains(page, "`"+strings.NewReplacer(".*", ".NAME", "*", "N").Replace(entry)+"`") {
				t.Errorf("docs/figures.md lacks the prefix %s", entry)
			}
		case !varies && slices.Contains(ids, entry), varies && listed.MatchString(asExample(entry)):
		case strings.HasSuffix(entry, "*") && slices.ContainsFunc(ids, func(id string) bool { return strings.HasPrefix(id, stem) }):
		case strings.HasPrefix(entry, "cash_flow.*") && slices.Contains(ids, strings.Replace(entry, "*", "yN", 1)):
		default:
			t.Errorf("docs/figures.md lacks %s", entry)
		}
	}
}
