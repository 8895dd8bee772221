package pipeline

import (
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections"
)

// guideFor says what part the figures of a valuation play.
func guideFor(source plan.LiabilitySource) document.Guide {
	netLiability := figure.Item{ID: "gasb67.net_liability", Label: "Net pension liability"}
	return document.Guide{
		Imported: source == plan.Imported,
		Headlines: append(sections.Headlines(),
			figure.Item{ID: "normal_cost.gross", Label: "Gross normal cost"},
			figure.Item{ID: "gasb67.liability", Label: "Total pension liability"},
			netLiability,
			figure.Item{ID: "gasb68.expense", Label: "Pension expense"}),
		Developed: []figure.Item{
			{ID: "liability.unfunded", Label: "Unfunded actuarial accrued liability"},
			{ID: "contribution.total", Label: "Employer contribution"},
			netLiability,
		},
		ValuedOn: sections.ValuedOn, Projected: sections.Projected, Shaping: sections.Shaping,
	}
}
