package rules

import (
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// Check refuses a rule that replaces or uses an id that cannot exist.
func Check(e *ledger.Entity) {
	for _, rule := range e.RulesInForce() {
		if id := figure.ID(rule.Name); !e.Book.Foreseen(id) {
			e.Book.RefuseUnknownRule(rule)
		}
		if !rule.IsOverride() {
			e.Book.CheckNames(rule.Formula.At, "the rule for "+rule.Name, rule.Formula.Text)
		}
	}
}
