// Package wording states the formulas of provisions and assumptions in English. It words the tree
// that the engine values, so the two cannot disagree. docs/wording.md is the reference.
// A later release may word a formula differently.
package wording

import (
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/english"
	"github.com/annuary/annuary/pipeline/internal/formula"
	"github.com/annuary/annuary/pipeline/plan"
)

// Kind is what a formula gives, which decides how its bare numbers read.
type Kind uint8

// The kinds of value.
const (
	Unknown Kind = iota
	Dollars
	Share
	Age
	Years
	Condition
)

// Plan words the formulas of one plan's settings. It remembers what it has read, so the settings must
// not change, and one goroutine at a time may use it.
type Plan struct {
	settings *plan.Settings
	reduced  map[string]*node // by definition; nil while one is being read
	kinds    map[string]Kind
	usages   map[string]*usage // by tier
}

// Of prepares to word the settings' formulas.
func Of(settings *plan.Settings) *Plan {
	return &Plan{settings: settings, reduced: map[string]*node{}, kinds: map[string]Kind{}, usages: map[string]*usage{}}
}

type node = formula.Node

// Case is a value and when it holds. Of several, the first that holds is used, and the last has no condition.
type Case struct {
	Tiers     string // the labels of those that it is for, unless it is for all
	Value     string
	when      string
	otherwise bool // it is the last of several
}

// Heading is what stands beside the value in a table.
func (c Case) Heading() string {
	var parts []string
	if c.Tiers != "" {
		parts = append(parts, c.Tiers)
	}
	if c.otherwise {
		parts = append(parts, "otherwise")
	} else if c.when != "" {
		parts = append(parts, "if "+c.when)
	}
	return english.Sentence(strings.Join(parts, ": "))
}

// Cases states a formula as a list of choices, which has one entry if the formula makes none.
func (p *Plan) Cases(f plan.Formula, kind Kind) []Case {
	return p.casesOf(p.read(f), kind)
}

func (p *Plan) casesOf(n *node, kind Kind) []Case {
	if kind == Unknown {
		kind = p.kindOf(n)
	}
	if kind == Condition {
		return []Case{{Value: p.clause(n).String()}}
	}
	var cases []Case
	for _, b := range branches(n, nil) {
		c := Case{Value: p.phrase(b.value, kind).text, otherwise: b.when == nil && cases != nil}
		if b.when != nil {
			c.when = p.clause(b.when).String()
		}
		cases = append(cases, c)
	}
	return cases
}

// Text states a formula as part of a sentence.
func (p *Plan) Text(f plan.Formula, kind Kind) string { return inOneSentence(p.Cases(f, kind)) }

func inOneSentence(cases []Case) string {
	var parts []string
	for _, c := range cases {
		if c.when != "" {
			c.Value += ", if " + c.when
		}
		parts = append(parts, c.Value)
	}
	return strings.Join(parts, "; otherwise ")
}

// NotUsed stands for a term in a tier whose formulas do not use it.
const NotUsed = "–"

// Definition states a name's meaning, with cases for each formula that the tiers give it. It is empty
// for a name that other formulas replace by its value.
func (p *Plan) Definition(name string) []Case {
	var cases []Case
	if p.Varies(name) {
		cases = p.casesByTier(name)
	} else if _, defined := p.own(name); defined && p.replacement(name) == nil {
		cases = p.ownCases(name)
	}
	for i, c := range cases {
		if p.definedKind(name) == Condition && c.Value != "always" && c.Value != "never" && c.Value != NotUsed {
			cases[i].Value = "if " + c.Value
		}
	}
	return cases
}

// definedKind takes the label's word for it that a name such as "is a veteran" = 1 is a condition.
func (p *Plan) definedKind(name string) Kind {
	if p.IsCondition(name) && p.kindOfName(name) == Unknown {
		return Condition
	}
	return p.kindOfName(name)
}

func (p *Plan) casesByTier(name string) (all []Case) {
	var meanings [][]Case
	var tiers []string
	for _, tier := range p.settings.Provisions.Tiers {
		cases := p.ownCases(name)
		if f, replaced := tier.Define[name]; !p.Uses(tier, name) {
			cases = []Case{{Value: NotUsed}}
		} else if replaced {
			cases = p.Cases(f, p.definedKind(name))
		}
		if i := slices.IndexFunc(meanings, func(other []Case) bool { return slices.Equal(other, cases) }); i >= 0 {
			tiers[i] += "; " + tier.Title()
		} else {
			meanings, tiers = append(meanings, cases), append(tiers, tier.Title())
		}
	}
	for i, cases := range meanings {
		for _, c := range cases {
			c.Tiers = tiers[i]
			all = append(all, c)
		}
	}
	return all
}

// ownCases is what a name means where no tier replaces it.
func (p *Plan) ownCases(name string) []Case {
	f, defined := p.own(name)
	sentence, written := p.settings.Wording[name]
	switch {
	case defined && written:
		return []Case{{Value: p.quote(sentence.Text)}}
	case defined:
		return p.Cases(f, p.definedKind(name))
	}
	if text, ok := p.declared(name); ok {
		return []Case{{Value: text}}
	}
	return nil
}

// Varies reports whether any tier has its own definition of the name.
func (p *Plan) Varies(name string) bool {
	return slices.ContainsFunc(p.settings.Provisions.Tiers, func(t plan.Tier) bool { return t.Define[name].Text != "" })
}

// DependsOnMember reports whether a formula is more than a number, in any tier.
func (p *Plan) DependsOnMember(f plan.Formula) bool {
	varies := func(f plan.Formula) bool { return f.Text != "" && len(p.read(f).Names()) > 0 }
	return f.Text != "" && slices.ContainsFunc(p.read(f).Names(), func(name string) bool {
		own, _ := p.own(name)
		return !p.Varies(name) || varies(own) || slices.ContainsFunc(p.settings.Provisions.Tiers, func(t plan.Tier) bool { return varies(t.Define[name]) })
	})
}

// own is the definition that holds where no tier replaces it.
func (p *Plan) own(name string) (plan.Formula, bool) {
	if f, ok := p.settings.Provisions.Define[name]; ok {
		return f, true
	}
	f, ok := p.settings.Assumptions.Define[name]
	return f, ok
}

func isCall(n *node, name string, args int) bool {
	return n.Op == formula.Call && n.Text == name && len(n.Args) == args
}

func isName(n *node, name string) bool { return n.Op == formula.Name && n.Text == name }
