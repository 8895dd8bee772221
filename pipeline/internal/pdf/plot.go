package pdf

import (
	"math"
	"slices"
	"strconv"

	"github.com/annuary/annuary/pipeline/internal/chart"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/palette"
)

const (
	plotTop         = 14.0
	usualPlotHeight = 137.0 // three charts fit on a page
	labelGap        = 7.0   // between neighbouring labels, and between an axis and its labels
)

// plot is a chart with its categories along the bottom.
type plot struct {
	*chartSetter
	*strip
	frame chart.Plot
}

func (c *chartSetter) plot() []*strip {
	p := &plot{chartSetter: c, strip: &strip{}}
	first, second := c.Axes(6)
	right := measure
	if len(c.Second) > 0 {
		ticks := c.ticks(second)
		right -= widest(ticks) + labelGap
		p.putTicks(ticks, right+labelGap, flushLeft)
	}
	ticks := c.ticks(first)
	left := c.edge + widest(ticks) + labelGap
	p.frame = chart.Plot{Chart: c.Chart, Box: chart.Box{Left: left, Top: plotTop, Width: right - left, Height: c.plotHeight}, Scale: 1, Axis: first, Other: second}
	p.putTicks(ticks, left-labelGap, flushRight)
	for i := range ticks {
		p.rule(left, right, p.frame.Y(first, first.Tick(i)), 0.5, palette.Gridline)
	}
	p.draw(p.frame.Shapes())
	if c.HasBars() {
		p.figuresOnBars()
	}
	if zero := first.Share(0); zero >= 0 && zero <= 1 {
		p.rule(left, right, p.frame.Y(first, 0), 0.6, palette.Muted)
	}
	names := p.categories()
	keys := c.Keys()
	if len(keys) == 1 && keys[0].Marks == "" {
		keys = nil // the title says what a lone series is
	}
	return slices.Concat(c.legend(keys), []*strip{p.strip}, names)
}

func (c *chartSetter) ticks(a chart.Axis) []line {
	ticks := make([]line, a.Intervals+1)
	for i := range ticks {
		ticks[i] = c.single(a.Text(i), tickStyle)
	}
	return ticks
}

func (p *plot) putTicks(ticks []line, x float64, a alignment) {
	for i, tick := range ticks {
		p.put(tick, x, plotTop+float64(p.plotHeight*(1-float64(i)/float64(len(ticks)-1)))+2.7, a)
	}
}

// figuresOnBars prints each bar's figure above it, if every one has room.
func (p *plot) figuresOnBars() {
	if p.Kind == document.Stacked && len(p.Series) > 1 || len(p.Second) > 0 {
		return
	}
	figures := &strip{}
	for i, bars := range p.Bars() {
		for _, b := range bars {
			box := p.frame.BarBox(i, b)
			room, middle := box.Width-2, box.Left+float64(box.Width/2)
			if p.Abreast() == 1 {
				room = p.frame.Slot() - 4
			}
			text := p.single(p.Rows[i].Cell(p.Series[b.Series].Column).InlineText(), style{size: 7, colour: palette.Ink})
			if text.width > room {
				return
			}
			figures.box(middle-float64(text.width/2), box.Top-9, text.width, 8, palette.White) // no gridline through it
			figures.put(text, middle, box.Top-3, centred)
		}
	}
	p.shapes, p.labels = append(p.shapes, figures.shapes...), append(p.labels, figures.labels...)
}

// namesFit reports whether every category's name can stand under a slot in a few whole words.
func (c *chartSetter) namesFit(slot float64) bool {
	return !slices.ContainsFunc(c.Rows, func(row document.Row) bool {
		runs := marked(row.Label, row.Marks, tickStyle)
		word, _ := c.extent(runs)
		return word > slot-labelGap || len(c.wrap(runs, slot-labelGap)) > 3
	})
}

// categories names the slots. A sequence without room is thinned. Other names without room are
// replaced by numbers, and returned as a list to go under the plot.
func (p *plot) categories() []*strip {
	var list []*strip
	slot := p.frame.Slot()
	names := make([][]line, len(p.Rows))
	fit, sequence, width := p.namesFit(slot), p.IsSequence(), 0.0
	for i, row := range p.Rows {
		runs := marked(row.Label, row.Marks, tickStyle)
		switch {
		case fit:
			names[i] = p.wrap(runs, slot-labelGap)
		case sequence:
			names[i] = p.wrap(runs, measure/4)
		default:
			names[i] = []line{p.single(strconv.Itoa(i+1), tickStyle)}
			list = append(list, sideBySide(names[i], p.wrap(runs, measure-20), 20, chartLeading)...)
		}
		width = max(width, widest(names[i]))
	}
	every := int(math.Ceil((width + labelGap - 2*slack) / slot))
	if (every == 3 || every == 4) && len(p.Rows) > 12 {
		every = 5
	}
	// Where the names are numbers, those shown are the round ones.
	start := max(0, slices.IndexFunc(p.Rows[:min(every, len(p.Rows))], func(row document.Row) bool {
		n, err := strconv.Atoi(row.Label)
		return err == nil && n%every == 0
	}))
	foot := plotTop + p.plotHeight
	p.height = foot + labelGap
	for i := start; i < len(names); i += every {
		if half := float64(widest(names[i]) / 2); p.frame.X(i) < half || p.frame.X(i)+half > measure+margin/4 {
			continue
		}
		p.stroke(0.5, palette.Hairline, solid, point{p.frame.X(i), foot}, point{p.frame.X(i), foot + 3})
		p.height = max(p.height, p.putLines(names[i], p.frame.X(i), foot+labelGap-1, chartLeading, centred))
	}
	return spaced(4, list)
}
