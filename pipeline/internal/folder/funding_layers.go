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

var layerFigure = regexp.MustCompile(`^layer\.([a-z_]+)\.y(\d{4})\.(balance|years)$`)

// readLayers finds last year's amortization layers in the history, and gives them to each policy
// that has layers.
func (r *reader) readLayers(p *plan.Plan) {
	policies := []*plan.Funding{&p.Funding, &p.Prior.Funding}
	for i := range p.Bases {
		policies = append(policies, &p.Bases[i].Funding)
	}
	policies = slices.DeleteFunc(policies, func(f *plan.Funding) bool { return f.Layers == nil })
	if len(policies) == 0 {
		return
	}
	history := &plan.Plan{Settings: p.Settings}
	for _, name := range tablesIn(r.fsys, HistoryDir) {
		_ = readHistory(r.fsys, name, history) // readEntries reports its faults
	}
	carried := r.carriedLayers(history)
	for _, f := range policies {
		f.Layers.Year, f.Layers.Carried = p.Valuation.Calendar().Year(), carried
	}
}

func (r *reader) carriedLayers(p *plan.Plan) []plan.Layer {
	var layers []plan.Layer
	lastYear := p.Valuation.Calendar().Prior().Year()
	has := func(id string) bool {
		return slices.ContainsFunc(p.Entries, func(e plan.Entry) bool { return e.YearsAgo == 1 && e.Figure == id })
	}
	remainder := false
	for _, entry := range p.Entries {
		match := layerFigure.FindStringSubmatch(entry.Figure)
		if match == nil || entry.YearsAgo != 1 {
			continue
		}
		established, _ := strconv.Atoi(match[2])
		layer := plan.Layer{Source: plan.LayerSource(match[1]), Established: established}
		years := entry.Value
		switch {
		case !slices.Contains(plan.LayerSources(), layer.Source):
			r.problems.Add(entry.At, fmt.Sprintf("%q is not a source of layers", match[1]), diag.Suggest(layer.Source, plan.LayerSources()))
		case established > lastYear:
			r.problems.Add(entry.At, fmt.Sprintf("a layer of %d cannot be in the history of %d", established, lastYear), "Name it for the valuation that established it.")
		case match[3] == "balance":
			if !has(layer.Stem() + ".years") {
				r.problems.Add(entry.At, "this layer has no period", fmt.Sprintf("Add a row for %s.years, with the years that were left in %d.", layer.Stem(), lastYear))
			}
		case !years.IsInteger() || !years.IsPositive() || years.GreaterThan(decimal.NewFromInt(longestPolicyPeriod)):
			r.problems.Add(entry.At, fmt.Sprintf("a layer cannot have %s years left", years), fmt.Sprintf("Write a whole number from 1 to %d.", longestPolicyPeriod))
		case remainder && !has(layer.Stem()+".balance"):
			r.problems.Add(entry.At, "this is the second layer without a balance", "Give every layer but one its balance. That one takes the rest of the unfunded liability.")
		default:
			remainder = remainder || !has(layer.Stem()+".balance")
			layer.Last = lastYear + int(years.IntPart()) - 1
			layers = append(layers, layer)
		}
	}
	sources := plan.LayerSources()
	slices.SortFunc(layers, func(a, b plan.Layer) int {
		return cmp.Or(a.Established-b.Established, slices.Index(sources, a.Source)-slices.Index(sources, b.Source))
	})
	return layers
}

func (c policyCheck) layers(f *plan.Funding) {
	if f.Layers == nil {
		return
	}
	if a := f.Amortization; a.ClosedFrom.Given() {
		c.refuse(a.ClosedFrom.At, "each layer is closed from its first year, so closed_from has no effect", "Remove it, or remove [funding.layers].")
	}
	c.whole(f.Layers.FreshStartIn, "the year of the fresh start", earliestYear, latestYear)
	for _, source := range plan.LayerSources() {
		terms := f.Layers.Terms(source)
		c.whole(terms.Years, "a layer's period", 1, longestPolicyPeriod)
		c.within(terms.PaidAfter, "the time of a layer's payment in the year", 0, 1)
		switch percent := cmp.Or(terms.Method, f.Amortization.Method) == "level_percent"; {
		case percent && !terms.Growth.Given() && !f.Amortization.Growth.Given():
			c.refuse(cmp.Or(terms.At, f.Amortization.At), "level percent amortization needs the growth of payroll", `Add growth = "3%", say.`)
		case !percent && terms.Method == "" && terms.Growth.Given():
			c.refuse(terms.Growth.At, "growth has no effect on level dollar amortization", `Add method = "level_percent", or remove it.`)
		}
	}
}
