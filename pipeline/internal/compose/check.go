package compose

import "cmp"

// Check finds the faults in templates that need no figure to show. It reads the additions, and whatever
// the report includes under no condition, since Report is sure to reach those.
func Check(templates Templates) error {
	c := &composer{source: templates.Find, own: templates.Own, templates: map[string]*template{}}
	c.loadAdditions(templates.Additions)
	seen := map[*template]bool{}
	var follow func(include *node)
	follow = func(include *node) {
		t := c.included(include)
		if t == nil || seen[t] {
			return
		}
		seen[t] = true
		for _, n := range t.nodes {
			if n.directive == "include" || n.directive == "include?" {
				follow(n)
			}
		}
	}
	root := cmp.Or(templates.Root, ReportRoot)
	if follow(&node{text: root}); root == ReportRoot {
		follow(formulas)
	}
	return c.problems.Err()
}
