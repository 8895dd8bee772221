package gainloss

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/assets"
	"github.com/annuary/annuary/sections/internal/funding"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// changeEffects defines the effect of each counted change on the unfunded liability.
func changeEffects(e *ledger.Entity) []figure.Item {
	s := e.Now
	requireAssetChange(e)
	counted := funding.CountedChanges(e)
	declaredEffects(e, counted)
	warnOfUnmeasuredChanges(e, counted)
	var items []figure.Item
	for _, change := range counted {
		items = append(items, change.Item)
		if change.Before != nil {
			funding.EngineEffect(s, change)
		}
	}
	if s.Has("assets.restarted") {
		s.Dollars("experience.change.restart", funding.EffectLabel+"restart at market value", "assets.before_restart - assets.actuarial")
		items = append(items, figure.Item{ID: "experience.change.restart", Label: "Restart of the actuarial value at market"})
	}
	return items
}

// warnOfUnmeasuredChanges keeps a change from passing for experience, where no engine can find its effect.
func warnOfUnmeasuredChanges(e *ledger.Entity, counted []funding.CountedChange) {
	if e.Source != plan.Imported {
		return
	}
	const remedy = "Declare it as a [funding.change.NAME], with its effect on the liability: see `annuary manual changes`."
	const passes = ", and no change measures the difference, so it counts as the year's gain or loss"
	allAre := func(source plan.LayerSource) bool {
		return !slices.ContainsFunc(counted, func(change funding.CountedChange) bool { return change.Source != source })
	}
	now, was := &e.Plan.Settings, &e.Plan.Prior
	switch {
	case !allAre(plan.ProvisionsLayer):
	case !now.Valuation.Interest.Value.Equal(was.Valuation.Interest.Value):
		e.Book.Warn(now.Valuation.Interest.At, "the interest rate is not the last valuation's"+passes, remedy)
	case !plan.SameSettings(now.Assumptions, was.Assumptions):
		e.Book.Warn(now.Assumptions.At, "the assumptions are not the last valuation's"+passes, remedy)
	}
	if allAre(plan.AssumptionsLayer) && !plan.SameSettings(now.Provisions, was.Provisions) {
		e.Book.Warn(now.Provisions.At, "the provisions are not the last valuation's"+passes, remedy)
	}
}

func sameSmoothing(a, b plan.AssetMethod) bool {
	return cmp.Or(a.Method, "market") == cmp.Or(b.Method, "market") &&
		a.Recognition.Value.Equal(b.Recognition.Value) && a.Years.Value.Equal(b.Years.Value) && a.OffsetBases == b.OffsetBases &&
		cmp.Or(a.CorridorBelow, a.Corridor).Value.Equal(cmp.Or(b.CorridorBelow, b.Corridor).Value) &&
		cmp.Or(a.CorridorAbove, a.Corridor).Value.Equal(cmp.Or(b.CorridorAbove, b.Corridor).Value)
}

// Check finds an unmeasured change of asset method, where the year's gain or loss is sure to be analysed.
func Check(e *ledger.Entity) {
	checkPeriod(e)
	if last := e.Last(); last.Has("assets.actuarial") && (e.ValuesLastYear() || last.Has("liability.total")) {
		requireAssetChange(e)
	}
}

// requireAssetChange keeps a change of asset method from passing for an investment gain.
func requireAssetChange(e *ledger.Entity) {
	now, was := e.Plan.Funding.Assets, e.Plan.Prior.Funding.Assets
	measured := func(change plan.Change) bool {
		b := e.BasisNamed(change.Basis.Text)
		return b != nil && sameSmoothing(b.Policy.Assets, was)
	}
	if !sameSmoothing(now, was) && !assets.RestartAdopted(e.Now) && !slices.ContainsFunc(e.Changes(), measured) {
		e.Refuse(cmp.Or(now.At, was.At), "the asset method is not last year's, and no change measures the difference",
			"Add a [basis.NAME.funding.assets] with last year's method, and a [funding.change.NAME] with that basis: see `annuary manual changes`.")
	}
}

// declaredEffects measures each declared change as the difference between the basis before it and
// the next one. A change without a basis is an input.
func declaredEffects(e *ledger.Entity, counted []funding.CountedChange) {
	s := e.Now
	after, between := s, ledger.Add()
	var compared []figure.Item
	for _, change := range slices.Backward(e.Changes()) {
		id, label := funding.ChangeID(change), funding.EffectLabel+change.Label
		b := e.BasisNamed(change.Basis.Text)
		if b == nil {
			if slices.ContainsFunc(counted, func(other funding.CountedChange) bool { return other.ID == id }) {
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
		s.Dollars(id, label, append(ledger.Add(after.Ref(measure), "-"+b.Ref(measure)), between...).String())
		if len(between) == 0 {
			compared = append(compared, compareBases(s, change, b, after))
		}
		after, between = b, nil
	}
	slices.Reverse(compared)
	s.List("effects", compared...)
}

// compareBases defines the effect of a change on each main result that both bases have.
func compareBases(s *ledger.Valuation, change plan.Change, before, after *ledger.Valuation) figure.Item {
	stem := "effect." + figure.Key(change.Name)
	s.List(stem+".before", figure.Item{ID: before.ID("")})
	s.List(stem+".after", figure.Item{ID: after.ID("")})
	for _, result := range []figure.Item{
		{ID: "liability.total", Label: "actuarial accrued liability"},
		{ID: "contribution.total", Label: "pension contribution"},
	} {
		if before.Owns(result.ID) && after.Owns(result.ID) {
			id := stem + "." + result.ID
			s.Dollars(id, change.Label+": change in the "+result.Label, fmt.Sprintf("%s - %s", after.Ref(result.ID), before.Ref(result.ID)))
			s.Formula(id+".share", change.Label+": relative change in the "+result.Label, figure.Percent, fmt.Sprintf("%s / %s", id, before.Ref(result.ID))).Places(1)
		}
	}
	return figure.Item{ID: stem, Label: change.Label}
}
