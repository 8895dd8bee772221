package folder

import (
	"fmt"
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/formula"
	"github.com/annuary/annuary/pipeline/internal/settings"
	"github.com/annuary/annuary/pipeline/internal/table"
	"github.com/annuary/annuary/pipeline/internal/taken"
)

// A folder of an earlier format may use, for things of its own, names that are now built in. They are
// found before anything is calculated, so that no built-in formula takes one of them up.

// FormatLine starts a table of history that is of the newest format, in a folder that is not.
var FormatLine = fmt.Sprintf("# format = %d", taken.NewestFormat)

var (
	figureDirective = regexp.MustCompile(`^\s*@figure\s+(?:\$\w+\.)*([\w.]+)\s*\|`)
	word            = regexp.MustCompile(`\w+`)
	possibleID      = regexp.MustCompile(`[a-z][\w.]*\w`)
	optionalID      = regexp.MustCompile(`(?:^|[|{\s])\?[\w.$]+`)
	variableOrText  = regexp.MustCompile(`\$\w+\.|"[^"]*"`)
	// The keys, under [funding] and [accounting], that hold a formula over figures or the name of a basis.
	formulaKeys = []string{"amount", "eri", "state_eri_receivable", "liability", "target", "limit"}
	basisKeys   = []string{"basis", "base"}
)

// OwnNames is nil unless the folder that was read is of an earlier format.
func (r *Recorder) OwnNames() *taken.Own { return r.own }

// findOwnNames leaves any fault in a file to the reading proper.
func (r *reader) findOwnNames(format int, tree *settings.Node) {
	files, bases := r.fsys, tree.Get(basisKey)
	r.own = taken.NewOwn(format, bases.Keys())
	if recorder, ok := files.(*Recorder); ok {
		files = recorder.fsys // a look at a file is not a use of it
		if recorder.own == nil {
			recorder.own = r.own
		}
	}
	for _, name := range bases.Keys() {
		r.own.AddBasis(bases.Get(name).At, name)
	}
	texts := slices.Concat(r.findInTemplates(files), tree.Get("funding").Strings(), tree.Get("accounting").Strings())
	named := map[figure.ID]bool{}
	for _, id := range possibleID.FindAllString(strings.Join(texts, " "), -1) {
		for more := true; more; _, id, more = strings.Cut(id, ".") { // with and without its prefixes
			named[figure.ID(id)] = true
		}
	}
	words := word.FindAllString(strings.Join(texts, " "), -1)
	for _, name := range tablesIn(files, InputsDir) {
		eachID(files, name, func(at diag.Position, id figure.ID) {
			if mayBeNamed(id, words) {
				r.own.AddFigure(at, id)
			} else {
				r.own.AddUnnamedInput(at, id)
			}
		})
	}
	for _, name := range tablesIn(files, HistoryDir) {
		if !hasFormatLine(files, name) {
			eachID(files, name, func(at diag.Position, id figure.ID) {
				if named[id] {
					r.own.AddFigure(at, id)
				}
			})
		}
	}
}

// mayBeNamed allows for an id that a template puts together from a row, a column or a variable.
func mayBeNamed(id figure.ID, words []string) bool {
	parts := strings.Split(string(id), ".")
	return !slices.ContainsFunc(parts[max(0, len(parts)-2):], func(part string) bool { return !slices.Contains(words, part) })
}

func (r *reader) findInTemplates(files fs.FS) (texts []string) {
	names, _ := fs.Glob(files, "templates/*.tmpl") // the pattern is valid
	for _, name := range names {
		r.own.AddTemplate(diag.Position{File: name}, strings.TrimSuffix(path.Base(name), ".tmpl"))
		text, _ := ReadText(files, name)
		for i, line := range strings.Split(text, "\n") {
			if found := figureDirective.FindStringSubmatch(line); found != nil {
				r.own.AddFigure(diag.Position{File: name, Line: i + 1}, figure.ID(found[1]))
			}
			for _, id := range askedAfter(line) {
				r.own.AddFigure(diag.Position{File: name, Line: i + 1}, figure.ID(id))
			}
		}
		texts = append(texts, text)
	}
	return texts
}

// askedAfter lists the ids that a template's line tests for, or prints only if they exist. An earlier
// release accepted those with no value at all, so a built-in figure must not now answer for them.
func askedAfter(line string) []string {
	asked, isCondition := strings.CutPrefix(strings.TrimSpace(line), "@if ")
	if !isCondition {
		asked = strings.Join(optionalID.FindAllString(line, -1), " ")
	}
	return slices.DeleteFunc(possibleID.FindAllString(variableOrText.ReplaceAllString(asked, ""), -1), func(id string) bool { return !strings.Contains(id, ".") })
}

func eachID(files fs.FS, name string, visit func(diag.Position, figure.ID)) {
	if t, err := table.Read(files, name, table.Spec{Columns: []table.Column{figureColumn}}); err == nil {
		for _, row := range t.Rows {
			visit(row.At, idOf(row))
		}
	}
}

func idOf(row table.Row) figure.ID { return figure.ID(strings.ToLower(row.Text("figure"))) }

func hasFormatLine(files fs.FS, name string) bool {
	text, _ := ReadText(files, name) // a workbook has none
	return strings.HasPrefix(text, FormatLine)
}

// withOwnNames gives the settings with the names that the folder's own bases and figures go by.
func (r *reader) withOwnNames(tree *settings.Node) *settings.Node {
	if tree == nil || len(r.own.Warnings()) == 0 {
		return tree
	}
	tree = tree.Rewritten(func(keys []string, text string) string {
		switch key := keys[len(keys)-1]; {
		case !slices.Contains(keys, "funding") && !slices.Contains(keys, "accounting"):
		case slices.Contains(basisKeys, key):
			return r.own.Basis(text)
		case slices.Contains(formulaKeys, key):
			return r.ownFormula(text)
		}
		return text
	})
	bases := tree.Get(basisKey)
	if !bases.IsTable() {
		return tree
	}
	renamed := settings.Table(bases.At)
	for _, name := range bases.Keys() {
		basis := bases.Get(name)
		if r.own.Basis(name) != name && basis.IsTable() && basis.Get("label") == nil {
			basis = basis.With("label", settings.Text(basis.At, name)) // so that the report reads as it did
		}
		renamed = renamed.With(r.own.Basis(name), basis)
	}
	return tree.With(basisKey, renamed)
}

func (r *reader) ownFormula(text string) string {
	rename := func(name string) string { return string(r.own.Figure(figure.ID(name))) }
	parsed, err := formula.Parse(text)
	if err != nil || !slices.ContainsFunc(parsed.Names(), func(name string) bool { return rename(name) != name }) {
		return text
	}
	return parsed.Rename(rename).String()
}
