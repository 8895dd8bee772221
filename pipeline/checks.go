package pipeline

import (
	"cmp"
	"fmt"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/diag"
)

// checkFailure lists the checks that failed.
type checkFailure struct{ diag.List }

func (checkFailure) Is(target error) bool { return target == ErrCheckFailed }

func failedChecks(g *figure.Graph) error {
	var failure checkFailure
	var located diag.List
	for _, check := range g.Checks() {
		if check.Passed {
			continue
		}
		texts := make([]string, 3)
		for i, id := range []figure.ID{check.Stated, check.Computed, check.Difference} {
			texts[i] = exactly(g.Figure(id))
		}
		cause := fmt.Sprintf("check failed: %s [%s]\n    stated     %20s\n    computed   %20s\n    difference %20s",
			check.Label, check.ID, texts[0], texts[1], texts[2])
		failure.Add(diag.Position{}, cause, check.Remedy)
		// Either side may be at fault, so only a caller who asks is given the line of the one that is an input.
		located.Add(cmp.Or(inputLine(g, check.Stated), inputLine(g, check.Computed)), cause, check.Remedy)
	}
	if failure.List == nil {
		return nil
	}
	return diag.WithProblems(failure, located)
}

// inputLine is where a figure was typed, when it comes from one input alone.
func inputLine(g *figure.Graph, id figure.ID) diag.Position {
	switch f := g.Figure(id); {
	case f == nil:
	case f.Kind == figure.Input:
		return f.At
	case f.Formula != nil && len(f.Formula.Names()) == 1:
		return inputLine(g, figure.ID(f.Formula.Names()[0]))
	}
	return diag.Position{}
}

// exactly prints a figure with enough decimals that a difference in cents is not shown as zero.
func exactly(f *figure.Figure) string {
	const mostPlaces = 6
	format, finest := f.Format(), figure.Format{Unit: f.Unit, Places: mostPlaces}
	for format.Places < mostPlaces && !format.Printed(f.Value).Equal(finest.Printed(f.Value)) {
		format.Places += 2
	}
	return f.Text(format)
}
