package basis

import (
	"cmp"
	"fmt"
	"maps"

	"github.com/annuary/annuary/pipeline/english"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/wording"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// Assumptions states what the engine was given, as figures wherever it is a number, so that the
// report prints it and a comparison sees it change.
var Assumptions = &ledger.Part{
	Name: "the assumptions and provisions",
	Applies: func(e *ledger.Entity) bool {
		return len(e.Plan.Provisions.Benefits) > 0 || len(e.Plan.Assumptions.Decrements) > 0
	},
	Transient: []figure.ID{"assumption.table"},
	Roles:     ledger.Roles{ValuedOn: ledger.Patterns{"assumption.*", "provision.*"}},
	Define:    assumptions,
}

func assumptions(e *ledger.Entity) {
	a := &e.Plan.Assumptions
	methods(e, a)
	definitions(e, "assumption", a.Define)
	setting(e, "assumption.pay_increase", "Yearly increase in pay", a.PayIncrease, wording.Share)
	setting(e, "assumption.minimum_liability", "Minimum liability", a.MinimumLiability, wording.Dollars)
	setting(e, "assumption.married", "Share of members married", a.Married, wording.Share)
	spouseAges(e, a)
	if returning := a.NonContributing.Returning; returning.Given() {
		stated(e, "assumption.returning", "Share of non-contributing members who return", figure.Percent, returning.Number)
	}
	setting(e, "assumption.non_contributing_left", "Non-contributing members who have left", a.NonContributing.Left, wording.Condition)
	for _, d := range a.Decrements {
		listedSetting(e, "assumption.decrements", "assumption.decrement."+figure.Key(d.Name), decrementLabel(d), d.Rate)
	}
	listedSetting(e, "assumption.mortality", "assumption.mortality.retired", "Death of retirees", a.Mortality.Retired)
	listedSetting(e, "assumption.mortality", "assumption.mortality.disabled", "Death of disabled retirees", a.Mortality.Disabled)
	survivors := "Death of beneficiaries and spouses"
	if a.Mortality.Spouse.Text != "" {
		survivors = "Death of beneficiaries, and of spouses after the member's death"
	}
	listedSetting(e, "assumption.mortality", "assumption.mortality.beneficiary", survivors, a.Mortality.Beneficiary)
	listedSetting(e, "assumption.mortality", "assumption.mortality.spouse", "Death of spouses while the member lives", a.Mortality.Spouse)
	listedSetting(e, "assumption.mortality", "assumption.mortality.deferred", "Death of members with a deferred pension", a.Mortality.Deferred)
	if _, _, constant := constantIn(a.PayIncrease); !constant && a.PayIncrease.Text != "" {
		statement(e, "assumption.yearly_rates", "Pay increase", wordsOf(e).Cases(a.PayIncrease, wording.Share))
	}
	optionalAssumptions(e)
	limitGrowth(e)
	rateTables(e)
	provisions(e)
	optionalProvisions(e)
	terms(e)
}

func spouseAges(e *ledger.Entity, a *plan.Assumptions) {
	state := func(id figure.ID, whose string, years int, at plan.Position) {
		e.Now.Input(id, "Years by which a husband is older"+whose, figure.Years, ledger.WholeNumber(years, cmp.Or(at, a.HusbandOlderAt, a.At))).Places(0)
	}
	switch male, _ := a.HusbandOlderFor(false); {
	case a.Male.HusbandOlder != nil || a.Female.HusbandOlder != nil:
		female, _ := a.HusbandOlderFor(true)
		state("assumption.male.husband_older", ", for a male member", male, a.Male.HusbandOlderAt)
		state("assumption.female.husband_older", ", for a female member", female, a.Female.HusbandOlderAt)
	case male != 0:
		state("assumption.husband_older", "", male, a.HusbandOlderAt)
	}
}

func decrementLabel(d plan.Decrement) string {
	if d.Label == "" && d.Name == "drop" && d.Cause != "retirement" {
		return "Entry to DROP"
	}
	return cmp.Or(d.Label, english.Label(d.Name))
}

// methods names the choices as the folder spells them; the template words them.
func methods(e *ledger.Entity, a *plan.Assumptions) {
	e.Now.Word("assumption.method", string(cmp.Or(a.Method, plan.ProjectedUnitCredit)))
	e.Now.Word("assumption.timing", string(cmp.Or(a.Timing, plan.ExitMidYear)))
	e.Now.Word("assumption.age", cmp.Or(a.Age, "nearest"))
	e.Now.Word("assumption.census_pay", cmp.Or(a.CensusPay, "coming_year"))
	e.Now.Word("assumption.rates", cmp.Or(a.Rates, "probabilities"))
	e.Now.Word("assumption.eligibility", cmp.Or(a.Eligibility, "start"))
	e.Now.Word("assumption.pay_increase_at", cmp.Or(a.PayIncreaseAt, "start"))
	if a.NonContributing.At.File != "" {
		e.Now.Word("assumption.non_contributing", cmp.Or(a.NonContributing.Others, "unit_credit"))
	}
	varies := false
	for _, d := range a.Decrements {
		if d.Timing != "" && d.Timing != cmp.Or(a.Timing, plan.ExitMidYear) {
			e.Now.Word("assumption.decrement."+figure.Key(d.Name)+".timing", string(d.Timing))
			varies = true
		}
	}
	if varies {
		e.Now.Word("assumption.timing_varies", "yes")
	}
}

func limitGrowth(e *ledger.Entity) {
	for _, schedule := range e.Plan.Provisions.Schedules {
		growth := e.Plan.Assumptions.Growth[schedule.Name]
		for _, from := range inOrderOfDate(e.Now.Calendar(), maps.Keys(growth)) {
			id := "assumption.growth." + figure.Key(schedule.Name) + ".from_" + figure.Key(from)
			label := fmt.Sprintf("%s, from %s", scheduleLabel(schedule), dateInWords(from))
			stated(e, id, "Yearly growth: "+label, figure.Percent, growth[from].Number)
			e.Now.List("assumption.growth", figure.Item{ID: id, Label: label})
		}
	}
}
