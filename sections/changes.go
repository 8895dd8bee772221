package sections

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/valuation"
)

const effectLabel = "Effect on the unfunded liability: "

// changes lists the changes that this valuation is the first to reflect, in the order they apply.
func (c *calculation) changes() []plan.Change {
	return slices.DeleteFunc(slices.Clone(c.Plan.Funding.Changes), func(change plan.Change) bool { return change.Year != c.valuationYear() })
}

func changeID(change plan.Change) figure.ID { return "experience.change." + figure.Key(change.Name) }

// countedChange is a change that separates last year's liability from this year's.
type countedChange struct {
	figure.Item
	source plan.LayerSource
	at     plan.Position
	// before and after are set when the engine found the change by itself.
	before, after *valuation.Valuation
}

// countedChanges is the declared changes, and those that the engine finds between last year's
// settings and this year's. When the engine values both years, an imported difference is no part
// of the gap between them, and is left out.
func (c *calculation) countedChanges() []countedChange {
	byEngine := c.Source == plan.Engine && c.Engine != nil
	var counted []countedChange
	var provisions, assumptions bool // a declared change measures them
	for _, change := range c.changes() {
		b, based := c.basisNamed(change.Basis.Text)
		imported := !based || c.byDifference(b.Name)
		if imported && byEngine && c.Engine.Prior != nil {
			continue
		}
		source := change.Source
		switch {
		case source != "" || imported:
		case !reflect.DeepEqual(b.Provisions, c.Plan.Provisions):
			source = plan.ProvisionsLayer
		default:
			source = plan.AssumptionsLayer
		}
		provisions = provisions || source != plan.AssumptionsLayer
		assumptions = assumptions || source == "" || based && !c.sameAssumptions(b)
		counted = append(counted, countedChange{Item: figure.Item{ID: changeID(change), Label: change.Label}, source: source, at: change.At})
	}
	if !byEngine || c.Engine.Unchanged == nil || c.Engine.OldAssumptions == nil {
		return counted
	}
	e := c.Engine
	if !provisions && e.Unchanged != e.OldAssumptions {
		item := figure.Item{ID: "experience.change.of_provisions", Label: "Changes in the plan's provisions"}
		counted = append(counted, countedChange{Item: item, source: plan.ProvisionsLayer, before: e.Unchanged, after: e.OldAssumptions})
	}
	if !assumptions && e.OldAssumptions != e.Main {
		item := figure.Item{ID: "experience.change.of_assumptions", Label: "Changes in assumptions"}
		counted = append(counted, countedChange{Item: item, source: plan.AssumptionsLayer, before: e.OldAssumptions, after: e.Main})
	}
	return counted
}

// changeEffects defines the effect of each counted change on the unfunded liability.
func (c *calculation) changeEffects() []figure.Item {
	s := c.now
	c.requireAssetChange()
	counted := c.countedChanges()
	c.declaredEffects(counted)
	var items []figure.Item
	for _, change := range counted {
		items = append(items, change.Item)
		if change.before == nil {
			continue
		}
		for _, side := range []struct {
			name string
			v    *valuation.Valuation
		}{{"before", change.before}, {"after", change.after}} {
			s.Valued(change.ID+"."+figure.ID(side.name), fmt.Sprintf("%s: accrued liability %s", change.Label, side.name), figure.Dollars,
				float64(side.v.Total().Liability)/100, "this year's census, valued "+side.name+" the changes since last year's settings")
		}
		s.Dollars(change.ID, effectLabel+change.Label, fmt.Sprintf("%s.after - %[1]s.before", change.ID))
	}
	if s.Has("assets.restarted") {
		s.Dollars("experience.change.restart", effectLabel+"restart at market value", "assets.before_restart - assets.actuarial")
		items = append(items, figure.Item{ID: "experience.change.restart", Label: "Restart of the actuarial value at market"})
	}
	return items
}

func sameSmoothing(a, b plan.AssetMethod) bool {
	return cmp.Or(a.Method, "market") == cmp.Or(b.Method, "market") &&
		a.Recognition.Value.Equal(b.Recognition.Value) && a.Years.Value.Equal(b.Years.Value) && a.Corridor.Value.Equal(b.Corridor.Value)
}

// requireAssetChange keeps a change of asset method from passing for an investment gain.
func (c *calculation) requireAssetChange() {
	now, was := c.Plan.Funding.Assets, c.Plan.Prior.Funding.Assets
	measured := func(change plan.Change) bool {
		b, based := c.basisNamed(change.Basis.Text)
		return based && sameSmoothing(b.Funding.Assets, was)
	}
	if !sameSmoothing(now, was) && !restartAdopted(&c.Plan.Funding, c.valuationYear()) && !slices.ContainsFunc(c.changes(), measured) {
		c.b.Refuse(cmp.Or(now.At, was.At), "the asset method is not last year's, and no change measures the difference",
			"Add a [basis.NAME.funding.assets] with last year's method, and a [funding.change.NAME] with that basis: see docs/funding.md.")
	}
}

// declaredEffects measures each declared change as the difference between the basis before it and
// the next one. A change without a basis is an input.
func (c *calculation) declaredEffects(counted []countedChange) {
	s := c.now
	after, between := s, addends{}
	var compared []figure.Item
	for _, change := range slices.Backward(c.changes()) {
		id, label := changeID(change), effectLabel+change.Label
		b, based := c.basisNamed(change.Basis.Text)
		if !based {
			if slices.ContainsFunc(counted, func(other countedChange) bool { return other.ID == id }) {
				s.Given(id, label, figure.Dollars)
				between = append(between, "-"+string(id))
			}
			continue
		}
		// A restart is counted apart.
		measure := figure.ID("liability.unfunded")
		if s.Has("assets.restated") || s.Has("assets.restarted") {
			measure = "liability.total"
		}
		s.Dollars(id, label, append(addends{string(after.ID(measure)), "-" + string(b.scope.ID(measure))}, between...).String())
		if len(between) == 0 {
			compared = append(compared, compareBases(s, change, b.scope, after))
		}
		after, between = b.scope, nil
	}
	slices.Reverse(compared)
	s.List("effects", compared...)
}

// compareBases defines the effect of a change on each main result that both bases have.
func compareBases(s *figure.Scope, change plan.Change, before, after *figure.Scope) figure.Item {
	stem := "effect." + figure.Key(change.Name)
	s.List(stem+".before", figure.Item{ID: before.ID("")})
	s.List(stem+".after", figure.Item{ID: after.ID("")})
	for _, result := range []figure.Item{
		{ID: "liability.total", Label: "accrued liability"},
		{ID: "contribution.total", Label: "pension contribution"},
	} {
		if owns(before, result.ID) && owns(after, result.ID) {
			id := stem + "." + result.ID
			s.Dollars(id, change.Label+": change in the "+result.Label, fmt.Sprintf("%s - %s", after.ID(result.ID), before.ID(result.ID)))
			s.Formula(id+".share", change.Label+": relative change in the "+result.Label, figure.Percent, fmt.Sprintf("%s / %s", id, before.ID(result.ID))).Places(1)
		}
	}
	return figure.Item{ID: stem, Label: change.Label}
}
