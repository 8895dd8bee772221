package compose

import (
	"fmt"
	"io/fs"
	"strings"
	"testing"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/plan"
)

const hostile = "{{.}} **=1+1** [^x] | {assets}"

func sampleGraph() *figure.Graph {
	b := figure.NewBuilder()
	s := b.Year(0)
	input := func(s *figure.Scope, id figure.ID, unit figure.Unit, value string) {
		s.Input(id, "Label of "+string(id), unit, plan.Number{Value: decimal.RequireFromString(value), At: plan.Position{File: "f"}})
	}
	input(s, "cash", figure.Dollars, "1000000")
	input(s, "bonds", figure.Dollars, "2500000")
	input(s, "liability", figure.Dollars, "3000000")
	input(s, "interest", figure.Percent, "0.0825")
	input(s.Prior(), "assets", figure.Dollars, "2800000")
	s.Dollars("assets", "Assets", "cash + bonds")
	s.Dollars("unfunded", "Unfunded", "liability - assets")
	s.Dollars("payment", "Payment", "max(unfunded, 0) * (1 + interest)")
	s.List("accounts", figure.Item{ID: "cash", Label: hostile}, figure.Item{ID: "bonds", Label: "Bonds"})
	s.List("years", figure.Item{ID: "", Label: "2010"}, figure.Item{ID: "prior", Label: "2009"})
	s.Word("method", "level")
	g, _ := b.Graph()
	return g
}

func composed(files map[string]string) (*document.Document, error) {
	sections, g, err := Report(sampleGraph(), Templates{Additions: []string{"additions/own"}, Find: func(name string) (string, string, error) {
		text, ok := files[name]
		if !ok {
			return "", "", fs.ErrNotExist
		}
		return name + ".tmpl", text, nil
	}}, nil)
	return &document.Document{Sections: sections, Figures: g}, err
}

func mustCompose(t *testing.T, report string) *document.Document {
	t.Helper()
	d, err := composed(map[string]string{"report": report})
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func rowsOf(e *document.Exhibit) string {
	var text strings.Builder
	for _, row := range e.Rows {
		fmt.Fprintf(&text, "%s %s[%s] <%s>", row.Number, row.Label, row.Marks, row.Reference)
		for _, cell := range row.Cells {
			fmt.Fprintf(&text, " %s%s;", map[bool]string{true: "$"}[cell.Currency], cell.Text)
		}
		text.WriteString("\n")
	}
	return text.String()
}

func TestProseTakesNumbersAndDirectionsFromFigures(t *testing.T) {
	d := mustCompose(t, `@section one | One
There is {unfunded ? a deficit | a **surplus** of {unfunded:abs} | no difference}[^n] at {interest}
@if method == "level" and not lottery
on {assets:short}
@end
. See {see later} in {see two}, and {unfunded:millions,2}.
[^n]: Of {liability}.
# Left empty
@section empty | Dropped
@appendix two | Two
@exhibit later | Later
| cash
@end`)
	p := d.Sections[0].Blocks[0].(*document.Paragraph)
	const want = "There is a surplus of $500,000[1] at 8.25% on $3.5 million. See Exhibit A-1 in Appendix A, and −$0.50 million."
	if p.Text() != want || p.Notes[0].Text != "Of $3,000,000." {
		t.Errorf("got  %s %v\nwant %s", p.Text(), p.Notes, want)
	}
	if len(d.Sections) != 2 || len(d.Sections[0].Blocks) != 1 {
		t.Errorf("an empty heading or section was kept: %+v", d.Sections)
	}
}

func TestLinesAreNumberedAndReferencesFollowTheFormulas(t *testing.T) {
	d := mustCompose(t, `@section one | One
@exhibit first | First
@numbered
@column Now | $
@column Before | prior.$
@column? Unused | before.$
@change Change | 1 | 2
Lottery
  ?Offset | lottery.offset
Assets[^n]
  @for a in accounts
  {$a} | $a
  @end
  = Total | assets
Liability | liability
= Unfunded | unfunded
@end
@exhibit second | Second
@numbered
Unfunded | unfunded
Payment | payment
@figure third | dollars | A third | unfunded / 3
| third
@end
[^n]: Note.`)
	want := `1. Assets[1] <>
a. ` + hostile + `[] <> $1,000,000; ; ;
b. Bonds[] <> 2,500,000; ; ;
c. Total[] <(a) + (b)> $3,500,000; $2,800,000; 25.0%;
2. Liability[] <> 3,000,000; ; ;
3. Unfunded[] <(2) − (1c)> $(500,000); ; ;
1. Unfunded[] <I-A(3)> $(500,000);
2. Payment[] <[(1), not below zero] × (1 + 8.25%)> 0;
3. A third[] <(1) ÷ 3> (166,667);
`
	if got := rowsOf(d.Exhibits()[0]) + rowsOf(d.Exhibits()[1]); got != want {
		t.Errorf("got:\n%swant:\n%s", got, want)
	}
	if f := d.Figures.Figure("third"); f.Formula.String() != "round(unfunded / 3, 0)" || f.At.String() != "report.tmpl:22" {
		t.Errorf("the template's figure is %+v", f)
	}
}

func TestThisYearHasAnEmptyPrefix(t *testing.T) {
	d := mustCompose(t, "@section s | S\n@chart c | bars | C\n@for y in years\n{$y} | $y.assets\n@end\n@end")
	if got, want := rowsOf(d.Exhibits()[0]), " 2010[] <> $3,500,000;\n 2009[] <> 2,800,000;\n"; got != want {
		t.Errorf("got %q", got)
	}
}

func TestFaultsNameTheTemplateLine(t *testing.T) {
	for body, want := range map[string]string{
		"{asets}":                                 "part.tmpl:2: unknown id asets\n    Did you mean assets?",
		"@exhibit e | E\nCash | csah\n@end":       "part.tmpl:3: unknown id csah\n    Did you mean cash?",
		"@if asets > 0\n@end":                     "part.tmpl:2: unknown id asets",
		"@figure x | dollars | X | x + 1":         "part.tmpl:2: figures depend on each other in a cycle",
		"@figure cash | dollars | X | 1":          "part.tmpl:2: figure cash (X) is already defined",
		"Text {see nowhere}":                      "part.tmpl:2: this report has no section or exhibit nowhere",
		"{cash:milions}":                          "Did you mean millions?",
		"@include ../../etc/passwd":               "is not a template's name",
		"@include part":                           "repeat or nest without end",
		"@exhibit ../e | E\nCash | cash\n@end":    "cannot be the id",
		"@exibit e | E":                           "part.tmpl:2: unknown directive @exibit",
		"@if cash":                                "part.tmpl:2: @if has no @end",
		"Text[^gone]":                             "has no text",
		"@chart c | pie | C\nCash | cash\n@end":   "unknown kind of chart",
		"@exhibit e | E\n@change C | 1 | 2\n@end": "not the number of an earlier column",
	} {
		_, err := composed(map[string]string{"report": "@section s | S\n@include part", "part": "// first line\n" + body})
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%q gives %v, want %q", body, err, want)
		}
	}
}

func FuzzTemplate(f *testing.F) {
	f.Add("@exhibit e | E[^n]\n@numbered\n@column A > B | $:2\n@change C | 1 | 1\nH\n  =?x | cash\ny | \"{cash ? *a* | b}\"\n@end\n[^n]: {see e}")
	f.Add("@for y in years\n@with z = $y.assets | L\n- {$z:short} \\\n@end\n@end\n@highlights\nA | cash | \"c\"\n@end")
	f.Fuzz(func(t *testing.T, text string) {
		d, err := composed(map[string]string{"report": "@section s | S\n" + text})
		if err != nil {
			return
		}
		for _, e := range d.Exhibits() {
			for _, row := range e.Rows {
				if row.Style != document.Subheading && len(row.Cells) != len(e.Columns) {
					t.Errorf("a row has %d cells under %d columns", len(row.Cells), len(e.Columns))
				}
			}
		}
	})
}

func TestATableDoesNotScaleAFigureWithoutSayingSo(t *testing.T) {
	d := mustCompose(t, "@section one | One\n@exhibit e | E\nBonds | bonds:short\n@end")
	if text := d.Exhibits()[0].Rows[0].Cells[0].Text; text != "2,500,000" {
		t.Errorf("the cell reads %s", text)
	}
	if warnings := d.Figures.Warnings(); len(warnings) != 1 || !strings.Contains(warnings[0].Error(), "report.tmpl:3") {
		t.Errorf("the warnings are %v", warnings)
	}
}
