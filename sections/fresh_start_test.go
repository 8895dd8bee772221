package sections_test

import (
	"math"
	"testing"

	"github.com/annuary/annuary/pipeline"
	"github.com/annuary/annuary/pipeline/figure"
)

// layeredPlan had 410 unfunded last year, in one layer with two payments to go.
func layeredPlan(t *testing.T, layers string) example {
	t.Helper()
	return agreeingPlan(t).withPolicy("years = 20\n[funding.layers]\n"+layers).
		write("history/a.csv", "figure,2019\nassets.market,1000\nliability.total,1410\nnormal_cost.gross,50\nlayer.initial.y2001.years,2\n")
}

func (e example) inSurplus() example { return e.edit("liabilities.csv", `505`, "95") }

func TestAFreshStartReplacesEveryLayer(t *testing.T) {
	t.Parallel()
	// The old layer's last payment is 210. Afresh, the 205 that is unfunded is two payments of 105.
	layeredPlan(t, "fresh_start_in = 2021").wantValues(map[figure.ID]string{"layer.initial.y2001.payment": "210"})
	layeredPlan(t, "fresh_start_in = 2020\nfresh_start.years = 2").wantValues(map[figure.ID]string{
		"layer.initial.y2001.balance": "0", "layer.experience.y2020.balance": "0", "layer.fresh_start.y2020.balance": "205",
		"contribution.amortization": "105", "amortization.years": "2",
	})
}

func TestASurplusCanEndTheLayers(t *testing.T) {
	t.Parallel()
	// With a surplus of 205, the old layer still asks 210, against a credit of 32 on the gain of 415.
	g := layeredPlan(t, "").inSurplus().clean(`the plan is in surplus, and its layers still charge amortization`)
	wantNear(t, g, "contribution.amortization", 178, 0)
	layeredPlan(t, "in_surplus = 'kept'").inSurplus().clean()
	const afresh = "in_surplus = 'fresh_start'\nfresh_start.years = 2"
	layeredPlan(t, afresh).inSurplus().wantValues(map[figure.ID]string{"contribution.amortization": "0", "contribution.total": "40"})
	layeredPlan(t, afresh).inSurplus().edit("valuation.toml", `^years = 20`, "$0\nsurplus = 'credited'").wantValues(map[figure.ID]string{"contribution.amortization": "-105"})
	layeredPlan(t, afresh).wantValues(map[figure.ID]string{"layer.initial.y2001.payment": "210", "layer.fresh_start.y2020.balance": "0"})
}

func TestProjectedLayersStartAfreshInASurplusAndAfterIt(t *testing.T) {
	t.Parallel()
	// Three tenths off the liability in 2030 alone makes a surplus in that year.
	g := ruledCity(t, "[rules.\"liability.total\"]\nformula = \"builtin * if(valuation.year == 2030, 0.7, 1)\"\nreason = \"r\"\n").
		edit("valuation.toml", `^provisions.years = 15`, "in_surplus = 'fresh_start'\nfresh_start = { years = 10, method = 'level_dollar' }").figures(pipeline.Options{})
	wantNear(t, g, "projection.y2030.contribution.amortization", 0, 0)
	payment := valueOf(g, "projection.y2031.liability.unfunded") * 0.07 / (1 - math.Pow(1.07, -10)) / math.Sqrt(1.07)
	wantNear(t, g, "projection.y2031.contribution.amortization", payment, 1)
	wantNear(t, g, "projection.y2035.layer.fresh_start.y2031.payment", payment, 3)
}

func TestNoPercentageGoesBelowTheContributionsFloor(t *testing.T) {
	t.Parallel()
	// The surplus is 164 on the actuarial value and 205 at market. Either one's credit exceeds the normal cost.
	agreeingPlan(t).withPolicy("years = 2\nsurplus = 'credited'\n[funding.assets]\nmethod = 'write_up'\nrecognition = '18%'").inSurplus().
		write("history/a.csv", "figure,2019\nassets.market,1000\nassets.actuarial,1000\n").
		wantValues(map[figure.ID]string{"contribution.total": "0", "percent.total": "0", "percent.market": "0"})
}
