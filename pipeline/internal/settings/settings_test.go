package settings

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/plan"
)

type layer struct {
	At     plan.Position
	Name   string      `toml:",name"`
	Amount plan.Number `toml:"amount,value"`
}

type sample struct {
	Date     plan.Date    `toml:"date,required"`
	Interest plan.Rate    `toml:"interest"`
	Share    plan.Rate    `toml:"share"`
	Method   string       `toml:"method" choices:"level,percent"`
	Note     string       `toml:"note"`
	Rule     plan.Formula `toml:"rule"`
	Table    plan.File    `toml:"table"`
	Layers   []layer      `toml:"layer"`
	Steps    []struct {
		Years int `toml:"years"`
	} `toml:"step"`
}

func parsed(t *testing.T, name, text string) *Node {
	t.Helper()
	n, err := Parse(name, text)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

const good = `date = 2017-06-30 # [not.a.table]
interest = 0.07654321
share = "1/7"
note = """two
lines = with "quotes\"""""
table = 'rates\a.csv'
[layer.z]
amount = 26_549_410_215.37
[layer]
a = "1,234.50"
`

func TestValuesKeepTheirDigitsLinesAndOrder(t *testing.T) {
	defer func(zone *time.Location) { time.Local = zone }(time.Local)
	time.Local = time.FixedZone("east", 13*3600)
	var s sample
	if err := Bind(parsed(t, "prior/v.toml", good), &s); err != nil {
		t.Fatal(err)
	}
	got := fmt.Sprint(s.Date, s.Interest.Value, s.Interest.At, s.Share.Value, s.Table)
	for _, l := range s.Layers {
		got += fmt.Sprintf(" %s=%s@%d", l.Name, l.Amount.Value, l.Amount.At.Line)
	}
	const want = "2017-06-30 0.07654321 prior/v.toml:2 0.1428571428571429 {prior/rates/a.csv prior/v.toml:6} z=26549410215.37@8 a=1234.5@10"
	if got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestEveryFaultIsListedWithItsOwnLine(t *testing.T) {
	var s sample
	err := Bind(parsed(t, "v.toml", `interest = 7
Interest = "7%"
share = 1e-2
method = "flat"
rule = "a +"
table = "../secret.csv"
[[step]]
years = "ten"
[[step]]
years = 10
`), &s)
	for _, want := range []string{
		"date is missing", "v.toml:1: interest is 7, which would be 700%\n    Write \"7%\" or 0.07.", "v.toml:2: unknown setting Interest\n    Did you mean interest?",
		"v.toml:3: share is 1e-2", `v.toml:4: method is "flat"`, "v.toml:5: formula", "v.toml:6: table is", "outside the valuation folder", `v.toml:8: step.years is "ten"`,
	} {
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("no %q in:\n%v", want, err)
		}
	}
	if _, err := Parse("v.toml", "a = 1\ninterest = 7%\n"); !strings.HasPrefix(fmt.Sprint(err), "v.toml:2: ") {
		t.Errorf("a syntax error reads: %v", err)
	}
}

func TestOverlayChangesOnlyWhatItNames(t *testing.T) {
	base := parsed(t, "v.toml", good)
	var s sample
	if err := Bind(Overlay(base, parsed(t, "b.toml", "interest = '8%'\nlayer.z = false\nlayer.b = 5")), &s); err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(s.Interest.Value, s.Share.At, len(s.Layers), s.Layers[0].Name+s.Layers[1].Name); got != "0.08 v.toml:3 2ab" {
		t.Errorf("got %s", got)
	}
	if base.Get("layer", "z") == nil {
		t.Error("the overlay changed its base")
	}
	var problems diag.List
	Merge(base, parsed(t, "c.toml", "\nlayer.z.amount = 1"), &problems)
	if !strings.HasPrefix(problems.Error(), "c.toml:2: amount is already set at v.toml:8") {
		t.Errorf("a value set twice gives: %v", problems)
	}
}

func TestEndlessNestingIsRefused(t *testing.T) {
	const n = 200_000
	for _, text := range []string{"a = " + strings.Repeat("[", n), strings.Repeat("a.", n) + "a = 1", "a = " + strings.Repeat("{a = ", n)} {
		if _, err := Parse("v.toml", "\n"+text); !strings.HasPrefix(fmt.Sprint(err), "v.toml:2: a key is far too long") {
			t.Errorf("%.12q gives %v", text, err)
		}
	}
}

func FuzzSettings(f *testing.F) {
	f.Add(good)
	f.Add("step = [{years = 1}, {years = 2}]\n[[a.b]]\n[a.b.c]\n'x y'.z = [[1], []]")
	f.Fuzz(func(t *testing.T, text string) {
		n, err := Parse("v.toml", text)
		if err != nil {
			return
		}
		var s sample
		if Bind(n, &s) == nil && s.Date == 0 {
			t.Error("a required date is missing without a problem")
		}
	})
}

func TestSignsPastedFromAWordProcessorAreRead(t *testing.T) {
	var s sample
	if err := Bind(parsed(t, "v.toml", "date = '2017‑06‑30'\nshare = '–1.5\u00a0%'\nrule = '2 × (1 – a) + (b == “x”) + (b == \"y–z\")'"), &s); err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(s.Date, s.Share.Value, " ", s.Rule.Text); got != `2017-06-30 -0.015 2 * (1 - a) + (b == "x") + (b == "y–z")` {
		t.Errorf("got %s", got)
	}
}

func TestASlipOfTypingGetsItsOwnRemedy(t *testing.T) {
	for text, want := range map[string]string{
		"a =\u00a01":                "no-break space",
		"a\u00a0= 1":                "no-break space",
		"a = –1":                    "a dash for the minus",
		"a = “x”":                   "straight quotes",
		"[a]\n[a]":                  "each [heading] once",
		`table = "rates\male.csv"`:  "forward slashes",
		`table = "rates\table.csv"`: "forward slashes",
	} {
		n, err := Parse("v.toml", text)
		if err == nil {
			err = Bind(n, &sample{})
		}
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s gives %v", text, err)
		}
	}
}
