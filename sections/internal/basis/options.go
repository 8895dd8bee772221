package basis

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/english"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/wording"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// optionalProvisions states the one-time increases, the DROP and the conversions.
func optionalProvisions(e *ledger.Entity) {
	p := &e.Plan.Provisions
	questionIncreases(e)
	for _, o := range p.OneTimeIncreases {
		label := cmp.Or(o.Label, "One-time increase")
		id := listed(e, "provision.one_time_increases", "provision.one_time_increase", o.Name, label)
		e.Now.Word(id+".date", o.Date.Long())
		if !o.InCensusOf(e.Now.Calendar()) {
			e.Now.Word(id+".to_come", "yes")
		}
		if p.DROP != nil && (o.MembersInDROP != "" || !o.InCensusOf(e.Now.Calendar().Prior())) {
			e.Now.Word(id+".members_in_drop", cmp.Or(o.MembersInDROP, "excluded"))
		}
		setting(e, id+".rate", label+": rate", o.Rate, wording.Share)
		setting(e, id+".first_dollars", label+": part of a pension that rises", o.FirstDollars, wording.Dollars)
		setting(e, id+".amount", label+": yearly amount", o.Amount, wording.Dollars)
	}
	if p.DROP != nil {
		e.Now.Word("provision.drop", "yes")
		setting(e, "provision.drop.interest", "Interest on DROP accounts", p.DROP.Interest, wording.Share)
		setting(e, "provision.drop.contribution", "Member contribution in DROP", p.DROP.Contribution, wording.Dollars)
	}
	for _, c := range p.Conversions {
		label := cmp.Or(c.Label, english.Label(c.Name))
		id := listed(e, "provision.conversions", "provision.conversion", c.Name, label)
		e.Now.Word(id+".name", c.Name)
		setting(e, id+".interest", label+": interest", c.Interest, wording.Share)
		setting(e, id+".mortality", label+": mortality", c.Mortality, wording.Share)
		setting(e, id+".increase", label+": yearly increase", c.Increase, wording.Share)
	}
}

// optionalAssumptions states what members elect, the loads, and the tiers of ultimate entry age.
func optionalAssumptions(e *ledger.Entity) {
	a := &e.Plan.Assumptions
	setting(e, "assumption.load", "Load on all benefits", a.Load, wording.Share)
	setting(e, "assumption.child_age", "Age of a child when the pension starts", a.ChildAge, wording.Years)
	if e.Plan.Provisions.DROP != nil {
		e.Now.Word("assumption.drop.normal_cost", cmp.Or(a.DROP.NormalCost, "stops"))
		setting(e, "assumption.drop.years", "Years in DROP", a.DROP.Years, wording.Years)
	}
	for _, b := range e.Plan.Provisions.Benefits {
		if i := slices.IndexFunc(a.Benefits, func(assumed plan.BenefitAssumptions) bool { return assumed.Name == b.Name }); i >= 0 {
			elections(e, benefitLabel(e, b), a.Benefits[i])
		}
	}
	if a.Method == plan.UltimateEntryAge {
		ultimateTiers(e)
	}
}

func elections(e *ledger.Entity, label string, assumed plan.BenefitAssumptions) {
	p := &e.Plan.Provisions
	id := listed(e, "assumption.benefits", "assumption.benefit", assumed.Name, label)
	setting(e, id+".share", label+": share who take it", assumed.Share, wording.Share)
	setting(e, id+".load", label+": load", assumed.Load, wording.Share)
	var others []string
	for _, b := range p.Benefits {
		if slices.ContainsFunc(assumed.InsteadOf, func(t plan.Text) bool { return t.Text == b.Name }) {
			others = append(others, "“"+benefitLabel(e, b)+"”")
		}
	}
	if others != nil {
		e.Now.Word(id+".instead_of", english.Series(slices.Compact(others), "or"))
	}
	for _, name := range inFileOrder(assumed.Forms) {
		form := "Life annuity"
		if i := slices.IndexFunc(p.Forms, func(f plan.Form) bool { return strings.EqualFold(f.Name, name) }); i >= 0 {
			form = formLabel(p.Forms[i])
		}
		setting(e, listed(e, id+".forms", id+".form", name, form), label+": share who elect "+form, assumed.Forms[name], wording.Share)
	}
}

func ultimateTiers(e *ledger.Entity) {
	p, given := &e.Plan.Provisions, e.Plan.Assumptions.UltimateTier
	label := func(name string) string {
		tier, _ := p.TierOf(name, 0)
		return p.Tiers[tier].Title()
	}
	switch {
	case len(p.Tiers) == 0:
	case len(given) == 0:
		e.Now.Word("assumption.newest_tier", label(e.Plan.EntrantTier()))
	default:
		for _, name := range slices.Sorted(maps.Keys(given)) {
			e.Now.Word(listed(e, "assumption.ultimate_tiers", "assumption.ultimate_tier", name, label(name)), label(given[name].Text))
		}
	}
}
