package folder

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/english"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/settings"
	"github.com/annuary/annuary/pipeline/plan"
)

// The settings of a plan with cost groups: each group's, and what is left for the plan as a whole.

const (
	groupKey    = figure.GroupsName
	groupingKey = "cost_groups"
	basisKey    = "basis"
	priorKey    = "prior"
)

// ofAGroup are the tables that only a funded entity has.
var ofAGroup = []string{"provisions", "assumptions", "accounting", "risk", "projection"}

// readGroupedSettings gives the plan as a whole, with its groups. Kept is last year's own tree, or nil.
func (r *reader) readGroupedSettings(tree, kept *settings.Node) *plan.Plan {
	p := r.readPlanSettings(wholePlanTree(tree), wholePlanTree(kept))
	if p == nil {
		return nil
	}
	if p.Grouping == nil {
		p.Grouping = &plan.Grouping{At: tree.Get(groupKey).At}
	}
	for _, name := range tree.Get(groupKey).Keys() {
		changes := tree.Get(groupKey, name)
		if changes.Keys() == nil && settings.Bind(changes, &struct{}{}) != nil {
			r.problems.Add(changes.At, name+" is not a cost group's table", "Declare a group as [cost_group.NAME]. What holds for all groups goes under [cost_groups].")
			continue
		}
		group := r.readGroup(name, changes, p.CostGroups)
		last := kept
		if kept != nil {
			last = r.groupTree(kept, name, cmp.Or(kept.Get(groupKey, name), changes))
		}
		if group.Plan = r.readPlanSettings(r.groupTree(tree, name, changes), last); group.Plan == nil {
			return nil
		}
		if p.Grouping.SmoothsAsAWhole() {
			r.shareAssetMethod(group, changes)
		}
		p.CostGroups = append(p.CostGroups, group)
	}
	if len(p.CostGroups) == 0 {
		r.problems.Add(p.Grouping.At, "the plan has no cost groups", "Declare each as [cost_group.NAME], or remove this table.")
		return nil
	}
	r.checkGroupsAddUp(p.CostGroups)
	r.doubtSharedRules(p.CostGroups)
	matchBases(p)
	declareColumn(p)
	return p
}

func (r *reader) readGroup(name string, changes *settings.Node, earlier []plan.CostGroup) plan.CostGroup {
	group := plan.CostGroup{Name: name, At: changes.At, Label: english.Label(name), Codes: []string{name}}
	if string(figure.Key(name)) != name {
		r.problems.Add(changes.At, fmt.Sprintf("%q cannot name a cost group", name), "Use lower-case letters, digits and underscores. Give its title as label, and its census codes as codes.")
	}
	if label := changes.Get("label"); label != nil {
		r.problems.Merge(settings.Bind(label, &group.Label))
	}
	if codes := changes.Get("codes"); codes != nil {
		group.Codes = nil
		r.problems.Merge(settings.Bind(codes, &group.Codes))
	}
	for _, other := range earlier {
		for _, code := range group.Codes {
			if slices.ContainsFunc(other.Codes, func(theirs string) bool { return strings.EqualFold(theirs, code) }) {
				r.problems.Add(changes.At, fmt.Sprintf("the code %q is also that of the cost group %s", code, other.Name), "Give each code to one group.")
			}
		}
	}
	return group
}

// groupTree is the folder's settings as they would be if the group were the whole plan.
func (r *reader) groupTree(tree *settings.Node, name string, changes *settings.Node) *settings.Node {
	changes = r.withinAGroup(changes.With("label", nil).With("codes", nil))
	own := withoutOverlays(changes)
	for _, basis := range tree.Get(basisKey).Keys() {
		r.refuseRivals(name, []string{basisKey, basis}, nil, tree.Get(basisKey, basis), own, changes.Get(basisKey, basis))
		tree = tree.Without(basisKey, basis, groupingKey)
	}
	r.refuseRivals(name, []string{priorKey}, nil, tree.Get(priorKey), own, changes.Get(priorKey))
	tree = tree.With(groupKey, nil).With(groupingKey, nil).Without(priorKey, groupingKey)
	for _, key := range []string{basisKey, priorKey} {
		tree = tree.With(key, settings.Combine(tree.Get(key), changes.Get(key)))
	}
	return overlay(tree, tree, own)
}

// refuseRivals finds a setting that a basis changes for the plan and a group has a value of its own
// for. Nothing then says which holds for the group on that basis.
func (r *reader) refuseRivals(group string, table, keys []string, basis, own, settled *settings.Node) {
	switch {
	case basis == nil || own == nil || settled != nil && settled.Keys() == nil:
	case basis.Keys() != nil && own.Keys() != nil:
		for _, key := range basis.Keys() {
			r.refuseRivals(group, table, append(slices.Clip(keys), key), basis.Get(key), own.Get(key), settled.Get(key))
		}
	case len(keys) > 0 && settled == nil && !basis.IsFalse():
		r.problems.Add(basis.At, fmt.Sprintf("the cost group %s has its own %s, at %s, so this does not say what the group's is", group, strings.Join(keys, "."), own.At),
			fmt.Sprintf("Give the group's value under [%s.%s.%s].", groupKey, group, strings.Join(slices.Concat(table, keys[:len(keys)-1]), ".")))
	}
}

// wholePlanTree keeps what the plan has beside its groups: its own rules, and any asset method that they share.
func wholePlanTree(tree *settings.Node) *settings.Node {
	if tree == nil {
		return nil
	}
	reduce := func(t *settings.Node) *settings.Node {
		t = t.With(groupKey, nil).With(rulesKey, t.Get(groupingKey, rulesKey)).Without(groupingKey, rulesKey)
		for _, key := range ofAGroup {
			t = t.With(key, nil)
		}
		for _, key := range t.Get("funding").Keys() {
			if key != "assets" && key != "ratios" {
				t = t.Without("funding", key)
			}
		}
		return t
	}
	bases := tree.Get(basisKey)
	for _, name := range bases.Keys() {
		bases = bases.With(name, reduce(bases.Get(name)))
	}
	if prior := tree.Get(priorKey); prior != nil {
		tree = tree.With(priorKey, reduce(prior))
	}
	return reduce(tree.With(basisKey, bases))
}

// shareAssetMethod takes the plan's asset method away from a group, whose value is a share of the plan's.
func (r *reader) shareAssetMethod(group plan.CostGroup, changes *settings.Node) {
	const remedy = `Remove it, or set smoothing = "each_group" under [cost_groups].`
	p := group.Plan
	for _, key := range changes.Get("funding", "assets").Keys() {
		if key != "statement_tolerance" && key != "flow_interest" {
			r.problems.Add(changes.Get("funding", "assets", key).At, "the plan smooths its assets as a whole, so a group has no asset method of its own", remedy)
		}
	}
	if len(p.Funding.Receivables) > 0 {
		r.problems.Add(p.Funding.Receivables[0].At, "a receivable cannot be counted where the plan smooths its assets as a whole", remedy)
	}
	all := []*plan.AssetMethod{&p.Prior.Funding.Assets}
	for i := range p.Bases {
		a := &p.Bases[i].Funding.Assets
		if all = append(all, a); !reflect.DeepEqual(*a, p.Funding.Assets) {
			r.problems.Add(p.Bases[i].At, "a basis cannot change the asset method where the plan smooths its assets as a whole", remedy)
		}
	}
	for _, a := range append(all, &p.Funding.Assets) {
		*a = plan.AssetMethod{At: a.At, Method: plan.SharedValue, FlowInterest: a.FlowInterest, StatementTolerance: a.StatementTolerance}
	}
}

// matchBases gives the plan each basis that only its groups declare, so that it can add them up.
func matchBases(p *plan.Plan) {
	for _, group := range p.CostGroups {
		for _, basis := range group.Plan.Bases {
			if !slices.Contains(basisNames(p), basis.Name) {
				p.Bases = append(p.Bases, plan.Basis{Name: basis.Name, Label: basis.Label, At: basis.At, Settings: p.Settings})
			}
		}
	}
}

// declareColumn has the census read the column that says which group a member is in.
func declareColumn(p *plan.Plan) {
	column := &p.Grouping.Column
	if column.Text == "" {
		*column = plan.Text{Text: groupKey, At: p.Grouping.At}
	}
	if column.Text == "employer" {
		return
	}
	for _, each := range append(p.Funded(), p) {
		all := []*plan.Data{&each.Data, &each.Prior.Data}
		for i := range each.Bases {
			all = append(all, &each.Bases[i].Data)
		}
		for _, data := range all {
			if !slices.ContainsFunc(data.Extra, func(extra plan.ExtraColumn) bool { return extra.Name == column.Text }) {
				data.Extra = append(slices.Clip(data.Extra), plan.ExtraColumn{Name: column.Text, At: column.At, Kind: "code"})
			}
		}
	}
}

// shareProvisions gives the plan as a whole what the review of its one census needs: the forms of
// every group, and their tiers if all have the same.
func shareProvisions(p *plan.Plan) {
	for whole, of := range map[*plan.Settings]func(*plan.Plan) *plan.Settings{
		&p.Settings: func(group *plan.Plan) *plan.Settings { return &group.Settings },
		&p.Prior:    func(group *plan.Plan) *plan.Settings { return &group.Prior },
	} {
		first := of(p.CostGroups[0].Plan)
		whole.Provisions, whole.Assumptions = first.Provisions, first.Assumptions
		all := &whole.Provisions
		for _, group := range p.CostGroups[1:] {
			own := &of(group.Plan).Provisions
			if !slices.EqualFunc(own.Tiers, first.Provisions.Tiers, func(a, b plan.Tier) bool { return a.At == b.At && a.Name == b.Name }) {
				all.Tiers = nil
			}
			for _, form := range own.Forms {
				if !slices.ContainsFunc(all.Forms, func(known plan.Form) bool { return known.Name == form.Name }) {
					all.Forms = append(slices.Clip(all.Forms), form)
				}
			}
		}
	}
}

func groupNames(p *plan.Plan) []string {
	names := make([]string, len(p.CostGroups))
	for i, group := range p.CostGroups {
		names[i] = group.Name
	}
	return names
}

func unknownGroup(name string, p *plan.Plan) string {
	if len(p.CostGroups) == 0 {
		return "Declare it as [cost_group.NAME] in valuation.toml. If the groups are now one plan, give their totals in rows that name no group."
	}
	return diag.Suggest(name, groupNames(p)) + " A cost group is a [cost_group.NAME] table in the settings. If this one was renamed or merged, move its amounts to the group that took it over."
}
