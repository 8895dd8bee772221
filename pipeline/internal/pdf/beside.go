package pdf

import (
	"slices"

	"github.com/annuary/annuary/pipeline/internal/document"
)

// withTable sets a chart's table at the left and its plot at the right. A table that is too wide or
// too long for that goes under the plot.
func (c *chartSetter) withTable(within *element, source *document.Chart) []*strip {
	const size, mostRows, shortestPlot = 8.5, 16, 84.0
	tb := c.measureTable(&source.Exhibit, size, measure)
	if tb.width = max(tb.least()+2*size, measure*0.36); tb.width > measure*0.55 || len(source.Rows) > mostRows || len(c.Series) == 0 || c.liesInRows() {
		untitled := source.Exhibit
		untitled.Label, untitled.Title, untitled.Notes = "", "", nil
		return slices.Concat(c.picture(within, source.Title), c.table(&untitled))
	}
	tb.spread()
	tag := within.add(tableRole)
	header := tb.header(tag.add(tableHeadRole))
	header.before = -5 // its rule is the caption's
	rows := append([]*strip{header}, tb.body(tag.add(tableBodyRole))...)

	c.edge = tb.width + alley
	c.plotHeight = max(heightOf(rows)-heightOf(c.legend(c.Keys()))-plotTop-labelGap-chartLeading, shortestPlot)
	picture := c.picture(within, source.Title)
	table, drawn := &strip{}, &strip{}
	table.inset(append(rows, tb.foot()), 0, 0)
	drawn.inset(picture, 0, 0)
	drawn.picture = picture[0].picture
	// The table takes no depth, so that the picture starts level with it.
	drawn.height, table.height, table.bond = max(drawn.height, table.height)+4, 0, firm
	return []*strip{table, drawn}
}
