package sections_test

import (
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline"
	"github.com/annuary/annuary/pipeline/figure"
)

// withLastYear gives the two groups a last valuation.
func (e example) withLastYear() example {
	return e.appending("history/assets.csv", `general,assets.actuarial,1000
general,liability.total,1300
general,normal_cost.gross,50
police,assets.actuarial,3000
police,liability.total,3000
police,normal_cost.gross,90
`)
}

func (e example) warnings() string {
	e.t.Helper()
	result, err := pipeline.Check(e.t.Context(), e.dir, pipeline.Options{})
	if err != nil {
		e.t.Fatal(err)
	}
	return strings.Join(result.Warnings, "\n")
}

func TestAResultThatIsNoNumberIsRefused(t *testing.T) {
	t.Parallel()
	plainPlan(t).appending("valuation.toml", "[rules.\"contribution.total\"]\nformula = \"1 / (assets.market - assets.market)\"\nreason = \"A slip.\"\n").
		wantRefusal("contribution.total")
}

func TestAChangeOfInterestOnImportedLiabilitiesMustBeMeasured(t *testing.T) {
	t.Parallel()
	const warning = "the interest rate is not the last valuation's"
	e := oneFund(t).withLastYear().appending("valuation.toml", "[prior.valuation]\ninterest = \"6%\"\n")
	wantText(t, e.warnings(), warning)
	e.appending("valuation.toml", "[funding.change.rate]\nlabel = \"Lower interest\"\nyear = 2020\nsource = \"assumptions\"\n").
		write("inputs/changes.csv", "cost_group,figure,value\ngeneral,experience.change.rate,100\npolice,experience.change.rate,200\n")
	wantNoText(t, e.warnings(), warning)
}

func TestAPresentValueBelowTheAccruedLiabilityIsDoubted(t *testing.T) {
	t.Parallel()
	const warning = "the present value of benefits is less than the accrued liability"
	wantText(t, oneFund(t).appending("liabilities.csv", "general,liability.present_value,1388\n").warnings(), warning)
	wantNoText(t, oneFund(t).appending("liabilities.csv", "general,liability.present_value,1389\n").warnings(), warning)
}

func TestAnUnusedInputOfAGroupSuggestsNoOtherGroup(t *testing.T) {
	t.Parallel()
	wantText(t, oneFund(t).write("inputs/i.csv", "cost_group,figure,value\npolice,census.payrol,5\n").warnings(), "Did you mean census.payroll?")
}

func TestAnEmployerJoins(t *testing.T) {
	t.Parallel()
	e := oneFund(t).withLastYear()
	before := e.figures(pipeline.Options{}).Figure("experience.gain").Value
	e.appending("cost_groups.toml", `[cost_group.newtown]
funding.change.joining = { label = "Service before joining", year = 2020, source = "provisions" }
`).
		appending("census/2020.csv", "3,active,male,1990-01-01,5,30000,newtown\n").
		appending("liabilities.csv", "newtown,liability.active,500\nnewtown,normal_cost.gross,30\nnewtown,normal_cost.member,5\n").
		appending("history/assets.csv", "newtown,assets.market,0\nnewtown,assets.actuarial,0\nnewtown,liability.total,0\nnewtown,normal_cost.gross,0\nnewtown,contribution.gross,0\n").
		write("inputs/joining.csv", "cost_group,figure,value\nnewtown,experience.change.joining,500\n").
		wantValues(map[figure.ID]string{"cost_group.newtown.experience.gain": "0", "experience.gain": before.String(), "experience.effect_of_changes": "500"})
}

func wantNoText(t *testing.T, text, part string) {
	t.Helper()
	if strings.Contains(text, part) {
		t.Errorf("%q is in:\n%s", part, text)
	}
}

func TestAnImportedRateIsHeldAgainstTheDollarsBesideIt(t *testing.T) {
	t.Parallel()
	const warning = "normal_cost.gross_rate is not what normal_cost.gross and the payroll give"
	withRate := func(rate string) string {
		return oneFund(t).edit("liabilities.csv", `^general,normal_cost.gross,50`, "general,normal_cost.gross,4000\ngeneral,normal_cost.gross_rate,"+rate).warnings()
	}
	wantNoText(t, withRate("10%"), warning)
	wantText(t, withRate("12%"), warning)
}

func TestARateOnAPayrollThatTurnsOverIsDoubted(t *testing.T) {
	t.Parallel()
	const warning = "expected to earn under 94% of the payroll"
	e := newExample(t, "city").without("projection.toml", "accounting.toml").appending("valuation.toml", "[funding.rates]\n")
	wantNoText(t, e.warnings(), warning)
	wantText(t, e.edit("assumptions.toml", `can_retire, 0, turnover`, "can_retire, 0, 25%").warnings(), warning)
}

func TestAnImportedPlanThatRollsForwardIsAskedForNextYearsStart(t *testing.T) {
	t.Parallel()
	const warning = "next year's accounts will start from"
	e := oneFund(t).withLastYear().appending("valuation.toml", "[accounting.gasb67]\nvaluation = \"last\"\n")
	inputs := "cost_group,figure,value\n"
	for _, group := range []string{"general", "police"} {
		e.appending("history/assets.csv", group+",gasb67.valued,1300\n"+group+",gasb67.normal_cost,50\n")
		for _, row := range []string{"low.liability,1500", "high.liability,1100", "benefit_changes,0", "assumption_changes,0"} {
			inputs += group + ",gasb67." + row + "\n"
		}
	}
	wantText(t, e.write("inputs/gasb.csv", inputs).warnings(), warning)
	wantNoText(t, e.appending("valuation.toml", "[assumptions]\nmethod = \"entry_age_percent\"\n").warnings(), warning)
}

// A policy that may start afresh has no comparisons, so two of their ids, a letter apart, stay in history alone.
func TestTheHistoryOfABuiltInFigureIsNoMisspelling(t *testing.T) {
	t.Parallel()
	e := newExample(t, "city").without("projection.toml", "accounting.toml").
		write("history/old.csv", "figure,2025,2024,2023\npercent.increases,1%,,\npercent.increased,15%,15%,15%\npercent.increasd,15%,,\npercent.total,,14%,14%\n")
	for _, file := range []string{"valuation.toml", "prior/valuation.toml"} {
		e.edit(file, `^\[funding.layers\]`, "[funding.layers]\nin_surplus = 'fresh_start'")
	}
	warnings := e.warnings()
	if wantText(t, warnings, "nothing uses the history of percent.increasd"); strings.Contains(warnings, "history of percent.increase") {
		t.Error(warnings)
	}
}
