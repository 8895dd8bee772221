package accounting

import (
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// AccumulatedBenefits sets assets against the benefits earned on pay to date.
var AccumulatedBenefits = &ledger.Part{
	Name:    "the accumulated benefits",
	Applies: func(e *ledger.Entity) bool { return e.Plan.Accounting.AccumulatedBenefits },
	Needs:   []figure.ID{"liability.total", "assets.market"},
	Define:  accumulatedBenefits,
}

func accumulatedBenefits(e *ledger.Entity) {
	for _, id := range []figure.ID{"accumulated.vested", "accumulated.non_vested"} {
		if !e.Now.Has(id) {
			e.Refuse(plan.Position{File: "liabilities.csv"}, "accumulated benefits are to be shown, but "+string(id)+" is not valued",
				"Add a row for it, or remove accumulated_benefits from [accounting].")
		}
	}
	for _, s := range e.Valuations(2) {
		s.Derived().Dollars("accumulated.all_vested", "Vested accumulated benefits", ledger.Add("liability.in_pay").If(s.Has("liability.drop"), "liability.drop").And("accumulated.vested").String())
		s.Derived().Dollars("accumulated.total", "Present value of accumulated benefits", "accumulated.all_vested + accumulated.non_vested")
		s.Derived().Ratio("accumulated.ratio", "Market value over accumulated benefits", 1, "assets.market / accumulated.total")
	}
}
