package fiscalnote

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/english"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/formula"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/wording"
)

// A finder looks up a figure by the name that a rule has for it. It gives nil for one that is not there.
type finder func(figure.ID) *figure.Figure

func (c Comparison) finder(e entity) finder {
	return func(name figure.ID) *figure.Figure {
		id := figure.FromGroup(e.group, name)
		return cmp.Or(c.After.Figures.Figure(id), c.Before.Figures.Figure(id))
	}
}

// label is what a sentence calls a name in a rule.
func (find finder) label(name string) string {
	if name == "builtin" {
		return "amount otherwise calculated"
	}
	for _, way := range [][2]string{{"builtin.", " without its rule"}, {"top.", " in this valuation"}, {"prior.", " of the year before"}, {"prior2.", " of two years before"}} {
		if rest, found := strings.CutPrefix(name, way[0]); found {
			head, tail, _ := strings.Cut(find.label(rest), ", ")
			return strings.TrimSuffix(head+way[1]+", "+tail, ", ")
		}
	}
	if f := find(figure.ID(name)); f != nil {
		return f.Label
	}
	return english.Spaced(strings.ReplaceAll(name, ".", " "))
}

// ruleInWords states what a rule calculates. Its reason is free text that nothing checks, so that is only quoted.
func ruleInWords(c *change, before, after *plan.Settings, find finder) {
	ending := path.Ext(c.key)
	name := strings.TrimSuffix(strings.TrimPrefix(c.key, "rules."), ending)
	was, now := ruleNamed(before, name), ruleNamed(after, name)
	if ending != ".formula" && (ending != ".value" || was.Formula.Text != now.Formula.Text) {
		return
	}
	c.label = cmp.Or(now.Label, was.Label, english.Sentence(find.label(name)))
	c.beforeWords, c.afterWords = find.stated(was), find.stated(now)
	if !was.Defines() && !now.Defines() {
		c.beforeWords, c.afterWords = cmp.Or(c.beforeWords, noRule), cmp.Or(c.afterWords, noRule)
	}
	c.beforeWords, c.afterWords, c.reason = cmp.Or(c.beforeWords, none), cmp.Or(c.afterWords, none), now.Reason
}

const noRule = "calculated without a rule"

func ruleNamed(s *plan.Settings, name string) (rule plan.Rule) {
	if i := slices.IndexFunc(s.Rules, func(r plan.Rule) bool { return r.Name == name }); i >= 0 {
		rule = s.Rules[i]
	}
	return rule
}

// stated is empty if there is no rule.
func (find finder) stated(rule plan.Rule) string {
	text := rule.Formula.Text
	if rule.Value.Given() {
		text = rule.Value.Value.String()
	}
	n, err := formula.Parse(text)
	if err != nil {
		return ""
	}
	// No name is left as it is, since one such as "year" means something else in a provision.
	const mark = "figure."
	names := &plan.Settings{Labels: map[string]plan.Text{"sum": {Text: "sum"}, "ln": {Text: "natural logarithm"}, "annuity": {Text: "annuity factor"}}}
	for _, name := range n.Names() {
		names.Labels[mark+name] = plan.Text{Text: find.label(name)}
	}
	kind := wording.Unknown
	if f := find(figure.ID(rule.Name)); f != nil {
		kind = map[figure.Unit]wording.Kind{figure.Dollars: wording.Dollars, figure.Percent: wording.Share}[f.Unit]
	}
	words := formulaInWords(names, n.Rename(func(name string) string { return mark + name }).String(), kind)
	if rule.IsOverride() && !rule.Defines() {
		words += ", in this valuation alone"
	}
	return words
}
