package figure

import (
	"fmt"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/formula"
	"github.com/annuary/annuary/pipeline/plan"
)

// A rule takes effect when its figure is first evaluated, so it may use figures that are defined
// after that one. The figure as it was defined then moves to the id builtin.NAME.

const (
	builtinName = "builtin"
	// unruledName prefixes a name for its value under no rule at all, where builtin lifts only its own.
	unruledName = "unruled"
)

// rule is a plan's rule, parsed.
type rule struct {
	plan.Rule
	node   *formula.Node // nil for an override
	asking bool          // whether its operands exist; guards against a circular rule
}

// ruleSet is the rules of one scope, in the order written.
type ruleSet []*rule

func (set ruleSet) named(name ID) *rule {
	for _, r := range set {
		if r.Name == string(name) {
			return r
		}
	}
	return nil
}

// lasting leaves out the overrides.
func (set ruleSet) lasting() ruleSet {
	return slices.DeleteFunc(slices.Clone(set), func(r *rule) bool { return r.IsOverride() })
}

func (r *rule) at() plan.Position {
	if r.IsOverride() {
		return r.Value.At
	}
	return r.Formula.At
}

// operands lists the names in the formula, apart from the figure's own value without the rule.
func (r *rule) operands() []ID {
	var names []ID
	if r.node != nil {
		for _, name := range r.node.Names() {
			if name != builtinName {
				names = append(names, r.spelledOut(name))
			}
		}
	}
	return names
}

// spelledOut turns prior.builtin into prior.builtin.NAME.
func (r *rule) spelledOut(name string) ID {
	if strings.HasSuffix(name, "."+builtinName) {
		return ID(name + "." + r.Name)
	}
	return ID(name)
}

func (r *rule) usesBuiltin() bool {
	return r.node != nil && slices.Contains(r.node.Names(), builtinName)
}

func sameRule(a, b *rule) bool {
	if a == nil || b == nil {
		return a == b
	}
	return a.IsOverride() == b.IsOverride() && a.Value.Value.Equal(b.Value.Value) && (a.node == nil || a.node.String() == b.node.String())
}

// SetRules gives the scope its rules. Variants and projected years that are made from it afterwards
// take those that have a formula.
func (s *Scope) SetRules(rules []plan.Rule) {
	s.rules = nil
	for _, written := range rules {
		r := &rule{Rule: written}
		if !r.IsOverride() {
			var err error
			if r.node, err = s.b.parse(r.Formula.Text); err != nil {
				s.b.problems.MergeAt(r.at(), err)
				continue
			}
		}
		if r.Defines() && r.usesBuiltin() {
			s.b.problems.Add(r.at(), "the rule for "+r.Name+" uses builtin, but its label and unit make it a new figure", "To replace a built-in figure, remove the label and the unit, and give a reason.")
			continue
		}
		s.rules = append(s.rules, r)
	}
	if len(s.rules) > 0 {
		s.b.ruled = append(s.b.ruled, s)
	}
}

// Fixed keeps rules from replacing the figure. Why completes the sentence "It cannot, because".
func (d *Definition) Fixed(why string) *Definition {
	if d != nil {
		d.fixed = why
	}
	return d
}

// Measures says that the figure is another valuation of one that a scope has, such as the accrued
// liability at another interest rate. A rule that adjusts that figure adjusts this one alike.
func (d *Definition) Measures(of *Scope, name ID) *Definition {
	if d != nil {
		d.measured, d.measuredIn = name, of
	}
	return d
}

// Repeat gives the scope its own copy of a figure that it would inherit.
func (s *Scope) Repeat(name ID, label string) {
	s.Dollars(name, label, "top."+string(s.inherits.ID(name))).repeats = true
}

// Ruled reports whether the scope has a rule that replaces the figure.
func (s *Scope) Ruled(name ID) bool {
	r := s.rules.named(name)
	return r != nil && !r.Defines()
}

// ownFigure defines a figure of the plan's own in the scope, by its rule.
func (s *Scope) ownFigure(r *rule) *Definition {
	d := s.define(ID(r.Name), r.Label, Unit(r.Unit), Input)
	if d.ruled, d.own = true, true; r.Places != nil {
		d.Places(*r.Places)
	}
	d.whole = d.figure.Unit == Dollars
	d.follow(r, "")
	if r.node != nil && r.node.Op == formula.Number { // a constant is an input of the workbook
		f := d.figure
		f.Kind, f.Formula, f.Value, d.state = Input, nil, r.node.Value, evaluated
		d.checkUnit(r, strings.HasSuffix(r.node.Text, "%"))
	}
	return s.b.add(d)
}

// follow makes a rule the figure's definition. Builtin is the whole id of its value without the rule.
func (d *Definition) follow(r *rule, builtin ID) {
	f := d.figure
	d.rule, f.At, f.Note, f.Reason, f.Builtin = r, r.at(), "by a rule of the plan", r.Reason, builtin
	if r.Reason != "" {
		f.Note += ": " + r.Reason
	}
	d.scope.b.applied[r.at()] = true
	if r.IsOverride() {
		f.Kind, f.Formula, f.Value, d.state = Input, nil, r.Value.Value, evaluated
		d.checkUnit(r, r.Percent)
		return
	}
	f.Kind, d.state = Formula, waiting
	f.Formula = r.node.Rename(func(name string) string {
		if name == builtinName {
			return "top." + string(builtin)
		}
		return string(r.spelledOut(name))
	})
	d.unbound = nil
	if d.roundsTo != nil {
		d.Rounded(*d.roundsTo)
	} else if d.whole {
		d.WholeDollars()
	}
}

// checkUnit catches a plain amount that was written in another unit than its figure has.
func (d *Definition) checkUnit(r *rule, percent bool) {
	offer := Offer{Value: d.figure.Value}
	if percent {
		offer.Unit = Percent
	}
	if cause, remedy := offer.misfit(ID(r.Name), d.figure.Unit, "Write it without the sign."); cause != "" {
		d.state = failed
		d.scope.b.problems.Add(r.at(), cause, remedy)
	}
}

// applyRule puts the rule for a figure, if it has one, in the place of its definition.
func (b *Builder) applyRule(d *Definition) {
	s := d.scope
	if d.ruled || d.name == "" || d.state == failed || len(b.ruled) == 0 {
		return
	}
	if d.ruled = true; d.repeats && !s.redefineRepeat(d) {
		return
	}
	r := s.rules.named(d.name)
	if r == nil && d.measuredIn != nil {
		if r = d.measuredIn.rules.named(d.measured); r == nil || !r.usesBuiltin() {
			return
		}
		s = d.measuredIn
	}
	switch f := d.figure; {
	case r == nil:
	case r.Defines():
		b.problems.Add(r.At, builtInCause(r), builtInRemedy)
	case d.scope.past && (f.Kind == Input || d.fixed != ""): // history is what that year's report said, after its rules
	case d.fixed != "":
		b.problems.Add(r.At, fmt.Sprintf("a rule cannot replace %s, because %s", r.Name, d.fixed), "Change the settings that it comes from.")
	case f.Kind == Input && isSetting(f):
		b.problems.Add(r.At, fmt.Sprintf("a rule cannot replace %s, which is a setting", r.Name), fmt.Sprintf("Change it at %s, or write the rule for a figure that is calculated from it.", f.At))
	case s.past && !s.canFollow(r):
		b.withoutRule(d, s, r)
	default:
		b.replace(d, s, r)
	}
}

const builtInRemedy = "To replace it, remove the label and the unit, and give a reason. For a new figure, choose another id."

func builtInCause(r *rule) string {
	return r.Name + " is a built-in figure, which keeps its label and unit"
}

func isSetting(f *Figure) bool { return strings.HasSuffix(f.At.File, ".toml") }

// replace moves a figure's definition to its twin, and gives it the rule of a scope.
func (b *Builder) replace(d *Definition, in *Scope, r *rule) {
	was := b.keepBuiltin(d)
	d.whole = d.whole || was.Unit == Dollars && was.Kind != Formula && was.Places == 0
	d.follow(r, was.ID)
	d.bindsIn = in
	if held, _ := in.heldBy(r); len(held) > 0 {
		b.Warn(r.at(), fmt.Sprintf("the rule for %s uses %s, which the projection does not calculate, so every projected year takes this year's", r.Name, held[0]),
			fmt.Sprintf("Use a figure that is projected, or write top.%s to say that this is meant.", held[0]))
	}
}

func (b *Builder) keepBuiltin(d *Definition) *Figure {
	twin, was := *d, *d.figure
	twin.figure, twin.name, twin.measuredIn = &was, builtinName+"."+d.name, nil
	was.ID, was.Label = d.scope.ID(twin.name), was.Label+", without the plan's rule"
	d.builtin = b.add(&twin)
	return &was
}

// withoutRule leaves last year's figure to its history, or else to its built-in formula.
func (b *Builder) withoutRule(d *Definition, in *Scope, r *rule) {
	f := d.figure
	b.applied[r.at()] = true
	if offer, ok := b.offered[f.ID]; ok {
		b.keepBuiltin(d)
		f.Kind, f.Formula, f.Value, f.At, f.Note, d.state = Input, nil, offer.Value, offer.At, offer.Note, evaluated
		b.checkOffer(offer, d)
		return
	}
	lacking, _ := in.lookUp(in.lackingFor(r))
	b.Warn(r.at(), fmt.Sprintf("last year's %s is calculated without this rule, for want of %s", r.Name, lacking), historyRemedy(ID(r.Name), b.yearName(1)))
}

func (s *Scope) canFollow(r *rule) bool { return s.lackingFor(r) == "" }

// lackingFor is the first operand of a rule that the scope does not have.
func (s *Scope) lackingFor(r *rule) ID {
	if r.asking {
		return "" // evaluation reports the cycle
	}
	r.asking = true
	defer func() { r.asking = false }()
	for _, name := range r.operands() {
		if !s.Has(name) {
			return name
		}
	}
	return ""
}
