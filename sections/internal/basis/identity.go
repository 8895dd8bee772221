// Package basis states what a valuation rests on: the plan, its dates and inputs, and the
// assumptions and provisions that were valued.
package basis

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// Identity defines what every part stands on: names, dates, the folder's inputs and history, and
// the interest rate of each basis.
var Identity = &ledger.Part{
	Name:   "the plan's identity",
	Gives:  []figure.ID{"valuation.year", "assumption.interest"},
	Roles:  ledger.Roles{ValuedOn: ledger.Patterns{"valuation.year", "assumption.interest"}},
	Define: identity,
}

func identity(e *ledger.Entity) {
	p := e.Plan
	for _, entry := range p.Entries {
		offer := figure.Offer{Value: entry.Value, Unit: figure.Dollars, At: entry.At, Note: entry.Note, Label: entry.Label}
		if entry.Percent {
			offer.Unit = figure.Percent
		} else if entry.Unit != "" {
			offer.Unit = figure.Unit(entry.Unit)
		}
		e.Book.Offer(entry.YearsAgo, figure.ID(entry.Figure), offer)
	}
	names(e)
	dates(e)

	e.Now.Input("valuation.year", "Valuation year", figure.Year, ledger.WholeNumber(e.Now.Year, p.Valuation.DateAt))
	e.Now.Input("assumption.interest", "Interest rate", figure.Percent, p.Valuation.Interest.Number)
	priorInterest(e)
	for _, v := range e.Bases {
		b := v.Basis
		e.Now.Word("basis."+figure.ID(b.Name), b.Label)
		e.Now.List("bases", figure.Item{ID: figure.ID(b.Name), Label: b.Label})
		if rate := b.Valuation.Interest; rate.At != p.Valuation.Interest.At {
			v.Input("assumption.interest", "Interest rate", figure.Percent, rate.Number)
		}
	}
}

// priorInterest keeps last year's rate in one piece: the members are valued at the rate in last
// year's settings, so history cannot roll the assets forward at another.
func priorInterest(e *ledger.Entity) {
	rate, prior := e.Plan.Prior.Valuation.Interest, e.Last()
	prior.Input("assumption.interest", "Interest rate", figure.Percent, rate.Number)
	for _, entry := range e.Plan.Entries {
		if entry.YearsAgo == prior.YearsAgo && entry.Figure == "assumption.interest" && !entry.Value.Equal(rate.Value) {
			e.Refuse(entry.At, fmt.Sprintf("last year's interest rate is %s%% here, and %s%% at %s", entry.Value.Shift(2), rate.Value.Shift(2), rate.At),
				`State it once: in prior/valuation.toml if the folder has that, or else under the heading [prior.valuation]: interest = "7.25%".`)
		}
	}
}

func names(e *ledger.Entity) {
	p := e.Plan
	for _, word := range []figure.Item{
		{ID: "plan.name", Label: p.Identity.Name},
		{ID: "plan.short_name", Label: p.Identity.ShortName},
		{ID: "plan.sponsor", Label: p.Identity.Sponsor},
		{ID: "firm.name", Label: p.Firm.Name},
		{ID: "report.notice", Label: p.Report.Notice},
		{ID: "liabilities", Label: string(e.Source)},
	} {
		if word.Label != "" {
			e.Now.Word(word.ID, word.Label)
		}
	}
	for _, line := range p.Identity.Addressee {
		e.Now.List("plan.addressee", figure.Item{Label: line})
	}
	for _, line := range p.Firm.Address {
		e.Now.List("firm.address", figure.Item{Label: line})
	}
	if p.Data.Synthetic {
		e.Now.Word("census.synthetic", "synthetic")
	}
	if p.Report.Date != 0 {
		e.Now.Word("report.date", p.Report.Date.Long())
	}
}

func dates(e *ledger.Entity) {
	var years []figure.Item
	for yearsAgo := range ledger.HistoryYears + 1 {
		y := e.Year(yearsAgo)
		calendar := y.Calendar()
		y.Word("date", calendar.Date().Long())
		y.Word("start_date", calendar.Start().Long())
		y.Word("end_date", calendar.End().Long())
		y.Word("measurement_date", calendar.MeasurementDate().Long())
		y.Word("year", strconv.Itoa(calendar.Year()))
		y.Word("next_year", strconv.Itoa(calendar.Year()+1))
		y.Word("year_ended", strconv.Itoa(calendar.FiscalYear(0)))
		y.Word("coming_fiscal_year", strconv.Itoa(calendar.FiscalYear(1)))

		years = append(years, y.Item())
		list := figure.ID(fmt.Sprintf("years.%d", len(years)))
		e.Now.List(list, years...)
		rising := slices.Clone(years)
		slices.Reverse(rising)
		e.Now.List(list+".rising", rising...)
	}
}
