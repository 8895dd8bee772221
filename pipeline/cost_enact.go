package pipeline

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/fiscalnote"
	"github.com/annuary/annuary/pipeline/internal/folder"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/valuation"
)

// enactor makes the valuations of a fiscal note. Each goes through the stages of a build, on the
// settings that the folder would have if the proposals were law.
type enactor struct {
	*costing
	imports bool // some proposal has imported liabilities of its own
	ruled   bool // some valuation has rules
	whole   bool // each valuation has its accounting and its risk measures too
	// spare holds the plans that were read to choose the terms, by the last proposal in force.
	// A valuation changes its plan, so each is used once.
	spare map[string]*plan.Plan
}

func lastOf(proposals []folder.Proposal) string {
	if len(proposals) == 0 {
		return ""
	}
	return proposals[len(proposals)-1].Name
}

func (e *enactor) readWith(proposals []folder.Proposal) (_ *plan.Plan, err error) {
	p := e.spare[lastOf(proposals)]
	if delete(e.spare, lastOf(proposals)); p == nil {
		if p, err = folder.ReadEnacted(e.inputs, e.plan, proposals...); err != nil {
			return nil, err
		}
	}
	for _, each := range append(p.Funded(), p) {
		each.Valuation.Liabilities = e.source
		e.ruled = e.ruled || len(each.Rules) > 0
	}
	return p, nil
}

// value takes one plan through the calculation, on the censuses that were read.
func (e *enactor) value(ctx context.Context, p *plan.Plan, title string, members bool) (*run, error) {
	r := &run{dir: e.dir, inputs: e.inputs, plan: p, source: e.source, current: e.current, prior: e.prior, readFindings: e.readFindings}
	r.options.Members = members && e.source == plan.Engine
	r.options.Progress = func(stage string, done, total int) { e.progress(stage+", "+title, done, total) }
	if err := r.through(ctx, r.review, r.value, r.calculate); err != nil {
		return nil, err
	}
	return r, failedChecks(r.figures)
}

func caseOf(r *run, stem figure.ID, title string) *fiscalnote.Case {
	c := &fiscalnote.Case{Stem: stem, Title: title, Plan: r.plan, Figures: r.figures}
	for _, f := range r.funded {
		if r.options.Members {
			c.Members = append(c.Members, fiscalnote.Members{Census: f.reviewed.Current, Values: f.engine.Main.Members})
		}
	}
	return c
}

func (e *enactor) currentLaw(ctx context.Context) (*fiscalnote.Case, error) {
	valueLaw := func() (*run, error) {
		p, err := e.readWith(nil)
		if err != nil {
			return nil, err
		}
		e.withoutExtras(p, e.note.NoProjection == "")
		return e.value(ctx, p, "current law", true)
	}
	r, err := valueLaw()
	unasked := slices.ContainsFunc(e.plan.Funded(), func(p *plan.Plan) bool { return p.Projection == nil })
	if problem, ok := errors.AsType[diag.Problem](firstProblem(err)); ok && unasked && e.note.NoProjection == "" {
		// The folder need not have what a projection does. If that was not the fault, it arises again.
		e.note.NoProjection = "The valuation has no projection, and lacks something that one would need."
		e.doubts = append(e.doubts, "the note has no projection, because of this: "+problem.Error())
		r, err = valueLaw()
	}
	if err != nil {
		return nil, err
	}
	e.reviewed, e.note.Law = r.reviewed, caseOf(r, "", "")
	return e.note.Law, e.atOtherRates(ctx, e.note.Law, nil, "current law")
}

func firstProblem(err error) error {
	var problems diag.List
	if problems.Merge(err); len(problems) == 0 || errors.Is(err, context.Canceled) {
		return nil
	}
	return problems[0]
}

// enact values the plan with one proposal in force, and in a sequence those before it too.
func (e *enactor) enact(ctx context.Context, i int, before *fiscalnote.Case) (_ *fiscalnote.Case, err error) {
	proposal := e.proposals[i]
	defer func() {
		if err != nil && ctx.Err() == nil {
			err = errors.Join(err, whileEnacting(proposal, e.plan))
		}
	}()
	p, err := e.readWith(e.inForce(i))
	if err != nil {
		return nil, err
	}
	e.withoutExtras(p, e.note.NoProjection == "")
	if e.imports && fiscalnote.HasImported(p, proposal.Name) {
		err = fiscalnote.Import(p, e.note.Law.Plan, proposal.Name, proposal.At)
	} else {
		err = errors.Join(checkAsBasis(ctx, before, p), fiscalnote.Declare(p, e.note.Law))
	}
	if err != nil {
		return nil, err
	}
	r, err := e.value(ctx, p, proposal.Name, true)
	if err != nil {
		return nil, err
	}
	for _, warning := range slices.Concat(p.Warnings, r.figures.Warnings()) {
		if !slices.Contains(slices.Concat(e.plan.Warnings, before.Plan.Warnings, before.Figures.Warnings()), warning) {
			e.doubts = append(e.doubts, fmt.Sprintf("with %s enacted: %s", proposal.Name, warning.Error()))
		}
	}
	after := caseOf(r, figure.ID(fiscalnote.CasesName+"."+proposal.Name), proposal.Label)
	return after, e.atOtherRates(ctx, after, e.inForce(i), proposal.Name)
}

// whileEnacting says which valuation a fault arose in, since its position may be a line of current law.
func whileEnacting(p folder.Proposal, law *plan.Plan) error {
	remedy := "Correct the proposal, or add to it what the plan would then need."
	if p.Effective > law.Valuation.Calendar().Start() {
		remedy += " Its effective date makes each formula that it changes depend on the year: see `annuary manual cost`."
	}
	return diag.Problem{At: p.At, Cause: "the plan cannot be valued with " + p.Name + " enacted", Remedy: remedy}
}

// checkAsBasis has the engine look over the new settings as it does a basis's, which finds a misspelt
// definition. The engine reports faults before it values anyone, so it is stopped there.
func checkAsBasis(ctx context.Context, before *fiscalnote.Case, enacted *plan.Plan) error {
	stopped, stop := context.WithCancel(ctx)
	stop()
	var problems diag.List
	for i, members := range before.Members {
		both := *before.Plan.Funded()[i]
		both.Bases = append(slices.Clip(both.Bases), plan.Basis{Settings: enacted.Funded()[i].Settings})
		if _, err := valuation.Run(stopped, &both, census.Review{Current: members.Census}, valuation.Options{}); !errors.Is(err, context.Canceled) {
			problems.Merge(err)
		}
	}
	return problems.Err()
}

// atOtherRates values a case again as if this valuation had adopted a lower interest rate, and a higher.
func (e *enactor) atOtherRates(ctx context.Context, c *fiscalnote.Case, proposals []folder.Proposal, title string) (err error) {
	if e.note.NoSensitivity != "" {
		return nil
	}
	at := func(change decimal.Decimal, way string) (*figure.Graph, error) {
		p, err := e.readWith(proposals)
		if err != nil {
			return nil, err
		}
		e.withoutExtras(p, false)
		shiftInterest(p, change)
		if err := fiscalnote.Declare(p, e.note.Law); err != nil {
			return nil, err
		}
		r, err := e.value(ctx, p, title+", "+way+" interest", false)
		if err != nil {
			return nil, err
		}
		return r.figures, nil
	}
	if c.Lower, err = at(e.note.InterestChange.Value.Neg(), "lower"); err == nil {
		c.Higher, err = at(e.note.InterestChange.Value, "higher")
	}
	if problem, ok := errors.AsType[diag.Problem](firstProblem(err)); ok {
		e.note.NoSensitivity = "The plan's settings do not hold at another rate."
		e.doubts = append(e.doubts, "the note has no cost at other interest rates, because of this: "+problem.Error())
		return nil
	}
	return err
}
