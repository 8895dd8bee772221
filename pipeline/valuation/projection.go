package valuation

import (
	"cmp"
	"fmt"
	"math"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/vector"
	"github.com/annuary/annuary/pipeline/plan"
)

// future is one unit's part of Valuation.Years. Units are added in order, so that the sums do not
// depend on which worker had which.
type future struct{ years []futureYear }

type futureYear struct {
	Year
	accrual float64 // the normal cost, and the run-off of the minimum of members who have none
}

func (f *future) at(t int) *futureYear {
	for len(f.years) <= t {
		f.years = append(f.years, futureYear{})
	}
	return &f.years[t]
}

// schedule holds each member's values in each plan year, all as at the valuation date.
type schedule struct {
	rows  []*scheduleYear
	years int // the rows in use
}

type scheduleYear struct {
	atStart, atMiddle column // the benefits of those who leave
	minimum           column
	cost              column // first the pay or time that bears a level cost, then the normal cost
}

func (y *scheduleYear) exits(mid bool) *column {
	if mid {
		return &y.atMiddle
	}
	return &y.atStart
}

func (s *schedule) at(t, size int) *scheduleYear {
	for ; s.years <= t; s.years++ {
		if s.years == len(s.rows) {
			s.rows = append(s.rows, new(scheduleYear))
		}
		y := s.rows[s.years]
		for _, c := range [...]*column{&y.atStart, &y.atMiddle, &y.minimum, &y.cost} {
			clear(c[:size])
		}
	}
	return s.rows[t]
}

// planning reports whether the schedule needs the exits of the year in hand.
func (w *worker) planning() bool {
	return w.purpose != OutOfService && (w.job.projection || w.t == 0 && w.hasMinimum())
}

func (w *worker) noteWork(active, worked, base, discounted value) {
	year, pay, size := w.future.at(w.t), w.payYear(w.t).pay, len(w.members)
	if payroll := vector.Dot(w.weights, pay); active.Each == nil && worked.Each == nil {
		year.Payroll += w.share * active.One * payroll
		year.Pay += w.share * worked.One * payroll
	} else {
		year.Payroll += w.share * vector.Dot(w.weights, w.Times(active, pay))
		year.Pay += w.share * vector.Dot(w.weights, w.Times(worked, pay))
	}
	year.Actives += w.share * vector.Dot(w.weights, active)
	year.Contributions += w.share * vector.Dot(w.weights, w.Times(worked, w.Eval(w.rules.contribution)))
	if !w.prorating {
		vector.AddTo(w.plan.at(w.t, size).cost[:size], base, discounted)
	}
}

// planProrated finds each year's normal cost under projected unit credit: a year's part of every
// later exit, and half a year's of its own.
func (w *worker) planProrated() {
	later := w.Scratch()
	clear(later)
	for t := w.plan.years - 1; t >= 0; t-- {
		y, early := w.plan.rows[t], t > 0 && len(w.rules.exits[0]) > 0
		for i, service := range w.exactService {
			perYear := y.atMiddle[i] / (service + float64(t) + 0.5)
			y.cost[i] = later[i] + perYear/2
			if later[i] += perYear; early {
				later[i] += y.atStart[i] / (service + float64(t))
			}
		}
	}
}

// planLevel finds each year's normal cost under entry age normal.
func (w *worker) planLevel(rate value) {
	for _, y := range w.plan.rows[:w.plan.years] {
		for i := range w.members {
			y.cost[i] *= rate.At(i)
		}
	}
}

// planAhead adds the batch's normal costs to the future years. It rolls each member's liability on,
// to see how much the minimum adds in each.
func (w *worker) planAhead(liability []float64) {
	var before float64
	w.plan.at(w.plan.years, len(w.members))
	for t, y := range w.plan.rows[:w.plan.years] {
		var added float64
		for i := 0; w.hasMinimum() && i < len(liability); i++ {
			if short := y.minimum[i] - liability[i]; short > 0 {
				added += w.weights[i] * short
			}
			liability[i] += y.cost[i] - y.atStart[i] - y.atMiddle[i]
		}
		cost := vector.Dot(w.weights, value{Each: y.cost[:len(w.members)]}) / w.model.discount.at(t, false)
		year := w.future.at(t)
		year.NormalCost, year.accrual = year.NormalCost+cost, year.accrual+cost
		if t > 0 {
			change, last := (added-before)/w.model.discount.at(t-1, false), w.future.at(t-1)
			if last.accrual += change; w.cell.status == census.Active {
				last.NormalCost += change
			}
		}
		before = added
	}
}

// years adds the units' futures, and works each year's liability back from the last payment.
func (j *job) years(futures []future) []Year {
	var all future
	for _, f := range futures {
		for t, y := range f.years {
			sum := all.at(t)
			sum.add(y.Year, 1)
			sum.accrual += y.accrual
		}
	}
	var years []Year
	var liability float64
	for t := len(all.years) - 1; t >= 0; t-- {
		y := all.years[t]
		if j.projection {
			liability = liability/(1+j.interest) + j.discount.value(0, y.Payments) - y.accrual
			y.Liability = liability
		}
		if years == nil && (y.Payments != Payments{} || y.InsuredPayments != 0 || y.Actives != 0) {
			years = make([]Year, t+1)
		}
		if years != nil {
			years[t] = y.Year
		}
	}
	return years
}

func (y *Year) add(other Year, times float64) {
	y.Payments.Start += times * other.Payments.Start
	y.Payments.Middle += times * other.Payments.Middle
	y.Payments.End += times * other.Payments.End
	y.InsuredPayments += times * other.InsuredPayments
	y.Actives += times * other.Actives
	y.Payroll += times * other.Payroll
	y.Pay += times * other.Pay
	y.Contributions += times * other.Contributions
	y.NormalCost += times * other.NormalCost
	y.Liability += times * other.Liability
}

// entrants is the recent hires as they would be if hired today, at the age at which they were.
func entrants(s *plan.Settings, c *census.Census) (*census.Census, error) {
	given, tiers := s.Assumptions.NewEntrants, s.Provisions.Tiers
	tier, within := given.Tier.Text, cmp.Or(given.Within, 3)
	if tier == "" && len(tiers) > 0 {
		tier = tiers[len(tiers)-1].Name
	}
	if _, found := s.Provisions.TierOf(tier, 0); !found {
		return nil, plan.Problem{At: given.Tier.At, Cause: "there is no tier " + tier, Remedy: diag.Suggest(tier, (&model{settings: s}).tierNames())}
	}
	var rows []int
	for row := range c.Members {
		if m := &c.Members[row]; m.Status == census.Active && !m.HeldAtBalance && m.Service < float64(within) {
			rows = append(rows, row)
		}
	}
	if len(rows) == 0 {
		return nil, plan.Problem{
			At: cmp.Or(given.At, s.Assumptions.At), Cause: fmt.Sprintf("no active member has under %d years of service to model new entrants on", within),
			Remedy: "Raise new_entrants.within under [assumptions].",
		}
	}
	hires := subset(c, rows)
	for i := range hires.Members {
		m := &hires.Members[i]
		m.Birth = m.Birth.AddDays(int(math.Round(m.Service * 365.25)))
		m.Tier, m.Hired, m.Service, m.Balance = tier, s.Valuation.Date.AddDays(1), 0, 0
	}
	return hires, nil
}

// perEntrant scales the entrants' years to one member.
func perEntrant(years []Year) []Year {
	scaled := make([]Year, len(years))
	for t, y := range years {
		scaled[t].add(y, 1/years[0].Actives)
	}
	return scaled
}

// subset copies rows of a census.
func subset(c *census.Census, rows []int) *census.Census {
	part := &census.Census{Date: c.Date, Files: c.Files, Members: pick(c.Members, rows)}
	for _, column := range c.Extra {
		column.Numbers, column.Codes = pick(column.Numbers, rows), pick(column.Codes, rows)
		part.Extra = append(part.Extra, column)
	}
	return part
}

func pick[T any](all []T, rows []int) []T {
	if all == nil {
		return nil
	}
	picked := make([]T, len(rows))
	for i, row := range rows {
		picked[i] = all[row]
	}
	return picked
}
