package accounting

import (
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// gasb67Schedules lists the years of the required supplementary information, which builds up to ten.
func gasb67Schedules(e *ledger.Entity) {
	due := figure.InYear(ledger.Lag(e.Now.Policy)+1, "contribution.total")
	for yearsAgo, y := range e.Years(ledger.HistoryYears) {
		if !y.Has("gasb67.liability") {
			continue
		}
		if yearsAgo == 0 && y.Has("gasb67.payroll") {
			y.Given("gasb67.payroll", "Covered payroll", figure.Dollars)
		} else {
			y.Optional().Dollars("gasb67.payroll", "Covered payroll", "census.payroll")
		}
		if yearsAgo > 0 {
			y.Optional().Dollars("gasb67.position", "Fiduciary net position", "assets.net")
			y.Optional().Dollars("gasb67.net_liability", "Net pension liability", "gasb67.liability - gasb67.position")
		}
		y.Optional().Ratio("gasb67.funded", "Net position over the total pension liability", 2, "gasb67.position / gasb67.liability")
		y.Optional().Ratio("gasb67.of_payroll", "Net pension liability over covered payroll", 2, "gasb67.net_liability / gasb67.payroll")
		y.Optional().Dollars("gasb67.determined", "Actuarially determined contribution", string(due))
		y.Optional().Dollars("gasb67.deficiency", "Contribution deficiency (excess)", "gasb67.determined - gasb67.employer")
		y.Optional().Ratio("gasb67.paid_of_payroll", "Employer contributions over covered payroll", 2, "gasb67.employer / gasb67.payroll")

		year := y.Item()
		for list, needs := range map[figure.ID]figure.ID{
			"gasb67.years.liability": "gasb67.funded", "gasb67.years.changes": "gasb67.experience", "gasb67.years.contributions": "gasb67.employer",
		} {
			if y.Has(needs) {
				e.Now.List(list, year)
			}
		}
	}
}
