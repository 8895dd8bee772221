package accounting

import (
	"cmp"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
	"github.com/annuary/annuary/sections/internal/liability"
)

// Check finds the faults in the accounting settings that no valuation of the members can mend.
func Check(e *ledger.Entity) {
	a := &e.Plan.Accounting
	if sharesAmounts(e) {
		for _, part := range a.Allocation {
			e.CheckFormula(part.Label, part.Amount)
		}
	}
	for _, fund := range a.Funds {
		if !e.Now.Has("fund." + figure.Key(fund.Name) + ".liability") {
			e.CheckFormula(fund.Label, cmp.Or(fund.Liability, fund.Target, fund.Limit))
		}
	}
	g := a.GASB25
	if g == nil {
		return
	}
	for _, base := range g.Bases {
		if base.Year.Value.IntPart() == int64(e.Now.Year) {
			e.CheckFormula(base.Label, base.Amount)
		}
	}
	if (g.GroupInsurance == plan.InsuranceTermCost || g.GroupInsurance == plan.InsurancePremium) && !liability.MayHaveTermCost(e) && !e.Now.Has("term_cost.total") {
		refuseWithoutTermCost(e, g)
	}
}

func refuseWithoutTermCost(e *ledger.Entity, g *plan.GASB25) {
	e.Stop(g.At, "group insurance is to be counted, but no term cost is valued", "Value one, or remove group_insurance.")
}
