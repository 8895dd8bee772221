package folder

import (
	"cmp"
	"io/fs"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/settings"
	"github.com/annuary/annuary/pipeline/plan"
)

// enactment is the proposals that a reading writes into the folder's settings, in order.
type enactment struct {
	proposals []Proposal
	asRead    *plan.Plan
}

// ReadEnacted reads the folder as it would be if the proposals' settings had been typed in place of its
// own. Last year's settings stay as they were, and a basis that nothing refers to is left out.
// AsRead is what Read gave for the folder.
func ReadEnacted(fsys fs.FS, asRead *plan.Plan, proposals ...Proposal) (*plan.Plan, error) {
	unchanged := &reader{fsys: fsys}
	was := unchanged.readSettings()
	r := &reader{fsys: fsys, enacting: &enactment{proposals, asRead}}
	p := r.readSettings()
	if r.problems.Merge(unchanged.problems.Err()); p == nil || was == nil || len(r.problems) > 0 {
		return nil, r.problems.Err()
	}
	p.Prior = was.Prior
	for i, group := range p.CostGroups {
		group.Plan.Prior = was.CostGroups[i].Plan.Prior
	}
	return r.readTables(p)
}

// enacted is the folder's settings with any proposals in force.
func (r *reader) enacted(tree *settings.Node) *settings.Node {
	if r.enacting == nil {
		return tree
	}
	for _, p := range r.enacting.proposals {
		tree = r.enact(tree, p)
	}
	needed := r.enacting.neededBases(tree)
	return withEachOwner(tree, func(owner *settings.Node) *settings.Node {
		for _, name := range owner.Get(basisKey).Keys() {
			if !slices.Contains(needed, name) {
				owner = owner.Without(basisKey, name)
			}
		}
		return owner.With(priorKey, nil)
	})
}

func (r *reader) enact(tree *settings.Node, p Proposal) *settings.Node {
	shared, groups := p.changes.With("label", nil), tree.Get(groupKey)
	for _, name := range groups.Keys() {
		group, own := groups.Get(name), cmp.Or(p.byGroup[name], settings.Table(p.At)).With("label", nil)
		r.refuseRivals(name, []string{basisKey, p.Name}, nil, shared, withoutOverlays(group), p.byGroup[name])
		if p.Effective != 0 { // what holds until then may be the group's own
			own = r.dated(withoutOverlays(r.groupTree(tree, name, group)), settings.Combine(shared.With(groupingKey, nil), own))
		}
		for _, rule := range own.Get(rulesKey).Keys() {
			if now := own.Get(rulesKey, rule); now.Get("formula") != nil || now.Get("value") != nil {
				group = group.Without(rulesKey, rule, "formula").Without(rulesKey, rule, "value")
			}
		}
		groups = groups.With(name, settings.Combine(withoutRemoved(keepingOverlays(tree, group, own), shared), own))
	}
	return overlay(tree, tree, r.dated(tree, shared)).With(groupKey, groups)
}

// keepingOverlays has the plan's bases, and last year's settings, go on holding for a cost group where
// the changes give it a value of its own.
func keepingOverlays(tree, group, changes *settings.Node) *settings.Node {
	table := func(key string, value *settings.Node) *settings.Node {
		return settings.Table(group.At).With(key, value)
	}
	for _, name := range tree.Get(basisKey).Keys() {
		if kept := inCommon(tree.Get(basisKey, name), changes); kept != nil {
			group = settings.Combine(table(basisKey, table(name, kept)), group)
		}
	}
	if kept := inCommon(tree.Get(priorKey), changes); kept != nil {
		group = settings.Combine(table(priorKey, kept), group)
	}
	return group
}

// inCommon is the settings of one table that another has too, or nil.
func inCommon(of, other *settings.Node) *settings.Node {
	if other == nil {
		return nil
	}
	if !of.IsTable() || !other.IsTable() {
		return of
	}
	common := settings.Table(of.At)
	for _, key := range of.Keys() {
		common = common.With(key, inCommon(of.Get(key), other.Get(key)))
	}
	if len(common.Keys()) == 0 {
		return nil
	}
	return common
}

// withoutRemoved takes from a cost group's settings each table that the changes remove from the plan's.
func withoutRemoved(group, changes *settings.Node) *settings.Node {
	for _, key := range changes.Keys() {
		switch own, change := group.Get(key), changes.Get(key); {
		case own == nil:
		case change.IsFalse():
			group = group.With(key, nil)
		case own.IsTable():
			group = group.With(key, withoutRemoved(own, change))
		}
	}
	return group
}

// withEachOwner changes the plan's own table of settings, and each cost group's.
func withEachOwner(tree *settings.Node, change func(*settings.Node) *settings.Node) *settings.Node {
	groups := tree.Get(groupKey)
	for _, name := range groups.Keys() {
		groups = groups.With(name, change(groups.Get(name)))
	}
	return change(tree).With(groupKey, groups)
}

// neededBases finds the bases that a table has rows for, or that the settings name, themselves or
// through another basis.
func (e *enactment) neededBases(tree *settings.Node) (needed []string) {
	texts := withEachOwner(tree, func(owner *settings.Node) *settings.Node {
		return owner.With(basisKey, nil).With("provisions", nil).With("assumptions", nil).With("labels", nil)
	}).Strings()
	for _, p := range append(e.asRead.Funded(), e.asRead) {
		for _, line := range p.Liabilities {
			texts = append(texts, line.Basis, line.From)
		}
		for _, entry := range p.Entries {
			texts = append(texts, entry.Figure)
		}
	}
	for ; len(texts) > 0; texts = texts[1:] {
		for _, name := range basesOf(tree) {
			if slices.Contains(needed, name) || !namesBasis(texts[0], name) {
				continue
			}
			needed, texts = append(needed, name), append(texts, tree.Get(basisKey, name).Strings()...)
			for _, group := range tree.Get(groupKey).Keys() {
				texts = append(texts, tree.Get(groupKey, group, basisKey, name).Strings()...)
			}
		}
	}
	return needed
}

// namesBasis reports whether a text is a basis's name, or holds the id of one of its figures.
func namesBasis(text, name string) bool {
	notInID := func(r rune) bool { return r != '.' && r != '_' && (r < 'a' || r > 'z') && (r < '0' || r > '9') }
	return text == name || slices.ContainsFunc(strings.FieldsFunc(text, notInID), func(id string) bool {
		return strings.Contains("."+strings.TrimSuffix(id, "."), "."+name+".")
	})
}
