package pipeline

import (
	"context"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/folder"
	"github.com/annuary/annuary/pipeline/internal/output"
	"github.com/annuary/annuary/pipeline/internal/terms"
	"github.com/annuary/annuary/pipeline/internal/tieout"
	"github.com/annuary/annuary/pipeline/plan"
)

// run holds what each stage has given. A stage sets its own fields and changes no other's.
type run struct {
	dir     string
	options Options
	inputs  *folder.Recorder
	// publication is nil for the valuation report.
	publication *publication
	// memory is nil unless the run is one of a Watch.
	memory *memory

	// read
	plan           *plan.Plan
	firm           document.Firm
	signers        []plan.Signer
	source         plan.LiabilitySource
	current, prior *census.Census
	readFindings   []census.Finding
	inventory      []folder.Item
	// review
	reviewed census.Review
	// review, value
	funded []funded
	// calculate
	figures *figure.Graph
	// compose
	report       *document.Document
	terms        *terms.Terms
	groupReports []groupReport
	mentioned    []figure.ID // by the templates
	tieOut       []tieout.Line
	tieOutFiles  []document.InputFile
	warnings     []string
	// render, write
	files   []output.File
	written bool
}

func newRun(dir string, options Options) *run {
	return &run{dir: dir, options: options, inputs: folder.RecordDir(dir)}
}

type stage func(context.Context) error

func (r *run) through(ctx context.Context, stages ...stage) error {
	for _, next := range stages {
		err := next(ctx)
		if ctx.Err() != nil && !r.written {
			return ctx.Err()
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *run) announce(stage string) { r.progress(stage, 0, 0) }

func (r *run) progress(stage string, done, total int) {
	if r.options.Progress != nil {
		r.options.Progress(stage, done, total)
	}
}
