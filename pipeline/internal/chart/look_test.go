package chart

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/palette"
)

// tableOf takes each category's name, and then its values.
func tableOf(kind document.ChartKind, headings []string, rows ...[]float64) *document.Chart {
	source := &document.Chart{Kind: kind}
	for _, heading := range headings {
		source.Columns = append(source.Columns, document.Column{Heading: heading})
	}
	for _, values := range rows {
		row := document.Row{Label: strconv.Itoa(int(values[0]))}
		for _, value := range values[1:] {
			row.Cells = append(row.Cells, document.Cell{Text: fmt.Sprint(value), Format: figure.Format{Unit: figure.Number}, Value: value})
		}
		source.Rows = append(source.Rows, row)
	}
	return source
}

// grey is what a printer makes of a colour, from 0 to 255.
func grey(c document.Colour) float64 {
	return 0.299*float64(c.R) + 0.587*float64(c.G) + 0.114*float64(c.B)
}

func TestSeriesAreToldApartInBlackAndWhiteWithAnyAccent(t *testing.T) {
	const series, leastContrast = 14, 50
	accents := []document.Colour{{R: 255, G: 243, B: 160}, {R: 128, G: 128, B: 128}, {R: 1, G: 1, B: 1}, palette.White, palette.Ochre, palette.Teal, document.DefaultAccent}
	for _, accent := range accents {
		keys := func(kind document.ChartKind) []Key {
			return Read(tableOf(kind, make([]string, series), make([]float64, series+1)), palette.Legible(accent)).Keys()
		}
		lines, bars := keys(document.Lines), keys(document.Stacked)
		for i := range series {
			if f := bars[i].Fill; len(f.Hatching) > 0 && math.Abs(grey(f.Ink)-grey(f.Ground)) < leastContrast {
				t.Errorf("accent %v: the hatching of bars %d cannot be seen", accent, i)
			}
			if grey(lines[i].Pen.Colour) > 255-2*leastContrast {
				t.Errorf("accent %v: line %d is too pale", accent, i)
			}
			for j := range i {
				if a, b := lines[i].Pen, lines[j].Pen; slices.Equal(a.Dashes, b.Dashes) && a.Marker == b.Marker && a.Open == b.Open {
					t.Errorf("accent %v: lines %d and %d differ only in colour", accent, j, i)
				}
				if a, b := bars[i].Fill, bars[j].Fill; slices.Equal(a.Hatching, b.Hatching) && a.Spacing == b.Spacing && math.Abs(grey(a.Ground)-grey(b.Ground)) < leastContrast {
					t.Errorf("accent %v: bars %d and %d differ only in colour", accent, j, i)
				}
			}
		}
	}
}

// plotOf has ten units to a category, and ten to each 1 of value, downward from 10.
func plotOf(source *document.Chart) Plot {
	c := Read(source, document.DefaultAccent)
	return Plot{Chart: c, Box: Box{Width: 10 * float64(len(c.Rows)), Height: 100}, Scale: 1, Axis: newAxis(figure.Number, 0, 10, 5)}
}

func pathText(path []Point) string { return fmt.Sprintf("%.0f", path) }

func TestTheLegendHasEachLookThatIsDrawn(t *testing.T) {
	looks := func(shapes []Shape) []string {
		var all []string
		for _, s := range shapes {
			all = append(all, fmt.Sprint(s.Colour, s.Weight, s.Dashes))
		}
		slices.Sort(all)
		return slices.Compact(all)
	}
	for _, kind := range []document.ChartKind{document.Lines, document.Bars, document.Stacked, document.Fan, document.Intervals} {
		p := plotOf(tableOf(kind, make([]string, 5), []float64{1, 1, 2, 3, 4, 5}, []float64{2, 2, 3, 4, 5, 6}))
		var legend []Shape
		for _, k := range p.Keys() {
			legend = append(legend, k.Swatch(Box{Width: k.SwatchWidth(), Height: 8}, 1)...)
		}
		if drawn := looks(p.Shapes()); len(drawn) < 3 || !slices.Equal(drawn, looks(legend)) {
			t.Errorf("%s draws %v, and its legend %v", kind, drawn, looks(legend))
		}
	}
}

func TestIntervalsStandThroughTheirPoints(t *testing.T) {
	p := plotOf(tableOf(document.Intervals, []string{"Actual", "90% interval", "Top", "Assumed"}, []float64{60, 4, 2, 7, 5}, []float64{61, 6, 5, 9, 5}))
	shapes := p.Shapes()
	for i, want := range []string{"[{5 80} {5 30}]", "[{15 50} {15 10}]", "[{5 50} {15 50}]"} {
		if got := pathText(shapes[i].Paths[0]); got != want {
			t.Errorf("shape %d is %s, want %s", i, got, want)
		}
	}
	if dots := shapes[3]; len(dots.Paths) != 2 || pathText(dots.Paths[1][:1]) != "[{15 37}]" { // the top of the dot
		t.Errorf("the points are %v", dots)
	}
	const want = "Actual: 60, 4; 61, 6. 90% interval, lower end: 60, 2; 61, 5. 90% interval, upper end: 60, 7; 61, 9. Assumed: 60, 5; 61, 5."
	if got := p.Description("Rates"); !strings.HasSuffix(got, want) {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestALineSpacesUnevenYearsByTime(t *testing.T) {
	p := plotOf(tableOf(document.Lines, []string{""}, []float64{2007, 1}, []float64{2009, 2}, []float64{2010, 3}))
	if got, want := pathText(p.Shapes()[0].Paths[0]), "[{5 90} {25 80} {35 70}]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestHatchingStaysInsideItsShape(t *testing.T) {
	ring := append(Arc(Point{}, 60, 0, 0.9), Arc(Point{}, 40, 0.9, 0)...)
	lines := hatch(ring, 45, 3)
	if len(lines) < 40 {
		t.Fatalf("%d lines", len(lines))
	}
	for _, l := range lines {
		if r := math.Hypot(l[0].X+l[1].X, l[0].Y+l[1].Y) / 2; r < 39.9 || r > 60 {
			t.Errorf("the line %s crosses the hole or leaves the ring", pathText(l))
		}
	}
}
