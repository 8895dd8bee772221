package sections

import (
	"fmt"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
)

// engineExhibits adds what only a valuation of the census can show.
func (c *calculation) engineExhibits() {
	if c.Engine == nil {
		return
	}
	c.replication()
	c.remainder()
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

// replication sets the engine's liabilities beside the imported ones. The source that the report
// does not use is defined under the prefix engine or imported.
func (c *calculation) replication() {
	imported, valued := c.importedLines(""), replicable(engineLiabilities(c, 0, ""))
	if len(imported) == 0 || !c.now.Has("liability.total") {
		return
	}
	ours, theirs := c.sides(c.now, imported, valued)
	c.now.List("replication.engine", figure.Item{ID: ours})
	c.now.List("replication.imported", figure.Item{ID: theirs})

	names := []figure.ID{"liability.in_pay", "liability.active", "liability.all_active", "liability.total", "normal_cost.gross"}
	for _, line := range slices.Concat(valued, imported) {
		name := figure.ID(line.Figure)
		if slices.Contains(names, name) {
			continue
		}
		names = append(names, name)
		for _, part := range replicationLists {
			if strings.HasPrefix(line.Figure, string(part.prefix)) {
				c.now.List(part.list, figure.Item{ID: name, Label: labelOfLine(line)})
			}
		}
	}
	for _, name := range names {
		c.replicate("", ours, theirs, name)
	}
	for _, b := range c.bases {
		c.replicateBasis(b)
	}
}

// replicateBasis compares the totals of a basis that both sources have valued in full.
func (c *calculation) replicateBasis(b basis) {
	imported := c.importedLines(b.Name)
	if len(imported) == 0 || slices.ContainsFunc(imported, func(line plan.Liability) bool { return line.From != "" }) {
		return
	}
	ours, theirs := c.sides(b.scope, imported, replicable(engineLiabilities(c, 0, b.Name)))
	for _, total := range []figure.Item{{ID: "liability.total", Label: "accrued liability"}, {ID: "normal_cost.gross", Label: "gross normal cost"}} {
		if c.replicate(figure.ID(b.Name), ours, theirs, total.ID) {
			id := "replication." + b.scope.ID(total.ID)
			c.now.List("replication.bases", figure.Item{ID: id, Label: b.Label + ": " + total.Label})
			c.now.List(id+".engine", figure.Item{ID: prefixed(ours, total.ID)})
			c.now.List(id+".imported", figure.Item{ID: prefixed(theirs, total.ID)})
		}
	}
}

// sides defines the source that s lacks, and returns the prefixes of the engine's and the imported figures.
func (c *calculation) sides(s *figure.Scope, imported, valued []plan.Liability) (engine, other figure.ID) {
	if c.Source == plan.Engine {
		unused := s.Variant("imported", "imported")
		defineLiabilities(unused, imported, nil, plan.Imported)
		return s.ID(""), unused.ID("")
	}
	unused := s.Variant("engine", "engine")
	defineLiabilities(unused, valued, nil, plan.Engine)
	return unused.ID(""), s.ID("")
}

func (c *calculation) replicate(basis, ours, theirs, name figure.ID) bool {
	engine, imported := prefixed(ours, name), prefixed(theirs, name)
	if !c.b.Has(engine) || !c.b.Has(imported) {
		return false
	}
	f := c.b.Figure(engine)
	if f == nil {
		return false
	}
	id, label := "replication."+prefixed(basis, name), strings.TrimSuffix(f.Label, " (engine)")
	c.now.Dollars(id+".difference", label+": engine less imported", fmt.Sprintf("%s - %s", engine, imported))
	c.now.Formula(id+".gap", label+": engine less imported, as a share", figure.Percent, fmt.Sprintf("%s.difference / %s", id, imported)).Places(1)
	return true
}

func prefixed(prefix, name figure.ID) figure.ID {
	if prefix == "" {
		return name
	}
	return prefix + "." + name
}

func (c *calculation) importedLines(basis string) []plan.Liability {
	return replicable(slices.DeleteFunc(slices.Clone(c.Plan.Liabilities), func(line plan.Liability) bool { return line.Basis != basis }))
}

// replicable keeps the lines that are values of the members.
func replicable(lines []plan.Liability) []plan.Liability {
	return slices.DeleteFunc(lines, func(line plan.Liability) bool {
		kind, _, _ := strings.Cut(line.Figure, ".")
		return line.Figure == "liability.interest" || !slices.Contains([]string{"liability", "normal_cost", "term_cost", "accumulated", "payments"}, kind)
	})
}
