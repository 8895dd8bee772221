package funding

import (
	"slices"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// carriedLayers takes the last valuation's layers from history, or from the settings. One without a
// balance holds the rest of the unfunded liability, and with none at all the whole of it is an initial layer.
func carriedLayers(s *ledger.Valuation, f *plan.Funding) {
	recorded := layersHeld(s, f)
	var rest []layerFigures
	for _, layer := range f.Layers.Carried {
		l, named := figuresOf(s, layer), f.Layers.Find(layer.Name)
		entered := named != nil && !s.Has(l.stem+".years")
		if entered {
			l.enterTerms(named)
		} else {
			s.Given(l.stem+".years", l.label+": years left", figure.Years).Places(0)
		}
		switch {
		case slices.Contains(recorded, layer):
			s.Given(l.stem+".balance", l.label+": balance", figure.Dollars)
		case entered && !named.Rest:
			l.enterBalance(named, false)
		default:
			rest = append(rest, l)
		}
	}
	if !s.Has("amortization.base") {
		return
	}
	// Named layers need not include those that their own valuation made.
	switch open := len(recorded) == 0 && len(rest) == 0; {
	case open && s.Year == whole(f.Layers.AsOf):
		rest = append(rest, figuresOf(s, newLayer(f, plan.ExperienceLayer, s.Year)))
	case open:
		rest = append(rest, figuresOf(s, newLayer(f, plan.InitialLayer, s.Year)))
	}
	given := layersHeld(s, f)
	switch {
	case len(rest) > 1:
		s.Entity.Stop(plan.Position{File: "history"}, "two of last year's layers have no balance", "Give every layer but one its balance. That one takes the rest of the unfunded liability.")
	case len(rest) == 1 && len(given) == 0:
		rest[0].balance("amortization.base")
	case len(rest) == 1:
		rest[0].balance("amortization.base - " + sumOfLayers(given, ".balance"))
	default:
		s.Check("layers", "The amortization layers add up to the unfunded liability to be amortized", figure.Dollars, baseAsRecorded(s), sumOfLayers(given, ".balance"),
			"Compare the layers in history/ with last year's liability and assets. If those were restated, remove one layer's balance, and it will take the difference.")
	}
}

// baseAsRecorded is the formula of what last year's layers were set on. The engine values last
// year's members again, and may now reach another liability than history records.
func baseAsRecorded(s *ledger.Valuation) string {
	e := s.Entity
	record := ledger.LastReported(e.Plan, "liability.total")
	if !record.Given() || e.Source == plan.Imported || e.Engine.Prior == nil {
		return "amortization.base"
	}
	s.Input("layers.liability", "Actuarial accrued liability that the layers were set on", figure.Dollars, record)
	return "amortization.base - liability.total + layers.liability"
}

// requirePriorLiability says what is lacking when a layer in history must take the rest of last
// year's unfunded liability, and nothing gives that.
func requirePriorLiability(e *ledger.Entity) {
	if !lacksLayerBalance(e) {
		return
	}
	if e.Last().Has("liability.total") {
		refuseWithoutPriorAssets(e)
		return
	}
	e.Stop(plan.Position{File: "history"}, "last year's amortization layers need last year's liability",
		"Add last year's census, or rows for liability.total and normal_cost.gross in history/. For a first valuation, delete history/.")
}

func lacksLayerBalance(e *ledger.Entity) bool {
	f := e.Now.Policy
	return f.Layers != nil && slices.ContainsFunc(f.Layers.Carried, func(l plan.Layer) bool {
		named := f.Layers.Find(l.Name)
		return (named == nil || named.Rest) && !e.Last().Owns(figure.ID(l.Stem()+".balance"))
	})
}

func refuseWithoutPriorAssets(e *ledger.Entity) {
	e.Stop(plan.Position{File: "history"}, "last year's amortization layers need last year's assets", "Add rows for assets.market and assets.actuarial, or check their spelling.")
}

func requireLayerSources(e *ledger.Entity) {
	l := e.Now.Policy.Layers
	if l.Provisions.At.File == "" && l.Assumptions.At.File == "" && slices.ContainsFunc(layersKnown(e.Now, e.Now.Policy), func(l plan.Layer) bool { return takesRest(e.Now, l) }) {
		return
	}
	for _, change := range CountedChanges(e) {
		if change.Source == "" {
			e.Refuse(change.At, "this change does not say which layer amortizes it", `Add source = "provisions" or source = "assumptions".`)
		}
	}
}
