package sections

import (
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
)

const (
	sourcePrefix = "experience.source."
	// sourceYears is how many years the table of sources compares.
	sourceYears = 3
	// Sources that are known only to a tenth of a million are printed so.
	tenthOfAMillion = 100_000
)

// economicSources are listed apart from those that come from the members' lives and careers.
var economicSources = []string{"investment", "salary", "pay", "cola", "expense"}

// experienceSources splits the gain. Investments and expenses are calculated here, the members'
// sources come with the liabilities, and what is left is a line of its own.
func (c *calculation) experienceSources() {
	s, f := c.now, &c.Plan.Funding
	s.Dollars(sourcePrefix+"investment", "Investment return",
		addends{c.assetsBeforeChanges(), "-assets.expected"}.with(f.Medical != nil, "statement.fund_transfer").String())
	sources := []figure.Item{{ID: sourcePrefix + "investment", Label: "Investment return"}}
	for _, line := range c.liabilityLines(0, "") {
		if strings.HasPrefix(line.Figure, sourcePrefix) {
			sources = append(sources, figure.Item{ID: figure.ID(line.Figure), Label: labelOfLine(line)})
		}
	}
	fromMembers := len(sources) - 1
	if f.Experience.Expenses != "in_other" {
		expenses := "-statement.expense"
		if f.Experience.Expenses != "as_paid" {
			expenses += " * (1 + " + halfYearInterest(f) + ")"
		}
		if s.Has("prior.normal_cost.expenses") {
			expenses = addends{"prior.normal_cost.expenses * (1 + prior.assumption.interest)", expenses}.String()
		}
		s.Dollars(sourcePrefix+"expenses", "Expenses", expenses)
		sources = append(sources, figure.Item{ID: sourcePrefix + "expenses", Label: "Expenses"})
	}

	var explained []figure.ID
	for _, source := range sources {
		explained = append(explained, source.ID)
	}
	s.Dollars("experience.explained", "Gain (loss) traced to its sources", figure.Sum(explained...))
	s.Dollars(sourcePrefix+"other", "Gain (loss) from all other sources", "experience.gain - experience.explained")
	if fromMembers > 0 && c.Source == plan.Imported {
		// Each imported source can be out by half its last digit.
		rounding := decimal.Max(f.Experience.Rounding.Value, decimal.NewFromInt(1))
		s.Check("sources", "The gains and losses by source add up", figure.Dollars, "experience.gain", "experience.explained",
			"Compare the sources in liabilities.csv with the liabilities, the statement and last year's results in history/.",
		).Tolerance = rounding.Mul(decimal.NewFromInt(int64(fromMembers))).Div(decimal.NewFromInt(2)).Ceil()
	}
	if f.Experience.Rounding.Value.GreaterThanOrEqual(decimal.NewFromInt(tenthOfAMillion)) {
		s.Word("experience.in_millions", "yes")
	}
	c.listSources(sources)
}

// assetsBeforeChanges is the actuarial value on last year's asset method.
func (c *calculation) assetsBeforeChanges() string {
	switch {
	case c.now.Has("assets.restarted"):
		return "assets.before_restart"
	case c.now.Has("assets.restated"):
		return "assets.actuarial"
	}
	for _, change := range c.changes() {
		if b, ok := c.basisNamed(change.Basis.Text); ok && owns(b.scope, "assets.expected") {
			return string(b.scope.ID("assets.actuarial"))
		}
	}
	return "assets.actuarial"
}

// listSources adds the sources that only earlier years have, and totals those years.
func (c *calculation) listSources(sources []figure.Item) {
	c.now.List("experience.years", figure.Item{})
	for yearsAgo := 1; yearsAgo < sourceYears; yearsAgo++ {
		var recorded []figure.ID
		for _, entry := range c.Plan.Entries {
			id := figure.ID(entry.Figure)
			if entry.YearsAgo != yearsAgo || !strings.HasPrefix(entry.Figure, sourcePrefix) {
				continue
			}
			if recorded = append(recorded, id); !c.now.Has(id) {
				c.b.Year(yearsAgo).Given(id, c.recordedSourceLabel(entry.Figure), figure.Dollars)
			}
			if id != sourcePrefix+"other" && !slices.ContainsFunc(sources, func(item figure.Item) bool { return item.ID == id }) {
				sources = append(sources, figure.Item{ID: id, Label: c.recordedSourceLabel(entry.Figure)})
			}
		}
		if y := c.b.Year(yearsAgo); len(recorded) > 0 {
			recallDollars(y, "experience.gain", "Actuarial gain (loss)", figure.Sum(recorded...))
			c.now.List("experience.years", figure.Item{ID: y.ID("")})
		}
	}
	for _, source := range sources {
		list, key := figure.ID("experience.demographic"), strings.TrimPrefix(string(source.ID), sourcePrefix)
		if slices.ContainsFunc(economicSources, func(stem string) bool { return key == stem || key == stem+"s" || strings.HasPrefix(key, stem+"_") }) {
			list = "experience.economic"
		}
		c.now.List(list, source)
	}
}

func (c *calculation) recordedSourceLabel(id string) string {
	for _, line := range c.Plan.Liabilities {
		if line.Figure == id {
			return labelOfLine(line)
		}
	}
	return keyInWords(id)
}
