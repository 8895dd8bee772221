package valuation_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/formula"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/valuation"
)

// formulaTrial puts a formula in one place of a plan, and values two like members whom it affects.
// The cost of a trial is in the years that they have left, so the table of mortality ends early.
type formulaTrial struct {
	settings plan.Settings
	pairs    map[census.Status]*census.Census
}

func newFormulaTrial(t testing.TB) formulaTrial {
	trial := formulaTrial{pairs: map[census.Status]*census.Census{}, settings: town(t, slices.Concat(elaborate, []string{
		`assumptions.table.healthy.improvement = ""`, `assumptions.table.improvement = false`,
		`assumptions.decrement.retirement.rate = "if(age >= 63, 1, if(first_year(can_retire), 30%, if(can_retire, 12%, 0)))"`,
	})...).Settings}
	rates := trial.settings.Assumptions.Tables[0]
	for _, sex := range []*plan.Rates{rates.Male.Rates, rates.Female.Rates} {
		ending, _ := sex.Index(68, 0, 0)
		copy(sex.Values[ending:], slices.Repeat([]float64{1}, len(sex.Values)))
	}
	for _, status := range []census.Status{census.Active, census.NonContributing, census.Deferred, census.Retired, census.Disabled} {
		a := person{Member: census.Member{ID: "a", Status: status, Sex: census.Male, Weight: 1e3, Birth: today.AddYears(-60), Hired: today.AddYears(-11)}}
		switch a.Balance = inCents(40e3); {
		case status.InService():
			a.Service, a.Pay = 9.6, inCents(45e3)
		case status == census.Retired:
			a.Form, a.SpouseBirth = "joint", today.AddYears(-62)
			fallthrough
		default:
			a.Benefit, a.Retired = inCents(12e3), today.AddYears(-1)
		}
		b := a
		b.ID, b.Pay, b.Balance, b.Service, b.veteran = "b", 2*a.Pay, a.Balance/3, a.Service*0.95, 1
		trial.pairs[status] = censusOf(a, b)
	}
	return trial
}

// run requires that the formula is either refused with a place, or values a member alone exactly as
// in a batch. It reports whether it was valued.
func (trial formulaTrial) run(t *testing.T, text string, choice uint8) bool {
	if _, err := formula.Parse(text); err != nil {
		return false
	}
	p := &plan.Plan{Settings: trial.settings}
	provisions, assumptions := &p.Provisions, &p.Assumptions
	provisions.Benefits, provisions.Forms = slices.Clone(provisions.Benefits), slices.Clone(provisions.Forms)
	assumptions.Decrements, assumptions.Method = slices.Clone(assumptions.Decrements), methods[choice/16%4]
	place := []struct {
		*plan.Formula
		affects census.Status
	}{
		{&provisions.Benefits[0].Amount, census.Active}, {&assumptions.Decrements[1].Rate, census.Active},
		{&assumptions.PayIncrease, census.Active}, {&provisions.Benefits[2].Amount, census.Active},
		{&assumptions.MinimumLiability, census.Active}, {&provisions.Benefits[1].Eligible, census.Active},
		{&provisions.Contribution, census.Active}, {&provisions.Forms[0].Refund, census.Retired},
		{&provisions.Benefits[1].Starts, census.Active}, {&provisions.Benefits[0].Ends, census.Active},
		{&assumptions.Mortality.Disabled, census.Disabled}, {&provisions.BalanceInterest, census.Active},
		{&provisions.COLA.Rate, census.Retired}, {&assumptions.NonContributing.Left, census.NonContributing},
		{&assumptions.Married, census.Active}, {&provisions.DeferredAge, census.Deferred},
	}[choice%16]
	*place.Formula = plan.Formula{Text: text, At: plan.Position{File: "provisions.toml", Line: 1}}
	c := trial.pairs[place.affects]
	results, err := valuation.Run(t.Context(), p, reviewOf(c, nil), valuation.Options{Members: true, Accumulated: choice >= 192})
	var problems diag.List
	if errors.As(err, &problems) && problems[0].At.File != "" {
		return false
	} else if err != nil {
		t.Fatalf("%s: a fault without a place: %v", text, err)
	}
	row := int(choice / 64 % 2)
	if alone, err := valuation.Trace(p, c, c.Members[row].ID); err != nil {
		t.Errorf("%s in place %d: %v", text, choice, err)
	} else if alone.Total != results.Main.Members[row] {
		t.Errorf("%s in place %d: alone a member has %v, and in a batch %v", text, choice, alone.Total, results.Main.Members[row])
	}
	return true
}

func FuzzMemberFormulas(f *testing.F) {
	for i, seed := range []string{
		"min(pay, 50000) * service / 60", "if(first_year(service >= 10), 20%, 1%)", `if(sex == "male" and hired < "2001-01-01", 0.02, 0.01)`,
		"balance / annuity(max(age, 60))", "round(final_average_pay(5), -2) ^ 0.5", "given(veteran) or not healthy > 1/100",
		"wage_base - floor(salary) / ceiling(abs(elapsed))", `(type != "x") * contribution * interest / year`, "60 + (age > 50)",
	} {
		f.Add(seed, uint8(i)) //nolint:gosec // a few seeds
	}
	trial := newFormulaTrial(f)
	f.Fuzz(func(t *testing.T, text string, choice uint8) { trial.run(t, text, choice) })
}

// randomFormula is well formed, which text changed at random seldom is.
func randomFormula(r *rand.Rand, depth int) string {
	shapes := []string{
		"age", "service", "pay", "salary", "balance", "year", "interest", "veteran", "healthy", "wage_base", "final_average_pay(3)",
		"0", "1", "2%", "0.5", "61", "50000", `(sex == "male")`, `(hired < "2001-01-01")`, "given(veteran)",
	}
	if depth > 0 && r.IntN(4) > 0 {
		shapes = []string{
			"(? + ?)", "(? - ?)", "(? * ?)", "(? / ?)", "(? ^ ?)", "(? < ?)", "(? == ?)", "(? and ?)", "(? or ?)", "(not ?)", "if(?, ?, ?)",
			"min(?, ?)", "max(?, ?)", "min(abs(?), 3%)", "round(?, 2)", "floor(?)", "ceiling(?)", "first_year(?)", "annuity(?)",
		}
	}
	text := shapes[r.IntN(len(shapes))]
	for strings.Contains(text, "?") {
		text = strings.Replace(text, "?", randomFormula(r, depth-1), 1)
	}
	return text
}

func FuzzWellFormedMemberFormulas(f *testing.F) {
	f.Add(uint64(1), uint8(0))
	trial := newFormulaTrial(f)
	f.Fuzz(func(t *testing.T, seed uint64, choice uint8) {
		trial.run(t, randomFormula(rand.New(rand.NewPCG(seed, uint64(choice))), 3), choice)
	})
}

func TestRandomFormulasValueAMemberAloneAsInABatch(t *testing.T) {
	trial, r, valued := newFormulaTrial(t), rand.New(rand.NewPCG(1, 1)), 0
	for choice := range 256 {
		if trial.run(t, randomFormula(r, 3), uint8(choice)) {
			valued++
		}
	}
	if valued < 64 {
		t.Errorf("only %d of the formulas were valued, so the others test little", valued)
	}
}

func TestAPensionOfMinusZeroLeavesTheWholeRefund(t *testing.T) {
	if !newFormulaTrial(t).run(t, "(1 - balance) * (age > 100)", 0) {
		t.Error("the formula was refused")
	}
}
