package figure

import (
	"testing"

	"github.com/shopspring/decimal"
)

func TestNumbersOfAnyLengthPrintInFull(t *testing.T) {
	for _, c := range []struct {
		value  string
		places int
		want   string
	}{
		{"0", 2, "0.00"},
		{"-0.004", 2, "0.00"},
		{"-0.005", 2, "(0.01)"},
		{"0.25", 2, "0.25"},
		{"999999999999999999", 0, "999,999,999,999,999,999"},
		{"-9999999999999999999.5", 0, "(10,000,000,000,000,000,000)"},
		{"123456789.5", 12, "123,456,789.500000000000"},
		{"1250", -2, "1,300"},
	} {
		if got := (Format{Unit: Number, Places: c.places}).Text(decimal.RequireFromString(c.value)); got != c.want {
			t.Errorf("%s to %d places prints as %s, want %s", c.value, c.places, got, c.want)
		}
	}
}

func TestTheFinestFormatHasTheDecimalsThatAFigureHolds(t *testing.T) {
	for _, c := range []struct {
		value string
		unit  Unit
		want  int
	}{
		{"12", Dollars, 0},
		{"12.500", Dollars, 1},
		{"12.123456", Dollars, 4},
		{"0.07", Percent, 2},
		{"0.07125", Percent, 3},
		{"0.333333333333333333333333", Number, 12},
		{"1.499999999999999999999999", Number, 2},
	} {
		f := Figure{Value: decimal.RequireFromString(c.value), Unit: c.unit, Places: c.unit.places()}
		if got := f.Finest().Places; got != c.want {
			t.Errorf("%s in %s has %d places, want %d", c.value, c.unit, got, c.want)
		}
	}
}
