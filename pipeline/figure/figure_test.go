package figure

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/plan"
)

func written(value string) plan.Number {
	return plan.Number{Value: decimal.RequireFromString(value), At: plan.Position{File: "valuation.toml", Line: 3}}
}

func finish(t *testing.T, b *Builder) *Graph {
	t.Helper()
	g, err := b.Graph()
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func wantValues(t *testing.T, g *Graph, want map[ID]string) {
	t.Helper()
	for id, text := range want {
		if f := g.Figure(id); f == nil {
			t.Errorf("%s is missing", id)
		} else if got := f.Text(f.Format()); got != text {
			t.Errorf("%s = %s, want %s", id, got, text)
		}
	}
}

// The expected values are printed in the JRS 2010 and TPAF 2017 reports.
func TestFormulasGiveThePublishedFigures(t *testing.T) {
	for formula, want := range map[string]string{
		"225510016 / annuity(30, 8.25%, 0) * 1.0825":  "20,505,831",
		"290897378 / annuity(30, 8.25%, 4%) * 1.0825": "17,679,824",
		"36479530726 / annuity(30, 7%, 0) * (1 + 7%)": "2,939,754,183",
		"778559813 * (1 + 7.65%) ^ -0.5":              "750,386,420",
	} {
		b := NewBuilder()
		b.Year(0).Dollars("x", "X", formula)
		wantValues(t, finish(t, b), map[ID]string{"x": want})
	}
}

func TestLaterLinesUseTheRoundedDollar(t *testing.T) {
	b := NewBuilder()
	s := b.Year(0)
	s.Dollars("total", "Total", "half + half")
	s.Dollars("half", "Half", "5 / 2")
	s.Dollars("loss", "Loss", "-5 / 2")
	s.Formula("share", "Share", Percent, "1 / 800").Rounded(2)
	g := finish(t, b)
	wantValues(t, g, map[ID]string{"total": "6", "loss": "(3)", "share": "0.13%"})
	if got := g.Figure("half").Formula.String() + "; " + g.Figure("total").Formula.String(); got != "round(5 / 2, 0); half + half" {
		t.Errorf("formulas are %s", got)
	}
}

func TestACutQuotientRoundsAsItsFractionDoes(t *testing.T) {
	for formula, want := range map[string]string{
		"round(1 / 3 * 4.5, 0)": "2.00", "round(-third * 4.5, 0)": "(2.00)", "round(1 / 3000000000 * 4500000000, 0)": "2.00",
		"floor(third * 3)": "1.00", "ceiling(2 / 3 * 3)": "2.00", "third * 3 == 1": "1.00", "2 / 3 * 3 > 2": "0.00",
		"if(third * 3 - 1, 1, 2)": "2.00", "1 / sum(third, third, third, -1)": "N/A", "(-2) ^ (third * 6)": "4.00",
		"third * 0.045": "0.02", "round(1.4999999999 / 1, 0)": "1.00", "round(third, 14) * 10 ^ 14": "33,333,333,333,333.00",
	} {
		b := NewBuilder()
		b.Year(0).Formula("third", "A third", Number, "1 / 3")
		b.Year(0).Formula("x", "X", Number, formula)
		if f := finish(t, b).Figure("x"); f.Text(f.Format()) != want {
			t.Errorf("%s = %s, want %s", formula, f.Text(f.Format()), want)
		}
	}
}

func TestRatioOverZeroIsNotAvailableAndSpreads(t *testing.T) {
	b := NewBuilder()
	s := b.Year(0)
	s.Input("payroll", "Payroll", Dollars, written("0"))
	s.Formula("rate", "Rate", Percent, "10 / payroll")
	s.Formula("doubled", "Doubled", Percent, "max(2 * rate, 0)")
	s.Formula("guarded", "Guarded", Percent, "if(payroll > 0, rate, 0)")
	s.Check("rate", "Rate", Percent, "rate", "rate", "")
	g := finish(t, b)
	wantValues(t, g, map[ID]string{"rate": "N/A", "doubled": "N/A", "guarded": "0.00%"})
	if g.Checks()[0].Passed {
		t.Error("a check on N/A passed")
	}
}

func TestScopesRunOneCalculationOnOtherSettings(t *testing.T) {
	b := NewBuilder()
	now := b.Year(0)
	b.Offer(1, "liability", Offer{Value: decimal.NewFromInt(80)})
	b.Offer(1, "assets", Offer{Value: decimal.NewFromInt(50)})
	b.Offer(1, "unfunded", Offer{Value: decimal.NewFromInt(999)})
	b.Offer(2, "assets", Offer{Value: decimal.NewFromInt(1)})
	now.Input("liability", "Liability", Dollars, written("100"))
	now.Input("assets", "Assets", Dollars, written("60"))
	before, next := now.Variant("before", "before the reform"), now.Following("y1", "year 1")
	before.Input("liability", "Liability", Dollars, written("130"))
	next.Dollars("assets", "Assets", "prior.assets + 5")
	for _, s := range []*Scope{now, before, now.Prior(), next} {
		s.Dollars("unfunded", "Unfunded", "liability - assets")
	}
	before.Dollars("effect", "Effect", "top.unfunded - unfunded")
	next.Dollars("growth", "Growth", "assets - prior2.assets")
	g := finish(t, b)
	wantValues(t, g, map[ID]string{"unfunded": "40", "before.unfunded": "70", "prior.unfunded": "30", "before.effect": "(30)", "y1.unfunded": "35", "y1.growth": "15"})
	if got := g.Figure("prior.assets").Label; got != "Assets (prior year)" {
		t.Errorf("history is labelled %q", got)
	}
	if g.Figure("prior2.assets") != nil {
		t.Error("history that nothing uses became a figure")
	}
}

func TestEveryFaultIsNamedAtOnce(t *testing.T) {
	b := NewBuilder()
	s := b.Year(0)
	s.Word("year", "2010")
	s.Prior().Word("year", "2009")
	s.Input("assets.market", "Market value", Dollars, written("1"))
	s.Input("assets.market", "Again", Dollars, written("1"))
	s.Input("period", "Period", Years, plan.Number{})
	s.Given("appraisal", "Appraisal", Dollars)
	s.Dollars("a", "A", "b + 1")
	s.Dollars("b", "B", "a + 1")
	s.FormulaAt(plan.Position{File: "x.tmpl", Line: 7}, "c", "C", Dollars, "assets.markte")
	s.Dollars("d", "D", "prior.assets.market")
	s.Dollars("e", "E", "mx(1, 2) + round(1)")
	s.Dollars("Bad Id", "F", "1")
	s.Dollars("huge", "Huge", "(10 ^ 200) ^ 200")
	_, err := b.Graph()
	for _, want := range []string{
		"assets.market (Again) is already defined", "missing input period", "missing input appraisal", "cycle: a -> b -> a",
		"x.tmpl:7: the formula for c uses the unknown id assets.markte\n    Did you mean assets.market?",
		"missing input prior.assets.market", "column for 2009", "unknown function mx", "round has 1 arguments", `"Bad Id" is not a figure id`, "huge has more than 30 digits",
	} {
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("no %q in:\n%v", want, err)
		}
	}
}

func TestFormatsRoundHalfAwayFromZero(t *testing.T) {
	for _, c := range []struct {
		value  string
		format Format
		want   string
	}{
		{"1234567.5", Format{Unit: Dollars}, "1,234,568"},
		{"-652476998", Format{Unit: Dollars, Places: 1, Scale: 6}, "(652.5)"},
		{"-0.00004", Format{Unit: Percent, Places: 2}, "0.00%"},
		{"-0.00525", Format{Unit: Percent, Places: 2}, "(0.53%)"},
		{"2017", Format{Unit: Year}, "2017"},
	} {
		if got := c.format.Text(decimal.RequireFromString(c.value)); got != c.want {
			t.Errorf("%s prints as %s, want %s", c.value, got, c.want)
		}
	}
}

func TestKeysAreIDSegments(t *testing.T) {
	for name, want := range map[string]ID{"Peña High – East": "pena_high_east", "=1+1": "1_1", "@": "x40"} {
		if got := Key(name); got != want {
			t.Errorf("Key(%q) = %s, want %s", name, got, want)
		}
	}
}

func TestCompiledFormulasAgreeWithDecimalsOnOtherInputs(t *testing.T) {
	formulas := []string{
		"sum(x, y, 3) * -x", "x / y", "max(x, y, 0) - min(x, 2)", "if(x > y or not y, abs(x), 1 / (x - x))", "annuity(20, abs(x) / 100, 2%)",
		"(1 + abs(y)) ^ -0.5 + ln(abs(x))", "round(x / 7, 2) + floor(y / 3) + ceiling(x / 3)", "(x == y) + (x != y and x <= 0) + (x >= 1) + (y < 0)",
		// What the compiler takes a short cut through.
		"if(1, x, y) + if(0, x, 2 * y)", "if(1 / 0, x, y)", "0 + x * 1 - 0 + 1 * y / 1", "0 - x + 1 / y", "0 * (1 / x)", "max(x) + sum(y)",
		"round(round(x / 2, 0) - round(y / 2, 0), 0)", "round(round(x, 0) + 0.5, 0)", "round(max(round(x, 0), y / 4), 0)", "round(round(x, 0) / 4, 0)",
	}
	build := func(x, y int) (*Graph, []ID) {
		b := NewBuilder()
		s := b.Year(0)
		s.Input("x", "X", Number, written(fmt.Sprint(x)))
		s.Formula("y", "Y", Number, fmt.Sprint(y))
		var ids []ID
		for i, text := range formulas {
			ids = append(ids, ID(fmt.Sprint("f", i)))
			s.Formula(ids[i], "F", Number, text)
		}
		return finish(t, b), ids
	}
	g, ids := build(1, 2)
	program, err := g.Compile([]ID{"x", "y"}, ids)
	if err != nil {
		t.Fatal(err)
	}
	path, got, random := program.Path(), make([]float64, len(ids)), rand.New(rand.NewPCG(1, 2))
	for range 200 {
		x, y := random.IntN(15)-7, random.IntN(15)-7
		path([]float64{float64(x), float64(y)}, got)
		want, _ := build(x, y)
		for i, id := range ids {
			if f := want.Figure(id); f.NA != math.IsNaN(got[i]) || math.Abs(got[i]-f.Value.InexactFloat64()) > 1e-9 {
				t.Fatalf("%s at x=%d y=%d: compiled %v, decimal %s", formulas[i], x, y, got[i], f.Text(Format{Places: 9}))
			}
		}
	}
}

func TestPathsRunTogetherKeepTheirOwnValues(t *testing.T) {
	b := NewBuilder()
	s := b.Year(0)
	s.Input("x", "X", Number, written("1"))
	s.Input("y", "Y", Number, written("1"))
	s.Formula("whole", "Whole", Number, "round(x, 0)")
	s.Formula("mixed", "Mixed", Number, "(y + 1) * (y + 2) - (y + 1)")
	program, err := finish(t, b).Compile([]ID{"x", "y"}, []ID{"whole", "mixed"})
	if err != nil {
		t.Fatal(err)
	}
	xs := []float64{math.Nextafter(0.5, 0), 0.5, -0.5, math.Nextafter(-2.5, 0), 1<<52 + 1, 1<<51 + 0.5}
	got := make([]float64, 2*len(xs))
	program.Paths(len(xs))(append(xs, 0, 1, 2, 3, 4, 5), got)
	if want := []float64{0, 1, -1, -2, 1<<52 + 1, 1<<51 + 1, 1, 4, 9, 16, 25, 36}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func FuzzFormula(f *testing.F) {
	for _, seed := range []string{"round(x / 3, 2) ^ -1.5", "if(x > 1 and not x, annuity(30, 7%, 0), ln(x))", "9 ^ 9 ^ 9", "round(x, 99999999999999999999)"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		b := NewBuilder()
		b.Year(0).Input("x", "X", Number, written("2.5"))
		b.Year(0).Formula("y", "Y", Number, text)
		g, err := b.Graph()
		if err != nil {
			return
		}
		y := g.Figure("y")
		again, err := g.Extend().Evaluate(y.Formula.String())
		if err == nil && !y.NA && !again.Equal(y.Value) {
			t.Errorf("%q is %s, but printed as %q it is %s", text, y.Value, y.Formula, again)
		}
	})
}
