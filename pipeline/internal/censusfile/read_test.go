package censusfile

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"regexp"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/settings"
	"github.com/annuary/annuary/pipeline/plan"
)

const valuationDate plan.Date = 20170630

func files(namesAndContents ...string) fstest.MapFS {
	fsys := fstest.MapFS{}
	for i := 0; i < len(namesAndContents); i += 2 {
		fsys[namesAndContents[i]] = &fstest.MapFile{Data: []byte(namesAndContents[i+1])}
	}
	return fsys
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func mustRead(t *testing.T, settings plan.Data, content string) (*census.Census, []census.Finding) {
	t.Helper()
	c, findings, err := Read(t.Context(), files("census/2017.csv", content), settings, valuationDate)
	check(t, err)
	return c, findings
}

func withFormat(format plan.CensusFormat) plan.Data { return plan.Data{CensusFormat: format} }

func TestEveryColumn(t *testing.T) {
	settings := plan.Data{Extra: []plan.ExtraColumn{{Name: "public_service", Kind: "number"}, {Name: "unit", Kind: "code"}, {Name: "drop", Kind: "date"}}}
	c, findings := mustRead(t, settings, `id,status,sex,birth_date,hire_date,service,pay,balance,benefit,tier,employer,type,form,retirement_date,spouse_birth_date,survivor_of,exit_reason,exit_date,weight,Public Service,unit,drop
001,active,F,1970-09-02,1995-09-01,21.75,"$81,234.50",(12),,b,Peña,,,,,,,,,25.5,=1+1,2020-01-31
2,beneficiary,male,1940-01-02,,,,,18000,,,survivor,joint_50,2016-12-01,1941-02-03,3,,,0.5,,,
3,left,,,,,,,,,,,,,,,died,2016-11-15,,,,
`)
	const all = census.FieldService | census.FieldPay | census.FieldBalance | census.FieldBenefit
	want := []census.Member{
		{ID: "001", Line: 2, Weight: 1, Sex: census.Female, Birth: 19700902, Hired: 19950901, Service: 21.75, Pay: 8123450, Balance: -1200,
			Tier: "b", Employer: "Peña", Missing: census.FieldBenefit},
		{ID: "2", Line: 3, Weight: 0.5, Status: census.Beneficiary, Sex: census.Male, Birth: 19400102, Benefit: 1800000, Type: "survivor",
			Form: "joint_50", Retired: 20161201, SpouseBirth: 19410203, SurvivorOf: "3", Missing: all &^ census.FieldBenefit},
		{ID: "3", Line: 4, Weight: 1, Status: census.Left, Exit: census.Died, Exited: 20161115, Missing: all},
	}
	if diff := cmp.Diff(want, c.Members); diff != "" || len(findings) > 0 || c.Rows != 3 {
		t.Errorf("%d rows, findings %v\n%s", c.Rows, findings, diff)
	}
	if x := c.Extra; x[0].Numbers[0] != 25.5 || !math.IsNaN(x[0].Numbers[1]) || x[1].Codes[0] != "=1+1" || x[2].Numbers[0] != 20200131 {
		t.Errorf("extra columns: %v", x)
	}
}

func TestBirthDates(t *testing.T) {
	for _, c := range []struct {
		status, cell string
		want         plan.Date
		rule         census.Rule
	}{
		{"retired", "03-03-55", 19550303, ""},
		{"retired", "03-13-12", 19120313, ""},
		{"active", "03-03-99", 19990303, ""},
		{"beneficiary", "03-13-12", 20120313, census.DoubtfulYear},
		{"active", "1970", 19700701, census.PartialDate},
		{"active", "1970-09", 19700915, census.PartialDate},
		{"beneficiary", "2017", 20170630, census.PartialDate},
		{"active", "03/04/1970", 19700304, census.DateOrder},
		{"active", "1970-02-30", 0, census.ImpossibleDate},
		{"active", "Not Reported", 0, ""},
		{"active", "N/A", 0, ""},
		{"active", "#N/A", 0, ""},
		{"active", "0", 0, ""},
	} {
		got, findings := mustRead(t, plan.Data{}, "id,status,dob\n1,"+c.status+","+c.cell+"\n")
		var rule census.Rule
		for _, f := range findings {
			rule += f.Rule
		}
		if got.Members[0].Birth != c.want || rule != c.rule {
			t.Errorf("%s born %s: got %s and %q; want %s and %q", c.status, c.cell, got.Members[0].Birth, rule, c.want, c.rule)
		}
	}
}

func TestIDsFormattedAsAmounts(t *testing.T) {
	for cell, want := range map[string]string{
		"1,234,000": "1234000", "1.234.000": "1234000", "1\u00a0234\u00a0000": "1234000", "123.000": "123000", "1234.0": "1234",
		"1,234.00": "1234", "'001234": "001234", "12E345": "12E345", "1234.1": "1234.1", "123-45": "123-45",
	} {
		if c, _ := mustRead(t, plan.Data{}, "id\tstatus\n"+cell+"\tactive\n"); c.Members[0].ID != want {
			t.Errorf("%q is read as %q, want %q", cell, c.Members[0].ID, want)
		}
	}
}

func TestLeapDayAges(t *testing.T) {
	c, _ := mustRead(t, plan.Data{}, "id,status,dob\n1,beneficiary,2005-03-01\n2,active,1960-02-29\n")
	for _, age := range []struct {
		member int
		on     plan.Date
		want   int
	}{{0, 20240229, 18}, {1, 20250228, 64}, {1, 20250301, 65}} {
		if got := c.Members[age.member].Birth.AgeLast(age.on); got != age.want {
			t.Errorf("%+v: aged %d", age, got)
		}
	}
}

func TestWorkbookBirthDatesShownWithTwoDigits(t *testing.T) {
	f := excelize.NewFile()
	// 20151 is March 3, 1955. 45719 is March 3, 2025: what Excel makes of a typed 03-03-25.
	for i, row := range [][]any{{"id", "status", "dob"}, {1234, "retired", 20151}, {2, "retired", 45719}} {
		check(t, f.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row))
	}
	for cells, format := range map[[2]string]string{{"C2", "C3"}: "mm-dd-yy", {"A2", "A2"}: "000000"} {
		style, err := f.NewStyle(&excelize.Style{CustomNumFmt: &format})
		check(t, err)
		check(t, f.SetCellStyle("Sheet1", cells[0], cells[1], style))
	}
	content, err := f.WriteToBuffer()
	check(t, err)
	c, findings, err := Read(t.Context(), files("census/2017.xlsx", content.String()), plan.Data{}, valuationDate)
	check(t, err)
	if m := c.Members; m[0].ID != "001234" || m[0].Birth != 19550303 || m[1].Birth != 19250303 || len(findings) != 1 || findings[0].At.Line != 3 {
		t.Errorf("members %+v, findings %v", m, findings)
	}
}

func TestAConventionShownOnlyByTheLastRow(t *testing.T) {
	content := "id\tstatus\tdob\thired\tpay\n" + strings.Repeat("1\tactive\t03/04/1970\t01/09/1995\t45,500\n", 2*sampleRows)
	c, findings := mustRead(t, plan.Data{}, content+"2\tactive\t25/12/1970\t\t1.234,5\n")
	if m := c.Members[0]; m.Birth != 19700403 || m.Hired != 19950901 || m.Pay != 4550 || len(findings) > 0 || c.Rows != 2*sampleRows+1 || len(c.Members) != c.Rows {
		t.Errorf("%d rows, first %+v, findings %v", c.Rows, m, findings)
	}
}

func TestDeclaredFormat(t *testing.T) {
	c, findings := mustRead(t, withFormat(plan.CensusFormat{
		DateOrder: "day_first", DecimalMark: "comma",
		Units:   plan.CensusUnits{Pay: "biweekly", Benefit: "monthly", Service: "months"},
		Columns: map[string]plan.Text{"id": {Text: "Mbr#"}, "pay": {Text: "Rate"}},
		Codes:   map[string]map[string][]string{"status": {"deferred": {"A"}}, "sex": {"female": {"2"}}, "tier": {"b": {"1", "A+"}}},
	}), "MBR #;Status;Gender;DOB;Rate;Monthly Pension;Months of Service;Tier\n7;a;02;03/04/1970;2.000;1.000;30;01\n")
	want := census.Member{ID: "7", Line: 2, Weight: 1, Status: census.Deferred, Sex: census.Female, Birth: 19700403,
		Pay: 5200000, Benefit: 1200000, Service: 2.5, Tier: "b", Missing: census.FieldBalance}
	if diff := cmp.Diff(want, c.Members[0]); diff != "" || len(findings) > 0 {
		t.Error(diff, findings)
	}
}

func TestSeveralFiles(t *testing.T) {
	settings := plan.Data{Files: []plan.CensusFile{
		{Path: plan.Text{Text: "census/{year}-actives.csv"}, Status: "active"},
		{Path: plan.Text{Text: `census\PAY{year}.dat`}, Status: "retired", CensusFormat: plan.CensusFormat{
			SkipLines: 1, Units: plan.CensusUnits{Benefit: "monthly"},
			Layout: []plan.FixedColumn{{Name: "id", From: 1, To: 4}, {Name: "birth_date", From: 5, To: 12}, {Name: "benefit", From: 13, To: 19, Decimals: 2}},
		}},
		{Path: plan.Text{Text: "census/{year}-exits.csv"}, Optional: true},
	}}
	fsys := files("census/2017-actives.csv", "id,pay\n1,100\nTotal,100\n", "census/PAY2017.dat", "PAYROLL\n0002194001020123450\n")
	c, _, err := Read(t.Context(), fsys, settings, valuationDate)
	check(t, err)
	if m := &c.Members[1]; c.Rows != 2 || m.Status != census.Retired || m.Birth != 19400102 || m.Benefit != 12*123450 || c.Position(m).String() != "census/PAY2017.dat:2" {
		t.Errorf("%d rows, retiree %+v", c.Rows, m)
	}
	if _, _, err := Read(t.Context(), fsys, settings, 20160630); !errors.Is(err, ErrNoCensus) {
		t.Errorf("a year with no files: %v", err)
	}
	delete(fsys, "census/PAY2017.dat")
	if _, _, err := Read(t.Context(), fsys, settings, valuationDate); err == nil || errors.Is(err, ErrNoCensus) {
		t.Errorf("a year with half its files: %v", err)
	}
}

const twoMembers = "id,status,sex,dob,pay,benefit\n1,active,F,1970-01-02,100.25,\n2,retired,M,1940-01-02,,50\n"

func TestTotalsAreCheckedNotCounted(t *testing.T) {
	for _, foot := range []string{"Total,,,,100.25,50", ",,,,100,50", "2,TOTALS,,,,", "Total (2 members),,,,,", ",,,Grand total:,100.25,50", "Record count: 2"} {
		if c, _ := mustRead(t, plan.Data{}, twoMembers+foot); c.Rows != 2 || len(c.Members) != 2 {
			t.Errorf("%s: %d rows", foot, c.Rows)
		}
	}
	if c, _ := mustRead(t, plan.Data{}, twoMembers+"Subtotal,,,,100.25,50\n3,active,F,,7,\nSubtotal,,,,7,\nTotal,,,,107.25,50\n"); c.Rows != 3 {
		t.Errorf("with subtotals: %d rows", c.Rows)
	}
}

func TestRefusedCensuses(t *testing.T) {
	for _, c := range []struct{ content, want string }{
		{twoMembers + "Total,,,,100.26,50\n", ":4: the totals row gives 100.26 for pay, but the rows add up to 100.25, a difference of 0.01"},
		{twoMembers + "Total,3,,,,\n", ":4: the totals row gives 3 for the count of members, but the rows add up to 2"},
		{twoMembers + "Disability retirees\n3,retired,F,,,\n", `:4: status "" is empty`},
		{twoMembers + "1.23457E+11,active,F,,,\n", `:4: id "1.23457E+11" has been turned into scientific notation`},
		{twoMembers + "3,T,F,,,\n", ":4: status \"T\" is not a known code\n    Say what it means under [census.codes.status], as MEANING = [\"T\"], where"},
		{twoMembers + "3,active,1,,,\n", `:4: sex "1" is not a known code`},
		{twoMembers + "3,active,F,550303,,\n", `:4: dob "550303" is not a date`},
		{twoMembers + "3,active,F,,12E345,\n", `:4: pay "12E345" is in scientific notation`},
		{twoMembers + "3,active,F,,7%,\n", `:4: pay "7%" is a percentage`},
		{twoMembers + "3,active,F,,2000000000,\n", `:4: pay "2000000000" is more than the limit`},
		{twoMembers + strings.Repeat("3,active,F,,lots,\n", 8), ": 3 more cells of pay cannot be read"},
		{"id,status,pay\n1,active,45.000\n", "nothing shows whether '.' marks decimals or thousands\n    Set decimal_mark"},
		{"id,status,Monthly Benefit\n1,retired,5\n", `Set benefit = "monthly" under [census.units].`},
		{"id,status,salary,wages\n1,active,5,6\n", `columns 3, "salary", and 4, "wages", could each be pay`},
		{"ssn,status\n1,active\n", `there is no column "id" among "ssn", "status"`},
		{"id,Stat,Annual Rate\n1,A,5\n", `as in status = "HEADER"`},
		{"id,Stat,Annual Rate\n1,A,5\n", `not read as they stand: "Stat", "Annual Rate".`},
		{twoMembers + "# 3,active,F,,,\n", ":4: a row that starts with # would be dropped uncounted"},
		{"id,status\n", "the census has no members"},
	} {
		_, _, err := Read(t.Context(), files("census/2017.csv", c.content), plan.Data{}, valuationDate)
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got  %v\nwant %s", err, c.want)
		}
	}
}

func TestTheManualsSettingsAreValid(t *testing.T) {
	var manual []byte
	for _, page := range []string{"data.md", "census_file.md", "data_review.md"} {
		text, err := os.ReadFile("../../../docs/" + page)
		check(t, err)
		manual = append(manual, text...)
	}
	blocks := regexp.MustCompile("(?s)```toml\r?\n(.*?)```").FindAllStringSubmatch(string(manual), -1)
	if len(blocks) == 0 {
		t.Fatal("the manual shows no settings")
	}
	for _, block := range blocks {
		var bound struct {
			Data  plan.Data  `toml:"census"`
			Files plan.Files `toml:"files"`
		}
		tree, err := settings.Parse("census.toml", block[1])
		check(t, err)
		check(t, settings.Bind(tree, &bound))
		check(t, checkSettings(bound.Data))
	}
}

func TestRefusedSettings(t *testing.T) {
	for want, settings := range map[string]plan.Data{
		"Did you mean birth_date?":           withFormat(plan.CensusFormat{Columns: map[string]plan.Text{"birthdate": {Text: "x"}}}),
		"has A, which is not one of active":  withFormat(plan.CensusFormat{Codes: map[string]map[string][]string{"status": {"A": {"active"}}}}),
		`gives "1" for both female and male`: withFormat(plan.CensusFormat{Codes: map[string]map[string][]string{"sex": {"male": {"1"}, "female": {"1"}}}}),
		"id runs from character 0":           withFormat(plan.CensusFormat{Layout: []plan.FixedColumn{{Name: "id", To: 3}}}),
		"already has a column pay":           {Extra: []plan.ExtraColumn{{Name: "pay"}}},
		"is not inside the valuation folder": {Files: []plan.CensusFile{{Path: plan.Text{Text: "../{year}.csv"}}}},
		"both this year's census and last":   {Files: []plan.CensusFile{{Path: plan.Text{Text: "census/all.csv"}}}},
	} {
		if _, _, err := Read(t.Context(), files("census/2017.csv", twoMembers), settings, valuationDate); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got  %v\nwant %s", err, want)
		}
	}
}

func TestAMisnamedCensusIsNotAnAbsentOne(t *testing.T) {
	_, _, err := Read(t.Context(), files("census/actives 2017.csv", twoMembers), plan.Data{}, valuationDate)
	if err == nil || errors.Is(err, ErrNoCensus) || !strings.Contains(err.Error(), "though there is census/actives 2017.csv") {
		t.Error(err)
	}
}

func TestTooManyRowsAreRefusedBeforeReading(t *testing.T) {
	fsys := files("census/2017.csv", "id,status\n"+strings.Repeat("1\n", mostMembers+2*sampleRows))
	if _, _, err := Read(t.Context(), fsys, plan.Data{}, valuationDate); err == nil || !strings.Contains(err.Error(), "limit of 10 million rows") {
		t.Error(err)
	}
}

func TestAnInterruptStopsReading(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := Read(ctx, files("census/2017.csv", twoMembers), plan.Data{}, valuationDate); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

func TestAFolderMayKeepTheEndOfABenefitAsItsOwnColumn(t *testing.T) {
	const rows = "id,status,Benefit End Date\n1,beneficiary,2030-05-31\n"
	if c, _ := mustRead(t, plan.Data{}, rows); c.Members[0].BenefitEnd != 20300531 {
		t.Errorf("the benefit ends on %s", c.Members[0].BenefitEnd)
	}
	declared := plan.Data{Extra: []plan.ExtraColumn{{Name: "benefit_end_date", Kind: "date"}}}
	if c, _ := mustRead(t, declared, rows); c.Members[0].BenefitEnd != 0 || c.Extra[0].Numbers[0] != 20300531 {
		t.Errorf("got %s, and the declared column %v", c.Members[0].BenefitEnd, c.Extra)
	}
}
