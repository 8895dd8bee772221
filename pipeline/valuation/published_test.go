package valuation_test

import (
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/valuation"
)

func read(t *testing.T, files map[string]string) *plan.Plan {
	t.Helper()
	files["valuation.toml"] = "format = 1\nplan.name = \"Test\"\n" + files["valuation.toml"]
	p, err := readFolder(files)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// factor is the value of 1 a year to a member of an exact age.
func factor(t *testing.T, p *plan.Plan, status census.Status, sex census.Sex, age int) float64 {
	t.Helper()
	m := census.Member{ID: "1", Status: status, Sex: sex, Birth: p.Valuation.Date.AddYears(-age), Benefit: 1e8, Weight: 1}
	return run(t, p, censusOf(person{Member: m}), valuation.Options{}).Main.Total().Liability.Dollars() / 1e6
}

// Dickson, Hardy and Waters, Actuarial Mathematics for Life Contingent Risks: the table at 5%.
func TestStandardUltimateLifeTable(t *testing.T) {
	p := read(t, map[string]string{"sult.csv": byAge(makeham), "valuation.toml": `
valuation = { date = 2020-06-30, interest = "5%" }
provisions.payments_per_year = 1
assumptions = { mortality.retired = "sult", table.sult.file = "sult.csv" }`})
	for age, want := range map[int]float64{20: 19.9664, 45: 17.8162, 65: 13.5498} {
		near(t, fmt.Sprint("the annuity-due at ", age), factor(t, p, census.Retired, census.Male, age), want, 0.00005)
	}
}

// A textbook member: of 104,687.7 aged 55, 27,925.6 retire at 60 and 64,949.4 at 61.
func TestWorkedActiveMember(t *testing.T) {
	m := census.Member{ID: "1", Sex: census.Male, Birth: today.AddYears(-55), Service: 25, Pay: 50000_00, Weight: 1}
	for method, want := range map[plan.CostMethod][2]float64{plan.ProjectedUnitCredit: {220352, 8814}, plan.UnitCredit: {186249, 13261}} {
		p := read(t, map[string]string{"sult.csv": byAge(makeham), "valuation.toml": `
valuation = { date = 2020-06-30, interest = "5%" }
provisions.benefit.pension = { on = ["retirement"], amount = "1.6% * service * final_average_pay(3)" }
[assumptions]
timing = "start"
census_pay = "last_year"
pay_increase = "3%"
mortality.retired = "sult"
table.sult.file = "sult.csv"
decrement.retirement.rate = "if(age == 60, 27925.6 / 104687.7, if(age == 61, 64949.4 / (104687.7 - 27925.6), 0))"
decrement.withdrawal.rate = "age == 61"
` + setting("method", method)})
		got := run(t, p, censusOf(person{Member: m}), valuation.Options{}).Main.Total()
		near(t, string(method)+" liability", got.Liability.Dollars(), want[0], 5)
		near(t, string(method)+" normal cost", got.NormalCost.Dollars(), want[1], 5)
	}
}

// sharedTables finds the Society of Actuaries' files, which are not part of the repository.
func sharedTables(t *testing.T) map[string]string {
	t.Helper()
	names, _ := filepath.Glob("../../../shared/mortality/*")
	if len(names) == 0 {
		t.Skip("the Society of Actuaries' tables are not in ../shared/mortality")
	}
	files := map[string]string{}
	for _, name := range names {
		text, err := os.ReadFile(name) //nolint:gosec // test data
		if err != nil {
			t.Fatal(err)
		}
		files[filepath.Base(name)] = string(text)
	}
	return files
}

// The Society of Actuaries' Pub-2010 report, table D.1, and its RP-2000 report, table 8-2A.
func TestPublishedAnnuityFactors(t *testing.T) {
	files := sharedTables(t)
	table := func(name, file, more string) string {
		return fmt.Sprintf("table.%s = { male.file = \"%s_m.xml\", female.file = \"%[2]s_f.xml\"%s }\n", name, file, more)
	}
	const mp = `, improvement = "scale", base_year = 2010`
	bases := map[string]struct {
		assumptions string
		tolerance   float64
	}{
		"rp2000": {"mortality.retired = 'rp'\n" + table("rp", "rp2000_combined_healthy", ""), 0.0001},
		"rp2000+aa": {"mortality.retired = 'rp'\n" + table("scale", "scale_aa", "") +
			table("rp", "rp2000_combined_healthy", `, improvement = "scale", base_year = 2000`), 0.0005},
		"pubt2010+mp2017": {"mortality.retired = 'if(age < 62, employee, retiree)'\n" + table("scale", "scale_mp2017", "") +
			table("employee", "pubt2010_employee", mp) + table("retiree", "pubt2010_retiree", mp), 0.0001},
	}
	rows, err := csv.NewReader(strings.NewReader(files["annuity-factors.csv"])).ReadAll()
	if err != nil || len(rows) != 39 {
		t.Fatalf("want 38 factors, got %d rows and %v", len(rows), err)
	}
	plans := map[string]*plan.Plan{}
	for _, row := range rows[1:] {
		if plans[row[0]] == nil {
			files["valuation.toml"] = fmt.Sprintf("valuation = { date = %s-06-30, interest = '7%%' }\nprovisions.deferred_age = %s\n[assumptions]\n%s",
				row[1], row[4], bases[row[0]].assumptions)
			plans[row[0]] = read(t, files)
		}
		age, _ := strconv.Atoi(row[3])
		want, _ := strconv.ParseFloat(row[5], 64)
		sex := map[string]census.Sex{"m": census.Male, "f": census.Female}[row[2]]
		near(t, strings.Join(row[:5], " "), factor(t, plans[row[0]], census.Deferred, sex, age), want, bases[row[0]].tolerance)
	}
}
