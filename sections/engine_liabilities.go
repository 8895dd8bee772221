package sections

import "github.com/annuary/annuary/pipeline/plan"

// engineLiabilities is the engine's valuation of one year on one basis, or nil when there is none.
func engineLiabilities(*calculation, int, string) []plan.Liability { return nil }
