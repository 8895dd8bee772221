package pipeline

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/figure"
)

// The simulated plan has two cost groups, of which the police have their own rate of withdrawal.
// Its ageing, and what is expected of it, are worked out here without the engine.
var simulatedPlan = map[string]string{
	"valuation.toml": `format = 1
plan.name = "Simulated"
valuation = { date = 2026-06-30, interest = "7%" }
funding.amortization.years = 20
disclosures.inflation = "2.5%"
cost_group.general.label = "General"
cost_group.police.assumptions.define.turnover = "3%"

[study]
confidence = "99%"
tolerance = "10%"
inflation = { 2022 = "3.5%", 2023 = "3.5%", 2024 = "3.5%", 2025 = "3.5%", 2026 = "3.5%" }

[provisions]
benefit.pension = { on = ["retirement", "disability"], amount = "2% * service * pay" }
benefit.nothing = { on = ["termination", "death"], pays = "lump_sum", amount = "0" }

[assumptions]
pay_increase = "if(service < 5, 6%, 4%)"
mortality.retired = "healthy"
define.turnover = "if(service < 3, 12%, 4%)"
decrement.retirement.rate = "if(age >= 70, 1, if(age >= 60, 20%, 0))"
decrement.termination = { cause = "withdrawal", rate = "if(age >= 60, 0, turnover)" }
decrement.disability.rate = "0.4%"
decrement.death.rate = "0.3%"
table.healthy = { file = "rates/life.csv", improvement = "scale", base_year = 2010 }
table.scale.file = "rates/scale.csv"
`,
	"rates/life.csv":  "age,male,female\nunder 75,2%,1.5%\n75 to 109,8%,6%\n110+,1,1\n",
	"rates/scale.csv": "age,rate\n0+,2%\n",
	"statement.csv":   "cost_group,account,category,amount\ngeneral,Fund,investment,900000000\npolice,Fund,investment,300000000\n",
}

// trueMultiples are of the assumed rates, and what the study must recover.
var trueMultiples = map[string]float64{"retirement": 0.75, "termination": 1.4, "disability": 1, "death": 1.5, "retired_mortality": 1.25}

// trueExtraRaise is on top of the assumed, and one point of it is inflation.
const trueExtraRaise = 0.015

type simulatedMember struct {
	id, born, service int
	sex, group        string
	status, reason    string
	amount            float64
	leftIn            int
}

// assumed gives the member's rates for the year that starts in the middle of a calendar year. All are born on June 1.
func (m *simulatedMember) assumed(year int) map[string]float64 {
	age := year - m.born
	if m.status != "active" {
		q := map[string][2]float64{"male": {0.02, 0.08}, "female": {0.015, 0.06}}[m.sex][min(age/75, 1)]
		return map[string]float64{m.status + "_mortality": q * math.Pow(0.98, float64(year-2010))}
	}
	rates := map[string]float64{"disability": 0.004, "death": 0.003}
	switch {
	case age >= 70:
		rates["retirement"] = 1 - 0.004 - 0.003
	case age >= 60:
		rates["retirement"] = 0.2
	case m.group == "police":
		rates["termination"] = 0.03
	case m.service < 3:
		rates["termination"] = 0.12
	default:
		rates["termination"] = 0.04
	}
	return rates
}

// simulate writes a census every so many years, and returns the true totals by figure.
func simulate(t *testing.T, every, first int) (dir string, truth map[figure.ID]float64) {
	t.Helper()
	dir, truth = t.TempDir(), map[figure.ID]float64{}
	for name, text := range simulatedPlan {
		writeFile(t, dir, name, text)
	}
	random := rand.New(rand.NewPCG(17, 2))
	var members []*simulatedMember
	add := func(status string, year, age, service int) {
		members = append(members, &simulatedMember{
			id: len(members) + 1, born: year - age, service: service, status: status, amount: 30000 * math.Exp(random.Float64()),
			sex: []string{"male", "female"}[random.IntN(2)], group: []string{"general", "general", "police"}[random.IntN(3)],
		})
	}
	for range 6000 {
		age := 25 + random.IntN(43)
		add("active", first, age, random.IntN(age-22))
	}
	for range 3000 {
		add("retired", first, 60+random.IntN(30), 0)
	}
	for year := first; ; year++ {
		if (year-first)%every == 0 {
			writeFile(t, dir, fmt.Sprintf("census/%d.csv", year), simulatedCensus(members, year-every))
		}
		if year == 2026 {
			return dir, truth
		}
		for _, m := range members {
			if m.status != "left" {
				m.age(random, year, truth)
			}
		}
		for range 500 {
			add("active", year+1, 25+random.IntN(20), 0)
		}
	}
}

func (m *simulatedMember) age(random *rand.Rand, year int, truth map[figure.ID]float64) {
	draw, rates, exit := random.Float64(), m.assumed(year), ""
	for _, name := range []string{"disability", "death", "termination", "retirement", "retired_mortality", "disabled_mortality"} {
		rate, open := rates[name]
		if !open {
			continue
		}
		id := figure.ID("study." + name)
		truth[id+".exposure"]++
		truth[id+".expected"] += rate
		truth[id+".amounts.expected"] += rate * math.Round(m.amount)
		truth[id+".group."+figure.ID(m.group)+".expected"] += rate
		truth[id+".sex."+figure.ID(m.sex)+".exposure"]++
		if multiple, differs := trueMultiples[name]; differs {
			rate *= multiple
		}
		if draw -= rate; draw < 0 && exit == "" {
			exit = name
			truth[id+".actual"]++
			truth[id+figure.ID(fmt.Sprintf(".year.%d.actual", year+1))]++
		}
	}
	switch exit {
	case "":
		if m.status == "active" {
			m.service++
			m.amount *= 1 + map[bool]float64{true: 0.06, false: 0.04}[m.service < 5] + trueExtraRaise + 0.03*random.NormFloat64()
		}
	case "retirement":
		m.status = "retired"
	case "disability":
		m.status = "disabled"
	case "termination":
		m.status, m.reason, m.leftIn = "left", "withdrew", year
	default:
		m.status, m.reason, m.leftIn = "left", "died", year
	}
}

func simulatedCensus(members []*simulatedMember, lastCensus int) string {
	var text strings.Builder
	text.WriteString("id,status,sex,birth_date,cost_group,service,pay,benefit,exit_reason\n")
	for _, m := range members {
		rest := fmt.Sprintf(",,%.0f,", m.amount)
		switch {
		case m.status == "active":
			rest = fmt.Sprintf("%d,%.0f,,", m.service, m.amount)
		case m.status == "left" && m.leftIn < lastCensus:
			continue
		case m.status == "left":
			rest = ",,," + m.reason
		}
		fmt.Fprintf(&text, "%d,%s,%s,%d-06-01,%s,%s\n", m.id, m.status, m.sex, m.born, m.group, rest)
	}
	return text.String()
}

// studied runs a study as far as its text, and leaves out the renderers.
func studied(t *testing.T, dir string) *studyRun {
	t.Helper()
	s := newStudyRun(dir, Options{})
	must(t, s.through(t.Context(), s.readSettings, s.follow, s.compose))
	return s
}

func (s *studyRun) number(t *testing.T, id figure.ID) float64 {
	t.Helper()
	f := s.figures.Figure(id)
	if f == nil || f.NA {
		t.Fatalf("the study has no value for %s", id)
	}
	return f.Value.InexactFloat64()
}

func (s *studyRun) want(t *testing.T, id figure.ID, want, tolerance float64) {
	t.Helper()
	if got := s.number(t, id); math.Abs(got-want) > tolerance {
		t.Errorf("%s is %v, and should be %v", id, got, want)
	}
}

func (s *studyRun) wantWithin(t *testing.T, id figure.ID, truth float64) {
	t.Helper()
	if low, high := s.number(t, id+".low"), s.number(t, id+".high"); truth < low || truth > high {
		t.Errorf("the interval of %s is %.3f to %.3f, and the truth is %.3f", id, low, high, truth)
	}
}

func (s *studyRun) wantTrueRates(t *testing.T) {
	t.Helper()
	for name, multiple := range trueMultiples {
		id := figure.ID("study." + name)
		s.wantWithin(t, id, multiple)
		s.wantWithin(t, id+".amounts", multiple)
		if finding, _ := s.figures.Word(id + ".finding"); (finding == "Within chance") != (multiple == 1) {
			t.Errorf("the finding for %s, at %v times the assumed rates, is %q", name, multiple, finding)
		}
	}
	// The study takes out the point by which inflation was above the assumed.
	s.wantWithin(t, "study.pay", 1+(trueExtraRaise-0.01)/s.number(t, "study.pay.assumed_rate"))
}

func TestAStudyRecoversSimulatedRatesAndItsProposalsGiveThem(t *testing.T) {
	t.Parallel()
	dir, truth := simulate(t, 1, 2021)
	s := studied(t, dir)
	for id, want := range truth {
		s.want(t, id, want, map[bool]float64{true: 0.51, false: 1e-6}[strings.Contains(string(id), "amounts")])
	}
	s.wantTrueRates(t)
	s.wantWithin(t, "study.termination.group.police", trueMultiples["termination"])
	s.want(t, "study.pay.service.2.assumed_rate", 0.06, 1e-6)
	s.want(t, "study.pay.service.5.assumed_real", 0.015, 1e-6)
	if len(s.warnings) > 0 {
		t.Errorf("the study warns: %q", s.warnings)
	}

	// With a proposal adopted, the engine must expect of the same members what the study said that it would.
	for _, method := range []string{"multiple", "smoothed"} {
		adopted := copyOf(t, dir)
		for _, file := range s.bases {
			writeFile(t, adopted, file.Name, string(file.Content))
		}
		writeFile(t, adopted, "rules.toml", textOf(t, adopted, "proposed-"+method+".toml"))
		after := newStudyRun(adopted, Options{})
		must(t, after.readSettings(t.Context()))
		for _, group := range after.plan.CostGroups {
			group.Plan.Settings = group.Plan.Bases[0].Settings
		}
		must(t, after.follow(t.Context()))
		for _, id := range []figure.ID{"study.termination", "study.disability", "study.death", "study.retired_mortality"} {
			after.want(t, id+".amounts.ratio", s.number(t, id+figure.ID("."+method+"_ratio")), 1e-4)
		}
		for _, id := range []figure.ID{"study.retirement.age.62.amounts", "study.termination.service.1.amounts", "study.retired_mortality.age.80.amounts", "study.pay.service.3"} {
			after.want(t, id+".assumed_rate", s.number(t, id+figure.ID("."+method+"_rate")), 1e-6)
		}
	}
}

func TestAStudyOfEverySecondYearRecoversSimulatedRates(t *testing.T) {
	t.Parallel()
	dir, _ := simulate(t, 2, 2022)
	editFile(t, dir, "valuation.toml", `interest = "7%"`, `interest = "7%", every = 2`)
	writeFile(t, dir, "history/2025.csv", "cost_group,figure,2025\ngeneral,assets.net,1\ngeneral,statement.investment_income,0\npolice,assets.net,1\npolice,statement.investment_income,0\n")
	s := studied(t, dir)
	s.want(t, "study.years", 4, 0)
	s.wantTrueRates(t)
}

func TestAStudyLeavesOutTheYearsAroundAMissingCensus(t *testing.T) {
	t.Parallel()
	dir, truth := simulate(t, 1, 2023)
	must(t, os.Remove(filepath.Join(dir, "census", "2024.csv")))
	s := studied(t, dir)
	s.want(t, "study.years", 1, 0)
	s.want(t, "study.termination.actual", truth["study.termination.year.2026.actual"], 0)
	s.want(t, "study.members.passed_over", 9000, 0)
	wantWords(t, strings.Join(s.warnings, "\n"), "the years from 2023 to 2025 are left out")
}

// A basis that changes a setting for the whole plan is refused if a cost group has that setting of its own.
func TestCostPricesAProposalBesideTheFoldersOwnBases(t *testing.T) {
	t.Parallel()
	dir, _ := simulate(t, 1, 2025)
	writeFile(t, dir, "assumptions.toml", "basis.old.assumptions.mortality.retired = \"if(age < 110, 5%, 1)\"\n")
	out := t.TempDir()
	for _, file := range studied(t, dir).bases {
		writeFile(t, out, file.Name, string(file.Content))
	}
	must(t, os.Remove(filepath.Join(dir, "census", "2025.csv")))
	result, err := Cost(t.Context(), dir, []string{filepath.Join(out, "proposed-multiple.toml")}, CostOptions{})
	must(t, err)
	wantWords(t, result.Summary, "Present rates times a multiple from the experience study")
}
