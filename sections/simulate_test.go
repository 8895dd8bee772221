package sections_test

import (
	"cmp"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline"
	"github.com/annuary/annuary/pipeline/figure"
)

// A small plan whose years are played out here, apart from the engine. Each member is split into a
// row for every way the years can go, weighted by its probability, so that decrements fall exactly
// as assumed.

const (
	firstSimulated   = 2030
	assumedInterest  = 0.07
	assumedRaise     = 0.03
	assumedMortality = 0.04
)

const simulatedSettings = `format = 2
plan.name = "Simulated plan"
[valuation]
date = 2030-06-30
interest = "7%"
[provisions]
contribution = "5% * pay"
payments_per_year = 1
[provisions.benefit.pension]
on = ["retirement", "disability"]
amount = "2% * service * pay"
[provisions.benefit.severance]
on = ["withdrawal", "death"]
pays = "lump_sum"
amount = "10% * service * pay"
[assumptions]
method = "entry_age_percent"
timing = "start"
pay_increase = "3%"
mortality.retired = "4%"
decrement.retirement.rate = "if(age >= 65, 1, if(age >= 60, 25%, 0))"
decrement.withdrawal.rate = "if(age < 60, 4%, 0)"
decrement.disability.rate = "if(age < 60, 1%, 0)"
decrement.death.rate = "if(age < 65, 1%, 0)"
`

type exitRate struct {
	status string // afterwards
	reason string
	rate   float64
}

func exitRates(age int) []exitRate {
	switch {
	case age >= 65:
		return []exitRate{{"retired", "", 1}}
	case age >= 60:
		return []exitRate{{"retired", "", 0.25}, {"left", "died", 0.01}}
	}
	return []exitRate{{"left", "withdrew", 0.04}, {"disabled", "", 0.01}, {"left", "died", 0.01}}
}

// life is a row of the census, and what will become of it. Years count from the first valuation.
type life struct {
	id, age, service     int
	pay, benefit, weight float64
	status, reason       string
	exit                 exitRate
	exitYear, deathYear  int // -1 for not within the simulation
}

// outcomes splits a life by everything that can happen from year on.
func (l life) outcomes(year, years int) []life {
	if year == years || l.weight == 0 {
		return []life{l}
	}
	var all []life
	stays := l
	if l.status == "active" && l.exitYear < 0 {
		for _, exit := range exitRates(l.age + year) {
			leaves := l
			leaves.exit, leaves.exitYear, leaves.weight = exit, year, l.weight*exit.rate
			stays.weight -= leaves.weight
			if exit.status == "left" {
				all = append(all, leaves)
			} else {
				all = append(all, leaves.outcomes(year, years)...)
			}
		}
	} else {
		dies := l
		dies.deathYear, dies.weight = year, l.weight*assumedMortality
		stays.weight -= dies.weight
		all = append(all, dies)
	}
	if stays.weight > 0 {
		all = append(all, stays.outcomes(year+1, years)...)
	}
	return all
}

// simulation plays out consecutive valuations. What is left unset goes as assumed.
type simulation struct {
	years   int                                        // after the first valuation
	assets  float64                                    // at the first valuation; by default a little more than the liability
	files   map[string]string                          // further files of the first folder
	funding string                                     // TOML for the funding policy
	returns map[int]float64                            // by year, from 0
	raises  map[int]float64                            // by year, from 0
	paid    func(year int, last *figure.Graph) float64 // by the employer at mid-year; by default contribution.total
	prepare func(year int, next example)               // edits the folder after that year, before it is valued
}

// run returns each year's folder and figures. Every folder but the first is made by Next.
func (s simulation) run(t *testing.T) ([]example, []*figure.Graph) {
	t.Helper()
	if s.funding == "" {
		s.funding = "[funding.assets]\nmethod = 'write_up'\nrecognition = '20%'\n[funding.amortization]\nyears = 20\n"
	}
	lives, assets := simulatedMembers(s.years), cmp.Or(s.assets, 9_000_000)
	e := example{t, t.TempDir()}.write("valuation.toml", simulatedSettings+s.funding).
		write("statement.csv", fmt.Sprintf("account,category,amount\nInvestments,investment,%.0f\n", assets))
	for name, text := range s.files {
		e.write(name, text)
	}
	var folders []example
	var graphs []*figure.Graph
	for year := 0; ; year++ {
		e.write(fmt.Sprintf("census/%d.csv", firstSimulated+year), simulatedCensus(lives, year))
		result, err := pipeline.Check(t.Context(), e.dir, pipeline.Options{})
		if err != nil {
			t.Fatalf("%d: %v", firstSimulated+year, err)
		}
		folders, graphs = append(folders, e), append(graphs, result.Figures)
		if year == s.years {
			return folders, graphs
		}
		next := example{t, t.TempDir()}
		if _, err := pipeline.Next(t.Context(), e.dir, next.dir, pipeline.Options{}); err != nil {
			t.Fatal(err)
		}
		var statement string
		lives, assets, statement = s.pass(year, lives, assets, result.Figures)
		if e = next.write("statement.csv", statement); s.prepare != nil {
			s.prepare(year, e)
		}
	}
}

func simulatedMembers(years int) []life {
	var lives []life
	for i := range 16 {
		l := life{age: 28 + 3*i, weight: 3, status: "active", exitYear: -1, deathYear: -1}
		if l.age > 64 {
			l.status, l.benefit = "retired", float64(20_000+1_000*i)
		} else {
			l.service, l.pay = 1+2*i, float64(50_000+2_500*i)
		}
		lives = append(lives, l.outcomes(0, years)...)
	}
	for i := range lives {
		lives[i].id = i + 1
	}
	return lives
}

func simulatedCensus(lives []life, year int) string {
	var text strings.Builder
	text.WriteString("id,status,sex,birth_date,service,pay,benefit,exit_reason,exit_date,type,weight\n")
	for _, l := range lives {
		rest := fmt.Sprintf(",,%.2f,,", l.benefit)
		switch l.status {
		case "active":
			rest = fmt.Sprintf("%d,%.2f,,,", l.service+year, l.pay)
		case "left":
			rest = fmt.Sprintf(",,,%s,%d-01-01", l.reason, firstSimulated+year)
		}
		// One who retired and died within the year says how they left service.
		decrement := ""
		if l.status == "left" && l.exitYear == year-1 {
			decrement = map[string]string{"retired": "retirement", "disabled": "disability"}[l.exit.status]
		}
		fmt.Fprintf(&text, "%d,%s,F,%d-06-30,%s,%s,%.14f\n", l.id, l.status, firstSimulated-l.age, rest, decrement, l.weight)
	}
	return text.String()
}

func orAssumed(actual map[int]float64, year int, assumed float64) float64 {
	if value, ok := actual[year]; ok {
		return value
	}
	return assumed
}

// pass plays one year. What falls due at its start is paid at mid-year, with interest as assumed.
func (s simulation) pass(year int, lives []life, assets float64, last *figure.Graph) (survivors []life, closing float64, statement string) {
	var members, pensions, lumpSums float64
	for _, l := range lives {
		if l.status == "left" {
			continue
		}
		if l.exitYear == year {
			earned := float64(l.service+year) * l.pay / (1 + assumedRaise)
			if l.status, l.reason, l.benefit = l.exit.status, l.exit.reason, 0.02*earned; l.status == "left" {
				lumpSums, l.benefit = lumpSums+l.weight*0.10*earned, 0
			}
		}
		if pensions += l.weight * l.benefit; l.status == "active" {
			members += l.weight * 0.05 * l.pay
			l.pay *= 1 + orAssumed(s.raises, year, assumedRaise)
		}
		if l.deathYear == year {
			l.status, l.reason = "left", "died"
		}
		survivors = append(survivors, l)
	}
	employer := valueOf(last, "contribution.total")
	if s.paid != nil {
		employer = math.Round(s.paid(year, last))
	}
	midYear := func(due float64) float64 { return math.Round(due * math.Sqrt(1+assumedInterest)) }
	members, pensions, lumpSums = math.Round(members), midYear(pensions), midYear(lumpSums)
	flow, rate := members+employer-pensions-lumpSums, orAssumed(s.returns, year, assumedInterest)
	income := math.Round(assets*rate + flow*(math.Sqrt(1+rate)-1))
	closing = assets + flow + income
	return survivors, closing, fmt.Sprintf(`account,category,amount
Investments,investment,%.0f
Members,member,%.0f
Employer,employer,%.0f
Income,investment_income,%.0f
Pensions,allowance,%.0f
Lump sums,refund,%.0f
`, closing, members, employer, income, pensions, lumpSums)
}

// valueOf is NaN for a figure that is missing, so that no comparison with it passes.
func valueOf(g *figure.Graph, id figure.ID) float64 {
	if f := g.Figure(id); f != nil && !f.NA {
		return f.Value.InexactFloat64()
	}
	return math.NaN()
}
