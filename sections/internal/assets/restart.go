package assets

import (
	"cmp"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// Restart resets the actuarial value to market, in the valuation that adopts the reset.
var Restart = &ledger.Part{
	Name:    "the restart of the actuarial value",
	Applies: func(e *ledger.Entity) bool { return RestartAdopted(e.Now) },
	Define:  func(e *ledger.Entity) { restart(e.Now) },
}

// RestartAdopted reports whether the valuation is the first to reflect a restart.
func RestartAdopted(v *ledger.Valuation) bool {
	r := v.Policy.Assets.Restart
	return r != nil && cmp.Or(r.Adopted, r.AsOf) == v.Year
}

// restart as of an earlier year develops each year since then again, from history.
func restart(v *ledger.Valuation) {
	e, back := v.Entity, v.Year-v.Policy.Assets.Restart.AsOf
	if back == 0 {
		v.Dollars("assets.restarted", "Actuarial value, restarted at market", "assets.market")
		return
	}
	start := e.Year(back)
	value := start.Ref("assets.market")
	if v.IsMain() && start.Has("assets.actuarial") {
		v.Dollars("restart.write_up", "Write-up to market value", value+" - "+start.Ref("assets.actuarial"))
		v.List("restart.start", figure.Item{ID: start.ID("")})
	}
	for yearsAgo := back - 1; yearsAgo > 0; yearsAgo-- {
		y := e.Year(yearsAgo)
		again := y.Variant(v.ID("restart"), "developed again").Required()
		again.Formula("assets.recognition", "Share recognized", figure.Percent, e.Now.Ref("assets.recognition")).Places(0)
		again.Dollars("assets.opening", "Actuarial value at the start of the year", value)
		expectedAssets(again, v)
		again.Dollars("assets.actuarial", actuarialLabel, writeUp(again))
		value = again.Ref("assets.actuarial")
		v.List("restart.years", figure.Item{ID: y.ID("")})
	}
	v.Dollars("assets.restated", "Last year's actuarial value, restated", value)
}
