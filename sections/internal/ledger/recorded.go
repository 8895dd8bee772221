package ledger

import (
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
)

// Recorded is what the folder itself gives for a year, whatever this build calculates.
func Recorded(v *Valuation, id figure.ID) plan.Number {
	return RecordedIn(v.Entity.Plan, v.YearsAgo, id)
}

// LastReported is Recorded for the last valuation.
func LastReported(p *plan.Plan, id figure.ID) plan.Number {
	return RecordedIn(p, p.Valuation.Calendar().Period(), id)
}

// RecordedIn is Recorded for a plan whose books are not yet open.
func RecordedIn(p *plan.Plan, yearsAgo int, id figure.ID) plan.Number {
	for _, entry := range p.Entries {
		if entry.YearsAgo == yearsAgo && entry.Figure == string(id) {
			return entry.Number
		}
	}
	return plan.Number{}
}
