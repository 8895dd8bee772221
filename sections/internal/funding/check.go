package funding

import (
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/assets"
	"github.com/annuary/annuary/sections/internal/ledger"
	"github.com/annuary/annuary/sections/internal/liability"
)

// Check finds what the funding policy is sure to lack, whatever the members are worth.
func Check(e *ledger.Entity) {
	f := e.Now.Policy
	for _, r := range f.Receivables {
		if !e.Now.Owns(assets.ReceivableID(r) + ".due") {
			e.CheckFormula(r.Label, r.Amount)
		}
	}
	for _, v := range e.Bases {
		if e.Source == plan.Imported && len(liability.Lines(e, 0, v.Basis.Name)) == 0 && !sameMembersValue(v) {
			refuseUnvalued(v)
		}
	}
	if f.Layers == nil {
		return
	}
	switch recorded := e.Now.Has("prior.liability.total"); {
	case e.ValuesLastYear():
		if !e.RecordsLastYear("assets") && lacksLayerBalance(e) {
			refuseWithoutPriorAssets(e)
		}
	case !e.RecordsLastYear("liability"), recorded && !e.RecordsLastYear("assets"):
		requirePriorLiability(e)
	case recorded && e.Now.Has("prior.assets.actuarial"):
		requireLayerSources(e)
	}
}
