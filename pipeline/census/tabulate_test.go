package census

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/annuary/annuary/pipeline/plan"
)

const thisValuation, lastValuation plan.Date = 20250630, 20240630

func censusAt(date plan.Date, members []Member) *Census {
	members = slices.Clone(members)
	for i := range members {
		if members[i].Weight == 0 {
			members[i].Weight = 1
		}
	}
	return &Census{Date: date, Files: []string{"census.csv"}, Members: members}
}

func rollsOf(t testing.TB, p *plan.Plan, current, last []Member) (now, prior *Roll) {
	t.Helper()
	review := Review{Current: censusAt(thisValuation, current)}
	if last != nil {
		review.Prior = censusAt(lastValuation, last)
		review.Match = NewMatch(NewIndex(review.Current), NewIndex(review.Prior))
	}
	now, prior, problems := review.Rolls(p)
	if len(problems) > 0 {
		t.Fatal(problems)
	}
	return now, prior
}

func by(column, basis string, bands ...string) plan.Division {
	d := plan.Division{By: plan.Text{Text: column}, Basis: basis}
	for _, band := range bands {
		d.Bands = append(d.Bands, plan.Text{Text: band})
	}
	return d
}

// rowCounts gives each row as "name=count".
func rowCounts(t *testing.T, r *Roll, tabulation plan.Tabulation) string {
	t.Helper()
	table, problems := r.Tabulate(&tabulation)
	if len(problems) > 0 {
		t.Fatal(problems)
	}
	var rows []string
	for i, row := range table.Rows {
		rows = append(rows, row.Name+"="+table.Cells[0][i][0].Lives.Decimal().String())
	}
	return strings.Join(rows, " ")
}

func TestTheBasisDecidesAMembersBand(t *testing.T) {
	r, _ := rollsOf(t, &plan.Plan{}, []Member{
		{Birth: 19851230, Service: 4.5},   // 39 and a half, to the day
		{Birth: 19851231, Service: 4.499}, // a day short of that
		{Birth: 19850630, Service: 5},     // 40 today
		{Birth: 19600101, BirthAssumed: true, Missing: FieldService},
	}, nil)
	for want, rows := range map[string]plan.Division{
		"under_40=2 40_up=1 not_reported=1": by("age", "completed", "under 40", "40+"),
		"under_40=1 40_up=2 not_reported=1": by("age", "nearest", "under 40", "40+"),
		"0_4=2 5_9=1 not_reported=1":        by("service", "", "0-4", "5-9"),
		"4=1 5=2 not_reported=1":            by("service", "nearest"),
	} {
		if got := rowCounts(t, r, plan.Tabulation{Rows: rows}); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestAMemberGoesInTheGroupThatSaysMostAboutThem(t *testing.T) {
	r, _ := rollsOf(t, &plan.Plan{}, []Member{{Status: Retired}, {Status: Retired, Type: "Early"}, {Status: Disabled, Type: "early"}, {Status: Left}}, nil)
	early := Having(Retired)
	early.Type = []string{"early"}
	groups := []plan.Group{{Name: "retired", Selection: Having(Retired)}, {Name: "early", Selection: early}, {Name: "others"}}
	if got := rowCounts(t, r, plan.Tabulation{Rows: plan.Division{Groups: groups}}); got != "retired=1 early=1 others=1" {
		t.Error(got)
	}
}

func TestNewRetireesAreThoseWhosePensionBeganInTheYear(t *testing.T) {
	r, _ := rollsOf(t, &plan.Plan{}, []Member{
		{ID: "1", Status: Retired, Birth: 19630101, Retired: 20250101, Benefit: 30_000_00, Missing: FieldService},
		{ID: "2", Status: Retired, Birth: 19600101, Retired: 20240601}, // backdated
		{ID: "3", Status: Retired, Birth: 19600101, Retired: 20250101}, // was deferred
		{ID: "4", Status: Retired, Birth: 19500101, Retired: 20150101},
	}, []Member{{ID: "1", Service: 24}, {ID: "2"}, {ID: "3", Status: Deferred}, {ID: "4", Status: Retired}})
	selection := Having(Retired)
	selection.New, selection.From = true, []plan.Text{{Text: "active"}}
	totals, _ := r.Sum(selection, plan.Position{})
	age, _ := totals.Average(RetirementAge)
	service, _ := totals.Average(Service)
	got := []string{totals.Lives.Decimal().String(), age.String(), service.String(), strconv.Itoa(int(totals.Amounts[BenefitAtRetirement]))}
	if diff := cmp.Diff([]string{"1", "62", "24.5", "3000000"}, got); diff != "" {
		t.Error(diff)
	}
}

func TestFaultsInATabulationAreAllReported(t *testing.T) {
	r, _ := rollsOf(t, &plan.Plan{}, []Member{{}}, nil)
	sexx := by("sexx", "")
	_, problems := r.Tabulate(&plan.Tabulation{
		Selection: plan.Selection{Status: []plan.Text{{Text: "retiree"}}},
		Panels:    &plan.Division{}, Rows: by("age", "", "20-29", "25-39", "forty"), Columns: &sexx,
	})
	want := []string{`unknown status "retiree"`, "not divided in one way", `"25-39" does not start after`, `"forty" is not a band`, `"sexx" is not a census column`}
	if len(problems) != len(want) {
		t.Fatal(problems)
	}
	for i, problem := range problems {
		if !strings.Contains(problem.Cause, want[i]) {
			t.Errorf("got %q, want %q", problem.Cause, want[i])
		}
	}
}

func randomMembers(n int) []Member {
	random := rand.New(rand.NewPCG(1, 2))
	members := make([]Member, n)
	for i := range members {
		members[i] = Member{
			ID: strconv.Itoa(i), Sex: Sex(1 + random.IntN(2)), Birth: plan.Date(19600101).AddDays(random.IntN(15_000)),
			Service: random.Float64() * 40, Pay: Cents(random.IntN(20_000_000)), Type: strconv.Itoa(random.IntN(12)),
		}
	}
	return members
}

func TestATableIsExactAndIndependentOfRowOrder(t *testing.T) {
	members := randomMembers(2000)
	var pay Cents
	for _, m := range members {
		pay += m.Pay
	}
	kinds, sexes := by("type", ""), by("sex", "")
	var tables [2]*Table
	for i := range tables {
		r, _ := rollsOf(t, &plan.Plan{}, members, nil)
		tables[i], _ = r.Tabulate(&plan.Tabulation{Panels: &sexes, Rows: by("age", "nearest"), Columns: &kinds})
		slices.Reverse(members)
	}
	if diff := cmp.Diff(tables[0], tables[1], cmp.AllowUnexported(Totals{})); diff != "" {
		t.Error(diff)
	}
	var whole Totals
	for _, row := range slices.Concat(tables[0].Cells...) {
		for i := range row {
			whole.Add(&row[i])
		}
	}
	if whole.Amounts[Pay] != pay || whole.Lives != 2000*oneLife {
		t.Errorf("the cells hold %s members paid %d cents, want 2000 paid %d", whole.Lives.Decimal(), whole.Amounts[Pay], pay)
	}
}

func BenchmarkTabulate(b *testing.B) {
	r, _ := rollsOf(b, &plan.Plan{}, randomMembers(260_000), nil)
	service, sexes := by("service", "", "0-9", "10-19", "20-29", "30+"), by("sex", "")
	for b.Loop() {
		r.Tabulate(&plan.Tabulation{Panels: &sexes, Rows: by("age", "", "under 30", "30-39", "40-49", "50-59", "60+"), Columns: &service})
	}
}
