package sections_test

import (
	"strings"
	"testing"
)

// Of last year's 50,000, the layer of 20,500 over two years paid 10,500, and the other 29,500 were
// due at once. With the normal cost of 50, the contribution was 40,050.
const twoLayers = `figure,2019
assets.market,1000
liability.total,51000
normal_cost.gross,50
normal_cost.member,0
layer.initial.y2001.years,1
layer.experience.y2018.years,2
layer.experience.y2018.balance,20500
`

func TestAMistypedLayerInHistoryIsQuestioned(t *testing.T) {
	t.Parallel()
	_, layers, _ := strings.Cut(twoLayers, "layer.")
	withoutLiability := "figure,2019\nassets.market,1000\nlayer." + layers + "layer.initial.y2001.balance,29500\n"
	const mistyped = "a.csv:6: this layer has no balance, so it takes the 47,950 that the others leave"
	for name, c := range map[string]struct {
		history string
		want    []string
	}{
		"the contribution":       {twoLayers + "contribution.total,40050\n", []string{mistyped, "comes to 49,050, and history records 40,050"}},
		"the layers' payment":    {twoLayers + "layers.payment,40000\n", []string{mistyped, "comes to 49,000, and history records 40,000"}},
		"the other's payment":    {twoLayers + "layer.experience.y2018.payment,10500\ncontribution.total,40050\n", []string{mistyped, "comes to 58,500"}},
		"its own payment":        {twoLayers + "layer.initial.y2001.payment,29500\nlayer.experience.y2018.payment,10500\ncontribution.total,40050\n", []string{mistyped, "does not fit the payment"}},
		"the unfunded liability": {withoutLiability + "liability.unfunded,50000\n", []string{"layers add up to 31,550, and its unfunded liability was 50,000"}},
		"this year's experience": {withoutLiability, []string{"what the layers in history leave of the 2020 unfunded liability"}},
	} {
		t.Run(name, func(t *testing.T) {
			e := plainPlan(t).withUnfunded(10_500).withPolicy("years = 2\n[funding.layers]").write("history/a.csv", c.history)
			if warnings := e.warnings(); strings.Contains(warnings, "layer") {
				t.Errorf("the right balances are questioned: %s", warnings)
			}
			wantText(t, e.edit("history/a.csv", `20500`, "2050").warnings(), c.want...)
		})
	}
	plainPlan(t).withPolicy("years = 2\n[funding.layers]").write("history/a.csv", twoLayers).
		wantWarning("takes the 29,500 that the others leave, with any mistake in them; no payment in history confirms")
}

func TestAGroupsLayersInHistoryAreQuestioned(t *testing.T) {
	t.Parallel()
	// Of 300, the layer of 205 paid 105, and the other 95 were due at once.
	e := oneFund(t).withLastYear().appending("valuation.toml", "[funding.layers]\n").appending("history/assets.csv",
		"general,layer.initial.y2001.years,1\ngeneral,layer.experience.y2018.years,2\ngeneral,layer.experience.y2018.balance,205\ngeneral,layers.payment,200\n")
	if warnings := e.warnings(); strings.Contains(warnings, "no balance") {
		t.Errorf("the right balances are questioned: %s", warnings)
	}
	wantText(t, e.edit("history/assets.csv", `205`, "41").warnings(), "takes the 259", "comes to 280, and history records 200")
}
