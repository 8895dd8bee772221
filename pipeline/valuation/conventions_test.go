package valuation_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/valuation"
)

// Each expected value here is worked by hand from docs/arithmetic.md, for a convention that the plain
// valuation in reference_test.go leaves out.

// atTenPercent is a plan with monthly payments, in which a tenth die each year and the rest at 64.
func atTenPercent(t *testing.T, provisions, assumptions string) *plan.Plan {
	t.Helper()
	return read(t, map[string]string{"valuation.toml": "valuation = { date = 2020-06-30, interest = '10%' }\n" +
		"[provisions]\n" + provisions + "\n[assumptions]\nmortality.retired = 'if(age >= 64, 1, 0.1)'\n" + assumptions})
}

func valueOf(t *testing.T, p *plan.Plan, who person, line string) valuation.Values {
	t.Helper()
	return lineOf(run(t, p, censusOf(who), valuation.Options{}).Main, line)
}

func TestADeathBenefitsTermCostIsTheComingYearsClaims(t *testing.T) {
	const benefit = "benefit.life = { on = ['retired', 'retirement'], pays = 'death_benefit', amount = 7000 }"
	const aQuarterRetire = "\ndecrement.retirement.rate = 'if(age >= 63, 1, 0.25)'"
	claim := 7000 / math.Sqrt(1.1) // paid at mid-year
	for _, test := range []struct {
		status census.Status
		timing string
		want   float64
	}{
		{census.Retired, "start", 0.1 * claim},
		{census.Active, "start", 0.25 * 0.1 * claim},
		{census.Active, "middle", 0.25 * 0.05 / 0.95 * claim}, // of the 95 alive at mid-year, 5 die in the second half
	} {
		got := valueOf(t, atTenPercent(t, benefit, "timing = '"+test.timing+"'"+aQuarterRetire), aged(62, test.status), "life")
		near(t, test.status.String()+" at the "+test.timing, got.TermCost.Dollars(), test.want, 0.005)
	}
}

func TestOnlyTheReturningShareOfANonContributingMemberHasATermCost(t *testing.T) {
	p := byHand(t, "benefit.a = { on = ['retirement'], pays = 'lump_sum', amount = 1000 }\nbenefit.b = { on = ['non_contributing'], pays = 'lump_sum', amount = 'balance' }",
		"decrement.retirement.rate = 1\nnon_contributing = { returning = 0.3, others = 'leave' }")
	near(t, "the term cost", valueOf(t, p, aged(60, census.NonContributing), "a").TermCost.Dollars(), 0.3*1000, 0.005)
}

func TestAMemberWhoWithdrawsHasDeferredMortalityUntilThePensionStarts(t *testing.T) {
	p := byHand(t, "benefit.a = { on = ['withdrawal'], amount = 100, starts = 62 }",
		"timing = 'start'\ndecrement.withdrawal.rate = 1\nmortality.deferred = 0.5")
	// A quarter live to 62, and are paid at 62, 63 and 64.
	near(t, "the pension", valueOf(t, p, aged(60, census.Active), "a").PresentValue.Dollars(), 0.25*300, 0.005)
}

func TestASpouseHasBeneficiaryMortality(t *testing.T) {
	who := aged(62, census.Retired)
	who.Form = "joint"
	p := byHand(t, "form.joint.survivor = '50%'", "mortality.beneficiary = 'age >= 66'")
	// The member is paid at 62, 63 and 64, and the spouse at 65 and 66.
	near(t, "the pension", valueOf(t, p, who, "pension").Liability.Dollars(), 3*100+2*50, 0.005)
}

func TestAShareOfACompoundIncreaseCompounds(t *testing.T) {
	p := byHand(t, "cola = { rate = '10%', share = 0.5 }", "")
	near(t, "the pension", valueOf(t, p, aged(62, census.Retired), "pension").Liability.Dollars(), 100+105+110.25, 0.005)
}

func TestAPensionThatEndsWithinAYearIsPaidForItsMonths(t *testing.T) {
	who := aged(50, census.Retired)
	who.Form, who.Retired = "two_years", 20190101
	p := read(t, map[string]string{"valuation.toml": "valuation = { date = 2020-06-30, interest = 0 }\n" +
		"provisions.form.two_years.term = 2\nassumptions.mortality.retired = 'age >= 64'"})
	near(t, "July to December", valueOf(t, p, who, "pension").Liability.Dollars(), 6*100.0/12, 0.005)
}

func TestTheLastMonthsOfAPensionAreValuedWhenTheyArePaid(t *testing.T) {
	const rising = "cola = { rate = '10%', on = 'anniversary' }\n"
	for _, test := range []struct {
		provisions string
		months     int
		late, rise float64 // months after the start of each; from the third payment on
	}{
		{"", 3, 0, 1}, {"", 9, 0, 1}, {"in_arrears = true", 3, 1, 1},
		{rising, 5, 0, 1.1}, {strings.Replace(rising, "'10%'", "'if(age < 99, 10%, 0)'", 1), 5, 0, 1.1},
	} {
		who := aged(50, census.Retired)
		who.Benefit, who.Retired = 12000_00, 20100901
		who.BenefitEnd = plan.Date(20200701 + 100*test.months)
		if test.months > 5 {
			who.BenefitEnd += 10000 - 1200
		}
		p := read(t, map[string]string{"valuation.toml": "valuation = { date = 2020-06-30, interest = '7%' }\n" +
			"assumptions.mortality.retired = 'if(age < 64, 2%, 1)'\n[provisions]\n" + test.provisions})
		want := 0.0
		for month := range test.months {
			amount, years := 1000.0, (float64(month)+test.late)/12
			if month >= 2 {
				amount *= test.rise
			}
			want += amount * (1 - 0.02*years) / math.Pow(1.07, years)
		}
		// A straight line between the year's ends is above the curve by at most an eighth of 0.09².
		near(t, fmt.Sprint(test), valueOf(t, p, who, "pension").Liability.Dollars(), want, want*0.09*0.09/8)
	}
}

func TestAnnuityInAFormulaIsValuedAtTheExit(t *testing.T) {
	// Paying a pension's value at exit costs what the pension does, whenever the exit is. Of those
	// aged 63, 90% reach 64, when monthly payments start and everyone dies: 13/24 of a year's pension.
	const pension = 1000 * 13.0 / 24 / 1.1
	for timing, want := range map[string]float64{"start": 0.9 * pension, "middle": 0.9 / 0.95 * pension} {
		p := atTenPercent(t, "benefit.a = { on = ['retirement'], pays = 'lump_sum', amount = '1000 * annuity(64)' }",
			"decrement.retirement.rate = 1\ntiming = '"+timing+"'")
		near(t, timing, valueOf(t, p, aged(63, census.Active), "a").PresentValue.Dollars(), want, 0.005)
	}
}

func TestTwoCertainDecrementsShareThoseWhoAreLeft(t *testing.T) {
	p := byHand(t, "benefit.a = { on = ['retirement'], pays = 'lump_sum', amount = 1000 }",
		"decrement.death.rate = 0.2\ndecrement.withdrawal.rate = 1\ndecrement.retirement.rate = 1")
	near(t, "retirement", valueOf(t, p, aged(50, census.Active), "a").PresentValue.Dollars(), 0.8/2*1000, 0.005)
}

func TestANewEntrantStartsAtTheAgeOfHire(t *testing.T) {
	who := aged(40, census.Active)
	who.Service = 2
	p := byHand(t, "benefit.a = { on = ['retirement'], pays = 'lump_sum', amount = '100 * service' }", "timing = 'start'\ndecrement.retirement.rate = 'age >= 45'")
	years := run(t, p, censusOf(who), valuation.Options{Projection: true}).Entrant
	const career = 45 - 38
	if len(years) != career+1 {
		t.Fatalf("the entrant retires in year %d, want %d", len(years)-1, career)
	}
	near(t, "the lump sum", years[career].Payments.Total(), 100*career, 1e-9)
}

func TestAWithdrawalThatWasNotAssumedIsPaidTheBalanceWithInterest(t *testing.T) {
	before := aged(40, census.Active)
	now := before
	now.Status, now.Exit = census.Left, census.Withdrew
	e, _ := (&year{prior: []person{before}, now: []person{now}}).gains(t, "assumptions.decrement.withdrawal.rate = 0")
	near(t, "the payments", e.Payments.Dollars(), 240*1.07, 0.005)
}

func TestTheMarriedAndTheUnmarriedEachTakeTheirBestBenefit(t *testing.T) {
	// The member is 62 with a balance of 240, and the spouse 60. Each is paid up to age 64.
	const refund = "benefit.refund = { on = ['exit'], pays = 'lump_sum', amount = 'balance', greatest_of = 'x' }\nform.joint.survivor = 1\n"
	for _, test := range []struct {
		cause, terms    string
		pension, refund float64
	}{
		{"death", "pays = 'spouse_pension', amount = 100", 0.8 * 500, 0.2 * 240},
		{"death", "pays = 'spouse_pension', amount = 50", 0.8 * 250, 0.2 * 240}, // though 80% of it is less than the refund
		{"death", "pays = 'spouse_pension', amount = 40", 0, 240},
		{"retirement", "form = 'joint', amount = 50", 0.8 * 250, 0.2 * 240}, // alone it is worth 150
		{"retirement", "form = 'joint', amount = 100", 300 + 0.8*200, 0},
	} {
		p := byHand(t, refund+"benefit.a = { on = ['exit'], greatest_of = 'x', "+test.terms+" }",
			"timing = 'start'\nmarried = 0.8\nhusband_older = 2\ndecrement.exit = { rate = 1, cause = '"+test.cause+"' }")
		near(t, test.terms, valueOf(t, p, aged(62, census.Active), "a").PresentValue.Dollars(), test.pension, 0.005)
		near(t, test.terms+": the refund", valueOf(t, p, aged(62, census.Active), "refund").PresentValue.Dollars(), test.refund, 0.005)
	}
}
