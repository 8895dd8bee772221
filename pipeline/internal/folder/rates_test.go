package folder

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/annuary/annuary/pipeline/internal/settings"
	"github.com/annuary/annuary/pipeline/plan"
)

// mixedTable reads a table with the given settings, beside others that it can be made of.
func mixedTable(t *testing.T, setting string) (*plan.Rates, error) {
	t.Helper()
	tree, err := settings.Parse("a.toml", "[table.mixed]\n"+setting+`
[table]
employee = { file = "q.csv", column = "employee" }
retiree = { file = "q.csv", column = "retiree" }
improved = { file = "q.csv", column = "retiree", improvement = "scale", base_year = 2010 }`)
	if err != nil {
		t.Fatal(err)
	}
	r, p := &reader{fsys: fstest.MapFS{"q.csv": {Data: []byte("age,employee,retiree\n60,10%,\n61,20%,30%\n62,100%,40%\n63,,100%\n")}}}, &plan.Plan{}
	r.problems.Merge(settings.Bind(tree, &p.Assumptions))
	r.readRates(p)
	return p.Assumptions.Tables[0].Female.Rates, r.problems.Err()
}

func TestTablesAreBlendedAndJoined(t *testing.T) {
	for setting, want := range map[string]string{
		`join = { younger = "employee", older = "retiree" }`:           "NaN 0.1 0.3 0.4 1 ",
		`join = { younger = "employee", older = "retiree", age = 62 }`: "NaN 0.1 0.2 0.4 1 ",
		`blend = { employee = "25%", retiree = 0.75 }`:                 "NaN NaN 0.275 0.55 1 ",
	} {
		rates, err := mixedTable(t, setting)
		if err != nil {
			t.Fatal(err)
		}
		got := ""
		for age := 59; age <= 63; age++ {
			got += fmt.Sprint(math.Round(rates.At(age, 0, 0)*1e12)/1e12, " ")
		}
		if got != want {
			t.Errorf("%s gives %s", setting, got)
		}
	}
}

func TestAFaultyBlendOrJoinIsRefused(t *testing.T) {
	for setting, want := range map[string]string{
		`blend = { employee = "60%", retiree = "60%" }`:             "add up to 120%",
		`blend = { employee = "110%", retiree = "-10%" }`:           "the share of retiree is negative",
		`blend = { employe = "100%" }`:                              "a.toml:2: table mixed: there is no [assumptions.table.employe]\n    Did you mean employee?",
		`blend = { mixed = "100%" }`:                                "and so of itself",
		`blend = { employee = "50%", improved = "50%" }`:            "not improved alike",
		"blend = { improved = 1 }\nbase_year = 2012":                "improved already",
		"blend = { employee = 1 }\nfile = 'q.csv'":                  "reads no file",
		`join = { younger = "retiree", older = "employee" }`:        "leaves one of its tables unused",
		`join = { younger = "employee" }`:                           "join.older is missing",
		"blend.employee = 1\njoin = { younger = 'a', older = 'b' }": "both blend and join",
	} {
		if _, err := mixedTable(t, setting); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s: want %q, got %v", setting, want, err)
		}
	}
}

func TestASexGivenTheOthersTableIsNamed(t *testing.T) {
	published := func(title string) *fstest.MapFile {
		return &fstest.MapFile{Data: []byte("<XTbML><ContentClassification><TableName>" + title + "</TableName></ContentClassification>" +
			`<Table><MetaData><AxisDef><AxisName>Age</AxisName></AxisDef></MetaData><Values><Axis><Y t="60">0.01</Y></Axis></Values></Table></XTbML>`)}
	}
	fsys := fstest.MapFS{"a.xml": published("Town - Male"), "b.xml": published("Town - Female"), "q.csv": {Data: []byte("age,men,women\n60,2%,1%\n")}}
	for setting, want := range map[string]int{
		`male.file = "a.xml", female.file = "b.xml"`:                     0,
		`male.file = "b.xml", female.file = "a.xml"`:                     2,
		`male.file = "a.xml", female.file = "a.xml"`:                     1,
		`male.file = "a.xml", female.file = "a.xml", female.setback = 6`: 0,
		`file = "a.xml"`: 0,
		`file = "q.csv", male.column = "women", female.column = "men"`: 2,
	} {
		tree, err := settings.Parse("a.toml", "table.q = { "+setting+" }")
		if err != nil {
			t.Fatal(err)
		}
		r, p := &reader{fsys: fsys}, &plan.Plan{}
		r.problems.Merge(settings.Bind(tree, &p.Assumptions))
		if r.readRates(p); len(p.Warnings) != want || len(r.problems) > 0 {
			t.Errorf("%s: warnings %v, problems %v", setting, p.Warnings, r.problems)
		}
	}
}
