package figure

import "github.com/shopspring/decimal"

// A quotient is cut at workingPlaces, so 1 / 3 * 4.5 falls just short of 1.5. That matters only at
// an edge: a half, a whole number, a tie or a zero. There the value first loses the places that the
// cut can have reached.

const (
	// soundPlaces are right even after a cut quotient is multiplied by a hundred billion.
	soundPlaces = 12
	// guardPlaces keeps the first rounding well clear of the second.
	guardPlaces = 6
)

// settled takes the trace of any cut off a value that is about to be taken to some places.
func settled(value decimal.Decimal, places int32) decimal.Decimal {
	if value.Exponent() > -workingPlaces {
		return value
	}
	return value.Round(max(soundPlaces, places+guardPlaces))
}

func rounded(value decimal.Decimal, places int32) decimal.Decimal {
	return settled(value, places).Round(places)
}

// cancelled is a sum, or zero when nothing is left of it but the trace of a cut.
func cancelled(sum decimal.Decimal) decimal.Decimal {
	if int(sum.Exponent())+sum.NumDigits() <= -soundPlaces && settled(sum, 0).IsZero() {
		return decimal.Zero
	}
	return sum
}
