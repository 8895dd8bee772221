package figure

import (
	"fmt"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/plan"
)

// DefineOwnFigures gives the scope each figure of the plan's own that it can calculate and would
// not merely inherit, so that a template can print it. It returns their names. Every figure that
// they use must have been defined.
func (s *Scope) DefineOwnFigures() []ID {
	var names []ID
	for _, r := range s.rules {
		name := ID(r.Name)
		if held, moves := s.heldBy(r); !r.Defines() || len(held) > 0 || !moves {
			continue
		}
		if id, found := s.bind(name); found && id == s.ID(name) {
			names = append(names, name)
		}
	}
	return names
}

// ReviewRules evaluates every figure, and then reports each rule that did not do what it says.
// The rules in prior/ are only a record of last year's, and are not reviewed.
func (b *Builder) ReviewRules() {
	b.evaluateAll()
	if b.Faulty() {
		return
	}
	for _, s := range b.ruled {
		for _, r := range s.rules {
			if !strings.HasPrefix(r.at().File, "prior/") {
				b.reviewRule(s, r)
			}
		}
	}
	b.reviewMeasures()
}

func (b *Builder) reviewRule(s *Scope, r *rule) {
	name := ID(r.Name)
	if s.inherits != nil && !b.applied[r.at()] && s.Has(name) {
		s.bind(name)
		b.evaluateAll()
	}
	d := b.byID[s.ID(name)]
	switch {
	case r.Defines() && r.Reason == "" && b.Foreseen(name):
		b.problems.Add(r.At, fmt.Sprintf("%s is an id that the calculation reads, so its rule needs a reason", name), `Add reason = "…", which the report prints, or choose another id.`)
	case b.applied[r.at()]:
		if d != nil && d.rule == r && !s.past && (s.inherits == nil || !sameRule(r, s.inherits.rules.named(name))) {
			b.reviewUnits(d.figure)
		}
		if d != nil && d.builtin != nil && d.figure.NA && !d.builtin.figure.NA && !s.past {
			b.problems.Add(r.at(), fmt.Sprintf("the rule for %s gives no value", name), "Look for a division by zero.")
		}
	case s.past && !r.IsOverride() && d != nil && d.figure.Kind == Input: // history is already under the rule
	case s.past:
		b.Warn(r.At, fmt.Sprintf("this rule is not used, because last year's %s is not calculated", name), historyRemedy(name, b.yearName(1)))
	case d != nil:
		b.problems.Add(r.At, fmt.Sprintf("%s is a figure of another basis or year, which no rule can name by its whole id", name),
			"Name the figure without that prefix. A basis takes rules under [basis.NAME.rules], and a formula can test valuation.year.")
	case b.Foreseen(name):
		b.Warn(r.At, fmt.Sprintf("this rule is not used, because this valuation has no %s", name), "Remove it, or switch on what gives that figure.")
	default:
		b.RefuseUnknownRule(r.Rule)
	}
}

// RefuseUnknownRule reports a rule that replaces an id that no plan has.
func (b *Builder) RefuseUnknownRule(rule plan.Rule) {
	b.problems.Add(rule.At, "the rule replaces the unknown id "+rule.Name, b.Suggest(ID(rule.Name))+" A new figure needs a label and a unit.")
}

// reviewMeasures warns of a rule that changes a total this year, but cannot reach the other
// valuations of that total, which the engine gives whole.
func (b *Builder) reviewMeasures() {
	reviewed := map[ID]bool{}
	for _, measure := range b.order {
		if measure.measuredIn == nil || measure.measuredIn.past || reviewed[measure.measured] {
			continue
		}
		total := measure.measured
		reviewed[total] = true
		for _, id := range b.under(total) {
			if r := b.byID[id].rule; r != nil && !r.Defines() && (id != total || !r.usesBuiltin()) {
				b.Warn(r.at(), fmt.Sprintf("the rule for %s changes %s in this valuation, but not where the members are valued again, as for projections, sensitivities and GASB 67", id, total),
					fmt.Sprintf("To reach those too, write it as a formula for %s that uses builtin.", total))
			}
		}
	}
}

// RestsOn reports whether an evaluated figure is another, or is calculated from it within its year.
func (b *Builder) RestsOn(id, other ID) bool { return slices.Contains(b.under(id), other) }

// under lists a figure and all of this year's that it rests on.
func (b *Builder) under(id ID) []ID {
	var found []ID
	seen := map[ID]bool{}
	var visit func(ID)
	visit = func(id ID) {
		d := b.byID[id]
		if yearsAgo, _ := SplitYear(id); d == nil || seen[id] || yearsAgo > 0 {
			return
		}
		seen[id], found = true, append(found, id)
		for _, operand := range d.figure.Operands() {
			visit(operand)
		}
	}
	visit(id)
	return found
}

// Replaced lists the figures that follow a rule with a reason, in the order that the rules are
// written. A rule that reaches several valuations is listed by the first.
func (b *Builder) Replaced() []*Figure {
	var rules []*rule
	var figures []*Figure
	for _, s := range b.ruled {
		for _, r := range s.rules {
			first := b.byID[s.ID(ID(r.Name))]
			if first == nil || first.rule == nil {
				first = nil
				if i := slices.IndexFunc(b.order, func(d *Definition) bool { return d.rule == r }); i >= 0 {
					first = b.order[i]
				}
			}
			if first != nil && r.Reason != "" && !slices.ContainsFunc(rules, func(listed *rule) bool { return listed.Name == r.Name && sameRule(listed, r) }) {
				rules, figures = append(rules, r), append(figures, first.figure)
			}
		}
	}
	return figures
}
