package sections_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline"
	"github.com/annuary/annuary/pipeline/figure"
)

// importedAccounts is a plan on entry age at 7%, with 1,000,000 of liability and 50,000 of normal cost.
// Its net position went from 700,000 to 800,000.
func importedAccounts(t *testing.T, gasb67, inputs string) example {
	t.Helper()
	return example{t, t.TempDir()}.
		write("valuation.toml", `format = 2
plan.name = "Imported"
assumptions.method = "entry_age_percent"
funding.amortization.years = 20
[valuation]
date = 2024-06-30
interest = "7%"
liabilities = "imported"
`).
		write("accounting.toml", "[accounting.gasb67]\n"+gasb67+"\n").
		write("census/2024.csv", oneMember).
		write("statement.csv", "account,category,amount\nOpening,opening_net_assets,700000\nBonds,investment,800000\nMembers,member,20000\n"+
			"Employer,employer,70000\nIncome,investment_income,70000\nPensions,allowance,60000\n").
		write("liabilities.csv", "figure,amount\nliability.retired,400000\nliability.active,600000\nnormal_cost.gross,50000\nnormal_cost.member,20000\n").
		write("inputs/accounting.csv", "figure,value\n"+inputs)
}

func (e example) passing() *figure.Graph {
	e.t.Helper()
	result, err := pipeline.Check(e.t.Context(), e.dir, pipeline.Options{})
	if err != nil {
		e.t.Fatal(err)
	}
	return result.Figures
}

// yearsTotals is a measurement year's statement, with 20,000 from members and 5,000 of expenses.
func yearsTotals(prefix string, opening, employer, income, benefits float64) string {
	return strings.ReplaceAll(fmt.Sprintf("@opening,%.0f\n@employer,%.0f\n@member,20000\n@income,%.0f\n@benefits,%.0f\n@expenses,5000\n@closing,%.0f\n",
		opening, employer, income, benefits, opening+employer+income-benefits+15000), "@", prefix+"gasb67.statement.")
}

const noChanges = "gasb67.benefit_changes,0\ngasb67.assumption_changes,0\n"

// The Teacher Retirement System of Texas, valued August 31, 2023 and measured a year later: the schedule
// of changes, and the first year of the discount rate's tables.
func TestLastValuationIsRolledForwardAsTexasPublished(t *testing.T) {
	t.Parallel()
	e := importedAccounts(t, "valuation = 'last'\nservice_cost = 'middle'\nemployer_rate = '9.54%'\nmember_rate = '8.25%'\nexpense_rate = '0.11%'",
		"gasb67.service_cost,7218630342\ngasb67.benefit_changes,4999000000\ngasb67.assumption_changes,0\ngasb67.low.liability,1\ngasb67.high.liability,1\n").
		write("statement.csv", "account,category,amount\nOpening,opening_net_assets,187170535558\nAll,investment,210543258495\n"+
			"Received,investment_income,39231791255\nPaid,allowance,15859068318\n").
		write("history/accounting.csv", "figure,2023\ngasb67.liability,255860886500\ngasb67.valued,257543259438\n").
		write("cash_flows.csv", "year,payroll,current_benefits,current_payroll,entrant_cost\n2025,61388248000,14523228665,51370885898,403397133\n")
	g := e.passing()
	for id, want := range map[figure.ID]float64{
		"interest": 17_607_846_726, "experience": 1_800_139_044, "liability": 271_627_434_294,
		"projection.y1.expenses": 56_507_974, "projection.y1.closing": 220_224_482_712,
	} {
		wantNear(t, g, "gasb67."+id, want, 0)
	}
	if got := inTestYear(g, 1, "member") + inTestYear(g, 1, "employer"); got != 9_691_139_813 {
		t.Errorf("contributions = %.0f", got)
	}
	e.write("history/accounting.csv", "figure,2023\ngasb67.liability,255860886500\n").wantRefusal("missing input prior.gasb67.valued")
}

// Pay jumps in the first year, and the interest rate falls in the third.
func TestUnderLastValuationExperienceIsAYearLateAndChangesAreNot(t *testing.T) {
	t.Parallel()
	_, graphs := simulation{
		years: 3, raises: map[int]float64{1: 0.10},
		files: map[string]string{"accounting.toml": "[accounting.gasb67]\npayoff_years = 20\n[accounting.gasb68]\n"},
		prepare: func(year int, next example) {
			switch year {
			case 0:
				next.edit("accounting.toml", "^payoff_years", "valuation = 'last'\n$0")
			case 2:
				next.edit("valuation.toml", `^interest = "7%"`, `interest = "6.5%"`)
			}
		},
	}.run(t)
	slack := 0.0001 * valueOf(graphs[1], "liability.total") // half a year's interest is simple, and the engine's is not
	wantNear(t, graphs[1], "gasb67.liability", valueOf(graphs[1], "liability.total"), slack)
	wantNear(t, graphs[2], "gasb67.experience", 0, slack)
	loss := valueOf(graphs[2], "liability.total") - valueOf(graphs[2], "gasb67.liability")
	if loss < 100*slack {
		t.Fatalf("the raise cost only %.0f", loss)
	}
	wantNear(t, graphs[3], "gasb67.experience", 1.07*loss, 2)
	wantNear(t, graphs[3], "gasb67.liability", valueOf(graphs[3], "liability.total"), slack)
	wantNear(t, graphs[3], "gasb67.low.liability", valueOf(graphs[3], "gasb67.low.valued"), 2*slack)
}

// Where the year goes as assumed, a liability rolled forward is what the next valuation finds, at any rate.
func TestAYearsRollForwardMeetsTheNextValuation(t *testing.T) {
	t.Parallel()
	folders, graphs := simulation{years: 1, files: map[string]string{"accounting.toml": gasbSettings}}.run(t)
	then := func(id figure.ID) float64 { return valueOf(graphs[1], "gasb67."+id) }
	e := folders[0].write("accounting.toml", "[accounting.gasb67]\npayoff_years = 20\nmonths_later = 12\n").
		write("inputs/accounting.csv", "figure,value\n"+yearsTotals("", then("opening_position"), then("employer"), then("income"), -then("benefits")))
	g := e.passing()
	for _, id := range []figure.ID{"liability", "low.liability", "high.liability"} {
		wantNear(t, g, "gasb67."+id, then(id), 0.0005*then(id))
	}
	wantNear(t, g, "gasb67.projection.y1.benefits", then("projection.y1.benefits"), 2)
	wantNear(t, g, "gasb67.determined", valueOf(g, "contribution.total"), 0)
	wantText(t, e.exhibit("gasb67_roll"), "rolled forward to June 30, 2031", "Entry age liability at June 30, 2030")
}

const otherRates = "gasb67.low.valued,1150000\ngasb67.low.normal_cost,62000\ngasb67.high.valued,880000\ngasb67.high.normal_cost,41000\n"

func TestAPartYearsRollForward(t *testing.T) {
	t.Parallel()
	rolled := func(liability, cost, rate, paid float64) float64 {
		return (liability+cost/2)*math.Sqrt(1+rate) - paid*(1+rate/4)
	}
	e := importedAccounts(t, "months_later = 6", otherRates+"gasb67.expected_benefits.y1,70000\n")
	g := e.passing()
	wantNear(t, g, "gasb67.liability", rolled(1_000_000, 50_000, 0.07, 35_000), 1)
	wantText(t, e.exhibit("gasb67_roll"), "rolled forward to December 31, 2024")

	given := "figure,value\n" + otherRates + noChanges + yearsTotals("", 750_000, 72_000, 30_000, 64_000)
	e.write("inputs/accounting.csv", given).write("history/accounting.csv", "figure,2023\ngasb67.liability,960000\ngasb67.normal_cost,48000\ngasb67.position,750000\n")
	g = e.passing()
	closing := rolled(1_000_000, 50_000, 0.07, 32_000)
	wantNear(t, g, "gasb67.net_liability", closing-803_000, 1)
	wantNear(t, g, "gasb67.low.liability", rolled(1_150_000, 62_000, 0.06, 32_000), 1)
	wantNear(t, g, "gasb67.service_cost", 49_000, 0)
	wantNear(t, g, "gasb67.experience", closing-(1.07*(960_000+49_000)-1.035*64_000), 1)

	wantNear(t, e.write("inputs/accounting.csv", given+"gasb67.paid_since,33000\n").passing(), "gasb67.liability", rolled(1_000_000, 50_000, 0.07, 33_000), 1)
	e.edit("history/accounting.csv", "750000", "700000").wantFailure("measurement_opening")
	e.edit("inputs/accounting.csv", "closing,803000", "closing,813000").wantFailure("measurement_statement")
	e.edit("inputs/accounting.csv", "benefits,64000", "benefits,-64000").wantRefusal("is negative")
	e.edit("accounting.toml", "= 6", "= 18").wantRefusal("from 0 to 12")
}

func TestAuditedTotalsMustCloseOnTheMarketValue(t *testing.T) {
	t.Parallel()
	const measured = "gasb67.liability,1000000\ngasb67.normal_cost,50000\ngasb67.low.liability,1150000\ngasb67.high.liability,880000\n"
	wantNear(t, importedAccounts(t, "", measured+yearsTotals("", 700_000, 75_000, 70_000, 60_000)).passing(), "gasb67.employer", 75_000, 0)
	importedAccounts(t, "", measured+yearsTotals("", 700_000, 76_000, 70_000, 60_000)).wantFailure("measurement_position")
}

// The plan was valued in 2022 and is valued again in 2024. The accounts of 2023 and 2025 have no valuation.
func TestAPlanValuedEverySecondYearAccountsEveryYear(t *testing.T) {
	t.Parallel()
	e := importedAccounts(t, "[accounting.gasb68]\nfirst_year = 2023", noChanges+
		"gasb67.liability,1000000\ngasb67.normal_cost,50000\ngasb67.low.liability,1150000\ngasb67.high.liability,880000\ngasb68.service_life,4\n"+
		yearsTotals("off_year.", 800_000, 75_000, -10_000, 66_000)).
		edit("valuation.toml", "^liabilities", "every = 2\n$0").
		write("history/accounting.csv", `figure,2023,2022
gasb67.liability,,880000
gasb67.normal_cost,,46000
assets.net,700000,650000
assets.market,,650000
statement.employer,65000,
statement.member,19000,
statement.investment_income,22000,
statement.allowance,56000,
`)
	g := e.passing()
	between := 1.07*(880_000+46_000) - 1.035*56_000
	experience := 1_000_000 - (1.07*(between+46_000) - 1.035*60_000)
	wantNear(t, g, "gasb67.opening", between, 1)
	wantNear(t, g, "gasb67.experience", experience, 1)

	ahead := 1.07*(1_000_000+50_000) - 1.035*66_000
	wantNear(t, g, "off_year.gasb67.net_liability", ahead-814_000, 1)
	earnings := 0.07 * (800_000 + 24_000/2)
	losses := []float64{0.07*(650_000+28_000/2) - 22_000, 0.07*(700_000+30_000/2) - 70_000, earnings + 10_000}
	wantNear(t, g, "off_year.gasb68.expense", 50_000+0.07*(1_050_000-33_000)-20_000+5_000-earnings+experience/4+(losses[0]+losses[1]+losses[2])/5, 2)
	wantNear(t, g, "off_year.gasb68.deferred", experience/2+0.4*losses[0]+0.6*losses[1]+0.8*losses[2], 2)
	wantText(t, e.exhibit("gasb67_off_year"), "year ended June 30, 2025", "Net pension liability (asset)")

	e.write("history/reported.csv", "figure,2022\noff_year.gasb67.position,700000\noff_year.gasb67.liability,900000\n").wantFailure("prior.off_year_liability")
	e.edit("accounting.toml", `^\[accounting.gasb67\]`, "$0\nvaluation = 'last'").wantRefusal("two years old")
}

func TestDepletionTestOnImportedCashFlows(t *testing.T) {
	t.Parallel()
	const years = 60
	table := "year,current_benefits,current_payroll,current_member_contributions,current_normal_cost,current_expenses\n"
	benefits := func(n int) float64 { return math.Round(130_000 * math.Exp(-math.Pow(float64(n-12)/15, 2))) }
	pay := func(n int) float64 { return max(0, 420_000-20_000*float64(n)) }
	for n := 1; n <= years; n++ {
		table += fmt.Sprintf("%d,%.0f,%.0f,%.0f,%.0f,1000\n", n, benefits(n), pay(n), 0.05*pay(n), 0.125*pay(n))
	}
	e := importedAccounts(t, "employer_rate = '1%'",
		"gasb67.liability,1000000\ngasb67.normal_cost,50000\ngasb67.low.liability,1150000\ngasb67.high.liability,880000\ngasb67.municipal_rate,3.5%\n").
		write("cash_flows.csv", table)

	assets, value, runsOut := 800_000.0, 0.0, 0
	for n := 1; n <= years; n++ {
		rate := 0.07
		if assets = assets*1.07 + (0.06*pay(n)-benefits(n)-1000)*math.Sqrt(1.07); assets < 0 {
			if rate = 0.035; runsOut == 0 {
				runsOut = 2024 + n
			}
		}
		value += benefits(n) / math.Pow(1+rate, float64(n)-0.5)
	}
	single := 0.07
	for at := 0.0; at < value; single -= 0.00001 {
		at = 0
		for n := 1; n <= years; n++ {
			at += benefits(n) / math.Pow(1+single, float64(n)-0.5)
		}
	}
	g := e.figures(pipeline.Options{})
	wantNear(t, g, "gasb67.runs_out", float64(runsOut), 0)
	wantNear(t, g, "gasb67.single_rate", single, 0.00008)
	e.wantFailure("discount_rate") // the liability was imported at 7%

	// An employer that pays off the shortfall keeps the fund whole, and leaves nothing over.
	wantNear(t, e.write("accounting.toml", "[accounting.gasb67]\npayoff_years = 10").figures(pipeline.Options{}), "gasb67.projection.y60.closing", 0, 500)

	// The policy amortizes over an open 20 years. No one is hired, so year 2 has only today's members.
	e.edit("valuation.toml", "^assumptions.method", "assumptions.new_entrants.closed = true\n$0")
	g = e.write("accounting.toml", "[accounting.gasb67]\nemployer_pays = 'policy'").figures(pipeline.Options{})
	liability := 0.0
	for n := 2; n <= years; n++ {
		liability += (benefits(n)/math.Sqrt(1.07) - 0.125*pay(n)) / math.Pow(1.07, float64(n-2))
	}
	payment := (liability - inTestYear(g, 1, "closing")) * 0.07 / 1.07 / (1 - math.Pow(1.07, -20))
	wantNear(t, g, "gasb67.projection.y2.employer", (0.125*pay(2)+payment)*math.Sqrt(1.07)+1000-0.05*pay(2), 3)

	e.edit("cash_flows.csv", `,(current_normal_cost|\d+),(current_expenses|1000)$`, "").wantRefusal("needs the column current_normal_cost")
}
