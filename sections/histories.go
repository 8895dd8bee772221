package sections

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/annuary/annuary/pipeline/figure"
)

const (
	historyYears        = 10
	percentHistoryYears = 5
	// shortestHistory is one more year than the summary shows.
	shortestHistory = 4
)

// histories lists the years that each long table can show.
func (c *calculation) histories() {
	thisYear := c.valuationYear()
	var funded, paid, percent []figure.Item
	for yearsAgo, y := range c.recordedYears(historyYears + 2) {
		if yearsAgo < historyYears && y.Has("assets.market", "assets.with_special", "liability.total", "funded.actuarial", "funded.market") {
			funded = append(funded, figure.Item{ID: y.ID(""), Label: strconv.Itoa(thisYear - yearsAgo)})
		}
		fiscal := figure.Item{ID: y.ID(""), Label: c.fiscalYearSet(yearsAgo)}
		if yearsAgo < percentHistoryYears && y.Has("percent.total") {
			percent = append(percent, fiscal)
		}
		// This year's contribution is not yet budgeted, so the record starts with last year's.
		if yearsAgo > 0 && y.Has("contribution.gross", "contribution.appropriation") {
			contributionRecord(y)
			paid = append(paid, fiscal)
		}
	}
	c.historyList("history.funded", funded, shortestHistory)
	c.historyList("history.paid", paid, shortestHistory)
	c.historyList("history.percent", percent, shortestHistory-1)
	c.expectedPayments()
	if len(paid) >= shortestHistory {
		years := make([]figure.ID, len(paid))
		for i, year := range paid {
			years[i] = year.ID
		}
		s := recorded{c.now}
		s.dollars("history.total_due", "Contributions due over the years shown", figure.Sum(suffixed(years, ".contribution.gross")...))
		s.dollars("history.total_shortfall", "Contributions not paid over the years shown", figure.Sum(suffixed(years, ".history.shortfall")...))
		s.ratio("history.total_covered", "Share of contributions paid over the years shown", figure.Percent, 2, "1 - history.total_shortfall / history.total_due")
	}
}

func contributionRecord(y recorded) {
	revenue := y.present("lottery.revenue", "lottery.offset")
	if len(revenue) > 0 {
		y.dollars("history.lottery", "Lottery revenue", string(revenue[0]))
	}
	y.dollars("history.paid", "Contribution paid", figure.Sum(y.present("contribution.appropriation", "history.lottery")...))
	y.dollars("history.shortfall", "Contribution not paid", "contribution.gross - history.paid")
	y.ratio("history.covered", "Share of the contribution paid", figure.Percent, 2, "if(contribution.gross > 0, history.paid / contribution.gross, 1)")
}

// historyList gives the years newest first for a table, and oldest first for its chart.
func (c *calculation) historyList(name figure.ID, years []figure.Item, fewest int) {
	if len(years) < fewest {
		return
	}
	c.now.List(name+".years", years...)
	slices.Reverse(years)
	c.now.List(name+".rising", years...)
	c.now.List(name+".first", years[0])
}

func (c *calculation) expectedPayments() {
	var ids []figure.ID
	for year := 1; year <= historyYears; year++ {
		id := figure.ID(fmt.Sprintf("payments.y%d", year))
		if !c.now.Has(id) {
			break
		}
		ids = append(ids, id)
		c.now.List("payments.years", figure.Item{ID: id, Label: strconv.Itoa(c.valuationYear() + year)})
	}
	if len(ids) > 0 {
		c.now.Dollars("payments.total", "Expected benefit payments over the years shown", figure.Sum(ids...))
	}
}
