package pipeline

import (
	"context"
	"os"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/compose"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/folder"
	"github.com/annuary/annuary/pipeline/internal/terms"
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
	source := r.templateSource(root.FS())

	p, publication := r.plan, r.publishing()
	signers, err := r.signatureLines()
	if err != nil {
		return err
	}
	r.mentioned = nil
	mention := func(id figure.ID) { r.mentioned = append(r.mentioned, id) }
	r.groupReports = nil
	separate := func(group figure.Item, sections []document.Section) {
		r.groupReports = append(r.groupReports, groupReport{group, sections})
	}
	if r.terms, err = terms.Of(p); err != nil {
		return err
	}
	sections, figures, err := compose.Report(r.terms.Shield(r.figures), compose.Templates{
		Find: source.find, Root: publication.root, Owns: publication.owns, Additions: source.additions(), Mention: mention, Separate: separate,
		Standard: templates.Files, Omit: r.omissions(), Picture: source.templatePicture, Own: r.inputs.OwnNames(),
	}, signers)
	if err != nil {
		return err
	}
	r.report = &document.Document{
		Title: p.Identity.Name, Subtitle: publication.subtitle,
		Cover: r.coverLines(), Notice: r.notice(), Date: publication.date, Draft: !publication.final,
		Firm: r.firm, Version: Version, Inputs: r.inputFiles(source.overrides),
		Sections: sections, Figures: figures, Guide: publication.guide,
	}
	r.warnOfUnprintedDisclosures() // while the report and the figures have the same words
	r.applyTerms()
	r.warnOf(figures.Warnings()...)
	r.warnOfUnusedTemplates(root.FS())
	if r.publication != nil {
		return failedChecks(r.report.Figures)
	}
	r.warnOfStaleCopies()
	r.warnOfUnprintedAmountDue()
	r.warnUnused(root.FS())
	r.warnOfFirmsSlips()
	r.warnOfOmissions()
	r.warnBeforeSigning()
	published := folder.Record(os.DirFS(r.dir))
	if r.tieOut, err = tieout.Compare(published, figures); err != nil {
		r.tieOut, r.warnings = nil, append(r.warnings, err.Error())
	}
	r.tieOutFiles = filesRead(published)
	return failedChecks(r.report.Figures)
}

func (r *run) checkTemplates() error {
	root, err := os.OpenRoot(r.dir)
	if err != nil {
		return err
	}
	defer func() { _ = root.Close() }()
	source := r.templateSource(root.FS())
	return compose.Check(compose.Templates{Find: source.find, Additions: source.additions(), Own: r.inputs.OwnNames()})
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
	return slices.Compact(files) // a picture may serve both the settings and a template
}

func filesRead(from *folder.Recorder) (files []document.InputFile) {
	for _, name := range from.Names() {
		files = append(files, document.InputFile{Name: name, SHA256: from.SHA256(name)})
	}
	return files
}
