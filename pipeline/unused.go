package pipeline

import (
	"cmp"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/folder"
	"github.com/annuary/annuary/pipeline/plan"
)

// unreadFiles lists the files of a pattern that the document was not built from.
func (r *run) unreadFiles(dir fs.FS, pattern string) []string {
	names, _ := fs.Glob(dir, pattern) // the patterns are valid
	return slices.DeleteFunc(names, func(name string) bool {
		return strings.HasPrefix(path.Base(name), ".") || r.builtFrom(name)
	})
}

func (r *run) warnOfUnusedTemplates(dir fs.FS) {
	additions := path.Join(templatesDir, additionsDir)
	for _, name := range slices.Concat(r.unreadFiles(dir, templatesDir+"/*"), r.unreadFiles(dir, additions+"/*")) {
		if name != additions && r.publishing().owns(name) {
			r.warn(diag.Position{File: name}, "the report does not include this file", "Name it after a built-in template, or @include it from one.")
		}
	}
}

// warnUnused points out what the user wrote and the report ignores, which is usually a misspelling.
func (r *run) warnUnused(dir fs.FS) {
	var unused diag.List
	for _, name := range r.unreadFiles(dir, "*.toml") {
		if slices.ContainsFunc(r.plan.Warnings, func(w plan.Problem) bool { return w.At.File == name }) {
			continue
		}
		unused.Add(diag.Position{File: name}, "this file is not read", "Settings belong in "+strings.Join(folder.SettingsFiles, ", ")+".")
	}

	g := r.report.Figures
	used, knownIn := map[figure.ID]bool{}, map[string][]figure.ID{}
	for _, id := range g.IDs() {
		if _, base := figure.SplitYear(id); !used[base] {
			group, local := figure.SplitGroup(base)
			used[base], knownIn[group] = true, append(knownIn[group], local)
		}
	}
	var overtaken []string
	var firstOvertaken diag.Position
	for _, entry := range r.entries(g) {
		id := figure.ID(entry.Figure)
		group, local := figure.SplitGroup(id)
		f := g.Figure(figure.InYear(entry.YearsAgo, id))
		switch {
		case f != nil && f.Builtin != "" && g.Figure(f.Builtin).At == entry.At: // a rule starts from it
		case f != nil && (f.At == entry.At || f.Value.Sub(entry.Value).Abs().LessThan(carriedPrecision(f))):
		case entry.YearsAgo > 0 && f != nil && group == "" && r.isGroupsRounding(f, entry.Value):
		case entry.YearsAgo == 0 && group == "" && slices.ContainsFunc(r.plan.CostGroups, func(each plan.CostGroup) bool { return used[figure.InGroup(each.Name, id)] }):
			unused.Add(entry.At, "the input "+entry.Figure+" is ignored, because it names no cost group", "Give each group its own, in a column cost_group, or remove the row.")
		case entry.YearsAgo == 0 && f != nil:
			unused.Add(entry.At, "the input "+entry.Figure+" is ignored, because the report calculates that figure", "Remove the row, or change what the figure is calculated from.")
		case entry.YearsAgo == 0 && used[id]:
			unused.Add(entry.At, "nothing uses the input "+entry.Figure+" this year", "Only an earlier year's value is used. Move the row to a table in history/, or remove it.")
		case entry.YearsAgo == 0:
			unused.Add(entry.At, "nothing uses the input "+entry.Figure, diag.Suggest(local, knownIn[group]))
		case f != nil:
			if overtaken = append(overtaken, string(f.ID)); len(overtaken) == 1 {
				firstOvertaken = entry.At
			}
		case !used[id] && !isBuiltIn(g, local):
			// History rightly outlives a mechanism, so only a likely slip, or what is no id, is worth a word.
			if meant, ok := diag.Misspelt(local, knownIn[group]); ok {
				unused.Add(entry.At, "nothing uses the history of "+entry.Figure, "Did you mean "+string(meant)+"?")
			} else if !strings.Contains(string(local), ".") || strings.Contains(entry.Figure, " ") {
				unused.Add(entry.At, fmt.Sprintf("nothing uses the history of %q", entry.Figure), "Name the row by a figure's id, such as assets.market, or remove it.")
			}
		}
	}
	if len(overtaken) > 0 {
		const mostNamed = 5
		remedy := "If a setting has changed since, give the old one in prior/ or [prior]. To restate a figure, change what it is calculated from; annuary explain shows that."
		if r.isOlderFormat() {
			remedy = "The upgrade may be the cause, since this release corrects some calculations of the one that this folder was written for: see `annuary manual upgrading`. " + remedy
		}
		unused.Add(firstOvertaken, fmt.Sprintf("history differs from what is calculated for %s, and the calculation is used: %s",
			diag.Counted(len(overtaken), "earlier figure"), strings.Join(overtaken[:min(len(overtaken), mostNamed)], ", ")), remedy)
	}
	r.unusedRules(&unused)
	r.warnOf(unused...)
}

// isBuiltIn reports whether some plan has that id, and no part of it is a name that a plan chooses.
func isBuiltIn(g *figure.Graph, id figure.ID) bool {
	segments := strings.Split(string(id), ".")
	for i := range segments {
		other := slices.Clone(segments)
		if other[i] += "_x"; g.Foreseen(figure.ID(strings.Join(other, "."))) {
			return false
		}
	}
	return g.Foreseen(id)
}

// entries lists the inputs and history of the plan and its cost groups, under their ids in the graph. A
// rate that the plan gives its groups is listed once: for a group that uses it, if any does.
func (r *run) entries(g *figure.Graph) []plan.Entry {
	entries := slices.Clone(r.plan.Entries)
	ofPlan := map[plan.Position]int{}
	for i, entry := range entries {
		ofPlan[entry.At] = i
	}
	for _, group := range r.plan.CostGroups {
		for _, entry := range group.Plan.Entries {
			entry.Figure = string(figure.InGroup(group.Name, figure.ID(entry.Figure)))
			if i, shared := ofPlan[entry.At]; !shared {
				entries = append(entries, entry)
			} else if f := g.Figure(figure.ID(entry.Figure)); f != nil && f.At == entry.At {
				entries[i] = entry
			}
		}
	}
	return entries
}

// isGroupsRounding allows a total from before the plan was split to differ by its groups' rounded lines.
func (r *run) isGroupsRounding(f *figure.Figure, recorded decimal.Decimal) bool {
	const dollarsEach = 2
	return f.Unit == figure.Dollars && f.Value.Sub(recorded).Abs().LessThanOrEqual(decimal.NewFromInt(int64(dollarsEach*len(r.plan.CostGroups))))
}

// carriedPrecision is the difference that writing a figure to history can make.
func carriedPrecision(f *figure.Figure) decimal.Decimal {
	return decimal.Max(decimal.New(1, -9), f.Value.Abs().Shift(-13))
}

// unusedRules finds the figures of the plan's own that nothing prints, and that nothing else uses.
func (r *run) unusedRules(unused *diag.List) {
	var rules []plan.Rule
	for _, p := range append(r.plan.Funded(), r.plan) {
		rules = append(rules, p.Rules...)
		for _, basis := range p.Bases {
			rules = append(rules, basis.Rules...)
		}
	}
	if rules = slices.DeleteFunc(rules, func(rule plan.Rule) bool { return !rule.Defines() }); len(rules) == 0 {
		return
	}
	slices.SortStableFunc(rules, func(a, b plan.Rule) int { return cmp.Or(cmp.Compare(a.At.File, b.At.File), a.At.Line-b.At.Line) })
	rules = slices.CompactFunc(rules, func(a, b plan.Rule) bool { return a.At == b.At && a.Name == b.Name })
	g, used := r.report.Figures, map[figure.ID]bool{}
	for _, id := range r.mentioned {
		for _, name := range g.Unprefixed(id) {
			used[name] = true
		}
	}
	for _, f := range g.Figures() {
		for _, operand := range f.Operands() {
			for _, rule := range rules {
				if name := figure.ID(rule.Name); !used[name] && strings.HasSuffix(string(operand), rule.Name) {
					used[name] = slices.Contains(g.Unprefixed(operand), name) && !slices.Contains(g.Unprefixed(f.ID), name)
				}
			}
		}
	}
	for _, rule := range rules {
		if !used[figure.ID(rule.Name)] {
			unused.Add(rule.At, "nothing uses the rule for "+rule.Name, "Use it in another rule or print it in a template. To replace a built-in figure, give that figure's id, a reason, and no label or unit.")
		}
	}
}
