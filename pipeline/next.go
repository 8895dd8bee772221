package pipeline

import (
	"context"
	"maps"
	"os"
	"slices"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/nextyear"
	"github.com/annuary/annuary/pipeline/internal/output"
	"github.com/annuary/annuary/pipeline/plan"
)

// Next starts next year's valuation in a new folder, from one that passes its checks. It returns
// what the user must now supply, which is what Check names until it is there.
func Next(ctx context.Context, dir, newDir string, options Options) (_ []plan.Problem, err error) {
	defer diag.Itemize(&err)
	if err := output.CheckNew(newDir); err != nil {
		return nil, err
	}
	r := newRun(dir, options)
	if err := r.through(ctx, r.read, r.review, r.value, r.calculate, r.compose); err != nil {
		return nil, err
	}
	year := nextyear.Year{Folder: os.DirFS(dir), Plan: r.plan, Figures: r.report.Figures, Inputs: r.ownInputs()}
	year.KeepsFormat = len(r.inputs.OwnNames().Warnings()) > 0 || r.staleCopies() != nil
	year.Earlier = slices.Sorted(maps.Keys(r.earlierCensuses()))
	files, err := nextyear.Forward(year)
	if err != nil {
		return nil, err
	}
	r.pointAtFirm(files, newDir)
	if err := output.Create(ctx, newDir, files); err != nil {
		return nil, err
	}
	var missing diag.List
	missing.Merge(newRun(newDir, options).read(ctx))
	return missing, ctx.Err()
}
