package pipeline

import (
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/folder"
)

// warnUnused points out what the user wrote and the report ignores, which is usually a misspelling.
func (r *run) warnUnused(dir fs.FS) {
	var unused diag.List
	unread := func(pattern string) []string {
		names, _ := fs.Glob(dir, pattern) // the patterns are valid
		return slices.DeleteFunc(names, func(name string) bool {
			return strings.HasPrefix(path.Base(name), ".") || slices.ContainsFunc(r.report.Inputs, func(f document.InputFile) bool { return f.Name == name })
		})
	}
	for _, name := range unread(templatesDir + "/*") {
		unused.Add(diag.Position{File: name}, "the report does not include this file", "Name it after a built-in template, or @include it from one.")
	}
	for _, name := range unread("*.toml") {
		unused.Add(diag.Position{File: name}, "this file is not read", "Settings belong in "+strings.Join(folder.SettingsFiles, ", ")+".")
	}

	g := r.report.Figures
	var known []figure.ID
	used := map[figure.ID]bool{}
	for _, id := range g.IDs() {
		if _, base := figure.SplitYear(id); !used[base] {
			used[base], known = true, append(known, base)
		}
	}
	for _, entry := range r.plan.Entries {
		id := figure.ID(entry.Figure)
		switch {
		case entry.YearsAgo == 0 && g.Figure(id) == nil:
			unused.Add(entry.At, "nothing uses the input "+entry.Figure, diag.Suggest(id, known))
		case !used[id]:
			// History rightly outlives a mechanism, so only a likely slip is worth a word.
			if meant, ok := diag.Misspelt(id, known); ok {
				unused.Add(entry.At, "nothing uses the history of "+entry.Figure, "Did you mean "+string(meant)+"?")
			}
		}
	}
	for _, problem := range unused {
		r.warnings = append(r.warnings, problem.Error())
	}
}
