package valuation

import (
	"cmp"
	"slices"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/wording"
)

// warnOfForgotten names the settings that the provisions depend on and that were left to a default which
// few plans would choose. Writing the default out ends each warning.
func warnOfForgotten(s *plan.Settings, c *census.Census) (warnings diag.List) {
	p, a := &s.Provisions, &s.Assumptions
	if p.COLA.At.File != "" && p.COLA.Rate.Text == "" {
		warnings.Add(p.COLA.At, "the cost-of-living increases have no rate, so pensions are assumed not to rise", `Add rate = "2%", say, or rate = 0 if that is meant.`)
	}
	if !slices.ContainsFunc(c.Members, func(m census.Member) bool { return m.Status.InService() }) {
		return warnings
	}
	tiers, words := p.Tiers, wording.Of(s)
	if len(tiers) == 0 {
		tiers = []plan.Tier{{}}
	}
	uses := func(name string) bool {
		return slices.ContainsFunc(tiers, func(tier plan.Tier) bool { return words.Uses(tier, name) })
	}
	if a.PayIncrease.Text == "" && slices.ContainsFunc([]string{"pay", "salary", "final_average_pay"}, uses) {
		warnings.Add(cmp.Or(a.At, p.At), "there is no pay_increase, so pay is assumed never to rise, and the plan's formulas depend on pay",
			`Add pay_increase = "3.5%", say, under [assumptions], or pay_increase = 0 if that is meant.`)
	}
	for _, account := range p.Accounts {
		if account.Interest.Text == "" {
			warnings.Add(account.At, "the account "+account.Name+" has no interest, so it earns none", `Add interest = "4%", say, or interest = 0 if that is meant.`)
		}
	}
	limits := p.PayLimits
	for _, tier := range tiers {
		limits = slices.Concat(limits, tier.PayLimits)
	}
	for _, schedule := range p.Schedules {
		if len(a.Growth[schedule.Name]) == 0 && slices.ContainsFunc(limits, func(limit plan.Text) bool { return limit.Text == schedule.Name }) {
			warnings.Add(schedule.At, "the pay limit "+schedule.Name+" has no growth, so it is assumed to stay at its last amount for ever",
				"Add growth."+schedule.Name+` = { 2000 = "2.5%" }, say, under [assumptions], or a rate of 0 if that is meant.`)
		}
	}
	return warnings
}
