package valuation

import (
	"cmp"
	"context"
	"runtime"
	"slices"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/plan"
)

// Run values this year's census on every basis of the plan and, where the review has last year's,
// that too and the gain and loss between them. It stops promptly when ctx is cancelled.
func Run(ctx context.Context, p *plan.Plan, review census.Review, options Options) (*Results, error) {
	a := agenda{}
	main := a.job(&p.Settings, review.Current, Variation{})
	if len(a.problems) > 0 {
		return nil, a.problems
	}
	main.members, main.payments, main.projection = options.Members, true, options.Projection
	results := &Results{Main: main.result, Bases: map[string]*Valuation{}, Variations: map[string]*Valuation{}}
	for i := range p.Bases {
		results.Bases[p.Bases[i].Name] = a.basis(&p.Bases[i].Settings, &p.Settings, review.Current).result
	}
	lastYear := priorSettings(p)
	unchanged := a.job(onDate(lastYear, p.Valuation.Date), review.Current, Variation{})
	results.Unchanged = unchanged.result
	results.OldAssumptions = a.job(withProvisions(unchanged.settings, &p.Settings), review.Current, Variation{}).result
	var prior *job
	if review.Prior != nil {
		prior = a.job(lastYear, review.Prior, Variation{})
		results.Prior = prior.result
	}
	for _, vary := range options.Variations {
		if base := [...]*job{main, prior}[int(flag(vary.Prior))]; base != nil {
			j := a.job(base.settings, base.census, vary)
			j.payments = j.payments || vary.Payments
			results.Variations[vary.Name] = j.result
		}
	}
	var accumulated, hires *job
	if options.Accumulated {
		accumulated = a.add(&job{model: main.model, accumulated: true})
	}
	if options.Projection {
		hires = a.entrants(main)
	}
	if len(a.problems) > 0 {
		return nil, a.problems
	}

	r := &runner{ctx: ctx, cores: runtime.GOMAXPROCS(0), progress: &progress{report: options.Progress}}
	var tasks []func() error
	if prior != nil {
		tasks = append(tasks, func() (err error) {
			results.Experience, err = comparison{review.Match, prior, unchanged}.run(r)
			return err
		})
	}
	for _, j := range a.jobs {
		r.progress.total += len(j.census.Members)
		if prior == nil || j != prior && j != unchanged {
			tasks = append(tasks, func() error { return j.run(r) })
		}
	}
	if err := r.perform(tasks); err != nil {
		return nil, err
	}
	if accumulated != nil {
		results.Accumulated = &accumulated.ledger.accumulated
	}
	if hires != nil {
		results.Entrant = perEntrant(hires.result.Years)
	}
	return results, nil
}

// agenda is the valuations of a run. All are compiled, and their faults gathered, before any is made.
type agenda struct {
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
			sameBasis(j.settings, s) {
			return j
		}
	}
	m, err := newModel(s, c, vary)
	a.problems.Merge(err)
	return a.add(&job{model: m})
}

// basis also catches a misspelt definition, which would make the basis silently the same as the main one.
func (a *agenda) basis(s, main *plan.Settings, c *census.Census) *job {
	j := a.job(s, c, Variation{})
	if len(a.problems) == 0 {
		j.checkUsed(s.Provisions.Define, main, &a.problems)
		j.checkUsed(s.Assumptions.Define, main, &a.problems)
	}
	return j
}

func (a *agenda) entrants(main *job) *job {
	if main.method == plan.UnitCredit {
		a.problems.Add(main.settings.Assumptions.At, "a projection cannot follow the unit credit method", "Use projected unit credit or entry age normal.")
	}
	hires, err := entrants(main.settings, main.census)
	a.problems.Merge(err)
	m := *main.model
	m.census = hires
	return a.add(&job{model: &m, payments: true, projection: true})
}

// priorSettings is last year's, a year before this valuation.
func priorSettings(p *plan.Plan) *plan.Settings {
	if p.Prior.Valuation.Date == 0 {
		return onDate(&p.Settings, p.Valuation.Date.AddYears(-1))
	}
	return onDate(&p.Prior, p.Valuation.Date.AddYears(-1))
}

func onDate(s *plan.Settings, date plan.Date) *plan.Settings {
	moved := *s
	moved.Valuation.Date = date
	return &moved
}

// withProvisions is last year's assumptions with this year's provisions. A new provision may need
// an assumption that last year had no use for, and takes this year's.
func withProvisions(old, current *plan.Settings) *plan.Settings {
	if same(old.Provisions, current.Provisions) {
		return old
	}
	mixed := *old
	mixed.Provisions = current.Provisions
	a, now := &mixed.Assumptions, &current.Assumptions
	a.Define = map[string]plan.Formula{}
	for _, definitions := range []map[string]plan.Formula{now.Define, old.Provisions.Define, old.Assumptions.Define} {
		for name, f := range definitions {
			if _, provided := current.Provisions.Define[name]; !provided {
				a.Define[name] = f
			}
		}
	}
	a.Growth = map[string]map[string]plan.Rate{}
	for _, schedule := range current.Provisions.Schedules {
		if growth, ok := old.Assumptions.Growth[schedule.Name]; ok {
			a.Growth[schedule.Name] = growth
		} else if growth, ok := now.Growth[schedule.Name]; ok {
			a.Growth[schedule.Name] = growth
		}
	}
	a.Tables = withNew(a.Tables, now.Tables, func(t plan.RateTable) string { return t.Name })
	a.Decrements = withNew(a.Decrements, now.Decrements, func(d plan.Decrement) string { return d.Name })
	for i := len(old.Assumptions.Decrements); i < len(a.Decrements); i++ {
		a.Decrements[i].Rate.Text = "0"
	}
	return &mixed
}

func withNew[T any](old, current []T, name func(T) string) []T {
	all := slices.Clone(old)
	for _, item := range current {
		if !slices.ContainsFunc(old, func(o T) bool { return name(o) == name(item) }) {
			all = append(all, item)
		}
	}
	return all
}
