package pipeline

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/annuary/annuary/fixtures"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/folder"
	"github.com/annuary/annuary/pipeline/internal/output"
	"github.com/annuary/annuary/pipeline/internal/synth"
	"github.com/annuary/annuary/templates"
)

// tablesDir is where an example keeps the summary tables of its census.
const tablesDir = "tables"

// synthRecord lists the censuses that were generated, so that they alone can be replaced.
const synthRecord = "census/.synth"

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
	files, err := readAll(fixture, ".")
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

// Synth writes into dir a synthetic census that fits the summary tables in the folder tables, for this
// year and last or for the years of their experience. Scale multiplies the membership. It returns the paths
// that it wrote. It replaces a census that it wrote before and that nobody has changed, and no other file.
func Synth(ctx context.Context, tables, dir string, scale int) (_ []string, err error) {
	defer diag.Itemize(&err)
	files, err := synthesize(os.DirFS(tables), scale)
	if err != nil {
		return nil, err
	}
	return output.Renew(ctx, dir, files, synthRecord)
}

// SynthFullSize is Synth with a row for each member, even where the tables ask for weighted rows.
func SynthFullSize(ctx context.Context, tables, dir string) (_ []string, err error) {
	defer diag.Itemize(&err)
	files, err := censusFiles(synth.FullSize(os.DirFS(tables)))
	if err != nil {
		return nil, err
	}
	return output.Renew(ctx, dir, files, synthRecord)
}

// SynthNextYear writes into dir the census of the members that Synth makes, a year later. It returns
// the paths that it wrote.
func SynthNextYear(ctx context.Context, tables, dir string) ([]string, error) {
	file, err := synth.NextYear(os.DirFS(tables))
	if err != nil {
		return nil, err
	}
	return output.Renew(ctx, dir, []output.File{output.File(file)}, synthRecord)
}

func synthesize(tables fs.FS, scale int) ([]output.File, error) {
	return censusFiles(synth.Generate(tables, scale))
}

func censusFiles(generated []synth.File, err error) ([]output.File, error) {
	var files []output.File
	for _, file := range generated {
		files = append(files, output.File{Name: file.Name, Content: file.Content})
	}
	return files, err
}

// readAll reads every file under dir, which need not exist.
func readAll(fsys fs.FS, dir string) ([]output.File, error) {
	var files []output.File
	err := fs.WalkDir(fsys, dir, func(name string, entry fs.DirEntry, err error) error {
		if name == dir && errors.Is(err, fs.ErrNotExist) {
			return nil
		}
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := fs.ReadFile(fsys, name)
		files = append(files, output.File{Name: name, Content: content})
		return err
	})
	return files, err
}

// Templates lists the built-in templates.
func Templates() []string {
	names, _ := fs.Glob(templates.Files, "*"+templateExtension) // the pattern is valid
	for i, name := range names {
		names[i] = strings.TrimSuffix(name, templateExtension)
	}
	return append(names, builtInAdditions...)
}

// CopyTemplate copies a built-in template into a valuation folder or a firm's, to be edited. A valuation
// whose firm has its own version is given that. It returns the copy's path.
func CopyTemplate(ctx context.Context, dir, name string) (_ string, err error) {
	defer diag.Itemize(&err)
	name = strings.TrimSuffix(name, templateExtension)
	if !slices.Contains(Templates(), name) {
		return "", diag.Problem{Cause: fmt.Sprintf("there is no built-in template %q", name), Remedy: "Choose one of: " + strings.Join(Templates(), ", ") + "."}
	}
	_, notValuation := os.Stat(filepath.Join(dir, folder.MainFile))
	if _, notFirm := os.Stat(filepath.Join(dir, folder.FirmFile)); notValuation != nil && notFirm != nil {
		return "", diag.Problem{At: diag.Position{File: dir}, Cause: "this is not a valuation folder", Remedy: "Name the folder that holds " + folder.MainFile + ", or a firm's, which holds " + folder.FirmFile + "."}
	}
	content, err := inheritedTemplate(dir, name+templateExtension)
	if err != nil {
		return "", err
	}
	paths, err := output.Add(ctx, dir, []output.File{{Name: templatesDir + "/" + name + templateExtension, Content: content}})
	return strings.Join(paths, ""), err
}
