package pipeline

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/explain"
	"github.com/annuary/annuary/pipeline/internal/office"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/valuation"
)

// someMembers gives the first few rows of each status, tier and form of payment that is valued.
func someMembers(c *census.Census, each int) []int {
	var rows []int
	seen := map[[3]string]int{}
	for i, m := range c.Members {
		kind := [3]string{m.Status.String(), m.Tier, m.Form}
		if seen[kind]++; seen[kind] <= each && m.Status != census.Left {
			rows = append(rows, i)
		}
	}
	return rows
}

func memberDocument(t *testing.T, r *run, p *plan.Plan, id string) *document.Document {
	t.Helper()
	record, err := explain.FindRecord(r.current, r.reviewed, id)
	must(t, err)
	trace, err := valuation.Trace(p, r.reviewed.Current, id)
	must(t, err)
	d, err := explain.Member(p, r.source, record, trace)
	must(t, err)
	if err := failedChecks(d.Figures); err != nil {
		t.Errorf("member %s: %v", id, err)
	}
	return d
}

func TestEveryKindOfMemberAddsUp(t *testing.T) {
	eachExample(t, func(t *testing.T, r *run) {
		for _, row := range someMembers(r.reviewed.Current, 1) {
			memberDocument(t, r, r.plan, r.reviewed.Current.Members[row].ID)
		}
	})
}

func TestAMembersProjectionAddsUpToTheWholeValuationsUnderEveryMethod(t *testing.T) {
	r := example(t, "jrs-2010")
	for _, method := range []plan.CostMethod{plan.ProjectedUnitCredit, plan.UnitCredit, plan.EntryAgePercent, plan.EntryAgeDollar} {
		p := *r.plan
		p.Assumptions.Method = method
		results, err := valuation.Run(t.Context(), &p, r.reviewed, valuation.Options{Members: true})
		must(t, err)
		for _, row := range someMembers(r.reviewed.Current, 4) {
			id, used := r.reviewed.Current.Members[row].ID, results.Main.Members[row]
			g := memberDocument(t, r, &p, id).Figures
			for name, cents := range map[figure.ID]census.Cents{"present_value": used.PresentValue, "liability": used.Liability, "normal_cost": used.NormalCost} {
				if got := g.Figure(name); got.Kind != figure.Formula || !got.Value.Equal(decimal.New(int64(cents), -2)) {
					t.Errorf("%s, member %s: %s adds up to %s, and the valuation used %d cents", method, id, name, got.Value, cents)
				}
			}
		}
	}
}

func TestLibreOfficeAgreesWithAMembersWorkbook(t *testing.T) {
	office.Require(t)
	name := filepath.Join(t.TempDir(), "member.xlsx")
	r := example(t, "jrs-2010")
	active := slices.IndexFunc(r.current.Members, func(m census.Member) bool { return m.Status == census.Active })
	_, err := ExplainMember(t.Context(), r.dir, r.current.Members[active].ID, ExplainOptions{Out: []string{name}})
	must(t, err)
	content, err := os.ReadFile(name)
	must(t, err)
	office.Agree(t, office.Workbook{Name: "member", Bytes: content})
}

func TestAFigureIsOnThePagesAndInTheCellThatExplainGives(t *testing.T) {
	r := example(t, "jrs-2010")
	answer, err := Explain(t.Context(), r.dir, "20,505,831", ExplainOptions{})
	must(t, err)
	where := regexp.MustCompile(`PDF +pages? (.*)\n +Workbook +'(.*)'!(\w+)`).FindStringSubmatch(answer.Text)
	if where == nil {
		t.Fatal(answer.Text)
	}
	if value, err := openWorkbook(t, writtenWorkbook(t, r)).GetCellValue(where[2], where[3]); err != nil || value != "20505831" {
		t.Errorf("the cell holds %q (%v)", value, err)
	}
	pages := strings.Split(pdfText(t, filepath.Join(r.outDir(), reportFile)), "\f")
	for number := range strings.SplitSeq(where[1], ", ") {
		n, err := strconv.Atoi(number)
		must(t, err)
		if text := pages[n-1]; !strings.Contains(text, "20,505,831") && !strings.Contains(text, "$20.5") {
			t.Errorf("page %d does not print it", n)
		}
	}
}
