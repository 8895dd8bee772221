package folder

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/plan"
)

// layerFigure matches a source and a year, or else a name.
var layerFigure = regexp.MustCompile(`^layer\.([a-z0-9_]+)(?:\.y(\d{4}))?\.(balance|years)$`)

// layerHistory is what history says of the last valuation's layers.
type layerHistory struct {
	policyCheck
	lastYear, lag int
	entries       []plan.Entry
}

// readLayers finds the last valuation's amortization layers in the history, and gives them to each
// policy that has layers.
func (r *reader) readLayers(p *plan.Plan) {
	policies := []*plan.Funding{&p.Funding, &p.Prior.Funding}
	for i := range p.Bases {
		policies = append(policies, &p.Bases[i].Funding)
	}
	policies = slices.DeleteFunc(policies, func(f *plan.Funding) bool { return f.Layers == nil })
	if len(policies) == 0 {
		return
	}
	calendar := p.Valuation.Calendar()
	h := layerHistory{
		policyCheck: policyCheck{problems: &r.problems, year: calendar.Year()},
		lastYear:    calendar.Prior().Year(), lag: p.Prior.Funding.LayerLag(),
		entries: slices.DeleteFunc(slices.Clone(p.Entries), func(e plan.Entry) bool { return e.YearsAgo != calendar.Period() }),
	}
	for _, f := range policies {
		f.Layers.Year, f.Layers.Carried = h.year, h.carried(f, f != &p.Prior.Funding)
	}
}

func (h layerHistory) find(id string) plan.Number {
	if i := slices.IndexFunc(h.entries, func(e plan.Entry) bool { return e.Figure == id }); i >= 0 {
		return h.entries[i].Number
	}
	return plan.Number{}
}

// carried lists the last valuation's layers, for its own policy or for a current one.
func (h layerHistory) carried(f *plan.Funding, current bool) []plan.Layer {
	var layers []plan.Layer
	remainder := false
	for _, entry := range h.entries {
		layer, ok := h.recorded(f, entry, current)
		if !ok {
			continue
		}
		lacksBalance := !h.find(layer.Stem() + ".balance").Given()
		if remainder && lacksBalance {
			h.refuse(entry.At, "this is the second layer without a balance", "Give every layer but one its balance. That one takes the rest of the unfunded liability.")
			continue
		}
		remainder, layers = remainder || lacksBalance, append(layers, layer)
	}
	for i := range f.Layers.Named {
		named := &f.Layers.Named[i]
		layer, entered := f.Entered(named), f.Layers.EnteredIn(named)
		switch {
		case entered > h.lastYear, layer.Last < h.lastYear, slices.ContainsFunc(layers, func(l plan.Layer) bool { return l.Name == named.Name }):
		case entered == h.lastYear:
			layers = append(layers, layer)
		default:
			h.refuse(named.At, fmt.Sprintf("this layer is given as of %d, and history does not carry it to %d", entered, h.lastYear),
				fmt.Sprintf("Give the layers as they stand at this valuation, with as_of = %d under [funding.layers].", h.year))
		}
	}
	return layers
}

// recorded is the layer whose years an entry gives, if it is such an entry.
func (h layerHistory) recorded(f *plan.Funding, entry plan.Entry, current bool) (layer plan.Layer, ok bool) {
	match := layerFigure.FindStringSubmatch(entry.Figure)
	if match == nil {
		return layer, false
	}
	named := f.Layers.Find(match[1])
	switch {
	case match[2] != "":
		layer.Source = plan.LayerSource(match[1])
		layer.Established, _ = strconv.Atoi(match[2])
	case named != nil:
		layer = f.Entered(named)
	default:
		layer = plan.Layer{Name: match[1], Source: plan.InitialLayer, Established: h.lastYear - h.lag}
	}
	years := entry.Value
	switch {
	case current && int(f.Layers.AsOf.Value.IntPart()) == h.year:
		h.refuse(f.Layers.AsOf.At, "the named layers are all that stand at this valuation, and history has layers too",
			"Remove the rows for layer. from history/. To add a layer to those, leave as_of as it was.")
	case !slices.Contains(plan.LayerSources(), layer.Source):
		h.refuse(entry.At, fmt.Sprintf("%q is not a source of layers", match[1]), diag.Suggest(layer.Source, plan.LayerSources()))
	case layer.Established > h.lastYear:
		h.refuse(entry.At, fmt.Sprintf("a layer of %d cannot be in the history of %d", layer.Established, h.lastYear), "Name it for the valuation that established it.")
	case match[3] == "balance":
		if !h.find(layer.Stem() + ".years").Given() {
			h.refuse(entry.At, "this layer has no period", fmt.Sprintf("Add a row for %s.years, with the years that were left in %d.", layer.Stem(), h.lastYear))
		}
	case !years.IsInteger() || !years.IsPositive() || years.GreaterThan(decimal.NewFromInt(longestPeriod)):
		h.refuse(entry.At, fmt.Sprintf("a layer cannot have %s years left", years), fmt.Sprintf("Write a whole number from 1 to %d.", longestPeriod))
	case current && layer.Name != "" && named == nil && years.IntPart() > int64(h.year-h.lastYear):
		h.refuse(entry.At, fmt.Sprintf("the layer %s is still being paid, and the settings do not give its terms", layer.Name), "Keep it under [funding.layers.named] until it is paid off.")
	default:
		layer.First = layer.Established + h.lag
		if first := h.find(layer.Stem() + ".first"); first.Given() {
			h.whole(first, "the year of a layer's first payment", earliestYear, latestYear)
			layer.First = int(first.Value.IntPart())
		}
		layer.First = min(layer.First, h.year+f.LayerLag()) // the lag may have been shortened
		layer.Last = max(layer.First, h.lastYear) + int(years.IntPart()) - 1
		return layer, true
	}
	return layer, false
}

func (c policyCheck) layers(f *plan.Funding) {
	l := f.Layers
	if l == nil {
		return
	}
	if a := f.Amortization; a.ClosedFrom.Given() {
		c.refuse(a.ClosedFrom.At, "each layer is closed from its first year, so closed_from has no effect", "Remove it, or remove [funding.layers].")
	}
	c.whole(l.FreshStartIn, "the year of the fresh start", earliestYear, latestYear)
	if l.Start == "after_lag" && f.LayerLag() == 0 {
		c.refuse(f.Amortization.At, "the layers start after the lag, and the contribution has none", "Add lag = 1, say, under [funding.contribution], or remove start.")
	}
	if f.LayerLag() > 0 && len(f.Receivables) > 0 {
		c.refuse(f.Receivables[0].At, "the layers allow for the payments of the lag, and so does this receivable", `Remove it, or remove start = "after_lag".`)
	}
	for _, source := range plan.LayerSources() {
		terms := l.Terms(source)
		c.layerTerms(f, terms, plan.LayerTerms{}, cmp.Or(terms.Years, f.Amortization.Years).Value.IntPart())
	}
	c.namedLayers(f)
}

// layerTerms checks a layer's own terms, over those of its source. Payments is their whole number.
func (c policyCheck) layerTerms(f *plan.Funding, own, source plan.LayerTerms, payments int64) {
	c.whole(own.Years, "a layer's period", 1, longestPeriod)
	c.within(own.PaidAfter, "the time of a layer's payment in the year", 0, 1)
	c.whole(own.RampUp, "a layer's ramp, in years,", 1, longestRamp)
	c.whole(own.RampDown, "a layer's ramp, in years,", 1, longestRamp)
	at := cmp.Or(own.At, f.Amortization.At)
	switch percent := cmp.Or(own.Method, source.Method, f.Amortization.Method) == "level_percent"; {
	case percent && !own.Growth.Given() && !source.Growth.Given() && !f.Amortization.Growth.Given():
		c.refuse(at, "level percent amortization needs the growth of payroll", `Add growth = "3%", say.`)
	case !percent && own.Method == "" && own.Growth.Given():
		c.refuse(own.Growth.At, "growth has no effect on level dollar amortization", `Add method = "level_percent", or remove it.`)
	}
	up, down := max(1, cmp.Or(own.RampUp, source.RampUp).Value.IntPart()), max(1, cmp.Or(own.RampDown, source.RampDown).Value.IntPart())
	if payments > 0 && up+down-1 > payments {
		c.refuse(at, fmt.Sprintf("the ramps take more than this layer's %d payments, so it never reaches the full one", payments), "Shorten ramp_up or ramp_down.")
	}
	if own.PaidAfter.Given() && f.Rates != nil && f.Rates.Interest == "apart" {
		c.refuse(own.PaidAfter.At, "interest to the time of payment is a rate of its own, so this would count it twice", "Remove paid_after.")
	}
}

const longestRamp = 10

var layerName = regexp.MustCompile(`^[a-z][a-z0-9_]*$`)

func (c policyCheck) namedLayers(f *plan.Funding) {
	l, rest := f.Layers, false
	c.whole(l.AsOf, "the year that the layers are as of", earliestYear, float64(c.year))
	if l.AsOf.Given() && len(l.Named) == 0 {
		c.refuse(l.AsOf.At, "as_of dates the named layers, and there are none", "Add them under [funding.layers.named], or remove it.")
	}
	for i := range l.Named {
		n := &l.Named[i]
		layer := f.Entered(n)
		c.whole(n.Established, "the year of this layer", earliestYear, float64(c.year))
		switch {
		case !layerName.MatchString(n.Name) || slices.Contains(plan.LayerSources(), plan.LayerSource(n.Name)):
			c.refuse(n.At, fmt.Sprintf("%q cannot name a layer", n.Name), "Use lower-case letters, digits and underscores, start with a letter, and avoid the name of a source.")
		case !n.Years.Given():
			c.refuse(n.At, "this layer has no period", "Add years, the number of payments that it has left.")
			continue
		case n.Rest == n.Balance.Given():
			c.refuse(n.At, "a layer needs either a balance or rest = true", "Give its balance, unless it takes each year's gain or loss.")
		case n.Rest && rest:
			c.refuse(n.At, "this is the second layer that takes the rest", "Give it a balance.")
		case len(n.Payments) > 0 && len(n.Payments) != f.LayerLag():
			c.refuse(n.At, fmt.Sprintf("earlier valuations have set %d of this layer's payments, and %d are given", f.LayerLag(), len(n.Payments)),
				`Give one for each year of the lag, with start = "after_lag" under [funding.layers], or remove payments.`)
		}
		rest = rest || n.Rest
		c.layerTerms(f, n.LayerTerms, l.Terms(layer.Source), int64(layer.Last-layer.First+1))
	}
}
