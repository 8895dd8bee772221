package valuation

import (
	"context"
	"fmt"
	"math"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/vector"
	"github.com/annuary/annuary/pipeline/plan"
)

// column has a place for each member of a batch.
type column = [vector.Width]float64

// worker values one batch at a time: members of one unit and cell, side by side. It owns all the
// memory that this takes, so nothing is allocated for a member.
type worker struct {
	*vector.Machine
	moment
	annuities
	*lifeTables
	paths
	career
	job    *job
	census *census.Census

	// The batch in hand.
	cell         cell
	rules        *rules
	members      []int32
	weights      []float64
	exactService []float64
	class        int32 // of mortality

	person moment          // whose rate of death is wanted
	rates  *vector.Machine // of person

	results  []tally              // by line, for one life of each member
	totals   [vector.Width]Values // of the lines that are not insured, weighted and rounded
	earnings *earnings
	first    [vector.Width]firstYear // for gain and loss
	plan     schedule

	sums     ledger
	future   future
	problems diag.List
}

// tally is one line's values for each member.
type tally struct {
	present, liability, normalCost, term column
	perYear                              column // of service, under projected unit credit
	used                                 bool
	_                                    [63]byte // starts the next tally's columns on a line of the processor's cache, where they are faster
}

// open returns a line's tally, which it clears on first use.
func open(tallies []tally, line, size int) *tally {
	t := &tallies[line]
	if !t.used {
		t.used = true
		for _, c := range [...]*column{&t.present, &t.liability, &t.normalCost, &t.term, &t.perYear} {
			clear(c[:size])
		}
	}
	return t
}

func discard(tallies []tally) {
	for i := range tallies {
		tallies[i].used = false
	}
}

func (j *job) newWorker() *worker { return j.workerOn(new(lifeTables)) }

func (j *job) workerOn(tables *lifeTables) *worker {
	w := &worker{
		job: j, census: j.census, moment: moment{model: j.model}, sums: j.newLedger(),
		annuities:  annuities{byTerms: map[terms]*annuity{}},
		lifeTables: tables,
		paths:      paths{courses: map[string]int32{}},
		weights:    make([]float64, vector.Width), exactService: make([]float64, vector.Width),
		results: make([]tally, len(j.lines)),
	}
	w.tallies, w.accounts = make([]tally, len(j.lines)), make([]carriedValue, len(j.tiers[0].accounts))
	for i := range w.accounts {
		w.accounts[i].rooms = new([2]column)
	}
	w.active.rooms, w.earnings, w.atEntry = new([2]column), new(earnings), new(earnings)
	w.recent = make([]recentAnnuities, len(j.lines))
	clear(w.recent) // as vector.NewRoom does
	clear(w.results)
	clear(w.tallies)
	w.Machine, w.rates = vector.NewMachine(j.program, w), vector.NewMachine(j.program, &w.person)
	return w
}

// fail records the unit's first fault. A rate that a table could not give is its likelier cause.
func (w *worker) fail(at plan.Position, cause, remedy string) {
	if len(w.problems) > 0 {
		return
	}
	if l := w.missed; l.table != nil {
		w.problems.Merge(l.table.fault(l.sex, l.age, l.service, l.year))
	} else {
		w.problems.Add(at, cause, remedy)
	}
}

// who names a member of the batch.
func (w *worker) who(i int) string {
	m := &w.census.Members[w.members[i]]
	return fmt.Sprintf("member %s (%s)", m.ID, w.census.Position(m))
}

func (w *worker) beginUnit(unit int) {
	w.age, w.sex = unit/2, census.Male
	if unit%2 == 1 {
		w.sex = census.Female
	}
	w.Forget()
	w.turnTo(unit)
}

// take makes a batch of one row, for formulas alone. It reports whether the row can be valued.
func (w *worker) take(row int) bool {
	unit, cell, fault := w.model.place(&w.census.Members[row])
	if fault != nil || cell.held {
		return false
	}
	w.beginUnit(unit)
	w.cell = cell
	w.load([]int32{small(row)})
	return true
}

func (w *worker) valueUnit(ctx context.Context, unit int, seats []seat) (future, diag.List) {
	w.beginUnit(unit)
	w.future, w.problems = future{}, nil
	var rows [vector.Width]int32
	for len(seats) > 0 && len(w.problems) == 0 && ctx.Err() == nil {
		size := 0
		for ; size < min(len(seats), len(rows)) && seats[size].cell == seats[0].cell; size++ {
			rows[size] = seats[size].member
		}
		_, w.cell, _ = w.model.place(&w.census.Members[rows[0]])
		if !w.job.borrows(w.cell) {
			w.valueBatch(rows[:size])
		}
		seats = seats[size:]
	}
	w.closeAnnuities()
	return w.future, w.problems
}

func (w *worker) load(rows []int32) {
	w.members, w.weights, w.exactService = rows, w.weights[:len(rows)], w.exactService[:len(rows)]
	for i, row := range rows {
		m := &w.census.Members[row]
		w.weights[i], w.exactService[i] = m.Weight, m.Service
	}
	w.rules, w.service = &w.model.tiers[w.cell.tier], int(w.cell.service)
	if !w.cell.status.InService() {
		w.service = 2 * span // the ultimate rates
	}
	w.frozen, w.missed = never, lookup{}
	w.earnings.used = false
	discard(w.results)
	if w.job.outcomes != nil {
		clear(w.first[:len(rows)])
	}
	w.Start(len(rows))
	w.moveTo(0, yearStart)
}

func (w *worker) valueBatch(rows []int32) {
	if len(w.made) > mostAnnuities {
		w.closeAnnuities()
	}
	w.load(rows)
	if trait := w.differences(); trait != nil {
		first, rest := partition(rows, func(i int) bool { return alike(trait[i], trait[0]) })
		w.valueBatch(first)
		w.valueBatch(rest)
		return
	}
	switch {
	case w.cell.held:
		w.holdBalance()
	case w.cell.status == census.Active:
		w.valueInService(1, 0)
	case w.cell.status == census.NonContributing:
		left := w.Eval(w.rules.left.ref)
		if w.mustBeNumbers(left, w.rules.left.at) && left.Each != nil {
			if gone, rest := partition(rows, func(i int) bool { return left.Each[i] != 0 }); len(gone) > 0 && len(rest) > 0 {
				w.valueBatch(gone)
				w.valueBatch(rest)
				return
			}
		}
		w.valueNonContributing(left.At(0) != 0)
	case w.worksInDROP() && !w.job.accumulated:
		w.valueOutOfService(1)
		w.finishDROP()
	default:
		w.valueOutOfService(1)
	}
	w.post()
}

// differences is something in which the batch's members differ and must agree, or else nil.
func (w *worker) differences() []float64 {
	accrues := w.cell.status.InService()
	if w.worksInDROP() {
		if service := w.completedInDROP(); service.Each != nil {
			return service.Each
		}
		accrues = w.model.costInDROP
	}
	if accrues && w.model.method == plan.UltimateEntryAge {
		if trait := w.newestTierDifferences(); trait != nil {
			return trait
		}
	}
	return w.classify()
}

func partition(rows []int32, condition func(member int) bool) (holds, fails []int32) {
	for i, row := range rows {
		if condition(i) {
			holds = append(holds, row)
		} else {
			fails = append(fails, row)
		}
	}
	return holds, fails
}

const notANumber = "Check for a division by zero, or for a census column that the row leaves blank."

func (w *worker) mustBeNumbers(v value, at plan.Position) bool {
	for i := range max(len(v.Each), 1) {
		if x := v.At(i); math.IsNaN(x) || math.IsInf(x, 0) {
			w.fail(at, "this gives no number for "+w.who(i), notANumber)
			return false
		}
	}
	return true
}
