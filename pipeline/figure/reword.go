package figure

import "slices"

// Reworded is the same calculation in other words. Label gives each label of a figure, a check or a
// list's item, and the engine's notes. Word gives each word and each rule's reason.
func (g *Graph) Reworded(label, word func(string) string) *Graph {
	next := &Graph{figures: make([]*Figure, len(g.figures)), byID: make(map[ID]*Figure, len(g.byID)), checks: slices.Clone(g.checks), facts: g.clone()}
	copies := make([]Figure, len(g.figures))
	for i, f := range g.figures {
		own := &copies[i]
		*own = *f
		if own.Label = label(f.Label); f.Reason != "" {
			own.Reason = word(f.Reason)
		}
		if f.Kind == Engine {
			own.Note = label(f.Note)
		}
		next.figures[i], next.byID[f.ID] = own, own
	}
	for i, check := range g.checks {
		next.checks[i].Label = label(check.Label)
	}
	for id, items := range g.lists {
		items = slices.Clone(items)
		for i, item := range items {
			items[i].Label = label(item.Label)
		}
		next.lists[id] = items
	}
	for id, text := range g.words {
		next.words[id] = word(text)
	}
	return next
}
