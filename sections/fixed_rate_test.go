package sections_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/annuary/annuary/pipeline"
	"github.com/annuary/annuary/pipeline/figure"
)

// yearsToPayOff pays the plain plan's 205 off year by year at 5%. Its payroll is 100,000, and its
// normal cost 0.04% of that. It is infinite when a century is not enough.
func yearsToPayOff(growth float64, rateIn func(fiscalYear int) float64) float64 {
	balance, payroll := 205.0, 100_000.0
	for year := range 100 {
		if balance -= (rateIn(2021+year) - 0.0004) * payroll; balance <= 0 {
			return float64(year + 1)
		}
		balance, payroll = balance*1.05, payroll*(1+growth)
	}
	return math.Inf(1)
}

func TestTheFundingPeriodFollowsTheScheduleOfRates(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		schedule string
		rates    map[int]float64
	}{
		"rising from below the normal cost": {`2019 = "0.01%", 2021 = "0.03%", 2024 = "0.05%", 2026 = "0.07%"`, map[int]float64{0: 0.0003, 2024: 0.0005, 2026: 0.0007}},
		"paid off before the rate falls":    {`2021 = "0.1%", 2030 = "0.01%"`, map[int]float64{0: 0.001, 2030: 0.0001}},
		"paid off in the middle step":       {`2025 = "0.05%", 2027 = "0.15%", 2040 = "0.01%"`, map[int]float64{0: 0.0005, 2027: 0.0015, 2040: 0.0001}},
		"falling too soon":                  {`2021 = "0.1%", 2023 = "0.041%"`, map[int]float64{0: 0.001, 2023: 0.00041}},
	} {
		want := yearsToPayOff(0.02, func(fiscalYear int) float64 {
			for c.rates[fiscalYear] == 0 {
				fiscalYear--
			}
			return c.rates[fiscalYear]
		})
		for _, lag := range []string{"0", "2"} { // statute pays the same in each year, whenever the valuation says so
			g := plainPlan(t).withPolicy("years = 2\n[funding.contribution]\nlag = " + lag + "\n[funding.fixed_rate]\ngrowth = '2%'\nrates = { " + c.schedule + " }").wantValues(nil)
			never := math.IsInf(want, 1)
			if years := g.Figure("fixed.years"); years.NA != never || g.Figure("fixed.pays_off").Value.IsZero() != never || !never && math.Ceil(valueOf(g, "fixed.years")) != want {
				t.Errorf("%s, with a lag of %s: the period is %s, and the last payment is in year %g", name, lag, years.Text(years.Format()), want)
			}
		}
	}
}

func TestWhatIsDueIsTheFixedRatesAmount(t *testing.T) {
	t.Parallel()
	plainPlan(t).wantValues(map[figure.ID]string{"contribution.due": "145"})
	plainPlan(t).withPolicy("years = 2\n[funding.fixed_rate]\nrate = '0.2%'\ngrowth = '0%'").
		wantValues(map[figure.ID]string{"contribution.due": "200", "contribution.total": "145"})
}

func TestLastYearsPayIsBroughtForwardBeforeARateApplies(t *testing.T) {
	t.Parallel()
	const lastYears = "assumptions.census_pay = 'last_year'\n"
	plainPlan(t).withPolicy("years = 2\n[funding.contribution]\nlag = 1\nexpense_rate = '0.1%'\n[funding.fixed_rate]\nrate = '1%'\ngrowth = '10%'").write("assumptions.toml", lastYears).
		wantValues(map[figure.ID]string{"fixed.payroll": "121000", "contribution.due": "1210", "normal_cost.expenses": "110"})

	// The engine raises each member's pay by that member's own increase.
	g := ruledCity(t, "[funding.fixed_rate]\nrate = '20%'\ngrowth = '1%'\n").
		edit("assumptions.toml", `^pay_increase = .*`, "pay_increase = '4%'\ncensus_pay = 'last_year'").figures(pipeline.Options{})
	wantNear(t, g, "fixed.payroll", 1.04*valueOf(g, "census.payroll"), 2)
	wantNear(t, g, "projection.y2027.fixed.payroll", valueOf(g, "projection.y2027.census.payroll"), 0)
}

func TestTheRateIsOnThePayrollOfTheYearOfPayment(t *testing.T) {
	t.Parallel()
	// The 10,000 that is due now grows for two years at 5%, and the payroll of 100,000 at 10%.
	lagged := func(settings string) example {
		return plainPlan(t).withPolicy("years = 2\n[funding.contribution]\nlag = 2\nexpenses = 9855\n" + settings)
	}
	lagged("payroll_growth = '10%'").wantValues(map[figure.ID]string{"contribution.payroll": "121000", "contribution.rate": "0.0911", "percent.total": "0.1103"})
	lagged("payroll_growth = '10%'\npercent_of = 'payment_year'").wantValues(map[figure.ID]string{"percent.normal": "0.0902", "percent.amortization": "0.001"})
	if lagged("").wantValues(nil).Figure("contribution.rate") != nil {
		t.Error("the rate is given without any growth of payroll")
	}
	if _, err := pipeline.Check(t.Context(), lagged("percent_of = 'payment_year'").dir, pipeline.Options{}); err == nil {
		t.Error("percentages are given of a payroll that is not known")
	}
}

func TestAClosedPlansPayrollCannotKeepGrowing(t *testing.T) {
	t.Parallel()
	closed := func(growth string) example {
		return agreeingPlan(t).withPolicy("years = 2\n[funding.fixed_rate]\nrate = '1%'\ngrowth = '"+growth+"'").write("assumptions.toml", "assumptions.new_entrants.closed = true\n")
	}
	closed("2%").clean("the plan is closed, so its payroll will fall")
	closed("-4%").clean()
}

func TestTheFundingPeriodFollowsAChangingNormalCost(t *testing.T) {
	t.Parallel()
	// The schedule's level is not the plan's 0.04%: only its changes count.
	const terms = "years = 2\n[funding.fixed_rate]\ngrowth = '2%'\nrates = { 2021 = '0.045%', 2026 = '0.05%' }\n" +
		"normal_cost_rates = { 2019 = '9.1%', 2020 = '9%', 2023 = '8.998%', 2026 = '8.996%', 2031 = '8.999%' }\n"
	costChange := func(fiscalYear int) float64 {
		switch {
		case fiscalYear >= 2031:
			return -0.00001
		case fiscalYear >= 2026:
			return -0.00004
		case fiscalYear >= 2023:
			return -0.00002
		}
		return 0
	}
	want := yearsToPayOff(0.02, func(fiscalYear int) float64 {
		if fiscalYear >= 2026 {
			return 0.0005 - costChange(fiscalYear)
		}
		return 0.00045 - costChange(fiscalYear)
	})
	for _, lag := range []string{"0", "2"} {
		g := plainPlan(t).withPolicy(terms + "whole_years = true\n[funding.contribution]\nlag = " + lag).wantValues(nil)
		wantNear(t, g, "fixed.years", want, 0)
		balance := func(year float64) float64 {
			return valueOf(g, figure.ID(fmt.Sprintf("fixed.schedule.y%g.balance", year)))
		}
		if !(balance(want-1) > 0 && balance(want) <= 0) {
			t.Errorf("with a lag of %s the schedule has %g and then %g, around the period of %g years", lag, balance(want-1), balance(want), want)
		}
	}
}

func TestWhatARuleAddsToTheRateHoldsInLaterSteps(t *testing.T) {
	t.Parallel()
	want := yearsToPayOff(0.02, func(fiscalYear int) float64 {
		if fiscalYear >= 2024 {
			return 0.0007
		}
		return 0.0005
	})
	for _, lag := range []string{"0", "2"} {
		g := plainPlan(t).withPolicy("years = 2\n[funding.contribution]\nlag = " + lag +
			"\n[funding.fixed_rate]\ngrowth = '2%'\nwhole_years = true\nrates = { 2021 = '0.02%', 2024 = '0.04%' }\n" +
			"[rules.'fixed.rate']\nformula = 'builtin + 0.03%'\nreason = 'A supplement.'\n").wantValues(nil)
		wantNear(t, g, "fixed.years", want, 0)
	}
}
