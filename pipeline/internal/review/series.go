package review

import (
	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/plan"
)

// Checked is one census of a series, reviewed once by itself so that it serves both of its neighbours.
type Checked struct {
	Census *census.Census // with the declared defaults, and without the excluded rows
	Rows   census.RowCounts
	// Findings are those that changed or excluded a row, or that doubt how a file was read.
	Findings []census.Finding
	// Doubts words the last kind.
	Doubts diag.List

	year  *year
	index *census.Index
}

// Check reviews one census, given the findings made in reading it.
func Check(c *census.Census, settings *plan.Settings, employers []plan.Employer, read []census.Finding) (*Checked, error) {
	var problems diag.List
	y := newYear(c, settings, employers, &problems)
	y.lastYear = true
	y.check(read)
	checked := &Checked{year: y, index: y.index, Findings: y.sortedFindings()}
	if checked.Census, checked.Rows = y.result(); checked.Rows.Excluded > 0 {
		checked.index = census.NewIndex(checked.Census)
	}
	checked.Doubts = doubtsAmong(checked.Findings)
	return checked, errorsAmong(checked.Findings, problems)
}

// Follows pairs the census's rows with those of an earlier one. It asks whether the two are of one
// plan in two years, and not a copy under another name, say, or under new ids.
func (c *Checked) Follows(earlier *Checked) (_ census.Match, doubts diag.List, _ error) {
	now := *c.year
	now.findings, now.lastYear = nil, false
	match := census.NewMatch(now.index, earlier.year.index)
	now.compareTotals(earlier.year, match)
	gone := 0
	for j, i := range match.ToCurrent {
		gone += one(i == census.None && earlier.year.given.Members[j].Status != census.Left)
	}
	// Those who are gone add up over a gap of several years.
	if all := len(match.ToCurrent); float64(gone) > min(now.rules[idsDiffer].threshold*now.yearsSince(earlier.year), mostGone)*float64(all) {
		now.findInFile(idsDiffer, 0, diag.Count(gone)+" of the "+diag.Counted(all, "member")+" in "+earlier.Census.Files[0]+" have no row here")
	}
	if c.Rows.Excluded+earlier.Rows.Excluded > 0 {
		match = census.NewMatch(c.index, earlier.index)
	}
	return match, doubtsAmong(now.findings), errorsAmong(now.findings, nil)
}

const mostGone = 0.9

func errorsAmong(findings []census.Finding, problems diag.List) error {
	listErrors(census.Review{Findings: findings, Tallies: tally(findings)}, &problems)
	return problems.Err()
}

// doubtsAmong words the first case of each warning that nothing was done about.
func doubtsAmong(findings []census.Finding) (doubts diag.List) {
	for _, t := range tally(findings) {
		if first, _ := gravest(findings, t); t.Severity == census.Warning && first[0].Action == census.NoAction {
			doubts.Add(first[0].At, describe(first[0])+" ("+string(t.Rule)+")", t.Remedy)
		}
	}
	return doubts
}

// Repeats lists the census's rows whose id an earlier row has.
func (c *Checked) Repeats() []census.Repeat { return c.index.Repeats() }
