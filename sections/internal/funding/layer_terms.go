package funding

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/annuary/annuary/pipeline/english"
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
	plan.InvestmentLayer:    "Investment experience",
	plan.ExperienceLayer:    "Experience",
}

func sourceLabel(f *plan.Funding, source plan.LayerSource) string {
	switch own := f.Layers.Terms(source).Label; {
	case own != "" && f.Layers.Separates(source):
		return own
	case source == plan.ExperienceLayer && f.Method != nil: // its gains and losses are spread
		return layerLabels[plan.ContributionsLayer]
	}
	return layerLabels[source]
}

func layerLabel(f *plan.Funding, l plan.Layer) string {
	label, year := sourceLabel(f, l.Source), strconv.Itoa(l.Established)
	switch named := f.Layers.Find(l.Name); {
	case named != nil && named.Label != "":
		label = named.Label
	case l.Name != "" && (named == nil || named.Source == ""):
		label = english.Label(l.Name)
	}
	if strings.Contains(label, year) {
		return label
	}
	return label + ", " + year
}

// givenTerms is a table of the settings that gives terms, with the stem of their ids.
type givenTerms struct {
	plan.LayerTerms
	stem  figure.ID
	label string
}

func termsOfSource(f *plan.Funding, source plan.LayerSource) givenTerms {
	if !f.Layers.Separates(source) {
		source = plan.ExperienceLayer
	}
	return givenTerms{f.Layers.Terms(source), figure.ID("layers." + source), sourceLabel(f, source)}
}

func termsOfNamed(f *plan.Funding, named *plan.NamedLayer) givenTerms {
	terms := givenTerms{named.LayerTerms, figure.ID("layers." + named.Name), layerLabel(f, f.Entered(named))}
	terms.Years = plan.Number{} // they are the layer's own figure
	return terms
}

func allTerms(f *plan.Funding) []givenTerms {
	var all []givenTerms
	for _, source := range plan.LayerSources() {
		if f.Layers.Separates(source) {
			all = append(all, termsOfSource(f, source))
		}
	}
	for i := range f.Layers.Named {
		all = append(all, termsOfNamed(f, &f.Layers.Named[i]))
	}
	return all
}

func layerInputs(p *ledger.PolicyInputs, f *plan.Funding) {
	if f.Layers == nil {
		return
	}
	for _, t := range allTerms(f) {
		p.Add(t.stem+".years", t.label+": amortization period", figure.Years, 0, t.Years)
		p.Rate(t.stem+".growth", t.label+": yearly increase in payments", t.Growth)
		p.Add(t.stem+".paid_after", t.label+": time of payment in the year", figure.Number, 2, t.PaidAfter)
		p.Add(t.stem+".ramp_up", t.label+": years to reach the full payment", figure.Years, 0, t.RampUp)
		p.Add(t.stem+".ramp_down", t.label+": years to fall from the full payment", figure.Years, 0, t.RampDown)
	}
	p.Add("layers.fresh_start_in", "Valuation in which the layers start afresh", figure.Year, 0, f.Layers.FreshStartIn)
	if !levelPercent(f) { // a source may still use the default growth
		p.Rate("amortization.growth", "Yearly increase in amortization payments", f.Amortization.Growth)
	}
}

// layerTerms is how a layer is paid. The strings are formulas.
type layerTerms struct {
	years, growth, paidAfter string
	period, up, down         int
}

// termsOfLayer takes each term from the layer's own settings, or its source's, or the policy's.
func termsOfLayer(f *plan.Funding, layer plan.Layer) layerTerms {
	t := layerTerms{"amortization.full_years", "amortization.growth_used", "layers.paid_after", whole(f.Amortization.Years), 1, 1}
	method, tables := f.Amortization.Method, []givenTerms{termsOfSource(f, layer.Source)}
	if named := f.Layers.Find(layer.Name); named != nil {
		tables = append(tables, termsOfNamed(f, named))
	}
	for _, own := range tables {
		method, t.up, t.down = cmp.Or(own.Method, method), cmp.Or(whole(own.RampUp), t.up), cmp.Or(whole(own.RampDown), t.down)
		if own.Years.Given() {
			t.years, t.period = string(own.stem+".years"), whole(own.Years)
		}
		if own.Growth.Given() {
			t.growth = string(own.stem + ".growth")
		}
		if own.PaidAfter.Given() {
			t.paidAfter = string(own.stem + ".paid_after")
		}
	}
	if method != "level_percent" {
		t.growth = "0"
	}
	return t
}

func whole(n plan.Number) int { return int(n.Value.IntPart()) }

func newLayer(f *plan.Funding, source plan.LayerSource, year int) plan.Layer {
	layer := plan.Layer{Source: source, Established: year, First: year + f.LayerLag()}
	layer.Last = layer.First + termsOfLayer(f, layer).period - 1
	return layer
}

// rampShare is the share of the full payment that a layer pays in the year from a valuation.
func (t layerTerms) rampShare(layer plan.Layer, year int) (steps, of int) {
	if number := year - layer.First + 1; number < t.up {
		return number, t.up
	}
	if left := layer.Last - year + 1; left < t.down {
		return left, t.down
	}
	return 1, 1
}

// annuity is the value of a layer's payments from a year on, in advance, for each dollar of that
// year's. A ramp down is the average of schedules that end a year apart, and a ramp up leaves a
// step out of each shorter and shorter first stretch.
func (t layerTerms) annuity(layer plan.Layer, year int, years, interest string) string {
	over := func(n string) string { return fmt.Sprintf("annuity(%s, %s, %s)", n, interest, t.growth) }
	value := over(years)
	if t.down > 1 {
		schedules := ledger.Add(value)
		for sooner := 1; sooner < min(t.down, layer.Last-year+1); sooner++ {
			schedules = schedules.And(over(fmt.Sprintf("%s - %d", years, sooner)))
		}
		value = fmt.Sprintf("(%s) / %d", schedules, t.down)
	}
	var withheld ledger.Addends
	for n := t.up - (year - layer.First + 1); n > 0; n-- {
		withheld = withheld.And(over(strconv.Itoa(n)))
	}
	if len(withheld) > 0 {
		value = fmt.Sprintf("(%s - (%s) / %d)", value, withheld, t.up)
	}
	if steps, of := t.rampShare(layer, year); of > 1 {
		value += fmt.Sprintf(" / (%d / %d)", steps, of)
	}
	return value
}

// factor is a layer's balance at the start of a year over that year's payment.
func (t layerTerms) factor(layer plan.Layer, year int, years, interest string) string {
	return fmt.Sprintf("%s / (1 + %s) ^ %s", t.annuity(layer, year, years, interest), interest, t.paidAfter)
}

// listOwnTerms lists the sources and named layers with terms of their own. The report shows them
// where its sentences on periods do not say all.
func listOwnTerms(v *ledger.Valuation) {
	f := v.Policy
	list := func(t givenTerms, method, years string, varied bool) {
		ramped := whole(t.RampUp) > 1 || whole(t.RampDown) > 1
		if ramped {
			v.Word("layers.ramped", "yes")
		}
		if varied = varied || ramped || t.Method != "" || t.Growth.Given(); varied {
			v.Word("layers.varied", "yes")
		}
		if !varied && !t.Years.Given() {
			return
		}
		v.List("layers.own_terms", figure.Item{ID: t.stem, Label: t.label})
		v.Word(t.stem+".method", english.Label(cmp.Or(t.Method, method, f.Amortization.Method, "level_dollar")))
		if !t.Years.Given() {
			v.Formula(t.stem+".years", t.label+": amortization period", figure.Years, years).Places(0).Fixed("it repeats " + years)
		}
	}
	for _, source := range plan.LayerSources() {
		if f.Layers.Separates(source) {
			list(termsOfSource(f, source), "", "amortization.full_years", source == plan.InvestmentLayer)
		}
	}
	for _, layer := range layersHeld(v, f) {
		if named := f.Layers.Find(layer.Name); named != nil {
			list(termsOfNamed(f, named), f.Layers.Terms(layer.Source).Method, layer.Stem()+".years", false)
		}
		if takesRest(v, layer) {
			v.Word("layers.rest", layerLabel(f, layer))
		}
	}
}
