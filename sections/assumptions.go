package sections

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
)

// assumptions states what the engine was given, as figures wherever it is a number, so that the
// report prints it and a comparison sees it change.
func (c *calculation) assumptions() {
	a := &c.Plan.Assumptions
	if len(c.Plan.Provisions.Benefits) == 0 && len(a.Decrements) == 0 {
		return
	}
	c.methods(a)
	c.definitions("assumption", a.Define)
	c.setting("assumption.pay_increase", "Yearly increase in pay", a.PayIncrease)
	c.setting("assumption.minimum_liability", "Minimum liability", a.MinimumLiability)
	c.setting("assumption.married", "Share of members married", a.Married)
	if a.HusbandOlder != 0 {
		c.now.Input("assumption.husband_older", "Years by which a husband is older", figure.Years, wholeNumber(a.HusbandOlder, a.At)).Places(0)
	}
	if returning := a.NonContributing.Returning; returning.Given() {
		c.stated("assumption.returning", "Share of non-contributing members who return", figure.Percent, returning.Number)
	}
	c.setting("assumption.non_contributing_left", "Non-contributing members who have left", a.NonContributing.Left)
	for _, d := range a.Decrements {
		c.listedSetting("assumption.decrements", "assumption.decrement."+figure.Key(d.Name), decrementLabel(d), d.Rate)
	}
	c.listedSetting("assumption.mortality", "assumption.mortality.retired", "Death of retirees", a.Mortality.Retired)
	c.listedSetting("assumption.mortality", "assumption.mortality.disabled", "Death of disabled retirees", a.Mortality.Disabled)
	c.listedSetting("assumption.mortality", "assumption.mortality.beneficiary", "Death of beneficiaries and spouses", a.Mortality.Beneficiary)
	c.listedSetting("assumption.mortality", "assumption.mortality.deferred", "Death of members with a deferred pension", a.Mortality.Deferred)
	c.limitGrowth()
	c.rateTables()
	c.provisions()
}

func decrementLabel(d plan.Decrement) string { return cmp.Or(d.Label, nameInWords(d.Name)) }

// methods names the choices as the folder spells them; the template words them.
func (c *calculation) methods(a *plan.Assumptions) {
	c.now.Word("assumption.method", string(cmp.Or(a.Method, plan.ProjectedUnitCredit)))
	c.now.Word("assumption.timing", string(cmp.Or(a.Timing, plan.ExitMidYear)))
	c.now.Word("assumption.age", cmp.Or(a.Age, "nearest"))
	c.now.Word("assumption.census_pay", cmp.Or(a.CensusPay, "coming_year"))
	c.now.Word("assumption.rates", cmp.Or(a.Rates, "probabilities"))
	if a.NonContributing.At.File != "" {
		c.now.Word("assumption.non_contributing", cmp.Or(a.NonContributing.Others, "unit_credit"))
	}
	for _, d := range a.Decrements {
		if d.Timing != "" && d.Timing != cmp.Or(a.Timing, plan.ExitMidYear) {
			c.now.Word("assumption.decrement."+figure.Key(d.Name)+".timing", string(d.Timing))
		}
	}
}

func (c *calculation) limitGrowth() {
	for _, schedule := range c.Plan.Provisions.Schedules {
		growth := c.Plan.Assumptions.Growth[schedule.Name]
		for _, from := range slices.Sorted(maps.Keys(growth)) {
			id := "assumption.growth." + figure.Key(schedule.Name) + ".from_" + figure.Key(from)
			label := fmt.Sprintf("%s, from %s", scheduleLabel(schedule), dateInWords(from))
			c.stated(id, "Yearly growth: "+label, figure.Percent, growth[from].Number)
			c.now.List("assumption.growth", figure.Item{ID: id, Label: label})
		}
	}
}
