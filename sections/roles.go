package sections

import (
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// roles gathers what the parts declare.
var roles = func() (all ledger.Roles) {
	for _, part := range parts {
		all.ValuedOn = append(all.ValuedOn, part.Roles.ValuedOn...)
		all.Projected = append(all.Projected, part.Roles.Projected...)
		all.Shaping = append(all.Shaping, part.Roles.Shaping...)
		all.ShapingLayers = append(all.ShapingLayers, part.Roles.ShapingLayers...)
	}
	return all
}()

// ValuedOn reports whether an input is one that members were valued on, so that a change to it
// calls for valuing them again. That holds in every cost group, year and basis.
func ValuedOn(id figure.ID) bool {
	_, local := figure.SplitGroup(id)
	return roles.ValuedOn.Match(local)
}

// Projected reports whether a figure belongs to a run of future years: a projection, a simulation,
// GASB 67's depletion test, or the steps to a funding period.
func Projected(id figure.ID) bool {
	_, local := figure.SplitGroup(id)
	return roles.Projected.Match(local)
}

// Shaping lists the inputs that formulas use, but that also decided which formulas there are: a
// smoothing period has a line for each year, and a projection drops a layer when its period ends.
func Shaping(g *figure.Graph) []figure.ID {
	figures := g.Figures()
	projectsLayers := map[string]bool{}
	for _, f := range figures {
		if group, local := figure.SplitGroup(f.ID); !projectsLayers[group] && strings.Contains(string(local), ".layer.") && Projected(local) {
			projectsLayers[group] = true
		}
	}
	var shaping []figure.ID
	for _, f := range figures {
		if f.Kind != figure.Input || ValuedOn(f.ID) {
			continue
		}
		group, local := figure.SplitGroup(f.ID)
		if roles.Shaping.Match(local) || projectsLayers[group] && roles.ShapingLayers.Match(local) {
			shaping = append(shaping, f.ID)
		}
	}
	return shaping
}
