package funding

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
)

var layerLabels = map[plan.LayerSource]string{
	plan.InitialLayer:       "Initial unfunded liability",
	plan.FreshStartLayer:    "Fresh start",
	plan.ProvisionsLayer:    "Plan changes",
	plan.AssumptionsLayer:   "Assumption changes",
	plan.ContributionsLayer: "Contributions off schedule",
	plan.ExperienceLayer:    "Experience",
}

const layerPeriod = "the policy and the history fix each layer's last year"

func layerLabel(l plan.Layer) string {
	return layerLabels[l.Source] + ", " + strconv.Itoa(l.Established)
}

func layerInputs(p *ledger.PolicyInputs, f *plan.Funding) {
	if f.Layers == nil {
		return
	}
	for _, source := range plan.LayerSources() {
		if source == plan.ContributionsLayer && f.Layers.Contributions == nil {
			continue
		}
		terms, stem, label := f.Layers.Terms(source), figure.ID("layers."+source), layerLabels[source]
		p.Add(stem+".years", label+": amortization period", figure.Years, 0, terms.Years)
		p.Rate(stem+".growth", label+": yearly increase in payments", terms.Growth)
		p.Add(stem+".paid_after", label+": time of payment in the year", figure.Number, 2, terms.PaidAfter)
	}
	p.Add("layers.fresh_start_in", "Valuation in which the layers start afresh", figure.Year, 0, f.Layers.FreshStartIn)
	if !levelPercent(f) { // a source may still use the default growth
		p.Rate("amortization.growth", "Yearly increase in amortization payments", f.Amortization.Growth)
	}
}

// layerTerms is a source's terms, as formulas.
type layerTerms struct {
	years, growth, paidAfter string
	period                   int
}

func termsOfLayer(f *plan.Funding, source plan.LayerSource) layerTerms {
	if source == plan.ContributionsLayer && f.Layers.Contributions == nil {
		source = plan.ExperienceLayer
	}
	own, stem := f.Layers.Terms(source), "layers."+string(source)
	t := layerTerms{"amortization.full_years", "0", "layers.paid_after", int(f.Amortization.Years.Value.IntPart())}
	if own.Years.Given() {
		t.years, t.period = stem+".years", int(own.Years.Value.IntPart())
	}
	if cmp.Or(own.Method, f.Amortization.Method) == "level_percent" {
		if t.growth = "amortization.growth"; own.Growth.Given() {
			t.growth = stem + ".growth"
		}
	}
	if own.PaidAfter.Given() {
		t.paidAfter = stem + ".paid_after"
	}
	return t
}

func newLayer(f *plan.Funding, source plan.LayerSource, year int) plan.Layer {
	return plan.Layer{Source: source, Established: year, Last: year + termsOfLayer(f, source).period - 1}
}

// layersHeld lists the layers of a year that has been defined, oldest first.
func layersHeld(s *ledger.Valuation, f *plan.Funding) []plan.Layer {
	year := s.Year
	layers := slices.Clone(f.Layers.Carried)
	for established := f.Layers.Year - 1; established <= year; established++ {
		for _, source := range plan.LayerSources() {
			layer := newLayer(f, source, established)
			if !slices.ContainsFunc(f.Layers.Carried, func(l plan.Layer) bool { return l.Stem() == layer.Stem() }) {
				layers = append(layers, layer)
			}
		}
	}
	return slices.DeleteFunc(layers, func(l plan.Layer) bool { return !s.Owns(figure.ID(l.Stem() + ".balance")) })
}

func layerFigures(layers []plan.Layer, part string) string {
	ids := make([]figure.ID, len(layers))
	for i, layer := range layers {
		ids[i] = figure.ID(layer.Stem() + part)
	}
	return figure.Sum(ids...)
}

// amortizeLayers pays each layer on its own terms. The newest takes whatever the others leave of
// the unfunded liability, so they always add up to it.
func amortizeLayers(s *ledger.Valuation, f *plan.Funding) {
	lag := ledger.Add().If(f.Contribution.Lag.Given(), "contribution.lag").String()
	s.Formula("layers.paid_after", "Time of the contribution in its fiscal year", figure.Number, InterestYears(f)+" - "+lag).Places(2)
	s = s.Required()
	if s.YearsAgo > 0 {
		carriedLayers(s, f)
	} else {
		rollLayers(s, f)
	}
	layers := layersHeld(s, f)
	if len(layers) == 0 {
		return
	}
	var periods string
	restarted := slices.ContainsFunc(layers, func(l plan.Layer) bool { return l.Source == plan.FreshStartLayer })
	for _, layer := range layers {
		stem, label, terms := figure.ID(layer.Stem()), layerLabel(layer), termsOfLayer(f, layer.Source)
		if !s.Owns(stem + ".years") {
			s.Formula(stem+".years", label+": years left", figure.Years, terms.years).Places(0).Fixed(layerPeriod)
		}
		if !s.Owns(stem + ".payment") {
			s.Dollars(stem+".payment", label+": payment", fmt.Sprintf("%s.balance / annuity(%[1]s.years, assumption.interest, %s) * (1 + assumption.interest) ^ %s", stem, terms.growth, terms.paidAfter))
		}
		s.List("layers", figure.Item{ID: stem, Label: label})
		if restarted {
			periods += ledger.Under(stem, ", if(@.balance == 0, 0, @.years)")
		} else {
			periods += ", " + string(stem) + ".years"
		}
	}
	s.Dollars("layers.balance", "Balance of all layers", layerFigures(layers, ".balance"))
	s.Dollars("layers.payment", "Payment on all layers", layerFigures(layers, ".payment"))
	s.Formula("amortization.years", "Years left of the longest layer", figure.Years, "max("+periods[2:]+")").Places(0).Fixed("each layer has a period of its own")
	next := termsOfLayer(f, plan.ExperienceLayer)
	s.Formula("amortization.factor", "Amortization factor of a new gain or loss", figure.Number, fmt.Sprintf("annuity(%s, assumption.interest, %s)", next.years, next.growth)).Places(4)
	s.Dollars("contribution.amortization", amortizationLabel, paymentOnLayers(f, "layers.payment"))
}

// paymentOnLayers takes the layers' net payment to the fiscal year in which it is made.
func paymentOnLayers(f *plan.Funding, payment string) string {
	if f.Amortization.Surplus != "credited" {
		payment = "max(0, " + payment + ")"
	} else {
		payment = "(" + payment + ")"
	}
	if f.Contribution.Lag.Given() {
		payment += " * (1 + assumption.interest) ^ contribution.lag"
	}
	return payment
}

// rollLayers carries last year's layers on, less their scheduled payments, and adds this year's.
func rollLayers(s *ledger.Valuation, f *plan.Funding) {
	year, before := s.Year, layersHeld(s.Prior(), f)
	afresh := len(before) > 0 && defineFreshStart(s)
	var rolled []plan.Layer
	for _, layer := range before {
		if layer.Last < year {
			continue
		}
		stem, label := figure.ID(layer.Stem()), layerLabel(layer)
		s.Formula(stem+".years", label+": years left", figure.Years, fmt.Sprintf("prior.%s.years - 1", stem)).Places(0).Fixed(layerPeriod)
		paidAfter := termsOfLayer(f, layer.Source).paidAfter
		if s.Has("prior." + figure.ID(paidAfter)) {
			paidAfter = "prior." + paidAfter
		}
		layerBalance(s, layer, fmt.Sprintf(
			"prior.%s.balance * (1 + prior.assumption.interest) - prior.%[1]s.payment * (1 + prior.assumption.interest) ^ (1 - %s)", stem, paidAfter))
		rolled = append(rolled, layer)
	}
	source := plan.ExperienceLayer
	if len(before) == 0 {
		source = plan.InitialLayer
	}
	if f.Layers.Contributions != nil && len(before) > 0 && s.IsMain() && s.Has("prior.liability.total") {
		layer := newLayer(f, plan.ContributionsLayer, year)
		expected := ledger.Add("experience.expected").If(f.Assets.PriorReceivable == "removed", "experience.unpaid")
		layerBalance(s, layer, expected.String()+" - "+layerFigures(rolled, ".balance"))
	}
	if afresh {
		layer := newLayer(f, plan.FreshStartLayer, year)
		s.Dollars(figure.ID(layer.Stem()+".balance"), layerLabel(layer)+": balance", "if(layers.afresh, amortization.base, 0)")
	}
	layer := newLayer(f, source, year)
	s.Dollars(figure.ID(layer.Stem()+".balance"), layerLabel(layer)+": balance", "amortization.base - "+layerFigures(layersHeld(s, f), ".balance"))
}

// carriedLayers takes last year's layers from history. One without a balance holds the rest of
// the unfunded liability, and with none at all the whole of it is an initial layer.
func carriedLayers(s *ledger.Valuation, f *plan.Funding) {
	given := layersHeld(s, f)
	for _, layer := range f.Layers.Carried {
		stem, label := figure.ID(layer.Stem()), layerLabel(layer)
		s.Given(stem+".years", label+": years left", figure.Years).Places(0)
		if slices.Contains(given, layer) {
			s.Given(stem+".balance", label+": balance", figure.Dollars)
		} else if s.Has("amortization.base") {
			s.Dollars(stem+".balance", label+": balance", "amortization.base - "+layerFigures(given, ".balance"))
		}
	}
	switch {
	case !s.Has("amortization.base"):
	case len(f.Layers.Carried) == 0:
		layer := newLayer(f, plan.InitialLayer, f.Layers.Year-1)
		s.Dollars(figure.ID(layer.Stem()+".balance"), layerLabel(layer)+": balance", "amortization.base")
	case len(given) == len(f.Layers.Carried):
		s.Check("layers", "The amortization layers add up to the unfunded liability", figure.Dollars, baseAsRecorded(s), layerFigures(given, ".balance"),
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
	s.Input("layers.liability", "Accrued liability that the layers were set on", figure.Dollars, record)
	return "amortization.base - liability.total + layers.liability"
}

// requirePriorLiability says what is lacking when a layer in history must take the rest of last
// year's unfunded liability, and nothing gives that.
func requirePriorLiability(e *ledger.Entity) {
	if !lacksLayerBalance(e) {
		return
	}
	if e.Now.Prior().Has("liability.total") {
		refuseWithoutPriorAssets(e)
		return
	}
	e.Stop(plan.Position{File: "history"}, "last year's amortization layers need last year's liability",
		"Add last year's census, or rows for liability.total and normal_cost.gross in history/. For a first valuation, delete history/.")
}

func lacksLayerBalance(e *ledger.Entity) bool {
	f := e.Now.Policy
	return f.Layers != nil && len(layersHeld(e.Now.Prior(), f)) != len(f.Layers.Carried)
}

func refuseWithoutPriorAssets(e *ledger.Entity) {
	e.Stop(plan.Position{File: "history"}, "last year's amortization layers need last year's assets", "Add rows for assets.market and assets.actuarial, or check their spelling.")
}

func requireLayerSources(e *ledger.Entity) {
	for _, change := range CountedChanges(e) {
		if change.Source == "" {
			e.Refuse(change.At, "this change does not say which layer amortizes it", `Add source = "provisions" or source = "assumptions".`)
		}
	}
}

// openLayers gives this year's changes of provisions and of assumptions a layer each.
func openLayers(e *ledger.Entity) {
	s, f := e.Now, &e.Plan.Funding
	if f.Layers == nil || !s.Has("prior.liability.total", "prior.assets.actuarial") || len(layersHeld(s.Prior(), f)) == 0 {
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
		if layer := newLayer(f, source, e.Now.Year); len(effects) > 0 {
			layerBalance(s, layer, figure.Sum(effects...))
		}
	}
}
