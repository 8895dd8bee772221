package pipeline

import (
	"fmt"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/table"
	"github.com/annuary/annuary/pipeline/plan"
)

var costHeadlines = []figure.Item{
	{ID: "liability.total", Label: "Accrued liability"}, {ID: "funded.actuarial", Label: "Funded ratio"},
	{ID: "normal_cost.gross", Label: "Gross normal cost"}, {ID: "contribution.total", Label: "Determined contribution"},
	{ID: "contribution.due", Label: "Contribution due"}, {ID: "fixed.years", Label: "Funding period"},
	{ID: "projection.funded_year", Label: "Year of full funding"}, {ID: "projection.cost", Label: "Cost over the projection"},
}

func (c *costing) result() *Result {
	result := &Result{Warnings: slices.Concat(c.unreadWarnings(), c.readWarnings(), c.doubts, c.withoutIdleRules(c.warnings))}
	if c.report == nil {
		return result
	}
	g := c.report.Figures
	var text strings.Builder
	fmt.Fprintf(&text, "%s, %s (%s liabilities)\n", table.Printable(c.report.Title), c.plan.Valuation.Date.Long(), c.source)
	all := c.note.Proposals
	if c.note.Together != nil {
		all = append(all[:len(all):len(all)], *c.note.Together)
	}
	for _, p := range all {
		fmt.Fprintf(&text, "\n%s\n  %-26s %18s %18s %18s\n", table.Printable(p.Label), "", "before", "after", "change")
		for _, headline := range costHeadlines {
			cells := make([]string, 3)
			for i, side := range []figure.ID{".before.", ".after.", ".change."} {
				if f := g.Figure(p.ID + side + headline.ID); f != nil {
					format := f.Format()
					format.Points = side == ".change."
					cells[i] = f.Text(format)
				}
			}
			if cells[0]+cells[1] != "" && (headline.ID != "contribution.due" || hasWord(g, p.ID+".due_differs")) {
				fmt.Fprintf(&text, "  %-26s %18s %18s %18s\n", headline.Label, cells[0], cells[1], cells[2])
			}
		}
	}
	for _, omission := range []figure.Item{{ID: "note.no_projection", Label: "projection"}, {ID: "note.no_sensitivity", Label: "cost at other interest rates"}} {
		if why, omitted := g.Word(omission.ID); omitted {
			fmt.Fprintf(&text, "\nThe note has no %s (see `annuary manual fiscal_note`). %s\n", omission.Label, why)
		}
	}
	if c.written {
		text.WriteString("\n" + c.fileSummary())
	}
	result.Figures, result.Summary = g, text.String()
	return result
}

// withoutIdleRules drops what current law's calculation says of its rules. A build says it where it is
// true, and here a rule may be idle only because its part of the report was left out.
func (c *costing) withoutIdleRules(warnings []string) []string {
	if c.note.Law == nil {
		return warnings
	}
	for _, warning := range c.note.Law.Figures.Warnings() {
		for _, p := range append(c.plan.Funded(), c.plan) {
			if slices.ContainsFunc(slices.Concat(p.Rules, p.Prior.Rules), func(rule plan.Rule) bool { return rule.At == warning.At }) {
				warnings = slices.DeleteFunc(warnings, func(text string) bool { return text == warning.Error() })
			}
		}
	}
	return warnings
}

func hasWord(g *figure.Graph, id figure.ID) bool {
	_, has := g.Word(id)
	return has
}
