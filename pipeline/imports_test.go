package pipeline

import (
	"go/build"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// layers lists the packages in the order that data moves. A package may import only earlier layers.
var layers = [][]string{
	{"diag", "english", "spelling", "vector", "typography", "picture", "fixtures", "templates", "docs"},
	{"formula", "plan", "output", "office", "browser"},
	{"census", "figure", "wording", "table", "settings"},
	{"rates", "censusfile", "synth", "memberrow", "taken"}, // read
	{"folder"},
	{"review"},
	{"valuation"},
	{"ledger", "study"}, // calculate
	{"members", "basis", "assets", "liability"},
	{"funding"},
	{"gainloss", "accounting", "outlook", "groups"},
	{"statute", "rules", "disclosure"},
	{"sections"},
	{"document"},
	{"compose", "tieout", "figurefile", "nextyear", "terms"},
	{"diff", "explain", "fiscalnote", "sample", "palette"},
	{"chart"},
	{"pdf", "web", "workbook", "plaintext"}, // render
	{"pipeline"},
	{"annuary", "bench", "roll"},
}

// onlyImports narrows that for the packages that design keeps apart from the calculation.
var onlyImports = map[string][]string{
	"annuary":   {"pipeline"},
	"pdf":       {"document", "figure", "diag", "chart", "palette", "picture", "typography"},
	"web":       {"document", "figure", "formula", "chart", "palette", "picture", "typography"},
	"chart":     {"document", "figure", "palette", "typography"},
	"workbook":  {"document", "figure", "formula", "palette", "english", "typography"},
	"plaintext": {"document", "figure", "table"},
	"compose":   {"document", "figure", "formula", "diag", "taken"},
}

func TestImportsFollowTheStages(t *testing.T) {
	const module = "github.com/annuary/annuary/"
	layerOf := func(name string) int {
		return slices.IndexFunc(layers, func(layer []string) bool { return slices.Contains(layer, name) })
	}
	must(t, fs.WalkDir(os.DirFS(".."), ".", func(dir string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.IsDir() {
			return err
		}
		if entry.Name() == "testdata" || dir != "." && strings.HasPrefix(entry.Name(), ".") {
			return fs.SkipDir
		}
		pkg, _ := build.ImportDir(filepath.Join("..", dir), 0) // most folders hold no Go
		name := path.Base(dir)
		if len(pkg.GoFiles) > 0 && layerOf(name) < 0 {
			t.Errorf("%s has no place among the stages", dir)
		}
		for _, imported := range pkg.Imports {
			only, narrowed := onlyImports[name]
			switch used := path.Base(imported); {
			case used == "fpdf" && name != "pdf":
				t.Errorf("%s imports the PDF library, which one package wraps", dir)
			case !strings.HasPrefix(imported, module):
			case layerOf(used) >= layerOf(name) || narrowed && !slices.Contains(only, used):
				t.Errorf("%s imports %s, against the direction of the stages", dir, used)
			}
		}
		return nil
	}))
}
