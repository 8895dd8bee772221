package sections_test

import (
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/figure"
)

// justSplit has the groups' last results, with unfunded liabilities of 300 and 100, and more history in those rows.
func justSplit(t *testing.T, settings, rows string) example {
	t.Helper()
	return oneFund(t).appending("valuation.toml", settings).appending("history/assets.csv", `general,assets.actuarial,1000
police,assets.actuarial,3000
general,liability.total,1300
police,liability.total,3100
general,normal_cost.gross,50
police,normal_cost.gross,90
general,normal_cost.member,10
police,normal_cost.member,20
`).write("history/more.csv", "cost_group,figure,2019,2018\n"+rows)
}

const (
	withLayers  = "[funding.layers]\nin_surplus = \"kept\"\n"
	plansLayer  = ",layer.initial.y2010.balance,400,\n,layer.initial.y2010.years,5,\n"
	generalsOwn = "general,layer.initial.y2010.balance,300,\ngeneral,layer.initial.y2010.years,5,\n"
	policesOwn  = "police,layer.initial.y2010.balance,100,\npolice,layer.initial.y2010.years,5,\n"
)

func TestASplitDoesNotRestartWhatSetsTheContribution(t *testing.T) {
	t.Parallel()
	for want, c := range map[string]struct{ settings, rows string }{
		"layer.initial.y2010.balance for 2019": {withLayers, plansLayer},
		"assets.market_gain for 2018 to 2019":  {"[funding.assets]\nmethod = \"deferred\"\nyears = 5\n", ",assets.market_gain,40,-40\n"},
		"assets.deferred.y0 for 2019":          {"[funding.assets]\nmethod = \"expected_actuarial\"\nyears = 5\n", ",assets.deferred.y0,40,\n"},
		"contribution.amortization for 2018":   {"closed_from = 2010\nlongest = 2\n", ",contribution.amortization,,500\n"},
		"schedule.ended for 2018":              {"[funding.schedule]\namounts = { 2015 = 90 }\n", ",schedule.ended,,1\n"},
	} {
		t.Run(want, func(t *testing.T) { justSplit(t, c.settings, c.rows).wantRefusal("history gives no group " + want) })
	}
}

func TestASplitPlansLayersGoOnInItsGroups(t *testing.T) {
	t.Parallel()
	e := justSplit(t, withLayers, plansLayer+generalsOwn+policesOwn)
	// Five payments of 65.99 pay off 300 at 5%, and (300 - 66) × 1.05 is 246.
	e.wantValues(map[figure.ID]string{"cost_group.general.layer.initial.y2010.balance": "246", "cost_group.general.layer.initial.y2010.years": "4"})
	next, _ := e.following()
	next.write("statement.csv", "cost_group,account,category,amount\n,Net assets,net_assets,4216\n").
		write("liabilities.csv", e.contents("liabilities.csv")).write("census/2021.csv", e.contents("census/2020.csv")).
		wantValues(map[figure.ID]string{"cost_group.police.layer.initial.y2010.years": "3"})
	if warnings := e.warnings() + next.warnings(); strings.Contains(warnings, "the cost groups") {
		t.Errorf("the plan's totals draw a warning: %s", warnings)
	}
	wantText(t, justSplit(t, withLayers, plansLayer+generalsOwn).warnings(), "does not add up to the plan's amortization layers", "the plan has 400, and the groups have 300")
	justSplit(t, withLayers+"fresh_start_in = 2020\n", plansLayer).wantValues(map[figure.ID]string{"cost_group.general.layers.afresh": "1"})
}

func TestRegroupingSinceLastYearDrawsAWarning(t *testing.T) {
	t.Parallel()
	withPrior := func(groups string) example {
		e := oneFund(t)
		return e.write("prior/valuation.toml", strings.Replace(e.contents("valuation.toml"), "2020-", "2019-", 1)+groups)
	}
	wantText(t, withPrior("[cost_group.general]\n[cost_group.safety]\n").warnings(), "last year had the cost group safety")
	const own = "funding.amortization.years = 1\n"
	wantText(t, withPrior("").appending("cost_groups.toml", own).warnings(), "the group police is taken to have had its own settings last year")
	if warnings := withPrior("[cost_group.general]\n[cost_group.police]\n").appending("cost_groups.toml", own).warnings(); strings.Contains(warnings, "last year too") {
		t.Errorf("the groups are declared for last year, and yet: %s", warnings)
	}
}

func TestThePlansOwnRowsAreHeldAgainstItsGroups(t *testing.T) {
	t.Parallel()
	if warnings := justSplit(t, "", ",liability.total,4401,\n").warnings(); strings.Contains(warnings, "history differs") {
		t.Errorf("a dollar of rounding draws a warning: %s", warnings)
	}
	wantText(t, justSplit(t, "", ",liability.total,4450,\n").write("inputs/pay.csv", "figure,value\ncontribution.normal,5\n").warnings(),
		"history differs", "the input contribution.normal is ignored, because it names no cost group")
}

func TestARuleThatAddsDollarsInEveryGroupIsQuestioned(t *testing.T) {
	t.Parallel()
	const warning = "its amount is counted once for each"
	for _, c := range []struct {
		table, formula string
		warns          bool
	}{
		{"rules", "builtin + 50000", true}, {"rules", "min(builtin, 50000)", true},
		{"rules", "builtin * 1.1", false}, {"rules", "if(valuation.year > 2019, builtin, 0)", false}, {"cost_group.police.rules", "builtin + 50000", false},
	} {
		rule := "[" + c.table + ".\"contribution.total\"]\nreason = \"A test.\"\nformula = \"" + c.formula + "\"\n"
		if got := oneFund(t).write("rules.toml", rule).warnings(); strings.Contains(got, warning) != c.warns {
			t.Errorf("%s under %s gives the warnings: %s", c.formula, c.table, got)
		}
	}
}
