package compose

import (
	"fmt"
	"io/fs"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/internal/document"
)

// chartOf is a chart of one series of dollars.
func chartOf(id, form string, values ...int) string {
	text := fmt.Sprintf("@chart %s | %s | Title\n", id, form)
	for i, value := range values {
		text += fmt.Sprintf("@figure %s.n%d | dollars | Value | %d\n%d | %[1]s.n%[2]d\n", id, i, value, 2001+i)
	}
	return text + "@end\n"
}

func composedBuiltIn(t *testing.T, report string) *document.Document {
	t.Helper()
	sections, _, err := Report(sampleGraph(), Templates{Find: func(name string) (string, string, error) {
		if name != ReportRoot {
			return "", "", fs.ErrNotExist
		}
		return BuiltIn + name, report, nil
	}}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return &document.Document{Sections: sections}
}

func TestAChartIsDrawnOnlyWhenItShowsSomething(t *testing.T) {
	for _, test := range []struct {
		form   string
		values []int
		drawn  bool
	}{
		{"lines", []int{10, 20}, false},
		{"lines", []int{1000, 1005, 998}, false},
		{"lines", []int{0, 0, 0}, false},
		{"lines", []int{1000, 1020, 1010}, true},
		{"bars", []int{10, 20}, false},
		{"bars", []int{1000, 1020, 1010}, false},
		{"stacked", []int{10, 12, 11}, true},
		{"shares", []int{98, 1, 1}, false},
		{"shares", []int{60, 40, 0}, false},
		{"shares", []int{30, 30, 30}, true},
		{"waterfall", []int{5, 0, -3}, false},
		{"waterfall", []int{5, 5, 5}, true},
		{"bars, always", []int{10, 20}, true},
	} {
		report := "@section one | One\nText.\n" + chartOf("a", test.form, test.values...)
		d := composedBuiltIn(t, report)
		if drawn := len(d.Exhibits()) == 1; drawn != test.drawn || drawn == (len(d.Undrawn()) == 1) {
			t.Errorf("%s of %v: %d drawn and %d set aside", test.form, test.values, len(d.Exhibits()), len(d.Undrawn()))
		}
		if len(mustCompose(t, report).Exhibits()) != 1 {
			t.Errorf("%s of %v is not drawn from a user's template", test.form, test.values)
		}
	}
}

func TestLettersAndReferencesHoldWhenChartsAreLeftOut(t *testing.T) {
	d := composedBuiltIn(t, "@section one | One\n{see cited}, {see good}.\n\n# Only over the idle chart\n"+chartOf("idle", "bars", 1, 2)+"# Kept\n"+
		chartOf("tabled", "lines, table", 1, 2)+chartOf("cited", "bars", 1, 2)+chartOf("good", "lines", 1, 2, 3))
	var got []string
	for _, block := range d.Sections[0].Blocks {
		switch block := block.(type) {
		case *document.Paragraph:
			got = append(got, block.Text())
		case *document.Heading:
			got = append(got, block.Text)
		case *document.Exhibit:
			got = append(got, "exhibit "+block.ID+" "+block.Label)
		case *document.Chart:
			got = append(got, "chart "+block.ID+" "+block.Label)
		}
	}
	if got, want := strings.Join(got, "; "), "Chart I-B, Chart I-C.; Kept; exhibit tabled I-A; chart cited I-B; chart good I-C"; got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestAChartsFormIsChecked(t *testing.T) {
	for form, want := range map[string]string{"lines, tables": `"tables" is not an option`, "intervals": "starts with three columns", "interval": "unknown kind"} {
		_, err := composed(map[string]string{"report": "@section one | One\n" + chartOf("a", form, 1, 2, 3)})
		if err == nil || !strings.Contains(err.Error(), "report.tmpl:2") || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", form, err, want)
		}
	}
}

func TestAChartThatRepeatsAnEarlierOneIsDrawnOnce(t *testing.T) {
	first := "@section one | One\n" + chartOf("a", "lines", 1, 2, 3)
	again := "| Title\n2001 | a.n0\n2002 | a.n1\n2003 | a.n2\n@end\n"
	for second, want := range map[string]int{
		"@chart b | lines, once " + again: 1, "@chart b | lines " + again: 2, chartOf("b", "lines, once", 1, 2, 3): 2,
	} {
		if got := len(composedBuiltIn(t, first+second).Exhibits()); got != want {
			t.Errorf("%d charts are drawn, want %d, of:\n%s", got, want, second)
		}
	}
}
