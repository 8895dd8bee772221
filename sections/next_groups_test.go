package sections_test

import (
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/figure"
)

const twoGroups = `format = 2
plan.name = "Two groups"
valuation = { date = 2020-06-30, interest = "5%", liabilities = "imported" }
census.extra.unit.kind = "code"
cost_groups.column = "unit"
funding.amortization.years = 2

[cost_group.police]
label = "Police"
rules."liability.total" = { value = 1300, reason = "As restated." }
prior.funding.amortization.years = 3

[cost_group.fire]
label = "Fire"
rules."contribution.normal" = { formula = "builtin + fee", reason = "A fee." }
funding.change.period = { label = "A shorter period", year = 2020, basis = "longer" }
basis.longer.funding.amortization.years = 4
`

func (e example) withGroupFiles(year, statement string) example {
	e.t.Helper()
	return e.write("statement.csv", "cost_group,account,category,amount\n"+statement).
		write("liabilities.csv", `cost_group,figure,amount
police,liability.active,1305
police,normal_cost.gross,50
police,normal_cost.member,10
fire,liability.active,2600
fire,normal_cost.gross,80
fire,normal_cost.member,20
`).write("census/"+year+".csv", `id,status,sex,birth_date,hire_date,service,pay,unit
1,active,F,1970-01-01,1990-07-01,`+year[2:]+`,100000,police
2,active,M,1972-01-01,1992-07-01,`+year[2:]+`,90000,fire
`)
}

func TestNextCarriesEachCostGroup(t *testing.T) {
	next, missing := example{t, t.TempDir()}.write("valuation.toml", twoGroups).
		write("inputs/fees.csv", "cost_group,figure,value,label\nfire,fee,7,Custody fee\n").
		withGroupFiles("2020", "police,Fund,investment,1100\nfire,Fund,investment,2000\n").following()
	wantText(t, missing, "fee has no value")
	wantText(t, next.contents("history/2020.csv"), "\npolice,liability.total,1300,", "\nfire,assets.market,2000,", "\n,assets.market,3100,")
	wantText(t, next.contents("inputs/fees.csv"), "fire,fee,,7,,Custody fee")
	for _, spent := range []string{"As restated", "prior.", "longer"} {
		if strings.Contains(next.contents("valuation.toml")+next.contents("history/2020.csv"), spent) {
			t.Errorf("%s is carried into the next valuation", spent)
		}
	}
	next.edit("inputs/fees.csv", `^fire,fee,,`, "fire,fee,9,").
		withGroupFiles("2021", "police,Fund,investment,1200\npolice,Income,investment_income,100\nfire,Fund,investment,2050\nfire,Income,investment_income,50\n").
		wantValues(map[figure.ID]string{
			"cost_group.police.liability.total": "1305", "cost_group.fire.contribution.normal": "69", "prior.liability.unfunded": "800",
			// (200 + 50) × 1.05 − 105, and (600 + 80) × 1.05 − 550.
			"cost_group.police.experience.gain": "158", "cost_group.fire.experience.gain": "164", "experience.gain": "322",
		})
}
