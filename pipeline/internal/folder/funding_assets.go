package folder

import (
	"cmp"
	"fmt"

	"github.com/annuary/annuary/pipeline/plan"
)

func (c policyCheck) assetMethod(a plan.AssetMethod) {
	if n := a.StatementTolerance; n.Value.IsNegative() {
		c.refuse(n.At, "the statement's tolerance is negative", "Write the dollars by which its totals may be out, in either direction.")
	}
	c.share(a.Recognition, "the share recognized")
	c.corridor(a)
	c.whole(a.Years, "the period of recognition", 1, 30)
	switch {
	case a.Method == "write_up" && !a.Recognition.Given():
		c.refuse(a.At, "a write-up needs the share that it recognizes each year", `Add recognition = "20%", say.`)
	case a.Method == "deferred" && !a.Years.Given():
		c.refuse(a.At, "the deferred method needs the years over which it recognizes a gain or loss", "Add years = 5, say.")
	case a.Method == "expected_actuarial" && !a.Years.Given():
		c.refuse(a.At, "smoothing against the expected actuarial value needs the years over which it recognizes a base", "Add years = 5, say.")
	case a.OffsetBases && a.Method != "expected_actuarial" && a.Method != "market" && a.Method != plan.SharedValue:
		c.refuse(a.At, "only the bases of the expected_actuarial method can offset each other", `Set method = "expected_actuarial", or offset_bases = false.`)
	case a.Method == "" && (a.Years.Given() || a.Corridor.Given() || a.CorridorBelow.Given() || a.CorridorAbove.Given()):
		c.refuse(a.At, "years and corridor have no effect on assets at market value", `Add method = "deferred", or remove them.`)
	case a.Method != "write_up" && a.Restart != nil && a.Restart.Adopted > a.Restart.AsOf:
		c.refuse(a.Restart.At, "only a write-up can be restarted as of an earlier year", "Set as_of to this valuation's year.")
	case a.Method == "" && a.Recognition.Given():
		c.refuse(a.Recognition.At, "recognition has no effect on assets at market value", `Add method = "write_up", or remove it.`)
	}
	if r := a.Restart; r != nil && (r.AsOf < earliestYear || r.Adopted != 0 && (r.Adopted < r.AsOf || r.Adopted-r.AsOf > longestPeriod)) {
		c.refuse(r.At, fmt.Sprintf("a restart as of %d cannot be adopted in %d", r.AsOf, cmp.Or(r.Adopted, r.AsOf)), "Write both as valuation years, with as_of not after adopted.")
	}
}

// widestBelow tells a distance from market value, such as 20%, from a share of it, such as 80%.
const widestBelow = 0.5

func (c policyCheck) corridor(a plan.AssetMethod) {
	const distance = `Write how far the limit is from market value: "20%" for a limit of 80% or 120% of it.`
	c.share(a.Corridor, "the corridor")
	if r := a.CorridorBelow; r.Float() < 0 || r.Float() > widestBelow {
		c.refuse(r.At, "corridor_below must be from 0% to 50%", distance)
	}
	if r := a.CorridorAbove; r.Float() < 0 || r.Float() >= 1 {
		c.refuse(r.At, "corridor_above must be at least 0% and under 100%", distance)
	}
	if a.Corridor.Given() && a.CorridorBelow.Given() && a.CorridorAbove.Given() {
		c.refuse(a.Corridor.At, "corridor has no effect beside both corridor_below and corridor_above", "Remove corridor, or change the limits by those two keys.")
	}
}
