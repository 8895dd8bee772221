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
	plotTop    = 14.0
	plotHeight = 137.0 // three charts fit on a page
	labelGap   = 7.0   // between neighbouring labels, and between an axis and its labels
)

// plot is a chart with its categories along the bottom.
type plot struct {
	*chartSetter
	*strip
	left, slot float64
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
	p.left = widest(ticks) + labelGap
	p.slot = (right - p.left) / float64(len(c.Rows))
	p.putTicks(ticks, p.left-labelGap, flushRight)
	for i := range ticks {
		p.rule(p.left, right, p.y(first, first.Tick(i)), 0.5, palette.Gridline)
	}
	switch c.Kind {
	case document.Lines:
		p.lines(c.Series, first)
	case document.Fan:
		p.fan(first)
	default:
		p.columns(first)
	}
	if zero := first.Share(0); zero >= 0 && zero <= 1 {
		p.rule(p.left, right, p.y(first, 0), 0.6, palette.Muted)
	}
	p.lines(c.Second, second)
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
		p.put(tick, x, plotTop+plotHeight*(1-float64(i)/float64(len(ticks)-1))+2.7, a)
	}
}

func (p *plot) x(category int) float64 { return p.left + p.slot*(float64(category)+0.5) }

func (p *plot) y(a chart.Axis, value float64) float64 { return plotTop + plotHeight*(1-a.Share(value)) }

func (p *plot) columns(a chart.Axis) {
	abreast := p.Abreast()
	width := min(p.slot*0.72/float64(abreast), 46)
	room := width - 2
	if abreast == 1 {
		room = p.slot - 4
	}
	// Bars carry their figures only if every one has room.
	figures, labelled := &strip{}, (p.Kind != document.Stacked || len(p.Series) == 1) && len(p.Second) == 0
	for i, bars := range p.Bars() {
		for _, b := range bars {
			x := p.x(i) + width*p.Offset(b)
			top := p.y(a, max(b.From, b.To))
			p.box(x, top, width, p.y(a, min(b.From, b.To))-top, p.Series[b.Series].Colour)
			text := p.single(p.Rows[i].Cell(p.Series[b.Series].Column).InlineText(), style{size: 7, colour: palette.Ink})
			figures.box(x+(width-text.width)/2, top-9, text.width, 8, palette.White) // no gridline through it
			figures.put(text, x+width/2, top-3, centred)
			labelled = labelled && text.width <= room
		}
	}
	if labelled {
		p.shapes, p.labels = append(p.shapes, figures.shapes...), append(p.labels, figures.labels...)
	}
}

func (p *plot) points(s chart.Series, a chart.Axis, categories []int) []point {
	points := make([]point, len(categories))
	for n, i := range categories {
		points[n] = point{p.x(i), p.y(a, s.Values[i])}
	}
	return points
}

func (p *plot) lines(all []chart.Series, a chart.Axis) {
	for _, s := range all {
		for _, categories := range chart.Stretches(s) {
			points := p.points(s, a, categories)
			if len(points) > 1 {
				p.stroke(1.8, s.Colour, dashOf(s.Dashed), points...)
			}
			if len(points) == 1 || len(p.Rows) <= 12 {
				for _, centre := range points {
					p.fill(s.Colour, arc(centre, 2.4, 0, 1)...)
				}
			}
		}
	}
}

func (p *plot) fan(a chart.Axis) {
	for i, k := range p.FanKeys() {
		if k.Line {
			p.lines([]chart.Series{k.Series}, a)
			continue
		}
		upper := p.Series[len(p.Series)-1-i]
		for _, categories := range chart.Stretches(k.Series, upper) {
			back := p.points(upper, a, categories)
			slices.Reverse(back)
			p.fill(k.Colour, append(p.points(k.Series, a, categories), back...)...)
		}
	}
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
	names := make([][]line, len(p.Rows))
	fit, sequence, width := p.namesFit(p.slot), p.IsSequence(), 0.0
	for i, row := range p.Rows {
		runs := marked(row.Label, row.Marks, tickStyle)
		switch {
		case fit:
			names[i] = p.wrap(runs, p.slot-labelGap)
		case sequence:
			names[i] = p.wrap(runs, measure/4)
		default:
			names[i] = []line{p.single(strconv.Itoa(i+1), tickStyle)}
			list = append(list, sideBySide(names[i], p.wrap(runs, measure-20), 20, chartLeading)...)
		}
		width = max(width, widest(names[i]))
	}
	every := int(math.Ceil((width + labelGap - 2*slack) / p.slot))
	if every == 3 || every == 4 {
		every = 5
	}
	// Where the names are numbers, those shown are the round ones.
	start := max(0, slices.IndexFunc(p.Rows[:min(every, len(p.Rows))], func(row document.Row) bool {
		n, err := strconv.Atoi(row.Label)
		return err == nil && n%every == 0
	}))
	const foot = plotTop + plotHeight
	p.height = foot + labelGap
	for i := start; i < len(names); i += every {
		if half := widest(names[i]) / 2; p.x(i) < half || p.x(i)+half > measure+margin/4 {
			continue
		}
		p.stroke(0.5, palette.Hairline, solid, point{p.x(i), foot}, point{p.x(i), foot + 3})
		p.height = max(p.height, p.putLines(names[i], p.x(i), foot+labelGap-1, chartLeading, centred))
	}
	return spaced(4, list)
}
