// Package censusfile reads a year's census files into member records.
package censusfile

import (
	"context"
	"errors"
	"io/fs"
	"slices"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/spelling"
	"github.com/annuary/annuary/pipeline/internal/table"
	"github.com/annuary/annuary/pipeline/plan"
)

// mostMembers is four times the largest public plan in the United States.
const mostMembers = 10_000_000

// ErrNoCensus is in the error from Read when the folder has no census at all for the year.
var ErrNoCensus = errors.New("no census")

// Read reads the census at a valuation date. A cell that cannot be read is an error. One that can
// be, but is doubtful, is a finding, which the review will grade.
func Read(ctx context.Context, fsys fs.FS, settings plan.Data, date plan.Date) (*census.Census, []census.Finding, error) {
	if err := checkSettings(settings); err != nil {
		return nil, nil, err
	}
	d := &delivery{fsys: fsys, settings: settings, census: &census.Census{Date: date}, hasExtra: make([]bool, len(settings.Extra))}
	files, err := d.locate()
	if err != nil {
		return nil, nil, err
	}
	c := d.census
	for _, extra := range settings.Extra {
		c.Extra = append(c.Extra, census.Column{Name: extra.Name})
	}
	var problems diag.List
	for _, file := range files {
		problems.Merge(d.add(ctx, file))
		if ctx.Err() != nil {
			return nil, nil, ctx.Err()
		}
	}
	for _, u := range d.undeclared {
		problems.Add(u.at, u.cause, d.unitRemedy(u))
	}
	if len(problems) == 0 && c.Rows == 0 {
		problems.Add(diag.Position{File: files[0].label}, "the census has no members", "Add a row for each member below the header.")
	}
	if len(problems) > 0 {
		return nil, nil, problems
	}
	for i, extra := range settings.Extra {
		if !d.hasExtra[i] {
			d.find(census.MissingColumn, c.Files[0], "the declared column "+extra.Name+" is not in the census")
		}
	}
	for _, path := range d.lacking {
		d.find(census.MissingFile, c.Files[0], "the declared file "+path+" is not there")
	}
	return c, d.findings, nil
}

// delivery is one year's files, as they are read.
type delivery struct {
	fsys     fs.FS
	settings plan.Data
	census   *census.Census
	findings []census.Finding

	hasExtra   []bool
	undeclared []undeclaredUnit
	lacking    []string // declared files that the census does without
	// The file last loaded, which may give several sheets.
	loadedPath string
	loaded     *table.File
}

func (d *delivery) find(rule census.Rule, file, detail string) {
	d.findings = append(d.findings, census.Finding{Rule: rule, At: diag.Position{File: file}, Detail: detail})
}

func (d *delivery) load(path string) (_ *table.File, err error) {
	if d.loaded == nil || d.loadedPath != path {
		d.loadedPath = path
		if d.loaded, err = table.Load(d.fsys, path); err != nil {
			d.loaded = nil
		}
	}
	return d.loaded, err
}

// add reads a file into the census. One that no setting names is passed over, and the user told, if
// it is not a list of members or repeats those already read.
func (d *delivery) add(ctx context.Context, f file) error {
	c, part := d.census, table.Part{File: f.path, Sheet: f.format.Sheet, Use: table.Declined}
	first, dispensable := len(c.Members), f.presumed && len(c.Files) > 0
	sheet, err := d.open(f)
	if err != nil && dispensable {
		var why diag.List
		why.Merge(err)
		part.Why = why[0].Cause
		table.Enter(d.fsys, part)
		return nil
	}
	if err != nil {
		return err
	}
	r := newReader(sheet, f, d.settings, c)
	err = r.read(ctx)
	if part.Sheet = sheet.Tab; dispensable {
		part.Why = d.repeats(c.Members[:first], c.Members[first:])
	}
	if part.Why != "" {
		r.withdraw(first)
		table.Enter(d.fsys, part)
		return nil
	}
	if dispensable && !f.byStatus && isWhole(c.Members[:first]) && isWhole(c.Members[first:]) {
		d.find(census.SecondCensus, f.label, "this file is read beside the declared ones, and each has members both in service and in pay")
	}
	part.Use, part.Rows, part.Counted = table.Used, r.rows, true
	table.Enter(d.fsys, part)
	d.findings, d.undeclared = append(d.findings, r.findings...), append(d.undeclared, r.undeclared...)
	for i := range d.hasExtra {
		d.hasExtra[i] = d.hasExtra[i] || r.extras[i].place >= 0
	}
	return err
}

func (d *delivery) open(f file) (*table.Sheet, error) {
	loaded, err := d.load(f.path)
	if err != nil {
		return nil, err
	}
	return loaded.Open(f.spec(d.settings.Extra))
}

// repeats says why the further rows are taken for a copy, or is empty. Nine in ten of a copy's ids
// have been read, but so have those of a list of second benefits.
func (d *delivery) repeats(earlier, further []census.Member) string {
	rows := make(map[string][]*census.Member, len(further))
	for i := range further {
		rows[spelling.LooseID(further[i].ID)] = nil
	}
	for i := range earlier {
		id := spelling.LooseID(earlier[i].ID)
		if others, wanted := rows[id]; wanted && id != "" && len(others) < mostRowsCompared {
			rows[id] = append(others, &earlier[i])
		}
	}
	several := map[string]bool{}
	for _, id := range d.settings.SeveralRows {
		several[spelling.LooseID(id)] = true
	}
	index := census.NewIndex(&census.Census{Members: earlier})
	var known, differing, declared int
	for i := range further {
		m, id := &further[i], spelling.LooseID(further[i].ID)
		if index.Find(m.ID) == census.None {
			continue
		}
		known++
		if m.Pay+m.Benefit == 0 || slices.ContainsFunc(rows[id], func(e *census.Member) bool {
			return m.Benefit != 0 && e.Benefit == m.Benefit || m.Pay != 0 && e.Pay == m.Pay
		}) {
			continue
		}
		differing++
		// Other amounts in the same status may be those of an older copy.
		if (several[id] || several[spelling.LooseID("all")]) && !slices.ContainsFunc(rows[id], func(e *census.Member) bool { return e.Status == m.Status }) {
			declared++
		}
	}
	switch {
	case known == 0 || 10*known < 9*len(further) || 2*declared > known:
		return ""
	case 2*differing > known:
		return "its ids are in the census already, with other amounts. It may be an older copy. If it holds second benefits or jobs, have it read, and list their ids in several_rows under [census]"
	}
	return "its members are in the census already"
}

// mostRowsCompared keeps a column of one id from taking quadratic time.
const mostRowsCompared = 20

func isWhole(members []census.Member) bool {
	var inService, inPay bool
	for i := range members {
		inService, inPay = inService || members[i].Status.InService(), inPay || members[i].Status.InPay()
	}
	return inService && inPay
}
