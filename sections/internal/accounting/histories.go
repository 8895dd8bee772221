package accounting

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/annuary/annuary/pipeline/figure"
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
	var funded, paid, percent []figure.Item
	for yearsAgo, y := range e.Years(ledger.HistoryYears + 2) {
		if yearsAgo < ledger.HistoryYears && showsFunding(y) {
			funded = append(funded, y.Item())
		}
		fiscal := figure.Item{ID: y.ID(""), Label: e.FiscalYearSet(y)}
		if yearsAgo < percentHistoryYears && y.Has("percent.total") {
			percent = append(percent, fiscal)
		}
		// This year's contribution is not yet budgeted, so the record starts with last year's.
		if yearsAgo > 0 && y.Shows("The record of contributions", "contribution.gross", "contribution.appropriation") {
			contributionRecord(y)
			paid = append(paid, fiscal)
		}
	}
	historyList(e, "history.funded", funded, shortestHistory)
	historyList(e, "history.paid", paid, shortestHistory)
	historyList(e, "history.percent", percent, shortestHistory-1)
	expectedPayments(e)
	if len(paid) >= shortestHistory {
		years := make([]figure.ID, len(paid))
		for i, year := range paid {
			years[i] = year.ID
		}
		s := e.Now
		s.Optional().Dollars("history.total_due", "Contributions due over the years shown", figure.Sum(ledger.Suffixed(years, ".contribution.gross")...))
		s.Optional().Dollars("history.total_shortfall", "Contributions not paid over the years shown", figure.Sum(ledger.Suffixed(years, ".history.shortfall")...))
		s.Optional().Ratio("history.total_covered", "Share of contributions paid over the years shown", 2, "1 - history.total_shortfall / history.total_due")
	}
}

func showsFunding(y *ledger.Valuation) bool {
	return y.Has("assets.market", "assets.with_special", "liability.total") || y.Shows("The record of funding", "assets.market", "assets.actuarial", "liability.total")
}

func contributionRecord(y *ledger.Valuation) {
	y.Optional().Dollars("history.paid", "Contribution paid", "contribution.appropriation")
	y.Optional().Dollars("history.shortfall", "Contribution not paid", "contribution.gross - history.paid")
	y.Optional().Ratio("history.covered", "Share of the contribution paid", 2, "if(contribution.gross > 0, history.paid / contribution.gross, 1)")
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
		e.Now.List("payments.years", figure.Item{ID: id, Label: strconv.Itoa(e.Now.Year + year)})
	}
	if len(ids) > 0 {
		e.Now.Dollars("payments.total", "Expected benefit payments over the years shown", figure.Sum(ids...))
	}
}
