package ledger

import (
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
)

// Roles tells the workbook what some of a part's figures are for. They hold in every year and basis.
type Roles struct {
	// ValuedOn are inputs that the members were valued on, so that no formula can follow a change.
	ValuedOn Patterns
	// Projected are the figures of a run of future years.
	Projected Patterns
	// Shaping are inputs that formulas use, but that also decided which formulas there are.
	// ShapingLayers do so only where layers are projected, since each is dropped when its period ends.
	Shaping, ShapingLayers Patterns
}

// Patterns are ids, in each of which one * may stand for any text.
type Patterns []string

// Match reports whether an id fits a pattern, with or without the prefix of a year or a basis.
func (patterns Patterns) Match(id figure.ID) bool {
	_, inScope, _ := strings.Cut(string(id), ".")
	for _, pattern := range patterns {
		start, end, open := strings.Cut(pattern, "*")
		for _, name := range [...]string{string(id), inScope} {
			if rest, ok := strings.CutPrefix(name, start); ok && (rest == "" && !open || open && strings.HasSuffix(rest, end)) {
				return true
			}
		}
	}
	return false
}
