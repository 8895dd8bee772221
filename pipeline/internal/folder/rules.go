package folder

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/settings"
	"github.com/annuary/annuary/pipeline/plan"
)

const (
	rulesKey       = "rules"
	mostRulePlaces = 10
)

// lastingSettings leaves out the overrides, which hold for one valuation alone.
func lastingSettings(tree *settings.Node) *settings.Node {
	rules := tree.Get(rulesKey)
	for _, name := range rules.Keys() {
		if rules.Get(name, "value") != nil {
			rules = rules.With(name, nil)
		}
	}
	return tree.With(rulesKey, rules)
}

// overlay makes the changes of a basis or of [prior]. A rule's formula takes the place of its value,
// and its value that of its formula. A new value of an override keeps that override's label and reason.
func overlay(base, stated, changes *settings.Node) *settings.Node {
	for _, name := range changes.Get(rulesKey).Keys() {
		was, now := stated.Get(rulesKey, name), changes.Get(rulesKey, name)
		if was.Keys() == nil {
			continue
		}
		if now.Get("formula") != nil || now.Get("value") != nil {
			was = was.With("formula", nil).With("value", nil)
		}
		base = base.With(rulesKey, cmp.Or(base.Get(rulesKey), stated.Get(rulesKey)).With(name, was))
	}
	return settings.Overlay(base, changes)
}

// quotedRules catches an id written without its quotes, which TOML takes for tables inside tables.
func (r *reader) quotedRules(tree *settings.Node) *settings.Node {
	rules := tree.Get(rulesKey)
	for _, name := range rules.Keys() {
		id, table := name, rules.Get(name)
		for len(table.Keys()) > 0 && table.Get(table.Keys()[0]).Keys() != nil {
			id, table = id+"."+table.Keys()[0], table.Get(table.Keys()[0])
		}
		if id != name {
			r.problems.Add(table.At, "the id of a rule has dots, so it needs quotes", fmt.Sprintf("Write [rules.%q].", id))
			rules = rules.With(name, nil)
		}
	}
	return tree.With(rulesKey, rules)
}

var ruleName = regexp.MustCompile(`^[a-z][a-z0-9_]*(\.[a-z0-9_]+)*$`)

// checkRules refuses what is wrong with a rule whatever the plan. The calculation finds the rest.
func (r *reader) checkRules(rules []plan.Rule, tree *settings.Node) {
	for i := range rules {
		rule := &rules[i]
		var written string
		if value := tree.Get(rulesKey, rule.Name, "value"); value != nil && settings.Bind(value, &written) == nil {
			rule.Percent = strings.HasSuffix(strings.TrimSpace(written), "%")
		}
		rule.Reason = strings.Join(strings.Fields(rule.Reason), " ")
		if fault, found := faultOfRule(*rule); found && tree.Get(rulesKey, rule.Name).Keys() != nil {
			r.problems.Add(rule.At, fault.Cause, fault.Remedy)
		}
	}
}

func faultOfRule(rule plan.Rule) (diag.Problem, bool) {
	fault := func(cause, remedy string) (diag.Problem, bool) {
		return diag.Problem{Cause: "the rule for " + rule.Name + " " + cause, Remedy: remedy}, true
	}
	first, _, _ := strings.Cut(rule.Name, ".")
	yearsAgo, base := figure.SplitYear(figure.ID(rule.Name))
	switch {
	case !ruleName.MatchString(rule.Name):
		return fault("does not name a figure", "Use lower-case letters, digits and underscores, with dots between the parts.")
	case yearsAgo > 0:
		return fault("names an earlier year", fmt.Sprintf("Restate that year's figure in history/, or give last year a rule of its own under [prior.rules.%q].", base))
	case first == "check" || first == "stated":
		return fault("would replace a check", "Remove it, and correct what the check compares.")
	case first == "builtin" || first == "top" || first == "unruled":
		return fault("starts with a word that formulas reserve", "Choose another id.")
	case rule.IsOverride() && rule.Formula.Text != "":
		return fault("has both a formula and a value", "Keep the formula for a lasting rule, or the value for this valuation alone.")
	case !rule.IsOverride() && rule.Formula.Text == "":
		return fault("has neither a formula nor a value", `Add formula = "…" for a lasting rule, or value = … for this valuation alone.`)
	case rule.Defines() && (rule.Label == "" || rule.Unit == ""):
		return fault("has only one of label and unit", "A figure of the plan's own needs both. A built-in figure keeps its own, and takes a reason instead.")
	case !rule.Defines() && rule.Reason == "":
		return fault("has no reason", `To replace a built-in figure, add reason = "…", which the report prints. To define a new one, add its label and unit.`)
	case rule.Places != nil && !rule.Defines():
		return fault("sets places, but a replaced figure keeps its rounding", "Remove places.")
	case rule.Places != nil && (*rule.Places < 0 || *rule.Places > mostRulePlaces):
		return fault("has an impossible number of places", fmt.Sprintf("Write a whole number from 0 to %d.", mostRulePlaces))
	}
	return diag.Problem{}, false
}
