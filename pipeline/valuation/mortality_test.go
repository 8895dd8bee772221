package valuation_test

import (
	"fmt"
	"testing"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/valuation"
)

// livingTo is byHand's plan with a formula for the last age at which a pension is paid.
func livingTo(t *testing.T, lastAge, provisions string) *plan.Plan {
	t.Helper()
	p := byHand(t, "benefit.a = { on = ['retirement'], amount = 100 }\n"+provisions,
		"timing = 'start'\ndecrement.retirement.rate = 1\ndefine.last_age = '"+lastAge+"'")
	p.Assumptions.Mortality.Retired.Text = "age >= last_age"
	p.Prior = p.Settings
	return p
}

func presentValues(t *testing.T, p *plan.Plan, people ...person) (values []float64) {
	t.Helper()
	for i := range people {
		people[i].ID = fmt.Sprint(i)
	}
	for _, m := range run(t, p, censusOf(people...), valuation.Options{Members: true}).Main.Members {
		values = append(values, m.PresentValue.Dollars())
	}
	return values
}

const twoTiers = "tier.general = {}\ntier.safety.define.last_age = 66\n"

func TestMortalityFollowsTheMembersRow(t *testing.T) {
	for _, test := range []struct {
		lastAge string
		status  census.Status
		change  func(*person)
	}{
		{"64", census.Retired, func(p *person) { p.Tier = "safety" }},
		{"64", census.Active, func(p *person) { p.Tier = "safety" }},
		{`if(status == "beneficiary", 66, 64)`, census.Retired, func(p *person) { p.Status = census.Beneficiary }},
		{`if(type == "early" and age > 10, 66, 64)`, census.Retired, func(p *person) { p.Type = "Early" }},
		{`if(employer == "7", 66, 64)`, census.Active, func(p *person) { p.Employer = "7" }},
		{`64 + veteran`, census.Active, func(p *person) { p.veteran = 2 }},
		{`if(if(given(benefit), benefit > 150, pay > 1500), 66, 64)`, census.Active, func(p *person) { p.Pay = 2000_00 }},
		{`if(benefit > 150, 66, 64)`, census.Retired, func(p *person) { p.Benefit, p.Weight = 200_00, 0.5 }},
	} {
		usual := aged(62, test.status)
		if usual.Tier = "general"; test.status == census.Active {
			usual.Benefit = 0
		}
		other := usual
		test.change(&other)
		// One is paid at 62, 63 and 64, and the other at 65 and 66 too.
		if got := fmt.Sprint(presentValues(t, livingTo(t, test.lastAge, twoTiers), usual, other, usual)); got != "[300 500 300]" {
			t.Errorf("%s members who live to %s are worth %s", test.status, test.lastAge, got)
		}
	}
}

func TestAnnuityInAFormulaFollowsTheMembersMortality(t *testing.T) {
	general := aged(62, census.Active)
	general.Tier = "general"
	safety, veteran := general, general
	safety.Tier, veteran.veteran = "safety", 1
	for lastAge, want := range map[string]string{"64": "[303 505 303]", "64 + veteran": "[303 505 404]"} {
		p := livingTo(t, lastAge, twoTiers+"benefit.b = { on = ['retirement'], pays = 'lump_sum', amount = 'annuity(62)' }")
		if got := fmt.Sprint(presentValues(t, p, general, safety, veteran)); got != want {
			t.Errorf("living to %s: got %s, want %s", lastAge, got, want)
		}
	}
}

func TestATiersNewMortalityIsAChangeOfAssumptions(t *testing.T) {
	who := aged(62, census.Retired)
	who.Tier = "safety"
	for was, want := range map[string]float64{"tier.safety = {}": 300, "tier.safety.define.last_age = 65": 400} {
		p := livingTo(t, "64", twoTiers)
		p.Prior = livingTo(t, "64", "tier.general = {}\n"+was).Settings
		got := run(t, p, censusOf(who), valuation.Options{})
		near(t, "on last year's settings", got.Unchanged.Total().Liability.Dollars(), want, 0)
		near(t, "on last year's assumptions", got.OldAssumptions.Total().Liability.Dollars(), want, 0)
		near(t, "on this year's", got.Main.Total().Liability.Dollars(), 500, 0)
	}
}

func TestASurvivorsTableAppliesOnlyAfterTheMembersDeath(t *testing.T) {
	const tables = "mortality.spouse = 0.1\nmortality.beneficiary = 'if(age >= 66, 1, 0.5)'\n"
	who := aged(62, census.Retired)
	who.Form = "joint"
	// The spouse outlives the member's three years with chance 0.9³, is paid at 65, and half live to 66.
	p := byHand(t, "form.joint.survivor = 1", tables)
	near(t, "a joint pension", presentValues(t, p, who)[0], 300+0.729*150, 0.005)
	p = byHand(t, "form.joint.pop_up = 2", tables)
	near(t, "a pop-up", presentValues(t, p, who)[0], 300+100*(0.1+0.19), 0.005)
	p = byHand(t, "benefit.a = { on = ['death'], pays = 'spouse_pension', amount = 160 }", tables+"timing = 'start'\ndecrement.death.rate = 1")
	near(t, "after a death in service", presentValues(t, p, aged(62, census.Active))[0], 160+80+40+20+10, 0.005)
}

func TestSpousesAgesDifferBySex(t *testing.T) {
	man := aged(62, census.Retired)
	man.Form = "joint"
	woman := man
	woman.Sex = census.Female
	// Each year by which the spouse is younger is a further year's pension.
	for ages, want := range map[string]string{
		"male.husband_older = 3\nfemale.husband_older = -1": "[600 400]",
		"husband_older = -2\nmale.husband_older = 0":        "[300 500]",
	} {
		if got := fmt.Sprint(presentValues(t, byHand(t, "form.joint.survivor = 1", ages), man, woman)); got != want {
			t.Errorf("%s: got %s, want %s", ages, got, want)
		}
	}
}

// So many annuities are made that a worker must close its books on them more than once.
func TestEveryMemberMayHaveRatesOfDeathOfTheirOwn(t *testing.T) {
	people := make([]person, 500)
	for i := range people {
		people[i] = aged(30, census.Active)
		people[i].ID, people[i].veteran, people[i].Weight = fmt.Sprint(i), float64(i)/1000, 1000
	}
	p := town(t, `assumptions.mortality.retired = "healthy * (1 - veteran)"`)
	got := run(t, p, censusOf(people...), valuation.Options{Members: true}).Main
	var value float64
	for k, year := range got.Years {
		value += v(float64(k)) * (year.Payments.Start + year.Payments.Middle*v(0.5) + year.Payments.End*v(1))
	}
	near(t, "the value of the payments", value, got.Total().PresentValue.Dollars(), 1e-9*value)
	alone := presentValues(t, town(t, `assumptions.mortality.retired = "healthy * 0.6"`), people[400])
	near(t, "one member", got.Members[400].PresentValue.Dollars(), alone[0], 0.05)
}
