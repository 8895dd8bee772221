package rates

import (
	"math"
	"slices"

	"github.com/annuary/annuary/pipeline/plan"
)

// Ingredient is a table that goes into another.
type Ingredient struct {
	Rates      *plan.Rates
	Setback    int
	Multiplier float64
	// Weight is its share of the rate at an age.
	Weight func(age int) float64
}

// at is the rate as the engine would use it: one of 1 ends the table, and is not multiplied.
func (in Ingredient) at(age, service, year int) (rate float64, line int32) {
	last := in.Rates.Age.First + in.Rates.Age.Count - 1
	if age -= in.Setback; age > last && in.Rates.At(last, service, year) == 1 {
		return 1, 0
	}
	i, ok := in.Rates.Index(age, service, year)
	switch {
	case !ok:
		return math.NaN(), 0
	case in.Rates.Values[i] == 1:
		return 1, in.Rates.Lines[i]
	}
	return in.Rates.Values[i] * in.Multiplier, in.Rates.Lines[i]
}

// FirstAge is the youngest age that has a rate from the table's file, after the setback.
func (in Ingredient) FirstAge() int {
	i := max(slices.IndexFunc(in.Rates.Lines, func(line int32) bool { return line > 0 }), 0)
	return in.Rates.Age.First + in.Setback + i/(len(in.Rates.Values)/max(in.Rates.Age.Count, 1))
}

// Combine gives the weighted sum of tables, with a gap wherever one that has weight has a gap. A
// rate's line is that of a rate that went into it.
func Combine(ingredients []Ingredient) *plan.Rates {
	sum := &plan.Rates{}
	for d := range dimensions {
		*d.axis(sum) = spanning(d, ingredients)
	}
	for age := range span(sum.Age) {
		for service := range span(sum.Service) {
			for year := range span(sum.Year) {
				total, line, certain := 0.0, int32(0), true
				for _, in := range ingredients {
					if weight := in.Weight(age); weight > 0 {
						rate, from := in.at(age, service, year)
						total, line, certain = total+float64(weight*rate), max(line, from), certain && rate == 1
					}
				}
				if certain {
					total = 1
				} else if math.IsNaN(total) {
					line = 0
				}
				sum.Values, sum.Lines = append(sum.Values, total), append(sum.Lines, line)
			}
		}
	}
	return sum
}

// spanning is an axis that reaches a place beyond each table's ends. There every table has its open
// end's rate or a gap, so the axis is open.
func spanning(d dimension, ingredients []Ingredient) plan.Axis {
	var ends []int
	for _, in := range ingredients {
		if axis := *d.axis(in.Rates); axis.Count > 0 {
			if d == byAge {
				axis.First += in.Setback
			}
			ends = append(ends, axis.First-1, axis.First+axis.Count)
		}
	}
	if ends == nil {
		return plan.Axis{}
	}
	if d == byAge {
		ends = []int{0, oldestAge + 1} // wherever the weights change
	}
	first := max(slices.Min(ends), 0)
	return plan.Axis{First: first, Count: slices.Max(ends) - first + 1, OpenBelow: true, OpenAbove: true}
}

// span runs along an axis, or once through one that the rates do not vary by.
func span(axis plan.Axis) func(yield func(int) bool) {
	return func(yield func(int) bool) {
		for n := range max(axis.Count, 1) {
			if !yield(axis.First + n) {
				return
			}
		}
	}
}
