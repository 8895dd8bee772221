package sections

import (
	"fmt"
	"math"
	"testing"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
)

// importedGASB67 is a plan whose liabilities come from another system, and that has no cash flow.
func importedGASB67() books {
	k := books{year: 2024, stated: map[figure.ID]float64{
		"assumption.interest": 0.07, "prior.gasb67.discount_rate": 0.07, "assets.net": 1100, "statement.opening": 1000,
		"gasb67.liability": 2000, "gasb67.low.liability": 2300, "gasb67.high.liability": 1750, "gasb67.normal_cost": 50,
	}}
	for _, category := range plan.Categories() {
		k.stated["statement."+figure.ID(category)] = 0
	}
	for _, total := range []figure.ID{"statement.benefits", "statement.members_and_other", "statement.employers", "statement.decreases", "assets.market"} {
		k.stated[total] = 0
	}
	k.plan.Accounting.GASB67 = &plan.GASB67{}
	return k
}

// The Teacher Retirement System of Texas, 2024.
func TestInterestOnTheTotalPensionLiability(t *testing.T) {
	k := importedGASB67()
	k.plan.Accounting.GASB67.ServiceCost = "middle"
	for id, value := range map[figure.ID]float64{
		"prior.gasb67.liability": 255860886500, "prior.gasb67.normal_cost": 0, "gasb67.service_cost": 7218630342,
		"statement.benefits": 15859068318, "gasb67.benefit_changes": 0, "gasb67.assumption_changes": 0,
	} {
		k.stated[id] = value
	}
	k.close(t, map[figure.ID]float64{"gasb67.interest": 17607846726})
}

func TestMoneyWeightedReturnFindsTheRateThatWasEarned(t *testing.T) {
	for _, rate := range []float64{-0.3512, 0, 0.0725, 0.2999} {
		k := importedGASB67()
		k.stated["statement.opening"], k.stated["statement.employer"] = 1e9, 4e8
		for month := range 12 {
			k.stated[figure.ID(fmt.Sprintf("gasb67.flow.m%d", month+1))] = 0
		}
		k.stated["gasb67.flow.m2"] = 4e8
		k.stated["assets.net"] = math.Round(1e9*(1+rate) + 4e8*math.Pow(1+rate, 10.5/12))
		k.close(t, map[figure.ID]float64{"gasb67.return": rate})
		k.wantCheck(t, "monthly_flows", true)

		k.stated["gasb67.flow.m3"] = 1
		k.wantCheck(t, "monthly_flows", false)
	}
}

// Cash flows earn for half the year: 7% of 1,000,000 and of half of (100,000 - 300,000) is 63,000.
func TestProjectedEarningsTakeHalfTheCashFlow(t *testing.T) {
	k := importedGASB67()
	k.plan.Accounting.GASB68 = &plan.GASB68{At: booked(0).At}
	for id, value := range map[figure.ID]float64{
		"prior.assumption.interest": 0.07, "prior.gasb67.liability": 2000, "prior.gasb67.normal_cost": 0, "gasb68.service_life": 5,
		"gasb67.benefit_changes": 0, "gasb67.assumption_changes": 0,
		"statement.opening": 1_000_000, "statement.employer": 100_000, "statement.benefits": 300_000, "statement.investment_income": 13_000, "assets.net": 813_000,
	} {
		k.stated[id] = value
	}
	k.close(t, map[figure.ID]float64{"gasb68.projected_earnings": 63_000, "gasb68.investment.recognized": 10_000, "gasb68.investment.outflows": 40_000})
}

// At 21%, half a year's compound interest is 10%. So the liability earns 21% of 2,000 + 100, less 10% of
// 300, and the assets are expected to earn 21% of 1,000, less 10% of 300 - 50.
func TestCompoundInterestOnTheYearsFlows(t *testing.T) {
	k := importedGASB67()
	k.plan.Accounting.GASB67.FlowInterest = "compound"
	k.plan.Accounting.GASB68 = &plan.GASB68{At: booked(0).At}
	for id, value := range map[figure.ID]float64{
		"prior.assumption.interest": 0.21, "prior.gasb67.discount_rate": 0.21, "prior.gasb67.liability": 2000, "prior.gasb67.normal_cost": 100,
		"gasb68.service_life": 5, "gasb67.benefit_changes": 0, "gasb67.assumption_changes": 0, "statement.employer": 50, "statement.benefits": 300,
	} {
		k.stated[id] = value
	}
	k.close(t, map[figure.ID]float64{"gasb67.interest": 411, "gasb68.projected_earnings": 185})

	// Stated at mid-year, the service cost is 110, and the year ends with the same liability.
	k.plan.Accounting.GASB67.ServiceCost = "middle"
	k.close(t, map[figure.ID]float64{"gasb67.service_cost": 110, "gasb67.interest": 401})
}
