package workbook

import (
	"fmt"

	"github.com/xuri/excelize/v2"

	"github.com/annuary/annuary/pipeline/internal/document"
)

// A spreadsheet has no waterfall or fan that every version draws, and plots text as zero. Such
// charts draw from further columns, beside the printed area, that are live formulas on the table.

var invisible = excelize.Fill{Type: "pattern", Pattern: 1}

// addPlotted adds a column for drawing, and returns its index.
func (p *plot) addPlotted(title string, point func(int) (formula string, value float64)) int {
	s := p.sheet
	column := len(s.widths)
	s.widths = append(s.widths, valueWidth)
	s.put(s.at(p.firstRow-1, column), cell{text: title, style: style{face: noteFace, bold: true, wrap: true, align: right}})
	if column == s.printedColumns || s.widths[column-1] == idWidth {
		s.put(s.at(chartRow+chartRows-1, column), cell{text: "For drawing the chart", style: style{face: noteFace}})
	}
	format := p.format(0)
	for i := range p.points {
		if formula, value := point(i); formula != "" {
			s.put(s.at(p.firstRow+i, column), cell{formula: formula, number: value, isNumber: true, style: style{face: noteFace, format: format}})
			s.fit(column, fmt.Sprintf("(%.*f)", format.Places, value*1e4))
		}
	}
	return column
}

// gapped returns the column to draw for one of the table's: itself or, where it can hold
// N/A, a copy that leaves a gap there.
func (p *plot) gapped(column int) int {
	for point := range p.points {
		if _, c := p.value(point, column); c.text == "" && (c.shows == nil || !p.book.traitsOf(c.shows).fallible) {
			continue
		}
		copied := p.addPlotted(p.exhibit.Columns[column].Heading, func(i int) (string, float64) {
			if at, c := p.value(i, column); c.isNumber {
				return fmt.Sprintf("IF(ISNUMBER(%s),%[1]s,NA())", at), c.number
			}
			return "", 0
		})
		for i := range p.points {
			if _, c := p.value(i, column); c.isNumber {
				p.sheet.at(p.firstRow+i, copied).cell().style.format = c.style.format
			}
		}
		return copied
	}
	return p.firstColumn + column
}

// waterfall stacks each step on an invisible base. A step can cross the axis, so its parts above
// and below are series of their own.
func (p *plot) waterfall() []*excelize.Chart {
	isTotal := func(i int) bool { return p.exhibit.Rows[i].Style == document.Total }
	starts, ends := make([]float64, p.points), make([]float64, p.points)
	startColumn := len(p.sheet.widths)
	start := func(i int) address { return p.sheet.at(p.firstRow+i, startColumn) }
	end := func(i int) address { return p.sheet.at(p.firstRow+i, startColumn+1) }
	for i := range p.points {
		if i > 0 && !isTotal(i) {
			starts[i] = ends[i-1]
		}
		_, step := p.value(i, 0)
		ends[i] = starts[i] + step.number
	}
	p.addPlotted("Start", func(i int) (string, float64) {
		if i == 0 || isTotal(i) {
			return "0", 0
		}
		return end(i - 1).String(), starts[i]
	})
	p.addPlotted("End", func(i int) (string, float64) {
		at, _ := p.value(i, 0)
		return fmt.Sprintf("%s+N(%s)", start(i), at), ends[i]
	})

	rise, fall := solid(p.colour(3)), solid(p.colour(4))
	chart := p.frame(excelize.ColStacked, 0)
	chart.Legend.Position = "none"
	for _, part := range []struct {
		title, formula string // of the start, then the end
		value          func(s, e float64) float64
		fill           excelize.Fill
		total          bool
	}{
		{"Base", "MEDIAN(0,%[1]s,%[2]s)", func(s, e float64) float64 { return max(0, min(s, e)) + min(0, max(s, e)) }, invisible, false},
		{"Total", "%[2]s-%[1]s", func(s, e float64) float64 { return e - s }, solid(p.colour(0)), true},
		{"Rise above zero", "MAX(0,%[2]s-MAX(0,%[1]s))", func(s, e float64) float64 { return max(0, e-max(0, s)) }, rise, false},
		{"Rise below zero", "MIN(0,%[1]s-MIN(0,%[2]s))", func(s, e float64) float64 { return min(0, s-min(0, e)) }, rise, false},
		{"Fall above zero", "MAX(0,%[1]s-MAX(0,%[2]s))", func(s, e float64) float64 { return max(0, s-max(0, e)) }, fall, false},
		{"Fall below zero", "MIN(0,%[2]s-MIN(0,%[1]s))", func(s, e float64) float64 { return min(0, e-min(0, s)) }, fall, false},
	} {
		column := p.addPlotted(part.title, func(i int) (string, float64) {
			if isTotal(i) != part.total {
				return "", 0
			}
			return fmt.Sprintf(part.formula, start(i), end(i)), part.value(starts[i], ends[i])
		})
		chart.Series = append(chart.Series, p.series(column, part.fill))
	}
	return []*excelize.Chart{chart}
}

// fan stacks the bands between percentiles on the lowest, which is invisible, darker towards the
// middle one, which is a line.
func (p *plot) fan() []*excelize.Chart {
	columns := p.exhibit.Columns
	middle := len(columns) / 2
	bands := p.frame(excelize.AreaStacked, 0)
	lowest := p.addPlotted(" ", func(i int) (string, float64) {
		at, c := p.value(i, 0)
		return fmt.Sprintf("N(%s)", at), c.number
	})
	bands.Series = append(bands.Series, p.series(lowest, invisible))
	for upper := 1; upper < len(columns); upper++ {
		column := p.addPlotted(columns[upper-1].Heading+" to "+columns[upper].Heading, func(i int) (string, float64) {
			lowAt, low := p.value(i, upper-1)
			highAt, high := p.value(i, upper)
			return fmt.Sprintf("N(%s)-N(%s)", highAt, lowAt), high.number - low.number
		})
		fromMiddle := max(middle-upper, upper-middle-1)
		bands.Series = append(bands.Series, p.series(column, solid(tint(p.accent, 0.55+float64(0.5*float64(fromMiddle)/float64(max(1, middle))*0.8)))))
	}
	line := p.frame(excelize.Line, 0)
	line.Series = append(line.Series, p.series(p.gapped(middle), solid(p.colour(0))))
	return []*excelize.Chart{bands, line}
}
