package sections

import (
	"fmt"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
)

// scenario changes the returns or the contributions paid, and runs the baseline's formulas again.
func (c *calculation) scenario(terms plan.Scenario, outcomes []figure.ID) {
	stem := projectionID + ".scenario." + figure.ID(terms.Name)
	s := c.now.Variant(stem, terms.Label)
	c.now.List("projection.scenarios", figure.Item{ID: stem, Label: terms.Label})
	if terms.Return.Given() {
		s.Input("return", "Investment return", figure.Percent, terms.Return.Number)
	}
	if terms.Paid.Given() {
		s.Input("paid", "Share of the contribution that is paid", figure.Percent, terms.Paid.Number).Places(0)
	}
	for t, y := range c.projected {
		switch label := fmt.Sprintf("Investment return in %d", y.year); {
		case t < len(terms.FirstReturns):
			s.Input(y.name("return"), label, figure.Percent, terms.FirstReturns[t].Number)
			s.List("first_returns", figure.Item{ID: s.ID(y.name("return")), Label: y.item().Label})
		case terms.Return.Given():
			s.Formula(y.name("return"), label, figure.Percent, "return")
		}
		if terms.Paid.Given() {
			s.Formula(y.name(c.sharePaid()), fmt.Sprintf("Share of the contribution that is paid, %d", y.year), figure.Percent, "paid").Places(0)
		}
	}
	c.b.Again(projectionID, stem, terms.Label, outcomes)
}

// sharePaid is the figure that a scenario's share replaces. Where the policy has a budgeted share,
// it is that one, so that the receivable follows.
func (c *calculation) sharePaid() figure.ID {
	if c.Plan.Funding.Appropriation != nil {
		return "appropriation.share"
	}
	return "share_paid"
}
