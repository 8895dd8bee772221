package compose

import (
	"maps"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/diag"
)

// endPoint, after the name of its root, is a point that every document has, whatever its templates.
const endPoint = ".end"

func (c *composer) loadAdditions(names []string) {
	for _, name := range names {
		t, err := c.load(name)
		if c.problems.Merge(err); t == nil {
			continue
		}
		for _, n := range t.nodes {
			switch {
			case n.directive == "at":
				c.additions = append(c.additions, n)
			case n.directive != "" || n.text != "":
				c.problems.Add(n.at, "this line of an addition is at no point", "Put it between @at POINT and @end.")
			}
		}
	}
}

// addAt runs the additions at a point, and reports whether they gave any line.
func (c *composer) addAt(point string, s scope, handle handler) bool {
	before := c.lines
	c.points[point] = true
	for _, n := range c.additions {
		if n.text == point {
			c.run(n.body, s, handle)
		}
	}
	return c.lines > before
}

func (c *composer) warnOfUnusedAdditions(owns func(point string) bool) {
	for _, n := range c.additions {
		forOthers := n.isBuiltIn() || diag.InFirm(n.at) && c.declares(pointPart, n.text)
		if !c.points[n.text] && !forOthers && (owns == nil || owns(n.text)) {
			c.b.Warn(n.at, "this report has no point "+n.text+", so these lines are left out", diag.Suggest(n.text, slices.Collect(maps.Keys(c.points))))
		}
	}
}

func (n *node) isBuiltIn() bool { return strings.HasPrefix(n.at.File, BuiltIn) }
