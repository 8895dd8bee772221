// Package review tests a census for the faults that ASOP 23 asks an actuary to look for, applies
// the folder's declared defaults, and accounts for every row.
package review

import (
	"cmp"
	"slices"
	"sync"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/plan"
)

// Run reviews this year's census, and last year's if there is one, given the findings made in
// reading them. It changes neither. The valuation must not go on if the result has an Err.
func Run(p *plan.Plan, current, prior *census.Census, read []census.Finding) census.Review {
	var problems diag.List
	now := newYear(current, &p.Settings, p.Employers, &problems)
	var last *year
	var both sync.WaitGroup
	if prior != nil {
		last = newYear(prior, &p.Prior, p.Employers, &problems)
		last.lastYear = true
		both.Go(func() { last.check(read) })
	}
	now.check(read)
	both.Wait()

	var r census.Review
	if last == nil {
		r.Match = census.NewMatch(now.index, census.NewIndex(nil))
		now.checkExits(nil, r.Match)
	} else {
		r.Match = census.NewMatch(now.index, last.index)
		now.compare(last, r.Match)
		now.compareTotals(last, r.Match)
		now.checkExits(last.given, r.Match)
	}
	r.Current, r.Rows = now.result()
	r.Findings = now.sortedFindings()
	if last != nil {
		r.Prior, r.PriorRows = last.result()
		r.Findings = append(r.Findings, last.sortedFindings()...)
	}
	if r.Rows.Excluded+r.PriorRows.Excluded > 0 {
		r.Match = census.NewMatch(census.NewIndex(r.Current), census.NewIndex(r.Prior))
	} else {
		// An index of the rows as given would keep them in memory beside their copy.
		if now.copied {
			r.Match.Current = census.NewIndex(r.Current)
		}
		if last != nil && last.copied {
			r.Match.Prior = census.NewIndex(r.Prior)
		}
	}
	r.Tallies = tally(r.Findings)
	listErrors(r, &problems)
	if r.Rows.AsGiven+r.Rows.Defaulted == 0 && len(problems) == 0 {
		problems.Add(diag.Position{File: current.Files[0]}, "no member is left to value: every row has left or is excluded",
			"Check the status codes, and the rules of severity exclude.")
	}
	r.Err = diag.WithProblems(problems.Err(), withEveryRemedy(problems))
	return r
}

// CheckSettings finds the faults in the review's settings, which Run would, without a census.
func CheckSettings(p *plan.Plan) error {
	var problems diag.List
	newYear(&census.Census{Date: p.Valuation.Date}, &p.Settings, nil, &problems)
	newYear(&census.Census{Date: p.Prior.Valuation.Date}, &p.Prior, nil, &problems)
	checkAgreement(p.Data.Agreement, &problems)
	return problems.Err()
}

func checkAgreement(a plan.Agreement, problems *diag.List) {
	for _, r := range []plan.ShareRange{a.Pensions, a.Contributions} {
		if r.From.Given() && (r.From.Float() < 0 || r.From.Float() > 1) {
			problems.Add(r.From.At, "the range must start between 0% and 100% of what the census implies", `Write a share, such as from = "75%".`)
		}
		if r.To.Given() && (r.To.Float() < 1 || r.To.Float() > 10) {
			problems.Add(r.To.At, "the range must end between 100% and 1,000% of what the census implies", `Write a share, such as to = "125%".`)
		}
	}
	if rate := a.MemberRate; rate.Float() < 0 || rate.Float() >= 1 {
		problems.Add(rate.At, "members cannot pay that share of their pay", `Write a share of pay, such as "7%".`)
	}
}

// year is the review of one census.
type year struct {
	given    *census.Census
	lastYear bool
	// The plan year just ended closes on end, and the next opens on start.
	end, start plan.Date
	// A census often includes those who are hired or retire on the day after its date.
	tomorrow plan.Date
	rules    *rulebook
	defaults defaults
	plan     planNames
	several  severalRows
	// dropInPayroll says that the pay of members in DROP is pensionable.
	dropInPayroll bool

	index    *census.Index
	members  []census.Member // given.Members, until one is changed
	copied   bool
	actions  []census.Action // the most that was done to each row
	findings []census.Finding
}

func newYear(c *census.Census, settings *plan.Settings, employers []plan.Employer, problems *diag.List) *year {
	payroll := settings.Membership.Payroll
	return &year{
		dropInPayroll: payroll != nil && slices.Contains(census.Statuses(*payroll), census.DROP),

		given:    c,
		end:      c.Calendar().End(),
		start:    c.Calendar().Start(),
		tomorrow: c.Date.AddDays(1),
		rules:    newRulebook(settings.Data.Rules, problems),
		defaults: newDefaults(settings, problems),
		plan:     newPlanNames(&settings.Provisions, employers),
		several:  newSeveralRows(settings.Data.SeveralRows),
		members:  c.Members,
		actions:  make([]census.Action, len(c.Members)),
	}
}

func (y *year) check(read []census.Finding) {
	y.index = census.NewIndex(y.given)
	y.grade(read)
	y.checkIDs()
	y.annualizePay()
	y.defaults.survey(y.members)
	for i := range y.members {
		y.checkMember(i)
	}
	y.checkLowAmounts(y.checkAverages())
	y.checkColumns(read)
}

// edit returns a row to change. Most censuses need no change, and are never copied.
func (y *year) edit(i int) *census.Member {
	if !y.copied {
		y.members, y.copied = slices.Clone(y.members), true
	}
	return &y.members[i]
}

// find records a case of a rule in a row.
func (y *year) find(id ruleID, i int, detail string) { y.recordInRow(y.findingAt(id, i, detail), i) }

func (y *year) findOfSpouse(id ruleID, i int, detail string) {
	f := y.findingAt(id, i, detail)
	f.OfSpouse = true
	y.recordInRow(f, i)
}

func (y *year) recordInRow(f census.Finding, i int) {
	if f.Severity == census.Exclude {
		f.Action = census.Excluded
	}
	y.record(f, i)
}

// findInFile records a case of a rule in one of the census's files as a whole.
func (y *year) findInFile(id ruleID, file int, detail string) {
	y.record(y.findingIn(id, file, detail), census.None)
}

func (y *year) findingIn(id ruleID, file int, detail string) census.Finding {
	r := &y.rules[id]
	return census.Finding{Rule: r.name, At: diag.Position{File: y.given.Files[file]}, Severity: r.severity, Detail: detail}
}

// defaulted records a case that a declared default has dealt with, and returns the row to change.
func (y *year) defaulted(id ruleID, i int, detail string) *census.Member {
	f := y.findingAt(id, i, detail)
	f.Severity, f.Action = min(f.Severity, census.Warning), census.Defaulted
	y.record(f, i)
	return y.edit(i)
}

func (y *year) findingAt(id ruleID, i int, detail string) census.Finding {
	m, r := &y.given.Members[i], &y.rules[id]
	return census.Finding{Rule: r.name, At: y.given.Position(m), Member: m.ID, Detail: detail, Severity: r.severity}
}

// misreadings are the rules that doubt how a file was read, which may differ from last year.
var misreadings = []census.Rule{
	census.DateOrder, census.ImpossibleDate, census.MissingColumn, census.EmptyFile, census.SecondCensus, census.ShiftedLine, census.MergedCells,
	census.ZeroFormulas, census.RivalColumn, census.UnheadedColumn, census.SkippedRecord, census.UnitInHeader, census.ServiceMonths,
}

// record leaves out what last year's own review has said, unless it bears on this valuation.
func (y *year) record(f census.Finding, row int) {
	if row != census.None {
		y.actions[row] = max(y.actions[row], f.Action)
	}
	f.LastYear = y.lastYear
	if !y.lastYear || f.Action != census.NoAction || f.Severity == census.Error || slices.Contains(misreadings, f.Rule) {
		y.findings = append(y.findings, f)
	}
}

// grade gives a severity to the findings made in reading this census.
func (y *year) grade(read []census.Finding) {
	for _, f := range read {
		file := slices.Index(y.given.Files, f.At.File)
		if file < 0 {
			continue
		}
		row, found := slices.BinarySearchFunc(y.given.Members, f.At.Line, func(m census.Member, line int) int {
			return cmp.Or(int(m.File)-file, int(m.Line)-line)
		})
		if !found {
			row = census.None
		}
		if f.Severity = y.rules[idOf(f.Rule)].severity; f.Severity == census.Exclude {
			f.Action = census.Excluded
		}
		y.record(f, row)
	}
}

// result is the census without its excluded rows, and the account of them all.
func (y *year) result() (*census.Census, census.RowCounts) {
	c := *y.given
	c.Members = y.members
	counts := census.RowCounts{Read: c.Rows, Further: y.furtherRows()}
	for i, action := range y.actions {
		switch {
		case action == census.Excluded:
			counts.Excluded++
		case y.members[i].Status == census.Left:
			counts.Left++
		case action == census.Defaulted:
			counts.Defaulted++
		default:
			counts.AsGiven++
		}
	}
	if counts.Excluded > 0 {
		c.Members, c.Extra = kept(y.members, y.actions), nil
		for _, extra := range y.given.Extra {
			c.Extra = append(c.Extra, census.Column{Name: extra.Name, Numbers: kept(extra.Numbers, y.actions), Codes: kept(extra.Codes, y.actions)})
		}
	}
	return &c, counts
}

func kept[T any](rows []T, actions []census.Action) []T {
	if rows == nil {
		return nil
	}
	rest := make([]T, 0, len(rows))
	for i := range rows {
		if actions[i] != census.Excluded {
			rest = append(rest, rows[i])
		}
	}
	return rest
}

// sortedFindings puts the members who vanished, whose rows are last year's, after this year's files.
func (y *year) sortedFindings() []census.Finding {
	rank := func(f *census.Finding) uint { return uint(slices.Index(y.given.Files, f.At.File)) }
	slices.SortStableFunc(y.findings, func(a, b census.Finding) int {
		if a.At.File == b.At.File {
			return a.At.Line - b.At.Line
		}
		return cmp.Or(cmp.Compare(rank(&a), rank(&b)), cmp.Compare(a.At.File, b.At.File))
	})
	return y.findings
}
