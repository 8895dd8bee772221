package pipeline

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/tieout"
)

// isCensusCell reports whether a figure rests on nothing but the census, which was generated to fit it.
func isCensusCell(g *figure.Graph, id figure.ID) bool {
	f := g.Figure(id)
	if f.Kind == figure.Census || strings.Contains(string(id), "census.") {
		return true
	}
	operands := f.Operands()
	return len(operands) > 0 && !slices.ContainsFunc(operands, func(operand figure.ID) bool { return !isCensusCell(g, operand) })
}

func TestTheManualGivesTheTieOutAsItIs(t *testing.T) {
	page, readme := textOf(t, "..", "docs/tieout.md"), textOf(t, "..", "README.md")
	eachPublication(t, func(t *testing.T, name string, r *run) {
		counts, cells := map[tieout.Outcome]int{}, 0
		for _, line := range r.tieOut {
			if line.Outcome == tieout.Ties && isCensusCell(r.report.Figures, line.Figure) {
				cells++
			} else {
				counts[line.Outcome]++
			}
		}
		row := fmt.Sprintf("| `%s` | %d | %d | %d | %d | %d | %d | %d |", name, len(r.tieOut),
			counts[tieout.Ties], cells, counts[tieout.Input], counts[tieout.Solved], counts[tieout.Misprint], counts[tieout.Miss])
		if !strings.Contains(page, row) {
			t.Errorf("docs/tieout.md lacks the row %s", row)
		}
		members := r.report.Figures.Figure("census.members")
		row = fmt.Sprintf("| `%s` | %s | %d | %d |", name, members.Text(members.Format()), counts[tieout.Ties], counts[tieout.Miss])
		if !strings.Contains(strings.ReplaceAll(readme, ",", ""), strings.ReplaceAll(row, ",", "")) {
			t.Errorf("README.md lacks the row %s", row)
		}
	})
}
