// Package synth generates a synthetic census, for this year and last, that fits a plan's printed
// tables. Each row of a table is a statement about some members: how many they are, what they are
// paid, how old they are on average. The members are drawn and then fitted to every statement.
package synth

import (
	"fmt"
	"io/fs"
	"math/rand/v2"
	"sync"

	"github.com/annuary/annuary/pipeline/internal/diag"
)

// File is a census file, named as a valuation folder holds it.
type File struct {
	Name    string
	Content []byte
}

const (
	maxMembers = 10_000_000
	// A draw for a small plan can put one member in two cells whose totals disagree. Draws are
	// repeated until one fits, or until they have made this many members.
	membersTried = 600_000
	maxDraws     = 40
)

// Generate reads synth.toml and the tables that it lists, and returns this year's census and, when
// the tables say how members moved, last year's. Tables with experience give its latest censuses instead.
// A scale above 1 makes that many separate memberships as one census, for benchmarks.
// The error lists each statement that could not be met.
func Generate(tables fs.FS, scale int) ([]File, error) {
	t, err := read(tables)
	if err != nil {
		return nil, err
	}
	return t.generate(scale)
}

// FullSize is Generate with a row for each member, whatever lives_per_row says.
func FullSize(tables fs.FS) ([]File, error) {
	t, err := read(tables)
	if err != nil {
		return nil, err
	}
	t.LivesPerRow = 1
	return t.generate(1)
}

func (t *printed) generate(scale int) ([]File, error) {
	if scale < 1 || scale > maxMembers/t.size() {
		return nil, diag.Problem{At: t.At, Cause: fmt.Sprintf("cannot make %d times %d members", scale, t.size()),
			Remedy: fmt.Sprintf("Use a scale of 1 or more that gives at most %d members.", maxMembers)}
	}
	if t.Experience != nil {
		return t.latestCensuses(scale)
	}
	w := newWriter(t)
	thisYear, lastYear := w.header(), w.header()
	nextID := firstID
	for part := range scale {
		d, err := t.drawThatFits(part)
		if err != nil {
			return nil, err
		}
		nextID = d.number(nextID)
		var other sync.WaitGroup
		other.Add(1)
		go func() { defer other.Done(); lastYear = w.rows(lastYear, d.last) }()
		thisYear = w.rows(thisYear, d.now)
		other.Wait()
	}
	files := []File{{fmt.Sprintf("census/%d.csv", t.calendar().Year()), thisYear}}
	if t.Movements != "" {
		files = append(files, File{fmt.Sprintf("census/%d.csv", t.lastCalendar().Year()), lastYear})
	}
	return files, nil
}

// draw is one attempt at a membership that fits the tables.
type draw struct {
	*printed
	random *rand.Rand
	blocks []block   // this year's members, by the cell that made them
	now    []*person // this year's members
	left   []*person // this year's rows for those who left
	last   []*person // last year's members
	misfit diag.List

	candidates []candidate // reused from one choice to the next
}

func (t *printed) drawThatFits(part int) (*draw, error) {
	var closest diag.List
	for attempt := range min(maxDraws, 1+membersTried/t.rows()) {
		d := &draw{printed: t, random: rand.New(rand.NewPCG(uint64(t.Seed), uint64(part*maxDraws+attempt)))}
		if d.run(); len(d.misfit) == 0 {
			return d, nil
		}
		if closest == nil || len(d.misfit) < len(closest) {
			closest = d.misfit
		}
	}
	return nil, closest
}

func (d *draw) run() {
	d.makeMembers()
	for _, statements := range d.details {
		d.describe(statements)
	}
	d.chooseMovers()
	if len(d.misfit) > 0 {
		return // amounts cannot be judged on the wrong members
	}
	d.settleCodes()
	d.placeWithEmployers()
	facts := gather(d.blocks, d.thisYear)
	d.fitAverages(facts)
	d.creditWholeYears()
	d.setDates()
	d.fitThisYearsAmounts(facts)
	d.splitOddDollars(d.now, d.split)
	d.verify(gather(d.blocks, d.thisYear))
	if d.Movements != "" && len(d.misfit) == 0 {
		d.goBackAYear()
	}
}
