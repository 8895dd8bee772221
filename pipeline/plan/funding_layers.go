package plan

import "fmt"

// Layers amortizes each year's change in the unfunded liability apart, over a closed period. A
// source without terms of its own takes those of the Amortization.
type Layers struct {
	Initial     LayerTerms `toml:"initial"`
	Experience  LayerTerms `toml:"experience"`
	Assumptions LayerTerms `toml:"assumptions"`
	Provisions  LayerTerms `toml:"provisions"`
	// Contributions gives contributions above or below the schedule a layer of their own. Without
	// it they are part of the year's experience.
	Contributions *LayerTerms `toml:"contributions"`
	// FreshStart is the terms of the one layer that takes the place of all the others, in the
	// valuation of FreshStartIn, and in a surplus if InSurplus says so.
	FreshStart   LayerTerms `toml:"fresh_start"`
	FreshStartIn Number     `toml:"fresh_start_in"`
	InSurplus    string     `toml:"in_surplus" choices:"kept,fresh_start"`

	Year    int     `toml:"-"` // of this valuation
	Carried []Layer `toml:"-"` // last year's, from history
}

// LayerTerms is how one source's layers are paid.
type LayerTerms struct {
	At     Position
	Method string `toml:"method" choices:"level_dollar,level_percent"`
	Years  Number `toml:"years"`
	Growth Rate   `toml:"growth"`
	// PaidAfter is when in each year the payment is made: 0 at its start, 0.5 through it. By
	// default it is when the contribution is.
	PaidAfter Number `toml:"paid_after"`
}

// LayerSource is what gave rise to a layer.
type LayerSource string

// The sources of layers.
const (
	InitialLayer       LayerSource = "initial"
	ProvisionsLayer    LayerSource = "provisions"
	AssumptionsLayer   LayerSource = "assumptions"
	ContributionsLayer LayerSource = "contributions"
	ExperienceLayer    LayerSource = "experience"
	FreshStartLayer    LayerSource = "fresh_start"
)

// LayerSources lists the sources, in the order that one year's layers are shown.
func LayerSources() []LayerSource {
	return []LayerSource{InitialLayer, FreshStartLayer, ProvisionsLayer, AssumptionsLayer, ContributionsLayer, ExperienceLayer}
}

// Terms is what the policy says of one source, before any default.
func (l *Layers) Terms(source LayerSource) LayerTerms {
	switch {
	case source == InitialLayer:
		return l.Initial
	case source == FreshStartLayer:
		return l.FreshStart
	case source == ProvisionsLayer:
		return l.Provisions
	case source == AssumptionsLayer:
		return l.Assumptions
	case source == ContributionsLayer && l.Contributions != nil:
		return *l.Contributions
	}
	return l.Experience
}

// Layer is one amortization base.
type Layer struct {
	Source      LayerSource
	Established int // a valuation year
	Last        int // the valuation that sets its last payment
}

// Stem starts the ids of the layer's figures.
func (l Layer) Stem() string { return fmt.Sprintf("layer.%s.y%d", l.Source, l.Established) }
