package valuation_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/folder"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/valuation"
)

const today plan.Date = 20200630

// makeham is the Standard Ultimate Life Table.
func makeham(age int) float64 {
	const a, b, c = 0.00022, 2.7e-6, 1.124
	return 1 - math.Exp(-a-b*math.Pow(c, float64(age))*(c-1)/math.Log(c))
}

func byAge(rate func(age int) float64) string {
	var text strings.Builder
	text.WriteString("age,rate\n")
	for age := range 121 {
		fmt.Fprintf(&text, "%d,%.17f\n", age, rate(age))
	}
	return text.String()
}

// statement is the least that a folder must have besides the engine's files.
const statement = "account,category,amount\nCash,cash,1\n"

func readFolder(files map[string]string) (*plan.Plan, error) {
	fsys := fstest.MapFS{
		"accounting.toml": {Data: []byte("funding.amortization.years = 20")},
		"statement.csv":   {Data: []byte(statement)},
	}
	for name, text := range files {
		fsys[name] = &fstest.MapFile{Data: []byte(text)}
	}
	return folder.Read(fsys)
}

// townWith reads the made-up plan, with changes written as a basis is.
func townWith(changes ...string) (*plan.Plan, error) {
	text, err := os.ReadFile("testdata/town/valuation.toml")
	if err != nil {
		return nil, err
	}
	// A basis cannot change the date or the payroll, so those go to the plan itself.
	main, membership, basis := string(text), "", "[basis.changed]"
	for _, change := range changes {
		if date, moves := strings.CutPrefix(change, "valuation.date = "); moves {
			main = strings.Replace(main, "date = 2020-06-30", "date = "+date, 1)
		} else if strings.HasPrefix(change, "membership.") {
			membership += change + "\n"
		} else {
			basis += "\n" + change
		}
	}
	p, err := readFolder(map[string]string{
		"valuation.toml":  main,
		"census.toml":     membership,
		"provisions.toml": basis,
		"healthy.csv":     byAge(makeham),
		"improvement.csv": byAge(townImprovement),
		"short.csv":       "age,rate\n50,0.01\n51,0.6\n",
	})
	if err != nil {
		return nil, err
	}
	for _, warning := range p.Warnings {
		if strings.Contains(warning.Cause, "on every basis") {
			return nil, warning
		}
	}
	p.Settings, p.Prior, p.Bases = p.Bases[0].Settings, p.Bases[0].Settings, nil
	return p, nil
}

func town(t testing.TB, changes ...string) *plan.Plan {
	t.Helper()
	p, err := townWith(changes...)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// person is a census row with its one further column.
type person struct {
	census.Member
	veteran float64
}

func censusOf(people ...person) *census.Census {
	c := &census.Census{Files: []string{"census.csv"}, Extra: []census.Column{{Name: "veteran", Numbers: []float64{}}}}
	for i, p := range people {
		p.Line = int32(i + 2) //nolint:gosec // tests have few rows
		c.Members, c.Extra[0].Numbers = append(c.Members, p.Member), append(c.Extra[0].Numbers, p.veteran)
	}
	return c
}

func reviewOf(current, prior *census.Census) census.Review {
	if prior == nil {
		return census.Review{Current: current}
	}
	return census.Review{Current: current, Prior: prior, Match: census.NewMatch(census.NewIndex(current), census.NewIndex(prior))}
}

func run(t testing.TB, p *plan.Plan, c *census.Census, options valuation.Options) *valuation.Results {
	t.Helper()
	results, err := valuation.Run(t.Context(), p, reviewOf(c, nil), options)
	if err != nil {
		t.Fatal(err)
	}
	return results
}

func inCents(dollars float64) census.Cents { return census.Cents(math.Round(100 * dollars)) }

// randomPeople draws members of every status. Ages come from a few, so that batches hold several.
func randomPeople(seed uint64, n int, date plan.Date, weight float64) []person {
	r := rand.New(rand.NewPCG(seed, 1)) //nolint:gosec // seeded on purpose
	between := func(low, high float64) float64 { return low + r.Float64()*(high-low) }
	ago := func(years float64) plan.Date { return date.AddDays(-int(365.25 * years)) }
	people := make([]person, n)
	for i := range people {
		p := &people[i]
		p.ID, p.Weight, p.Sex = fmt.Sprint("m", i), weight, []census.Sex{census.Male, census.Female}[r.IntN(2)]
		p.Status = []census.Status{0, 0, 0, 0, 0, census.NonContributing, census.Deferred, census.Retired, census.Retired, census.Disabled, census.Beneficiary}[r.IntN(11)]
		p.veteran = float64(r.IntN(5) / 4)
		switch p.Status {
		case census.Active, census.NonContributing:
			age := float64(26+8*r.IntN(7)) + r.Float64()
			p.Birth, p.Service = ago(age), min(float64(3*r.IntN(12)), math.Floor(age-22))+r.Float64()
			p.Hired, p.Pay = ago(p.Service), inCents(between(30e3, 120e3))
			p.Balance = inCents(p.Pay.Dollars() * p.Service * between(0.02, 0.2))
		case census.Deferred:
			p.Birth, p.Hired, p.Benefit = ago(between(35, 58)), ago(between(9, 14)), inCents(between(3e3, 20e3))
		default:
			p.Birth, p.Retired, p.Benefit = ago(between(55, 100)), ago(between(0.1, 15)), inCents(between(5e3, 70e3))
			if p.Status == census.Retired {
				p.Form = []string{"", "joint", "pop_up", "certain", "cash_refund"}[r.IntN(5)]
				p.SpouseBirth, p.Balance = ago(between(50, 95)), inCents(between(0, 200e3))
			}
		}
	}
	return people
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.6f, want %.6f within %g", what, got, want, tolerance)
	}
}

var methods = []plan.CostMethod{plan.ProjectedUnitCredit, plan.UnitCredit, plan.EntryAgePercent, plan.EntryAgeDollar}

func setting(key string, word plan.CostMethod) string { return fmt.Sprintf("%s = %q", key, word) }
