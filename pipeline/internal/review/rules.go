package review

import (
	"fmt"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/plan"
)

// rule is one test of the data. docs/data_review.md lists them.
type rule struct {
	name      census.Rule
	title     string
	severity  census.Severity
	allowed   []census.Severity
	threshold float64 // 0 when the rule has none
	relative  bool    // the threshold is a rate
	remedy    string
}

var (
	anySeverity = []census.Severity{census.Error, census.Exclude, census.Warning, census.Note}
	// A row with such a fault cannot be valued.
	fatal = []census.Severity{census.Error, census.Exclude}
	// Such a finding has no row of this year's to exclude.
	rowless = []census.Severity{census.Error, census.Warning, census.Note}
)

func stops(name census.Rule, title string, allowed []census.Severity, remedy string) rule {
	return rule{name: name, title: title, severity: census.Error, allowed: allowed, remedy: remedy}
}

func warns(name census.Rule, title string, allowed []census.Severity, remedy string) rule {
	return rule{name: name, title: title, severity: census.Warning, allowed: allowed, remedy: remedy}
}

func (r rule) beyond(threshold float64) rule {
	r.threshold = threshold
	return r
}

func (r rule) beyondRate(threshold float64) rule {
	r.threshold, r.relative = threshold, true
	return r
}

// rulebook is the catalogue with a folder's changes.
type rulebook [ruleCount]rule

func idOf(name census.Rule) ruleID {
	return ruleID(slices.IndexFunc(catalogue[:], func(r rule) bool { return r.name == name }))
}

func newRulebook(changes []plan.ReviewRule, problems *diag.List) *rulebook {
	book := rulebook(catalogue)
	for _, change := range changes {
		id := idOf(census.Rule(change.Name))
		if id < 0 {
			var names []census.Rule
			for _, r := range catalogue {
				names = append(names, r.name)
			}
			problems.Add(change.At, "the data review has no rule "+change.Name, diag.Suggest(census.Rule(change.Name), names))
			continue
		}
		book[id].setSeverity(change, problems)
		book[id].setThreshold(change.Threshold, problems)
	}
	return &book
}

func (r *rule) setSeverity(change plan.ReviewRule, problems *diag.List) {
	var names []string
	for _, severity := range r.allowed {
		if names = append(names, severity.String()); severity.String() == change.Severity {
			r.severity = severity
			return
		}
	}
	if change.Severity != "" {
		problems.Add(change.At, fmt.Sprintf("%s cannot have severity %s", r.name, change.Severity), "Choose "+strings.Join(names, " or ")+".")
	}
}

// mostRate is far above any useful threshold, and below a percentage written without its sign.
const mostRate = 5

func (r *rule) setThreshold(n plan.Number, problems *diag.List) {
	switch {
	case !n.Given():
	case r.threshold == 0:
		problems.Add(n.At, fmt.Sprintf("%s has no threshold", r.name), "Remove it.")
	case n.Value.IsNegative():
		problems.Add(n.At, fmt.Sprintf("the threshold of %s is negative", r.name), "Give zero or more.")
	case r.relative && n.Float() >= mostRate:
		problems.Add(n.At, fmt.Sprintf("the threshold of %s is %s%%", r.name, n.Value.Shift(2)), fmt.Sprintf(`Write "%s%%".`, n.Value))
	default:
		r.threshold = n.Float()
	}
}
