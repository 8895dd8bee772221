// Package pipeline is Annuary's verbs. Each runs the stages in one direction:
//
//	read → review → value → calculate → compose → render
package pipeline

import (
	"context"
	"errors"
	"path/filepath"
	"slices"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/output"
	"github.com/annuary/annuary/pipeline/internal/review"
	"github.com/annuary/annuary/pipeline/plan"
)

// Version is the program's version, which every report states.
const Version = "1.1.0"

// ErrCheckFailed is in the chain of an error when the valuation ran and one of its checks failed.
var ErrCheckFailed = errors.New("a check failed")

// LiabilitySource is where a report's liabilities come from.
type LiabilitySource = plan.LiabilitySource

// The sources of liabilities.
const (
	Engine   = plan.Engine
	Imported = plan.Imported
)

// Options are the choices of a run. The zero value follows the folder.
type Options struct {
	// Out is where Build writes; by default, out inside the valuation folder.
	Out string
	// Liabilities overrides the folder's source of liabilities.
	Liabilities LiabilitySource
	// Members makes Build write members.csv.
	Members bool
	// Findings names a file for the data review's findings, which is written even on failure.
	Findings string
	// Progress, if set, is told each stage as it starts, and how far a long one has come.
	Progress func(stage string, done, total int)
}

// Check runs everything but rendering, and ends its summary with the census beside the statement, and
// an inventory of the folder's tables. The Result holds what was reached, even beside an error.
func Check(ctx context.Context, dir string, options Options) (_ *Result, err error) {
	defer diag.Itemize(&err)
	r := newRun(dir, options)
	err = r.through(ctx, r.read, r.review, r.value, r.calculate, r.compose)
	result := r.result()
	result.Summary += r.disclosureSummary() + r.agreementSummary() + r.inventorySummary() + r.firmSummary()
	return result, errors.Join(err, r.writeFindings(err))
}

// Build writes the report. Unless it succeeds, earlier output stays as it was.
func Build(ctx context.Context, dir string, options Options) (_ *Result, err error) {
	defer diag.Itemize(&err)
	r := newRun(dir, options)
	err = r.through(ctx, r.read, r.review, r.dropRowsAsGiven, r.value, r.calculate, r.dropMembers, r.compose, r.render, r.write)
	return r.result(), errors.Join(err, r.writeFindings(err))
}

func (r *run) review(context.Context) error {
	r.announce("reviewing the data")
	r.reviewed = review.Run(r.plan, r.current, r.prior, r.readFindings)
	if r.reviewed.Err != nil {
		return r.reviewed.Err
	}
	return r.divide()
}

// dropRowsAsGiven frees the rows that were read, of which the review has made a copy if it changed
// any. A report needs only the reviewed ones.
func (r *run) dropRowsAsGiven(context.Context) error {
	r.current, r.prior = withoutMembers(r.current), withoutMembers(r.prior)
	return nil
}

// dropMembers frees the reviewed rows too, once they have been valued and counted, so that rendering reuses their memory.
func (r *run) dropMembers(context.Context) error {
	if r.options.Members {
		return nil
	}
	drop := func(v *census.Review) {
		v.Current, v.Prior, v.Match = withoutMembers(v.Current), withoutMembers(v.Prior), census.Match{}
	}
	drop(&r.reviewed)
	for i := range r.funded {
		drop(&r.funded[i].reviewed)
	}
	return nil
}

func withoutMembers(c *census.Census) *census.Census {
	if c == nil {
		return nil
	}
	return &census.Census{Date: c.Date, Files: c.Files, Sources: c.Sources, Rows: c.Rows}
}

func (r *run) write(ctx context.Context) error {
	r.announce("writing")
	if err := r.checkOut(ctx); err != nil {
		return err
	}
	files := r.files
	if r.publication != nil {
		files = append(slices.Clip(files), output.File{Name: r.mark()})
	}
	if err := output.Publish(ctx, r.outDir(), files); err != nil {
		return err
	}
	r.written = true
	return nil
}

func (r *run) outDir() string {
	if r.options.Out != "" {
		return r.options.Out
	}
	if r.publication != nil {
		return filepath.Join(r.dir, r.publication.out)
	}
	return filepath.Join(r.dir, "out")
}
