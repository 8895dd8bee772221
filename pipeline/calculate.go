package pipeline

import (
	"context"
	"errors"

	"github.com/annuary/annuary/pipeline/valuation"
	"github.com/annuary/annuary/sections"
)

// value runs the engine whenever there are provisions: beside imported liabilities, it replicates them.
// That is the long work, so it first looks for the faults that would stop a later stage.
func (r *run) value(ctx context.Context) (err error) {
	if !r.plan.HasProvisions() {
		return nil
	}
	if err := errors.Join(sections.Check(r.calculationInputs()), r.checkTemplates()); err != nil {
		return err
	}
	const stage = "valuing members"
	r.announce(stage)
	options := sections.EngineOptions(r.plan)
	options.Members = r.options.Members
	options.Progress = func(done, total int) { r.progress(stage, done, total) }
	r.engine, err = valuation.Run(ctx, r.plan, r.reviewed, options)
	return err
}

func (r *run) calculate(ctx context.Context) (err error) {
	r.announce("calculating")
	in := r.calculationInputs()
	in.Vary = func(variations []valuation.Variation) (map[string]*valuation.Valuation, error) {
		return valuation.Vary(ctx, r.plan, r.reviewed.Current, variations)
	}
	r.figures, err = sections.Calculate(in)
	return err
}

func (r *run) calculationInputs() sections.Inputs {
	return sections.Inputs{Plan: r.plan, Review: r.reviewed, Engine: r.engine, Source: r.source}
}
