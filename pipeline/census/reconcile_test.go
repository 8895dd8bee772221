package census

import (
	"fmt"
	"slices"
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
		{"enters DROP", was(Active), was(DROP), "entered_drop: active -1, drop 1"},
		{"leaves DROP", was(DROP), was(Retired), "retired: drop -1, retired 1"},
		{"dies in DROP", was(DROP), []Member{left(Died), survivor("2")}, "died_with_beneficiary: drop -1, beneficiary 1"},
		{"revokes DROP", was(DROP), was(Active), "other_changes: active 1, drop -1"},
		{"appears in DROP", []Member{}, was(DROP), "corrections: drop 1"},
		{"vanishes", was(Retired), []Member{survivor("2")}, "payments_began: beneficiary 1; corrections: retired -1"},
		{"appears with an old pension", []Member{}, []Member{{ID: "1", Status: Retired, Retired: 20200101}}, "corrections: retired 1"},
		{"joins and leaves within the year", []Member{}, []Member{left(Withdrew)}, ""},
		{"stands for fewer lives", was(Active), []Member{{ID: "1", Weight: 0.75}}, "corrections: active -0.25"},
	} {
		now, prior := rollsOf(t, &plan.Plan{}, c.now, c.last)
		rec, _ := now.Reconcile(prior)
		if got := movements(rec); got != c.want {
			t.Errorf("a member who %s: got %q, want %q", c.name, got, c.want)
		}
	}
}

// movements words a reconciliation's lines, and says so if they do not close on the census.
func movements(rec *Reconciliation) string {
	var lines []string
	reached := slices.Clone(rec.Opening)
	for _, m := range Movements() {
		var cells []string
		for i, lives := range rec.Line(m) {
			if reached[i] += lives; lives != 0 {
				cells = append(cells, fmt.Sprint(rec.Columns[i].Name, " ", lives.Decimal()))
			}
		}
		if len(cells) > 0 {
			lines = append(lines, m.Part().Name+": "+strings.Join(cells, ", "))
		}
	}
	if !slices.Equal(reached, rec.Closing) {
		lines = append(lines, fmt.Sprint("closes on ", reached, " for ", rec.Closing))
	}
	return strings.Join(lines, "; ")
}
