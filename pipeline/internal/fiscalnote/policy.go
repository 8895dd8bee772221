package fiscalnote

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/formula"
	"github.com/annuary/annuary/pipeline/plan"
)

// WithPolicyChanges adds to a valuation's figures the terms of its funding policy that differ from the
// last valuation's, in the words that a note has for a proposal.
func WithPolicyChanges(g *figure.Graph, p *plan.Plan) (*figure.Graph, error) {
	var all byEntity
	funded, own := fundedOf(p), map[string][]change{}
	for _, e := range funded {
		own[e.group] = policyChanges(e.plan, func(name figure.ID) *figure.Figure { return g.Figure(e.id(name)) })
		all.add(e, own[e.group]...)
	}
	if all.changes == nil {
		return g, nil
	}
	book := g.Extend()
	list := func(e entity, changes []change, whose func(change) string) {
		scope := book.Year(0)
		for i, each := range changes {
			id := figure.ID(fmt.Sprintf("funding_policy.change.r%d", i+1))
			scope.List(e.id("funding_policy.changes"), figure.Item{ID: id, Label: each.label + whose(each)})
			scope.Word(e.id(id+".before"), each.beforeWords)
			scope.Word(e.id(id+".after"), each.afterWords)
		}
	}
	list(entity{}, all.changes, func(each change) string { return all.whose(each, len(funded)) })
	for _, e := range funded {
		if e.group != "" {
			list(e, own[e.group], func(change) string { return "" })
		}
	}
	return book.Graph()
}

func policyChanges(p *plan.Plan, find finder) []change {
	before, after := policyOf(&p.Prior, &p.Settings), policyOf(&p.Settings, &p.Prior)
	if plan.SameSettings(*before, *after) {
		return nil
	}
	was, now := spelled(before), spelled(after)
	var changes []change
	if (before.Funding.Layers == nil) != (after.Funding.Layers == nil) {
		changes = append(changes, change{key: layersKey, before: useOf(before.Funding.Layers), after: useOf(after.Funding.Layers)})
	}
	for _, s := range slices.Concat(now, was) {
		each := change{key: s.Key, before: inForce(was, s.Key), after: inForce(now, s.Key)}
		if each.before != each.after && each.key != layersKey && isTerm(each, p.Valuation.Calendar().Year()) && !slices.Contains(changes, each) {
			changes = append(changes, each)
		}
	}
	for i := range changes {
		others := changes
		if changes[i].key == layersKey { // the terms of layers do not say that there were none
			others = nil
		}
		inWords(&changes[i], others, before, after, find)
	}
	return slices.DeleteFunc(changes, func(c change) bool { return c.label == "" })
}

const layersKey = "funding.layers"

func useOf(layers *plan.Layers) string {
	if layers == nil {
		return "not in use"
	}
	return "in use"
}

// policyOf keeps the settings that say how the contribution is set. Of the layers that are entered by
// name, it keeps the terms of those that the other year entered at the same valuation.
func policyOf(s, other *plan.Settings) *plan.Settings {
	policy := &plan.Settings{Funding: s.Funding, Rules: policyRules(s.Rules)}
	policy.Assumptions.Method = s.Assumptions.Method
	f := &policy.Funding
	f.Changes, f.Receivables, f.Ratios, f.Experience = nil, nil, plan.FundedRatios{}, plan.ExperienceMethod{}
	if f.Layers != nil {
		layers, theirs := *f.Layers, cmp.Or(other.Funding.Layers, new(plan.Layers))
		layers.Named = slices.DeleteFunc(slices.Clone(layers.Named), func(n plan.NamedLayer) bool {
			same := theirs.Find(n.Name)
			return same == nil || theirs.EnteredIn(same) != layers.EnteredIn(&n)
		})
		layers.AsOf, layers.Year, layers.Carried = plan.Number{}, 0, nil
		f.Layers = &layers
	}
	return policy
}

// policyRules keeps the lasting rules for the contribution and the asset method, and the plan's own figures that they use.
func policyRules(rules []plan.Rule) []plan.Rule {
	var names []string
	for _, rule := range rules {
		if subject, _, _ := strings.Cut(rule.Name, "."); slices.Contains([]string{"contribution", "amortization", "rates", "assets"}, subject) {
			names = append(names, rule.Name)
		}
	}
	for i := 0; i < len(names); i++ {
		parsed, err := formula.Parse(ruleNamed(&plan.Settings{Rules: rules}, names[i]).Formula.Text)
		if err != nil {
			continue
		}
		for _, rule := range rules {
			if rule.Defines() && slices.Contains(parsed.Names(), rule.Name) && !slices.Contains(names, rule.Name) {
				names = append(names, rule.Name)
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(rules), func(rule plan.Rule) bool { return rule.IsOverride() || !slices.Contains(names, rule.Name) })
}

// notTerms are the year's facts and estimates, and choices of presentation.
var notTerms = []string{
	"funding.assets.reconcile_from", "funding.assets.statement_tolerance", "funding.contribution.percent_of", "funding.contribution.percent_interest_years",
	"funding.layers.named.*.balance", "funding.layers.named.*.payments", "funding.fixed_rate.normal_cost_rates.*", "funding.outside.*.growth",
	"funding.lottery.appraisal.*", "funding.enhancement.member_rates.*", "funding.enhancement.base", "funding.assumption_phase_in.basis",
}

// isTerm reports whether a difference is a change of policy, and not the upkeep of a year's settings.
func isTerm(c change, year int) bool {
	if slices.ContainsFunc(notTerms, func(pattern string) bool { return fits(pattern, c.key) }) {
		return false
	}
	if c.key == "funding.contribution.expenses" { // the amount is estimated afresh each year
		return c.before == "" || c.after == ""
	}
	ofYear, err := strconv.Atoi(strings.TrimPrefix(path.Ext(c.key), "."))
	return err != nil || ofYear > year || c.after != "" // a schedule may drop its past years
}

// usual is what holds where a setting is left out, so that stating it is no change.
var usual = map[string]string{
	"assumptions.method":                  string(plan.ProjectedUnitCredit),
	"funding.amortization.method":         "level_dollar",
	"funding.amortization.surplus":        "ignored",
	"funding.assets.method":               "market",
	"funding.assets.flow_interest":        "compound",
	"funding.assets.prior_receivable":     "trued_up",
	"funding.contribution.lag":            "0",
	"funding.contribution.group_life":     "none",
	"funding.layers.start":                "at_valuation",
	"funding.layers.in_surplus":           "kept",
	"funding.method.member_contributions": "coming_year",
	"funding.rates.places":                "2",
	"funding.rates.interest":              "within",
}

// inForce is a setting's value, or else the one that it takes by default.
func inForce(all []setting, key string) string {
	value, term := cmp.Or(valueIn(all, key), usual[key]), path.Ext(key)
	switch {
	case value != "":
		return value
	case key == "funding.contribution.interest_years":
		return inForce(all, "funding.contribution.lag")
	case fits(layersKey+".*.*", key) && (term == ".years" || term == ".method" || term == ".growth"):
		return inForce(all, "funding.amortization"+term)
	}
	return ""
}
