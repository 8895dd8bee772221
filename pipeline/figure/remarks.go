package figure

import (
	"slices"

	"github.com/annuary/annuary/pipeline/plan"
)

// What a calculation says beside its figures.

// Warn records something that the calculation doubts, but can go on with.
func (b *Builder) Warn(at plan.Position, cause, remedy string) { b.warnings.Add(at, cause, remedy) }

// Warnings lists what the calculation doubted.
func (g *Graph) Warnings() []plan.Problem { return slices.Clone(g.warnings) }

// Omit records, in a sentence, what the report leaves out and for want of which input.
func (b *Builder) Omit(sentence string) { b.omissions = append(b.omissions, sentence) }

// Omissions lists those sentences.
func (g *Graph) Omissions() []string { return slices.Clone(g.omissions) }

// Transient marks families of figures that no later year looks back to.
func (b *Builder) Transient(families ...ID) { b.transient = append(b.transient, families...) }

// Carried reports whether one of this year's figures belongs in next year's history.
func (g *Graph) Carried(id ID) bool {
	_, id = SplitGroup(id)
	return !slices.ContainsFunc(append([]ID{"check", unruledName}, g.transient...), func(family ID) bool {
		_, under := cutPrefix(id, family)
		return under
	})
}
