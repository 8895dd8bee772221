package liability

import (
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// ValuedInterest guards the workbook, where changing the interest rate moves every formula but not
// the liabilities. Imported liabilities may state their own rate.
var ValuedInterest = &ledger.Part{
	Name:   "the check on the interest rate",
	Needs:  []figure.ID{"assumption.interest", "liability.total"},
	Roles:  ledger.Roles{ValuedOn: ledger.Patterns{"liability.interest"}},
	Define: valuedInterest,
}

func valuedInterest(e *ledger.Entity) {
	if !e.Now.Has("liability.interest") {
		e.Now.Valued("liability.interest", "Interest rate that the liabilities were valued at", figure.Percent,
			e.Plan.Valuation.Interest.Float(), "the rate when the report was built").Fixed(ledger.ValuedOn)
	}
	e.Now.Check("interest", "The liabilities were valued at the interest rate in use", figure.Percent,
		"assumption.interest", "liability.interest", "Value the liabilities again at this rate, and rebuild.")
}
