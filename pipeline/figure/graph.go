package figure

import (
	"maps"
	"slices"

	"github.com/annuary/annuary/pipeline/internal/diag"
)

// Graph is a finished calculation. Nothing changes it; Extend starts a new one from it.
type Graph struct {
	figures []*Figure
	byID    map[ID]*Figure
	checks  []Check
	facts
}

// facts are what a graph holds beside its figures.
type facts struct {
	lists   map[ID][]Item
	words   map[ID]string
	offered map[ID]Offer

	warnings  diag.List
	omissions []string
	transient []ID
	foreseen  catalogue
}

func (f facts) clone() facts {
	f.lists, f.words, f.offered = maps.Clone(f.lists), maps.Clone(f.words), maps.Clone(f.offered)
	for id, list := range f.lists {
		f.lists[id] = slices.Clip(list)
	}
	f.warnings, f.omissions, f.transient = slices.Clip(f.warnings), slices.Clip(f.omissions), slices.Clip(f.transient)
	f.foreseen = f.foreseen.clone()
	return f
}

// Figures lists every figure, in the order of definition.
func (g *Graph) Figures() []*Figure { return slices.Clone(g.figures) }

// Figure returns the figure with that id, or nil.
func (g *Graph) Figure(id ID) *Figure { return g.byID[id] }

// IDs lists the id of every figure.
func (g *Graph) IDs() []ID {
	ids := make([]ID, len(g.figures))
	for i, f := range g.figures {
		ids[i] = f.ID
	}
	return ids
}

// Checks lists every check, passed or not.
func (g *Graph) Checks() []Check { return slices.Clone(g.checks) }

// List returns a list that a section made for templates.
func (f facts) List(id ID) []Item { return slices.Clip(f.lists[id]) }

// Word returns a name, a date or a phrase that a section made for templates.
func (f facts) Word(id ID) (string, bool) {
	word, ok := f.words[id]
	return word, ok
}
