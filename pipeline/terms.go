package pipeline

import (
	"sync"

	"github.com/annuary/annuary/pipeline/internal/diag"
)

// applyTerms gives the composed documents their glossaries, and the plan's own names for things.
func (r *run) applyTerms() {
	d, own := r.report, r.terms
	d.Subtitle = own.Label(d.Subtitle)
	var labels sync.WaitGroup
	labels.Go(func() { d.Figures = own.Graph(d.Figures) })
	defer labels.Wait()
	d.Sections, d.Guide = own.Apply(d.Sections), own.Guide(d.Guide)
	for i := range r.groupReports {
		r.groupReports[i].sections = own.Apply(r.groupReports[i].sections)
	}
	// The settings are written for the valuation report, and the firm's for all of its clients.
	shared := func(at diag.Position) bool { return r.publication != nil || diag.InFirm(at) }
	for _, warning := range own.Unused(shared) {
		r.warnings = append(r.warnings, warning.Error())
	}
}
