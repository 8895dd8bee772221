package pipeline

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/compose"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/folder"
	"github.com/annuary/annuary/pipeline/internal/table"
	"github.com/annuary/annuary/pipeline/internal/tieout"
	"github.com/annuary/annuary/templates"
)

const (
	templatesDir      = "templates"
	additionsDir      = "additions"
	templateExtension = ".tmpl"
)

func (r *run) compose(context.Context) error {
	r.announce("composing")
	r.report, r.warnings = nil, nil
	// A Root refuses a link that leads out of the folder.
	root, err := os.OpenRoot(r.dir)
	if err != nil {
		return err
	}
	defer func() { _ = root.Close() }()
	source := &templateSource{folder: root.FS()}

	p, publication := r.plan, r.publishing()
	var signers []document.Signer
	for _, signer := range p.Firm.Signers {
		signers = append(signers, document.Signer{Name: signer.Name, Title: signer.Title})
	}
	if signers == nil {
		signers = []document.Signer{{Title: "Signing actuary"}}
	}
	r.mentioned = nil
	mention := func(id figure.ID) { r.mentioned = append(r.mentioned, id) }
	r.groupReports = nil
	separate := func(group figure.Item, sections []document.Section) {
		r.groupReports = append(r.groupReports, groupReport{group, sections})
	}
	sections, figures, err := compose.Report(r.figures, compose.Templates{
		Find: source.find, Root: publication.root, Owns: publication.owns, Additions: source.additions(), Mention: mention, Separate: separate,
	}, signers)
	if err != nil {
		return err
	}
	r.report = &document.Document{
		Title: p.Identity.Name, Subtitle: publication.subtitle,
		Cover: r.coverLines(), Notice: r.notice(), Date: p.Report.Date, Draft: !p.Report.Final,
		Firm: r.firm, Version: Version, Inputs: r.inputFiles(source.overrides),
		Sections: sections, Figures: figures, Guide: publication.guide,
	}
	for _, warning := range figures.Warnings() {
		r.warnings = append(r.warnings, warning.Error())
	}
	r.warnOfUnusedTemplates(root.FS())
	if r.publication != nil {
		return failedChecks(figures)
	}
	r.warnUnused(root.FS())
	published := folder.Record(os.DirFS(r.dir))
	if r.tieOut, err = tieout.Compare(published, figures); err != nil {
		r.tieOut, r.warnings = nil, append(r.warnings, err.Error())
	}
	r.tieOutFiles = filesRead(published)
	return failedChecks(figures)
}

func (r *run) checkTemplates() error {
	root, err := os.OpenRoot(r.dir)
	if err != nil {
		return err
	}
	defer func() { _ = root.Close() }()
	source := &templateSource{folder: root.FS()}
	return compose.Check(compose.Templates{Find: source.find, Additions: source.additions()})
}

func (r *run) notice() string {
	if r.plan.Report.Notice == "" && r.plan.Data.Synthetic {
		return "The census is synthetic."
	}
	return r.plan.Report.Notice
}

func (r *run) coverLines() []string {
	var lines []string
	if sponsor := r.plan.Identity.Sponsor; sponsor != "" {
		lines = append(lines, "Sponsor: "+sponsor)
	}
	return lines
}

func (r *run) inputFiles(overrides []document.InputFile) []document.InputFile {
	files := slices.Concat(overrides, filesRead(r.inputs))
	slices.SortFunc(files, func(a, b document.InputFile) int { return strings.Compare(a.Name, b.Name) })
	return files
}

func filesRead(from *folder.Recorder) (files []document.InputFile) {
	for _, name := range from.Names() {
		files = append(files, document.InputFile{Name: name, SHA256: from.SHA256(name)})
	}
	return files
}

// templateSource finds the folder's own template before the built-in one.
type templateSource struct {
	folder    fs.FS
	overrides []document.InputFile
}

func (t *templateSource) find(name string) (file, text string, err error) {
	name += templateExtension
	file = path.Join(templatesDir, name)
	raw, err := folder.ReadSmall(t.folder, file)
	switch {
	case err == nil:
		t.overrides = append(t.overrides, document.InputFile{Name: file, SHA256: fmt.Sprintf("%x", sha256.Sum256(raw))})
		text, err = table.DecodeText(file, raw)
		return file, text, err
	case !errors.Is(err, fs.ErrNotExist):
		return "", "", diag.Problem{At: diag.Position{File: file}, Cause: "cannot be read: " + err.Error(), Remedy: "A template must be an ordinary file inside the valuation folder."}
	}
	raw, err = fs.ReadFile(templates.Files, name)
	return compose.BuiltIn + name, string(raw), err
}

// builtInAdditions are in the order that their lines take where several add at one point.
var builtInAdditions = []string{
	"additions/cola_phase_in", "additions/assumption_phase_in", "additions/enhancement_fund", "additions/excess_assets",
	"additions/lottery", "additions/medical_fund", "additions/incentives", "additions/employer_pages", "additions/year_between", "additions/fiscal_year",
	"additions/cost_groups", "additions/rules",
}

// additions lists the built-in ones, and then the folder's own by name.
func (t *templateSource) additions() []string {
	names := slices.Clone(builtInAdditions)
	own, _ := fs.Glob(t.folder, path.Join(templatesDir, additionsDir, "[^.]*"+templateExtension)) // the pattern is valid
	for _, file := range own {
		if name := path.Join(additionsDir, strings.TrimSuffix(path.Base(file), templateExtension)); !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}
