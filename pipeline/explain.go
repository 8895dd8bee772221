package pipeline

import (
	"context"

	"golang.org/x/sync/errgroup"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/explain"
	"github.com/annuary/annuary/pipeline/internal/pdf"
	"github.com/annuary/annuary/pipeline/internal/plaintext"
	"github.com/annuary/annuary/pipeline/internal/workbook"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/valuation"
)

// ExplainOptions are the choices of an explanation.
type ExplainOptions struct {
	// Liabilities overrides the folder's source of liabilities.
	Liabilities plan.LiabilitySource
	// Depth is how many levels of a figure's tree are shown.
	Depth int
	// All cuts no list or formula short.
	All bool
	// Out names files for a member's projection, each in the form of its extension: .txt, .xlsx or .pdf.
	Out []string
	// Colour styles a member's projection for a terminal.
	Colour bool
	// Progress is as in Options.
	Progress func(stage string, done, total int)
}

// Explain follows a figure to its sources. The query is an id, a number as printed, or words of a
// label. Path is a valuation folder; an output folder or a figures.json gives all but page and cell.
func Explain(ctx context.Context, path, query string, options ExplainOptions) (_ *Answer, err error) {
	defer diag.Itemize(&err)
	answer := &Answer{}
	report, r, err := answer.open(ctx, path, Options{Liabilities: options.Liabilities, Progress: options.Progress})
	if err != nil {
		return nil, err
	}
	shown := explain.Options{Depth: options.Depth, All: options.All}
	if r != nil {
		shown.Render = r.locateFigures
	}
	answer.Text, err = explain.NewReport(report).Explain(query, shown)
	return answer, err
}

// locateFigures renders as Build does, so that the pages and cells are those of its files.
func (r *run) locateFigures() (explain.Rendered, error) {
	r.announce("rendering")
	var rendered explain.Rendered
	var group errgroup.Group
	group.Go(func() error {
		printed, err := pdf.Render(r.forPrint(r.report))
		rendered.Pages = printed.Figures
		return err
	})
	group.Go(func() error {
		book, err := workbook.Render(r.report)
		rendered.Cells = book.Cells
		return err
	})
	err := group.Wait()
	return rendered, err
}

// ExplainMember shows a member's record, its defaults, and the projection behind the engine's values.
func ExplainMember(ctx context.Context, dir, id string, options ExplainOptions) (_ *Answer, err error) {
	defer diag.Itemize(&err)
	if err := checkOutputs(options.Out, []string{".xlsx", ".pdf", ".txt"}); err != nil {
		return nil, err
	}
	r := newRun(dir, Options{Liabilities: options.Liabilities, Members: true, Progress: options.Progress})
	if err := r.through(ctx, r.read, r.review); err != nil {
		return nil, inFolder(dir, err)
	}
	record, err := explain.FindRecord(r.current, r.reviewed, id)
	if err != nil {
		return nil, err
	}
	var trace *valuation.MemberTrace
	in := r.fundedWith(record.ID)
	if record.Valued() {
		if trace, err = valuation.Trace(in.plan, in.reviewed.Current, record.ID); err != nil {
			return nil, inFolder(dir, err)
		}
	}
	d, err := explain.Member(in.plan, r.source, record, trace)
	if err != nil {
		return nil, err
	}
	answer := &Answer{Text: plaintext.Document(d, options.Colour)}
	for _, name := range options.Out {
		if err := answer.writeDocument(name, *d); err != nil {
			return nil, err
		}
		answer.Text = wrote(options.Out)
		if isPublished(name, r.outDir()) {
			answer.Warnings = append(answer.Warnings, name+": this file names a member, and its folder holds the report that is published. Move it before you publish.")
		}
	}
	if d.Figures == nil {
		return answer, nil
	}
	return answer, failedChecks(d.Figures)
}
