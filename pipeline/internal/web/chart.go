package web

import (
	"fmt"
	"math"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/chart"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/palette"
)

// A plot's lengths, in the units of its view box.
const (
	plotWidth, plotHeight = 640.0, 250.0
	plotTop, plotFoot     = 10.0, 222.0
	axisWidth             = 62.0
	letterWidth           = 7.0
	pointSize             = 4.0 / 3
)

// chart draws a plot, with its figures in a table under it. Where the categories are names, the
// bars stand in that table instead, which wraps on a phone and reads aloud.
func (p *page) chart(source *document.Chart) {
	c := chart.Read(source, p.accent)
	caption := p.openFigure("Chart", &source.Exhibit)
	switch {
	case len(c.Series) == 0:
		p.table(&source.Exhibit, caption, nil)
	case c.HasBars() && len(c.Second) == 0 && (c.Kind == document.Shares || c.Kind == document.Waterfall || !c.IsSequence()):
		p.barRows(c, source, caption)
	case source.Tabled:
		p.raw(`<div class="beside"><div>`)
		p.plot(c, source.Title)
		p.raw("</div>")
		p.table(&source.Exhibit, caption, nil)
		p.raw("</div>")
	default:
		p.plot(c, source.Title)
		p.raw("<details><summary>The chart’s figures</summary>")
		p.table(&source.Exhibit, caption, nil)
		p.raw("</details>")
	}
	p.notes(source.Notes)
	p.raw("</figure>")
}

func (p *page) legend(c *chart.Chart) {
	keys := c.Keys()
	if len(keys) < 2 {
		return
	}
	p.raw(`<ul class="legend">`)
	for _, key := range keys {
		swatch := chart.Box{Left: 1, Top: 1, Width: float64(key.SwatchWidth() * pointSize), Height: 12}
		fmt.Fprintf(p, `<li><svg viewBox="0 0 %.0f 14" width="%.0[1]f" aria-hidden="true">`, swatch.Width+2)
		p.draw(key.Swatch(swatch, pointSize))
		p.raw("</svg>")
		p.text(key.Name)
		p.marks(key.Marks)
		p.raw("</li>")
	}
	p.raw("</ul>")
}

func (p *page) box(x, y, width, height float64, fill document.Colour) {
	fmt.Fprintf(p, `<rect x="%.1f" y="%.1f" width="%.1f" height="%.1f" fill="%s"/>`, x, y, width, height, hex(fill))
}

// draw paints what the chart package has laid out.
func (p *page) draw(shapes []chart.Shape) {
	for _, s := range shapes {
		p.raw(`<path d="`)
		for _, path := range s.Paths {
			for i, at := range path {
				fmt.Fprintf(p, "%c%.1f %.1f", "ML"[min(i, 1)], at.X, at.Y)
			}
		}
		if s.Weight == 0 {
			p.raw(`" fill="`, hex(s.Colour), `"/>`)
			continue
		}
		fmt.Fprintf(p, `" fill="none" stroke="%s" stroke-width="%.1f" stroke-linejoin="round"`, hex(s.Colour), s.Weight)
		if len(s.Dashes) > 0 {
			p.raw(` stroke-dasharray="`, strings.Trim(fmt.Sprintf("%.1f", s.Dashes), "[]"), `"`)
		}
		p.raw("/>")
	}
}

func (p *page) barRows(c *chart.Chart, source *document.Chart, caption string) {
	const width, thickness = 300.0, 10.0
	shown := source.Exhibit
	shown.Rows = c.Rows
	axis, all := c.ValueAxis(12), c.Bars()
	p.legend(c)
	p.table(&shown, caption, func(i int) {
		height := thickness * float64(c.Abreast())
		fmt.Fprintf(p, `<svg viewBox="0 0 %.0f %.0f" height="%.0f" preserveAspectRatio="none" aria-hidden="true">`, width, height, 1.3*height)
		p.box(min(width*axis.Share(0), width-1), 0, 1, height, palette.Hairline)
		for _, b := range all[i] {
			from, to := float64(width*axis.Share(min(b.From, b.To))), float64(width*axis.Share(max(b.From, b.To)))
			box := chart.Box{Left: from, Top: float64(height/2) + float64(thickness*c.Offset(b)), Width: max(to-from, 0.7), Height: thickness}
			p.draw(c.BarFill(c.Rows[i], b).Paint(box.Corners(), 1))
		}
		p.raw("</svg>")
	})
}

// plot has its categories along the bottom.
func (p *page) plot(c *chart.Chart, title string) {
	p.legend(c)
	right := plotWidth - 8
	if len(c.Second) > 0 {
		right = plotWidth - axisWidth
	}
	first, second := c.Axes(6)
	box := chart.Box{Left: axisWidth, Top: plotTop, Width: right - axisWidth, Height: plotFoot - plotTop}
	g := chart.Plot{Chart: c, Box: box, Scale: pointSize, Axis: first, Other: second}
	description := fmt.Sprintf("Chart: %s, from %s to %s. Its figures follow.", title, c.Rows[0].Label, c.Rows[len(c.Rows)-1].Label)
	fmt.Fprintf(p, `<svg class="plot" viewBox="0 0 %.0f %.0f" role="img" aria-label="%s">`, plotWidth, plotHeight, attribute(description))
	for i := range first.Intervals + 1 {
		y, colour := g.Y(first, first.Tick(i)), palette.Gridline
		if first.Tick(i) == 0 {
			colour = palette.Muted
		}
		p.box(axisWidth, y-0.5, g.Width, 1, colour)
		if p.plotLabel(axisWidth-6, y+4, "end", first.Text(i)); len(c.Second) > 0 {
			p.plotLabel(right+6, y+4, "start", second.Text(i))
		}
	}
	p.draw(g.Shapes())
	p.categories(g)
	p.raw("</svg>")
}

func (p *page) plotLabel(x, y float64, align, text string) {
	fmt.Fprintf(p, `<text x="%.1f" y="%.1f" text-anchor="%s">%s</text>`, x, y, align, attribute(text))
}

// categories names as many slots as have room.
func (p *page) categories(g chart.Plot) {
	longest := 0
	for _, row := range g.Rows {
		longest = max(longest, len(row.Label))
	}
	every := int(math.Ceil(letterWidth * float64(longest+2) / g.Slot()))
	if every == 3 || every == 4 {
		every = 5
	}
	for i := 0; i < len(g.Rows); i += every {
		p.plotLabel(g.X(i), plotFoot+19, "middle", g.Rows[i].Label)
	}
}
