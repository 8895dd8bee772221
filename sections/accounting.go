package sections

import (
	"strconv"

	"github.com/annuary/annuary/pipeline/figure"
)

// accounting defines the exhibits that follow from the funding valuation.
func (c *calculation) accounting() {
	c.returns()
	c.riskMeasures()
	employers := c.employerShares()
	c.allocation(employers)
	c.comparativeBalanceSheet()
	c.fundBalanceSheet()
	c.gasb25()
	c.gasb27()
	c.gasb67()
	c.gasb68(employers)
	c.accumulatedBenefits()
	c.histories()
}

// recordedYears is this year and the earlier ones, n in all, newest first.
func (c *calculation) recordedYears(n int) []recorded {
	years := make([]recorded, n)
	for yearsAgo := range years {
		years[yearsAgo] = recorded{c.b.Year(yearsAgo)}
	}
	return years
}

// summaryColumns is each valuation that the summary may set side by side.
func (c *calculation) summaryColumns() []recorded {
	const summaryYears = 3
	columns := c.recordedYears(summaryYears)
	for _, b := range c.basesBeside() {
		columns = append(columns, recorded{b.scope})
	}
	return columns
}

// basesBeside is the basis, if any, that the summary shows beside the valuation.
func (c *calculation) basesBeside() []basis {
	var beside []basis
	for _, change := range c.changes() {
		if b, ok := c.basisNamed(change.Basis.Text); ok && change.Beside != "" && len(beside) == 0 {
			beside = append(beside, b)
		}
	}
	return beside
}

// repeatBeside gives the basis in the summary its own copy of an amount that it cannot change.
func (c *calculation) repeatBeside(id figure.ID, label string) {
	for _, b := range c.basesBeside() {
		if c.now.Has(id) && !owns(b.scope, id) {
			b.scope.Dollars(id, label, "top."+string(id))
		}
	}
}

// fiscalYearSet names the fiscal year whose contribution a valuation sets.
func (c *calculation) fiscalYearSet(yearsAgo int) string {
	lag := int(c.Plan.Funding.Contribution.Lag.Value.IntPart())
	return strconv.Itoa(c.valuationYear() - yearsAgo + lag + 1)
}
