package pdf

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/document"
)

const (
	plotTop    = 14.0
	plotHeight = 137.0 // three charts fit on a page
	labelGap   = 7.0   // between neighbouring labels, and between an axis and its labels
)

// plot is a chart with its categories along the bottom.
type plot struct {
	*chart
	*strip
	left, slot float64
}

func (c *chart) plot() []*strip {
	p := &plot{chart: c, strip: &strip{}}
	first, right := c.valueAxis(6), measure
	var second axis
	if len(c.second) > 0 {
		// Both axes share the gridlines.
		first.intervals = max(first.intervals, 3)
		second = lineAxis(c.second, first.intervals)
		second.intervals = first.intervals
		ticks := c.ticks(second)
		right -= widest(ticks) + labelGap
		p.putTicks(ticks, right+labelGap, flushLeft)
	}
	ticks := c.ticks(first)
	p.left = widest(ticks) + labelGap
	p.slot = (right - p.left) / float64(len(c.rows))
	p.putTicks(ticks, p.left-labelGap, flushRight)
	for i := range ticks {
		p.rule(p.left, right, p.y(first, first.tick(i)), 0.5, gridline)
	}
	switch c.kind {
	case document.Lines:
		p.lines(c.series, first)
	case document.Fan:
		p.fan(first)
	default:
		p.columns(first)
	}
	if zero := first.share(0); zero >= 0 && zero <= 1 {
		p.rule(p.left, right, p.y(first, 0), 0.6, muted)
	}
	p.lines(c.second, second)
	names := p.categories()
	keys := c.keys()
	if len(keys) == 1 && keys[0].marks == "" {
		keys = nil // the title says what a lone series is
	}
	return slices.Concat(c.legend(keys), []*strip{p.strip}, names)
}

func (c *chart) ticks(a axis) []line {
	ticks := make([]line, a.intervals+1)
	for i := range ticks {
		ticks[i] = c.single(a.text(i), tickStyle)
	}
	return ticks
}

func (p *plot) putTicks(ticks []line, x float64, a alignment) {
	for i, tick := range ticks {
		p.put(tick, x, plotTop+plotHeight*(1-float64(i)/float64(len(ticks)-1))+2.7, a)
	}
}

func (p *plot) x(category int) float64 { return p.left + p.slot*(float64(category)+0.5) }

func (p *plot) y(a axis, value float64) float64 { return plotTop + plotHeight*(1-a.share(value)) }

func (p *plot) columns(a axis) {
	abreast := len(p.series)
	if p.kind == document.Stacked {
		abreast = 1
	}
	width := min(p.slot*0.72/float64(abreast), 46)
	room := width - 2
	if abreast == 1 {
		room = p.slot - 4
	}
	// Bars carry their figures only if every one has room.
	figures, labelled := &strip{}, (p.kind != document.Stacked || len(p.series) == 1) && len(p.second) == 0
	for i, bars := range p.bars() {
		for _, b := range bars {
			x := p.x(i) + width*(float64(b.series%abreast)-float64(abreast)/2)
			top := p.y(a, max(b.from, b.to))
			p.box(x, top, width, p.y(a, min(b.from, b.to))-top, p.series[b.series].colour)
			text := p.single(inlineText(cellAt(p.rows[i], p.series[b.series].column)), style{size: 7, colour: ink})
			figures.box(x+(width-text.width)/2, top-9, text.width, 8, white) // no gridline through it
			figures.put(text, x+width/2, top-3, centred)
			labelled = labelled && text.width <= room
		}
	}
	if labelled {
		p.shapes, p.labels = append(p.shapes, figures.shapes...), append(p.labels, figures.labels...)
	}
}

// stretches lists the runs of categories in which none of the series has a gap.
func stretches(all ...series) [][]int {
	var runs [][]int
	broken := true
	for i := range all[0].values {
		if slices.ContainsFunc(all, func(s series) bool { return math.IsNaN(s.values[i]) }) {
			broken = true
			continue
		}
		if broken {
			runs, broken = append(runs, nil), false
		}
		runs[len(runs)-1] = append(runs[len(runs)-1], i)
	}
	return runs
}

func (p *plot) points(s series, a axis, categories []int) []point {
	points := make([]point, len(categories))
	for n, i := range categories {
		points[n] = point{p.x(i), p.y(a, s.values[i])}
	}
	return points
}

func (p *plot) lines(all []series, a axis) {
	for _, s := range all {
		for _, categories := range stretches(s) {
			points := p.points(s, a, categories)
			if len(points) > 1 {
				p.stroke(1.8, s.colour, s.dash, points...)
			}
			if len(points) == 1 || len(p.rows) <= 12 {
				for _, centre := range points {
					p.fill(s.colour, arc(centre, 2.4, 0, 1)...)
				}
			}
		}
	}
}

// fanKeys pairs the percentiles from the outside in, in deepening tints, and ends with the middle one.
func (c *chart) fanKeys() []key {
	var keys []key
	n := len(c.series)
	for i, s := range c.series[:n/2] {
		s.name += " to " + c.series[n-1-i].name
		s.colour = tint(c.accent, 0.84-0.44*float64(i)/float64(n/2))
		keys = append(keys, key{series: s})
	}
	if n%2 == 1 {
		middle := c.series[n/2]
		middle.colour = c.accent
		keys = append(keys, key{middle, true})
	}
	return keys
}

func (p *plot) fan(a axis) {
	for i, k := range p.fanKeys() {
		if k.line {
			p.lines([]series{k.series}, a)
			continue
		}
		upper := p.series[len(p.series)-1-i]
		for _, categories := range stretches(k.series, upper) {
			back := p.points(upper, a, categories)
			slices.Reverse(back)
			p.fill(k.colour, append(p.points(k.series, a, categories), back...)...)
		}
	}
}

// namesFit reports whether every category's name can stand under a slot in a few whole words.
func (c *chart) namesFit(slot float64) bool {
	return !slices.ContainsFunc(c.rows, func(row document.Row) bool {
		runs := marked(row.Label, row.Marks, tickStyle)
		word, _ := c.extent(runs)
		return word > slot-labelGap || len(c.wrap(runs, slot-labelGap)) > 3
	})
}

// isSequence reports whether the categories are years, ages or the like, which a reader can fill in.
func (c *chart) isSequence() bool {
	return !slices.ContainsFunc(c.rows, func(row document.Row) bool {
		return len(row.Label) > 20 || !strings.ContainsAny(row.Label, "0123456789")
	})
}

// categories names the slots. A sequence without room is thinned. Other names without room are
// replaced by numbers, and returned as a list to go under the plot.
func (p *plot) categories() []*strip {
	var list []*strip
	names := make([][]line, len(p.rows))
	fit, sequence, width := p.namesFit(p.slot), p.isSequence(), 0.0
	for i, row := range p.rows {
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
	start := max(0, slices.IndexFunc(p.rows[:min(every, len(p.rows))], func(row document.Row) bool {
		n, err := strconv.Atoi(row.Label)
		return err == nil && n%every == 0
	}))
	const foot = plotTop + plotHeight
	p.height = foot + labelGap
	for i := start; i < len(names); i += every {
		if half := widest(names[i]) / 2; p.x(i) < half || p.x(i)+half > measure+margin/4 {
			continue
		}
		p.stroke(0.5, hairline, solid, point{p.x(i), foot}, point{p.x(i), foot + 3})
		p.height = max(p.height, p.putLines(names[i], p.x(i), foot+labelGap-1, chartLeading, centred))
	}
	return spaced(4, list)
}
