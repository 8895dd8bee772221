package sections

import (
	"strconv"
	"strings"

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

// recorded is a scope that defines a figure only where its operands exist. In an earlier year it
// also leaves alone what history gives, since that is what the year's own report said.
type recorded struct{ *figure.Scope }

func (s recorded) wants(name figure.ID, formula string) bool {
	return s.Can(formula) && (yearsAgoOf(s.Scope) == 0 || !s.Has(name))
}

func (s recorded) dollars(name figure.ID, label, formula string) {
	if s.wants(name, formula) {
		s.Dollars(name, label, formula)
	}
}

// ratio is rounded as printed, so that a change from last year is the one a reader would work out.
func (s recorded) ratio(name figure.ID, label string, unit figure.Unit, places int, formula string) {
	if s.wants(name, formula) {
		s.Formula(name, label, unit, formula).Rounded(places)
	}
}

// present keeps the names that resolve.
func (s recorded) present(names ...figure.ID) []figure.ID {
	var found []figure.ID
	for _, name := range names {
		if s.Has(name) {
			found = append(found, name)
		}
	}
	return found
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

// under fills in a formula whose names start with a stem, written @.
func under(stem figure.ID, formula string) string {
	return strings.ReplaceAll(formula, "@", string(stem))
}

// suffixed names one figure under each stem.
func suffixed(stems []figure.ID, suffix figure.ID) []figure.ID {
	ids := make([]figure.ID, len(stems))
	for i, stem := range stems {
		ids[i] = stem + suffix
	}
	return ids
}
