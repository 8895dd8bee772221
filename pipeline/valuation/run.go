package valuation

import (
	"cmp"
	"context"
	"runtime"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/plan"
)

// Run values this year's census on every basis of the plan and, where the review has last year's,
// that too and the gain and loss between them. It stops promptly when ctx is cancelled.
func Run(ctx context.Context, p *plan.Plan, review census.Review, options Options) (*Results, error) {
	a := agenda{formulas: newFormulas()}
	main := a.job(&p.Settings, review.Current, Variation{})
	if len(a.problems) == 0 {
		main.checkTierDefinitions(&a.problems)
	}
	checkGroups(p, &a.problems)
	checkAssumed(p, &a.problems)
	if len(a.problems) == 0 {
		main.checkConversionsUsed(&a.problems)
	}
	if len(a.problems) > 0 {
		return nil, a.problems
	}
	main.members, main.payments, main.projection = options.Members, true, options.Projection || options.ClosedGroup
	results := &Results{Main: main.result, Bases: map[string]*Valuation{}, Variations: map[string]*Valuation{}}
	for i := range p.Bases {
		results.Bases[p.Bases[i].Name] = a.basis(&p.Bases[i].Settings, &p.Settings, review.Current).result
	}
	lastYear := priorSettings(p)
	unraised, err := main.withoutIncreases(lastYear, review)
	a.problems.Merge(err)
	unchanged := a.job(unchangedSettings(lastYear, &p.Settings, unraised), unraised, Variation{})
	if len(a.problems) == 0 {
		unchanged.checkTierDefinitions(&a.problems)
		unchanged.checkPrior(&p.Settings, &a.problems)
	}
	results.Unchanged = unchanged.result
	oldAssumptions := a.job(withProvisions(unchanged.settings, &p.Settings), review.Current, Variation{})
	results.OldAssumptions = oldAssumptions.result
	var prior *job
	if review.Prior != nil {
		prior = a.job(lastYear, review.Prior, Variation{})
		results.Prior = prior.result
	}
	for _, vary := range options.Variations {
		base := main
		switch {
		case vary.Prior:
			base = prior
		case vary.Unchanged:
			base = unchanged
		case vary.OldAssumptions:
			base = oldAssumptions
		}
		if base != nil {
			results.Variations[vary.Name] = a.job(base.settingsFor(vary), base.census, vary).result
		}
	}
	var accumulated, hires *job
	var laterHires []*job
	if options.Accumulated {
		accumulated = a.add(&job{model: main.model, accumulated: true})
	}
	if options.Projection && !p.Assumptions.NewEntrants.Closed {
		hires = a.entrants(main)
		laterHires = a.laterEntrants(main, hires)
	}
	main.checkCodes(p.Employers, review, &a.problems)
	if len(a.problems) > 0 {
		return nil, a.problems
	}

	a.arrangeLoans(prior, unchanged)
	a.shareSeating()
	r := &runner{ctx: ctx, cores: runtime.GOMAXPROCS(0), progress: &progress{report: options.Progress}}
	var compared *comparison
	if prior != nil && p.Valuation.Calendar().Period() == 1 { // the comparison follows one year
		compared = compare(review.Match, prior, unchanged)
	}
	for _, j := range a.jobs {
		r.progress.total += len(j.census.Members)
	}
	if err := r.perform(a.jobs...); err != nil {
		return nil, blameUndatedFiles(err, review)
	}
	if compared != nil {
		if results.Experience, err = compared.experience(r); err != nil {
			return nil, err
		}
	}
	for _, j := range a.jobs {
		j.report()
	}
	if accumulated != nil {
		results.Accumulated = &accumulated.ledger.accumulated
	}
	if hires != nil {
		results.Entrant = perEntrant(hires.result.Years)
	}
	for _, j := range laterHires {
		results.LaterEntrants = append(results.LaterEntrants, perEntrant(j.result.Years))
	}
	if results.Warnings = main.warnings; len(main.warnings) == 0 && hires != nil {
		results.Warnings = hires.warnings
	}
	results.Warnings = append(results.Warnings, warnOfForgotten(&p.Settings, review.Current)...)
	return results, nil
}

// agenda is the valuations of a run. All are compiled, and their faults gathered, before any is made.
type agenda struct {
	formulas *formulas
	jobs     []*job
	problems diag.List
}

func (a *agenda) add(j *job) *job {
	j.result = new(Valuation)
	a.jobs = append(a.jobs, j)
	return j
}

// job returns the valuation of a census on some settings, which it adds unless it has the same.
func (a *agenda) job(s *plan.Settings, c *census.Census, vary Variation) *job {
	method, interest := cmp.Or(vary.Method, s.Assumptions.Method, plan.ProjectedUnitCredit), s.Valuation.Interest.Float()
	if vary.Interest != nil {
		interest = *vary.Interest
	}
	for _, j := range a.jobs {
		if j.census == c && j.method == method && j.interest == interest && j.vary.Mortality == vary.Mortality && j.vary.Pay == vary.Pay &&
			j.costInDROP == costInDROP(s, vary) && sameBasis(j.settings, s) {
			return j
		}
	}
	m, err := newModel(s, c, vary, a.formulas)
	a.problems.Merge(err)
	return a.add(&job{model: m})
}

// basis also catches a misspelt definition, which would make the basis silently the same as the main one.
func (a *agenda) basis(s, main *plan.Settings, c *census.Census) *job {
	j := a.job(s, c, Variation{})
	if len(a.problems) == 0 {
		j.checkTierDefinitions(&a.problems)
		j.checkUsed(s.Provisions.Define, main, &a.problems)
		j.checkUsed(s.Assumptions.Define, main, &a.problems)
	}
	return j
}

func (a *agenda) entrants(main *job) *job {
	hires, err := entrants(main.settings, main.census)
	a.problems.Merge(err)
	m := *main.model
	m.census = hires
	return a.add(&job{model: &m, payments: true, projection: true})
}
