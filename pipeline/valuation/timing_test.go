package valuation_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/valuation"
)

func TestADeferredPensionStartsOnTheCensussDate(t *testing.T) {
	// The member is 55 on 2020-06-30, and is paid 100 a year up to age 64.
	for start, fromAge := range map[plan.Date]float64{
		0: 62, 20200701: 55, 20200630: 55, 20230701: 58, 20230630: 58, 20231231: 58, 20240201: 59, 20280701: 63,
		20100701: 62, 99991231: 62, // a day that has passed, and a placeholder
	} {
		who := aged(55, census.Deferred)
		who.Retired = start
		years := 65 - fromAge
		p := byHand(t, "deferred_age = 62\nbenefit.with = { on = ['deferred'], amount = 10, starts = 62 }\nbenefit.later = { on = ['deferred'], amount = 1, starts = 64 }", "")
		near(t, "from "+start.String(), presentValues(t, p, who)[0], 110*years+1, 0.005)
	}
	who := aged(55, census.Deferred)
	who.Retired, who.Benefit = 20230701, 0
	p := byHand(t, "benefit.earned = { on = ['deferred'], amount = '1% * service * pay', starts = 62 }", "")
	near(t, "a pension that the provisions work out", presentValues(t, p, who)[0], 100*7, 0.005)
}

func TestAPensionEndsAtAnAgeOrADate(t *testing.T) {
	p := read(t, map[string]string{"valuation.toml": "valuation = { date = 2020-06-30, interest = 0 }\nassumptions.mortality.retired = 'age >= 64'\n" +
		"[provisions]\ndeferred_age = 12\npension_ends = { child = 18, student = 22 }\nform.student = {}\nform.five_years.term = 5"})
	for _, test := range []struct {
		change func(*person)
		months float64
	}{
		{func(p *person) { p.Type = "Child" }, 96},
		{func(p *person) { p.Type, p.Birth = "child", 20101001 }, 99},
		{func(p *person) { p.Form = "student" }, 144},
		{func(p *person) { p.BenefitEnd = 20211231 }, 18},
		{func(p *person) { p.BenefitEnd = 20220101 }, 18},
		{func(p *person) { p.Type, p.BenefitEnd = "child", 20300630 }, 120},
		{func(p *person) { p.Type, p.BenefitEnd = "child", 99991231 }, 96},
		{func(p *person) { p.Type, p.Form = "child", "five_years" }, 36},
		{func(p *person) { p.Type, p.Status, p.Retired = "child", census.Deferred, 0 }, 72},
		{func(p *person) { p.BenefitEnd = 20190101 }, 0},
	} {
		who := aged(10, census.Beneficiary)
		who.Benefit = 12_00
		test.change(&who)
		near(t, fmt.Sprintf("%+v", who.Member), presentValues(t, p, who)[0], test.months, 0.005)
	}
}

func TestEligibilityIsJudgedAtTheStartOrAtExit(t *testing.T) {
	const benefits = `benefit.a = { on = ["withdrawal"], pays = "lump_sum", eligible = "service >= 5", amount = 1 }
benefit.b = { on = ["withdrawal"], pays = "lump_sum", amount = "if(service >= 5, 10, 0) + if(age + service >= 55, 100, 0)" }`
	people := []person{aged(49, census.Active), aged(49, census.Active), aged(49, census.Active)}
	people[0].Service, people[1].Service, people[2].Service = 4.4, 4.9, 5
	for settings, want := range map[string]string{
		"":                                       "[0 0 11]",
		"eligibility = 'exit'":                   "[0 11 111]",
		"eligibility = 'exit'\ntiming = 'start'": "[0 0 11]",
		"eligibility = 'exit'\ntiming = 'end'":   "[111 111 111]",
		"timing = 'end'":                         "[0 0 11]",
	} {
		if got := fmt.Sprint(presentValues(t, byHand(t, benefits, "decrement.withdrawal.rate = 1\n"+settings), people...)); got != want {
			t.Errorf("%q: got %s, want %s", settings, got, want)
		}
	}
}

func TestARateGivesTheRaiseIntoOrOutOfItsYear(t *testing.T) {
	// The rate is 10% at no service, 20% at one year, and so on. The member has one year, and leaves in two.
	const benefits = `benefit.last = { on = ["retirement"], pays = "lump_sum", amount = "pay" }
benefit.all = { on = ["retirement"], pays = "lump_sum", amount = "3 * final_average_pay(3)" }`
	who := aged(50, census.Active)
	who.Service = 1
	for settings, pay := range map[string][3]float64{
		"":                        {1000 / 1.2, 1000, 1300},
		"pay_increase_at = 'end'": {1000 / 1.1, 1000, 1200},
		"pay_increase_at = 'end'\ncensus_pay = 'last_year'": {1000, 1100, 1320},
	} {
		p := byHand(t, benefits, "timing = 'start'\ndecrement.retirement.rate = 'age >= 52'\npay_increase = 'min(service + 1, 5) / 10'\n"+settings)
		near(t, settings+": the last pay", valueOf(t, p, who, "last").PresentValue.Dollars(), pay[2], 0.005)
		near(t, settings+": all pay", valueOf(t, p, who, "all").PresentValue.Dollars(), pay[0]+pay[1]+pay[2], 0.005)
	}
}

func TestAnExitAtTheYearsEndSeesTheNextAge(t *testing.T) {
	p := read(t, map[string]string{"factor.csv": byAge(func(age int) float64 { return float64(age) / 1000 }), "valuation.toml": `
valuation = { date = 2020-06-30, interest = 0 }
provisions.benefit.a = { on = ["retirement"], amount = "1000 * factor", ends = "age + 2" }
provisions.benefit.b = { on = ["retirement"], pays = "lump_sum", amount = "100 * annuity(age)" }
provisions.payments_per_year = 1
assumptions = { timing = "end", decrement.retirement.rate = 1, mortality.retired = "age >= 64", table.factor.file = "factor.csv" }`})
	near(t, "two years of the factor at 61", valueOf(t, p, aged(60, census.Active), "a").PresentValue.Dollars(), 2*61, 0.005)
	near(t, "an annuity from 61 to 64", valueOf(t, p, aged(60, census.Active), "b").PresentValue.Dollars(), 400, 0.005)
}

// The expected values add up the monthly payments one by one.
func TestIncreasesFallOnThePensionsAnniversary(t *testing.T) {
	const stops = 36 // months from the valuation date
	for _, interest := range []float64{0, 0.07} {
		for _, delay := range []int{1, 2} {
			p := read(t, map[string]string{"valuation.toml": fmt.Sprintf(`valuation = { date = 2020-06-30, interest = %g }
provisions.cola = { rate = "10%%", on = "anniversary", delay = %d }
provisions.benefit.a = { on = ["retirement"], amount = 1200, ends = 63 }
assumptions = { decrement.retirement.rate = 1, mortality.retired = "age >= 64" }`, interest, delay)})
			monthly := func(began int) (value float64) {
				index := func(month int) float64 { return math.Pow(1.1, float64(max(0, (month-began)/12-delay+1))) }
				for month := max(began, 0); month < stops; month++ {
					value += 100 * index(month) / index(max(began, 0)) * math.Pow(1+interest, -float64(month)/12)
				}
				return value
			}
			// Straight lines within the year overstate a discounted value by about a twelfth of the rate's square.
			agree := func(what string, who person, want float64) {
				near(t, fmt.Sprint(what, " at ", interest, " with a delay of ", delay), presentValues(t, p, who)[0], want, 0.005+want*interest*interest/10)
			}
			agree("a mid-year retirement", aged(60, census.Active), monthly(6))
			for retired, began := range map[plan.Date]int{20200701: 0, 20200101: -6, 20191001: -9, 20190401: -15, 20100701: -120} {
				who := aged(60, census.Retired)
				who.Retired, who.Benefit, who.BenefitEnd = retired, 1200_00, 20230701
				agree("a pension from "+retired.String(), who, monthly(began))
			}
		}
	}
}

func TestAPensionThatEndsAsForetoldGivesNoGain(t *testing.T) {
	before := aged(17, census.Beneficiary)
	before.BenefitEnd = 20210101
	p := read(t, map[string]string{"valuation.toml": "valuation = { date = 2020-06-30, interest = 0 }\nassumptions.mortality.retired = 'age >= 64'"})
	for end, want := range map[plan.Date]float64{20210101: 0, 20220101: -100} {
		now := before
		now.BenefitEnd = end
		results, err := valuation.Run(t.Context(), p, reviewOf(censusOf(now), censusOf(before)), valuation.Options{})
		if err != nil {
			t.Fatal(err)
		}
		near(t, "deaths", results.Experience.Gains[valuation.RetireeDeaths].Dollars(), 0, 0.005)
		near(t, "data changes", results.Experience.Gains[valuation.DataChanges].Dollars(), want, 0.005)
	}
}

func TestTheEngineGivesTheSameOnAMonthsLastDayAndTheNext(t *testing.T) {
	for month := 1; month <= 12; month++ {
		first, _ := plan.NewDate(2021, month, 1)
		people := randomPeople(12, 40, 20201201, 1)
		for i := range people {
			p := &people[i]
			p.Birth, p.SpouseBirth = p.Birth/100*100+15, min(p.SpouseBirth, 1)*(p.SpouseBirth/100*100+15) // so that no age changes
			if p.Status == census.Deferred {
				p.Retired = 20300101
			} else if i%3 == 0 {
				p.BenefitEnd = 20280930
			}
		}
		on := func(date plan.Date) string {
			return fmt.Sprint(presentValues(t, town(t, append([]string{"valuation.date = " + date.String()}, elaborate...)...), people...))
		}
		if on(first) != on(first.AddDays(-1)) {
			t.Errorf("%s and the day before differ", first)
		}
	}
}

func TestAPlanYearIsTheCalendarYearInWhichItBegins(t *testing.T) {
	for date, year := range map[string]float64{"2026-06-30": 2026, "2026-12-31": 2027, "2027-01-01": 2027} {
		p := read(t, map[string]string{
			"half.csv": byAge(func(int) float64 { return 0.5 }),
			"valuation.toml": "valuation = { date = " + date + `, interest = 0 }
provisions.schedule.paid.from = { 2020 = 1000, 2027 = 3000 }
provisions.benefit.a = { on = ["retirement"], pays = "lump_sum", amount = "paid * q" }
[assumptions]
decrement.retirement.rate = 1
mortality.retired = 1
table.half.file = "half.csv"
table.q = { file = "half.csv", improvement = "half", base_year = 2026 }`,
		})
		near(t, date, presentValues(t, p, aged(50, census.Active))[0], map[float64]float64{2026: 1000 * 0.5, 2027: 3000 * 0.25}[year], 0.005)
	}
}
