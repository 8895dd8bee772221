package sections_test

import (
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline"
	"github.com/annuary/annuary/pipeline/figure"
)

const gasbSettings = "[accounting.gasb67]\npayoff_years = 20\n[accounting.gasb68]\n"

// The plan is funded on projected unit credit, earns too much and too little, and changes its
// interest rate and its benefits on the way.
func TestPensionExpenseAgreesBothWaysOverFiveYears(t *testing.T) {
	folders, graphs := simulation{
		years: 5, files: map[string]string{"accounting.toml": gasbSettings},
		returns: map[int]float64{0: -0.10, 1: 0.15, 3: 0.02}, raises: map[int]float64{1: 0.06},
		prepare: func(year int, next example) {
			switch year {
			case 0:
				next.edit("valuation.toml", "entry_age_percent", "projected_unit_credit")
			case 2:
				next.edit("valuation.toml", `^interest = "7%"`, `interest = "6.5%"`)
			case 3:
				next.edit("valuation.toml", `"10% \* service`, `"12% * service`)
			}
		},
	}.run(t)

	for year := 1; year < len(graphs); year++ {
		now, was := graphs[year], graphs[year-1]
		deferredBefore := 0.0
		if year > 1 {
			deferredBefore = valueOf(was, "gasb68.outflows") - valueOf(was, "gasb68.inflows")
		}
		want := valueOf(now, "gasb67.net_liability") - valueOf(was, "gasb67.net_liability") + valueOf(now, "statement.employer") -
			(valueOf(now, "gasb68.outflows") - valueOf(now, "gasb68.inflows") - deferredBefore)
		if got := valueOf(now, "gasb68.expense"); got != want {
			t.Errorf("year %d: expense by component = %.0f, by balances %.0f", year, got, want)
		}
		for id, wantedIn := range map[figure.ID]int{"gasb67.assumption_changes": 3, "gasb67.benefit_changes": 4} {
			if got := valueOf(now, id); (got > 0) != (year == wantedIn) || got < 0 {
				t.Errorf("year %d: %s = %.0f", year, id, got)
			}
		}
	}
	first, last := graphs[1], graphs[5]
	if got, want := valueOf(last, "gasb68.investment.layer4.recognized"), valueOf(first, "gasb68.investment.amount")/5; !(math.Abs(got-want) <= 1) {
		t.Errorf("the first loss's last fifth = %.0f, want %.0f", got, want)
	}
	if left := valueOf(last, "gasb68.investment.layer4.balance"); left != 0 {
		t.Errorf("%.0f of the first loss is left after five years", left)
	}
	// Nothing but the return departed from the assumptions in the first year.
	if got := valueOf(first, "gasb67.experience"); !(math.Abs(got) < 0.0001*valueOf(first, "gasb67.liability")) {
		t.Errorf("experience in a year that went as assumed = %.0f", got)
	}

	histories, _ := filepath.Glob(filepath.Join(folders[5].dir, "history", "*.csv"))
	for _, name := range histories {
		text, _ := os.ReadFile(name)
		folders[5].write(filepath.Join("history", filepath.Base(name)), regexp.MustCompile(`(?m)^gasb68.(investment.amount|projected_earnings),.*\n`).ReplaceAllString(string(text), ""))
	}
	folders[5].wantFailure("pension_expense")
}

// withoutAccounts is the city with no earlier accounts, so that history has only the funding valuations.
func withoutAccounts(t *testing.T) example {
	t.Helper()
	return newExample(t, "city").write("projection.toml", "").edit("history/funding.csv", `^gasb.*\n`, "")
}

// The city's gains on market value were 1,850,000, 1,400,000, 600,000 and -9,300,000. A fifth of
// each is recognized this year, and three, two, one and no fifths are left.
func TestEarlierDeferralsAreDerivedOrNamed(t *testing.T) {
	t.Parallel()
	e := withoutAccounts(t)
	g := e.clean("leaves out earlier years' deferrals.* experience gains and losses of 2018 to 2025 and the changes of assumptions of 2018 to 2025")
	wantNear(t, g, "gasb68.investment.recognized", valueOf(g, "gasb68.investment.layer0.recognized")+1_090_000, 0)
	wantNear(t, g, "gasb68.investment.balance", valueOf(g, "gasb68.investment.layer0.balance")-1_790_000, 0)
	wantText(t, e.exhibit("gasb68_expense"), "are incomplete")

	// A year's amount follows from its changes in the liability, and its period from the year before.
	e.write("accounting.toml", "[accounting.gasb67]\n[accounting.gasb68]\nfirst_year = 2025\n").
		write("history/accounting.csv", "figure,2025,2024\ngasb67.experience,800000,\ngasb68.assumptions.amount,0,\ngasb68.remaining_service,,8\n")
	g = e.clean()
	wantNear(t, g, "gasb68.experience.layer1.recognized", 100_000, 0)
	wantNear(t, g, "gasb68.experience.layer1.balance", 600_000, 0)

	// Last year's report held that layer, 700,000, and none of the investment gains: 1,480,000 + 840,000 + 240,000 - 1,860,000.
	g = e.write("history/reported.csv", "figure,2025\ngasb68.deferred,700000\n").
		edit("history/accounting.csv", "^gasb67.experience", "gasb68.experience.amount").clean("opens on a restated balance")
	wantNear(t, g, "gasb68.restatement", -700_000, 0)
	e.write("history/reported.csv", "figure,2025\ngasb68.deferred,650000\n").wantFailure("pension_expense")
}

// serviceLeft is the years that a simulated member will work, when those who leave work a part of their last year.
func serviceLeft(age int, lastYear float64) float64 {
	years := 0.0
	for staying := 1.0; staying > 0; age++ {
		leaving := 0.0
		for _, exit := range exitRates(age) {
			leaving += exit.rate
		}
		years += staying * (1 - leaving + leaving*lastYear)
		staying *= 1 - leaving
	}
	return years
}

func TestRemainingServiceIsTakenAtTheStartOfTheYear(t *testing.T) {
	t.Parallel()
	service, members := 0.0, 0.0
	for _, l := range simulatedMembers(0) {
		if members += l.weight; l.status == "active" {
			service += l.weight * serviceLeft(l.age, 0)
		}
	}
	folders, graphs := simulation{years: 1, files: map[string]string{"accounting.toml": gasbSettings}}.run(t)
	wantNear(t, graphs[0], "gasb68.future_service", service, 1e-6)
	wantNear(t, graphs[1], "gasb68.service_life", service/members, 0.005)

	// The cost method makes no difference, and exits at mid-year add half a year for those under 65.
	e := folders[0].edit("valuation.toml", "entry_age_percent", "unit_credit")
	wantNear(t, e.figures(pipeline.Options{}), "gasb68.future_service", service, 1e-6)
	e.write("census/2030.csv", "id,status,sex,birth_date,service,pay\n1,active,F,1980-06-30,10,50000\n").
		edit("valuation.toml", `^timing = "start"`, `timing = "middle"`).edit("valuation.toml", `^decrement.retirement.rate.*`, `decrement.retirement.rate = "if(age >= 52, 1, 0)"`).
		edit("valuation.toml", `^(decrement.(disability|death|withdrawal).rate).*`, `$1 = "0"`)
	wantNear(t, e.figures(pipeline.Options{}), "gasb68.future_service", 2.5, 1e-6)
}

func TestCoveredPayrollIsThePayOfTheYearEnded(t *testing.T) {
	t.Parallel()
	e := withoutAccounts(t)
	wantNear(t, e.figures(pipeline.Options{}), "gasb67.payroll", 16_690_000, 0) // the 2025 census
	wantText(t, e.exhibit("gasb67_ratios"), "covered payroll of 2025 is not on record")
	e.edit("assumptions.toml", `^\[assumptions\]`, "$0\ncensus_pay = 'last_year'")
	wantNear(t, e.figures(pipeline.Options{}), "gasb67.payroll", 17_280_000, 0) // the 2026 census
	e.write("inputs/accounting.csv", "figure,value\ngasb67.payroll,17000000\n")
	wantNear(t, e.figures(pipeline.Options{}), "gasb67.payroll", 17_000_000, 0)
}

func TestMinimumLiabilityIsNoPartOfTheAccounts(t *testing.T) {
	t.Parallel()
	settings := simulation{years: 1, files: map[string]string{"accounting.toml": gasbSettings}}
	_, plain := settings.run(t)
	settings.files["valuation.toml"] = simulatedSettings + "minimum_liability = '3 * pay'\n[funding.amortization]\nyears = 20\n"
	_, floored := settings.run(t)
	if valueOf(floored[1], "liability.total") < 1.05*valueOf(plain[1], "liability.total") {
		t.Fatal("the minimum does not bind")
	}
	for _, id := range []figure.ID{"liability", "low.liability", "high.liability", "normal_cost", "opening", "service_cost", "benefit_changes", "assumption_changes"} {
		wantNear(t, floored[1], "gasb67."+id, valueOf(plain[1], "gasb67."+id), 3) // funding rounds each benefit's line
	}
}

func TestFundingAndAccountsOpenOnTheSameLiability(t *testing.T) {
	t.Parallel()
	folders, graphs := simulation{years: 1, files: map[string]string{"accounting.toml": gasbSettings}}.run(t)
	e, reported := folders[1], valueOf(graphs[0], "liability.total")
	opensAlike := func() {
		t.Helper()
		g := e.figures(pipeline.Options{})
		wantNear(t, g, "gasb67.opening", valueOf(g, "prior.liability.total"), 0)
		wantNear(t, g, "gasb67.service_cost", valueOf(g, "prior.normal_cost.gross"), 3)
		wantNear(t, g, "gasb68.expense", valueOf(g, "gasb68.expense_from_balances"), 0)
		wantNear(t, g, "prior.gasb67.liability", reported, 0)
	}
	opensAlike()

	e.edit("census/2030.csv", `,50000.00,`, ",55000.00,") // last year's census is corrected
	opensAlike()

	if err := os.Remove(filepath.Join(e.dir, "census", "2030.csv")); err != nil {
		t.Fatal(err)
	}
	e.edit("history/2030.csv", `^gasb67.(liability|normal_cost),.*\n`, "")
	opensAlike()

	e.write("history/audited.csv", "figure,2030\ngasb67.liability,8000000\n")
	result, _ := pipeline.Check(t.Context(), e.dir, pipeline.Options{})
	wantText(t, strings.Join(result.Warnings, "\n"), "the funding valuation opens on")
}

func TestTheCitysDisclosuresFollowFromTheirParts(t *testing.T) {
	t.Parallel()
	const library = "allocation.line.example_public_library.gasb68"
	g := newExample(t, "city").write("projection.toml", "").
		write("history/shares.csv", "figure,2025\n"+library+".proportion,10%\n").figures(pipeline.Options{})
	const position, payroll = 71_177_000, 16_690_000 // the statement, and the 2025 census
	wantNear(t, g, "gasb67.of_payroll", (valueOf(g, "gasb67.liability")-position)/payroll, 0.00005)
	for _, side := range []figure.ID{"gasb67.low", "gasb67.high"} {
		wantNear(t, g, side+".net_liability", valueOf(g, side+".liability")-position, 0)
	}

	// Five years on, three layers are left: this year's, 2025's and 2024's, which have run 6, 7 and 8 years.
	life := valueOf(g, "gasb68.service_life")
	later := valueOf(g, "gasb68.experience.amount")*(life-6)/life + 210_000*1.2/8.2 - 340_000*0.2/8.2
	wantNear(t, g, "gasb68.experience.future.later", later, 1.5) // each layer is rounded

	// The library's share of payroll fell from 10% to 9.0625%. It sheds that much of the opening
	// liability, and of the opening deferred outflows, which count the other way.
	opening := valueOf(g, "prior.gasb67.net_liability") - valueOf(g, "gasb68.opening_deferred")
	wantNear(t, g, library+".shift", -0.009375*opening, 0.5)
}
