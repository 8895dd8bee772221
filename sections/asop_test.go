package sections_test

import (
	"math"
	"testing"

	"github.com/annuary/annuary/pipeline"
	"github.com/annuary/annuary/pipeline/figure"
)

const riskSettings = `[risk]
low_default_rate = "6%"
low_default_source = "a test"
interest_change = "1%"
mortality_change = "25%"
pay_change = "1%"
[risk.reasonable_contribution]
years = 12
method = "projected_unit_credit"
`

func TestRiskMeasuresAgreeWithValuationsOnThoseAssumptions(t *testing.T) {
	folders, graphs := simulation{assets: tooFewAssets, funding: writeUpPolicy + midYearPayment + riskSettings}.run(t)
	g := graphs[0]
	changed := func(edits ...string) *figure.Graph {
		e := folders[0].write("valuation.toml", simulatedSettings+writeUpPolicy+midYearPayment)
		for i := 0; i < len(edits); i += 2 {
			e.edit("valuation.toml", edits[i], edits[i+1])
		}
		return e.figures(pipeline.Options{})
	}
	lower := changed(`interest = "7%"`, `interest = "6%"`)
	for name, other := range map[figure.ID]*figure.Graph{
		"interest_lower":   lower,
		"mortality_higher": changed(`retired = "4%"`, `retired = "5%"`, `age < 65, 1%`, `age < 65, 1.25%`),
	} {
		for _, id := range []figure.ID{"liability.total", "normal_cost.net", "contribution.total"} {
			wantNear(t, g, "sensitivity."+name+"."+id, valueOf(other, id), lineRounding)
		}
	}
	wantNear(t, g, "sensitivity.interest_lower.liability.change", valueOf(lower, "liability.total")/valueOf(g, "liability.total")-1, 1e-6)
	wantNear(t, g, "ldrom.liability", valueOf(lower, "liability.total"), lineRounding)
	if cost := valueOf(g, "normal_cost.net"); !(valueOf(g, "sensitivity.pay_lower.normal_cost.net") < cost && cost < valueOf(g, "sensitivity.pay_higher.normal_cost.net")) {
		t.Error("faster pay increases should cost more, and slower ones less")
	}

	slope := valueOf(changed(`interest = "7%"`, `interest = "6.99%"`), "liability.total")/valueOf(g, "liability.total") - 1
	wantNear(t, g, "maturity.duration", slope/0.0001, 0.1) // the difference over two points also holds some convexity

	credit := changed("entry_age_percent", "projected_unit_credit", "years = 20", "years = 12")
	wantNear(t, g, "reasonable.contribution", valueOf(credit, "contribution.total"), lineRounding)
}

func TestPayingNormalCostAndInterestHoldsTheUnfundedLiabilityLevel(t *testing.T) {
	_, graphs := simulation{
		years: 1, assets: tooFewAssets, funding: writeUpPolicy + midYearPayment + "[risk]\n",
		paid: func(_ int, last *figure.Graph) float64 { return valueOf(last, "adequacy.needed") },
	}.run(t)
	before, after := graphs[0], graphs[1]
	wantNear(t, after, "liability.unfunded", valueOf(before, "liability.unfunded"), lineRounding)
	wantNear(t, before, "adequacy.years", 20, 0.01)

	for _, part := range []figure.ID{"count", "benefit"} {
		closing := valueOf(before, "census.in_pay."+part) + valueOf(after, "retiree_roll.added."+part) - valueOf(after, "retiree_roll.removed."+part)
		wantNear(t, after, "census.in_pay."+part, closing, map[figure.ID]float64{"count": 1e-4, "benefit": lineRounding}[part])
	}
	wantNear(t, after, "retiree_roll.growth", valueOf(after, "census.in_pay.benefit")/valueOf(before, "census.in_pay.benefit")-1, 0.0005)
	wantNear(t, after, "retiree_roll.removed.count", assumedMortality*valueOf(before, "census.in_pay.count"), 1e-4)
}

func TestAContributionBelowInterestNeverPaysOff(t *testing.T) {
	g := firstValuation(t, writeUpPolicy+"[funding.fixed_rate]\nrate = '1%'\ngrowth = '0%'\n[risk]\n")
	if wantNear(t, g, "adequacy.pays_off", 0, 0); !(valueOf(g, "adequacy.margin") < 0) {
		t.Error("1% of payroll should not cover the normal cost and interest")
	}
}

func TestSolvencyTestAppliesAssetsInOrder(t *testing.T) {
	// The judges' liabilities are imported, and the assets run out within the second part.
	e := newExample(t, "jrs-2010").write("projection.toml", "[risk]\ninterest_change = '1%'\n")
	g := e.figures(pipeline.Options{})
	left := valueOf(g, "assets.actuarial") - valueOf(g, "solvency.members")
	wantNear(t, g, "solvency.members.covered", 1, 0)
	wantNear(t, g, "solvency.inactive.covered", math.Round(1000*left/(valueOf(g, "liability.in_pay")+valueOf(g, "liability.deferred")))/1000, 1e-9)
	wantNear(t, g, "solvency.employer.covered", 0, 0)
	wantNear(t, g, "sensitivity.engine.liability.total", valueOf(g, "engine.liability.total"), lineRounding)
}

// assetsBelowMarket parts the two values of assets, so that a measure on the wrong one shows.
const assetsBelowMarket = "[rules.'assets.actuarial']\nformula = '80% * builtin'\nreason = 'A test.'\n"

func TestLowDefaultRiskAndTheReasonableContribution(t *testing.T) {
	g := plainPlan(t).write("inputs/risk.csv", "figure,value\nldrom.liability,2000\n").
		write("projection.toml", "[risk]\nlow_default_rate = '3%'\nlow_default_source = 'a test'\nreasonable_contribution.years = 1\n"+assetsBelowMarket).
		figures(pipeline.Options{})
	wantNear(t, g, "ldrom.funded", 0.55, 0) // 1,100 of 2,000
	wantNear(t, g, "ldrom.unfunded", 900, 0)
	wantNear(t, g, "liability.unfunded_market", 205, 0) // 1,305 less 1,100
	wantNear(t, g, "reasonable.contribution", 465, 0)   // 40, and 1,305 less 880 at once
	wantNear(t, g, "reasonable.shortfall", 207, 0)      // the policy pays 40, and 425 over two years at 5%
}

func TestMaturityRatios(t *testing.T) {
	const header, retiree = "id,status,sex,birth_date,service,pay,benefit\n", ",retired,F,1950-01-01,,,60\n"
	census := header + "r1" + retiree + "r2" + retiree
	for _, id := range []string{"a", "b", "c", "d", "e"} {
		census += id + ",active,M,1980-01-01,10,40000,\n"
	}
	g := plainPlan(t).write("projection.toml", "[risk]\n"+assetsBelowMarket).write("census/2020.csv", census).
		edit("statement.csv", "investment,1100", "investment,500000").edit("statement.csv", "allowance,100", "allowance,10100").
		edit("liabilities.csv", "505", "505000").edit("liabilities.csv", "800", "800000").figures(pipeline.Options{})
	wantNear(t, g, "maturity.actives_per_retiree", 2.5, 0)   // five to two
	wantNear(t, g, "maturity.assets_to_payroll", 2.5, 0)     // 500,000 over 200,000
	wantNear(t, g, "maturity.in_pay_share", 0.387, 0)        // 505 of 1,305
	wantNear(t, g, "maturity.liability_to_payroll", 6.53, 0) // 1,305,000 over 200,000
	wantNear(t, g, "maturity.cash_flow", -0.02, 0)           // 10,000 out of 500,000
}
