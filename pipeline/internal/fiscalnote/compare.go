package fiscalnote

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/english"
	"github.com/annuary/annuary/pipeline/figure"
)

// result is something that the note gives before, after and as the change.
type result struct {
	id    figure.ID
	label string
	unit  figure.Unit
	// of is its formula in one valuation, and empty if that has no such result.
	of func(side) string
}

// side is one of the two valuations of a comparison.
type side struct{ *graft }

// figure names the first of some figures that the valuation has.
func (s side) figure(ids ...figure.ID) string {
	for _, id := range ids {
		if s.from.Figure(id) != nil {
			return string(s.take(id))
		}
	}
	return ""
}

// ratio is empty unless both its terms are there.
func ratio(over, under string) string {
	if over == "" || under == "" {
		return ""
	}
	return fmt.Sprintf("(%s) / (%s)", over, under)
}

// inRate rounds a share of payroll as it prints, so that the change is that between the printed rates.
func inRate(formula string) string {
	if formula == "" {
		return ""
	}
	return "round(" + formula + ", 4)"
}

var (
	// leading are the results that are also given at other interest rates.
	leading = []figure.ID{"liability.total", "funded.actuarial", "normal_cost.gross", "contribution.total", "contribution.due"}
	further = []figure.ID{
		"liability.present_value", "assets.actuarial", "liability.unfunded", "normal_cost.member", "contribution.normal",
		"contribution.amortization", "contribution.appropriation", "fixed.years", "fixed.pays_off", "experience.gain",
	}
)

// compare defines a comparison's results for the plan and for each cost group.
func (w *writer) compare(c Comparison) {
	before, after := w.sideOf(c.Before, c.Before.Figures, ""), w.sideOf(c.After, c.After.Figures, "")
	entities := fundedOf(c.After.Plan)
	for _, e := range entities {
		w.split(c, e, before, after)
		if e.plan.Funding.FixedRate != nil {
			w.scope.Word(c.ID+".due_differs", "yes")
		}
	}
	if entities[0].group != "" {
		entities = append(entities, entity{})
	}
	for _, e := range entities {
		for _, id := range slices.Concat(leading, further) {
			w.asValued(c, "", e.id(id), before, after)
		}
		for _, r := range ratesOfPay(e) {
			w.define(c, r, before, after)
		}
	}
	for _, name := range []figure.ID{".before.", ".after."} {
		if total, due := w.book.Figure(c.ID+name+"contribution.total"), w.book.Figure(c.ID+name+"contribution.due"); total != nil && due != nil && !total.Value.Equal(due.Value) {
			w.scope.Word(c.ID+".due_differs", "yes")
		}
	}
	if w.NoProjection == "" {
		w.project(c, before, after)
	}
	for _, e := range entities {
		if e.group != "" && slices.ContainsFunc(slices.Concat(leading, further, []figure.ID{"projection.cost"}), func(id figure.ID) bool { return w.moves(c, e.id(id)) }) {
			w.scope.Word(c.ID+".moves."+e.id(""), "yes")
		}
	}
	w.questionPeriods(c, before, after)
	if w.NoSensitivity == "" {
		w.vary(c, lowerName, c.Before.Lower, c.After.Lower)
		w.vary(c, higherName, c.Before.Higher, c.After.Higher)
	}
}

func (w *writer) sideOf(c *Case, figures *figure.Graph, variant figure.ID) side {
	stem, title := strings.Trim(string(c.Stem+"."+variant), "."), strings.Trim(c.Title+", "+variantTitle(variant), ", ")
	return side{w.graftOf(figures, figure.ID(stem), title)}
}

func variantTitle(variant figure.ID) string { return english.Spaced(string(variant)) }

func (w *writer) vary(c Comparison, variant figure.ID, before, after *figure.Graph) {
	for _, id := range append([]figure.ID{"assumption.interest", "fixed.years"}, leading...) {
		w.asValued(c, variant, id, w.sideOf(c.Before, before, variant), w.sideOf(c.After, after, variant))
	}
	w.asValued(c, "", "assumption.interest", w.sideOf(c.Before, c.Before.Figures, ""), w.sideOf(c.After, c.After.Figures, ""))
}

// asValued compares a figure of the valuation, if either side has it.
func (w *writer) asValued(c Comparison, variant, id figure.ID, before, after side) {
	f := cmp.Or(after.from.Figure(id), before.from.Figure(id))
	if f == nil {
		return
	}
	r := result{id, f.Label, f.Unit, func(s side) string { return s.figure(id) }}
	if variant != "" {
		r.id, r.label = variant+"."+id, f.Label+", "+variantTitle(variant)
	}
	for _, d := range w.define(c, r, before, after) {
		d.Places(f.Places)
	}
}

func (w *writer) define(c Comparison, r result, before, after side) (defined []*figure.Definition) {
	if w.book.Has(c.ID+".before."+r.id) || w.book.Has(c.ID+".after."+r.id) {
		return nil
	}
	add := func(name figure.ID, formula string) {
		if formula != "" {
			defined = append(defined, w.scope.Formula(c.ID+"."+name+"."+r.id, fmt.Sprintf("%s (%s: %s)", r.label, c.Label, name), r.unit, formula))
		}
	}
	add("before", r.of(before))
	if add("after", r.of(after)); len(defined) == 2 {
		add("change", fmt.Sprintf("%s.after.%s - %[1]s.before.%[2]s", c.ID, r.id))
	}
	return defined
}

// ratesOfPay gives each rate one name, whichever policy sets it.
func ratesOfPay(e entity) []result {
	in := func(s side, ids ...figure.ID) string {
		for i := range ids {
			ids[i] = e.id(ids[i])
		}
		return s.figure(ids...)
	}
	share := func(s side, amount figure.ID) string {
		return inRate(ratio(in(s, amount), in(s, "contribution.payroll", "census.valuation_payroll", "census.payroll")))
	}
	return []result{
		{e.id("normal_cost.gross_rate"), e.titled("Gross normal cost, percent of payroll"), figure.Percent, func(s side) string {
			return inRate(cmp.Or(in(s, "normal_cost.gross_rate"), ratio(in(s, "normal_cost.gross"), in(s, "census.valuation_payroll", "census.coming_payroll", "census.payroll"))))
		}},
		{e.id("contribution.rate"), e.titled("Determined contribution, percent of payroll"), figure.Percent, func(s side) string {
			return cmp.Or(in(s, "contribution.rate"), share(s, "contribution.total"))
		}},
		{e.id("contribution.due_rate"), e.titled("Contribution due, percent of payroll"), figure.Percent, func(s side) string {
			return cmp.Or(in(s, "fixed.rate", "contribution.due_rate", "contribution.rate"), share(s, "contribution.due"))
		}},
	}
}

// split compares the lines of an entity's totals: by tier and by layer. A line that one side
// lacks is zero there.
func (w *writer) split(c Comparison, e entity, before, after side) {
	line := func(list figure.ID, label string, ids ...figure.ID) (changes bool) {
		for _, local := range ids {
			id := e.id(local)
			was, is := before.from.Figure(id), after.from.Figure(id)
			if f := cmp.Or(is, was); f != nil {
				w.define(c, result{id, f.Label, f.Unit, func(s side) string { return cmp.Or(s.figure(id), "0") }}, before, after)
				changes = changes || w.movesBeyondRounding(c, id)
			}
		}
		if list != "" {
			w.scope.List(c.ID+"."+list, figure.Item{ID: e.id(ids[0]), Label: e.titled(label)})
		}
		return changes
	}
	for _, tier := range union(before, after, e.id("liability.tiers")) {
		moves := line("tier_liabilities", tier.Label, "liability.tier."+tier.ID)
		if cost := "normal_cost.tier." + tier.ID; cmp.Or(before.from.Figure(e.id(cost)), after.from.Figure(e.id(cost))) != nil {
			moves = line("tier_costs", tier.Label, cost) || moves
		}
		if moves {
			w.scope.Word(c.ID+".tiers_move", "yes")
		}
	}
	for _, layer := range union(before, after, e.id("layers")) {
		if line("", "", layer.ID+".balance", layer.ID+".payment") {
			w.asValued(c, "", e.id(layer.ID+".years"), before, after)
			w.scope.List(c.ID+".layers", figure.Item{ID: e.id(layer.ID), Label: e.titled(layer.Label)})
		}
	}
}

// moves reports whether a result differs after the proposal.
func (w *writer) moves(c Comparison, id figure.ID) bool {
	before, after := w.book.Figure(c.ID+".before."+id), w.book.Figure(c.ID+".after."+id)
	if before == nil || after == nil {
		return before != after
	}
	return before.NA != after.NA || !before.Value.Equal(after.Value)
}

// mostRounding is the dollars by which rounding alone can move a total.
const mostRounding = 25

func (w *writer) movesBeyondRounding(c Comparison, id figure.ID) bool {
	change := w.book.Figure(c.ID + ".change." + id)
	return change != nil && change.Value.Abs().IntPart() > mostRounding
}

// union is the items of a list on either side, each once.
func union(before, after side, list figure.ID) []figure.Item {
	items := slices.Clone(before.from.List(list))
	for _, item := range after.from.List(list) {
		if !slices.ContainsFunc(items, func(known figure.Item) bool { return known.ID == item.ID }) {
			items = append(items, item)
		}
	}
	return items
}
