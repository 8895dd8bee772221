package sections_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline"
)

const (
	importedSettings = `format = 2
plan.name = "Imported plan"
[valuation]
date = 2030-06-30
interest = "7%"
liabilities = "imported"
[funding.amortization]
years = 4
closed_from = 2030
[funding.contribution]
interest_years = 0.5
`
	fiveYears     = "[projection]\nyears = 5\npayroll_growth = '3%'\n"
	levelBenefits = "year,benefits\n2031,700000\n2032,700000\n2033,700000\n2034,700000\n2035,700000\n"
)

// importedPlan has no provisions. Its payroll is 1,000,000, and its normal cost 120,000 before members' 50,000.
func importedPlan(t *testing.T, projection, cashFlows string) example {
	t.Helper()
	return example{t, t.TempDir()}.write("valuation.toml", importedSettings).
		write("statement.csv", "account,category,amount\nInvestments,investment,6000000\n").
		write("liabilities.csv", "figure,amount\nliability.active,4000000\nliability.retired,6000000\nnormal_cost.gross,120000\nnormal_cost.member,50000\n").
		write("census/2030.csv", "id,status,sex,birth_date,service,pay,weight\n1,active,F,1985-01-01,10,50000,20\n").
		write("projection.toml", projection).write("cash_flows.csv", cashFlows)
}

func TestImportedCashFlowsRollTheLiabilityForward(t *testing.T) {
	g := importedPlan(t, fiveYears+"benefit_growth = '4%'\n", `year,benefits,payroll,normal_cost,normal_cost_rate,member_contributions,member_rate
2031,700000,,,,,
2032,720000,1100000,130000,,60000,
2033,750000,,,,,
2034,,,,10%,,
2035,,,,,,8%
`).figures(pipeline.Options{})
	h := math.Sqrt(1.07)
	payroll := []float64{1e6, 1.1e6, 1.1e6 * 1.03, 1.1e6 * 1.03 * 1.03, 1.1e6 * 1.03 * 1.03 * 1.03, 1.1e6 * math.Pow(1.03, 4)}
	benefits := []float64{700000, 720000, 750000, 780000, 811200}
	// Rates are of pay at mid-year, as the contribution is.
	costRate, memberRate := 130000*h/1.1e6, 60000/1.1e6
	costRates := []float64{0.12 * h, costRate, (costRate + 0.1) / 2, 0.1, 0.1, 0.1}
	memberRates := []float64{0.05 * h, memberRate, memberRate + (0.08-memberRate)/3, memberRate + (0.08-memberRate)*2/3, 0.08, 0.08}
	liability := 1e7
	for year := 1; year <= 5; year++ {
		liability = (liability+costRates[year-1]*payroll[year-1]/h)*1.07 - benefits[year-1]*h
		wantNear(t, g, inYear("projection", year, "liability.total"), liability, 1)
		wantNear(t, g, inYear("projection", year, "census.payroll"), payroll[year], 1)
		wantNear(t, g, inYear("projection", year, "normal_cost.gross"), costRates[year]*payroll[year]/h, 1)
		wantNear(t, g, inYear("projection", year, "statement.member"), memberRates[year-1]*payroll[year-1], 1)
	}
	// Nothing is gained or lost on the way, so the closed period ends with nothing unfunded.
	wantNear(t, g, inYear("projection", 4, "liability.unfunded"), 0, lineRounding)
	wantNear(t, g, "projection.funded_year", 2034, 0)
}

func TestTheEnginesOwnCashFlowsGiveTheEnginesProjection(t *testing.T) {
	folders, graphs := simulation{assets: tooFewAssets, funding: layeredPolicy + midYearPayment + openProjection + "years = 12\n"}.run(t)
	engine, flows := graphs[0], "year,benefits,payroll,normal_cost,member_contributions\n"
	flows += fmt.Sprintf("1,%.0f,,,\n", valueOf(engine, inYear("projection", 1, "statement.benefits")))
	for year := 1; year <= 11; year++ {
		flows += fmt.Sprintf("%d,%.0f,%.0f,%.0f,%.0f\n", year+1, valueOf(engine, inYear("projection", year+1, "statement.benefits")),
			valueOf(engine, inYear("projection", year, "census.payroll")), valueOf(engine, inYear("projection", year, "normal_cost.gross")),
			valueOf(engine, inYear("projection", year+1, "statement.member")))
	}
	g := folders[0].edit("valuation.toml", "years = 12", "years = 11").write("cash_flows.csv", flows).
		write("liabilities.csv", fmt.Sprintf("figure,amount\nliability.total,%.0f\nnormal_cost.gross,%.0f\nnormal_cost.member,%.0f\n",
			valueOf(engine, "liability.total"), valueOf(engine, "normal_cost.gross"), valueOf(engine, "normal_cost.member"))).
		figures(pipeline.Options{Liabilities: "imported"})
	if g.Figure("cash_flow.y2031.benefits") == nil {
		t.Fatal("the projection does not follow the table")
	}
	for _, year := range []int{1, 6, 11} {
		wantNear(t, g, inYear("projection", year, "liability.total"), valueOf(engine, inYear("projection", year, "liability.total")), 2*lineRounding)
		wantNear(t, g, inYear("projection", year, "assets.market"), valueOf(engine, inYear("projection", year, "assets.market")), 2*lineRounding)
	}
}

func TestALoadOnImportedLiabilitiesIsNotCompounded(t *testing.T) {
	e := importedPlan(t, fiveYears, levelBenefits)
	plain := e.figures(pipeline.Options{})
	loaded := e.write("rules.toml", "[rules.'liability.total']\nformula = 'builtin * 1.1'\nreason = 'A load.'\n").figures(pipeline.Options{})
	id := inYear("projection", 5, "liability.total")
	wantNear(t, loaded, id, 1.1*valueOf(plain, id), 1)
}

func TestAProjectionFromTheActuarialValueRecognizesNothingDeferred(t *testing.T) {
	e := importedPlan(t, fiveYears+"assets = 'actuarial'\nexpense_growth = '10%'\n", levelBenefits).
		edit("valuation.toml", `\z`, "expenses = 10000\n[funding.assets]\nmethod = 'write_up'\nrecognition = '20%'\n").
		write("rules.toml", "[rules.'assets.actuarial']\nvalue = 7000000\nreason = 'Smoothed.'\n")
	g := e.figures(pipeline.Options{})
	annuity := 1 + 1/1.07 + 1/1.07/1.07 + 1/1.07/1.07/1.07
	wantNear(t, g, inYear("projection", 1, "liability.unfunded"), (3e6-3e6/annuity)*1.07, lineRounding)
	wantNear(t, g, inYear("projection", 4, "liability.unfunded"), 0, lineRounding)
	wantNear(t, g, inYear("projection", 3, "statement.expense"), 12100*math.Sqrt(1.07), 1)
}

func TestFaultyCashFlowsAreRefused(t *testing.T) {
	for _, c := range []struct{ projection, flows, want string }{
		{fiveYears, "year,benefits\n2030,1\n2031,1\n", "cash_flows.csv:2: the cash flows start with 2030, and the coming plan year ends in 2031"},
		{fiveYears, "year,benefits\n2031,1\n2033,1\n", "cash_flows.csv:3: 2033 stands where 2032 should"},
		{fiveYears, "year,benefits,payroll\n2031,1,\n2032,,5\n2033,1,\n", "cash_flows.csv:4: benefits is blank in the year before"},
		{fiveYears, "year,benefits\n2031,(700000)\n", "cash_flows.csv:2: benefits is negative"},
		{fiveYears, "year,benefits,normal_cost\n2031,1,12%\n", "normal_cost is a percentage"},
		{fiveYears, "year,benefits,normal_cost,normal_cost_rate\n2031,1,5,12%\n", "both in dollars and as a rate"},
		{fiveYears, "year,benefits\n", "the table has no years"},
		{fiveYears, "year,benefits\n2031,700000\n", "the benefits end with year 1, and the projection runs for 5"},
		{fiveYears, "year,payroll\n2031,1\n", "a projection needs the benefits of future years"},
		{"[projection]\nyears = 5\n", levelBenefits, "no payroll for the plan year that ends in 2032"},
		{fiveYears, "year,benefits,member_rate\n1,1,\n2,1,\n3,1,\n4,1,\n5,1,\n6,1,\n7,1,9%\n", "past the end of the projection"},
	} {
		_, err := pipeline.Check(t.Context(), importedPlan(t, c.projection, c.flows).dir, pipeline.Options{})
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q gives %v, want %q", c.flows, err, c.want)
		}
	}
}

func TestDoubtfulCashFlowsDrawWarnings(t *testing.T) {
	for _, c := range []struct{ projection, flows, want string }{
		{fiveYears + "benefit_growth = '0%'\n", "year,benefits,payroll\n1,700000,1000\n", "the first year takes its payroll from the valuation"},
		{fiveYears + "benefit_growth = '0%'\n", "year,benefits\n1,7000000\n", "the liability is held at zero"},
		{fiveYears + "benefit_growth = '0%'\n", "year,benefits,salaries\n1,700000,5\n", `the column "salaries" is not read`},
		{fiveYears + "active_growth = '1%'\n", levelBenefits, "active_growth has no effect"},
	} {
		result, err := pipeline.Check(t.Context(), importedPlan(t, c.projection, c.flows).dir, pipeline.Options{})
		if err != nil || !strings.Contains(fmt.Sprint(result.Warnings), c.want) {
			t.Errorf("%q gives %v, want the warning %q", c.flows, err, c.want)
		}
	}
}
