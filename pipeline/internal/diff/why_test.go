package diff

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/formula"
)

func outline(parts []part) string {
	texts := make([]string, len(parts))
	for i, p := range parts {
		if texts[i] = fmt.Sprintf("%s %s %s", p.id, p.cause, p.amount); p.parts != nil {
			texts[i] += " (" + outline(p.parts) + ")"
		}
	}
	return strings.Join(texts, ", ")
}

func TestWhySplitsAsWorkedByHand(t *testing.T) {
	const cost = "a: 100\nb: 20\npay = a + b\nratio: 0.1\nx = pay * ratio"
	for _, test := range []struct{ name, old, new, tree, sources string }{
		// Pay rises by 80 at the old 10%, and then the rate by 5 points on the new 200.
		{"a product", cost, with(cost, "100", "150", "20", "50", "0.1", "0.15"),
			"pay operand 8 (a operand 5, b operand 3), ratio operand 10", "ratio operand 10, a operand 5, b operand 3"},
		{"terms come and go", "a: 5\nb: 7\nx = a - b", "a: 6\nc: 2\nx = a - c",
			"a operand 1, c added -2, b removed 7", "b removed 7, c added -2, a operand 1"},
		// The old formula gives 20 and then 24, and the new one 36.
		{"another formula", "a: 10\nx = a * 2", "a: 12\nx = a * 3", "a operand 4, x formula 12", "x formula 12, a operand 4"},
		// 1.4 prints as 1, and 1.6 as 2.
		{"rounding", "a: 14\nx = a / 10", "a: 16\nx = a / 10", "x rounding 1", "x rounding 1"},
		{"two routes", "a: 1\nb = a + a\nx = a + b", "a: 2\nb = a + a\nx = a + b", "a operand 1, b operand 2 (a operand 2)", "a operand 3"},
		{"offsetting", "a: 1\nb: 1\nx = a - b", "a: 3\nb: 3\nx = a - b", "a operand 2, b operand -2", "a operand 2, b operand -2"},
		{"a mixture divides by zero", "a: 3\nb: 2\nx = 6 / (a - b)", "a: 2\nb: 0\nx = 6 / (a - b)", "", ""},
		{"an input", "x: 1", "x: 2", "", ""},
	} {
		a, err := Why(side(t, 2024, test.old, ""), side(t, 2024, test.new, ""), "x", 5)
		must(t, err)
		if tree, sources := outline(a.root.parts), outline(a.bySource); tree != test.tree || sources != test.sources || !a.Differs() {
			t.Errorf("%s: tree %q, sources %q", test.name, tree, sources)
		}
	}
}

func TestWhySaysWhereFormulasDiffer(t *testing.T) {
	a, err := Why(side(t, 2024, "a: 10\nb = a * 2\nx = b + 1", ""), side(t, 2024, "a: 10\nb = a * 3\nx = b + 1", ""), "x", 3)
	must(t, err)
	requireLines(t, a.Document(false), "went from $21 to $31", "Changed formula: B 10", "[b] Was: round(a * 2, 0) Now: round(a * 3, 0)")
}

func TestWhyRefusesWhatHasNoChange(t *testing.T) {
	old, latest := side(t, 2024, "assets: 1\nratio = assets / 0", ""), side(t, 2024, "assets: 1\nratio = assets / 2\nx: 1", "")
	for id, want := range map[figure.ID]string{"asets": "ids are assets", "x": "only one of the reports", "ratio": "is N/A"} {
		if _, err := Why(old, latest, id, 1); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: error = %v", id, err)
		}
	}
}

func TestWhySurvivesADamagedFormula(t *testing.T) {
	for _, text := range []string{"x + a", "round(a)", "nothing + a", "later(a)"} {
		old, latest := side(t, 2024, "a: 1\nx = a", ""), side(t, 2024, "a: 2\nx = a", "")
		damaged, err := formula.Parse(text)
		must(t, err)
		old.Figure("x").Formula, latest.Figure("x").Formula = damaged, damaged
		a, err := Why(old, latest, "x", 50)
		must(t, err)
		requireLines(t, a.Document(false), "went from $1 to $2")
	}
}

// On any graph the parts add up exactly, and what is called rounding is no more than rounding can be.
func TestPartsAddUpExactly(t *testing.T) {
	shapes := []string{"%s + %s", "%s - %s", "%s * 7%% + %s", "max(%s, %s)", "%s * %s / 9000", "if(%s > 5000, %s, 3)", "sum(%s, %s) / 3"}
	split := 0
	for seed := range uint64(150) {
		random := rand.New(rand.NewPCG(seed, 1))
		var old, latest strings.Builder
		for i := range 14 {
			line := func() string {
				if i < 5 {
					return fmt.Sprintf("f%d: %d\n", i, 1000+random.IntN(9000))
				}
				operand := func() string { return fmt.Sprintf("f%d", random.IntN(i)) }
				return fmt.Sprintf("f%d = %s\n", i, fmt.Sprintf(shapes[random.IntN(len(shapes))], operand(), operand()))
			}
			text := line()
			if old.WriteString(text); i < 4 || random.IntN(6) == 0 {
				text = line()
			}
			latest.WriteString(text)
		}
		const last = "ratio = f13 / (abs(f12) + 1)"
		sides := [2]Side{side(t, 2024, old.String()+last, ""), side(t, 2024, latest.String()+last, "")}
		for _, id := range []figure.ID{"f13", "ratio"} {
			a, err := Why(sides[0], sides[1], id, 10)
			must(t, err)
			whole := sides[1].Figure(id).Value.Sub(sides[0].Figure(id).Value)
			if !total(a.root.parts).Equal(whole) || !total(a.bySource).Equal(whole) {
				t.Fatalf("seed %d: %s is not the sum of %s, or of %s", seed, whole, outline(a.root.parts), outline(a.bySource))
			}
			requireSums(t, a.root)
			for _, p := range a.root.parts {
				if split++; p.cause == byRounding && p.amount.Abs().GreaterThan(decimal.NewFromInt(int64(len(a.root.parts)+2))) {
					t.Errorf("seed %d: rounding of %s", seed, p.amount)
				}
			}
		}
	}
	if split < 300 {
		t.Errorf("only %d parts were tested", split)
	}
}

func requireSums(t *testing.T, p part) {
	t.Helper()
	if p.parts != nil && !total(p.parts).Equal(p.amount) {
		t.Errorf("%s is not the sum of %s", p.amount, outline(p.parts))
	}
	for _, below := range p.parts {
		requireSums(t, below)
	}
}
