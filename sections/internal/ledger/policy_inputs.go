package ledger

import (
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
)

// PolicyInput is a number of the funding policy, as a figure.
type PolicyInput struct {
	Name   figure.ID
	Label  string
	Unit   figure.Unit
	Places int
	plan.Number
}

// PolicyInputs collects the numbers that a policy gives.
type PolicyInputs []PolicyInput

// Add takes a number, if the policy gives it.
func (p *PolicyInputs) Add(name figure.ID, label string, unit figure.Unit, places int, n plan.Number) {
	if n.Given() {
		*p = append(*p, PolicyInput{name, label, unit, places, n})
	}
}

// Rate takes a percentage.
func (p *PolicyInputs) Rate(name figure.ID, label string, r plan.Rate) {
	p.Add(name, label, figure.Percent, 2, r.Number)
}

// Ramp takes the terms of a share that moves by steps.
func (p *PolicyInputs) Ramp(name figure.ID, label string, r *plan.Ramp) {
	if r != nil {
		p.Add(name+".from", label+": first year", figure.Year, 0, r.From)
		p.Rate(name+".start", label+": in the first year", r.Start)
		p.Rate(name+".step", label+": yearly step", r.Step)
		p.Rate(name+".limit", label+": limit", r.Limit)
	}
}

// Schedule takes amounts by year.
func (p *PolicyInputs) Schedule(name figure.ID, label string, unit figure.Unit, schedule plan.Schedule) {
	for _, year := range ScheduleYears(schedule) {
		entry, stem := schedule[strconv.Itoa(year)], ScheduleEntry(name, year)
		places := 0
		if unit == figure.Percent {
			places = 2
		}
		p.Add(stem, fmt.Sprintf("%s, %d", label, year), unit, places, entry)
		p.Add(stem+".year", fmt.Sprintf("%s, %d: its year", label, year), figure.Year, 0, WholeNumber(year, entry.At))
	}
}

// WholeNumber is a setting that was read as an integer.
func WholeNumber(n int, at plan.Position) plan.Number {
	return plan.Number{Value: decimal.NewFromInt(int64(n)), At: at}
}

// Begun reports whether a ramp has started by a year.
func Begun(r *plan.Ramp, year int) bool { return int(r.From.Value.IntPart()) <= year }

// RampFormula is the share that a ramp has reached in a year.
func RampFormula(name figure.ID, r *plan.Ramp, year string) string {
	if !r.Step.Given() {
		return string(name + ".start")
	}
	limit := "100%"
	if r.Limit.Given() {
		limit = string(name + ".limit")
	}
	return fmt.Sprintf("max(0, min(%s, %s.start + %[2]s.step * (%s - %[2]s.from)))", limit, name, year)
}

// ScheduleYears lists a schedule's years in order.
func ScheduleYears(schedule plan.Schedule) []int {
	var years []int
	for _, key := range slices.Sorted(maps.Keys(schedule)) {
		if year, err := strconv.Atoi(key); err == nil {
			years = append(years, year)
		}
	}
	return years
}

// ScheduleEntry is the id of one year's amount.
func ScheduleEntry(name figure.ID, year int) figure.ID {
	return figure.ID(fmt.Sprintf("%s.y%d", name, year))
}

// ScheduleFormula picks the latest entry that is not after a year, or else the first. Part is
// empty for the entry's amount, or ".year".
func ScheduleFormula(name figure.ID, schedule plan.Schedule, year, part string) string {
	var formula string
	for _, from := range ScheduleYears(schedule) {
		entry := string(ScheduleEntry(name, from))
		if formula == "" {
			formula = entry + part
		} else {
			formula = fmt.Sprintf("if(%s >= %s.year, %[2]s%s, %s)", year, entry, part, formula)
		}
	}
	return formula
}
