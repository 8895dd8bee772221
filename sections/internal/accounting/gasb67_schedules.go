package accounting

import (
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// gasb67Schedules lists the years of the required supplementary information, which builds up to ten.
// Each schedule takes the years that have its own figures.
func gasb67Schedules(e *ledger.Entity) {
	due := figure.InYear(ledger.Lag(e.Now.Policy)+1, "contribution.total")
	for _, year := range e.Years(ledger.HistoryYears) {
		y := year.Optional()
		if len(y.Present("gasb67.liability", "gasb67.employer")) > 0 {
			scheduleLines(y, due)
		}
		if y.Has("gasb67.funded") || y.Shows("The schedule of the net pension liability", "gasb67.liability", "gasb67.position") {
			e.Now.List("gasb67.years.liability", y.FiscalItem())
		}
		if y.Has("gasb67.liability", "gasb67.experience") {
			e.Now.List("gasb67.years.changes", y.FiscalItem())
		} else if y.YearsAgo > 0 && len(y.Present("gasb67.service_cost", "gasb67.experience")) > 0 {
			y.Completes("The changes in the net pension liability", "gasb67.liability", "gasb67.experience")
		}
		meant := y.YearsAgo > 0 && len(y.Present("gasb67.determined", due)) > 0
		if y.Has("gasb67.employer") || meant && y.Completes("GASB 67's schedule of employer contributions", "gasb67.employer") {
			e.Now.List("gasb67.years.contributions", y.FiscalItem())
		}
	}
}

func scheduleLines(y *ledger.Valuation, due figure.ID) {
	if y.YearsAgo > 0 || !y.Supplied("gasb67.payroll", "Covered payroll") {
		y.Dollars("gasb67.payroll", "Covered payroll", "census.payroll")
	}
	if y.YearsAgo > 0 {
		y.Dollars("gasb67.position", "Fiduciary net position", "assets.net")
		y.Dollars("gasb67.net_liability", "Net pension liability", "gasb67.liability - gasb67.position")
	}
	y.Ratio("gasb67.funded", "Net position over the total pension liability", 2, "gasb67.position / gasb67.liability")
	y.Ratio("gasb67.of_payroll", "Net pension liability over covered payroll", 2, "gasb67.net_liability / gasb67.payroll")
	y.Dollars("gasb67.determined", "Actuarially determined contribution", string(due))
	y.Dollars("gasb67.deficiency", "Contribution deficiency (excess)", "gasb67.determined - gasb67.employer")
	y.Ratio("gasb67.paid_of_payroll", "Employer contributions over covered payroll", 2, "gasb67.employer / gasb67.payroll")
}
