package sections

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
)

// longestHistory is this year and the ten before it.
const longestHistory = 11

// identity defines what every section stands on: names, dates, the folder's inputs and history,
// the interest rate, and a scope for each further basis.
func (c *calculation) identity() {
	p := c.Plan
	for _, entry := range p.Entries {
		offer := figure.Offer{Value: entry.Value, Unit: figure.Dollars, At: entry.At, Note: entry.Note}
		if entry.Percent {
			offer.Unit = figure.Percent
		}
		c.b.Offer(entry.YearsAgo, figure.ID(entry.Figure), offer)
	}
	c.names()
	c.dates()

	year := plan.Number{Value: decimal.NewFromInt(int64(p.Valuation.Date.Year())), At: p.Valuation.At}
	c.now.Input("valuation.year", "Valuation year", figure.Year, year)
	c.now.Input("assumption.interest", "Interest rate", figure.Percent, p.Valuation.Interest.Number)
	c.priorInterest()
	for i := range p.Bases {
		b := basis{&p.Bases[i], c.now.Variant(figure.ID(p.Bases[i].Name), p.Bases[i].Label)}
		c.bases = append(c.bases, b)
		c.now.Word("basis."+figure.ID(b.Name), b.Label)
		c.now.List("bases", figure.Item{ID: figure.ID(b.Name), Label: b.Label})
		if rate := b.Valuation.Interest; rate.At != p.Valuation.Interest.At {
			b.scope.Input("assumption.interest", "Interest rate", figure.Percent, rate.Number)
		}
	}
}

// priorInterest keeps last year's rate in one piece: the members are valued at the rate in last
// year's settings, so history cannot roll the assets forward at another.
func (c *calculation) priorInterest() {
	rate, prior := c.Plan.Prior.Valuation.Interest, c.now.Prior()
	prior.Input("assumption.interest", "Interest rate", figure.Percent, rate.Number)
	for _, entry := range c.Plan.Entries {
		if entry.YearsAgo == 1 && entry.Figure == "assumption.interest" && !entry.Value.Equal(rate.Value) {
			c.b.Refuse(entry.At, fmt.Sprintf("last year's interest rate is %s%% here, and %s%% at %s", entry.Value.Shift(2), rate.Value.Shift(2), rate.At),
				`State it once, in valuation.toml, under the heading [prior.valuation]: interest = "7.25%".`)
		}
	}
}

func (c *calculation) names() {
	p := c.Plan
	for _, word := range []figure.Item{
		{ID: "plan.name", Label: p.Identity.Name},
		{ID: "plan.short_name", Label: p.Identity.ShortName},
		{ID: "plan.sponsor", Label: p.Identity.Sponsor},
		{ID: "firm.name", Label: p.Firm.Name},
		{ID: "report.notice", Label: p.Report.Notice},
		{ID: "liabilities", Label: string(c.Source)},
	} {
		if word.Label != "" {
			c.now.Word(word.ID, word.Label)
		}
	}
	for _, line := range p.Identity.Addressee {
		c.now.List("plan.addressee", figure.Item{Label: line})
	}
	if p.Data.Synthetic {
		c.now.Word("census.synthetic", "synthetic")
	}
	if p.Report.Date != 0 {
		c.now.Word("report.date", p.Report.Date.Long())
	}
}

func (c *calculation) dates() {
	var years []figure.Item
	for yearsAgo := range longestHistory {
		y, date := c.b.Year(yearsAgo), c.Plan.Valuation.Date.AddYears(-yearsAgo)
		y.Word("date", date.Long())
		y.Word("start_date", date.AddDays(1).Long())
		y.Word("year", strconv.Itoa(date.Year()))
		y.Word("next_year", strconv.Itoa(date.Year()+1))

		years = append(years, figure.Item{ID: y.ID(""), Label: strconv.Itoa(date.Year())})
		list := figure.ID(fmt.Sprintf("years.%d", len(years)))
		c.now.List(list, years...)
		rising := slices.Clone(years)
		slices.Reverse(rising)
		c.now.List(list+".rising", rising...)
	}
}

// valuedInterest guards the workbook, where changing the interest rate moves every formula but not
// the liabilities. Imported liabilities may state their own rate.
func (c *calculation) valuedInterest() {
	if !c.now.Has("liability.interest") {
		c.now.Valued("liability.interest", "Interest rate that the liabilities were valued at", figure.Percent,
			c.Plan.Valuation.Interest.Float(), "the rate when the report was built")
	}
	c.now.Check("interest", "The liabilities were valued at the interest rate in use", figure.Percent,
		"assumption.interest", "liability.interest", "Value the liabilities again at this rate, and rebuild.")
}
