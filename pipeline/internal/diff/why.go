package diff

import (
	"fmt"
	"slices"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/table"
)

// Attribution is one figure's change, split among its causes.
type Attribution struct {
	*splitter
	format    figure.Format
	root      part   // the change, with the tree below it
	bySource  []part // the same change by what lies at the foot of the tree, the largest first
	redefined []*change
	expanded  map[figure.ID]bool
	// Between two years there is a bridge, or a reason that there is none.
	bridge   *bridge
	noBridge error
}

// part is an effect on the figure asked about, in its unit. Its own parts add up to it exactly.
type part struct {
	effect
	parts []part
}

// Why splits the change in a figure, and shows its tree to the given depth.
func Why(old, new Side, id figure.ID, depth int) (*Attribution, error) {
	a := &Attribution{splitter: newSplitter(old, new), expanded: map[figure.ID]bool{}}
	pair := a.pair(id)
	whole, ok := pair.amount()
	switch {
	case pair.latest() == nil:
		return nil, diag.Problem{Cause: "neither report has the figure " + table.Quote(string(id)), Remedy: new.Suggest(id)}
	case pair.onOneSide():
		return nil, diag.Problem{Cause: fmt.Sprintf("only one of the reports has %s, so it has no change to split", id), Remedy: "Follow it in that report with: annuary explain DIR " + string(id)}
	case !ok:
		return nil, diag.Problem{Cause: fmt.Sprintf("%s is N/A in one of the reports, or has another unit, so it has no change to split", id), Remedy: "Follow it in each report with: annuary explain DIR " + string(id)}
	}
	if a.format = pair.format(); a.format.Unit != figure.Dollars {
		a.format.Places += 2
	}
	a.root = part{effect: effect{origin{id, byOperand}, whole}}
	a.expand(&a.root, a.operands(id), depth)

	sources := slices.Clone(a.sources(id))
	slices.SortStableFunc(sources, func(x, y effect) int { return y.amount.Abs().Cmp(x.amount.Abs()) })
	if sources != nil {
		a.bySource = a.rounded(a.root.effect, sources)
	}
	a.findRedefined(id, map[figure.ID]bool{})
	if old.Date != new.Date {
		a.bridge, a.noBridge = newBridge(old, new, id)
	}
	return a, nil
}

// Differs reports whether the figure, or anything that it is worked out from, changed.
func (a *Attribution) Differs() bool {
	return !a.root.amount.IsZero() || len(a.root.parts) > 0 || len(a.redefined) > 0
}

// expand splits a figure only where it is first met, which keeps the tree as small as the graph.
func (a *Attribution) expand(p *part, effects []effect, depth int) {
	if effects == nil || depth == 0 || a.expanded[p.id] {
		return
	}
	a.expanded[p.id] = true
	p.parts = a.rounded(p.effect, effects)
	for i := range p.parts {
		a.expand(&p.parts[i], a.passDown(p.parts[i].effect, a.operands), depth-1)
	}
}

// rounded rounds effects as they will print, and names what is then left of the whole.
func (a *Attribution) rounded(whole effect, effects []effect) []part {
	places := int32(a.format.Places)
	if a.format.Unit == figure.Percent {
		places += 2
	}
	var parts []part
	left := whole.amount
	for _, e := range effects {
		if e.amount = e.amount.Round(places); !e.amount.IsZero() {
			parts, left = append(parts, part{effect: e}), left.Sub(e.amount)
		}
	}
	if !left.IsZero() {
		parts = append(parts, part{effect: effect{origin{whole.id, byRounding}, left}})
	}
	return parts
}

// findRedefined lists the changed formulas at and below a figure, whether or not they moved it.
func (a *Attribution) findRedefined(id figure.ID, seen map[figure.ID]bool) {
	pair := a.pair(id)
	if seen[id] || pair.onOneSide() {
		return
	}
	seen[id] = true
	if pair.redefined() && (pair.old.Kind == figure.Formula || pair.new.Kind == figure.Formula) {
		a.redefined = append(a.redefined, pair)
	}
	for _, operand := range pair.new.Operands() {
		a.findRedefined(operand, seen)
	}
}
