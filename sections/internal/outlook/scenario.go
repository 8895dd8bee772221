package outlook

import (
	"fmt"
	"strconv"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// mostReturnsInProse is how many yearly returns a scenario may state before they go in a table.
const mostReturnsInProse = 2

// scenario changes the returns or the contributions paid, and runs the baseline's formulas again.
func scenario(e *ledger.Entity, terms plan.Scenario, outcomes []figure.ID) {
	stem := projectionID + ".scenario." + figure.ID(terms.Name)
	s := e.Now.Variant(stem, terms.Label)
	s.SetRules(nil) // what a scenario states stands, and the rest has its rules from the baseline
	e.Now.List("projection.scenarios", figure.Item{ID: stem, Label: terms.Label})
	if terms.Return.Given() {
		s.Input("return", "Investment return", figure.Percent, terms.Return.Number)
	}
	if terms.Paid.Given() {
		s.Input("paid", "Share of the contribution that is paid", figure.Percent, terms.Paid.Number).Places(0)
	}
	for t, y := range e.Projected {
		switch label := fmt.Sprintf("Investment return in %d", y.Calendar().FiscalYear(0)); {
		case t < len(terms.FirstReturns):
			s.Input(inYear(y, "return"), label, figure.Percent, terms.FirstReturns[t].Number)
			s.List("first_returns", figure.Item{ID: s.ID(inYear(y, "return")), Label: y.FiscalItem().Label})
		case terms.Return.Given():
			s.Formula(inYear(y, "return"), label, figure.Percent, "return")
		}
		if terms.Paid.Given() {
			s.Formula(inYear(y, sharePaid(e)), fmt.Sprintf("Share of the contribution that is paid, %d", y.Calendar().FiscalYear(0)), figure.Percent, "paid").Places(0)
		}
	}
	if len(terms.FirstReturns) > mostReturnsInProse {
		e.Now.List("projection.tabled_returns", figure.Item{ID: stem, Label: terms.Label})
		s.Word("last_return", strconv.Itoa(e.Now.Calendar().FiscalYear(min(len(terms.FirstReturns), len(e.Projected)))))
	}
	e.Book.Again(projectionID, stem, terms.Label, outcomes)
}

// sharePaid is the figure that a scenario's share replaces. Where the policy has a budgeted share,
// it is that one, so that the receivable follows.
func sharePaid(e *ledger.Entity) figure.ID {
	if e.Plan.Funding.Appropriation != nil {
		return "appropriation.share"
	}
	return "share_paid"
}
