package pipeline

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/figurefile"
	"github.com/annuary/annuary/pipeline/internal/folder"
	"github.com/annuary/annuary/pipeline/internal/output"
	"github.com/annuary/annuary/pipeline/internal/pdf"
	"github.com/annuary/annuary/pipeline/internal/plaintext"
	"github.com/annuary/annuary/pipeline/internal/web"
	"github.com/annuary/annuary/pipeline/internal/workbook"
)

// Answer is what Diff or Explain has to say.
type Answer struct {
	Text     string
	Warnings []string
	// Differs is set when Diff found a difference.
	Differs bool
}

// open reads a figures.json, or values a folder and also returns that run. A valuation whose checks
// fail is opened with a warning, since that is when it most needs a look.
func (a *Answer) open(ctx context.Context, path string, options Options) (*figurefile.Report, *run, error) {
	const remedy = "Name a valuation folder, an output folder or a figures.json."
	at := diag.Position{File: path}
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, nil, diag.Problem{At: at, Cause: "there is no such file or folder", Remedy: remedy}
	case !info.IsDir():
	case isValuation(path):
		r := newRun(path, options)
		err := r.through(ctx, r.read, r.review, r.value, r.calculate, r.compose)
		if r.report == nil || ctx.Err() != nil || err != nil && !errors.Is(err, ErrCheckFailed) {
			return nil, nil, inFolder(path, err)
		}
		if err != nil {
			a.Warnings = append(a.Warnings, path+": "+err.Error())
		}
		return r.figureFile(), r, nil
	case exists(filepath.Join(path, figurefile.Name)):
		path = filepath.Join(path, figurefile.Name)
	default:
		return nil, nil, diag.Problem{At: at, Cause: fmt.Sprintf("this folder holds neither %s nor %s", folder.MainFile, figurefile.Name), Remedy: remedy}
	}
	report, err := figurefile.Read(path)
	if err == nil && options.Liabilities != "" && options.Liabilities != report.Liabilities {
		err = diag.Problem{At: at, Cause: "these figures are already built, so their source of liabilities cannot be chosen", Remedy: "Name the valuation folder instead."}
	}
	return report, nil, err
}

// inFolder says which folder each problem is in, since a comparison reads two.
func inFolder(dir string, err error) error {
	if err == nil || errors.Is(err, context.Canceled) {
		return err
	}
	var problems diag.List
	problems.Merge(err)
	for i := range problems {
		problems[i].At.File = filepath.Join(dir, problems[i].At.File)
	}
	return problems
}

// checkOutputs refuses, before any work is done, a file of no known form, one that is being read, and
// one that a build wrote.
func checkOutputs(names, extensions []string, inputs ...string) error {
	var problems diag.List
	for _, name := range names {
		at := diag.Position{File: name}
		if !slices.Contains(extensions, strings.ToLower(filepath.Ext(name))) {
			problems.Add(at, "the name does not say what to write", "End it with "+strings.Join(extensions, " or ")+".")
		}
		if slices.ContainsFunc(inputs, func(input string) bool {
			return output.SameFile(name, input) || output.SameFile(name, filepath.Join(input, figurefile.Name))
		}) {
			problems.Add(at, "this file is being compared", "Write to another one.")
		} else {
			problems.Merge(output.CheckNotBuilt(name))
		}
	}
	return problems.Err()
}

func (a *Answer) writeDocument(name string, d document.Document) error {
	var content []byte
	switch strings.ToLower(filepath.Ext(name)) {
	case ".pdf":
		d.Cover = append(slices.Clip(d.Cover), "Built with Annuary "+Version)
		printed, err := pdf.Render(&d)
		if err != nil {
			return err
		}
		content, a.Warnings = printed.Bytes, append(a.Warnings, printed.Warnings...)
	case ".html":
		var err error
		if content, err = web.Render(&d); err != nil {
			return err
		}
	case ".xlsx":
		d.Version = Version
		book, err := workbook.Render(&d)
		if err != nil {
			return err
		}
		content = book.Bytes
	default:
		content = []byte(plaintext.Document(&d, false) + output.Signature)
	}
	return output.Save(name, content)
}

func wrote(names []string) string { return "Wrote " + strings.Join(names, ", ") + ".\n" }
