package valuation_test

import (
	"slices"
	"testing"

	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/valuation"
)

// Each change puts some members in other cells, so the basis cannot share the main valuation's sorting.
func TestABasisThatSortsMembersOtherwiseIsTheSameAsValuingItAlone(t *testing.T) {
	settings := func(rise, change string) plan.Settings {
		return town(t, `provisions.cola = { rate = "rise", kind = "simple" }`, `provisions.form.twenty.term = 20`, "provisions.define.rise = "+rise, change).Settings
	}
	p, c := &plan.Plan{Settings: settings("0", ""), Prior: settings("0", "")}, censusOf(randomPeople(8, 300, today, 1)...)
	p.Bases = []plan.Basis{
		{Name: "ages", Settings: settings("0", `assumptions.age = "last"`)},
		{Name: "increases", Settings: settings("0.02", "")},
		{Name: "a form", Settings: settings("0", `provisions.form.joint.certain = 20`)},
		{Name: "a benefit", Settings: settings("0", `provisions.benefit.supplement = { on = ["retired"], amount = 100, form = "twenty" }`)},
	}
	got := run(t, p, c, valuation.Options{})
	for _, basis := range p.Bases {
		want := run(t, &plan.Plan{Settings: basis.Settings}, c, valuation.Options{}).Main.Total()
		if total := got.Bases[basis.Name].Total(); total != want || want == got.Main.Total() {
			t.Errorf("%s gives %v as a basis and %v alone, and the main valuation %v", basis.Name, total, want, got.Main.Total())
		}
	}
}

// A trace walks a career from entry even where the valuation knows that it has just done so.
func TestANewMemberIsValuedAsTheTraceShows(t *testing.T) {
	eachPlan(t, nil, func(t *testing.T, p *plan.Plan, people []person) {
		people = slices.DeleteFunc(people, func(who person) bool { return !who.Status.InService() || who.HeldAtBalance })[:4]
		for _, withBalances := range []bool{true, false} {
			for i := range people {
				if people[i].Service = 0.25; !withBalances {
					people[i].Balance = 0
				}
			}
			c := censusOf(people...)
			members := run(t, p, c, valuation.Options{Members: true}).Main.Members
			for row, who := range people {
				trace, err := valuation.Trace(p, c, who.ID)
				if err != nil {
					t.Fatal(err)
				}
				if trace.Total != members[row] {
					t.Errorf("%s is traced to %v, and valued at %v", who.ID, trace.Total, members[row])
				}
			}
		}
	})
}

func TestABasisThatChangesAScheduleOfMortalityIsTheSameAsValuingItAlone(t *testing.T) {
	settings := func(factor string) plan.Settings {
		return town(t, `assumptions.mortality.retired = "min(1, healthy * frailty)"`, "provisions.schedule.frailty.from.1900 = "+factor).Settings
	}
	p, c := &plan.Plan{Settings: settings("1"), Prior: settings("1")}, censusOf(randomPeople(8, 60, today, 1)...)
	p.Bases = []plan.Basis{{Name: "frail", Settings: settings("1.2")}}
	got, want := run(t, p, c, valuation.Options{}), run(t, &plan.Plan{Settings: p.Bases[0].Settings}, c, valuation.Options{}).Main.Total()
	if total := got.Bases["frail"].Total(); total != want || want == got.Main.Total() {
		t.Errorf("it gives %v as a basis and %v alone, and the main valuation %v", total, want, got.Main.Total())
	}
}
