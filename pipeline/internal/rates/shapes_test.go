package rates

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/xuri/excelize/v2"

	"github.com/annuary/annuary/pipeline/internal/office"
)

// workbookOf has a sheet for each name, from rows of cells between commas. A number is stored as one.
func workbookOf(t *testing.T, namesAndRows ...string) string {
	t.Helper()
	book := excelize.NewFile()
	must := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	for i := 0; i < len(namesAndRows); i += 2 {
		_, err := book.NewSheet(namesAndRows[i])
		must(err)
		for row, line := range strings.Split(namesAndRows[i+1], "\n") {
			for column, text := range strings.Split(line, ",") {
				name, _ := excelize.CoordinatesToCellName(column+1, row+1)
				must(book.SetCellDefault(namesAndRows[i], name, text))
			}
		}
	}
	must(book.DeleteSheet("Sheet1"))
	content, err := book.WriteToBuffer()
	must(err)
	return content.String()
}

// Made-up rates, laid out as in the Society of Actuaries' workbooks.
const (
	groupedSheet = `Town-2020
Clerks

,,,Clerks; Females,,,,Clerks; Males,,
,Age,,Employee,Healthy Retiree,Survivor*,,Employee,Healthy Retiree,Survivor*,,
,54,,0.001,,0.003,,0.002,,0.005,,*Note: from survivors alone
,55,,0.0011,0.0021,0.0031,,0.0022,0.0042,0.0052
,56,,,0.0023,0.0033,,,0.0044,0.0054
,* Rates are synthetic
`
	scaleSheet = "Scale - %s\n,2019,2020,2021+\n≤ 20,-0.01,0.02,%s\n21,0.011,0.021,0.012"
)

func TestTablesAreReadInTheShapesThatTheyComeIn(t *testing.T) {
	gap := math.NaN()
	grouped := workbookOf(t, "Other", strings.ReplaceAll(groupedSheet, "0.00", "0.01"), "Town-2020(B)", groupedSheet)
	scale := workbookOf(t, "Male", fmt.Sprintf(scaleSheet, "Male", "0.013"), "Female", fmt.Sprintf(scaleSheet, "Female", "0.014"))
	const long = "age,year,Gender,improvement\n60,2020,female,0.01\n60,2020,M,0.02\n61,2020,unisex,0.03\n"
	grid := []lookup{{20, 0, 0, 0.2}, {27, 4, 0, 0.1}, {29, 5, 0, 0.05}, {70, 30, 0, 0.01}, {24, 5, 0, gap}}
	for name, test := range map[string]struct {
		text    string
		request Request
		lookups []lookup
	}{
		"men under a heading":   {grouped, Request{Sheet: "town-2020(b)", Column: "Healthy Retiree"}, []lookup{{54, 0, 0, gap}, {55, 0, 0, 0.0042}}},
		"women under a heading": {grouped, Request{Sheet: "Town-2020(B)", Column: "survivor", Female: true}, []lookup{{54, 0, 0, 0.003}}},
		"one sex for both":      {groupedSheet, Request{Column: "Employee male", Female: true}, []lookup{{54, 0, 0, 0.002}}},
		"sexes under a heading": {",Early,,Late,\nAge,Men,Women,Men,Women\n60,1%,2%,3%,4%\n", Request{Column: "late", Female: true}, []lookup{{60, 0, 0, 0.04}}},
		"the men's sheet":       {scale, Request{Improvement: true}, []lookup{{5, 0, 2019, -0.01}, {20, 0, 2050, 0.013}, {21, 0, 2020, 0.021}}},
		"the women's sheet":     {scale, Request{Improvement: true, Female: true}, []lookup{{20, 0, 2021, 0.014}}},
		"long, for men":         {long, Request{Improvement: true}, []lookup{{60, 0, 2020, 0.02}, {61, 0, 2020, 0.03}}},
		"long, for women":       {long, Request{Improvement: true, Female: true}, []lookup{{60, 0, 2020, 0.01}, {61, 0, 2020, 0.03}}},
		"service across":        {",Years of service\nAge,0 to 4,5 or more\nUnder 25,20%,\n25 to 29,10%,5%\n30+,4%,1%\n", Request{}, grid},
		"ages across":           {"Service/Age,24 and under,Ages 25–29,30 & older\nLess than 5 years,20%,10%,4%\n5+,,5%,1%\n", Request{}, grid},
		"percent":               {"age,Male (percent),Female (percent)\n60,0.62,0.4\n61,0.7%,0.5\n", Request{Unit: "percent"}, []lookup{{60, 0, 0, 0.0062}, {61, 0, 0, 0.007}}},
		"per thousand":          {"age,deaths per 1000\n60,6.2\n", Request{Unit: "per_thousand", Column: "deaths"}, []lookup{{60, 0, 0, 0.0062}}},
	} {
		t.Run(name, func(t *testing.T) {
			wantRates(t, test.text, test.request, test.lookups)
			if warnings := warningsOf(test.text, test.request); warnings != "" {
				t.Error(warnings)
			}
		})
	}
	if rates, err := read(grouped, Request{Sheet: "Other", Column: "Employee"}); err != nil || rates.Title != "Town-2020, Employee" {
		t.Errorf("the title of %+v, %v", rates, err)
	}
}

func TestAWorkbookThatLibreOfficeHasSavedIsRead(t *testing.T) {
	saved := office.Recalculate(t, office.Workbook{Name: "rates", Bytes: []byte(workbookOf(t, "A", groupedSheet, "B", "age,0 to 4,5 and over\n60 and over,0.1,0.2"))})
	wantRates(t, string(saved[0].Bytes), Request{Sheet: "A", Column: "Employee", Female: true}, []lookup{{55, 0, 0, 0.0011}})
	wantRates(t, string(saved[0].Bytes), Request{Sheet: "B"}, []lookup{{70, 9, 0, 0.2}})
}

func TestAShapeThatCouldBeMisreadIsRefused(t *testing.T) {
	for _, test := range []struct {
		text    string
		request Request
		want    string
	}{
		{workbookOf(t, "A", groupedSheet, "B", groupedSheet), Request{Column: "Employee"}, `sheet = "..."`},
		{groupedSheet, Request{}, "among Employee female, Healthy Retiree female"},
		{"age,q\n60,1%\n", Request{Sheet: "A"}, "has no sheets"},
		{",,Females,,,Males,\nAge,a,b,c,a,b,c\n60,1%,1%,1%,2%,2%,2%\n", Request{Column: "a"}, `two columns are headed "a"`},
		{",0-4,5+\n25,1%,2%\n", Request{}, "no column age, service or year"},
		{"age,sex,q\n60,1,1%\n", Request{}, `t.csv:2: the sex "1" is not known`},
		{"service,q\n9-May,1%\n", Request{}, "taken a band for a date"},
		{"age,q (%)\n60,1.5\n", Request{}, `unit = "percent"`},
		{selectXML, Request{Unit: "percent"}, "gives fractions"},
	} {
		if _, err := read(test.text, test.request); !strings.Contains(fmt.Sprint(err), test.want) {
			t.Errorf("want %q, got %v", test.want, err)
		}
	}
}

func warningsOf(text string, request Request) string {
	request.Path = "t.csv"
	library := NewLibrary(fstest.MapFS{request.Path: {Data: []byte(text)}})
	if _, err := library.Read(request); err != nil {
		return "refused: " + err.Error()
	}
	return library.Warnings.Error()
}

func TestDoubtfulRatesAreNamed(t *testing.T) {
	abridged := `<XTbML><Table><MetaData><AxisDef><AxisName>Age</AxisName></AxisDef></MetaData><Values><Axis>
<Y t="0">0.01</Y><Y t="1">0.01</Y><Y t="5">0.01</Y><Y t="10">0.01</Y><Y t="15">0.02</Y></Axis></Values></Table></XTbML>`
	for _, test := range []struct {
		text    string
		request Request
		want    string // empty for no warning
	}{
		{"age,q\n60,0.27%\n61,0.62\n62,1.5%\n", Request{}, "t.csv:3: 0.62 has no percent sign, as other rates in its column have, and is read as 62%"},
		{"age,q\n60,0\n61,20%\n62,1\n63,1\n", Request{}, ""},
		{"age,Rate (%)\n60,0.62\n", Request{}, `t.csv:1: "Rate (%)" says percent`},
		{"age,rate_pct\n60,0.62\n", Request{}, "says percent"},
		{"Deaths per 1,000 lives\n\nage,q\n60,0.62\n", Request{}, `unit = "per_thousand"`},
		{"age,Rate (%)\n60,0.62\n", Request{Unit: "fraction"}, ""},
		{"age,Rate (%)\n60,0.62%\n", Request{}, ""},
		{"# 110% of the base table, or 110 percent\nage,q\n60,0.0062\n", Request{}, ""},
		{"age,q\n60,1%\n61,-\n62,2%\n", Request{Interpolate: "linear"}, "t.csv:3: a dash is read as a rate of zero"},
		{"age,q\n60,1%\n61,-\n62,2%\n", Request{}, ""},
		{"age,q\n50,0.27%\n60,6.2%\n70,1.5%\n", Request{}, "t.csv:3: the rate 6.2% is far out of line with the 0.27% and 1.5% beside it"},
		{"age,q\n50,0.0027\n51,0.0003\n52,0.0033\n", Request{}, "t.csv:3: the rate 0.03% is far out"},
		{"age,q\n50,0.27\n51,0.003\n52,0.0033\n", Request{}, "t.csv:2: the rate 27% is far out"},
		{"age,q\n50,0.0027\n51,0.003\n52,0.33\n", Request{}, "t.csv:4: the rate 33% is far out"},
		{"service,q\n0-9,4.5%\n10-14,4%\n15-19,3.5%\n20+,32.5%\n", Request{}, "t.csv:5: the rate 32.5% is far out"},
		{"service,q\n0,0.65%\n1,6%\n2,5.5%\n", Request{}, "t.csv:2: the rate 0.65% is far out"},
		{"age,q\n0,0.6%\n1,0.04%\n2,0.03%\n", Request{}, ""},
		{"age,q\n48,0.74%\n49,0.22%\n50,1.2%\n", Request{}, ""},
		{"age,q\n60,0.62\n# Rates are in percent\n", Request{}, `t.csv:3: "# Rates are in percent" says percent`},
		{"age,q\n60,0.62\n* Per 1000 lives,\n", Request{}, `unit = "per_thousand"`},
		{"age,q,note\n60,0.62,percent\n61,0.64,percent\n", Request{}, `t.csv:2: "percent" says percent`},
		{"age,q,note\n60,0.0062,set at 110% of the base\n", Request{}, ""},
		{"age,q\n61,5%\n62,40%\n63,10%\n64,100%\n", Request{}, ""},
		{"age,q\n60,0.5\n", Request{Improvement: true}, "an improvement of 50% a year"},
		{fifthAges, Request{}, "steps of five, and the ages between have no rate"},
		{fifthAges, Request{Interpolate: "step"}, "used for the four ages above it too"},
		{fifthAges, Request{Interpolate: "log"}, ""},
		{"age,q\n60-64,1%\n65-69,2%\n70-74,3%\n", Request{}, ""},
		{"age,q\n65-69,30%\n70,35%\n", Request{Extend: "zero"}, "t.csv:3: the last rate is for age 70 alone"},
		{"age,q\n65-69,30%\n70,100%\n", Request{}, ""},
		{"age,5qx\n60-64,1%\n", Request{}, "suggests rates for five years"},
		{abridged, Request{Interpolate: "log"}, "steps of five, and each rate is used as that of one year"},
		{"age,sex,q\n60,male,1%\n", Request{Female: true}, "no row is for female members"},
		{"age,Males\n60,1%\n", Request{Female: true}, "female members are given the other sex's rates"},
		{"age,Women\n60,1%\n", Request{Female: true}, ""},
	} {
		got := warningsOf(test.text, test.request)
		if !strings.Contains(got, test.want) || strings.HasPrefix(got, "refused") || strings.Count(got, "t.csv") != min(len(test.want), 1) {
			t.Errorf("%q: want %q, got %s", test.text, test.want, got)
		}
	}
}
