package fiscalnote

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/figurefile"
	"github.com/annuary/annuary/pipeline/plan"
)

// warnOfReplacing finds each setting in which a step of a sequence undoes the work of an earlier one.
func (w *writer) warnOfReplacing(c Comparison, earlier []Comparison) {
	when, remedy := "", "The note says so. If both are meant to hold, write the later one so that it includes the earlier."
	if c.Effective > c.After.Plan.Valuation.Calendar().Start() {
		when, remedy = ", from "+c.Effective.Long(), "The note says so. For one change after another, name the proposals in the order of their dates."
	}
	for _, step := range earlier {
		for _, each := range replacedSettings(step, c) {
			id := figure.ID(fmt.Sprintf("%s.replaced.r%d", c.ID, len(w.book.List(c.ID+".replaces"))+1))
			w.scope.List(c.ID+".replaces", figure.Item{ID: id, Label: cmp.Or(each.label, each.key)})
			w.scope.Word(id+".of", step.Label)
			w.book.Warn(c.At, fmt.Sprintf("%s replaces what %s set for %s%s", c.name(), step.name(), each.key, when), remedy)
		}
	}
}

func (c Comparison) name() string { return strings.TrimPrefix(string(c.ID), CostsName+".") }

// replacedSettings are the later step's changes to what the earlier one changed, in any one cost group.
func replacedSettings(earlier, later Comparison) (replaced []change) {
	plans := func(c *Case) []*plan.Plan { return append(slices.Clip(c.Plan.Funded()), c.Plan) }
	for i := range plans(later.After) {
		changesOf := func(c Comparison) []change {
			return changedSettings(&plans(c.Before)[i].Settings, &plans(c.After)[i].Settings)
		}
		first := changesOf(earlier)
		for _, each := range changesOf(later) {
			key := displacedKey(each, &plans(later.Before)[i].Provisions)
			undoes := slices.ContainsFunc(first, func(set change) bool {
				return strings.HasPrefix(set.key+".", key+".") || strings.HasPrefix(key, set.key+".")
			})
			if undoes && !figurefile.IsWording(key) && !slices.ContainsFunc(replaced, func(known change) bool { return known.key == each.key }) {
				replaced = append(replaced, each)
			}
		}
	}
	return replaced
}

// displacedKey is the key of what held before a change: its own, or the plan's definition where a tier had none.
func displacedKey(c change, was *plan.Provisions) string {
	for _, tier := range was.Tiers {
		if name, ok := strings.CutPrefix(c.key, "provisions.tier."+tier.Name+".define."); ok && tier.Define[name].Text == "" {
			return "provisions.define." + name
		}
	}
	return c.key
}
