package chart

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/document"
)

func TestAxisTicksAreRound(t *testing.T) {
	for _, test := range []struct {
		unit      figure.Unit
		low, high float64
		want      string
	}{
		{figure.Dollars, 0, 59.9e9, "$0 $10B $20B $30B $40B $50B $60B"},
		{figure.Dollars, -0.4e12, 1.9e12, "($0.5T) $0 $0.5T $1.0T $1.5T $2.0T"},
		{figure.Percent, 0, 0.14, "0% 2.5% 5.0% 7.5% 10.0% 12.5% 15.0%"},
		{figure.Percent, 0, 0.6, "0% 10% 20% 30% 40% 50% 60%"},
		{figure.Count, 0, 2, "0 1 2"},
		{figure.Count, 0, 0, "0 1"},
		{figure.Count, 0, 140_563, "0 25,000 50,000 75,000 100,000 125,000 150,000"},
	} {
		a := newAxis(test.unit, test.low, test.high, 6)
		var ticks []string
		for i := range a.Intervals + 1 {
			ticks = append(ticks, a.Text(i))
		}
		if got := strings.Join(ticks, " "); got != test.want {
			t.Errorf("%v to %v: got %s, want %s", test.low, test.high, got, test.want)
		}
	}
}

func TestBarsStackAndStep(t *testing.T) {
	nan := math.NaN()
	stacked := Chart{Kind: document.Stacked, Rows: make([]document.Row, 1), Series: []Series{
		{Values: []float64{5}}, {Values: []float64{-2}}, {Values: []float64{nan}}, {Values: []float64{3}},
	}}
	if got, want := stacked.Bars()[0], []Bar{{0, 5, 0}, {0, -2, 1}, {5, 8, 3}}; !slices.Equal(got, want) {
		t.Errorf("stack: got %v, want %v", got, want)
	}
	total := document.Row{Style: document.Total}
	steps := Chart{Kind: document.Waterfall, Rows: []document.Row{total, {}, {}, total}, Series: []Series{{Values: []float64{10, 4, -6, 8}}}}
	if got, want := slices.Concat(steps.Bars()...), []Bar{{0, 10, 0}, {10, 14, 0}, {14, 8, 0}, {0, 8, 0}}; !slices.Equal(got, want) {
		t.Errorf("waterfall: got %v, want %v", got, want)
	}
}

func TestSlicesShareTheWholeRingAndPassOverGaps(t *testing.T) {
	ring := Chart{Series: []Series{{Values: []float64{2, math.NaN(), 0, 6}}}}
	if got, want := ring.Slices(), []Slice{{0, 0.25}, {0.25, 0.25}, {0.25, 0.25}, {0.25, 1}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
