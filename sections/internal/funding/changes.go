package funding

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/valuation"
	"github.com/annuary/annuary/sections/internal/ledger"
	"github.com/annuary/annuary/sections/internal/liability"
)

// ChangeID names the figure of a declared change's effect.
func ChangeID(change plan.Change) figure.ID { return "experience.change." + figure.Key(change.Name) }

// CountedChange is a change that separates last year's liability from this year's.
type CountedChange struct {
	figure.Item
	Source plan.LayerSource
	At     plan.Position
	// Before and After are set when the engine found the change by itself.
	Before, After *valuation.Valuation
}

// CountedChanges is the declared changes, and those that the engine finds between last year's
// settings and this year's. When the engine values both years, an imported difference is no part
// of the gap between them, and is left out.
func CountedChanges(e *ledger.Entity) []CountedChange {
	byEngine := e.Source == plan.Engine && e.Engine != nil
	var counted []CountedChange
	var provisions, assumptions bool // a declared change measures them
	for _, change := range e.Changes() {
		b := e.BasisNamed(change.Basis.Text)
		based := b != nil
		imported := !based || liability.ByDifference(e, b.Basis.Name)
		if imported && byEngine && e.Engine.Prior != nil {
			continue
		}
		source := change.Source
		switch {
		case source != "" || imported:
		case !sameProvisions(b):
			source = plan.ProvisionsLayer
		default:
			source = plan.AssumptionsLayer
		}
		provisions = provisions || source != plan.AssumptionsLayer
		assumptions = assumptions || source == "" || !based && source == plan.AssumptionsLayer || based && !sameAssumptions(b)
		counted = append(counted, CountedChange{Item: figure.Item{ID: ChangeID(change), Label: change.Label}, Source: source, At: change.At})
	}
	if !byEngine || e.Engine.Unchanged == nil || e.Engine.OldAssumptions == nil {
		return counted
	}
	valued := e.Engine
	if !provisions && valued.Unchanged != valued.OldAssumptions {
		item := figure.Item{ID: "experience.change.of_provisions", Label: "Changes in the plan's provisions"}
		counted = append(counted, CountedChange{Item: item, Source: plan.ProvisionsLayer, Before: valued.Unchanged, After: valued.OldAssumptions})
	}
	if !assumptions && valued.OldAssumptions != valued.Main {
		item := figure.Item{ID: "experience.change.of_assumptions", Label: "Changes in assumptions"}
		if cmp.Or(e.Plan.Assumptions.Method, plan.ProjectedUnitCredit) != cmp.Or(e.Plan.Prior.Assumptions.Method, plan.ProjectedUnitCredit) {
			item.Label = "Change of cost method, with any change in assumptions"
		}
		counted = append(counted, CountedChange{Item: item, Source: plan.AssumptionsLayer, Before: valued.OldAssumptions, After: valued.Main})
	}
	return counted
}

// giveChanges defines the changes' effects where there is no last valuation, and so no analysis of
// the year to measure them.
func giveChanges(e *ledger.Entity) {
	s, f := e.Now, e.Now.Policy
	needed := f.Layers != nil && len(f.Layers.Named) > 0 || f.Method != nil && f.Method.FrozenIn.Given() && whole(f.Method.FrozenIn) < s.Year
	if !needed || e.Last().Has("liability.total", "assets.actuarial") {
		return
	}
	for _, change := range CountedChanges(e) {
		if change.Before != nil {
			EngineEffect(s, change)
		}
	}
	after, between := s, ledger.Add()
	for _, change := range slices.Backward(e.Changes()) {
		id, label := ChangeID(change), EffectLabel+change.Label
		b := e.BasisNamed(change.Basis.Text)
		if b == nil {
			s.Given(id, label, figure.Dollars)
			between = between.And("-" + string(id))
			continue
		}
		s.Dollars(id, label, ledger.Add(after.Ref("liability.unfunded"), "-"+b.Ref("liability.unfunded")).And(between...).String())
		after, between = b, nil
	}
}

// EffectLabel starts the label of a change's effect.
const EffectLabel = "Effect on the unfunded liability: "

// EngineEffect defines the effect of a change that the engine found by itself.
func EngineEffect(s *ledger.Valuation, change CountedChange) {
	side := func(name string, v *valuation.Valuation) {
		s.Valued(change.ID+"."+figure.ID(name), fmt.Sprintf("%s: actuarial accrued liability %s", change.Label, name), figure.Dollars,
			v.Total().Liability.Dollars(), "this year's census, valued "+name+" the changes since last year's settings").Measures(s.Scope, "liability.total")
	}
	side("before", change.Before)
	side("after", change.After)
	s.Dollars(change.ID, EffectLabel+change.Label, ledger.Under(change.ID, "@.after - @.before"))
}
