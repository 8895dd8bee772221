package folder

import (
	"fmt"
	"slices"

	"github.com/annuary/annuary/pipeline/internal/settings"
)

// doubtRegrouping warns where last year's settings have other cost groups than this year's, since
// last year is then worked out again on settings that it did not have. Kept is nil without prior/.
func (r *reader) doubtRegrouping(tree, kept *settings.Node) {
	now, was := tree.Get(groupKey), kept.Get(groupKey)
	for _, name := range was.Keys() {
		if now.Get(name) == nil {
			r.warnings.Add(was.Get(name).At, fmt.Sprintf("last year had the cost group %s and this year does not, so its settings are not used, and nothing carries on its history", name),
				"If it was renamed, rename it here too. If it was merged, add its amounts in history/ to those of whatever took it over, give any period or rate that only it had, and then remove its table here.")
		}
	}
	if kept == nil || was != nil {
		return
	}
	for _, name := range now.Keys() {
		own := now.Get(name).Without("funding", "change")
		if slices.ContainsFunc([]string{"valuation", "provisions", "assumptions", "funding", rulesKey}, func(key string) bool { return len(own.Get(key).Keys()) > 0 }) && own.Get(priorKey) == nil {
			r.warnings.Add(now.Get(name).At, fmt.Sprintf("%s/ has no cost groups, so the group %s is taken to have had its own settings last year too, and they count as no change", PriorDir, name),
				fmt.Sprintf("Declare [%s.%s] in %s/cost_groups.toml, with only the settings that it had last year.", groupKey, name, PriorDir))
		}
	}
}
