package rules

import (
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// These warn of a rule that holds, but not as far as its author would expect.

// contributionFamilies have figures that only present the contribution beside those that set it.
var contributionFamilies = []string{"liability", "normal_cost", "amortization", "layer", "layers", "contribution", "percent"}

// leadsNowhere reports, and warns, that the contribution does not rest on a replaced figure which
// looks as if it would.
func leadsNowhere(e *ledger.Entity, f *figure.Figure) bool {
	family, _, _ := strings.Cut(string(f.ID), ".")
	restsOnIt := func(result figure.ID) bool { return e.Book.RestsOn(result, f.ID) }
	if f.ID == "normal_cost.rate_interest" || !slices.Contains(contributionFamilies, family) || slices.ContainsFunc([]figure.ID{"contribution.all", "contribution.appropriation"}, restsOnIt) {
		return false
	}
	e.Book.Warn(f.At, "the rule for "+string(f.ID)+" changes what is printed, but the contribution is not calculated from that figure",
		"To change the contribution, replace contribution.total, or a figure that annuary explain shows under it, such as amortization.base.")
	return true
}

// warnOfMarketValue tells of a market value that the fund's own accounts do not follow.
func warnOfMarketValue(e *ledger.Entity) {
	if f := e.Book.Figure("assets.market"); f.Builtin != "" && (len(e.Projected) > 0 || e.Now.Has("gasb67.position")) {
		e.Book.Warn(f.At, "the rule for assets.market does not change the statement's net assets, from which projections and GASB 67 start",
			"If the fund's assets were restated, correct the statement. If a payment is awaited, add a [funding.receivable.NAME].")
	}
}

// warnOfUnknownAge asks whether a figure in history is already under a rule, where nothing says.
func warnOfUnknownAge(e *ledger.Entity) {
	if !e.Now.Has("experience.gain") {
		return
	}
	for _, rule := range e.Plan.Rules {
		name := figure.ID(rule.Name)
		assumed := slices.ContainsFunc(e.Plan.Prior.Rules, func(last plan.Rule) bool { return last.Formula.At == rule.Formula.At })
		if rule.IsOverride() || rule.Defines() || !assumed || !e.Book.RestsOn("liability.total", name) && name != "assets.actuarial" {
			continue
		}
		opening := e.Last().ID("liability.total")
		if name == "assets.actuarial" {
			opening = e.Last().ID(name)
		}
		if e.Book.Figure(opening).Kind == figure.Input {
			e.Book.Warn(rule.At, "history gives "+string(opening)+", which is taken to follow the rule for "+rule.Name+" already; if it does not, the rule's whole effect counts as a gain or loss",
				"Under [prior.rules], repeat the rule if it held last year, or set it to false and declare the change: see `annuary manual rules`.")
		}
	}
}

// warnOfUndeclaredChanges keeps a change of rule from passing for the year's experience.
func warnOfUndeclaredChanges(e *ledger.Entity) {
	if !e.Now.Has("experience.gain") {
		return
	}
	for _, rule := range slices.Concat(e.Plan.Rules, e.Plan.Prior.Rules) {
		was := formulaOf(e.Plan.Prior.Rules, rule.Name)
		measured := func(change plan.Change) bool {
			before := e.BasisNamed(change.Basis.Text)
			return before != nil && formulaOf(before.Basis.Rules, rule.Name) == was
		}
		if rule.IsOverride() || was == formulaOf(e.Plan.Rules, rule.Name) || slices.ContainsFunc(e.Changes(), measured) ||
			!e.Book.RestsOn(e.Now.ID("liability.unfunded"), e.Now.ID(figure.ID(rule.Name))) {
			continue
		}
		e.Book.Warn(rule.At, "the rule for "+rule.Name+" is not last year's, and no change measures the difference, so it counts as a gain or loss",
			"Add a basis with last year's rule, and a [funding.change.NAME] with that basis: see `annuary manual rules`.")
		return
	}
}

func formulaOf(rules []plan.Rule, name string) string {
	for _, rule := range rules {
		if rule.Name == name {
			return strings.Join(strings.Fields(rule.Formula.Text), "")
		}
	}
	return ""
}
