package funding

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
)

const layerPeriod = "the policy and the history fix each layer's last year"

// layerFigures defines the figures of one layer in one valuation. In their formulas, @ is its stem.
type layerFigures struct {
	plan.Layer
	v     *ledger.Valuation
	stem  figure.ID
	label string
	terms layerTerms
}

func figuresOf(v *ledger.Valuation, layer plan.Layer) layerFigures {
	return layerFigures{layer, v, figure.ID(layer.Stem()), layerLabel(v.Policy, layer), termsOfLayer(v.Policy, layer)}
}

// define leaves alone what history or the settings have given.
func (l layerFigures) define(part figure.ID, label string, unit figure.Unit, formula string) *figure.Definition {
	if l.v.Owns(l.stem + part) {
		return nil
	}
	return l.v.Formula(l.stem+part, l.label+": "+label, unit, ledger.Under(l.stem, formula))
}

func (l layerFigures) dollars(part figure.ID, label, formula string) {
	l.define(part, label, figure.Dollars, formula).WholeDollars()
}

func (l layerFigures) balance(formula string) {
	l.v.Dollars(l.stem+".balance", l.label+": balance", ledger.Under(l.stem, formula))
}

// layersKnown lists every layer that a valuation could hold, oldest first.
func layersKnown(s *ledger.Valuation, f *plan.Funding) []plan.Layer {
	first, sources := f.Layers.Year-s.Entity.Period(), plan.LayerSources()
	layers := slices.Grow(slices.Clone(f.Layers.Carried), len(f.Layers.Named)+max(0, s.Year+1-first)*len(sources))
	add := func(layer plan.Layer) {
		if !slices.ContainsFunc(f.Layers.Carried, func(l plan.Layer) bool {
			return l.Name == layer.Name && (l.Name != "" || l.Source == layer.Source && l.Established == layer.Established)
		}) {
			layers = append(layers, layer)
		}
	}
	for i := range f.Layers.Named {
		add(f.Entered(&f.Layers.Named[i]))
	}
	for established := first; established <= s.Year; established++ {
		for _, source := range sources {
			add(newLayer(f, source, established))
		}
	}
	rank := func(l plan.Layer) int {
		if l.Name == "" {
			return slices.Index(sources, l.Source)
		}
		return slices.IndexFunc(f.Layers.Named, func(n plan.NamedLayer) bool { return n.Name == l.Name }) - len(f.Layers.Named)
	}
	slices.SortStableFunc(layers, func(a, b plan.Layer) int {
		if a.Established != b.Established {
			return cmp.Compare(a.Established, b.Established)
		}
		return rank(a) - rank(b)
	})
	return layers
}

// layersHeld lists the layers of a year that has been defined.
func layersHeld(s *ledger.Valuation, f *plan.Funding) []plan.Layer {
	return slices.DeleteFunc(layersKnown(s, f), func(l plan.Layer) bool { return !s.Owns(figure.ID(l.Stem() + ".balance")) })
}

func sumOfLayers(layers []plan.Layer, part figure.ID) string {
	ids := make([]figure.ID, len(layers))
	for i, layer := range layers {
		ids[i] = figure.ID(layer.Stem()) + part
	}
	return figure.Sum(ids...)
}

// amortizeLayers pays each layer on its own terms, and names the total that sets the contribution.
// One takes whatever the others leave of the unfunded liability, so they always add up to it.
func amortizeLayers(s *ledger.Valuation, f *plan.Funding) (payment string) {
	paidAfter := timeInYear(f)
	if interestApart(f) {
		paidAfter = "0"
	}
	s.Formula("layers.paid_after", "Time of the contribution in its fiscal year", figure.Number, paidAfter).Places(2)
	if f.Amortization.Growth.Given() {
		s.Formula("amortization.growth_used", "Yearly increase in the layers' payments", figure.Percent, "amortization.growth").Places(2)
	}
	s = s.Required()
	switch {
	case s.Year < whole(f.Layers.AsOf):
		return ""
	case s.IsLast():
		carriedLayers(s, f)
	default:
		rollLayers(s, f)
	}
	layers := layersHeld(s, f)
	if len(layers) == 0 {
		return ""
	}
	var periods string
	restarted := slices.ContainsFunc(layers, func(l plan.Layer) bool { return l.Source == plan.FreshStartLayer })
	for _, layer := range layers {
		l := figuresOf(s, layer)
		l.pay()
		s.List("layers", figure.Item{ID: l.stem, Label: l.label})
		if restarted {
			periods += ledger.Under(l.stem, ", if(@.balance == 0, 0, @.years)")
		} else {
			periods += ", " + string(l.stem) + ".years"
		}
	}
	s.Dollars("layers.balance", "Balance of all layers", sumOfLayers(layers, ".balance"))
	s.Dollars("layers.payment", "Payment on all layers", sumOfLayers(layers, ".payment"))
	s.Formula("amortization.years", "Years left of the longest layer", figure.Years, "max("+periods[2:]+")").Places(0).Fixed("each layer has a period of its own")
	next, years := takesNewLoss(s, layers)
	s.Formula("amortization.factor", "Amortization factor of a new gain or loss", figure.Number,
		termsOfLayer(f, next).annuity(next, s.Year+f.LayerLag(), years, "assumption.interest")).Places(4)
	if f.LayerLag() > 0 {
		return lagTotals(s, layers)
	}
	return "layers.payment"
}

func (l layerFigures) pay() {
	l.define(".years", "years left", figure.Years, l.terms.years).Places(0).Fixed(layerPeriod)
	lag := l.v.Policy.LayerLag()
	if lag > 0 || l.terms.up > 1 {
		l.define(".first", "valuation that starts the year of its first payment", figure.Year, fmt.Sprint(l.First)).Fixed(layerPeriod)
	}
	if lag > 0 {
		l.payAfterLag(lag)
		return
	}
	if !l.v.Owns(l.stem + ".payment") {
		l.defineFactor()
		l.dollars(".payment", "payment", "@.balance / @.factor")
	}
}

func (l layerFigures) defineFactor() {
	l.define(".factor", "amortization factor", figure.Number, l.terms.factor(l.Layer, l.v.Year, "@.years", "assumption.interest")).Places(4)
}

// takesRest reports whether a layer takes the year's gain or loss, as it can while it has a payment to be set.
func takesRest(s *ledger.Valuation, layer plan.Layer) bool {
	named := s.Policy.Layers.Find(layer.Name)
	return named != nil && named.Rest && s.Policy.Layers.EnteredIn(named) <= s.Year && s.Year+s.Policy.LayerLag() <= layer.Last
}

// takesNewLoss is the layer that a further loss on the assets would go to, and the formula of its period.
func takesNewLoss(s *ledger.Valuation, layers []plan.Layer) (layer plan.Layer, years string) {
	f := s.Policy
	if i := slices.IndexFunc(layers, func(l plan.Layer) bool { return takesRest(s, l) }); i >= 0 && f.Layers.Investment == nil {
		if f.LayerLag() > 0 {
			return layers[i], layers[i].Stem() + ".due_years"
		}
		return layers[i], layers[i].Stem() + ".years"
	}
	layer = newLayer(f, plan.InvestmentLayer, s.Year)
	return layer, termsOfLayer(f, layer).years
}

// paymentOnLayers takes the layers' net payment to the fiscal year in which it is made.
func paymentOnLayers(f *plan.Funding, payment string) string {
	payment = withoutCredit(f, payment)
	if f.Contribution.Lag.Given() && f.LayerLag() == 0 {
		payment += " * (1 + assumption.interest) ^ contribution.lag"
	}
	return payment
}
