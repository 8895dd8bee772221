package outlook

import (
	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// pensions is some members in pay, and what they draw in a year.
type pensions struct{ lives, dollars float64 }

func (p *pensions) add(lives float64, benefit census.Cents) {
	p.lives += lives
	p.dollars += float64(lives * benefit.Dollars())
}

// rollChanges follows each pension from last year's census to this year's. A survivor who is paid
// under the member's id is one pension removed and another added.
func rollChanges(r census.Review) (added, removed pensions, increases float64) {
	continues := func(was, now *census.Member) bool {
		return was.Status.InPay() && now.Status.InPay() && (was.Status == census.Beneficiary) == (now.Status == census.Beneficiary)
	}
	kept := make([]float64, len(r.Prior.Members))
	for i := range r.Current.Members {
		now, lives := &r.Current.Members[i], 0.0
		if j := r.Match.ToPrior[i]; j != census.None && continues(&r.Prior.Members[j], now) {
			was := &r.Prior.Members[j]
			lives = min(was.Weight, now.Weight)
			kept[j], increases = lives, increases+float64(lives*(now.Benefit-was.Benefit).Dollars())
		}
		if now.Status.InPay() {
			added.add(now.Weight-lives, now.Benefit)
		}
	}
	for j := range r.Prior.Members {
		if was := &r.Prior.Members[j]; was.Status.InPay() {
			removed.add(was.Weight-kept[j], was.Benefit)
		}
	}
	return added, removed, increases
}

// retireeRoll shows the retirees and beneficiaries added and removed, this year and as history has them.
func retireeRoll(e *ledger.Entity) {
	const exhibit = "The retirees added and removed"
	if e.Period() > 1 {
		if e.Review.Prior != nil {
			e.Book.Omit(exhibit + " in each year, since the censuses are two years apart.")
		}
		return
	}
	if r, s := e.Review, e.Now; r.Current == nil || r.Prior == nil {
		if !s.Has("retiree_roll.added.count") && s.Has("prior.liability.total") {
			e.LeaveOut(exhibit, "last year's census")
		}
	} else {
		const how, livesPlaces = "from matching the two censuses by member id", 6
		count := func(name figure.ID, label string, p pensions) {
			s.Counted(name+".count", "Retirees and beneficiaries "+label, figure.Count, decimal.NewFromFloat(p.lives).Round(livesPlaces), how)
			s.Counted(name+".benefit", "Yearly benefits "+label, figure.Dollars, decimal.NewFromFloat(p.dollars).Round(0), how)
		}
		added, removed, increases := rollChanges(r)
		count("retiree_roll.added", "added to the rolls", added)
		count("retiree_roll.removed", "removed from the rolls", removed)
		s.Counted("retiree_roll.increases", "Changes in the yearly benefits of those who stayed on the rolls", figure.Dollars, decimal.NewFromFloat(increases).Round(0), how)
	}
	for _, y := range e.Years(ledger.HistoryYears) {
		moves := []figure.ID{"retiree_roll.added.count", "retiree_roll.added.benefit", "retiree_roll.removed.count", "retiree_roll.removed.benefit"}
		if len(y.Present(moves...)) > 0 && y.Completes(exhibit, append(moves, "census.in_pay.count", "census.in_pay.benefit")...) {
			y.Derived().Dollars("retiree_roll.average", "Average yearly benefit", "census.in_pay.benefit / census.in_pay.count")
			y.Derived().Ratio("retiree_roll.growth", "Increase in yearly benefits", 1, "census.in_pay.benefit / prior.census.in_pay.benefit - 1")
			e.Now.List("retiree_roll.years", y.FiscalItem())
		}
	}
}
