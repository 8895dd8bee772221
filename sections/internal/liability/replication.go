package liability

import (
	"fmt"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// Replication sets the engine's liabilities beside the imported ones. The source that the report
// does not use is defined under the prefix engine or imported.
var Replication = &ledger.Part{
	Name:      "the replication",
	Applies:   func(e *ledger.Entity) bool { return e.Engine != nil && len(importedLines(e, "")) > 0 },
	Needs:     []figure.ID{"liability.total"},
	Transient: []figure.ID{"replication", "imported", "engine"},
	Define:    replication,
}

// replicationLists are the parts of the side-by-side exhibit: a list of lines for each prefix.
var replicationLists = []struct{ prefix, list figure.ID }{
	{"liability.in_pay.", "replication.in_pay_benefits"},
	{"liability.active.", "replication.active_benefits"},
	{"normal_cost.benefit.", "replication.cost_benefits"},
	{"liability.tier.", "replication.tier_liabilities"},
	{"normal_cost.tier.", "replication.tier_costs"},
	{"accumulated.", "replication.others"},
	{"term_cost.", "replication.others"},
}

func replication(e *ledger.Entity) {
	imported, valued := importedLines(e, ""), replicable(engineLiabilities(e, 0, ""))
	if !hasActives(e) {
		imported = withNoActives(imported)
	}
	ours, theirs := sides(e, e.Now, imported, valued)
	e.Now.List("replication.engine", figure.Item{ID: ours})
	e.Now.List("replication.imported", figure.Item{ID: theirs})

	names := []figure.ID{"liability.in_pay", "liability.active", "liability.all_active", "liability.total", "liability.present_value", "normal_cost.gross", "normal_cost.member"}
	for _, line := range slices.Concat(valued, imported) {
		name := figure.ID(line.Figure)
		if slices.Contains(names, name) || isRate(name) {
			continue
		}
		names = append(names, name)
		for _, part := range replicationLists {
			if strings.HasPrefix(line.Figure, string(part.prefix)) {
				e.Now.List(part.list, figure.Item{ID: name, Label: LabelOf(line)})
			}
		}
	}
	for _, name := range names {
		replicate(e, "", ours, theirs, name)
	}
	for _, b := range e.Bases {
		replicateBasis(e, b)
	}
}

// replicateBasis compares the totals of a basis that both sources have valued in full.
func replicateBasis(e *ledger.Entity, b *ledger.Valuation) {
	imported := importedLines(e, b.Basis.Name)
	if len(imported) == 0 || slices.ContainsFunc(imported, func(line plan.Liability) bool { return line.From != "" }) {
		return
	}
	ours, theirs := sides(e, b, imported, replicable(engineLiabilities(e, 0, b.Basis.Name)))
	for _, total := range []figure.Item{{ID: "liability.total", Label: "actuarial accrued liability"}, {ID: "normal_cost.gross", Label: "gross normal cost"}} {
		if replicate(e, figure.ID(b.Basis.Name), ours, theirs, total.ID) {
			id := "replication." + b.ID(total.ID)
			e.Now.List("replication.bases", figure.Item{ID: id, Label: b.Basis.Label + ": " + total.Label})
			e.Now.List(id+".engine", figure.Item{ID: prefixed(ours, total.ID)})
			e.Now.List(id+".imported", figure.Item{ID: prefixed(theirs, total.ID)})
		}
	}
}

// sides defines the source that s lacks, and returns the prefixes of the engine's and the imported figures.
func sides(e *ledger.Entity, s *ledger.Valuation, imported, valued []plan.Liability) (engine, other figure.ID) {
	if e.Source == plan.Engine {
		unused := s.Variant("imported", "imported")
		Define(unused, imported, nil, plan.Imported)
		return s.ID(""), unused.ID("")
	}
	unused := s.Variant("engine", "engine")
	Define(unused, valued, nil, plan.Engine)
	return unused.ID(""), s.ID("")
}

func replicate(e *ledger.Entity, basis, ours, theirs, name figure.ID) bool {
	engine, imported := prefixed(ours, name), prefixed(theirs, name)
	if !e.Now.Has("top."+engine, "top."+imported) {
		return false
	}
	label, _ := e.Book.Origin(engine)
	id, label := "replication."+prefixed(basis, name), strings.TrimSuffix(label, " (engine)")
	e.Now.Dollars(id+".difference", label+": engine less imported", fmt.Sprintf("%s - %s", engine, imported))
	e.Now.Formula(id+".gap", label+": engine less imported, as a share", figure.Percent, fmt.Sprintf("%s.difference / %s", id, imported)).Places(1)
	return true
}

func prefixed(prefix, name figure.ID) figure.ID {
	if prefix == "" {
		return name
	}
	return prefix + "." + name
}

func importedLines(e *ledger.Entity, basis string) []plan.Liability {
	return replicable(slices.DeleteFunc(slices.Clone(e.Plan.Liabilities), func(line plan.Liability) bool { return line.Basis != basis }))
}

// replicable keeps the lines that are values of the members.
func replicable(lines []plan.Liability) []plan.Liability {
	return slices.DeleteFunc(lines, func(line plan.Liability) bool {
		kind, _, _ := strings.Cut(line.Figure, ".")
		return line.Figure == "liability.interest" || line.Figure != "census.future_pay" && !slices.Contains([]string{"liability", "normal_cost", "term_cost", "accumulated", "payments"}, kind)
	})
}
