package rates

import (
	"io/fs"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/annuary/annuary/pipeline/plan"
)

func societyTables(t *testing.T) fs.FS {
	t.Helper()
	const dir = "../../../../shared/mortality"
	if _, err := os.Stat(dir); err != nil {
		t.Skip("the Society of Actuaries' tables are not part of the project, and ../shared/mortality is absent")
	}
	return os.DirFS(dir)
}

func mustRead(t *testing.T, library *Library, request Request) *plan.Rates {
	t.Helper()
	rates, err := library.Read(request)
	if err != nil {
		t.Fatal(err)
	}
	return rates
}

func TestEveryPublishedRateIsRead(t *testing.T) {
	fsys := societyTables(t)
	names, _ := fs.Glob(fsys, "*.xml")
	for _, name := range names {
		raw, _ := fs.ReadFile(fsys, name)
		library, got := NewLibrary(fsys), 0
		for part := range strings.Count(string(raw), "<Table>") {
			for _, line := range mustRead(t, library, Request{Path: name, Part: part + 1, Improvement: strings.HasPrefix(name, "scale")}).Lines {
				got += min(int(line), 1)
			}
		}
		if want := strings.Count(string(raw), "</Y>") - strings.Count(string(raw), `"></Y>`); got != want {
			t.Errorf("%s: read %d of %d rates", name, got, want)
		}
	}
}

func TestPublishedRatesAreAtTheirAges(t *testing.T) {
	library := NewLibrary(societyTables(t))
	for _, test := range []struct {
		request Request
		lookup
	}{
		{Request{Path: "pubt2010_employee_f.xml"}, lookup{23, 0, 0, 0.00009}},
		{Request{Path: "scale_mp2017_f.xml", Improvement: true}, lookup{20, 0, 1962, -0.0035}},
		{Request{Path: "scale_mp2017_f.xml", Improvement: true}, lookup{65, 0, 2060, 0.01}},
		{Request{Path: "select_ultimate_vbt2001_f_nonsmoker.xml"}, lookup{96, 1, 0, 0.14391}},
		{Request{Path: "select_ultimate_vbt2001_f_nonsmoker.xml"}, lookup{30, 28, 0, 0.00049}},
	} {
		if got := mustRead(t, library, test.request).At(test.age, test.service, test.year); got != test.want {
			t.Errorf("%s %+v: got %v", test.request.Path, test.lookup, got)
		}
	}
}

func TestTheExportAgreesWithXTbML(t *testing.T) {
	library := NewLibrary(societyTables(t))
	for export, xml := range map[string]string{
		"soa_csv_export_cso1980_basic_f.csv":         "cso1980_basic_f.xml",
		"soa_csv_export_select_ultimate_vbt2001.csv": "select_ultimate_vbt2001_f_nonsmoker.xml",
	} {
		a, b := mustRead(t, library, Request{Path: export}), mustRead(t, library, Request{Path: xml})
		if diff := cmp.Diff(a, b, cmpopts.EquateNaNs(), cmpopts.IgnoreFields(plan.Rates{}, "Lines")); diff != "" {
			t.Errorf("%s: %s", export, diff)
		}
	}
}

func TestTheWorkbooksAgreeWithXTbML(t *testing.T) {
	library := NewLibrary(societyTables(t))
	const pub, scale = "soa_workbook_pub2010_headcount.xlsx", "soa_workbook_scale_mp2018.xlsx"
	for xml, request := range map[string]Request{
		"pubg2010_headcount_below_median_employee_f": {Path: pub, Sheet: "PubG.H-2010(B)", Column: "Employee"},
		"pubg2010_headcount_below_median_employee_m": {Path: pub, Sheet: "PubG.H-2010(B)", Column: "Employee"},
		"pubg2010_headcount_below_median_retiree_f":  {Path: pub, Sheet: "PubG.H-2010(B)", Column: "Healthy Retiree"},
		"pubg2010_headcount_below_median_retiree_m":  {Path: pub, Sheet: "PubG.H-2010(B)", Column: "Healthy Retiree"},
		"pubns2010_headcount_disabled_f":             {Path: pub, Sheet: "PubG.H-2010", Column: "Disabled Retiree"},
		"pubns2010_headcount_disabled_m":             {Path: pub, Sheet: "PubT.H-2010", Column: "Disabled Retiree"},
		"pubs2010_headcount_below_median_employee_m": {Path: pub, Sheet: "PubS.H-2010(B)", Column: "Employee"},
		"pubs2010_headcount_below_median_retiree_m":  {Path: pub, Sheet: "PubS.H-2010(B)", Column: "Healthy Retiree"},
		"pubs2010_headcount_disabled_f":              {Path: pub, Sheet: "PubS.H-2010", Column: "Disabled Retiree"},
		"pubs2010_headcount_disabled_m":              {Path: pub, Sheet: "PubS.H-2010", Column: "Disabled Retiree"},
		"pubs2010_headcount_employee_f":              {Path: pub, Sheet: "PubS.H-2010", Column: "Employee"},
		"pubs2010_headcount_retiree_f":               {Path: pub, Sheet: "PubS.H-2010", Column: "Healthy Retiree"},
		"pubt2010_headcount_employee_f":              {Path: pub, Sheet: "PubT.H-2010", Column: "Employee"},
		"pubt2010_headcount_retiree_f":               {Path: pub, Sheet: "PubT.H-2010", Column: "Healthy Retiree"},
		"scale_mp2018_f":                             {Path: scale, Improvement: true},
		"scale_mp2018_m":                             {Path: scale, Improvement: true},
	} {
		request.Female = strings.HasSuffix(xml, "_f")
		got, want := mustRead(t, library, request), mustRead(t, library, Request{Path: xml + ".xml", Improvement: request.Improvement})
		// The workbook's scale also covers the ages below the first.
		for age := want.Age.First; age <= oldestAge; age++ {
			for year := range span(want.Year) {
				if a, b := got.At(age, 0, year), want.At(age, 0, year); !cmp.Equal(a, b, cmpopts.EquateNaNs()) {
					t.Fatalf("%s at age %d in %d: the workbook gives %v, not %v", xml, age, year, a, b)
				}
			}
		}
	}
	// MP-2021 starts at 6.67% for a woman of 20 in 1951.
	if got := mustRead(t, library, Request{Path: "scale_mp2021_long.csv", Improvement: true, Female: true}).At(20, 0, 1951); got != 0.0667 {
		t.Errorf("the long table gives %v", got)
	}
	if len(library.Warnings) > 0 {
		t.Error(library.Warnings)
	}
}
