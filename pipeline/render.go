package pipeline

import (
	"bytes"
	"context"
	"errors"
	"path/filepath"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/figurefile"
	"github.com/annuary/annuary/pipeline/internal/output"
	"github.com/annuary/annuary/pipeline/internal/pdf"
	"github.com/annuary/annuary/pipeline/internal/plaintext"
	"github.com/annuary/annuary/pipeline/internal/review"
	"github.com/annuary/annuary/pipeline/internal/tieout"
	"github.com/annuary/annuary/pipeline/internal/web"
	"github.com/annuary/annuary/pipeline/internal/workbook"
)

// What a build writes, beside figures.json.
const (
	reportFile   = "report.pdf"
	pageFile     = "report.html"
	workbookFile = "workbook.xlsx"
	findingsFile = "findings.csv"
	tieOutFile   = "tieout.csv"
	membersFile  = "members.csv"
	exhibitsDir  = "exhibits/"
	groupsDir    = "cost_groups/"
)

func isOutput(name string) bool {
	return slices.Contains([]string{reportFile, pageFile, workbookFile, figurefile.Name, findingsFile, tieOutFile, membersFile}, name) || name+"/" == exhibitsDir || name+"/" == groupsDir
}

// render makes every output in memory, side by side.
func (r *run) render(context.Context) error {
	r.announce("rendering")
	type renderer struct {
		name   string
		render func() ([]byte, error)
	}
	var pdfWarnings []string
	renderers := []renderer{
		{reportFile, func() ([]byte, error) {
			printed, err := pdf.Render(r.forPrint(r.report))
			pdfWarnings = printed.Warnings
			return printed.Bytes, err
		}},
		{pageFile, func() ([]byte, error) { return web.Render(r.report) }},
		{workbookFile, func() ([]byte, error) {
			book, err := workbook.Render(r.report)
			return book.Bytes, err
		}},
		{figurefile.Name, func() ([]byte, error) { return r.figureFile().Encode() }},
	}
	if r.publication == nil {
		renderers = append(renderers, renderer{findingsFile, func() ([]byte, error) { return findingsCSV(r.reviewed) }})
	}
	if r.tieOut != nil {
		renderers = append(renderers, renderer{tieOutFile, func() ([]byte, error) { return tieout.CSV(r.tieOut) }})
	}
	if r.options.Members {
		renderers = append(renderers, renderer{membersFile, r.membersCSV})
	}
	for _, own := range r.groupReports {
		name, _ := figure.SplitGroup(own.group.ID)
		renderers = append(renderers, renderer{groupsDir + name + ".pdf", func() ([]byte, error) {
			printed, err := pdf.Render(r.forPrint(own.document(*r.report)))
			return printed.Bytes, err
		}})
	}

	files := make([]output.File, len(renderers))
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	start := func(i int) {
		group.Go(func() error {
			content, err := renderers[i].render()
			files[i] = output.File{Name: renderers[i].name, Content: content}
			return err
		})
	}
	// The workbook takes as long as all the rest, so it must not wait its turn.
	longest := slices.IndexFunc(renderers, func(each renderer) bool { return each.name == workbookFile })
	start(longest)
	for i := range renderers {
		if i != longest {
			start(i)
		}
	}
	var exhibits []output.File
	group.Go(func() error { exhibits = r.exhibitTexts(); return nil })
	err := group.Wait()
	r.files, r.warnings = slices.Concat(files, exhibits), append(r.warnings, pdfWarnings...)
	return err
}

func (r *run) exhibitTexts() []output.File {
	var files []output.File
	for _, exhibit := range append(r.report.Exhibits(), r.report.Undrawn()...) {
		files = append(files, output.File{Name: exhibitsDir + exhibit.ID + ".txt", Content: []byte(plaintext.Exhibit(exhibit))})
	}
	return files
}

func findingsCSV(reviewed census.Review) ([]byte, error) {
	var out bytes.Buffer
	err := review.WriteFindings(&out, reviewed)
	return out.Bytes(), err
}

// writeFindings lists the faults that stopped a run before its review, so that an empty file never
// passes for a clean census.
func (r *run) writeFindings(failure error) error {
	if r.options.Findings == "" || errors.Is(failure, context.Canceled) {
		return nil
	}
	if r.written && output.SameFile(r.options.Findings, filepath.Join(r.outDir(), findingsFile)) {
		return nil // the build has just written it
	}
	reviewed := r.reviewed
	if reviewed.Current == nil && reviewed.Findings == nil {
		var problems diag.List
		problems.Merge(failure)
		for _, p := range problems {
			reviewed.Findings = append(reviewed.Findings, census.Finding{Rule: "unreadable", Severity: census.Error, At: p.At, Detail: p.Cause + ". " + p.Remedy})
		}
	}
	content, err := findingsCSV(reviewed)
	if err != nil {
		return err
	}
	return output.Save(r.options.Findings, content)
}

// forPrint is a report as its PDF has it.
func (r *run) forPrint(d *document.Document) *document.Document {
	if r.plan.Report.Formulas {
		return d
	}
	return d.WithoutTechnical()
}
