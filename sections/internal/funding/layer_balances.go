package funding

import (
	"fmt"
	"slices"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
	"github.com/annuary/annuary/sections/internal/liability"
)

// layersBefore lists the layers of the year before, unless the settings list all that stand now.
func layersBefore(s *ledger.Valuation, f *plan.Funding) []plan.Layer {
	if s.Year == whole(f.Layers.AsOf) {
		return nil
	}
	return layersHeld(s.Prior(), f)
}

// hasEarlierLayers is false where the whole unfunded liability has yet to be made a layer.
func hasEarlierLayers(s *ledger.Valuation, f *plan.Funding) bool {
	return s.Year == whole(f.Layers.AsOf) || len(layersBefore(s, f)) > 0
}

// rollLayers carries last year's layers on, less their scheduled payments, and adds this year's.
func rollLayers(s *ledger.Valuation, f *plan.Funding) {
	year, earlier := s.Year, hasEarlierLayers(s, f)
	valued := !s.IsBetween() // only a valuation opens layers
	afresh := earlier && valued && defineFreshStart(s)
	var standing []plan.Layer
	var rest *plan.Layer
	for _, layer := range slices.Concat(layersBefore(s, f), enteredIn(s, f)) {
		if layer.Last < year {
			continue
		}
		l, named := figuresOf(s, layer), f.Layers.Find(layer.Name)
		entered := named != nil && f.Layers.EnteredIn(named) == year
		if entered {
			l.enterTerms(named)
		} else {
			l.define(".years", "years left", figure.Years, ledger.Add("prior.@.years").If(layer.First < year, "-1").String()).Places(0).Fixed(layerPeriod)
		}
		switch {
		case valued && (takesRest(s, layer) || entered && named.Rest):
			rest = &layer
			continue
		case entered:
			l.enterBalance(named, afresh)
		default:
			l.balance(unlessAfresh(afresh, l.rolledBalance()))
		}
		standing = append(standing, layer)
	}
	if !valued {
		return
	}
	if earlier {
		sourceLayers(s, standing, afresh)
		repeatMainLayers(s, afresh)
	}
	if afresh {
		figuresOf(s, newLayer(f, plan.FreshStartLayer, year)).balance("if(layers.afresh, amortization.base, 0)")
	}
	switch {
	case rest != nil:
	case earlier:
		rest = new(newLayer(f, plan.ExperienceLayer, year))
	default:
		rest = new(newLayer(f, plan.InitialLayer, year))
	}
	figuresOf(s, *rest).balance("amortization.base - " + sumOfLayers(layersHeld(s, f), ".balance"))
}

func (l layerFigures) rolledBalance() string {
	paidAfter := l.terms.paidAfter
	if l.v.Has("prior." + figure.ID(paidAfter)) {
		paidAfter = "prior." + paidAfter
	}
	return fmt.Sprintf("prior.@.balance * (1 + prior.assumption.interest) - prior.@.payment * (1 + prior.assumption.interest) ^ (1 - %s)", paidAfter)
}

// enteredIn lists the named layers that a valuation is the first to hold.
func enteredIn(s *ledger.Valuation, f *plan.Funding) []plan.Layer {
	var layers []plan.Layer
	for i := range f.Layers.Named {
		if named := &f.Layers.Named[i]; f.Layers.EnteredIn(named) == s.Year {
			layers = append(layers, f.Entered(named))
		}
	}
	return layers
}

func (l layerFigures) enterTerms(named *plan.NamedLayer) {
	l.v.Input(l.stem+".years", l.label+": years left", figure.Years, named.Years).Places(0).Fixed(layerPeriod)
	for t, payment := range named.Payments {
		if id := l.stem + lagPayment(t); !l.v.Owns(id) {
			l.v.Input(id, l.label+": "+lagPaymentLabel(t), figure.Dollars, payment)
		}
	}
}

func (l layerFigures) enterBalance(named *plan.NamedLayer, afresh bool) {
	if !afresh {
		l.v.Input(l.stem+".balance", l.label+": balance", figure.Dollars, named.Balance)
		return
	}
	l.v.Input(l.stem+".entered", l.label+": balance before any fresh start", figure.Dollars, named.Balance)
	l.balance(unlessAfresh(afresh, "@.entered"))
}

// sourceLayers sets apart the year's contributions and its investment experience, where the policy asks.
func sourceLayers(s *ledger.Valuation, standing []plan.Layer, afresh bool) {
	f := s.Policy
	analysed := s.IsMain() && s.Entity.Last().Has("liability.total", "assets.actuarial")
	if f.Layers.Contributions != nil && analysed {
		expected := ledger.Add("experience.expected").If(f.Assets.PriorReceivable == "removed", "experience.unpaid")
		older := slices.DeleteFunc(standing, func(l plan.Layer) bool { return l.Established == s.Year })
		figuresOf(s, newLayer(f, plan.ContributionsLayer, s.Year)).balance(unlessAfresh(afresh, expected.String()+" - "+sumOfLayers(older, ".balance")))
	}
	if f.Layers.Investment == nil {
		return
	}
	layer := figuresOf(s, newLayer(f, plan.InvestmentLayer, s.Year))
	switch {
	case slices.ContainsFunc(enteredIn(s, f), func(l plan.Layer) bool { return l.Source == plan.InvestmentLayer && l.Established == s.Year }):
	case analysed:
		layer.balance(unlessAfresh(afresh, "-experience.source.investment"))
	case s.Has("assets.expected"):
		layer.balance(unlessAfresh(afresh, "assets.expected - assets.actuarial"))
	case s.IsMain():
		s.Entity.Refuse(f.Layers.Investment.At, "the year's investment layer needs last year's assets",
			`Add assets.market and assets.actuarial to history/, or enter the layer under [funding.layers.named], with source = "investment".`)
	}
}

// repeatMainLayers gives a basis this year's layers for changes and contributions, and adds its own
// difference to that of its source, as adopting it would. In a basis that stands for the plan before a
// change, they are part of the rest, since it undoes them.
func repeatMainLayers(s *ledger.Valuation, afresh bool) {
	e := s.Entity
	if s.Basis == nil || liability.ByDifference(e, s.Basis.Name) ||
		slices.ContainsFunc(e.Changes(), func(change plan.Change) bool { return change.Basis.Text == s.Basis.Name }) {
		return
	}
	var changed plan.LayerSource
	switch {
	case sameAssumptions(s) && sameProvisions(s):
	case s.Policy.Method != nil || servesAMechanism(s) || !measuresChanges(e, s.Policy):
		return
	case sameProvisions(s):
		changed = plan.AssumptionsLayer
	default:
		changed = plan.ProvisionsLayer
	}
	for _, source := range []plan.LayerSource{plan.ProvisionsLayer, plan.AssumptionsLayer, plan.ContributionsLayer} {
		l := figuresOf(s, newLayer(s.Policy, source, s.Year))
		balance := ledger.Add().If(e.Now.Owns(l.stem+".balance"), e.Now.Ref(l.stem+".balance")).
			If(source == changed && !absorbs(s, s.Policy, source), "liability.total - "+e.Now.Ref("liability.total"))
		if s.Policy.Layers.Separates(source) && len(balance) > 0 {
			l.balance(unlessAfresh(afresh, balance.String()))
		}
	}
}

// measuresChanges is false in a valuation that has nothing to measure a change from.
func measuresChanges(e *ledger.Entity, f *plan.Funding) bool {
	return len(f.Layers.Named) > 0 || f.Method != nil || e.Last().Has("liability.total", "assets.actuarial")
}

// absorbs reports whether a layer that takes the rest also takes a source's changes, for want of terms of their own.
func absorbs(s *ledger.Valuation, f *plan.Funding, source plan.LayerSource) bool {
	return f.Layers.Terms(source).At.File == "" && slices.ContainsFunc(layersKnown(s, f), func(l plan.Layer) bool { return takesRest(s, l) })
}

// openLayers gives this year's changes of provisions and of assumptions a layer each, less any part
// that a named layer holds. Beside a layer that takes the rest, a source needs terms of its own for that.
func openLayers(e *ledger.Entity) {
	s, f := e.Now, &e.Plan.Funding
	if f.Layers == nil || !hasEarlierLayers(s, f) || !measuresChanges(e, f) {
		return
	}
	requireLayerSources(e)
	for _, source := range []plan.LayerSource{plan.ProvisionsLayer, plan.AssumptionsLayer} {
		var effects []figure.ID
		for _, change := range CountedChanges(e) {
			if change.Source == source {
				effects = append(effects, change.ID)
			}
		}
		if len(effects) == 0 || absorbs(s, f, source) {
			continue
		}
		balance := ledger.Add(figure.Sum(effects...))
		for _, layer := range enteredIn(s, f) {
			balance = balance.If(layer.Source == source && layer.Established == s.Year && !takesRest(s, layer), "-"+layer.Stem()+".balance")
		}
		figuresOf(s, newLayer(f, source, s.Year)).balance(unlessAfresh(freshStartCondition(s) != "", balance.String()))
	}
}
