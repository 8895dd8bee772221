package sections

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/valuation"
)

const maturityYears = 5

// maturity measures how large the plan has grown beside the payroll that supports it.
func (c *calculation) maturity() {
	for yearsAgo, y := range c.recordedYears(maturityYears) {
		y.ratio("maturity.assets_to_payroll", "Market value over payroll", figure.Number, 2, "assets.market / census.payroll")
		y.ratio("maturity.liability_to_payroll", "Accrued liability over payroll", figure.Number, 2, "liability.total / census.payroll")
		y.ratio("maturity.in_pay_share", "Share of the liability that is for members in pay", figure.Percent, 1, "liability.in_pay / liability.total")
		y.ratio("maturity.actives_per_retiree", "Active members for each member in pay", figure.Number, 2, "census.active.count / census.in_pay.count")
		y.ratio("maturity.cash_flow", "Net cash flow as a share of market value", figure.Percent, 1, "statement.cash_flow / assets.market")
		if yearsAgo == 0 || y.Has("maturity.assets_to_payroll") {
			c.now.List("maturity.years", c.yearItem(yearsAgo))
		}
	}
}

func (c *calculation) yearItem(yearsAgo int) figure.Item {
	return figure.Item{ID: c.b.Year(yearsAgo).ID(""), Label: strconv.Itoa(c.valuationYear() - yearsAgo)}
}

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
			switch change := way.sign * kind.change.Float(); kind.name {
			case "interest":
				rate := p.Valuation.Interest.Float() + change
				s.Interest, s.interest = &rate, "top.assumption.interest "+way.operator+" sensitivity.interest_change"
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
func (c *calculation) sensitivity(r *plan.Risk) {
	cases := sensitivities(c.Plan)
	if len(cases) == 0 || c.Engine == nil {
		return
	}
	s, base := c.now, c.now
	if r.InterestChange.Given() {
		s.Input("sensitivity.interest_change", "Change in the interest rate", figure.Percent, r.InterestChange.Number)
	}
	if c.Source == plan.Imported {
		base = c.revalued(sensitivityCase{Variation: valuation.Variation{Name: "sensitivity.engine"}, label: "Valued by the engine"}, c.Engine.Main)
	}
	s.List("sensitivity.base", figure.Item{ID: base.ID("")})
	for _, each := range cases {
		v := c.revalued(each, c.Engine.Variations[each.Name])
		v.Formula("liability.change", "Change in the accrued liability", figure.Percent, fmt.Sprintf("liability.total / top.%s - 1", base.ID("liability.total"))).Places(1)
		s.List("sensitivity.cases", figure.Item{ID: v.ID(""), Label: each.label})
	}
	if r.InterestChange.Given() {
		s.Formula("maturity.duration", "Duration of the accrued liability", figure.Years, fmt.Sprintf(
			"(sensitivity.interest_lower.liability.total - sensitivity.interest_higher.liability.total) / (2 * sensitivity.interest_change * %s)", base.ID("liability.total")))
	}
}

func (c *calculation) revalued(each sensitivityCase, v *valuation.Valuation) *figure.Scope {
	const how = "sum over members"
	s, total := c.now.Variant(figure.ID(each.Name), each.label), v.Total()
	s.Valued("liability.total", liabilityLabels["liability.total"], figure.Dollars, total.Liability.Dollars(), how)
	s.Valued("normal_cost.gross", "Gross normal cost", figure.Dollars, total.NormalCost.Dollars(), how)
	s.Valued("normal_cost.member", liabilityLabels["normal_cost.member"], figure.Dollars, total.Contributions.Dollars(), how)
	if each.interest != "" {
		s.Formula("assumption.interest", "Interest rate", figure.Percent, each.interest)
	}
	c.b.Again("", s.ID(""), each.label, []figure.ID{"liability.unfunded", "funded.actuarial", "normal_cost.net", "contribution.total"})
	return s
}

// solvency applies the assets to members' own contributions, then to those who have left service,
// and last to the rest of what active members have earned.
func (c *calculation) solvency() {
	for yearsAgo, y := range c.recordedYears(historyYears) {
		savings := y.present("assets.member_savings", "census.in_service.balance")
		if len(savings) == 0 && yearsAgo > 0 || !y.Has("liability.total", "liability.in_pay", "liability.deferred", "assets.actuarial") {
			continue
		}
		y.dollars("solvency.inactive", "Liability for members in pay and deferred members", "liability.in_pay + liability.deferred")
		y.dollars("solvency.members", "Contributions of members in service", figure.Sum(savings[:min(1, len(savings))]...))
		y.dollars("solvency.employer", "Employer-financed liability for members in service", "liability.total - solvency.members - solvency.inactive")
		left := addends{"assets.actuarial"}
		for _, part := range []figure.Item{
			{ID: "solvency.members", Label: "members' contributions"},
			{ID: "solvency.inactive", Label: "the liability for members in pay and deferred members"},
			{ID: "solvency.employer", Label: "the employer-financed liability"},
		} {
			y.ratio(part.ID+".covered", "Share covered of "+part.Label, figure.Percent, 1, fmt.Sprintf("if(%s > 0, max(0, min(1, (%s) / %[1]s)), 1)", part.ID, left))
			left = append(slices.Clone(left), "-"+string(part.ID))
		}
		c.now.List("solvency.years", c.yearItem(yearsAgo))
	}
}
