package pipeline

import (
	"maps"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/office"
)

// smallStudy is a plan whose censuses, from 2024 on, are given without their header.
func smallStudy(t *testing.T, settings string, censuses ...string) string {
	t.Helper()
	dir := t.TempDir()
	writeFile(t, dir, "statement.csv", "account,category,amount\nFund,investment,10\n")
	writeFile(t, dir, "valuation.toml", `format = 1
plan.name = "Town"
valuation = { date = 2026-06-30, interest = "5%" }
funding.amortization.years = 2
provisions.deferred_age = 60
provisions.benefit.pension = { on = ["retirement"], eligible = "age >= 60", amount = "1000" }
assumptions.mortality.retired = "if(age < 110, 5%, 1)"
assumptions.decrement.retirement.rate = "if(age >= 75, 1, if(age >= 60, 20%, 0))"
assumptions.decrement.withdrawal.rate = "if(age >= 60, 0, 10%)"
assumptions.decrement.death.rate = "1%"
`+settings)
	for i, rows := range censuses {
		text := "id,status,birth_date,pay,benefit,exit_reason,retirement_date,survivor_of,weight,type,sex,service\n"
		for row := range strings.FieldsSeq(rows) {
			text += row + strings.Repeat(",", 10-strings.Count(row, ",")) + "male,1" + string(rune('0'+i)) + "\n"
		}
		if rows != "" {
			writeFile(t, dir, "census/202"+string(rune('4'+i))+".csv", text)
		}
	}
	return dir
}

func (s *studyRun) wantAll(t *testing.T, values map[figure.ID]float64) {
	t.Helper()
	for id, want := range values {
		s.want(t, "study."+id, want, 1e-6)
	}
}

func TestAStudyAccountsForEveryMember(t *testing.T) {
	t.Parallel()
	censuses := []string{
		`1,active,1980-06-01,50000 2,active,1980-06-01,50000 3,active,1980-06-01,50000 4,active,1980-06-01,50000
		5,active,1960-06-01,50000 6,active,1960-06-01,50000 7,active,1960-06-01,50000 8,active,1980-06-01,50000,,,,,4
		9,retired,1950-06-01,,10000 9,retired,1950-06-01,,30000 10,retired,1950-06-01,,20000 11,retired,1950-06-01,,20000
		12,non_contributing,1980-06-01,50000 13,deferred,1970-06-01,,9000`,
		`1,active,1980-06-01,52000 2,left,1980-06-01,,,withdrew 4,left,1980-06-01
		5,retired,1960-06-01,,20000 6,left,1960-06-01,,,died,2024-09-01 7,deferred,1960-06-01,,9000 8,active,1980-06-01,51000,,,,,3
		9,left,1950-06-01,,,died 14,beneficiary,1952-06-01,,9000,,,10
		12,active,1980-06-01,50000 13,retired,1970-06-01,,9000 15,active,1990-06-01,40000`,
		`1,active,1980-06-01,150000 2,active,1980-06-01,50000 3,active,1980-06-01,50000
		5,retired,1960-06-01,,20000 7,left,1960-06-01,,,withdrew 8,non_contributing,1980-06-01,51000,,,,,3
		14,left,1952-06-01,,,ceased 12,active,1980-06-01,51000 13,retired,1970-06-01,,9000 15,left,1990-06-01,,,died`,
	}
	const several = "census.several_rows = [\"9\"]\n"
	s := studied(t, smallStudy(t, several, censuses...))
	s.wantAll(t, map[figure.ID]float64{
		// Members 1, 2 and the four of row 8, and then 1, 12, 15 and the three of row 8. Nothing says what became of 3 and 4.
		"withdrawal.exposure": 12, "withdrawal.expected": 1.2, "withdrawal.actual": 4, "withdrawal.unknown": 2,
		// Member 7 could have retired, so no withdrawal was assumed. Member 6 retired, and then died.
		"withdrawal.outside": 1, "retirement.exposure": 3, "retirement.actual": 2, "death.exposure": 15, "death.actual": 1,
		// Member 9 is one life with two pensions. A survivor shows that 10 died, and 11 vanished.
		"retired_mortality.exposure": 4, "retired_mortality.actual": 2, "retired_mortality.amounts.actual": 60000, "retired_mortality.unknown": 1,
		"beneficiary_mortality.exposure": 1, "beneficiary_mortality.actual": 0, "deferred_mortality.exposure": 2,
		// Member 1's pay nearly trebled in the second year.
		"pay.lives": 6, "pay.actual": 2000 + 4*1000 + 1000, "pay.outside": 1,
		"movement.vanished.total": -2, "movement.no_reason.active": -1, "movement.rejoined.active": 1, "movement.reappeared.active": 1,
		"movement.resumed.non_contributing": -1, "movement.reweighted.active": -1, "movement.joined.total": 1, "movement.new_survivors.total": 1,
		"movement.died_after_service.retired": -3, "movement.ceased.total": -2, "movement.pension_began.retired": 1,
		"census.2024.total": 16, "closing.total": 9, "members.unknown": 3, "members.unrated": 1,
	})
	wantWords(t, strings.Join(s.warnings, "\n"), "nothing says what became of 3 members")
	if finding, _ := s.figures.Word("study.withdrawal.finding"); finding != "Too little data" || len(s.bases) > 0 {
		t.Errorf("so few members give the finding %q and %d files of proposals", finding, len(s.bases))
	}

	stated := studied(t, smallStudy(t, several+`study = { unknown_active = "withdrew", unknown_pensioner = "died" }`, censuses...))
	stated.wantAll(t, map[figure.ID]float64{"withdrawal.exposure": 14, "withdrawal.actual": 6, "retired_mortality.actual": 3, "members.unknown": 0})
}

func TestAStudyFollowsTheEnginesConventions(t *testing.T) {
	t.Parallel()
	// At the nearest birthday member 2 is 60, and at the last 59.
	const before, after = "1,active,1960-06-01,50000 2,active,1964-09-01,50000 3,active,1980-06-01,50000", "1,active,1960-06-01,52000 2,active,1964-09-01,52000 3,active,1980-06-01,52000"
	const raises = "assumptions.pay_increase = \"service / 100\"\n"
	for settings, want := range map[string]map[figure.ID]float64{
		raises:                              {"retirement.expected": 0.4, "pay.assumed_rate": 0.11},
		`assumptions.age = "last"`:          {"retirement.expected": 0.2, "withdrawal.exposure": 2},
		`assumptions.rates = "independent"`: {"retirement.expected": 2 * 0.2 * (1 - 0.01/2), "death.expected": 0.01 * (2*(1-0.2/2) + 1 - 0.1/2)},
		`assumptions.decrement.retirement.timing = "start"`:  {"retirement.expected": 0.4, "death.expected": 0.01 * (2*0.8 + 1)},
		raises + `assumptions.census_pay = "last_year"`:      {"pay.service.10.assumed_rate": 0.10},
		raises + `assumptions.pay_increase_at = "end"`:       {"pay.service.10.assumed_rate": 0.10},
		raises + `assumptions.census_pay = "valuation_date"`: {"pay.actual": 6000, "pay.expected": math.Round(150000 * (math.Sqrt(1.10*1.11) - 1))},
		// Only those who are eligible for the pension can enter DROP.
		"provisions.drop.interest = \"0%\"\nassumptions.drop.years = 3\nassumptions.decrement.drop.rate = \"30%\"\n" +
			`provisions.benefit.credited = { on = ["drop"], eligible = "age >= 62", amount = "1000" }`: {"drop.exposure": 1, "drop.expected": 0.3},
	} {
		studied(t, smallStudy(t, settings, before, after)).wantAll(t, want)
	}
}

func TestAStudyWeighsByLiability(t *testing.T) {
	t.Parallel()
	s := studied(t, smallStudy(t, "study.weight = \"liability\"\nprovisions.payments_per_year = 1", "1,retired,1915-06-01,,10500", "1,left,1915-06-01,,,died"))
	// At 109 the member is paid now and, with a chance of 95%, once more.
	s.wantAll(t, map[figure.ID]float64{"retired_mortality.amounts.actual": 20000, "retired_mortality.amounts.expected": 1000})
}

func TestAStudyTellsDecrementsOfOneCauseApartOnlyByTheirType(t *testing.T) {
	t.Parallel()
	const settings = `assumptions.decrement.ordinary_disability = { cause = "disability", rate = "2%" }
assumptions.decrement.duty_disability = { cause = "disability", rate = "1%" }`
	const before = "1,active,1980-06-01,50000 2,active,1980-06-01,50000"
	s := studied(t, smallStudy(t, settings, before, "1,active,1980-06-01,52000 2,disabled,1980-06-01,,9000,,,,,duty"))
	s.wantAll(t, map[figure.ID]float64{"disability.expected": 0.06, "duty_disability.actual": 1, "duty_disability.expected": 0.02, "ordinary_disability.actual": 0})
	s = studied(t, smallStudy(t, settings, before, "1,active,1980-06-01,52000 2,disabled,1980-06-01,,9000"))
	if s.wantAll(t, map[figure.ID]float64{"disability.actual": 1, "disability.untold": 1}); s.figures.Figure("study.duty_disability.actual") != nil {
		t.Error("a disability of no stated type was given to a decrement")
	}
}

func TestAStudyReportsAnExitThatNothingAssumes(t *testing.T) {
	t.Parallel()
	dir := smallStudy(t, "", "1,active,1980-06-01,50000", "1,disabled,1980-06-01,,9000")
	_, err := Study(t.Context(), dir, Options{})
	must(t, err)
	wantWords(t, textOf(t, dir, "out-study", pageFile), "The assumptions expect no disabilities among these members, and there was")
}

func TestAStudyBridgesAMissingYearWhoseLeaversAreKnown(t *testing.T) {
	t.Parallel()
	s := studied(t, smallStudy(t, "", "1,active,1960-06-01,50000 2,active,1960-06-01,50000 3,active,1980-06-01,50000", "",
		"1,active,1960-06-01,54080 2,retired,1960-06-01,,9000,,2025-08-01 3,left,1980-06-01,,,withdrew"))
	// Member 3's exit has no date, and the second year is 89% as likely as the first.
	s.wantAll(t, map[figure.ID]float64{
		"years": 2, "retirement.exposure": 4, "retirement.year.2026.actual": 1, "withdrawal.year.2025.actual": 1 / 1.89, "withdrawal.exposure": 1 + 0.89/1.89, "pay.rate": 0.04,
	})
}

func TestAStudyRefusesWhatItCannotUse(t *testing.T) {
	t.Parallel()
	const one, later = "1,active,1980-06-01,50000", "1,active,1980-06-01,52000"
	for want, dir := range map[string]string{
		"needs the censuses of two years":             smallStudy(t, "", one),
		"the folder has 1":                            smallStudy(t, `files.ignore = ["census/2024.csv"]`, one, later),
		"census/2024.csv:3":                           smallStudy(t, "", one+" "+one, later),
		"ids_differ":                                  smallStudy(t, "", one, "2,active,1980-06-01,52000"),
		"valuation.toml:11: the study has no assump":  smallStudy(t, `study.scale.withdrawl = "95%"`, one, later),
		"valuation.toml:11: the confidence is 9%":     smallStudy(t, `study.confidence = "9%"`, one, later),
		`valuation.toml:11: "last" is not a year`:     smallStudy(t, `study.inflation.last = "3%"`, one, later),
		"a study takes what was expected from the en": smallTown(t),
	} {
		if _, err := Study(t.Context(), dir, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error should say %q, and is: %v", want, err)
		}
		if _, err := os.Stat(filepath.Join(dir, "out-study")); err == nil {
			t.Errorf("a study was written although %s", want)
		}
	}
}

func TestTheStartersStudyIsADraftThatChangesNoInput(t *testing.T) {
	t.Parallel()
	dir := filepath.Join(t.TempDir(), "city")
	must(t, Init(t.Context(), dir, "starter"))
	editFile(t, dir, "valuation.toml", "final = false", "final = true")
	before := takeSnapshot(dir, "")
	result, err := Study(t.Context(), dir, Options{})
	must(t, err)
	if len(result.Warnings) > 0 || !maps.Equal(before, takeSnapshot(dir, "")) {
		t.Errorf("the study changed the folder's inputs, or warns: %q", result.Warnings)
	}
	wantWords(t, textOf(t, dir, "out-study", pageFile), "DRAFT", "The choice of assumptions stays with the actuary", "too little data to conclude anything")
	if *everyExample {
		office.Require(t)
		office.Agree(t, office.Workbook{Name: "study", Bytes: []byte(textOf(t, dir, "out-study", workbookFile))})
	}
}
