package fiscalnote

import (
	"fmt"
	"math"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/valuation"
)

// A tally counts members by what a proposal does to the value of their benefits and contributions.
type tally [len(tallyColumns)]float64

var tallyColumns = [...]figure.Item{
	{ID: "members", Label: "members"}, {ID: "affected", Label: "members affected"},
	{ID: "higher", Label: "members whose benefits are worth more"}, {ID: "lower", Label: "members whose benefits are worth less"},
	{ID: "pay_more", Label: "members who pay more"}, {ID: "pay_less", Label: "members who pay less"},
}

// newTerms says what a proposal changes in the terms on which a member contributes.
type newTerms struct{ formula, limits bool }

func newTermsOf(was, now membership) newTerms {
	return newTerms{was.contributionTerms() != now.contributionTerms(), !plan.SameSettings(was.limits(), now.limits())}
}

// contributions is the value of what a member pays because of the new terms. It leaves out what follows
// from being expected to work for more years, or fewer.
func (n newTerms) contributions(before, after valuation.Earnings) census.Cents {
	switch {
	case n.formula && !n.limits && before.FuturePay > 0:
		return after.FutureContributions - census.Cents(math.Round(float64(before.FutureContributions)*float64(after.FuturePay)/float64(before.FuturePay)))
	case n.formula || n.limits:
		return after.FutureContributions - before.FutureContributions
	}
	return 0
}

func (t *tally) add(lives float64, before, after valuation.MemberValues, terms newTerms) {
	const least = 100 // cents; less may be rounding
	benefits, contributions := after.PresentValue-before.PresentValue, terms.contributions(before.Earnings, after.Earnings)
	higher, lower, more, less := benefits >= least, benefits <= -least, contributions >= least, contributions <= -least
	for i, counts := range [len(tallyColumns)]bool{true, higher || lower || more || less, higher, lower, more, less} {
		if counts {
			t[i] += lives
		}
	}
}

// affected counts the members of each cost group, status and tier whose own values differ.
func (w *writer) affected(c Comparison) {
	if len(c.Before.Members) == 0 || len(c.After.Members) == 0 {
		return
	}
	var rows []figure.ID
	was := fundedOf(c.Before.Plan)
	for i, e := range fundedOf(c.After.Plan) {
		before, after, p := c.Before.Members[i], c.After.Members[i], &e.plan.Provisions
		tallies, terms := map[census.Status][]tally{}, map[[2]string]newTerms{} // by the tiers before and after
		for row := range after.Census.Members {
			m, tier := &after.Census.Members[row], 0
			if tallies[m.Status] == nil {
				tallies[m.Status] = make([]tally, max(1, len(p.Tiers)))
			}
			if byTier(m.Status, p) {
				tier, _ = p.TierOf(m.Tier, m.Hired)
			}
			from, to := membershipOf(&was[i].plan.Settings, m.Tier, m.Hired), membershipOf(&e.plan.Settings, m.Tier, m.Hired)
			pair := [2]string{from.tier.Name, to.tier.Name}
			if _, known := terms[pair]; !known {
				terms[pair] = newTermsOf(from, to)
			}
			tallies[m.Status][tier].add(m.Weight, before.Values[row], after.Values[row], terms[pair])
		}
		for _, status := range census.Counted() {
			for tier, counts := range tallies[status] {
				item := figure.Item{ID: c.ID + ".who." + e.id(figure.ID(status.String())), Label: e.titled(status.Label())}
				if byTier(status, p) {
					item.ID += ".tier_" + figure.Key(p.Tiers[tier].Name)
					item.Label += ", " + p.Tiers[tier].Title()
				}
				if counts[0] > 0 {
					w.count(c, item, counts)
					rows = append(rows, item.ID)
				}
			}
		}
	}
	for _, column := range tallyColumns {
		var ids []figure.ID
		for _, row := range rows {
			ids = append(ids, row+"."+column.ID)
		}
		w.scope.Formula(c.ID+".who."+column.ID, fmt.Sprintf("All %s (%s)", column.Label, c.Label), figure.Count, figure.Sum(ids...))
	}
}

func byTier(status census.Status, p *plan.Provisions) bool {
	return status == census.Active && len(p.Tiers) > 1
}

func (w *writer) count(c Comparison, row figure.Item, counts tally) {
	w.scope.List(c.ID+".who", row)
	for i, column := range tallyColumns {
		w.scope.Counted(row.ID+"."+column.ID, fmt.Sprintf("%s: %s (%s)", row.Label, column.Label, c.Label), figure.Count, decimal.NewFromFloat(counts[i]).Round(0),
			"each member's present values of benefits and of contributions, before and after")
	}
}
