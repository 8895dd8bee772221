package valuation

import (
	"fmt"

	"github.com/annuary/annuary/pipeline/internal/vector"
)

// compete sets each decrement's chance, and returns the chance of staying.
func (w *worker) compete(decrements []decrement) value {
	w.chances, w.rateRow = w.chances[:0], w.rateRow[:0]
	alike := true
	for i := range decrements {
		rate := w.Eval(decrements[i].rate.ref)
		w.chances, w.rateRow = append(w.chances, rate), append(w.rateRow, rate.One)
		alike = alike && rate.Each == nil
	}
	if alike {
		stay := w.competeFor(0, decrements)
		for i, chance := range w.rateRow {
			w.chances[i].One = chance
		}
		return one(stay)
	}
	for i, rate := range w.chances {
		w.chances[i] = vector.Keep(w.Scratch(), value{Each: w.Spread(rate)})
	}
	stay := w.Scratch()
	for member := range stay {
		for i, rate := range w.chances {
			w.rateRow[i] = rate.Each[member]
		}
		stay[member] = w.competeFor(member, decrements)
		for i, chance := range w.rateRow {
			w.chances[i].Each[member] = chance
		}
	}
	return value{Each: stay}
}

// competeFor turns one member's rates into chances, in place.
func (w *worker) competeFor(member int, decrements []decrement) (stay float64) {
	for i, rate := range w.rateRow {
		if !(rate >= 0 && rate <= 1) {
			w.fail(decrements[i].rate.at, fmt.Sprintf("the rate of %s is %.6g for %s at age %d", decrements[i].name, rate, w.who(member), w.age+w.t),
				"A rate must be from 0 to 1.")
			return 0
		}
	}
	if w.model.settings.Assumptions.Rates == "independent" {
		return independentChances(w.rateRow)
	}
	stay, possible := probabilities(w.rateRow)
	if !possible {
		w.missed = lookup{}
		w.fail(decrements[0].rate.at, fmt.Sprintf("the decrements add to more than 1 for %s at age %d", w.who(member), w.age+w.t),
			`Lower them, or write rates = "independent".`)
	}
	return stay
}

// probabilities takes rates as they are, but for one of 1, which takes whoever the others leave.
func probabilities(rates []float64) (stay float64, possible bool) {
	const rounding = 1e-12
	stay, certain := 1.0, 0.0
	for _, rate := range rates {
		if rate == 1 {
			certain++
		} else {
			stay -= rate
		}
	}
	if certain == 0 && stay > rounding {
		return stay, true
	}
	for i, rate := range rates {
		if rate == 1 {
			rates[i] = max(stay, 0) / certain
		}
	}
	return 0, stay > -rounding
}

// independentChances converts single-decrement rates, each spread evenly over the year: a
// decrement's chance is its rate times the integral of the product of the others' (1 - t × rate).
func independentChances(rates []float64) (stay float64) {
	var rooms [2][16]float64
	given := append(rooms[0][:0], rates...)
	stay = 1
	for i, rate := range given {
		stay *= 1 - rate
		product := append(rooms[1][:0], 1) // coefficients of the powers of t
		for j, other := range given {
			if j == i || other == 0 || rate == 0 {
				continue
			}
			product = append(product, 0)
			for power := len(product) - 1; power > 0; power-- {
				product[power] -= float64(other * product[power-1])
			}
		}
		rates[i] = 0
		for power, coefficient := range product {
			rates[i] += rate * coefficient / float64(power+1)
		}
	}
	return stay
}
