package plan

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/annuary/annuary/pipeline/internal/diag"
)

// DatedValue is a schedule: an amount or a rate that the law sets by date, such as a pay limit.
type DatedValue struct {
	Name  string `toml:",name"`
	At    Position
	Label string `toml:"label"`
	// From holds each value by its first day, or by the year in which its first plan year begins.
	From map[string]Number `toml:"from,required"`
}

// step is a value and the month from which it holds: 12 times the plan year, and the months into it.
type step struct {
	month int
	value float64
}

// steps orders the values of a schedule.
func (s *Settings) steps(values map[string]Number) ([]step, error) {
	var problems diag.List
	var steps []step
	calendar := s.Valuation.Calendar()
	for _, key := range slices.Sorted(maps.Keys(values)) {
		value := values[key]
		if year, err := strconv.Atoi(key); err == nil && len(key) == 4 {
			steps = append(steps, step{12 * year, value.Float()})
		} else if day, err := time.Parse(time.DateOnly, key); err == nil {
			months := calendar.MonthsTo(dateOf(day.Year(), int(day.Month()), day.Day()))
			steps = append(steps, step{12*calendar.PlanYear(0) + months, value.Float()})
		} else {
			problems.Add(value.At, fmt.Sprintf("%q is neither a year nor a date", key), "Write 1999 or 1999-10-01.")
		}
	}
	slices.SortStableFunc(steps, func(a, b step) int { return cmp.Compare(a.month, b.month) })
	return steps, problems.Err()
}

// average is the mean over the months of a plan year. The first value also holds before its date.
func average(steps []step, year int) float64 {
	mean := steps[0].value
	for i, next := range steps[1:] {
		switch months := 12*year + 12 - next.month; {
		case months >= 12:
			mean = next.value
		case months > 0:
			mean += (next.value - steps[i].value) * float64(months) / 12
		}
	}
	return mean
}

// Scheduled returns the named schedule as a function of the year in which a plan year begins.
// Outside the years that it lists, a schedule moves at its assumed growth, if it has one.
func (s *Settings) Scheduled(name Text) (func(year int) float64, error) {
	var names []string
	for _, schedule := range s.Provisions.Schedules {
		names = append(names, schedule.Name)
	}
	i := slices.Index(names, name.Text)
	if i < 0 {
		return nil, Problem{At: name.At, Cause: "there is no [provisions.schedule." + name.Text + "]", Remedy: diag.Suggest(name.Text, names)}
	}
	rates := map[string]Number{}
	for key, rate := range s.Assumptions.Growth[name.Text] {
		rates[key] = rate.Number
	}
	var problems diag.List
	values, err := s.steps(s.Provisions.Schedules[i].From)
	problems.Merge(err)
	growth, err := s.steps(rates)
	problems.Merge(err)
	if len(s.Provisions.Schedules[i].From) == 0 {
		problems.Add(s.Provisions.Schedules[i].At, "schedule "+name.Text+" has no values", "Write from = { 1999 = 100000 }, say.")
	}
	if len(problems) > 0 {
		return nil, problems
	}
	first, last := values[0].month/12, (values[len(values)-1].month+11)/12
	return func(year int) float64 {
		value := average(values, year)
		for y := last + 1; y <= year && len(growth) > 0; y++ {
			value *= 1 + average(growth, y)
		}
		for y := first; y > year && len(growth) > 0; y-- {
			value /= 1 + average(growth, y)
		}
		return value
	}, nil
}

// PayLimit returns the most pay that counts for a tier, by the year in which a plan year begins.
// It is infinite for a tier without a limit.
func (s *Settings) PayLimit(tier int) (func(year int) float64, error) {
	names := s.Provisions.PayLimits
	if tier < len(s.Provisions.Tiers) {
		names = slices.Concat(names, s.Provisions.Tiers[tier].PayLimits)
	}
	var problems diag.List
	var limits []func(int) float64
	for _, name := range names {
		limit, err := s.Scheduled(name)
		problems.Merge(err)
		limits = append(limits, limit)
	}
	if len(problems) > 0 {
		return nil, problems
	}
	return func(year int) float64 {
		least := math.Inf(1)
		for _, limit := range limits {
			least = min(least, limit(year))
		}
		return least
	}, nil
}
