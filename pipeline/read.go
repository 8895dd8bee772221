package pipeline

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"
	"sync"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/censusfile"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/folder"
	"github.com/annuary/annuary/pipeline/internal/review"
	"github.com/annuary/annuary/pipeline/plan"
)

// read reads every file before it gives up, so that one run lists every problem.
func (r *run) read(ctx context.Context) error {
	r.announce("reading")
	if err := r.checkDir(); err != nil {
		return err
	}
	var problems diag.List
	var err error
	r.plan, err = folder.Read(r.inputs)
	if problems.Merge(err); r.plan == nil {
		return problems.Err()
	}
	r.readFirm(&problems)
	if err == nil {
		problems.Merge(review.CheckSettings(r.plan))
		problems.Merge(diag.List(census.CheckTabulations(r.plan)).Err())
	}
	r.readCensusesUnlessKept(ctx, &problems)
	r.chooseSource(&problems)
	if len(problems) == 0 {
		r.inventory = r.inputs.Inventory(r.ownFiles()...)
	}
	return problems.Err()
}

func (r *run) checkDir() error {
	if info, err := os.Stat(r.dir); err != nil || !info.IsDir() {
		return diag.Problem{At: diag.Position{File: r.dir}, Cause: "there is no such folder", Remedy: "Name a valuation folder, or start one with: annuary init DIR"}
	}
	return nil
}

func (r *run) readCensuses(ctx context.Context, files fs.FS, problems *diag.List) {
	r.announce("reading the census")
	var priorFindings []census.Finding
	var priorErr, err error
	var both sync.WaitGroup
	both.Go(func() {
		r.prior, priorFindings, priorErr = censusfile.Read(ctx, files, r.plan.Prior.Data, r.plan.Prior.Valuation.Date)
	})
	r.current, r.readFindings, err = censusfile.Read(ctx, files, r.plan.Data, r.plan.Valuation.Date)
	both.Wait()
	r.readFindings = slices.Concat(r.readFindings, priorFindings)
	problems.Merge(err)
	if !errors.Is(priorErr, censusfile.ErrNoCensus) {
		problems.Merge(priorErr)
	}
}

func hasImported(p *plan.Plan) bool {
	return slices.ContainsFunc(p.Funded(), func(each *plan.Plan) bool {
		return slices.ContainsFunc(each.Liabilities, func(line plan.Liability) bool { return line.From == "" })
	})
}

func aboutLiabilities(p diag.Problem) bool { return strings.HasPrefix(p.At.File, "liabilities.") }

func (r *run) chooseSource(problems *diag.List) {
	p, at := r.plan, diag.Position{File: folder.MainFile}
	if r.source = r.options.Liabilities; r.source == "" {
		r.source = p.Valuation.Liabilities
	}
	switch {
	case r.source == "" && hasImported(p) && r.hasProvisions():
		problems.Add(at, "the folder has both imported liabilities and provisions to value", `Say which the report uses, under [valuation]: liabilities = "engine" or "imported".`)
	case r.source == "" && hasImported(p):
		r.source = plan.Imported
	case r.source == "":
		r.source = plan.Engine
	case r.source != plan.Engine && r.source != plan.Imported:
		problems.Add(diag.Position{}, fmt.Sprintf("%q is not a source of liabilities", r.source), "Choose engine or imported.")
	}
	var without []string
	for _, group := range p.CostGroups {
		if !group.Plan.HasProvisions() {
			without = append(without, group.Name)
		}
	}
	switch {
	case r.source == plan.Imported && !hasImported(p) && !slices.ContainsFunc(*problems, aboutLiabilities):
		problems.Add(diag.Position{File: "liabilities.csv"}, "there are no liabilities to import", "Add the table exported by the other valuation system, or use --liabilities engine.")
	case (r.source == plan.Engine || r.options.Members) && (without != nil || !r.hasProvisions()):
		cause := "there are no provisions for the engine to value"
		if without != nil {
			cause += " " + figure.NameGroups(without)
		}
		problems.Add(diag.Position{File: "provisions.toml"}, cause, "Describe the plan's benefits and assumptions (see `annuary manual engine`), or import the liabilities in liabilities.csv.")
	}
}
