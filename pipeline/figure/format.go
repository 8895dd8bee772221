package figure

import (
	"strconv"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/internal/diag"
)

// Format is how a value prints.
type Format struct {
	Unit   Unit
	Places int // of the printed number: 2 prints a Percent as 7.25%
	Scale  int // the power of ten left off: 3 for thousands, 6 for millions
	// Points prints a Percent as the difference of two percentages: 1.9 pts.
	Points bool
}

// NotAvailable is what a figure without a value prints as.
const NotAvailable = "N/A"

// Format is how the figure prints unless a template says otherwise.
func (f *Figure) Format() Format { return Format{Unit: f.Unit, Places: f.Places} }

// Finest has the decimals that the figure holds, up to about the fifteen digits of a calculator.
func (f *Figure) Finest() Format {
	const mostPlaces = 12
	most := Format{Unit: f.Unit, Places: mostPlaces}
	if f.Unit == Dollars {
		most.Places = 4
	}
	format := f.Format()
	if int(f.Value.Exponent()) >= -format.Places {
		return format
	}
	value := most.Printed(f.Value)
	_, decimals, _ := strings.Cut(value.String(), ".")
	format.Places = max(format.Places, len(decimals))
	for format.Places < most.Places && !format.Printed(f.Value).Equal(value) {
		format.Places++
	}
	return format
}

// Text is the figure as a table prints it.
func (f *Figure) Text(format Format) string {
	if f.NA {
		return NotAvailable
	}
	return format.Text(f.Value)
}

// Printed is the number that a reader sees: scaled, in percent where it is one, and rounded.
func (f Format) Printed(value decimal.Decimal) decimal.Decimal {
	shift := -f.Scale
	if f.Unit == Percent {
		shift += 2
	}
	return rounded(value, int32(f.Places+shift)).Shift(int32(shift))
}

// Text prints a value without a dollar sign, a negative one in parentheses: (1,234) or (0.5%).
func (f Format) Text(value decimal.Decimal) string {
	printed := f.Printed(value)
	text := unsigned(printed, f.Places)
	if f.Unit != Year {
		text = diag.Grouped(text)
	}
	if f.Unit == Percent && f.Points {
		text += " pts"
	} else if f.Unit == Percent {
		text += "%"
	}
	if printed.IsNegative() {
		return "(" + text + ")"
	}
	return text
}

// unsigned writes a number that has been rounded to some places, without its sign.
func unsigned(printed decimal.Decimal, places int) string {
	const int64Digits = 18
	if places < 0 || printed.NumDigits() > int64Digits {
		return printed.Abs().StringFixed(int32(places))
	}
	digits := strings.TrimPrefix(strconv.FormatInt(printed.CoefficientInt64(), 10), "-")
	if places == 0 {
		return digits
	}
	digits = strings.Repeat("0", max(0, places+1-len(digits))) + digits
	return digits[:len(digits)-places] + "." + digits[len(digits)-places:]
}

func (u Unit) places() int {
	switch u {
	case Percent, Number:
		return 2
	case Years:
		return 1
	default:
		return 0
	}
}
