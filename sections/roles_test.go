package sections_test

import (
	"slices"
	"testing"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections"
)

func TestRolesHoldInEveryGroupYearAndBasis(t *testing.T) {
	for id, want := range map[figure.ID][2]bool{ // valued on, projected
		"assumption.interest": {true}, "prior.assumption.interest": {true}, "before.assumption.interest": {true},
		"cost_group.fire.provision.define.accrual": {true}, "cost_group.fire.prior.gasb67.discount_rate": {true}, "sensitivity.interest_change": {true},
		"prior.layer.assumptions.y2022.balance": {}, "cost_group.provision.assets.corridor": {}, "liability.total": {},
		"cost_group.fire.projection.y2030.assets.market": {false, true}, "prior.fixed.step.y3.balance": {false, true},
		"fixed.run.y40.balance": {false, true}, "statement.cash_flow": {}, "valuation.year_ended": {},
	} {
		if got := [2]bool{sections.ValuedOn(id), sections.Projected(id)}; got != want {
			t.Errorf("%s: got %v, want %v", id, got, want)
		}
	}
}

func TestALayersPeriodShapesOnlyAProjection(t *testing.T) {
	for projected, want := range map[figure.ID][]figure.ID{
		"projection.y2030.assets.market":         {"assets.years"},
		"projection.y2030.layer.initial.balance": {"assets.years", "amortization.full_years", "prior.layer.initial.years"},
	} {
		b := figure.NewBuilder()
		for _, id := range []figure.ID{"assets.years", "reasonable.years", "amortization.full_years", "prior.layer.initial.years", projected} {
			b.Year(0).Input(id, "Input", figure.Years, plan.Number{At: plan.Position{File: "valuation.toml", Line: 1}})
		}
		g, err := b.Graph()
		if err != nil {
			t.Fatal(err)
		}
		if got := sections.Shaping(g); !slices.Equal(got, want) {
			t.Errorf("with %s: got %v", projected, got)
		}
	}
}
