package gainloss

import (
	"slices"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// Trends follows the funded ratio, the contribution rate and the unfunded liability over ten years,
// or as many as the history gives.
var Trends = &ledger.Part{
	Name: "the trends for trustees", Of: ledger.ThePlanAndItsGroups, Needs: []figure.ID{"funded.actuarial"},
	Transient: []figure.ID{"trend"},
	Define:    trends,
}

// shortestTrend is one more valuation than a summary needs, to compare this year with the last.
const shortestTrend = 3

func trends(e *ledger.Entity) {
	valuations := slices.DeleteFunc(e.Years(ledger.HistoryYears), func(y *ledger.Valuation) bool {
		return y.IsBetween() || y.YearsAgo%e.Period() != 0 && !y.Has("liability.total")
	})
	slices.Reverse(valuations)
	if funded := unbroken(withAny(valuations, "funded.actuarial")); len(funded) >= shortestTrend {
		listYears(e, "trend.funded", funded)
	}
	if len(e.Book.List("cost_groups.columns")) > 0 && slices.ContainsFunc(e.Groups, hasTrend) {
		e.Now.Word("trend.by_group", "yes")
	}
	rateTrend(e, valuations)
	movementTrend(e, valuations)
}

func hasTrend(e *ledger.Entity) bool { return len(e.Book.List("trend.funded.years")) > 0 }

// withAny keeps the valuations that have one of the figures.
func withAny(valuations []*ledger.Valuation, ids ...figure.ID) []*ledger.Valuation {
	return slices.DeleteFunc(slices.Clone(valuations), func(y *ledger.Valuation) bool { return len(y.Present(ids...)) == 0 })
}

// unbroken starts after the last gap of more than one valuation, which a line would seem to fill.
func unbroken(valuations []*ledger.Valuation) []*ledger.Valuation {
	for i := len(valuations) - 1; i > 0; i-- {
		if y := valuations[i]; y.Year-valuations[i-1].Year > 2*y.Entity.Period() {
			return valuations[i:]
		}
	}
	return valuations
}

// listYears lists valuations oldest first, and the first by itself.
func listYears(e *ledger.Entity, name figure.ID, valuations []*ledger.Valuation) {
	for _, y := range valuations {
		e.Now.List(name+".years", y.Item())
	}
	e.Now.List(name+".first", valuations[0].Item())
}

// determinedRates are the ways in which a valuation states its contribution as a share of payroll, with
// the one that its summary prints first. They can be of different payrolls, so a trend keeps to one.
func determinedRates(e *ledger.Entity, besideRateDue bool) []figure.ID {
	if besideRateDue || e.Whole != nil || len(e.Groups) > 0 {
		return e.Now.Present("contribution.rate", "percent.pension", "percent.total")
	}
	return e.Now.Present("percent.pension", "percent.total", "contribution.rate")
}

// rateTrend gives each year's determined rate and, where statute or policy sets another, the rate due.
func rateTrend(e *ledger.Entity, valuations []*ledger.Valuation) {
	_, differs := e.Book.Word("contribution.due_differs")
	differs = differs || len(withAny(valuations, "fixed.rate")) > 0
	var determined []*ledger.Valuation
	var measure figure.ID
	for _, id := range determinedRates(e, differs) {
		if years := withAny(valuations, id); len(years) > len(determined) {
			determined, measure = years, id
		}
	}
	for _, y := range determined {
		y.Formula("trend.determined", "Actuarially determined contribution, percent of payroll", figure.Percent, string(measure)).Places(2)
	}
	for _, y := range valuations {
		rates := y.Present("trend.determined")
		if differs {
			rates = y.Present("fixed.rate", "contribution.due_rate")
		}
		if len(rates) > 0 {
			y.Formula("trend.due", "Contribution due, percent of payroll", figure.Percent, string(rates[0])).Places(2)
		}
	}

	rates := []figure.ID{"trend.determined", "trend.due"}
	if _, byGroup := e.Book.Word("trend.by_group"); byGroup {
		rates = rates[1:]
		for _, group := range e.Groups {
			rates = append(rates, figure.InGroup(group.Group.Name, "trend.due"))
		}
	}
	shown := unbroken(withAny(valuations, rates...))
	if len(shown) < shortestTrend {
		return
	}
	setter := e
	if len(e.Groups) > 0 { // they all have the same lag
		setter = e.Groups[0]
	}
	for _, y := range shown {
		e.Now.List("trend.rate.years", figure.Item{ID: y.ID(""), Label: setter.FiscalYearSet(y)})
	}
	if e.Now.Word("trend.rate.measure", string(measure)); differs {
		e.Now.Word("trend.rate.differs", "yes")
	}
}
