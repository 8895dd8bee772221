package accounting

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/sections/internal/funding"
	"github.com/annuary/annuary/sections/internal/ledger"
)

const (
	percentHistoryYears = 5
	// shortestHistory is one more year than the summary shows.
	shortestHistory = 4
)

// Histories lists the years that each long table can show.
var Histories = &ledger.Part{Name: "the long schedules", Needs: []figure.ID{"funded.actuarial", "contribution.appropriation"}, Define: histories}

func histories(e *ledger.Entity) {
	funded := yearsShown(e.Years(ledger.HistoryYears), "The record of funding", "assets.market", "assets.actuarial", "liability.total")
	historyList(e, "history.funded", items(funded, (*ledger.Valuation).Item), shortestHistory)

	byFiscalYear := func(y *ledger.Valuation) figure.Item { return figure.Item{ID: y.ID(""), Label: e.FiscalYearSet(y)} }
	percent := slices.DeleteFunc(e.Years(percentHistoryYears), func(y *ledger.Valuation) bool { return !y.Has("percent.total") })
	historyList(e, "history.percent", items(percent, byFiscalYear), shortestHistory-1)

	// This year's contribution is not yet budgeted, so the record starts with last year's.
	paidYears := yearsShown(e.Years(ledger.HistoryYears + 2)[1:], "The record of contributions", "contribution.gross", "contribution.appropriation")
	for _, y := range paidYears {
		contributionRecord(y)
	}
	paid := items(paidYears, byFiscalYear)
	historyList(e, "history.paid", paid, shortestHistory)
	expectedPayments(e)
	if len(paid) >= shortestHistory {
		years := make([]figure.ID, len(paid))
		for i, year := range paid {
			years[i] = year.ID
		}
		s := e.Now
		s.Optional().Dollars("history.total_due", "Contributions due over the years shown", figure.Sum(ledger.Suffixed(years, ".history.determined")...))
		s.Optional().Dollars("history.total_shortfall", "Contributions not paid over the years shown", figure.Sum(ledger.Suffixed(years, ".history.shortfall")...))
		s.Optional().Ratio("history.total_covered", "Share of contributions paid over the years shown", 2, "1 - history.total_shortfall / history.total_due")
	}
}

// yearsShown keeps the years that have all that a record needs. It tells of those that have only
// some of it, if with them the record would be long enough to show.
func yearsShown(years []*ledger.Valuation, record string, needs ...figure.ID) []*ledger.Valuation {
	years = slices.DeleteFunc(years, func(y *ledger.Valuation) bool { return len(y.Present(needs...)) == 0 })
	short := len(years) < shortestHistory
	return slices.DeleteFunc(years, func(y *ledger.Valuation) bool {
		return !y.Has(needs...) && (short || !y.Completes(record, needs...))
	})
}

func items(years []*ledger.Valuation, item func(*ledger.Valuation) figure.Item) []figure.Item {
	var list []figure.Item
	for _, y := range years {
		list = append(list, item(y))
	}
	return list
}

func contributionRecord(y *ledger.Valuation) {
	paid := "contribution.appropriation"
	if outside := outsideSet(y); outside != "" {
		y.Optional().Dollars("history.outside", "Outside contributions", outside)
		y.Optional().Dollars("history.with_outside", "Appropriation and outside contributions", paid+" + history.outside")
		paid = "history.with_outside"
	} else if received := receivedFor(y); received != "" {
		y.Optional().Dollars("history.received", "Contribution received by the fund", received)
		paid = "history.received"
	}
	determinedAsSet(y, paid == "history.received" || ledger.Recorded(y, "contribution.appropriation").Given())
	y.Optional().Dollars("history.paid", "Contribution paid", paid)
	y.Optional().Dollars("history.shortfall", "Contribution not paid", "history.determined - history.paid")
	y.Optional().Ratio("history.covered", "Share of the contribution paid", 2, "if(history.determined > 0, history.paid / history.determined, 1)")
}

// determinedAsSet keeps a recalculation out of a year whose payment is on record, where it would pass for a shortfall.
func determinedAsSet(y *ledger.Valuation, paidIsRecorded bool) {
	const name, label = "history.determined", "Contribution determined"
	gross, formula := ledger.Recorded(y, "contribution.gross"), "contribution.gross"
	switch {
	case !paidIsRecorded:
	case gross.Given() && y.Restates("contribution.gross"):
		y.Input(name, label, figure.Dollars, gross)
		return
	case !gross.Given():
		formula = funding.AsSet(y, formula)
	}
	y.Optional().Dollars(name, label, formula)
}

// receivedFor names what the fund's accounts show for the year whose contribution a valuation set. It is empty
// if they are not on record, cover another period, or may hold other payments besides.
func receivedFor(setter *ledger.Valuation) string {
	e := setter.Entity
	yearsAgo := setter.YearsAgo - ledger.Lag(e.Now.Policy) - 1
	besides := len(funding.PaidInFull(e.Now)) + len(e.Now.Terms(ledger.Budgeted)) + len(e.Now.Terms(ledger.Offsets)) +
		len(e.Now.Policy.Receivables) + len(setter.Policy.Receivables)
	if yearsAgo < 0 || besides > 0 || e.Now.Calendar().MonthsToEmployerYear() != 0 {
		return ""
	}
	switch year := e.Year(yearsAgo); {
	case year.Has("statement.employer"):
		return year.Ref("statement.employer")
	case ledger.Recorded(year, "gasb67.employer").Given() && (e.Plan.Accounting.GASB67 == nil || monthsLater(e) == 0):
		return year.Ref("gasb67.employer")
	}
	return ""
}

// outsideSet is the formula for a year's outside contributions, and is empty if none is on record.
func outsideSet(y *ledger.Valuation) string {
	if y.Has("contribution.outside") {
		return "contribution.outside"
	}
	var amounts []figure.ID // a year between valuations has no total
	for _, o := range y.Policy.Outside {
		amounts = append(amounts, y.Present(funding.OutsideID(o)+".amount")...)
	}
	if len(amounts) == 0 {
		return ""
	}
	return figure.Sum(amounts...)
}

// historyList gives the years newest first for a table, and oldest first for its chart.
func historyList(e *ledger.Entity, name figure.ID, years []figure.Item, fewest int) {
	if len(years) < fewest {
		return
	}
	e.Now.List(name+".years", years...)
	slices.Reverse(years)
	e.Now.List(name+".rising", years...)
	e.Now.List(name+".first", years[0])
}

func expectedPayments(e *ledger.Entity) {
	var ids []figure.ID
	for year := 1; year <= ledger.HistoryYears; year++ {
		id := figure.ID(fmt.Sprintf("payments.y%d", year))
		if !e.Now.Has(id) {
			if e.Now.Has(figure.ID(fmt.Sprintf("payments.y%d", year+1))) {
				e.LeaveOut(fmt.Sprintf("The expected benefit payments from year %d on", year), string(id))
			}
			break
		}
		ids = append(ids, id)
		e.Now.List("payments.years", figure.Item{ID: id, Label: strconv.Itoa(e.Now.Calendar().FiscalYear(year))})
	}
	if len(ids) > 0 {
		if e.Now.Word("payments.year_kind", "fiscal"); EmployerYear.Applies(e) {
			e.Now.Word("payments.year_kind", "plan")
		}
		e.Now.Dollars("payments.total", "Expected benefit payments over the years shown", figure.Sum(ids...))
	}
}
