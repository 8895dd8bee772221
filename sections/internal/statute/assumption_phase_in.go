package statute

import (
	"fmt"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// assumptionPhaseIn bases the contribution on a blend of old and new assumptions.
var assumptionPhaseIn = &ledger.Mechanism{
	Set: func(f *plan.Funding) bool { return f.AssumptionPhaseIn != nil },
	AsOf: func(f *plan.Funding, calendar plan.Calendar) {
		if !ledger.Begun(&f.AssumptionPhaseIn.Share, calendar.Year()) {
			f.AssumptionPhaseIn = nil
		}
	},
	Inputs: func(p *ledger.PolicyInputs, f *plan.Funding) {
		p.Ramp("phase_in.share", "Phase-in of new assumptions", &f.AssumptionPhaseIn.Share)
	},
	Basis: oldAssumptions,
	At: ledger.Steps{ledger.Opened: func(v *ledger.Valuation) {
		if v.IsMain() {
			v.List("phase_in.basis", figure.Item{ID: figure.ID(oldAssumptions(v.Policy))})
		}
	}},
	Amends: ledger.Amendments{"liability.funding": blendedLiability, "normal_cost.funding": blendedNormalCost},
}

const phaseInLabel = "Adjustment for the phase-in of new assumptions"

func oldAssumptions(f *plan.Funding) string { return f.AssumptionPhaseIn.Basis.Text }

// notPhasedIn is the part of a change of assumptions that is not yet recognized, with its sign reversed.
func notPhasedIn(f *plan.Funding, name string) string {
	return fmt.Sprintf("(%s.%s - %[2]s) * (1 - phase_in.share)", oldAssumptions(f), name)
}

func blendedLiability(v *ledger.Valuation, builtin string) string {
	v.Dollars("liability.phase_in", phaseInLabel, notPhasedIn(v.Policy, "liability.total"))
	return builtin + " + liability.phase_in"
}

func blendedNormalCost(v *ledger.Valuation, builtin string) string {
	v.Formula("phase_in.share", "Share of the new assumptions phased in", figure.Percent,
		ledger.RampFormula("phase_in.share", &v.Policy.AssumptionPhaseIn.Share, "valuation.year")).Places(2)
	v.Dollars("normal_cost.old_assumptions", "Employer normal cost on the old assumptions", oldAssumptions(v.Policy)+".normal_cost.employer")
	v.Dollars("normal_cost.phase_in", phaseInLabel, "(normal_cost.old_assumptions - normal_cost.employer) * (1 - phase_in.share)")
	return builtin + " + normal_cost.phase_in"
}
