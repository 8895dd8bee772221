package compose

import (
	"fmt"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/document"
)

var chartKinds = []document.ChartKind{document.Bars, document.Stacked, document.Lines, document.Shares, document.Waterfall, document.Fan, document.Intervals}

// chart draws a table. Its form is a kind, and then any options, after commas.
func (c *composer) chart(t *table, form string) *document.Chart {
	words, at := strings.Split(form, ","), t.start.at
	chart := &document.Chart{Kind: document.ChartKind(strings.TrimSpace(words[0])), Exhibit: t.Exhibit}
	if !slices.Contains(chartKinds, chart.Kind) {
		c.problems.Add(at, "unknown kind of chart "+string(chart.Kind), diag.Suggest(chart.Kind, chartKinds))
	}
	if chart.Kind == document.Intervals && !t.startsWithInterval() {
		c.problems.Add(at, "a chart of intervals starts with three columns: the points, and the low and high ends of their intervals",
			"Declare each of the three with @column, and then any lines.")
	}
	for _, option := range words[1:] {
		switch option = strings.TrimSpace(option); option {
		case "table":
			chart.Tabled = true
		case "once":
			chart.Once = true
		case "always":
			c.cite(chart.ID)
		default:
			c.problems.Add(at, fmt.Sprintf("%q is not an option of a chart", option), "The options are table, once and always.")
		}
	}
	return chart
}

// startsWithInterval reports whether the first three columns are there, and none could be left out.
func (t *table) startsWithInterval() bool {
	return len(t.Columns) >= document.IntervalColumns &&
		!slices.ContainsFunc(t.columns[:min(len(t.columns), document.IntervalColumns)], func(col column) bool { return col.node.directive != "column" })
}

// cite notes a reference, so that it never points to a chart that is not drawn.
func (c *composer) cite(target string) {
	if c.cited == nil {
		c.cited = map[string]bool{}
	}
	c.cited[target], c.cited[c.ownPart(target)] = true, true
}

// setAsideIdleCharts takes out the charts that show nothing new, unless the user wrote them or the text
// refers to them. One that prints its figures stays as a table.
func (c *composer) setAsideIdleCharts() {
	var drawn []*document.Chart
	for i := range c.sections {
		section := &c.sections[i]
		var kept []document.Block
		for _, block := range section.Blocks {
			switch chart, isChart := block.(*document.Chart); {
			case !isChart:
				kept = append(kept, block)
			case chart.ShowsSomething() && (!chart.Once || !slices.ContainsFunc(drawn, chart.Repeats)),
				c.cited[chart.ID], !strings.HasPrefix(c.places[chart.ID].File, BuiltIn):
				if kept = append(kept, block); !section.Omitted {
					drawn = append(drawn, chart)
				}
			case chart.Tabled:
				kept = append(kept, &chart.Exhibit)
			default:
				section.Undrawn = append(section.Undrawn, chart)
			}
		}
		section.Blocks = kept
	}
}
