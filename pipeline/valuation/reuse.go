package valuation

import (
	"reflect"
	"slices"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/plan"
)

// arrangeLoans lets a job borrow the sums of each group of members that another values in the same
// way. A basis often changes one tier's formula, and nothing for those already retired. Jobs that
// need more than sums, as those compared for gain and loss do, value everyone.
func (a *agenda) arrangeLoans(compared ...*job) {
	var lenders, borrowers []*job
	for _, j := range a.jobs {
		switch {
		case j.accumulated:
		case j.payments || slices.Contains(compared, j):
			lenders = append(lenders, j)
		default:
			borrowers = append(borrowers, j)
		}
	}
	for _, j := range borrowers {
		j.lenders = make([]*job, len(j.tiers)*census.StatusCount)
		for _, lender := range lenders {
			j.borrowFrom(lender)
		}
		lenders = append(lenders, j)
	}
}

func (j *job) borrows(c cell) bool {
	return j.lenders != nil && j.lenders[j.group(c.status, int(c.tier))] != nil
}

func (j *job) borrowFrom(lender *job) {
	if !sameButForFormulas(j.model, lender.model) {
		return
	}
	for _, status := range census.Counted() {
		for tier := range j.tiers {
			group := j.group(status, tier)
			valuesIt := lender.lenders == nil || lender.lenders[group] == nil
			if valuesIt && j.valuesAlike(lender.model, status, tier) {
				j.lenders[group] = lender
			}
		}
	}
}

func (m *model) valuesAlike(other *model, status census.Status, tier int) bool {
	agree := func(status census.Status, tier int) bool {
		return reflect.DeepEqual(m.tiers[tier].of(status), other.tiers[tier].of(status))
	}
	if !status.InService() && (status != census.DROP || !m.costInDROP && !other.costInDROP && !m.payInDROP && !other.payInDROP) {
		return agree(status, tier)
	}
	return m.method == other.method && m.costInDROP == other.costInDROP && m.payInDROP == other.payInDROP &&
		agree(status, tier) && agree(census.Active, tier) && agree(census.Active, m.tiers[tier].ultimate)
}

// of is the rules without what cannot affect members of a status.
func (r *rules) of(status census.Status) rules {
	kept := *r
	if !status.InService() {
		kept = rules{cola: r.cola, mortality: r.mortality}
	}
	kept.held = [census.StatusCount][][]choice{r.held[status]}
	return kept
}

// sameButForFormulas reports whether two models differ at most in their cost methods and their rules.
func sameButForFormulas(a, b *model) bool {
	return a.census == b.census && a.interest == b.interest && a.vary.Mortality == b.vary.Mortality && a.vary.Pay == b.vary.Pay &&
		slices.Equal(a.lines, b.lines) && sameBasis(withoutFormulas(a.settings), withoutFormulas(b.settings))
}

// withoutFormulas leaves out the settings that reach the engine only as compiled rules.
func withoutFormulas(s *plan.Settings) *plan.Settings {
	rest := *s
	rest.Provisions.Define, rest.Provisions.Benefits, rest.Assumptions.Define = nil, nil, nil
	rest.Provisions.Tiers = slices.Clone(s.Provisions.Tiers)
	for i := range rest.Provisions.Tiers {
		rest.Provisions.Tiers[i].Define = nil
	}
	return &rest
}

// sameBasis reports whether two settings agree in all that the engine uses.
func sameBasis(a, b *plan.Settings) bool {
	return a.Valuation.Date == b.Valuation.Date && plan.SameSettings(a.Valuation.Interest, b.Valuation.Interest) &&
		plan.SameSettings(a.Provisions, b.Provisions) && plan.SameSettings(a.Assumptions, b.Assumptions)
}
