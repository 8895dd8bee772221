package pipeline

import (
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/english"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/output"
	"github.com/annuary/annuary/pipeline/internal/taken"
	"github.com/annuary/annuary/templates"
)

// asFirstReleased are the built-in templates that are still as release 1.0.0 had them, so that a copy lacks nothing.
var asFirstReleased = []string{"exhibit_columns.tmpl", "lottery.tmpl", "replication_columns.tmpl", "summary_local.tmpl"}

// isOlderFormat reports whether the folder was written for an earlier release.
func (r *run) isOlderFormat() bool { return r.inputs.OwnNames() != nil }

// staleCopies names the templates with which a folder of an earlier format replaces built-in ones that have since changed.
func (r *run) staleCopies() (names []string) {
	if !r.isOlderFormat() {
		return nil
	}
	for _, file := range r.report.Inputs {
		name, isTemplate := strings.CutPrefix(file.Name, templatesDir+"/")
		if !isTemplate || slices.Contains(asFirstReleased, name) || r.inputs.OwnNames().HasTemplate(strings.TrimSuffix(name, templateExtension)) {
			continue
		}
		if builtIn, err := fs.ReadFile(templates.Files, name); err == nil && output.Digest(builtIn) != file.SHA256 {
			names = append(names, name)
		}
	}
	return names
}

func (r *run) warnOfStaleCopies() {
	names := r.staleCopies()
	if names == nil {
		return
	}
	r.warn(diag.Position{File: templatesDir},
		"the folder's format is older than this release, so these copies of built-in templates predate its corrections, and may print wrong statements or leave out exhibits: "+english.Series(names, "and"),
		fmt.Sprintf("Move them aside, and write format = %d in valuation.toml once nothing of your own is left to rename. "+
			"Then run `annuary template DIR NAME` for each, compare it with yours, and make your changes again. `annuary manual upgrading` says what was corrected.", taken.NewestFormat))
}

// warnOfUnprintedAmountDue finds a section in the user's own words whose reader could take the determined
// contribution for the one to be paid.
func (r *run) warnOfUnprintedAmountDue() {
	g := r.report.Figures
	due, determined := g.Figure("contribution.due"), g.Figure("contribution.total")
	if due == nil || determined == nil || due.Value.Equal(determined.Value) {
		return
	}
	isDue := func(id figure.ID) bool { // fixed.contribution will do as well
		f := g.Figure(id)
		return f != nil && f.Unit == figure.Dollars && f.Value.Equal(due.Value)
	}
	for _, section := range r.report.Sections {
		if section.Omitted || !slices.Contains([]string{"letter", "trustees", "summary"}, section.ID) {
			continue
		}
		name := path.Join(templatesDir, section.ID+templateExtension)
		files := []string{name, inFirm(name)}
		if i := slices.IndexFunc(files, r.builtFrom); i >= 0 && !slices.ContainsFunc(figuresPrinted(section), isDue) {
			r.warn(diag.Position{File: files[i]},
				fmt.Sprintf("this section never prints the contribution that is due, %s, which differs from the actuarially determined %s", due.Text(due.Format()), determined.Text(determined.Format())),
				"Print {contribution.due} where you say what the employer pays. contribution.total is the determined amount.")
		}
	}
}

// figuresPrinted lists the figures in a section's prose, highlights and tables.
func figuresPrinted(section document.Section) (ids []figure.ID) {
	var spans []document.Span
	var rows []document.Row
	for _, block := range section.Blocks {
		switch block := block.(type) {
		case *document.Paragraph:
			spans = append(spans, block.Spans...)
		case *document.Highlights:
			rows = append(rows, block.Rows...)
		case *document.Exhibit:
			rows = append(rows, block.Rows...)
		}
	}
	for _, row := range rows {
		for _, cell := range row.Cells {
			if ids = append(ids, cell.Figure); cell.Spans != nil {
				spans = append(spans, *cell.Spans...)
			}
		}
	}
	for _, span := range spans {
		ids = append(ids, span.Figure)
	}
	return ids
}
