package review

import (
	"slices"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/plan"
)

// Checked is one census of a series, reviewed once by itself so that it serves both of its neighbours.
type Checked struct {
	Census *census.Census // with the declared defaults, and without the excluded rows
	Rows   census.RowCounts
	// Findings are all those that the census gives by itself.
	Findings []census.Finding

	year  *year
	index *census.Index
}

// Check reviews one census, given the findings made in reading it.
func Check(c *census.Census, settings *plan.Settings, employers []plan.Employer, read []census.Finding) (*Checked, error) {
	var problems diag.List
	y := newYear(c, settings, employers, &problems)
	y.check(read)
	checked := &Checked{year: y, index: y.index, Findings: y.sortedFindings()}
	if checked.Census, checked.Rows = y.result(); checked.Rows.Excluded > 0 {
		checked.index = census.NewIndex(checked.Census)
	}
	return checked, errorsAmong(checked.Findings, problems)
}

// Follows pairs the census's rows with those of an earlier one. It asks whether the two are of one
// plan in two years, and not a copy under another name, say, or under new ids.
func (c *Checked) Follows(earlier *Checked) (census.Match, []census.Finding, error) {
	now := *c.year
	now.findings = nil
	match := census.NewMatch(now.index, earlier.year.index)
	now.compareTotals(earlier.year, match)
	now.compareIdentities(earlier.year, match)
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
	return match, now.findings, errorsAmong(now.findings, nil)
}

const mostGone = 0.9

// compareIdentities finds the rows that may not be of the person whom the id stood for. Each census
// has had its exclusions by now, so a finding is a warning at most.
func (y *year) compareIdentities(last *year, match census.Match) {
	warn := func(id ruleID, i int, detail string) {
		f := y.findingAt(id, i, detail)
		f.Severity = min(f.Severity, census.Warning)
		y.findings = append(y.findings, f)
	}
	for i, j := range match.ToPrior {
		now := &y.given.Members[i]
		if j == census.None {
			if now.Status == census.Deferred || hasForm(now) {
				warn(appeared, i, statusText(now)+", and not in the census before")
			}
			continue
		}
		was := &last.given.Members[j]
		if was.Status == census.Left || now.Status == census.Beneficiary && was.Status != census.Beneficiary {
			continue
		}
		if now.Birth != was.Birth && now.Birth != 0 && was.Birth != 0 {
			warn(birthDateChanged, i, "born "+now.Birth.String()+"; in the census before, "+was.Birth.String())
		}
		if now.Sex != was.Sex && now.Sex != census.SexMissing && was.Sex != census.SexMissing {
			warn(sexChanged, i, now.Sex.String()+"; in the census before, "+was.Sex.String())
		}
	}
}

func errorsAmong(findings []census.Finding, problems diag.List) error {
	listErrors(census.Review{Findings: findings, Tallies: tally(findings)}, &problems)
	return problems.Err()
}

// Doubt is the warnings of one rule that nothing was done about.
type Doubt struct {
	census.Tally
	First census.Finding
}

// Doubts gathers those among some findings.
func Doubts(findings []census.Finding) (doubts []Doubt) {
	var open []census.Finding
	for i := range findings {
		if f := &findings[i]; f.Severity == census.Warning && f.Action == census.NoAction {
			open = append(open, *f)
		}
	}
	for _, t := range tally(open) {
		if idOf(t.Rule) == appeared {
			t.Remedy = confirmIt // a series has no gain or loss to put it in
		}
		doubts = append(doubts, Doubt{t, open[slices.IndexFunc(open, func(f census.Finding) bool { return f.Rule == t.Rule })]})
	}
	return doubts
}

// Cause words the first case, and counts them all.
func (d Doubt) Cause() string {
	if d.Cases == 1 {
		return describe(d.First) + " (" + string(d.Rule) + ")"
	}
	return describe(d.First) + " (" + string(d.Rule) + ", " + diag.Counted(d.Cases, "case") + ")"
}

// Repeats lists the census's rows whose id an earlier row has.
func (c *Checked) Repeats() []census.Repeat { return c.index.Repeats() }
