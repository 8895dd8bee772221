package funding

import (
	"cmp"
	"fmt"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/sections/internal/ledger"
	"github.com/annuary/annuary/sections/internal/liability"
)

const scheduledAmounts = "schedule.amounts"

// scheduled is the adopted amount, or what pays off the unfunded liability if that is less. That
// payment ends the schedule, and the determined contribution is due from then on.
func scheduled(v *ledger.Valuation) string {
	const year = "contribution.fiscal_year"
	s := v.Policy.Schedule
	amount, since := ledger.ScheduleFormula(scheduledAmounts, s.Amounts, year, ""), "max(0, "+year+" - "+ledger.ScheduleFormula(scheduledAmounts, s.Amounts, year, ".year")+")"
	switch {
	case s.Step.Given():
		amount = "max(0, " + amount + " + schedule.step * " + since + ")"
	case s.Growth.Given():
		amount += " * (1 + schedule.growth) ^ " + since
	}
	v.Dollars("schedule.amount", "Amount that the schedule gives", amount)
	v.Dollars("schedule.cost", "Normal cost contribution, less any offset", ledger.Add("contribution.normal").Plus(v.Terms(ledger.Additions)).Less(v.Terms(ledger.Offsets)).String())
	unfunded := "amortization.base"
	if paid := paidInLag(v); paid != "" {
		unfunded += fmt.Sprintf(" + schedule.cost / contribution.interest * annuity(contribution.lag, assumption.interest, %s) - %s", cmp.Or(liability.PayrollGrowth(v.Policy), "0"), paid)
	}
	v.Dollars("schedule.unfunded", "Unfunded actuarial accrued liability, with interest to the date of payment", "max(0, "+unfunded+") * (1 + assumption.interest) ^ "+InterestYears(v.Policy))
	v.Dollars("schedule.payoff", "Payment that would leave nothing unfunded", "max(0, schedule.cost + schedule.unfunded)")

	first := string(ledger.ScheduleEntry(scheduledAmounts, ledger.ScheduleYears(s.Amounts)[0])) + ".year"
	applies := year + " >= " + first
	if v.Has("prior.schedule.ended") {
		applies = fmt.Sprintf("%s == %s or %[1]s > %[2]s and prior.schedule.ended == 0", year, first)
	}
	v.Formula("schedule.applies", "Whether the schedule sets the year's payment (1 if so)", figure.Count, "if("+applies+", 1, 0)")
	v.Formula("schedule.ended", "Whether the schedule has made its last payment (1 if so)", figure.Count,
		"if(if(schedule.applies, schedule.payoff <= schedule.amount, "+year+" > "+first+"), 1, 0)")
	if v.IsMain() {
		v.Entity.WarnWhen("schedule.applies == 1 and schedule.amount < contribution.total / 20", s.At,
			"the schedule's amount is under a twentieth of the actuarially determined contribution", "Check that amounts and step are in dollars, and not in thousands or millions.")
	}
	return "if(schedule.applies, min(schedule.amount, schedule.payoff), contribution.total)"
}
