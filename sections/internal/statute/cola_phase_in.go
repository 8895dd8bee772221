package statute

import (
	"fmt"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
	"github.com/annuary/annuary/sections/internal/liability"
)

// colaPhaseIn counts only a share of the normal cost of cost-of-living adjustments.
var colaPhaseIn = &ledger.Mechanism{
	Set: func(f *plan.Funding) bool { return f.COLAPhaseIn != nil },
	Inputs: func(p *ledger.PolicyInputs, f *plan.Funding) {
		p.Ramp("normal_cost.cola_share", "Cost-of-living phase-in", f.COLAPhaseIn)
	},
	Amends: ledger.Amendments{"normal_cost.employer": phasedNormalCost},
	Terms:  ledger.Terms{ledger.NormalShares: colaShares, ledger.Increases: colaIncrease, ledger.Causes: colaCause},
	// Without this increase, the total of the others would mislead.
	WhatIf: func(v *ledger.Valuation) bool { return len(colaIncrease(v)) == 0 },
}

func phasedNormalCost(v *ledger.Valuation, _ string) string {
	cola := "normal_cost.benefit.cola"
	if v.YearsAgo == 0 && !v.Has("normal_cost.benefit.cola") {
		cola = "0" // adjustments are suspended
	}
	v.Formula("normal_cost.cola_share", "Share of cost-of-living adjustments phased in", figure.Percent,
		ledger.RampFormula("normal_cost.cola_share", v.Policy.COLAPhaseIn, "valuation.year")).Places(2)
	v.Dollars("normal_cost.cola", "Normal cost of cost-of-living adjustments", cola)
	v.Dollars("normal_cost.basic", "Normal cost of basic allowances", "normal_cost.gross - normal_cost.cola")
	v.Dollars("normal_cost.cola_phased", "Cost-of-living adjustments phased in", "normal_cost.cola * normal_cost.cola_share")
	v.Dollars("normal_cost.phased", "Gross normal cost after the phase-in", "normal_cost.basic + normal_cost.cola_phased")
	return liability.NetOf(v.Policy, "normal_cost.phased")
}

// colaShares divides the normal contribution, where nothing else has changed it.
func colaShares(v *ledger.Valuation) []ledger.Term {
	f, cola := v.Policy, onBaseFormula(v.Policy, "normal_cost.cola_phased")
	if !v.Costed || f.AssumptionPhaseIn != nil || excessPaysNormalCost(f) || !v.Has(figure.ID(cola)) {
		return nil
	}
	return []ledger.Term{
		{Key: "basic", Label: "Basic allowances, net of member contributions", Amount: "contribution.normal - " + cola + " * contribution.interest"},
		{Key: "cola", Label: "Cost-of-living adjustments phased in", Amount: cola + " * contribution.interest"},
	}
}

func colaIncrease(v *ledger.Valuation) []ledger.Term {
	term := ledger.Term{Key: "unphased", Label: "Increase if cost-of-living adjustments were fully phased in"}
	switch {
	case v.Costed:
		term.Amount = colaNotPhasedIn(v.Policy, "") + " * contribution.interest"
	case !v.Owns("percent.unphased"):
		return nil
	}
	return []ledger.Term{term}
}

func colaCause(v *ledger.Valuation) []ledger.Term {
	amount := colaNotPhasedIn(v.Policy, "prior.") + " * (1 + prior.assumption.interest)"
	if !v.Has("cause.phase_in") && !v.Can(amount) {
		return nil
	}
	return []ledger.Term{{Key: "phase_in", Label: "Cost-of-living adjustments not yet phased in", Amount: amount}}
}

func colaNotPhasedIn(f *plan.Funding, year string) string {
	return fmt.Sprintf("(%s%s - %[1]s%[3]s)", year, onBaseFormula(f, "normal_cost.net"), onBaseFormula(f, "normal_cost.employer"))
}
