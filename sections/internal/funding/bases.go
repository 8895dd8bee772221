package funding

import (
	"reflect"
	"slices"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/assets"
	"github.com/annuary/annuary/sections/internal/ledger"
	"github.com/annuary/annuary/sections/internal/liability"
)

// Bases runs the same calculation on each further basis. Liabilities come first, because one
// basis's contribution can use another's normal cost.
var Bases = &ledger.Part{
	Name:    "the further bases",
	Applies: func(e *ledger.Entity) bool { return len(e.Bases) > 0 },
	Needs:   []figure.ID{"contribution.total"},
	Define:  bases,
}

func bases(e *ledger.Entity) {
	inherited, main := inputsOfPolicy(e, e.Now.Policy), liability.Lines(e, 0, "")
	var valued []*ledger.Valuation
	for _, v := range e.Bases {
		lines := liability.Lines(e, 0, v.Basis.Name)
		if len(lines) == 0 && !sameMembersValue(v) {
			v.Costed = false
			refuseUnvalued(v)
			continue
		}
		valued = append(valued, v)
		definePolicy(v, inherited)
		liability.Define(v, lines, main, e.Source)
		if v.Costed = len(lines) == 0 || slices.ContainsFunc(lines, liability.IsNormalCost); v.Costed {
			liability.NetNormalCost(v)
		}
	}
	for _, v := range slices.DeleteFunc(valued, servesForCostOnly) {
		assets.OnBasis(v)
		fundedStatus(v)
		for _, name := range costBases(v) {
			if other := e.BasisNamed(name); other == nil || !other.Costed {
				v.Costed = false
			}
		}
		if v.Costed {
			v.Reach(ledger.Opened)
		}
		if v.Costed || v.Owns("contribution.normal") {
			contribution(v)
			percentOfPayroll(v)
		}
	}
}

// sameMembersValue reports whether a basis changes nothing that the liabilities depend on.
func sameMembersValue(v *ledger.Valuation) bool {
	return sameAssumptions(v) && sameProvisions(v) && !servesForCostOnly(v)
}

func sameAssumptions(v *ledger.Valuation) bool {
	p := v.Entity.Plan
	return v.Basis.Valuation.Interest.Value.Equal(p.Valuation.Interest.Value) && reflect.DeepEqual(v.Basis.Assumptions, p.Assumptions)
}

func sameProvisions(v *ledger.Valuation) bool {
	return reflect.DeepEqual(v.Basis.Provisions, v.Entity.Plan.Provisions)
}

// costBases names the bases whose normal cost a valuation's contribution uses.
func costBases(v *ledger.Valuation) []string {
	var names []string
	for _, m := range v.Mechanisms() {
		if m.CostOnly {
			names = append(names, m.Basis(v.Policy))
		}
	}
	return names
}

func servesForCostOnly(v *ledger.Valuation) bool {
	uses := func(other *ledger.Valuation) bool { return slices.Contains(costBases(other), v.Basis.Name) }
	return uses(v.Entity.Now) || slices.ContainsFunc(v.Entity.Bases, uses)
}

func servesAMechanism(v *ledger.Valuation) bool {
	now := v.Entity.Now
	return slices.ContainsFunc(now.Mechanisms(), func(m *ledger.Mechanism) bool { return m.Basis != nil && m.Basis(now.Policy) == v.Basis.Name })
}

// refuseUnvalued objects to a basis without liabilities, if this year's report needs it.
func refuseUnvalued(v *ledger.Valuation) {
	e, b := v.Entity, v.Basis
	if servesAMechanism(v) || slices.ContainsFunc(e.Changes(), func(change plan.Change) bool { return change.Basis.Text == b.Name }) {
		e.Refuse(b.At, "the basis "+b.Name+" has no liabilities", "Add rows for it to liabilities.csv, with its name in the basis column.")
	}
}
