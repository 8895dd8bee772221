package accounting

import (
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// GASB27 projects the net pension obligation to the end of the fiscal year that the valuation sets.
// It starts from last year's projection of the same date, which history restates once the
// contributions are known.
var GASB27 = &ledger.Part{
	Name:    "GASB 27",
	Applies: func(e *ledger.Entity) bool { return e.Plan.Accounting.GASB27 != nil },
	Needs:   []figure.ID{"gasb25.required"},
	Define:  gasb27,
}

func gasb27(e *ledger.Entity) {
	g := e.Plan.Accounting.GASB27
	now, prior := e.Now, e.Now.Prior()
	adjustmentFactor(now, g)
	opening := "prior.gasb27.next.closing"
	if g.CurrentYear {
		last := e.Plan.Prior.Accounting.GASB27
		if last == nil {
			last = g
		}
		if !prior.Has("gasb27.factor") {
			adjustmentFactor(prior.Required(), last)
		}
		pensionObligation(e, "gasb27.current", e.FiscalYearSet(prior), "prior.gasb27.current.closing", "prior.")
		opening = "gasb27.current.closing"
	}
	pensionObligation(e, "gasb27.next", e.FiscalYearSet(now), opening, "")
}

// adjustmentFactor is the part of the required contribution that amortizes a dollar of obligation.
func adjustmentFactor(s *ledger.Valuation, g *plan.GASB27) {
	s.Input("gasb27.adjustment_years", "Years of interest on the adjustment", figure.Years, g.AdjustmentYears)
	share := "1 / " + gasb25Annuity(s, "gasb25.years")
	if s.Has("gasb25.rest.payment") {
		share = "if(gasb25.unfunded == 0, " + share + ", gasb25.amortization / gasb25.unfunded)"
	}
	s.Formula("gasb27.factor", "Adjustment per dollar of net pension obligation", figure.Number,
		share+" * (1 + assumption.interest) ^ gasb27.adjustment_years").Places(6)
}

// pensionObligation rolls the obligation through one fiscal year, on the terms of the valuation
// that set its contribution.
func pensionObligation(e *ledger.Entity, id figure.ID, fiscalYear, opening, setBy string) {
	e.Now.List("gasb27.years", figure.Item{ID: id, Label: fiscalYear})
	which := ", fiscal year set"
	if setBy != "" {
		which = ", fiscal year under way"
	}
	line := func(suffix figure.ID, label, formula string) {
		e.Now.Dollars(id+suffix, label+which, ledger.Under(id, formula))
	}
	line(".opening", "Opening net pension obligation", opening)
	line(".required", "Annual required contribution", setBy+"gasb25.required")
	line(".interest", "Interest on the net pension obligation", "@.opening * "+setBy+"assumption.interest")
	line(".adjustment", "Adjustment to the required contribution", "@.opening * "+setBy+"gasb27.factor")
	line(".cost", "Annual pension cost", "@.required + @.interest - @.adjustment")
	line(".contribution", "Employer contribution", setBy+"gasb25.contribution")
	line(".increase", "Increase in the net pension obligation", "@.cost - @.contribution")
	line(".closing", "Closing net pension obligation", "@.opening + @.increase")
}
