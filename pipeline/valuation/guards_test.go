package valuation_test

import (
	"testing"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/valuation"
)

func TestValuesThatNoPlanHasAreFaults(t *testing.T) {
	people := randomPeople(1, 100, today, 1)
	for change, want := range map[string]string{
		`provisions.form.joint.survivor = 50`:                         "provisions.toml:2: the survivor's share is outside 0 to 1: it is 50",
		`provisions.form.joint.survivor = "-5%"`:                      "the survivor's share is outside",
		`provisions.form.joint.survivor = "if(age > 62, 50, 50%)"`:    "it is 50 for member",
		`provisions.form.pop_up.survivor = "50% + veteran"`:           "it is 1.5 for member",
		`provisions.form.pop_up.pop_up = "10%"`:                       "the pop-up multiple is outside 1 to 3",
		`provisions.form.pop_up.pop_up = 110`:                         "the pop-up multiple is outside",
		`assumptions.married = 'if(sex == "male", 80, 60%)'`:          "the share married is outside 0 to 1: it is 80 for member",
		`provisions.deferred_age = 600`:                               "the age is outside 0 to 120",
		`provisions.define.normal_age = 600`:                          "provisions.toml:2: the age is outside",
		`provisions.benefit.deferred.ends = -1`:                       "the age is outside",
		`provisions.benefit.deferred.starts = "if(age > 40, 600, 6)"`: "starts or ends at an impossible age",
		`provisions.balance_interest = 1`:                             "the interest credited is outside",
		`provisions.balance_interest = "if(year > 2030, 3, 3%)"`:      "it is 3 for member",
		`provisions.cola.rate = 1`:                                    "the cost-of-living rate is outside",
		`provisions.cola.share = 60`:                                  "the share of the cost-of-living rate is outside",
		`assumptions.pay_increase = 1`:                                "the pay increase is 1",
		`provisions.contribution = "7 * pay"`:                         "the contribution is 7 times pay",
		`provisions.define.accrual = 2.2`:                             "is a pension of",
		`provisions.tier.new.define.accrual = 2`:                      "is a pension of",
		`provisions.benefit.spouse.amount = "50 * pay"`:               "benefit spouse is a pension of",
		`provisions.benefit.refund.greatest_of = "leavng"`:            "only benefit refund has greatest_of = \"leavng\"\n    Did you mean leaving?",
		`provisions.tier.new.hired_from = 2010-06-30`:                 "the dates of hire of tiers old and new overlap",
		`provisions.tier.new.hired_before = 2010-07-01`:               "no date of hire is in tier new",
		`provisions.tier.old.classes = ["NEW"]`:                       `both have the code "new"`,
		`provisions.benefit.disability.eligible = 'sex == "F"'`:       `Write "male" or "female".`,
	} {
		wantFault(t, town(t, change), people, want)
	}
}

func TestFlatAmountsNeedNoPay(t *testing.T) {
	volunteer := aged(62, census.Active)
	volunteer.Pay = 0
	p := byHand(t, "contribution = 120\nbenefit.flat = { on = ['retirement'], amount = '600 * service' }", "timing = 'start'\ndecrement.retirement.rate = 'age >= 63'")
	got := run(t, p, censusOf(volunteer), valuation.Options{}).Main.Total()
	near(t, "two years of the pension", got.PresentValue.Dollars(), 2*600*11, 0.005)
}

func TestABasisMayRemoveAnAlternative(t *testing.T) {
	p := town(t)
	p.Bases = []plan.Basis{{Name: "without", Settings: town(t, "provisions.benefit.deferred = false").Settings}}
	got := run(t, p, censusOf(randomPeople(1, 100, today, 1)...), valuation.Options{})
	near(t, "the removed benefit", lineOf(got.Bases["without"], "deferred").PresentValue.Dollars(), 0, 0)
}

func TestAMisspeltPriorDefinitionIsAFault(t *testing.T) {
	p, people := town(t), randomPeople(1, 100, today, 1)
	p.Prior = town(t, "provisions.define.acrual = 0.01").Settings
	wantFault(t, p, people, "provisions.toml:2: no formula uses acrual\n    Did you mean accrual?")

	p.Prior.Provisions.Define["acrual"] = plan.Formula{Text: "0.01", At: plan.Position{File: "prior/provisions.toml", Line: 2}}
	run(t, p, censusOf(people...), valuation.Options{})
}

func TestAMisspeltCodeIsAFaultAndAnAbsentOneIsNot(t *testing.T) {
	for _, test := range []struct {
		name, word, members string
		slip                bool
	}{
		{"employer", "watr", "water", true},
		{"employer", "wtaer", "Water", true},
		{"type", "servce", "service", true},
		{"type", "disabilty_", "disability", true},
		{"form", "jiont", "", true},
		{"type", "SERVICE", "service", false},
		{"type", "early", "service", false},
		{"type", "unvested", "vested", false},
		{"type", "option_b", "option_a", false},
		{"type", "tier12", "tier13", false},
		{"employer", "pd", "fd", false},
		{"employer", "south", "north", false},
		{"employer", "parks", "park", false}, // in employers.csv
	} {
		p := town(t, "provisions.benefit.disability.eligible = '"+test.name+` == "`+test.word+`"'`)
		p.Employers = []plan.Employer{{Key: "parks"}}
		people := randomPeople(1, 100, today, 1)
		people[50].Type, people[50].Employer = test.members, test.members
		if test.slip {
			wantFault(t, p, people, "provisions.toml:2: no member's "+test.name+` is "`+test.word)
		} else {
			run(t, p, censusOf(people...), valuation.Options{})
		}
	}
}
