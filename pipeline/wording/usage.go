package wording

import (
	"reflect"
	"slices"

	"github.com/annuary/annuary/pipeline/internal/formula"
	"github.com/annuary/annuary/pipeline/plan"
)

// Uses reports whether a name bears on the members of a tier: whether a formula of the provisions or the
// assumptions reaches it, through the tier's definitions, once constant conditions are settled.
func (p *Plan) Uses(tier plan.Tier, name string) bool {
	u := p.usages[tier.Name]
	if u == nil {
		u = p.newUsage(tier)
		u.eachFormula(func(f plan.Formula) { u.visit(parsed(f)) })
		p.usages[tier.Name] = u
	}
	return u.names[name]
}

// usage is the names that one tier's formulas reach.
type usage struct {
	plan   *Plan
	tier   plan.Tier
	names  map[string]bool
	values map[string]*node // by definition; nil for one that is not a constant
}

// everyTier has one without a name for a plan that has none.
func (p *Plan) everyTier() []plan.Tier {
	if tiers := p.settings.Provisions.Tiers; len(tiers) > 0 {
		return tiers
	}
	return []plan.Tier{{}}
}

func (p *Plan) newUsage(tier plan.Tier) *usage {
	return &usage{plan: p, tier: tier, names: map[string]bool{}, values: map[string]*node{}}
}

// eachFormula visits the formulas that bear on the tier, apart from definitions.
func (u *usage) eachFormula(visit func(plan.Formula)) {
	u.search(reflect.ValueOf(u.plan.settings.Provisions), visit)
	u.search(reflect.ValueOf(u.plan.settings.Assumptions), visit)
}

// search finds formulas by their type, so that a new setting is covered too.
func (u *usage) search(v reflect.Value, visit func(plan.Formula)) {
	switch v.Kind() {
	case reflect.Pointer:
		u.search(v.Elem(), visit)
	case reflect.Slice, reflect.Map:
		if v.Type().Elem().Kind() > reflect.Complex128 { // the kinds up to that are numbers
			for _, item := range v.Seq2() {
				u.search(item, visit)
			}
		}
	case reflect.Struct:
		u.searchStruct(v, visit)
	default:
	}
}

func (u *usage) searchStruct(v reflect.Value, visit func(plan.Formula)) {
	if f, ok := reflect.TypeAssert[plan.Formula](v); ok {
		if f.Text != "" {
			visit(f)
		}
		return
	}
	if benefit, ok := reflect.TypeAssert[plan.Benefit](v); ok {
		if eligible := u.constant(parsed(benefit.Eligible)); eligible != nil && is(eligible, 0) {
			visit(benefit.Eligible)
			return
		}
	}
	for i := range v.NumField() {
		if field := v.Type().Field(i); field.IsExported() && field.Name != "Define" {
			u.search(v.Field(i), visit)
		}
	}
}

func parsed(f plan.Formula) *node {
	n, err := formula.Parse(f.Text)
	if err != nil { // it is not given, or the settings' reader has reported it
		return &node{Op: formula.Quoted, Text: f.Text}
	}
	return n
}

func (u *usage) definition(name string) *node { return parsed(u.formulaOf(name)) }

func (u *usage) formulaOf(name string) plan.Formula {
	if f, replaced := u.tier.Define[name]; replaced {
		return f
	}
	f, _ := u.plan.own(name)
	return f
}

func (u *usage) visit(n *node) {
	if (n.Op == formula.Name || n.Op == formula.Call) && !u.names[n.Text] {
		u.names[n.Text] = true
		u.visit(u.definition(n.Text))
	}
	for _, arg := range u.deciding(n) {
		u.visit(arg)
	}
}

// deciding is the operands that a value depends on.
func (u *usage) deciding(n *node) []*node {
	switch {
	case isCall(n, "if", 3):
		if holds := u.constant(n.Args[0]); holds != nil && is(holds, 0) {
			return []*node{n.Args[0], n.Args[2]}
		} else if holds != nil {
			return n.Args[:2]
		}
	case n.Op == formula.And || n.Op == formula.Or:
		for _, arg := range n.Args {
			if holds := u.constant(arg); holds != nil && is(holds, 0) == (n.Op == formula.And) {
				return []*node{arg}
			}
		}
	}
	return n.Args
}

// constant is the number that a formula comes to for every member of the tier, or nil.
func (u *usage) constant(n *node) *node {
	switch {
	case isNumber(n):
		return n
	case n.Op == formula.Name:
		if _, begun := u.values[n.Text]; !begun {
			u.values[n.Text] = nil // in case it depends on itself
			u.values[n.Text] = u.constant(u.definition(n.Text))
		}
		return u.values[n.Text]
	case (n.Op == formula.Equal || n.Op == formula.NotEqual) && slices.ContainsFunc(n.Args, func(arg *node) bool { return isName(arg, "tier") }):
		named := slices.ContainsFunc(n.Args, u.namesTheTier)
		return truth(named == (n.Op == formula.Equal))
	}
	var args []*node
	for _, arg := range u.deciding(n) {
		if args = append(args, u.constant(arg)); args[len(args)-1] == nil {
			return nil
		}
	}
	return valueOf(n, args)
}

// namesTheTier is true of the tier's name in quotes, and of a census code for it.
func (u *usage) namesTheTier(n *node) bool {
	provisions := &u.plan.settings.Provisions
	i, found := provisions.TierOf(n.Text, 0)
	return n.Op == formula.Quoted && found && i < len(provisions.Tiers) && provisions.Tiers[i].Name == u.tier.Name
}

// valueOf works out a formula from the numbers that decide it. It is nil for one that only the engine can.
func valueOf(n *node, args []*node) *node {
	if len(args) == 0 {
		return nil
	}
	a, b := args[0].Value, args[len(args)-1].Value
	if isComparison(n) {
		order := a.Cmp(b)
		return truth(map[formula.Op]bool{
			formula.Equal: order == 0, formula.NotEqual: order != 0, formula.Less: order < 0,
			formula.LessOrEqual: order <= 0, formula.Greater: order > 0, formula.GreaterOrEqual: order >= 0,
		}[n.Op])
	}
	switch {
	case isCall(n, "if", 3):
		return args[1]
	case n.Op == formula.Not:
		return truth(a.IsZero())
	case n.Op == formula.And || n.Op == formula.Or: // one decides it, or they agree
		return truth(!a.IsZero())
	case n.Op == formula.Negate:
		a = a.Neg()
	case n.Op == formula.Add:
		a = a.Add(b)
	case n.Op == formula.Subtract:
		a = a.Sub(b)
	case n.Op == formula.Multiply:
		a = a.Mul(b)
	case n.Op == formula.Divide && !b.IsZero():
		a = a.Div(b)
	case isCall(n, "floor", 1):
		a = a.Floor()
	case isCall(n, "ceiling", 1):
		a = a.Ceil()
	case isCall(n, "min", len(args)):
		a = slices.MinFunc(args, byValue).Value
	case isCall(n, "max", len(args)):
		a = slices.MaxFunc(args, byValue).Value
	default:
		return nil
	}
	return &node{Op: formula.Number, Value: a}
}

func byValue(a, b *node) int { return a.Value.Cmp(b.Value) }

func truth(holds bool) *node {
	if holds {
		return whole(1)
	}
	return whole(0)
}
