package outlook

import (
	"fmt"
	"slices"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// solvency applies the assets to members' own contributions, then to those who have left service or
// entered DROP, and last to the rest of what active members have earned.
func solvency(e *ledger.Entity) {
	for yearsAgo, y := range e.Years(ledger.HistoryYears) {
		savings := y.Present("assets.member_savings", "census.in_service.balance")
		needs := []figure.ID{"liability.total", "liability.in_pay", "liability.deferred", "assets.actuarial"}
		if len(savings) == 0 && yearsAgo > 0 {
			needs = append(needs, "assets.member_savings")
		}
		inDROP := len(y.Present("liability.drop")) > 0
		if !inDROP && len(e.Now.Present("liability.drop")) > 0 && !y.Has("liability.active") {
			needs = append(needs, "liability.drop") // it would pass for the active members'
		}
		if !y.Shows("The solvency test", needs...) {
			continue
		}
		y.Derived().Dollars("solvency.inactive", "Liability for members in pay and deferred members", ledger.Add("liability.in_pay").If(inDROP, "liability.drop").And("liability.deferred").String())
		y.Optional().Dollars("solvency.members", "Contributions of active and non-contributing members", figure.Sum(savings[:min(1, len(savings))]...))
		y.Derived().Dollars("solvency.employer", "Employer-financed liability for active and non-contributing members", "liability.total - solvency.members - solvency.inactive")
		left := ledger.Add("assets.actuarial")
		for _, part := range []figure.Item{
			{ID: "solvency.members", Label: "members' contributions"},
			{ID: "solvency.inactive", Label: "the liability for members in pay and deferred members"},
			{ID: "solvency.employer", Label: "the employer-financed liability"},
		} {
			y.Derived().Ratio(part.ID+".covered", "Share covered of "+part.Label, 1, fmt.Sprintf("if(%s > 0, max(0, min(1, (%s) / %[1]s)), 1)", part.ID, left))
			left = append(slices.Clone(left), "-"+string(part.ID))
		}
		e.Now.List("solvency.years", y.Item())
	}
}
