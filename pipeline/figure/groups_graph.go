package figure

import (
	"slices"

	"github.com/annuary/annuary/pipeline/internal/diag"
)

// How the books of the cost groups become part of the plan's graph.

// GroupLabel is what a cost group's figure or check is called in the plan's graph.
func GroupLabel(title, label string) string { return title + ": " + label }

// NameGroups is the parenthesis that says which cost groups a remark is about: (cost groups fire, police).
func NameGroups(names []string) string { return diag.NameGroups(names) }

// addFigures adds a book's figures under their ids in the plan.
func (g *Graph) addFigures(b *Builder) {
	outside := func(id ID) ID { return FromGroup(b.group, id) }
	for _, d := range b.order {
		if d.original != nil {
			continue
		}
		f := new(*d.figure)
		if f.ID = outside(f.ID); f.Formula != nil {
			f.Formula = f.Formula.Rename(func(name string) string { return string(outside(ID(name))) })
		}
		if f.Builtin != "" {
			f.Builtin = outside(f.Builtin)
		}
		if b.whole != nil {
			f.Label = GroupLabel(b.title, f.Label)
		}
		g.figures, g.byID[f.ID] = append(g.figures, f), f
	}
}

func (g *Graph) addChecks(b *Builder) {
	for _, c := range b.verdicts() {
		if b.whole != nil {
			c.ID, c.Label = InGroup(b.group, c.ID), GroupLabel(b.title, c.Label)
			c.Stated, c.Computed, c.Difference = InGroup(b.group, c.Stated), InGroup(b.group, c.Computed), InGroup(b.group, c.Difference)
		}
		g.checks = append(g.checks, c)
	}
}

// addFacts takes the groups' lists, words and unused inputs. A list's items keep their ids within the group.
func (g *Graph) addFacts(groups []*Builder) {
	g.facts = g.clone()
	var omissions diag.GroupProblems
	for _, b := range groups {
		for id, list := range b.lists {
			g.lists[InGroup(b.group, id)] = list
		}
		for id, word := range b.words {
			g.words[InGroup(b.group, id)] = word
		}
		for id, offer := range b.offered {
			g.offered[InGroup(b.group, id)] = offer
		}
		for _, sentence := range b.omissions {
			if !slices.Contains(g.omissions, sentence) {
				omissions.Add(b.group, diag.Problem{Cause: sentence})
			}
		}
		for _, family := range b.transient {
			if !slices.Contains(g.transient, family) {
				g.transient = append(g.transient, family)
			}
		}
		g.foreseen.merge(b.foreseen)
	}
	for _, omission := range omissions.List() {
		g.omissions = append(g.omissions, omission.Cause)
	}
	g.warnings = slices.Concat(g.warnings, ofGroups(groups, func(b *Builder) diag.List { return b.warnings }))
}

// ofGroups gathers one kind of remark, and says each once with the groups that it is about.
func ofGroups(groups []*Builder, of func(*Builder) diag.List) diag.List {
	var all diag.GroupProblems
	for _, b := range groups {
		all.Add(b.group, of(b)...)
	}
	return all.List()
}
