package pipeline

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"
	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/internal/browser"
	"github.com/annuary/annuary/pipeline/internal/figurefile"
)

type comparisonInJSON struct {
	Differs  bool
	Settings []struct{ Name, Old, New string }
	Members  []struct {
		ID, Status string
		Fields     []struct{ Name string }
		Effect     decimal.Decimal
	}
}

func comparedAsJSON(t *testing.T, old, latest string, members bool) (c comparisonInJSON) {
	t.Helper()
	answer, err := Diff(t.Context(), old, latest, DiffOptions{JSON: true, Members: members})
	must(t, err)
	must(t, json.Unmarshal([]byte(answer.Text), &c))
	return c
}

func wantSettings(t *testing.T, old, latest string, want ...string) {
	t.Helper()
	var got []string
	for _, s := range comparedAsJSON(t, old, latest, false).Settings {
		got = append(got, regexp.MustCompile(`checksum \w+`).ReplaceAllString(s.Name+": "+s.Old+" > "+s.New, "#"))
	}
	if slices.Sort(got); !slices.Equal(got, slices.Sorted(slices.Values(want))) {
		t.Errorf("the settings that changed:\n%s", strings.Join(got, "\n"))
	}
}

func TestDiffReportsEverySetting(t *testing.T) {
	t.Parallel()
	old := quickCity(t)
	changeSettings(t, old, `basis.rich.provisions.define.accrual = "3%"`)
	latest := copyOf(t, old)
	editFile(t, latest, "valuation.toml", "Example Actuaries", "Other Actuaries")
	editFile(t, latest, "prior/provisions.toml", "2.2%", "2.1%")
	editFile(t, latest, "rates/by_service.csv", "1,6.0%,12%", "1,6.0%,13%")
	changeSettings(t, latest, `census.rule.pay_jump.threshold = "90%"`, `basis.rich.provisions.define.accrual = "4%"`, "funding.ratios.places = 0",
		`rules."contribution.total" = { formula = "builtin * 2", reason = "Caution." }`)
	wantSettings(t, old, latest,
		"firm.name: Example Actuaries > Other Actuaries", "census.rule.pay_jump.threshold:  > 0.9", "funding.ratios.places:  > 0",
		"prior.provisions.define.accrual: 2.2% > 2.1%", "basis.rich.provisions.define.accrual: 3% > 4%",
		"assumptions.table.turnover.male.rates: # > #", "assumptions.table.turnover.female.rates: # > #",
		"rules.contribution.total.formula:  > builtin * 2", "rules.contribution.total.reason:  > Caution.")
}

func TestDiffReportsACostGroupsSettingOnce(t *testing.T) {
	t.Parallel()
	old := t.TempDir()
	for name, text := range map[string]string{
		"valuation.toml": "format = 1\nplan.name = \"Town\"\nvaluation = { date = 2020-06-30, interest = \"5%\" }\nfunding.amortization.years = 2\n" +
			"cost_group.a.label = \"A\"\ncost_group.b.label = \"B\"\n",
		"statement.csv":   "cost_group,account,category,amount\na,Fund,investment,10\nb,Fund,investment,20\n",
		"liabilities.csv": "cost_group,figure,amount\na,liability.active,30\na,normal_cost.gross,3\na,normal_cost.member,1\nb,liability.active,40\nb,normal_cost.gross,4\nb,normal_cost.member,1\n",
		"census/2020.csv": "id,status,sex,birth_date,service,pay,cost_group\n1,active,male,1980-01-01,10,40000,a\n2,active,female,1985-01-01,5,60000,b\n",
	} {
		writeFile(t, old, name, text)
	}
	latest := copyOf(t, old)
	editFile(t, latest, "valuation.toml", `"5%"`, `"6%"`)
	editFile(t, latest, "valuation.toml", `"B"`, "\"Bee\"\ncost_group.b.funding.amortization.years = 3\n"+`rules."contribution.total" = { formula = "builtin + 1", reason = "A fee." }`)
	wantSettings(t, old, latest, "valuation.interest: 5% > 6%", "cost_group.b.label: B > Bee", "cost_group.b.funding.amortization.years: 2 > 3",
		"cost_group.*.rules.contribution.total.formula:  > builtin + 1", "cost_group.*.rules.contribution.total.reason:  > A fee.")
}

func TestWhatAReleasedFileDidNotRecordIsNoChange(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	must(t, os.CopyFS(dir, releasedArchive(t, "figures")))
	latest := releasedFolder(t, releasedArchive(t, "folders/jrs-2010"))
	editFile(t, latest, "valuation.toml", `recognition = "20%"`, `recognition = "25%"`)
	wantSettings(t, filepath.Join(dir, figurefile.Name), latest, "funding.assets.recognition: 20% > 25%")
}

func TestDiffNamesTheMembersWhoChanged(t *testing.T) {
	t.Parallel()
	old := quickCity(t)
	latest := copyOf(t, old)
	const file = "census/2026.csv"
	text, err := os.ReadFile(filepath.Join(old, file))
	must(t, err)
	retired := regexp.MustCompile(`(?m)^(\d+)(,retired,(?:[^,]*,){6})(\d+)(,.*\n)`).FindStringSubmatch(string(text))
	tripled := decimal.RequireFromString(retired[3]).Mul(decimal.NewFromInt(3)).String()
	editFile(t, latest, file, retired[0], retired[1]+retired[2]+tripled+retired[4]+"twin"+retired[2]+retired[3]+retired[4])
	// The data's effect is measured on the new rate, and the rate's own is no member's.
	editFile(t, latest, "valuation.toml", `interest = "7%"`, `interest = "6%"`)

	members := comparedAsJSON(t, old, latest, true).Members
	if len(members) != 2 || members[0].ID != retired[1] || fmt.Sprint(members[0].Fields) != "[{benefit}]" || members[1].ID != "twin" || members[1].Status != "added" {
		t.Fatalf("%+v", members)
	}
	if gap := members[0].Effect.Sub(members[1].Effect.Mul(decimal.NewFromInt(2))).Abs(); gap.GreaterThan(decimal.NewFromInt(1)) || !members[1].Effect.IsPositive() {
		t.Errorf("two more pensions are not worth twice one: %+v", members)
	}
	if back := comparedAsJSON(t, latest, old, true).Members; len(back) != 2 || back[1].Status != "removed" || !back[1].Effect.IsNegative() {
		t.Errorf("%+v", back)
	}
}

// cityYears is two years of the city, with changes enough to fill every part of a comparison.
func cityYears(t *testing.T) (old, latest string) {
	t.Helper()
	old, latest = quickCity(t), t.TempDir()
	_, err := Next(t.Context(), old, latest, Options{})
	must(t, err)
	_, err = SynthNextYear(t.Context(), filepath.Join(old, "tables"), latest)
	must(t, err)
	writeFile(t, latest, "statement.csv", "account,category,amount\nInvestments,investment,74177000\nMembers,member,1150000\n"+
		"Employer,employer,2950000\n<b>Income</b>,investment_income,4900000\nPensions,allowance,6000000\n")
	editFile(t, latest, "rates/by_service.csv", "1,6.0%,12%", "1,6.0%,13%")
	editFile(t, latest, "provisions.toml", "2.2%", "2.4%")
	editFile(t, latest, "valuation.toml", `interest = "7%"`, `interest = "6.5%"`)
	editFile(t, latest, "valuation.toml", "Example Actuaries", `<img src=x onerror='document.title=1'> & Partners, Consulting Actuaries`)
	changeSettings(t, latest, "funding.amortization.years = 15", `census.rule.pay_jump.threshold = "90%"`, "funding.ratios.places = 2")
	return old, latest
}

func TestTheSummaryFitsOnePage(t *testing.T) {
	t.Parallel()
	old, latest := cityYears(t)
	name := filepath.Join(t.TempDir(), "summary")
	_, err := Diff(t.Context(), old, latest, DiffOptions{Summary: true, Out: []string{name + ".pdf", name + ".txt"}})
	must(t, err)
	printed, err := os.ReadFile(name + ".pdf")
	must(t, err)
	text, err := os.ReadFile(name + ".txt")
	must(t, err)
	if pages, lines := strings.Count(string(printed), "/Type /Page\n"), strings.Count(string(text), "\n"); pages != 1 || lines > 60 {
		t.Errorf("%d pages, and %d lines of text:\n%s", pages, lines, text)
	}
	wantWords(t, string(text), "Rate tables that changed: turnover.", "Look again: The fund's payment of pensions rose", "Changes in methods", "valuation.interest",
		"A test changed: census.rule.pay_jump.threshold, from not set to 0.9.", "Input files that differ:")
	if strings.Contains(string(text), "checksum") {
		t.Errorf("a checksum takes a line:\n%s", text)
	}
}

func TestTheComparisonPage(t *testing.T) {
	t.Parallel()
	p := browser.Start(t)
	old, latest := cityYears(t)
	name := filepath.Join(t.TempDir(), "review.html")
	_, err := Diff(t.Context(), old, latest, DiffOptions{MinPercent: decimal.NewFromInt(1), Out: []string{name}})
	must(t, err)
	page, err := os.ReadFile(name)
	must(t, err)

	// The net assets rose by $3,000,000, or 4.2%.
	const assets = `document.querySelector('#at-exhibit_market_value [data-dollars="3000000"]')`
	marked := func() int { return browser.Value[int](p, `document.querySelectorAll(".marked").length`) }
	p.AllowScripts(false)
	p.Open(page)
	unscripted := marked()
	wantWords(t, browser.Value[string](p, `document.body.innerText`), "74,177,000", "+3,000,000 · +4.2%", "<b>Income</b>", "<img src=x")

	p.AllowScripts(true)
	p.Open(page)
	p.Photograph("diff-top")
	if got := marked(); got != unscripted || got == 0 {
		t.Errorf("the script marks %d changes, and the page without it %d", got, unscripted)
	}
	browser.Value[bool](p, `slider.focus(), `+assets+`.scrollIntoView({block: "center"}), true`)
	p.Press(strings.Repeat(kb.ArrowRight, 6))
	p.Await(`percent.value == "4" && ` + assets + `.matches(".marked")`)
	p.Photograph("diff-exhibits")
	p.Press(kb.ArrowRight)
	p.Await(`percent.value == "4.5" && !` + assets + `.matches(".marked")`)
	p.Press(kb.Home + "\t\t3000001\t ")
	p.Await(`only.checked && !` + assets + `.checkVisibility() && document.querySelector(".marked").checkVisibility()`)
	p.Photograph("diff-only")
	if violations := p.Violations(); len(violations) > 0 {
		t.Error(strings.Join(violations, "\n"))
	}

	p.Resize(390, 800)
	p.Open(page)
	p.Photograph("diff-phone-top")
	if browser.Value[bool](p, assets+`.closest("figure").scrollIntoView(), document.documentElement.scrollWidth > innerWidth`) {
		t.Error("on a phone, the page is wider than the screen")
	}
	p.Photograph("diff-phone-exhibit")
}
