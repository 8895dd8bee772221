package compose

import (
	"fmt"

	"github.com/annuary/annuary/pipeline/internal/document"
)

// mainExhibits are those that the contents list unless a template says otherwise: what a trustee or
// an auditor opens the report to find. They go by id, so that copies of older templates need no change.
// An exhibit within a cost group has a longer id, and is found from the group's section.
var mainExhibits = []string{
	"summary_contribution", "summary_funded", "groups_summary", "groups_results", "group_summary",
	"market_value", "reconciliation", "actuarial_value", "groups_assets", "groups_actuarial",
	"accrued_liability", "normal_cost", "layers", "contribution", "fixed_rate", "allocation",
	"groups_liability", "groups_normal_cost", "groups_layers", "groups_contribution",
	"experience_analysis", "experience_sources", "funded_history", "groups_experience", "groups_sources",
	"ldrom", "sensitivity", "maturity", "projected_valuations", "scenarios", "groups_projection",
	"gasb25_progress", "gasb25_contributions", "gasb67_sensitivity", "gasb67_changes", "gasb67_contributions", "gasb68_expense", "groups_gasb",
	"status_reconciliation",
}

// listing reads @contents.
func (c *composer) listing(t *table, n *node) {
	switch n.text {
	case "yes":
		t.Listing = document.Listed
	case "no":
		t.Listing = document.Unlisted
	default:
		c.problems.Add(n.at, fmt.Sprintf("@contents takes yes or no, not %q", n.text), "Write: @contents yes")
	}
}
