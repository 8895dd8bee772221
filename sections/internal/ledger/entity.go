// Package ledger is what a part of the calculation works on: one funded entity, its valuations, and
// the ways to define their figures.
package ledger

import (
	"slices"
	"strconv"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/valuation"
)

const (
	// SummaryYears is how many valuations the summary compares.
	SummaryYears = 3
	// HistoryYears is how many years the long schedules show.
	HistoryYears = 10
)

// TransfersWithin is the word of a cost group whose transfers of assets are all with other groups.
const TransfersWithin figure.ID = "cost_groups.transfers_within"

// Inputs is what the earlier stages give.
type Inputs struct {
	Plan   *plan.Plan
	Review census.Review
	Engine *valuation.Results // nil when there are no provisions to value
	Source plan.LiabilitySource
	// Vary values the members again, on terms that only the calculation can find.
	Vary func([]valuation.Variation) (map[string]*valuation.Valuation, error)
}

// AddGroup opens the books of one of the plan's cost groups.
func (e *Entity) AddGroup(group *plan.CostGroup, in Inputs, mechanisms []*Mechanism) {
	g := NewEntity(in, e.Book.Group(group.Name, group.Label), mechanisms)
	g.Whole, g.Group = e, group
	e.Groups = append(e.Groups, g)
}

// Entity is something that is funded on its own, with its members, assets and history.
type Entity struct {
	Inputs
	// Book holds every figure by its whole id.
	Book *figure.Builder
	// Now is this year's valuation, and Bases are the same date on the plan's other settings.
	Now   *Valuation
	Bases []*Valuation
	// Projected is the future valuations, once the projection has run.
	Projected []*Valuation
	// Charges are amounts that named employers owe, where the rest is shared by payroll.
	Charges DirectCharges

	// Groups are a plan's cost groups. Each knows the Whole plan, and which Group it is.
	Groups []*Entity
	Whole  *Entity
	Group  *plan.CostGroup

	mechanisms []*Mechanism
	years      []*Valuation
	omissions  []omission
	doubts     []doubt
	order      orderWatch
	stopped    bool
}

// DirectCharges are the parts of a shared amount that stay with the employers that owe them.
type DirectCharges struct {
	Total      figure.ID
	Label      string
	ByEmployer map[figure.ID][]figure.ID
	HeldIn     func(plan.AllocatedSum) bool
}

// NewEntity opens an entity's books. The mechanisms are all that a plan's settings could call for.
func NewEntity(in Inputs, book *figure.Builder, mechanisms []*Mechanism) *Entity {
	e := &Entity{Inputs: in, Book: book, mechanisms: mechanisms}
	e.Now = e.Year(0)
	e.Now.SetRules(in.Plan.Rules)
	e.Last().SetRules(in.Plan.Prior.Rules)
	for i := range in.Plan.Bases {
		basis := &in.Plan.Bases[i]
		v := e.Now.Variant(figure.ID(basis.Name), basis.Label)
		v.Basis, v.Policy = basis, &basis.Funding
		v.SetRules(basis.Rules)
		book.Foresee(v.ID("") + ".")
		e.Bases = append(e.Bases, v)
	}
	return e
}

// Year is this year's valuation (0), last year's (1) or an earlier one.
func (e *Entity) Year(yearsAgo int) *Valuation {
	for n := len(e.years); n <= yearsAgo; n++ {
		v := &Valuation{Scope: e.Book.Year(n), Entity: e, Year: e.Plan.Valuation.Calendar().Year() - n, YearsAgo: n, Costed: true}
		switch {
		case n == 0:
			v.Policy = &e.Plan.Funding
		case v.HasSettings():
			v.Policy = e.policyAsOf(e.Plan.Prior.Funding, v.Calendar())
		default: // the settings of those years are not kept
			v.Policy = &plan.Funding{Ratios: plan.FundedRatios{Places: e.Plan.Funding.Ratios.Places}}
		}
		e.years = append(e.years, v)
	}
	return e.years[yearsAgo]
}

// Years is this year and the earlier ones, n in all, newest first.
func (e *Entity) Years(n int) []*Valuation {
	e.Year(n - 1)
	return slices.Clone(e.years[:n])
}

// policyAsOf is a policy without whatever had not begun by the valuation of that calendar.
func (e *Entity) policyAsOf(f plan.Funding, calendar plan.Calendar) *plan.Funding {
	fiscalYear := calendar.ContributionYear(Lag(&f))
	if f.Appropriation != nil && !Begun(&f.Appropriation.Share, fiscalYear) {
		f.Appropriation = nil
	}
	if f.Ratios.Target != nil && !Begun(f.Ratios.Target, fiscalYear) {
		f.Ratios.Target = nil
	}
	for _, m := range e.MechanismsOf(&f) {
		if m.AsOf != nil {
			m.AsOf(&f, calendar)
		}
	}
	return &f
}

// Lag is the whole years from a valuation to the start of the fiscal year that it sets.
func Lag(f *plan.Funding) int { return int(f.Contribution.Lag.Value.IntPart()) }

// FiscalYearSet names the fiscal year whose contribution a valuation sets.
func (e *Entity) FiscalYearSet(v *Valuation) string {
	return strconv.Itoa(v.Calendar().ContributionYear(Lag(e.Now.Policy)))
}

// Refuse records a fault in the input.
func (e *Entity) Refuse(at plan.Position, cause, remedy string) { e.Book.Refuse(at, cause, remedy) }

// Stop is Refuse for a fault that leaves the later parts nothing to work on.
func (e *Entity) Stop(at plan.Position, cause, remedy string) {
	e.Refuse(at, cause, remedy)
	e.stopped = true
}

// BasisNamed returns a further basis, or nil.
func (e *Entity) BasisNamed(name string) *Valuation {
	for _, v := range e.Bases {
		if v.Basis.Name == name {
			return v
		}
	}
	return nil
}

// Changes lists the declared changes that this valuation is the first to reflect, in the order they apply.
func (e *Entity) Changes() []plan.Change {
	return slices.DeleteFunc(slices.Clone(e.Now.Policy.Changes), func(change plan.Change) bool { return change.Year != e.Now.Year })
}

// Beside is the basis, if any, that the summary shows beside the valuation.
func (e *Entity) Beside() []*Valuation {
	for _, change := range e.Changes() {
		if v := e.BasisNamed(change.Basis.Text); v != nil && change.Beside != "" {
			return []*Valuation{v}
		}
	}
	return nil
}

// SummaryColumns is each valuation that the summary may set side by side.
func (e *Entity) SummaryColumns() []*Valuation {
	return append(e.Valuations(SummaryYears), e.Beside()...)
}

// RepeatBeside gives the basis in the summary its own copy of an amount that it cannot change.
func (e *Entity) RepeatBeside(name figure.ID, label string) {
	for _, v := range e.Beside() {
		if e.Now.Has(name) && !v.Owns(name) {
			v.Repeat(name, label)
		}
	}
}
