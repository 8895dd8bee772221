package valuation

import (
	"context"
	"fmt"
	"math"
	"runtime"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/vector"
	"github.com/annuary/annuary/pipeline/plan"
)

// Expectation is what the assumptions foretell for one member, in the plan years after a census.
type Expectation struct {
	Row                int     // in Census.Members
	Age, Service, Tier int     // as the rates read them: whole years, and a place in Provisions.Tiers
	Liability          float64 // of one life, in dollars, if it was asked for
	Years              []ExpectedYear
}

// ExpectedYear is one plan year of a member who begins it in the status that the census gives.
type ExpectedYear struct {
	// Exits follows Assumptions.Decrements for an active member. For any other it holds death alone.
	Exits []ExpectedExit
	// Raise is the rise in census pay over the year, and RaiseService the service that its rate is read at.
	Raise        float64
	RaiseService int
}

// ExpectedExit is the chance of leaving in one way, after the other ways have competed with it.
type ExpectedExit struct {
	Chance  float64
	Certain bool // its rate is 1
}

// ExpectOptions says what Expect is to foretell.
type ExpectOptions struct {
	// Rows are places in Census.Members. None may be non-contributing, held at the balance or Left,
	// since no rates apply to those.
	Rows      []int
	Years     int  // plan years from the census's date, from 1 to 60
	Liability bool // fills Expectation.Liability, which takes a whole valuation
}

func (o ExpectOptions) check(c *census.Census) error {
	if o.Years < 1 || o.Years > longestYears {
		return plan.Problem{Cause: fmt.Sprintf("%d years are asked for", o.Years), Remedy: fmt.Sprintf("Ask for 1 to %d.", longestYears)}
	}
	for _, row := range o.Rows {
		if row < 0 || row >= len(c.Members) {
			return plan.Problem{Cause: fmt.Sprintf("the census has no row %d", row), Remedy: "Give places in Census.Members."}
		}
		if m := &c.Members[row]; m.Status == census.Left || m.Status == census.NonContributing || m.HeldAtBalance {
			return plan.Problem{At: c.Position(m), Cause: "no rates apply to member " + m.ID, Remedy: "Leave the row out."}
		}
	}
	return nil
}

// Expect applies the rates of the settings to some rows of a reviewed census of any date, as a
// valuation on that date would. It calls visit once for each row, one call at a time and in no set
// order. Visit must not keep what it is given.
func Expect(ctx context.Context, s *plan.Settings, c *census.Census, options ExpectOptions, visit func(*Expectation)) error {
	if err := options.check(c); err != nil {
		return err
	}
	rows, years := options.Rows, options.Years
	s = onDate(s, c.Date)
	s.Provisions.OneTimeIncreases = nil // they are dated from the valuation, and change no rate
	m, err := newModel(s, c, Variation{}, newFormulas())
	if err != nil {
		return err
	}
	e := &expecter{worker: (&job{model: m}).newWorker(), visit: visit, decrements: map[string]int{}}
	for i, d := range s.Assumptions.Decrements {
		e.decrements[d.Name] = i
	}
	for i := range e.batch {
		e.batch[i].Years = make([]ExpectedYear, years)
		for t := range years {
			e.batch[i].Years[t].Exits = make([]ExpectedExit, max(len(e.decrements), 1))
		}
	}
	if options.Liability {
		if e.liabilities, err = m.liabilitiesOf(ctx, rows); err != nil {
			return err
		}
	}
	alike, err := m.alike(rows)
	if err != nil {
		return err
	}
	for _, group := range alike {
		e.beginUnit(group.unit)
		e.cell = group.cell
		for rest := group.rows; len(rest) > 0 && len(e.problems) == 0 && ctx.Err() == nil; {
			size := min(len(rest), vector.Width)
			e.expect(rest[:size])
			rest = rest[size:]
		}
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return e.problems.Err()
}

// liabilitiesOf values some rows, and gives each row of the census its liability in dollars.
func (m *model) liabilitiesOf(ctx context.Context, rows []int) ([]float64, error) {
	part := *m
	part.census = subset(m.census, rows)
	j := &job{model: &part, liabilities: make([]census.Cents, len(rows)), result: new(Valuation)}
	if err := (&runner{ctx: ctx, cores: runtime.GOMAXPROCS(0)}).perform(j); err != nil {
		return nil, err
	}
	byRow := make([]float64, len(m.census.Members))
	for i, row := range rows {
		if weight := m.census.Members[row].Weight; weight > 0 {
			byRow[row] = j.liabilities[i].Dollars() / weight
		}
	}
	return byRow, nil
}

// likeMembers share their tables' rates. Forms and dates, which only benefits need, do not part them.
type likeMembers struct {
	unit int
	cell cell
	rows []int32
}

//nolint:gosec // each number is checked against its range before it is narrowed
func (m *model) alike(rows []int) ([]likeMembers, error) {
	var groups []likeMembers
	places := map[uint64]int{}
	for _, row := range rows {
		member := &m.census.Members[row]
		tier, found := m.settings.Provisions.TierOf(member.Tier, member.Hired)
		age, active := m.ageOf(member.Birth), member.Status == census.Active
		if !found && (active || member.Tier != "") || member.Birth == 0 || member.Sex == census.SexMissing || age < 0 || age > oldest ||
			active && !(member.Service >= 0 && member.Service <= float64(age)) {
			_, _, fault := m.place(member)
			return nil, *fault
		}
		unit, c := unitOf(age, member.Sex), cell{status: member.Status, tier: uint8(tier)}
		if active {
			c.service = uint8(member.Service)
		}
		key := uint64(unit)<<24 | uint64(c.status)<<16 | uint64(c.tier)<<8 | uint64(c.service)
		place, known := places[key]
		if !known {
			place, places[key], groups = len(groups), len(groups), append(groups, likeMembers{unit: unit, cell: c})
		}
		groups[place].rows = append(groups[place].rows, small(row))
	}
	return groups, nil
}

// expecter is a worker that reads rates, and values nothing.
type expecter struct {
	*worker
	decrements  map[string]int // the place of each in the assumptions
	liabilities []float64
	batch       [vector.Width]Expectation
	visit       func(*Expectation)
}

func (e *expecter) expect(rows []int32) {
	e.load(rows)
	if trait := e.classify(); trait != nil {
		first, rest := partition(rows, func(i int) bool { return alike(trait[i], trait[0]) })
		e.expect(first)
		e.expect(rest)
		return
	}
	if e.cell.status == census.Active {
		e.expectExits()
		e.expectRaises()
	} else {
		e.expectDeaths()
	}
	for i, row := range rows {
		if len(e.problems) > 0 {
			return
		}
		member := &e.batch[i]
		member.Row, member.Age, member.Service, member.Tier = int(row), e.age, int(e.cell.service), int(e.cell.tier)
		if e.liabilities != nil {
			member.Liability = e.liabilities[row]
		}
		e.visit(member)
	}
}

// expectExits takes the steps of a year in service as project does, starting each year afresh.
func (e *expecter) expectExits() {
	e.startPay(0)
	e.startAccounts(0)
	for t := range e.batch[0].Years {
		for i := range e.members {
			year := &e.batch[i].Years[t]
			year.Exits = year.Exits[:len(e.decrements)]
			clear(year.Exits)
		}
		e.enter(t)
		staying := one(1)
		for when, decrements := range e.rules.exits {
			if len(decrements) == 0 || staying.Zero() {
				continue
			}
			if when != int(yearStart) {
				e.moveTo(t, exitTime(when)) //nolint:gosec // there are three times
			}
			stay := e.compete(decrements)
			for d := range decrements {
				place, chance, rate := e.decrements[decrements[d].name], e.Times(staying, e.chances[d]), e.Eval(decrements[d].rate.ref)
				for i := range e.members {
					e.batch[i].Years[t].Exits[place] = ExpectedExit{chance.At(i), rate.At(i) == 1}
				}
			}
			staying = e.Times(staying, stay)
		}
		for i, rule := range e.rules.accounts {
			e.accounts[i].keep(t, e.Eval(rule.closing))
		}
	}
}

// expectRaises goes from the pay of one census to that of the next, whichever year's pay they give.
func (e *expecter) expectRaises() {
	a := &e.model.settings.Assumptions
	for t := range e.batch[0].Years {
		into := t + 1
		if a.CensusPay == "last_year" {
			into = t
		}
		raise, read := e.raise(into), into-int(flag(a.PayIncreaseAt == "end"))
		for i := range e.members {
			e.batch[i].Years[t].Raise, e.batch[i].Years[t].RaiseService = raise.At(i), max(e.service+read, 0)
		}
		if a.CensusPay == "valuation_date" { // each census's pay is half a raise short of its year's
			e.scaleRaises(t, e.raiseOf(t), 0.5)
			e.scaleRaises(t, e.raiseOf(t+1), -0.5)
		}
		for i := range e.members {
			e.batch[i].Years[t].Raise--
		}
	}
}

func (e *expecter) scaleRaises(t int, by value, power float64) {
	for i := range e.members {
		e.batch[i].Years[t].Raise *= math.Pow(by.At(i), power)
	}
}

func (e *expecter) expectDeaths() {
	c := cohort{e.class, lifeOf[e.cell.status], e.sex, e.age}
	for t := range e.batch[0].Years {
		q := 1.0
		if age := e.age + t; age < lastAge {
			if q = e.deathRate(c, age); math.IsNaN(q) {
				e.refuseDeathRate(c, age)
			}
		}
		for i := range e.members {
			year := &e.batch[i].Years[t]
			year.Exits = append(year.Exits[:0], ExpectedExit{q, q == 1})
		}
	}
}
