package censusfile

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/office"
	"github.com/annuary/annuary/pipeline/internal/settings"
	"github.com/annuary/annuary/pipeline/plan"
)

// outcome reads files under the given [census] settings. It shows each member and then each
// finding's rule, or else the error.
func outcome(t *testing.T, toml string, show func(census.Member) string, namesAndContents ...string) string {
	t.Helper()
	var bound struct {
		Data plan.Data `toml:"census"`
	}
	tree, err := settings.Parse("census.toml", "[census]\n"+toml)
	check(t, err)
	check(t, settings.Bind(tree, &bound))
	c, findings, err := Read(t.Context(), files(namesAndContents...), bound.Data, valuationDate)
	if err != nil {
		return "error: " + err.Error()
	}
	var words []string
	for _, m := range c.Members {
		words = append(words, show(m))
	}
	for _, f := range findings {
		words = append(words, string(f.Rule))
	}
	return strings.Join(words, " ")
}

// expect wants the whole of a result, or part of an error.
func expect(t *testing.T, name, got, want string) {
	t.Helper()
	if isMessage := strings.Count(want, " ") > 1; got != want && (!isMessage || !strings.HasPrefix(got, "error: ") || !strings.Contains(got, want)) {
		t.Errorf("%s:\ngot  %s\nwant %s", name, got, want)
	}
}

func idAndStatus(m census.Member) string { return m.ID + "=" + m.Status.String() }
func benefit(m census.Member) string     { return m.Benefit.Text() }

// workbookOf takes each sheet as its name and its rows, in CSV with no quotation marks.
func workbookOf(t *testing.T, edit func(*excelize.File), namesAndRows ...string) string {
	f := excelize.NewFile()
	check(t, f.SetSheetName("Sheet1", namesAndRows[0]))
	for i := 0; i < len(namesAndRows); i += 2 {
		_, err := f.NewSheet(namesAndRows[i])
		check(t, err)
		for line, row := range strings.Split(namesAndRows[i+1], "\n") {
			check(t, f.SetSheetRow(namesAndRows[i], fmt.Sprint("A", line+1), new(strings.Split(row, ","))))
		}
	}
	if edit != nil {
		edit(f)
	}
	content, err := f.WriteToBuffer()
	check(t, err)
	return content.String()
}

func TestAFurtherFileJoinsTheMainOne(t *testing.T) {
	const declared = "[census.file.more]\npath = \"census/{year}-more.csv\"\n"
	for _, c := range []struct{ name, toml, main, more, want string }{
		{"further", declared, "1,active", "2,retired", "2=retired 1=active"},
		{"both declared", declared + "[census.file.main]\npath = \"census/{year}.csv\"", "1,active", "2,retired", "2=retired 1=active"},
		{"a copy", declared, "1,active\n2,retired", "1,active\n2,retired", "1=active 2=retired"},
		{"left over", declared, "8,active\n9,retired", "1,active\n2,retired", "1=active 2=retired 8=active 9=retired second_census"},
		{"empty", declared, "1,active", "", "1=active empty_file"},
		{"empty, and optional", declared + "optional = true", "1,active", "", "1=active"},
		{"faulty", declared, "1,T", "2,retired", `status "T" is not a known code`},
	} {
		expect(t, c.name, outcome(t, c.toml, idAndStatus, "census/2017.csv", "id,status\n"+c.main, "census/2017-more.csv", "id,status\n"+c.more), c.want)
	}
	expect(t, "lacking", outcome(t, declared, idAndStatus, "census/2017.csv", "id,status\n1,active"), "1=active missing_file")
}

func TestSheetsOfOneWorkbook(t *testing.T) {
	for _, c := range []struct {
		toml   string
		sheets []string
		want   string
	}{
		{"", []string{"Active Members", "id\n1", "Terminated Vested 2017", "id\n2", "Retirees", "id,status\n3,disabled\n4,", "BENEFICIARIES", "id\n5"},
			"3=disabled 4=retired 1=active 2=deferred 5=beneficiary"},
		{"", []string{"Retirees", "id\n2", "All", "id,status\n1,active\n2,retired"}, "1=active 2=retired"},
		{"", []string{"Data", "id,status\n1,active", "Retirees", "age,number\n60,12"}, "1=active"},
		{`sheet = "Data {year}"`, []string{"Data 2017", "id,status\n1,active", "Retirees", "id\n2"}, "1=active"},
		{`sheets = { Fire = "active", Payroll = "" }`, []string{"Fire", "id\n1", "Payroll", "id,status\n2,retired"}, "1=active 2=retired"},
		{`sheets = { Fire = "actives" }`, []string{"Fire", "id\n1"}, `there is no status "actives"`},
		{`sheets = { Police = "active" }`, []string{"Fire", "id\n1"}, `there is no sheet "Police" among "Fire"`},
	} {
		expect(t, fmt.Sprint(c.toml, c.sheets), outcome(t, c.toml, idAndStatus, "census/2017.xlsx", workbookOf(t, nil, c.sheets...)), c.want)
	}
}

func TestMergedCellsAreNamed(t *testing.T) {
	merge := func(from, to string) func(*excelize.File) {
		return func(f *excelize.File) { check(t, f.MergeCell("S", from, to)) }
	}
	for _, c := range []struct{ rows, from, to, want string }{
		{"id,status\n1,active\n2,", "B2", "B3", "census/2017.xlsx:2: the cells B2:B3 are merged, so only the first has a value"},
		{"id,status,tier\n1,active,a\n2,active,", "C2", "C3", "1=active 2=active merged_cells"},
		{"id,Member,\n,status,sex\n1,active,F", "A1", "A2", "the header has merged cells, A1:A2"},
		{"id,status,service,\n1,active,2,11", "C1", "D1", "1=active unheaded_column"},
		{"Members,\nid,status\n1,active", "A1", "B1", "1=active"},
	} {
		expect(t, c.rows, outcome(t, "", idAndStatus, "census/2017.xlsx", workbookOf(t, merge(c.from, c.to), "S", c.rows)), c.want)
	}
}

func TestFixedWidthLines(t *testing.T) {
	const layout = "[census.file.a]\npath = \"census/{year}.dat\"\nstatus = \"retired\"\n" +
		"layout = { id = { from = 1, to = 1 }, benefit = { from = 7, to = 12, decimals = 2 } }\n"
	for _, c := range []struct{ name, toml, lines, want string }{
		{"padded in characters", "", "1SMITH0143879\n2PEÑA 0282529\n", "143.87 282.52"},
		{"padded in bytes", "", "1SMITH0143879\n2PEÑA0282529\n", "143.87 282.52"},
		{"in bytes, with no plain line", "", "2PEÑA028252\n", "282.52"},
		{"nothing shows which", "", "1SMITH014387Jo\n2PEÑA0282529Annabel\n", "143.87 2,825.29 shifted_line"},
		{"declared", `widths = "bytes"`, "2PEÑA0282529Annabel\n", "282.52"},
		{"cut short", "", "1SMITH014387\n2PENA 0282", `:2: the line ends at character 10, partway through benefit, "0282"`},
		{"cut in the middle of the file", "", "1SMITH 1438\n2PENA  28252\n3JONES 11111\n", ":1: the line ends at character 11"},
		{"a name too long", "", "1SMITH0143879\n2PENA 0282529\n3OBRIEN0111119\n", "is not a number"},
		{"a character lost", "", "1SMITH0143879 \n2PENA 0282529 \n3JONE0111119 \n", "143.87 282.52 1,111.19 shifted_line"},
		{"a trailer and an end mark", "", "1SMITH014387\r\nTRAILER000001 014387\r\n\x1a\r\n", "143.87 footer"},
		{"a coded trailer", "", "1SMITH014387\nT000001\n", "143.87 footer"},
		{"a title is skipped", "skip_lines = 1", "H 2017-06-30\n2PENA 028252\n", "282.52"},
		{"a member is skipped", "skip_lines = 1", "1SMITH014387\n2PENA 028252\n", "282.52 skipped_record"},
		{"trailing spaces dropped", "", "1SMITH014387\n2PENA 028252\n3\n", "143.87 282.52 0.00"},
	} {
		expect(t, c.name, outcome(t, layout+c.toml, benefit, "census/2017.dat", c.lines), c.want)
	}
}

func TestFilesThatLibreOfficeSaves(t *testing.T) {
	show := func(m census.Member) string {
		return fmt.Sprintf("%s,%s,%s,%g,%s,%s", m.ID, m.Status, m.Birth, m.Service, (m.Pay + m.Benefit).Text(), m.Tier)
	}
	text := office.Workbook{Name: "2017.csv", Bytes: []byte("Members at June 30\n\nid,status,dob,service,pay,benefit,tier\n" +
		"001,active,1970-09-02,=261/12,81234.57,,1.0\nA-2,retired,1929-02-28,,,1200.1,\nTotal,,,,=SUM(E4:E5),=SUM(F4:F5),\n")}
	sheets := office.Workbook{Bytes: []byte(workbookOf(t, func(f *excelize.File) {
		check(t, f.SetCellFormula("Actives", "C2", "261/12"))
		check(t, f.MergeCell("Retirees", "C2", "C3"))
	}, "Actives", "id,dob,service,pay\n1,1970-09-02,,81234.57", "Retirees", "id,benefit,tier\n2,100,a\n3,200,"))}
	saved := office.Recalculate(t, text, sheets)
	expect(t, "from text", outcome(t, "", show, "census/2017.xlsx", string(saved[0].Bytes)),
		"1,active,1970-09-02,21.75,81,234.57,1 A-2,retired,1929-02-28,0,1,200.10,")
	expect(t, "several sheets", outcome(t, "", show, "census/2017.xlsx", string(saved[1].Bytes)),
		"1,active,1970-09-02,21.75,81,234.57, 2,retired,0000-00-00,0,100.00,a 3,retired,0000-00-00,0,200.00, merged_cells")
}

// The files in testdata are one synthetic member, as LibreOffice saves them.
func TestOtherFormatsSayHowToSave(t *testing.T) {
	for _, extension := range []string{".ods", ".xls"} {
		content, err := os.ReadFile("testdata/member" + extension)
		check(t, err)
		for _, name := range []string{"census/2017" + extension, "census/2017.xlsx"} {
			expect(t, name, outcome(t, "", idAndStatus, name, string(content)), "\n    Open it in Excel or LibreOffice, choose File > Save As")
		}
		expect(t, "beside a copy", outcome(t, "", idAndStatus, "census/2017"+extension, string(content), "census/2017.csv", "id,status\n1,active"), "1=active")
	}
}

func TestSheetsThatMayBeIncomplete(t *testing.T) {
	zeros := workbookOf(t, func(f *excelize.File) {
		for _, cell := range []string{"C2", "C3"} {
			check(t, f.SetCellValue("S", cell, 0))
			check(t, f.SetCellFormula("S", cell, "261/12"))
		}
	}, "S", "id,status,service\n1,active\n2,active")
	expect(t, "formulas", outcome(t, "", idAndStatus, "census/2017.xlsx", zeros), "1=active 2=active zero_formulas")

	short := workbookOf(t, func(f *excelize.File) { check(t, f.SetSheetDimension("S", "A1:B3")) }, "S", "id,status\n1,active")
	expect(t, "declared size", outcome(t, "", idAndStatus, "census/2017.xlsx", short), "1=active declared_rows")
}

func TestASheetOfSecondBenefitsIsNoCopy(t *testing.T) {
	for _, c := range []struct{ toml, sheet, rows, want string }{
		{`several_rows = "all"`, "Beneficiaries", "id,benefit\n1,50", "900.00 50.00"},
		{`several_rows = ["001"]`, "Beneficiaries", "id,benefit\n1,50", "900.00 50.00"},
		{`several_rows = "all"`, "Beneficiaries", "id,sex\n1,F", "900.00"},
		{`several_rows = "all"`, "Retirees", "id,benefit\n1,880", "900.00"},
		{"", "Beneficiaries", "id,benefit\n1,50", "900.00"},
	} {
		book := workbookOf(t, nil, "All", "id,status,benefit\n1,retired,900", c.sheet, c.rows)
		expect(t, c.toml+c.sheet+c.rows, outcome(t, c.toml, benefit, "census/2017.xlsx", book), c.want)
	}
}

func TestRowsThatAreNoMembers(t *testing.T) {
	const first = "id,status,pay,benefit\n1,retired,,900\n"
	for rows, want := range map[string]string{
		"Average,,,900\n\nPrepared by J. Smith 8/3/2017\n":                           "900.00 footer footer",
		",Median,,900\nPage 1 of 2\n2,retired,,50\n":                                 "900.00 50.00 footer footer",
		"For the use of the actuary\n":                                               "900.00 footer",
		"Max,retired,,50\n":                                                          "900.00 50.00",
		"status,ID,benefit,pay\nretired,2,50,7\nid,status,pay,benefit\n3,ret,7,60\n": "900.00 50.00 60.00",
		"Member No,Status,Pension\n2,retired,50\n":                                   ":3: this row is a second header, and its columns are not those of line 1",
	} {
		expect(t, rows, outcome(t, "", benefit, "census/2017.csv", first+rows), want)
	}
}
