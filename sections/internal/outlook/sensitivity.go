package outlook

import (
	"fmt"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/valuation"
	"github.com/annuary/annuary/sections/internal/ledger"
	"github.com/annuary/annuary/sections/internal/liability"
)

// sensitivityCase is the valuation with one assumption changed.
type sensitivityCase struct {
	valuation.Variation
	label    string
	interest string // the formula of its rate, where that is what changes
}

func sensitivities(p *plan.Plan) []sensitivityCase {
	var cases []sensitivityCase
	for _, kind := range []struct {
		name, label string
		change      plan.Rate
	}{
		{"interest", "Interest rate", p.Risk.InterestChange},
		{"mortality", "Rates of death", p.Risk.MortalityChange},
		{"pay", "Pay increases", p.Risk.PayChange},
	} {
		if !kind.change.Given() {
			continue
		}
		for _, way := range []struct {
			name, operator string
			sign           float64
		}{{"lower", "-", -1}, {"higher", "+", 1}} {
			s := sensitivityCase{label: fmt.Sprintf("%s %s%% %s", kind.label, kind.change.Value.Shift(2), way.name)}
			s.Name = "sensitivity." + kind.name + "_" + way.name
			switch change := float64(way.sign * kind.change.Float()); kind.name {
			case "interest":
				rate := p.Valuation.Interest.Float() + change
				s.Interest, s.InFormulas = &rate, true
				s.interest = "top.assumption.interest " + way.operator + " sensitivity.interest_change"
			case "mortality":
				s.Mortality = 1 + change
			default:
				s.Pay = change
			}
			cases = append(cases, s)
		}
	}
	return cases
}

// sensitivity runs the valuation's own formulas again on each case's liability and normal cost.
// Imported liabilities cannot be varied, so their cases start from the engine's valuation.
func sensitivity(e *ledger.Entity, r *plan.Risk) {
	cases := sensitivities(e.Plan)
	if len(cases) == 0 || e.Engine == nil {
		return
	}
	s, base := e.Now, e.Now
	if r.InterestChange.Given() {
		s.Input("sensitivity.interest_change", "Change in the interest rate", figure.Percent, r.InterestChange.Number)
	}
	if e.Source == plan.Imported {
		base = revalued(e, sensitivityCase{Variation: valuation.Variation{Name: "sensitivity.engine"}, label: "Valued by the engine"}, e.Engine.Main)
	}
	s.List("sensitivity.base", figure.Item{ID: base.ID("")})
	for _, each := range cases {
		v := revalued(e, each, e.Engine.Variations[each.Name])
		v.Formula("liability.change", "Change in the actuarial accrued liability", figure.Percent, "liability.total / "+base.Ref("liability.total")+" - 1").Places(1)
		s.List("sensitivity.cases", figure.Item{ID: v.ID(""), Label: each.label})
	}
	if r.InterestChange.Given() {
		s.Formula("maturity.duration", "Duration of the actuarial accrued liability", figure.Years, fmt.Sprintf(
			"(sensitivity.interest_lower.liability.total - sensitivity.interest_higher.liability.total) / (2 * sensitivity.interest_change * %s)", base.ID("liability.total")))
	}
}

func revalued(e *ledger.Entity, each sensitivityCase, v *valuation.Valuation) *ledger.Valuation {
	const how = "sum over members"
	s, total := e.Now.Variant(figure.ID(each.Name), each.label), v.Total()
	s.Valued("liability.total", liability.Label("liability.total"), figure.Dollars, total.Liability.Dollars(), how).Measures(s.Scope, "liability.total")
	s.Valued("normal_cost.gross", "Gross normal cost", figure.Dollars, total.NormalCost.Dollars(), how).Measures(s.Scope, "normal_cost.gross")
	s.Valued("normal_cost.member", liability.Label("normal_cost.member"), figure.Dollars, total.Contributions.Dollars(), how).Measures(s.Scope, "normal_cost.member")
	futureValues(s, total.FutureNormalCost().Dollars(), total.FutureContributions.Dollars(), total.FuturePay.Dollars(), how)
	comingPayValue(s, total.Pay.Dollars(), how)
	if each.interest != "" {
		s.Formula("assumption.interest", "Interest rate", figure.Percent, each.interest)
	}
	e.Book.Again(e.Now.ID(""), s.ID(""), each.label, []figure.ID{"liability.unfunded", "funded.actuarial", "normal_cost.net", "contribution.total"})
	return s
}
