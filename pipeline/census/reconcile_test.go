package census

import (
	"fmt"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/plan"
)

func TestReconciliationFollowsEachMember(t *testing.T) {
	was := func(status Status) []Member { return []Member{{ID: "1", Status: status}} }
	left := func(why Exit) Member { return Member{ID: "1", Status: Left, Exit: why} }
	survivor := func(id string) Member { return Member{ID: id, Status: Beneficiary, SurvivorOf: "1"} }
	for _, c := range []struct {
		name      string
		last, now []Member
		want      string
	}{
		{"stays", was(Active), was(Active), ""},
		{"is hired", []Member{}, []Member{{ID: "1", Hired: 20240901}}, "new_members: active 1"},
		{"was hired long ago and never reported", []Member{}, []Member{{ID: "1", Hired: 20100901}}, "corrections: active 1"},
		{"returns after a refund", []Member{left(Withdrew)}, []Member{{ID: "1", Hired: 20100901}}, "new_members: active 1"},
		{"is rehired while deferred", was(Deferred), was(Active), "new_members: active 1, deferred -1"},
		{"stops contributing", was(Active), was(NonContributing), "to_non_contributing: active -1, non_contributing 1"},
		{"leaves vested", was(Active), was(Deferred), "terminated_vested: active -1, deferred 1"},
		{"takes a refund", was(Active), []Member{left(Withdrew)}, "withdrew: active -1"},
		{"is found to be disabled", was(Retired), was(Disabled), "disabled: retired -1, disabled 1"},
		{"dies", was(Retired), []Member{left(Died)}, "died: retired -1"},
		{"dies leaving two", was(Retired), []Member{left(Died), survivor("2"), survivor("3")}, "died_with_beneficiary: retired -1, beneficiary 2"},
		{"is succeeded under the same id", was(Retired), was(Beneficiary), "died_with_beneficiary: retired -1, beneficiary 1"},
		{"retires and dies", append(was(Active), Member{ID: "9", Status: Retired}),
			[]Member{{ID: "1", Status: Left, Exit: Died, Retired: 20240801}, {ID: "9", Status: Retired}}, "retired: active -1, retired 1; died: retired -1"},
		{"vanishes", was(Retired), []Member{survivor("2")}, "payments_began: beneficiary 1; corrections: retired -1"},
		{"appears with an old pension", []Member{}, []Member{{ID: "1", Status: Retired, Retired: 20200101}}, "corrections: retired 1"},
		{"joins and leaves within the year", []Member{}, []Member{left(Withdrew)}, ""},
		{"stands for fewer lives", was(Active), []Member{{ID: "1", Weight: 0.75}}, "corrections: active -0.25"},
	} {
		now, prior := rollsOf(t, &plan.Plan{}, c.now, c.last)
		rec, _ := now.Reconcile(prior)
		var lines []string
		for m, line := range rec.Movements {
			var cells []string
			for i, lives := range line {
				if rec.Opening[i] += lives; lives != 0 {
					cells = append(cells, fmt.Sprint(rec.Columns[i].Name, " ", lives.Decimal()))
				}
			}
			if len(cells) > 0 {
				lines = append(lines, Movement(m).Part().Name+": "+strings.Join(cells, ", "))
			}
		}
		if got := strings.Join(lines, "; "); got != c.want || fmt.Sprint(rec.Opening) != fmt.Sprint(rec.Closing) {
			t.Errorf("a member who %s: got %q, closing on %v for %v; want %q", c.name, got, rec.Opening, rec.Closing, c.want)
		}
	}
}
