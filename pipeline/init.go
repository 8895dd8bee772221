package pipeline

import (
	"context"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/annuary/annuary/fixtures"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/output"
)

// tablesDir is where an example keeps the summary tables of its census.
const tablesDir = "tables"

// Examples lists the names that Init takes.
func Examples() []string {
	entries, _ := fs.ReadDir(fixtures.Files, ".") // embedded, so it cannot fail
	var names []string
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return names
}

// Init writes an example valuation into a new folder, with its synthetic census.
func Init(ctx context.Context, dir, example string) (err error) {
	defer diag.Itemize(&err)
	if !slices.Contains(Examples(), example) {
		return diag.Problem{Cause: fmt.Sprintf("there is no example %q", example), Remedy: "Choose one of: " + strings.Join(Examples(), ", ") + "."}
	}
	if err := output.CheckNew(dir); err != nil {
		return err
	}
	fixture, err := fs.Sub(fixtures.Files, example)
	if err != nil {
		return err
	}
	files, err := output.ReadAll(fixture, ".")
	if err != nil {
		return err
	}
	if _, err := fs.Stat(fixture, tablesDir); err == nil {
		tables, _ := fs.Sub(fixture, tablesDir) // the name is valid
		census, err := synthesize(tables, 1)
		if err != nil {
			return err
		}
		files = append(append(files, census...), output.Record(census, synthRecord))
	}
	return output.Create(ctx, dir, files)
}
