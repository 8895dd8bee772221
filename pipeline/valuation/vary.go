package valuation

import (
	"context"
	"runtime"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/plan"
)

// Vary makes variations of the main valuation alone, for those whose terms follow from Run's results.
// It takes no notice of a variation's Prior, Unchanged or OldAssumptions.
func Vary(ctx context.Context, p *plan.Plan, current *census.Census, variations []Variation) (map[string]*Valuation, error) {
	a, varied := agenda{formulas: newFormulas()}, map[string]*Valuation{}
	main, err := newModel(&p.Settings, current, Variation{}, a.formulas)
	if err != nil {
		return nil, err
	}
	for _, vary := range variations {
		varied[vary.Name] = a.job(main.settingsFor(vary), current, vary).result
	}
	if len(a.problems) > 0 {
		return nil, a.problems
	}
	a.shareSeating()
	r := &runner{ctx: ctx, cores: runtime.GOMAXPROCS(0)}
	if err := r.perform(a.jobs...); err != nil {
		return nil, err
	}
	for _, j := range a.jobs {
		j.report()
	}
	return varied, nil
}
