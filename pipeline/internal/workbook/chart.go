package workbook

import (
	"math"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/document"
)

// A chart lies over empty rows between its title and its table.
const (
	chartRow       = 3
	chartRows      = 20
	chartRowHeight = 15 // points
	chartColumns   = 96 // the least width of the table below it
	chartWidth     = 660
	chartHeight    = 380
)

// plot is a chart being drawn from its table.
type plot struct {
	*table
	book   *book
	accent document.Colour
	points int // the rows that are drawn
}

func (b *book) chartSheet(c *document.Chart) *sheet {
	t := b.newTable(&c.Exhibit, chartColumns)
	s := t.sheet
	p := &plot{table: t, book: b, accent: accentOf(b.doc), points: len(c.Rows)}
	// The whole is not one of its shares.
	for c.Kind == document.Shares && p.points > 0 && c.Rows[p.points-1].Style == document.Total {
		p.points--
	}
	drawn := p.points > 0 && len(c.Columns) > 0
	if drawn {
		s.rows = append(s.rows, slices.Repeat([]row{{height: chartRowHeight}}, chartRows)...)
	}
	b.addTable(t)
	t.offerHomes(0)
	b.addIDs(t)
	s.headingRow = 0
	if drawn {
		s.charts = p.draw(c.Kind)
	}
	return s
}

func (p *plot) draw(kind document.ChartKind) []*excelize.Chart {
	switch kind {
	case document.Shares:
		return p.shares()
	case document.Waterfall:
		return p.waterfall()
	case document.Fan:
		return p.fan()
	case document.Intervals:
		return p.intervals()
	case document.Lines:
		return p.columns(excelize.Line)
	case document.Stacked:
		return p.columns(excelize.ColStacked)
	default:
		return p.columns(excelize.Col)
	}
}

// columns draws each column as a series, and those in a second unit as lines on a second axis.
func (p *plot) columns(kind excelize.ChartType) []*excelize.Chart {
	charts := []*excelize.Chart{p.frame(kind, 0)}
	for i := range p.exhibit.Columns {
		chart := charts[0]
		if unit := p.format(i).Unit; unit != "" && p.format(0).Unit != "" && unit != p.format(0).Unit {
			if len(charts) == 1 {
				second := p.frame(excelize.Line, i)
				second.YAxis.Secondary, second.YAxis.MajorGridLines = true, false
				charts = append(charts, second)
			}
			chart = charts[1]
		}
		series := p.series(p.gapped(i), solid(p.colour(i)))
		if chart.Type == excelize.Line {
			series.Line.Dash = lineDashes[i%len(lineDashes)]
		}
		chart.Series = append(chart.Series, series)
	}
	if len(p.exhibit.Columns) == 1 {
		charts[0].Legend.Position = "none"
	}
	if kind != excelize.Line && p.farFromZero() {
		charts[0].YAxis.Minimum = new(0.0)
	}
	return charts
}

// lineDashes tell lines apart in black and white.
var lineDashes = []excelize.LineDashType{excelize.LineDashSolid, excelize.LineDashDash, excelize.LineDashSysDot, excelize.LineDashLgDashDot, excelize.LineDashLgDash}

// intervals draws the observations as dots, and the ends of their intervals as ticks above and below.
func (p *plot) intervals() []*excelize.Chart {
	chart := p.frame(excelize.Line, 0)
	for i := range p.exhibit.Columns {
		n := max(i-document.IntervalColumns, 0)
		series := p.series(p.gapped(i), solid(p.colour(n)))
		series.Line.Dash = lineDashes[n%len(lineDashes)]
		if i < document.IntervalColumns {
			series.Line = excelize.LineOptions{Type: excelize.LineNone}
			series.Marker = excelize.ChartMarker{Symbol: [...]string{"circle", "dash", "dash"}[i], Size: 6, Fill: solid(chartFont.Color)}
		}
		chart.Series = append(chart.Series, series)
	}
	return []*excelize.Chart{chart}
}

// farFromZero reports whether a spreadsheet might start the axis above zero, which would make bars
// of nearly the same height look far apart. Other axes stay free to follow a changed input.
func (p *plot) farFromZero() bool {
	least, most := math.Inf(1), 0.0
	for point := range p.points {
		for column := range p.exhibit.Columns {
			_, c := p.value(point, column)
			if c.number < 0 {
				return false
			}
			if column == 0 && c.isNumber {
				least, most = min(least, c.number), max(most, c.number)
			}
		}
	}
	return most > 0 && least > most/2
}

// suitsPie reports whether every share is positive, and large enough for its label.
func (p *plot) suitsPie() bool {
	const smallestShare = 0.02
	total, least := 0.0, math.Inf(1)
	for i := range p.points {
		_, c := p.value(i, 0)
		total, least = total+c.number, min(least, c.number)
	}
	return least > 0 && least >= smallestShare*total
}

// labelledBars draws the first column as bars across the page, each with its amount.
func (p *plot) labelledBars() []*excelize.Chart {
	chart := p.frame(excelize.Bar, 0)
	series := p.series(p.firstColumn, solid(p.colour(0)))
	series.DataLabelPosition, series.DataLabel.Font = excelize.ChartDataLabelsPositionOutsideEnd, chartFont
	chart.Series, chart.Legend.Position, chart.XAxis.ReverseOrder = []excelize.ChartSeries{series}, "none", true
	chart.YAxis.None, chart.YAxis.MajorGridLines = true, false
	label := style{format: p.format(0), currency: p.format(0).Unit == figure.Dollars}
	chart.PlotArea = excelize.ChartPlotArea{ShowVal: true, NumFmt: excelize.ChartNumFmt{CustomNumFmt: label.numberFormat()}}
	return []*excelize.Chart{chart}
}

func (p *plot) shares() []*excelize.Chart {
	if !p.suitsPie() {
		return p.labelledBars()
	}
	chart := p.frame(excelize.Pie, 0)
	series := p.series(p.firstColumn, excelize.Fill{})
	series.DataLabelPosition = excelize.ChartDataLabelsPositionOutsideEnd
	series.DataLabel.Font = chartFont
	for i := range p.points {
		series.DataPoint = append(series.DataPoint, excelize.ChartDataPoint{Index: i, Fill: solid(p.colour(i))})
	}
	chart.Series, chart.VaryColors = []excelize.ChartSeries{series}, new(true)
	chart.Legend.Position = "right"
	chart.PlotArea = excelize.ChartPlotArea{ShowPercent: true, NumFmt: excelize.ChartNumFmt{CustomNumFmt: "0.0%"}}
	return []*excelize.Chart{chart}
}

var chartFont = excelize.Font{Family: fontFamily, Size: 9, Color: "404040"}

// frame is a chart without series, whose axis suits one of the table's columns.
func (p *plot) frame(kind excelize.ChartType, column int) *excelize.Chart {
	return &excelize.Chart{
		Type:         kind,
		Dimension:    excelize.ChartDimension{Width: chartWidth, Height: chartHeight},
		Format:       excelize.GraphicOptions{AltText: oneLine(p.exhibit.Title), Positioning: "oneCell"},
		Legend:       excelize.ChartLegend{Position: "bottom", Font: new(chartFont)},
		Border:       excelize.LineOptions{Type: excelize.LineNone},
		VaryColors:   new(false),
		ShowBlanksAs: "gap",
		GapWidth:     new(uint(60)),
		XAxis:        p.categoryAxis(kind),
		YAxis:        excelize.ChartAxis{Font: chartFont, MajorGridLines: true, NumFmt: excelize.ChartNumFmt{CustomNumFmt: p.axisFormat(column)}},
	}
}

// categoryAxis slants its labels where a spreadsheet would otherwise break their words to fit.
func (p *plot) categoryAxis(kind excelize.ChartType) excelize.ChartAxis {
	const plotColumns = 90 // the width of the plot, in digits of its font
	axis := excelize.ChartAxis{Font: chartFont, TickLabelPosition: excelize.ChartTickLabelLow}
	for _, line := range p.exhibit.Rows[:p.points] {
		if kind != excelize.Bar && longestWord(line.Label)*float64(p.points) > plotColumns {
			axis.Alignment.TextRotation = -45
		}
	}
	return axis
}

// series draws a column of the sheet.
func (p *plot) series(column int, fill excelize.Fill) excelize.ChartSeries {
	s := p.sheet
	down := func(column int) string {
		return s.plotted(span{s.at(p.firstRow, column), s.at(p.firstRow+p.points-1, column)})
	}
	name := s.at(p.firstRow-1, column)
	first := name
	if i := column - p.firstColumn; i < len(p.exhibit.Columns) && p.exhibit.Columns[i].Group != "" {
		first.row--
	}
	return excelize.ChartSeries{
		Name: s.plotted(span{first, name}), Categories: down(p.labelColumn), Values: down(column),
		Fill: fill, Line: excelize.LineOptions{Width: 2}, Marker: excelize.ChartMarker{Symbol: "none"},
	}
}

// value is the cell of a point in one of the table's columns.
func (p *plot) value(point, column int) (address, cell) {
	at := p.sheet.at(p.firstRow+point, p.firstColumn+column)
	if cells := p.sheet.rows[at.row].cells; at.column < len(cells) {
		return at, cells[at.column]
	}
	return at, cell{}
}

func (p *plot) format(column int) figure.Format {
	for point := range p.points {
		if _, c := p.value(point, column); c.style.format.Unit != "" {
			return c.style.format
		}
	}
	return figure.Format{}
}

// axisFormat shortens large amounts, as $1.5B, whatever scale the table prints them in.
func (p *plot) axisFormat(column int) string {
	unit, largest := p.format(column).Unit, 0.0
	for i := range p.exhibit.Columns {
		for point := range p.points {
			if _, c := p.value(point, i); c.style.format.Unit == unit {
				largest = max(largest, math.Abs(c.number))
			}
		}
	}
	digits := "#,##0"
	switch {
	case unit == figure.Percent && largest < 0.1:
		digits = "0.0%"
	case unit == figure.Percent:
		digits = "0%"
	case largest >= 2e9:
		digits = `#,##0.0,,,"B"`
	case largest >= 2e7:
		digits = `#,##0,,"M"`
	case largest >= 2e6:
		digits = `#,##0.0,,"M"`
	case largest < 10:
		digits = "0.0#"
	}
	if unit == figure.Dollars {
		digits = `"$"` + digits
	}
	return strings.Join([]string{digits, `\(` + digits + `\)`}, ";")
}

// companions follow the accent colour, and stay apart from each other in print.
var companions = []document.Colour{
	{R: 0xD9, G: 0x8E, B: 0x2B}, {R: 0x8C, G: 0x96, B: 0xA0}, {R: 0x4C, G: 0x9A, B: 0x8A},
	{R: 0xA8, G: 0x4A, B: 0x3F}, {R: 0x7A, G: 0x68, B: 0xA6}, {R: 0x8F, G: 0xA8, B: 0x4E},
}

func (p *plot) colour(series int) string {
	palette := append([]document.Colour{p.accent}, companions...)
	round := series / len(palette)
	return tint(palette[series%len(palette)], 1-1/float64(round+1))
}

// tint mixes a colour with a share of white.
func tint(c document.Colour, share float64) string {
	mix := func(v uint8) uint8 { return v + uint8(share*float64(math.MaxUint8-v)) }
	return hex(document.Colour{R: mix(c.R), G: mix(c.G), B: mix(c.B)})
}
