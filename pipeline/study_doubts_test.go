package pipeline

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/figure"
)

// studiedRow is a member's row in one census, and what they were in the one before.
type studiedRow struct {
	id, year                       int
	status, was, sex, born, reason string
	service, pay, benefit          float64
}

func (r *studiedRow) became(status string) bool { return r.status == status && r.was != status }

func (r *studiedRow) diedRetired() bool { return r.was == "retired" && r.reason == "died" }

// deliveries is a plan whose members, from 2024 to 2026, leave at about the rates of smallStudy. Ids
// below 100 are new members, below 600 young, below 800 able to retire, and the rest retired.
// Spoil changes a row as it is written, or drops it by clearing its status.
func deliveries(t *testing.T, settings string, spoil func(*studiedRow)) string {
	t.Helper()
	dir := smallStudy(t, "assumptions.pay_increase = \"4%\"\n"+settings)
	texts := map[int]string{}
	for id := range 1200 {
		r := studiedRow{id: id, status: "active", sex: "male", born: "1980-06-01", service: 2, pay: 50000}
		switch {
		case id < 100:
			r.service = 0.25
		case id >= 800:
			r.status, r.born, r.service, r.pay, r.benefit = "retired", "1950-06-01", 0, 0, 20000
		case id >= 600:
			r.born, r.service = "1960-06-01", 20
		}
		for r.year = 2024; r.year <= 2026 && r.was != "left"; r.year++ {
			written := r
			if spoil(&written); written.status != "" {
				texts[r.year] += fmt.Sprintf("%d,%s,%s,%s,%v,%.0f,%.0f,%s\n",
					written.id+1, written.status, written.sex, written.born, written.service, written.pay, written.benefit, written.reason)
			}
			draw := (id + 50*r.year) % 100
			switch r.was = r.status; {
			case r.status == "retired" && draw < 5, r.status == "active" && draw == 0:
				r.status, r.reason = "left", "died"
			case r.status != "active":
			case id < 600 && draw <= 10:
				r.status, r.reason = "left", "withdrew"
			case id >= 600 && draw <= 20:
				r.status, r.pay, r.benefit = "retired", 0, 20000
			default:
				r.service, r.pay = r.service+1, r.pay*(1.03+0.02*float64(id%2))
			}
		}
	}
	for year, text := range texts {
		writeFile(t, dir, fmt.Sprintf("census/%d.csv", year), "id,status,sex,birth_date,service,pay,benefit,exit_reason\n"+text)
	}
	return dir
}

func TestAStudyConcludesNothingThatDoubtfulDataCouldChange(t *testing.T) {
	t.Parallel()
	const taken = `study = { unknown_active = "withdrew", unknown_pensioner = "died" }`
	when := func(holds func(*studiedRow) bool, change func(*studiedRow)) func(*studiedRow) {
		return func(r *studiedRow) {
			if holds(r) {
				change(r)
			}
		}
	}
	drop := func(r *studiedRow) { r.status = "" }
	// The counts follow from deliveries. Each year 40 members retire, 60 withdraw and 8 die in service,
	// and 20 of the first retirees die.
	for name, c := range map[string]struct {
		settings string
		spoil    func(*studiedRow)
		withheld string
		want     map[figure.ID]float64
		warning  string
	}{
		"clean": {spoil: func(*studiedRow) {}, want: map[figure.ID]float64{"retirement.actual": 80, "withdrawal.actual": 120, "death.actual": 16}},
		"part-year pay": {
			spoil: when(func(r *studiedRow) bool { return r.service < 1 }, func(r *studiedRow) { r.pay *= 0.52 - 0.1*float64(r.id%3) }),
			want:  map[figure.ID]float64{"pay.outside": 89}, warning: "part_year_pay",
		},
		"dates of birth": {
			spoil:    when(func(r *studiedRow) bool { return r.year == 2025 && r.id >= 1000 }, func(r *studiedRow) { r.born = "1920-01-01" }),
			withheld: "retired_mortality", want: map[figure.ID]float64{"retired_mortality.doubt.changed.cases": 0.05 * (200 + 190)}, warning: "birth_date_changed, 200 cases",
		},
		"a day of birth": {
			spoil: when(func(r *studiedRow) bool { return r.year == 2024 }, func(r *studiedRow) { r.born = r.born[:8] + "15" }),
			want:  map[figure.ID]float64{"retired_mortality.doubt.changed.members": 400, "retired_mortality.doubtful": 0},
		},
		"survivors as retirees": {
			spoil: when(func(r *studiedRow) bool { return r.year == 2026 && r.diedRetired() }, func(r *studiedRow) {
				r.status, r.reason, r.sex, r.born, r.benefit = "retired", "", "female", "1953-02-01", 10000
			}),
			withheld: "retired_mortality", want: map[figure.ID]float64{"retired_mortality.doubt.another_person.cases": 20}, warning: "sex_changed",
		},
		"new retirees lag": {
			spoil:    when(func(r *studiedRow) bool { return r.year == 2025 && r.was == "active" && r.became("retired") }, drop),
			withheld: "retirement death", want: map[figure.ID]float64{"retirement.unknown": 40, "withdrawal.unknown": 0}, warning: "appeared, 40 cases",
		},
		"no rows of leavers": {
			settings: taken, spoil: when(func(r *studiedRow) bool { return r.status == "left" }, drop),
			withheld: "death", want: map[figure.ID]float64{"death.doubt.may_have_died.cases": 136, "members.taken_as_dead": 40},
		},
		"back from the dead": {
			settings: taken, spoil: when(func(r *studiedRow) bool { return r.year == 2025 && r.id >= 800 && r.id%100 >= 90 }, drop),
			withheld: "retired_mortality", want: map[figure.ID]float64{"retired_mortality.doubt.came_back.cases": 40},
		},
		"the last census is short": {
			settings: taken, spoil: when(func(r *studiedRow) bool { return r.year == 2026 && r.id >= 800 && r.id%100 >= 60 }, drop),
			withheld: "retired_mortality", want: map[figure.ID]float64{"retired_mortality.doubt.too_many.cases": 160},
		},
		"new ids": {
			settings: taken, spoil: when(func(r *studiedRow) bool { return r.year == 2026 && r.id%100 >= 90 }, func(r *studiedRow) { r.id += 5000 }),
			withheld: "retirement withdrawal death retired_mortality", want: map[figure.ID]float64{"retired_mortality.doubt.new_ids.cases": 40},
		},
		"ceased": {
			spoil:    when((*studiedRow).diedRetired, func(r *studiedRow) { r.reason = "ceased" }),
			withheld: "retired_mortality", want: map[figure.ID]float64{"retired_mortality.doubt.ceased.cases": 40},
		},
		"pensions pending": {
			spoil:    when(func(r *studiedRow) bool { return r.was == "active" && r.became("retired") && r.id%2 == 0 }, func(r *studiedRow) { r.status = "deferred" }),
			withheld: "retirement", want: map[figure.ID]float64{"retirement.doubt.could_retire.cases": 40, "withdrawal.outside": 40},
		},
		"retired too young": {
			spoil:    when(func(r *studiedRow) bool { return r.year == 2026 && r.reason == "withdrew" }, func(r *studiedRow) { r.status, r.reason, r.benefit = "retired", "", 20000 }),
			withheld: "retirement withdrawal", want: map[figure.ID]float64{"retirement.doubt.not_eligible.cases": 60},
		},
		"retired on becoming eligible": {
			spoil: when(func(r *studiedRow) bool { return r.id >= 600 && r.id < 700 }, func(r *studiedRow) { r.born = "1965-06-01" }),
			want:  map[figure.ID]float64{"retirement.doubt.outside.members": 20, "retirement.doubtful": 0},
		},
		"another kind of pay": {
			spoil:    when(func(r *studiedRow) bool { return r.year == 2026 }, func(r *studiedRow) { r.pay *= 1.3 }),
			withheld: "pay", warning: "average_moved",
		},
	} {
		t.Run(name, func(t *testing.T) {
			s := studied(t, deliveries(t, c.settings, c.spoil))
			s.wantAll(t, c.want)
			wantWords(t, strings.Join(s.warnings, "\n"), c.warning)
			for _, subject := range []string{"retirement", "withdrawal", "death", "retired_mortality", "pay"} {
				finding, _ := s.figures.Word(figure.ID("study." + subject + ".finding"))
				proposed := len(s.figures.List(figure.ID("study."+subject+".segments"))) > 0
				if withheld := slices.Contains(strings.Fields(c.withheld), subject); withheld != (finding == "Data in doubt") || withheld == proposed {
					t.Errorf("the finding for %s is %q, and that rates are proposed is %v", subject, finding, proposed)
				}
			}
		})
	}
}

func TestDoubtsReachBothTheTerminalAndTheReport(t *testing.T) {
	t.Parallel()
	dir := deliveries(t, `study.unknown_active = "withdrew"`, func(r *studiedRow) {
		if r.reason == "withdrew" {
			r.status = ""
		}
	})
	writeFile(t, dir, "census/2023.csv", textOf(t, dir, "census", "2024.csv"))
	must(t, os.Remove(filepath.Join(dir, "statement.csv"))) // as after next
	result, err := Study(t.Context(), dir, Options{})
	must(t, err)
	wantWords(t, result.Summary, "In a census that repeats the one before", "taken as withdrawn by unknown_active: 120")
	wantWords(t, strings.Join(result.Warnings, "\n"), "same_census", "Pay increases: nothing is concluded or proposed")
	wantWords(t, textOf(t, dir, "out-study", pageFile), "In a census that repeats the one before", "census, sent again",
		"nothing is concluded or proposed", "the withdrawals include active members who are gone without a reason")
}

func TestAStudyWarnsOfDecrementsThatAddToMoreThanOne(t *testing.T) {
	t.Parallel()
	dir := deliveries(t, "assumptions.decrement.disability.rate = \"if(age >= 60, 70%, 0)\"\nstudy.scale.retirement = \"200%\"", func(*studiedRow) {})
	wantWords(t, strings.Join(studied(t, dir).warnings, "\n"), "proposed-multiple.toml: the proposed decrements add to more than 1 at age 64")
}

func TestAStudySaysHowToReadOneOldCensusWithOtherHeaders(t *testing.T) {
	t.Parallel()
	dir := smallStudy(t, "", "1,active,1980-06-01,50000", "1,active,1980-06-01,52000", "1,active,1980-06-01,54000")
	editFile(t, dir, "census/2024.csv", "id,", "Mbr#,")
	if _, err := Study(t.Context(), dir, Options{}); err == nil || !strings.Contains(err.Error(), "give it a [census.file.NAME]") {
		t.Fatalf("the error is: %v", err)
	}
	must(t, os.Rename(filepath.Join(dir, "census", "2024.csv"), filepath.Join(dir, "census", "old-2024.csv")))
	writeFile(t, dir, "census.toml", "[census.file.old]\npath = \"census/old-{year}.csv\"\noptional = true\ncolumns.id = \"Mbr#\"\n")
	studied(t, dir).want(t, "study.years", 2, 0)
}
