package pipeline

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/figure"
)

func TestADeathThatIsReportedLateEndsTheExposure(t *testing.T) {
	t.Parallel()
	// Of 100 retirees, 10 die in each plan year from 2024 to 2026, and 5% of the living are expected to.
	// Half have a date of retirement. Without one, an old exit date could be the last day of work.
	for name, c := range map[string]struct {
		lag  func(died int) int
		date string
		want map[figure.ID]float64
	}{
		"on time": {func(int) int { return 0 }, "YEAR-03-01", map[figure.ID]float64{"exposure": 90 + 80, "actual": 20}},
		"a year late": {func(int) int { return 1 }, "YEAR-03-01", map[figure.ID]float64{
			"exposure": 90 + 80, "expected": 8.5, "actual": 20, "doubt.reported_late.members": 20, "doubtful": 0,
		}},
		"late from 2025 on": {func(died int) int { return min(died-2024, 1) }, "YEAR-03-01", map[figure.ID]float64{
			"exposure": 90 + 80, "actual": 10, "doubt.reported_late.cases": 10,
		}},
		"two years late": {func(int) int { return 2 }, "YEAR-03-01", map[figure.ID]float64{
			"exposure": 100 + 95, "actual": 10, "doubt.reported_late.cases": 5 + 5*0.05,
		}},
		"the last day of work": {func(int) int { return 0 }, "2010-03-01", map[figure.ID]float64{"exposure": 90 + 80, "actual": 20}},
	} {
		t.Run(name, func(t *testing.T) {
			dir := smallStudy(t, "")
			for year := 2024; year <= 2026; year++ {
				text := "id,status,sex,birth_date,benefit,exit_reason,exit_date,retirement_date\n"
				for id := range 100 {
					died := 2024 + id/10
					date := strings.Replace(c.date, "YEAR", strconv.Itoa(died), 1)
					switch reported := died + c.lag(died); {
					case year < reported:
						text += fmt.Sprintf("%d,retired,male,1950-06-01,20000,,,%s\n", id+1, []string{"2010-04-01", ""}[id%2])
					case year == reported:
						text += fmt.Sprintf("%d,left,male,1950-06-01,,died,%s,\n", id+1, date)
					}
				}
				writeFile(t, dir, fmt.Sprintf("census/%d.csv", year), text)
			}
			s := studied(t, dir)
			for id, want := range c.want {
				s.want(t, "study.retired_mortality."+id, want, 1e-6)
			}
		})
	}
}

func TestAStudyPrintsRowsThatHaveNoExposure(t *testing.T) {
	t.Parallel()
	dir := smallStudy(t, "")
	const header = "id,status,sex,birth_date,benefit,exit_reason,exit_date,weight\n1,retired,male,1950-06-01,20000,,,\n4,beneficiary,male,1950-06-01,20000,,,0\n"
	writeFile(t, dir, "census/2025.csv", header+"2,retired,female,1930-06-01,20000,,,\n3,disabled,female,1930-06-01,20000,,,\n")
	writeFile(t, dir, "census/2026.csv", header+"2,left,female,1930-06-01,,died,2025-03-01,\n3,left,female,1930-06-01,,died,2025-03-01,\n")
	result, err := Study(t.Context(), dir, Options{})
	must(t, err)
	wantWords(t, result.Summary, "Died before a census that showed them alive")
	if women := result.Figures.Figure("study.retired_mortality.sex.female.ratio"); !women.NA {
		t.Errorf("with nothing expected, the ratio is %v", women.Value)
	}
}
