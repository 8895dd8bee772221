package pipeline

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/folder"
	"github.com/annuary/annuary/pipeline/internal/output"
)

// markPrefix and a root template name the empty file that says which publication an output folder
// holds. The valuation report has none.
const markPrefix = ".annuary-of-"

func (r *run) mark() string {
	if r.publication == nil {
		return ""
	}
	return markPrefix + r.publication.root
}

func markOf(written []string) string {
	if i := slices.IndexFunc(written, func(name string) bool { return strings.HasPrefix(name, markPrefix) }); i >= 0 {
		return written[i]
	}
	return ""
}

// checkOut keeps one publication from replacing another, whose files have the same names, and keeps
// all but the valuation report away from the inputs of any valuation folder.
func (r *run) checkOut(context.Context) error {
	out := r.outDir()
	refuse := func(cause string) error {
		return diag.Problem{At: diag.Position{File: out}, Cause: cause + "; nothing was replaced", Remedy: "Choose another folder with --out."}
	}
	if written := output.Written(out); len(written) > 0 {
		if mark := markOf(written); mark != r.mark() {
			held := map[string]string{"": "a valuation report", markPrefix + fiscalNoteRoot: "a fiscal note", markPrefix + studyRoot: "an experience study"}[mark]
			return refuse("this folder holds " + held)
		}
	}
	if r.publication == nil {
		return nil
	}
	if output.SameFile(out, r.dir) {
		return refuse("this is the valuation folder itself")
	}
	if isValuation(out) {
		return refuse("this is a valuation folder")
	}
	homes := []string{r.dir}
	for dir, _ := filepath.Abs(out); dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if isValuation(filepath.Dir(dir)) {
			homes = append(homes, filepath.Dir(dir))
		}
	}
	for _, home := range homes {
		for _, name := range []string{"out", "census", "rates", "tables", folder.ProposalsDir, folder.HistoryDir, folder.InputsDir, folder.PriorDir, templatesDir} {
			if output.IsWithin(out, filepath.Join(home, name)) {
				return refuse("the valuation keeps " + name + "/ for itself")
			}
		}
	}
	return nil
}

func isValuation(dir string) bool { return exists(filepath.Join(dir, folder.MainFile)) }

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// isPublished also knows a copy of an output folder that has lost its hidden list of files.
func isPublished(name string, outs ...string) bool {
	file, _ := filepath.Abs(name)
	for dir := filepath.Dir(file); dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if exists(filepath.Join(dir, pageFile)) && exists(filepath.Join(dir, exhibitsDir)) {
			return true
		}
	}
	return output.IsPublished(name, outs...)
}

// checkPrivate keeps files that name members out of a folder whose contents are published.
func checkPrivate(what string, names []string, outs ...string) error {
	var problems diag.List
	for _, name := range names {
		if isPublished(name, outs...) {
			problems.Add(diag.Position{File: name}, what+" names members, and this folder holds the report that is published", "Write it somewhere else.")
		}
	}
	return problems.Err()
}
