package pdf

import (
	"fmt"
	"slices"

	"github.com/annuary/annuary/pipeline/internal/chart"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/palette"
)

const chartLeading = 10.0

var (
	chartStyle = style{size: 8, colour: palette.Ink}
	tickStyle  = style{size: 7.8, colour: palette.Muted}
)

// chartSetter sets a chart on the page, from its left edge to the right margin.
type chartSetter struct {
	*typesetter
	*chart.Chart
	edge       float64
	plotHeight float64
}

// draw paints what the chart package has laid out.
func (s *strip) draw(shapes []chart.Shape) {
	for _, drawn := range shapes {
		for _, path := range drawn.Paths {
			points := make([]point, len(path))
			for i, p := range path {
				points[i] = point{p.X, p.Y}
			}
			s.stroke(drawn.Weight, drawn.Colour, dashOf(drawn.Dashes), points...)
		}
	}
}

func dashOf(lengths []float64) dash {
	if len(lengths) == 0 {
		return solid
	}
	return dash(fmt.Sprintf("%.1f 0 d ", lengths))
}

func (t *typesetter) chart(source *document.Chart) []*strip {
	tag := t.section.add(divisionRole)
	strips := append(t.caption(tag.add(captionRole), "Chart", &source.Exhibit, measure, false), &strip{height: 5})
	strips[len(strips)-1].rule(0, measure, 0, 0.8, t.accent)
	bind(strips, firm)
	strips[0].anchor = t.anchors[&source.Exhibit]
	for _, row := range source.Rows {
		strips[0].shows(row.Cells...)
	}

	c := &chartSetter{typesetter: t, Chart: chart.Read(source, t.accent), plotHeight: usualPlotHeight}
	for _, warning := range c.Warnings {
		t.warn("%s", warning)
	}
	var body []*strip
	if source.Tabled {
		body = c.withTable(tag, source)
	} else {
		body = c.picture(tag, source.Title)
	}
	resume := t.caption(nil, "Chart", &source.Exhibit, measure, true)
	for _, s := range body {
		s.resume = slices.Concat(resume, s.resume)
	}
	bind(body, preferred)
	if heightOf(body) < longSide*0.7 {
		bind(body, firm) // a chart is divided only when it would all but fill a page
	}
	bindEnds(body, fewestRows)
	bind(body[len(body)-1:], firm)
	notes := spaced(4, t.notes(tag, source.Notes, measure))
	bind(notes, firm)
	strips = slices.Concat(strips, body, notes)
	strips[len(strips)-1].bond = free
	return strips
}

// picture draws the chart as one figure, with its description.
func (c *chartSetter) picture(within *element, title string) []*strip {
	var body []*strip
	switch {
	case len(c.Series) == 0:
		return stack(within.add(paragraphRole).reads(c.single("There are no figures to draw.", tickStyle)), 0, proseLeading)
	case c.Kind == document.Shares && c.SuitsRing():
		body = c.ring()
	case c.liesInRows():
		body = c.barRows()
	default:
		body = c.plot()
	}
	picture := within.add(figureRole)
	picture.alt = c.Description(title)
	for _, s := range body {
		s.picture = picture
	}
	return body
}

// legend flows its keys into as many rows as they need.
func (c *chartSetter) legend(keys []chart.Key) []*strip {
	const space, gap = 5.0, 14.0
	var strips []*strip
	x := measure
	for _, k := range keys {
		swatch := k.SwatchWidth() + space
		lines := c.wrap(marked(k.Name, k.Marks, chartStyle), measure-c.edge-swatch)
		if len(lines) == 0 {
			continue
		}
		if x+swatch+widest(lines) > measure || len(lines) > 1 {
			strips, x = append(strips, &strip{height: chartLeading + 2, bond: firm}), c.edge
		}
		s := strips[len(strips)-1]
		s.draw(k.Swatch(chart.Box{Left: x, Top: 0.5, Width: k.SwatchWidth(), Height: 8.5}, 1))
		s.put(lines[0], x+swatch, baseline(chartLeading), flushLeft)
		x += swatch + widest(lines) + gap
		if len(lines) > 1 {
			strips, x = append(strips, stack(lines[1:], c.edge+swatch, chartLeading+2)...), measure
		}
	}
	return strips
}
