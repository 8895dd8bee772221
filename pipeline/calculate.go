package pipeline

import (
	"context"
	"errors"
	"sync"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/fiscalnote"
	"github.com/annuary/annuary/pipeline/valuation"
	"github.com/annuary/annuary/sections"
)

// value runs the engine whenever there are provisions: beside imported liabilities, it replicates them.
// That is the long work, so it first looks for the faults that would stop a later stage.
func (r *run) value(ctx context.Context) error {
	if !r.hasProvisions() {
		return nil
	}
	if err := errors.Join(sections.Check(r.calculationInputs(ctx)), r.checkTemplates()); err != nil {
		return err
	}
	const stage = "valuing members"
	announce := sync.OnceFunc(func() { r.announce(stage) })
	var problems diag.GroupProblems
	for i := range r.funded {
		f := &r.funded[i]
		if !f.plan.HasProvisions() {
			continue
		}
		options := sections.EngineOptions(f.plan)
		options.Members = r.options.Members
		options.Progress = func(done, total int) { r.progress(stage, i*total+done, len(r.funded)*total) }
		var err error
		f.engine, err = r.memory.value(f, options, func() (*valuation.Results, error) {
			announce()
			return valuation.Run(ctx, f.plan, f.reviewed, options)
		})
		if err != nil && (f.group == "" || ctx.Err() != nil) {
			return err
		}
		var found diag.List
		found.Merge(err)
		problems.Add(f.group, found...)
	}
	return problems.List().Err()
}

func (r *run) calculate(ctx context.Context) (err error) {
	r.announce("calculating")
	if r.figures, err = sections.Calculate(r.calculationInputs(ctx)); err == nil {
		r.figures, err = fiscalnote.WithPolicyChanges(r.figures, r.plan)
	}
	return err
}

func (r *run) calculationInputs(ctx context.Context) sections.Inputs {
	whole := sections.Inputs{Plan: r.plan, Review: r.reviewed, Source: r.source}
	for _, f := range r.funded {
		in := sections.Inputs{Plan: f.plan, Review: f.reviewed, Engine: f.engine, Source: r.source}
		in.Vary = func(variations []valuation.Variation) (map[string]*valuation.Valuation, error) {
			return r.memory.vary(ctx, f, variations)
		}
		if f.group == "" {
			return in
		}
		whole.Groups = append(whole.Groups, in)
	}
	return whole
}
