package fiscalnote

import (
	"cmp"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
)

// graft copies figures of another valuation into the note, each with all that it rests on. What the
// valuation has in common with current law is shared, so that an input has one cell in the workbook.
type graft struct {
	*writer
	from  *figure.Graph
	stem  figure.ID
	title string
	taken map[figure.ID]figure.ID
}

func (w *writer) graftOf(from *figure.Graph, stem figure.ID, title string) *graft {
	if w.grafts[from] == nil {
		w.grafts[from] = &graft{w, from, stem, title, map[figure.ID]figure.ID{}}
	}
	return w.grafts[from]
}

// take gives the id in the note of a figure that the valuation has.
func (g *graft) take(id figure.ID) figure.ID {
	if g.from == g.Law.Figures {
		return id
	}
	if g.taken[id] == "" {
		g.taken[id] = g.copy(g.from.Figure(id))
	}
	return g.taken[id]
}

func (g *graft) copy(f *figure.Figure) figure.ID {
	id, label, law := g.stem+"."+f.ID, f.Label+" ("+g.title+")", g.Law.Figures.Figure(f.ID)
	var d *figure.Definition
	switch {
	case f.Formula != nil:
		text := f.Formula.Rename(func(name string) string { return string(g.take(figure.ID(name))) }).String()
		if law != nil && law.Formula != nil && law.Formula.String() == text {
			return f.ID
		}
		d = g.scope.FormulaAt(f.At, id, label, f.Unit, text)
	case law != nil && law.Kind == f.Kind && law.At == f.At && law.Value.Equal(f.Value):
		return f.ID
	case f.Kind == figure.Input && f.At.File != "":
		d = g.scope.Input(id, label, f.Unit, plan.Number{Value: f.Value, At: f.At})
	case f.Kind == figure.Census:
		d = g.scope.Counted(id, label, f.Unit, f.Value, f.Note)
	default:
		d = g.scope.Valued(id, label, f.Unit, f.Value.InexactFloat64(), f.Note)
	}
	d.Places(f.Places).Noted(cmp.Or(f.Note, f.Reason))
	return id
}

// InValuation is the id that a figure of the note has in the valuation that it comes from.
func InValuation(id figure.ID) figure.ID {
	rest := string(id)
	if named, ok := strings.CutPrefix(rest, CasesName+"."); ok {
		_, rest, _ = strings.Cut(named, ".")
	}
	for _, stem := range []string{lowerName, higherName, "note.as_imported"} {
		rest = strings.TrimPrefix(rest, stem+".")
	}
	return figure.ID(rest)
}

// Shaping lists the note's copies of the inputs that a function finds in each valuation. Call what it
// returns once the note has its graph.
func (n *Note) Shaping(inValuation func(*figure.Graph) []figure.ID) func(*figure.Graph) []figure.ID {
	return func(g *figure.Graph) []figure.ID {
		ids := inValuation(n.Law.Figures)
		for _, c := range n.Proposals {
			for _, id := range inValuation(c.After.Figures) {
				if own := c.After.Stem + "." + id; g.Figure(own) != nil {
					id = own
				}
				if g.Figure(id) != nil && !slices.Contains(ids, id) {
					ids = append(ids, id)
				}
			}
		}
		return ids
	}
}
