package figure

import (
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/plan"
)

// Each cost group is calculated in a book of its own, under the same ids as a whole plan. The books
// can use each other's figures, and the plan's graph holds them all.

const (
	// GroupsName starts the id that a cost group's figure has outside the group.
	GroupsName = "cost_group"
	// WholePlanName starts the name that a figure of the whole plan has inside a group.
	WholePlanName = "whole_plan"
)

// InGroup is the id that a cost group's figure has in the plan's graph. The group may be empty.
func InGroup(group string, id ID) ID {
	switch {
	case group == "":
		return id
	case id == "":
		return ID(GroupsName + "." + group)
	}
	return ID(GroupsName+"."+group+".") + id
}

// SplitGroup undoes InGroup.
func SplitGroup(id ID) (group string, local ID) {
	rest, ok := strings.CutPrefix(string(id), GroupsName+".")
	if !ok {
		return "", id
	}
	group, name, _ := strings.Cut(rest, ".")
	return group, ID(name)
}

// FromGroup is the id in the plan's graph of what a name means inside a cost group.
func FromGroup(group string, name ID) ID {
	if rest, ok := cutPrefix(name, WholePlanName); ok {
		return rest
	}
	if other, _ := SplitGroup(name); other != "" {
		return name
	}
	return InGroup(group, name)
}

// membership places a book among those of a plan's cost groups.
type membership struct {
	whole        *Builder // nil in the plan's own book
	group, title string
	groups       []*Builder
	groupNamed   map[string]*Builder
	scopes       map[ID]*Scope // by prefix
}

// Group opens the book of one of the plan's cost groups.
func (b *Builder) Group(name, title string) *Builder {
	g := NewBuilder()
	g.whole, g.group, g.title, g.parsed = b, name, title, b.parsed
	g.foreseen = b.foreseen.clone()
	if b.groupNamed == nil {
		b.groupNamed = map[string]*Builder{}
	}
	b.groups, b.groupNamed[name] = append(b.groups, g), g
	return g
}

func (b *Builder) plansBook() *Builder {
	if b.whole != nil {
		return b.whole
	}
	return b
}

// elsewhere finds the book that a name leads to, the part of the name that does so, and the rest.
func (b *Builder) elsewhere(name ID) (book *Builder, way, rest ID) {
	plan := b.plansBook()
	if plan.groups == nil {
		return nil, "", ""
	}
	if rest, ok := cutPrefix(name, WholePlanName); ok {
		return plan, WholePlanName, rest
	}
	if group, rest := SplitGroup(name); rest != "" {
		return plan.groupNamed[group], InGroup(group, ""), rest
	}
	return nil, "", ""
}

// abroad resolves a name that leads to another book, in that book's valuation of the same year and
// basis. Resolve is lookUp or bind. The id that it gives has a stand-in in this book.
func (s *Scope) abroad(name ID, resolve func(*Scope, ID) (ID, bool)) (id ID, found, foreign bool) {
	book, way, rest := s.b.elsewhere(name)
	if book == nil {
		return "", false, false
	}
	s, rest = s.target(rest)
	for ; s != nil && !found; s = s.inherits {
		if twin := book.scopeLike(s); twin != nil {
			id, found = resolve(twin, rest)
			break
		}
		id = s.ID(rest)
		found = book.Has(id)
	}
	return way + "." + id, found, true
}

func (b *Builder) scopeLike(s *Scope) *Scope {
	if yearsAgo, rest := SplitYear(s.prefix); rest == "" {
		return b.Year(yearsAgo)
	}
	return b.scopes[s.prefix]
}

// standIn is a definition for another book's figure, or nil if the id is not one.
func (b *Builder) standIn(id ID) *Definition {
	book, _, local := b.elsewhere(id)
	if book == nil {
		return nil
	}
	original := book.find(local)
	if original == nil {
		return nil
	}
	f := &Figure{ID: id, Label: original.figure.Label, Unit: original.figure.Unit, Places: original.figure.Places, Kind: Engine}
	return b.add(&Definition{figure: f, original: original, originalIn: book})
}

// Entry is what a book has under an id, before it is evaluated.
type Entry struct {
	ID    ID
	Label string
	Unit  Unit
}

// DefinedSince lists the book's own figures that were defined after a mark, and gives the next mark.
// The first mark is 0.
func (b *Builder) DefinedSince(mark int) (entries []Entry, next int) {
	first, _ := slices.BinarySearchFunc(b.order, mark, func(d *Definition, mark int) int { return d.serial - mark })
	for _, d := range b.order[first:] {
		if d.original == nil && !d.own {
			entries = append(entries, Entry{d.figure.ID, d.figure.Label, d.figure.Unit})
		}
	}
	return entries, b.serial
}

// Defines is Has without the inputs and history that nothing has used.
func (b *Builder) Defines(id ID) bool { return b.byID[id] != nil }

// Redefine gives a figure that nothing has used yet a formula in place of its source.
func (s *Scope) Redefine(name ID, text string) {
	n, err := s.b.parse(text)
	s.b.problems.MergeAt(plan.Position{File: string(s.ID(name))}, err)
	if d := s.b.byID[s.ID(name)]; d != nil && err == nil {
		d.figure.Kind, d.figure.Formula, d.figure.Note, d.state = Formula, n, "", waiting
	}
}

// SettingsUsed lists the evaluated figures that stand as they were written in the settings.
func (b *Builder) SettingsUsed() []*Figure {
	var figures []*Figure
	for _, d := range b.order {
		if f := d.figure; d.state == evaluated && isSetting(f) && len(f.Operands()) == 0 {
			figures = append(figures, f)
		}
	}
	return figures
}
