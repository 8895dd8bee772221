package sections_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline"
	"github.com/annuary/annuary/pipeline/figure"
)

func wantPrinted(t *testing.T, g *figure.Graph, want map[figure.ID]string) {
	t.Helper()
	for id, text := range want {
		got, _ := g.Word(id)
		if f := g.Figure(id); f != nil {
			got = f.Text(f.Format())
		}
		if got != text {
			t.Errorf("%s prints as %q, want %q", id, got, text)
		}
	}
}

// The expected rates are those of the JRS report's appendix B, which prints them per thousand.
func TestAssumptionsAreFiguresFromTheFilesThatTheEngineReads(t *testing.T) {
	g := newExample(t, "jrs-2010").figures(pipeline.Options{})
	wantPrinted(t, g, map[figure.ID]string{
		"assumption.table.healthy_mortality.female.age_65": "0.666%",
		"assumption.table.disability_rates.age_60":         "0.326%",
		"assumption.table.disability_rates.age_61":         "",
		"assumption.pay_increase":                          "4.5%",
		"provision.define.full_share":                      "75%",
		"provision.schedule.pay_limit.latest":              "245,000",
	})
	if at := g.Figure("assumption.table.disability_rates.age_60").At.String(); at != "rates/disability.csv:9" {
		t.Errorf("the rate is traced to %s", at)
	}
	if note, _ := g.Word("rates.disability_rates.note"); !strings.Contains(note, "interpolated geometrically") || !strings.Contains(note, "extended") {
		t.Errorf("the note does not say what was filled: %s", note)
	}
}

func TestPrintedRatesIncludeSetbackAndMultiplier(t *testing.T) {
	g := newExample(t, "jrs-2010").
		edit("assumptions.toml", `^column = "disabled"$`, "$0\nmale.setback = 2\nmultiplier = \"50%\"").figures(pipeline.Options{})
	wantPrinted(t, g, map[figure.ID]string{
		"assumption.table.disabled_mortality.male.age_62":   "2.2490%", // half of 44.98 per thousand at 60
		"assumption.table.disabled_mortality.female.age_60": "1.2040%",
	})
}

func TestTablesWithDifferentSetbacksShareTheirAges(t *testing.T) {
	g := newExample(t, "jrs-2010").
		write("rates/disability.csv", "age,rate\n40,0.1%\n50,0.4%\n60,1.6%\n").
		edit("assumptions.toml", `^file = "rates/disability.csv"$`, "$0\nmale.setback = -5").figures(pipeline.Options{})
	wantPrinted(t, g, map[figure.ID]string{
		"assumption.table.disability_rates.male.age_40":   "0.2%", // the geometric mean of the rates at 40 and 50
		"assumption.table.disability_rates.male.age_45":   "0.4%",
		"assumption.table.disability_rates.female.age_50": "0.4%",
	})
	var ages []string
	for _, row := range g.List("rates.disability_rates.rows") {
		ages = append(ages, row.Label)
	}
	if want := []string{"40", "50", "60"}; !slices.Equal(ages, want) {
		t.Errorf("the rows are for ages %v, want %v", ages, want)
	}
}

func TestBandsOfAgeAndServiceBecomeRowsAndColumns(t *testing.T) {
	g := newExample(t, "jrs-2010").
		write("rates/disability.csv", "age,service,rate\n<50,0-9,0.1%\n50+,0-9,0.2%\n<50,10+,0.3%\n50+,10+,0.4%\n").figures(pipeline.Options{})
	wantPrinted(t, g, map[figure.ID]string{
		"assumption.table.disability_rates.service_0.age_under_50": "0.1%",
		"assumption.table.disability_rates.service_10.age_50":      "0.4%",
		"rates.disability_rates.note":                              "In formulas: disability_rates.",
	})
}

func TestAChangeToAnUnprintedRateMovesAFigure(t *testing.T) {
	means := map[string]bool{}
	for _, at61 := range []string{"0.001", "0.002"} {
		table := "age,rate\n61," + at61 + "\n"
		for age := 20; age <= 60; age++ {
			table += fmt.Sprintf("%d,0.001\n", age)
		}
		g := newExample(t, "jrs-2010").write("rates/disability.csv", table+"62+,0.001\n").figures(pipeline.Options{})
		wantPrinted(t, g, map[figure.ID]string{"assumption.table.disability_rates.age_60": "0.1%", "assumption.table.disability_rates.age_61": ""})
		means[g.Figure("assumption.table.disability_rates.male.mean").Value.String()] = true
	}
	if len(means) != 2 {
		t.Errorf("the mean stayed at %v", means)
	}
}

func TestAFaultInATableNamesIt(t *testing.T) {
	for want, e := range map[string]example{
		"rates/disability.csv:9: table disability_rates: the rate 3.26 is outside 0 to 1": newExample(t, "jrs-2010").edit("rates/disability.csv", `0.326%`, "3.26"),
		"table disability_rates: there is no file rates/none.csv":                         newExample(t, "jrs-2010").edit("assumptions.toml", `disability.csv`, "none.csv"),
		"table disability_rates needs a file for each sex":                                newExample(t, "jrs-2010").edit("assumptions.toml", `^file = "rates/disability`, "male.$0"),
	} {
		if _, err := pipeline.Check(t.Context(), e.dir, pipeline.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestPublishedTablesReachTheEngineAndTheReport(t *testing.T) {
	e := newExample(t, "jrs-2010")
	for _, name := range []string{"rp2014_total_m.xml", "rp2000_disabled_f.xml", "scale_mp2017_m.xml", "scale_mp2017_f.xml"} {
		text, err := os.ReadFile("../../shared/mortality/" + name)
		if err != nil {
			t.Skip("the Society of Actuaries' tables are not part of the project, and ../shared/mortality is absent")
		}
		e.write("rates/"+name, string(text))
	}
	own := e.figures(pipeline.Options{}).Figure("engine.liability.disabled").Value
	g := e.edit("assumptions.toml", `^file = .*\ncolumn = "disabled"\n.*\n.*\n`, `
male = { file = "rates/rp2014_total_m.xml", part = 3 }
female.file = "rates/rp2000_disabled_f.xml"
improvement = "scale"
base_year = 2010

[assumptions.table.scale]
male.file = "rates/scale_mp2017_m.xml"
female.file = "rates/scale_mp2017_f.xml"
`).figures(pipeline.Options{})
	// RP-2000 prints 0.021839 for a disabled woman of 60.
	wantPrinted(t, g, map[figure.ID]string{"assumption.table.disabled_mortality.female.age_60": "2.1839%"})
	if note, _ := g.Word("rates.healthy_mortality.note"); !strings.Contains(note, "Disabled Retiree-Male") {
		t.Errorf("the note does not name the table: %s", note)
	}
	if lighter := g.Figure("engine.liability.disabled").Value; !lighter.GreaterThan(own) {
		t.Errorf("lighter mortality took the liability from %s to %s", own, lighter)
	}
}

func TestAWholeNumberIsTracedToItsOwnLine(t *testing.T) {
	t.Parallel()
	e := newExample(t, "city").without("projection.toml", "accounting.toml")
	found := 0
	for _, f := range e.figures(pipeline.Options{}).Figures() {
		key := string(f.ID[strings.LastIndex(string(f.ID), ".")+1:])
		if f.Kind != figure.Input || !slices.Contains([]string{"husband_older", "setback", "base_year", "certain"}, key) {
			continue
		}
		if found++; !strings.Contains(strings.Split(e.contents(f.At.File), "\n")[f.At.Line-1], key) {
			t.Errorf("%s is traced to %s, which does not give it", f.ID, f.At)
		}
	}
	if found < 3 {
		t.Errorf("only %d such inputs were found", found)
	}
}
