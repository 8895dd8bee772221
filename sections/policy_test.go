package sections

import (
	"fmt"
	"math"
	"testing"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/funding"
	"github.com/annuary/annuary/sections/internal/ledger"
	"github.com/annuary/annuary/sections/internal/statute"
)

func policyNumber(value float64) plan.Number {
	return plan.Number{Value: decimal.NewFromFloat(value), At: plan.Position{File: "valuation.toml", Line: 1}}
}

func policyRate(value float64) plan.Rate { return plan.Rate{Number: policyNumber(value)} }

// policyYears runs a policy for consecutive years from 2020, at 7%, on a plan with a liability of
// 1,000 million, assets of 400 million, and neither normal cost nor payments. The contribution is
// paid at the valuation date, and a loss is added to the liability in the years that have one.
func policyYears(t *testing.T, f *plan.Funding, years int, losses map[int]float64) func(year int, id string) float64 {
	t.Helper()
	b := figure.NewBuilder()
	p := &plan.Plan{Settings: plan.Settings{Funding: *f}}
	p.Valuation.Date, _ = plan.NewDate(2020, 6, 30)
	s := ledger.NewEntity(ledger.Inputs{Plan: p}, b, statute.Mechanisms).Now
	for _, start := range []struct {
		id    figure.ID
		value float64
	}{
		{"valuation.year", 2020}, {"assumption.interest", 0.07}, {"liability.total", 1e9}, {"assets.net", 4e8},
		{"normal_cost.gross", 0}, {"normal_cost.member", 0}, {"statement.cash_flow", 0}, {"statement.appropriation", 0},
	} {
		s.Input(start.id, string(start.id), figure.Number, policyNumber(start.value))
	}
	funding.Policy.Define(s.Entity)
	funding.Run(s)
	prefixes := map[int]string{2020: ""}
	for year := 2021; year < 2020+years; year++ {
		s = s.Following(figure.ID(fmt.Sprintf("y%d", year)), "projected")
		s.Formula("valuation.year", "Year", figure.Year, "prior.valuation.year + 1")
		s.Dollars("liability.total", "Liability", fmt.Sprintf("prior.liability.total * (1 + assumption.interest) + %.0f", losses[year]))
		s.Dollars("assets.net", "Assets", "(prior.assets.net + prior.contribution.gross) * (1 + assumption.interest)")
		funding.Run(s)
		prefixes[year] = fmt.Sprintf("y%d.", year)
	}
	g, err := b.Graph()
	if err != nil {
		t.Fatal(err)
	}
	return func(year int, id string) float64 {
		found := g.Figure(figure.ID(prefixes[year] + id))
		if found == nil || found.NA {
			t.Fatalf("%s has no value in %d", id, year)
		}
		return found.Value.InexactFloat64()
	}
}

func TestPeriodIsOpenThenClosedThenHeld(t *testing.T) {
	f := &plan.Funding{Amortization: plan.Amortization{Years: policyNumber(30), ClosedFrom: policyNumber(2022), Longest: policyNumber(20)}}
	value := policyYears(t, f, 34, nil)
	for year, want := range map[int]float64{2020: 30, 2022: 30, 2023: 29, 2032: 20, 2033: 19, 2040: 12, 2051: 1} {
		if got := value(year, "amortization.years"); got != want {
			t.Errorf("the period in %d is %g, want %g", year, got, want)
		}
	}
	if first, last := value(2022, "contribution.amortization"), value(2051, "contribution.amortization"); math.Abs(first-last) > 100 {
		t.Errorf("a closed level payment went from %.0f to %.0f", first, last)
	}
	if left := value(2052, "liability.unfunded"); math.Abs(left) > 2 {
		t.Errorf("%.0f is unfunded after the last payment", left)
	}

	// A small loss lengthens the period and does not raise the payment. A large one raises it, over 20 years.
	value = policyYears(t, f, 24, map[int]float64{2040: 5e7, 2042: 5e8})
	if years := value(2040, "amortization.years"); years <= 12 || years >= 20 || value(2040, "contribution.amortization") > value(2039, "contribution.amortization") {
		t.Errorf("after a small loss: %g years, and a payment of %.0f", years, value(2040, "contribution.amortization"))
	}
	if years := value(2042, "amortization.years"); years != 20 || value(2042, "contribution.amortization") <= value(2041, "contribution.amortization") {
		t.Errorf("after a large loss: %g years, and a payment of %.0f", years, value(2042, "contribution.amortization"))
	}
}

func TestLotteryOffsetInEachRegime(t *testing.T) {
	f := &plan.Funding{
		Amortization: plan.Amortization{Years: policyNumber(30)},
		Lottery: &plan.Lottery{
			Share: policyRate(0.5), LastYear: policyNumber(2031), InitialInterest: policyRate(0.07),
			Appraisals: plan.Schedule{"2021": policyNumber(1.07e8), "2025": policyNumber(9e8)},
			Statutory:  plan.Schedule{"2021": policyNumber(1e7), "2022": policyNumber(1.2e7)},
			Adjustment: policyRate(0.9), Threshold: policyRate(0.5), Cut: policyNumber(3),
		},
	}
	value := policyYears(t, f, 13, map[int]float64{2023: 3e8})
	payment := func(value float64, years float64) float64 { return value * 0.07 / (1 - math.Pow(1.07, -years)) }
	// The appraisal of 107 million runs down over ten years, and half of it is the plan's.
	byFormula := func(year int) float64 {
		left := float64(2030 - year)
		return payment(1.07e8*left/10/1.07/2, left)
	}
	if value(2022, "funded.actuarial") < 0.5 || value(2023, "funded.actuarial") >= 0.5 {
		t.Fatal("the loss should take the plan below half funded")
	}
	for year, want := range map[int]float64{
		2020: 5e6,
		2021: 6e6,
		2022: byFormula(2022) * 0.9,
		2023: byFormula(2023) * (0.9 - 3*(0.5-value(2023, "funded.actuarial"))),
		2024: payment(5e7, 10) * 0.9, // the new appraisal is held to the cap
		2030: 0,
		2032: 0,
	} {
		if got := value(year, "lottery.offset"); math.Abs(got-want) > 2 {
			t.Errorf("the offset in %d is %.0f, want %.0f", year, got, want)
		}
	}
}

func TestAppropriationRisesToTheFullContribution(t *testing.T) {
	f := &plan.Funding{
		Amortization:  plan.Amortization{Years: policyNumber(30)},
		Appropriation: &plan.Appropriation{Share: plan.Ramp{From: policyNumber(2021), Start: policyRate(0.5), Step: policyRate(0.25)}},
	}
	value := policyYears(t, f, 4, nil)
	for year, share := range map[int]float64{2020: 0.5, 2021: 0.75, 2022: 1, 2023: 1} {
		if got, want := value(year, "contribution.appropriation"), share*value(year, "contribution.total"); math.Abs(got-want) > 1 {
			t.Errorf("the appropriation in %d is %.0f, want %.0f", year, got, want)
		}
	}
}

func TestProjectedLayersArePaidOffInTheirLastYear(t *testing.T) {
	f := &plan.Funding{
		Amortization: plan.Amortization{Method: "level_percent", Growth: policyRate(0.03), Years: policyNumber(10)},
		Layers:       &plan.Layers{Year: 2020, Experience: plan.LayerTerms{Years: policyNumber(4), Method: "level_dollar"}},
	}
	value := policyYears(t, f, 12, map[int]float64{2023: 5e7})
	if got, want := value(2029, "layer.initial.y2020.payment"), value(2020, "layer.initial.y2020.payment")*math.Pow(1.03, 9); math.Abs(got-want) > 10 {
		t.Errorf("the last payment is %.0f, want %.0f", got, want)
	}
	if got, want := value(2026, "layer.experience.y2023.payment"), 5e7*0.07/1.07/(1-math.Pow(1.07, -4)); math.Abs(got-want) > 10 {
		t.Errorf("the loss's payment is %.0f, want %.0f", got, want)
	}
	if left := value(2030, "liability.unfunded"); math.Abs(left) > 10 {
		t.Errorf("%.0f is unfunded after the last payment", left)
	}
}
