package folder

import (
	"fmt"
	"maps"
	"slices"

	"github.com/annuary/annuary/pipeline/plan"
)

const mostRatePlaces = 6

func needsPaymentPayroll(f *plan.Funding) bool {
	return f.Contribution.PercentOf == "payment_year" || f.Rates != nil || f.RateLimits != nil || f.LayerLag() > 0
}

// contribution checks the tables that say how the contribution is found, and what the employer pays.
func (c policyCheck) contribution(f *plan.Funding) {
	c.spreadMethod(f)
	if r := f.Rates; r != nil {
		c.whole(r.Places, "the rates' decimal places", 0, mostRatePlaces)
		c.apart(r.At, "rates", amendments(f)...)
		if f.Contribution.PercentOf == "valuation" || f.Contribution.PercentInterestYears.Given() {
			c.refuse(r.At, "the rates are the percentages of payroll, so percent_of and percent_interest_years have no effect", "Remove them from [funding.contribution].")
		}
	}
	for _, o := range f.Outside {
		if !layerName.MatchString(o.Name) {
			c.refuse(o.At, fmt.Sprintf("%q cannot name an outside contribution", o.Name), "Use lower-case letters, digits and underscores, and start with a letter.")
		}
	}
	payers := []fundingTable{{"fixed_rate", f.FixedRate != nil}, {"appropriation", f.Appropriation != nil}}
	if s := f.Schedule; s != nil {
		c.apart(s.At, "schedule", append(payers, fundingTable{"target", f.Target != nil}, fundingTable{"rate_limits", f.RateLimits != nil}, fundingTable{"method", f.Method != nil})...)
		c.schedule(s.Amounts, "the schedule's amounts")
		if len(s.Amounts) == 0 {
			c.refuse(s.At, "the schedule has no amounts", "Write amounts = { 2027 = 1_500_000 }, say.")
		}
		if s.Step.Given() && s.Growth.Given() {
			c.refuse(s.At, "the schedule has both a step and a growth", "Remove one of them.")
		}
		if s.Step.Given() && s.Step.Value.IsPositive() && s.Step.Float() < 1 {
			c.refuse(s.Step.At, "the schedule's step is in dollars", "For a percentage, write growth.")
		}
	}
	if t := f.Target; t != nil {
		c.apart(t.At, "target", append(payers, fundingTable{"method", f.Method != nil})...)
		c.within(t.Ratio.Number, "the target funded ratio", 0.1, 2)
		c.whole(t.Year, "the target's year", earliestYear, float64(c.year+longestPeriod))
	}
	if l := f.RateLimits; l != nil {
		c.apart(l.At, "rate_limits", payers...)
		c.rateLimits(l)
	}
}

func (c policyCheck) rateLimits(l *plan.RateLimits) {
	c.share(l.Rise, "the largest rise in the rate")
	c.share(l.Fall, "the largest fall in the rate")
	c.share(l.Minimum, "the lowest rate")
	c.within(l.Maximum.Number, "the highest rate", l.Minimum.Float(), 10)
	if !l.Rise.Given() && !l.Fall.Given() && !l.Minimum.Given() && !l.Maximum.Given() {
		c.refuse(l.At, "no limit is given", `Add rise = "1%", say, or remove the table.`)
	}
}

func (c policyCheck) spreadMethod(f *plan.Funding) {
	m := f.Method
	if m == nil {
		return
	}
	c.whole(m.Places, "the normal cost rate's decimal places", 0, mostRatePlaces)
	c.whole(m.FrozenIn, "the year in which the liability was frozen", earliestYear, float64(c.year))
	c.apart(m.At, "method", append(amendments(f), fundingTable{"assumption_phase_in", f.AssumptionPhaseIn != nil}, fundingTable{"fixed_rate", f.FixedRate != nil})...)
	switch {
	case m.Name == plan.FrozenInitialLiability && !m.FrozenIn.Given():
		c.refuse(m.At, "the method needs the valuation whose unfunded liability was frozen", fmt.Sprintf("Add frozen_in = %d to freeze it now, or the year in which that was done.", c.year))
	case m.Name == plan.FrozenInitialLiability && f.Layers != nil && (f.Layers.Investment != nil || f.Layers.Contributions != nil):
		c.refuse(m.At, "under this method only changes, and contributions off schedule, make layers",
			"Remove investment and contributions from [funding.layers]. The terms of experience serve for the second.")
	case m.Name != plan.Aggregate:
	case m.FrozenIn.Given():
		c.refuse(m.FrozenIn.At, "the aggregate method freezes no liability", "Remove frozen_in.")
	case f.Amortization.At.File != "" || f.Layers != nil:
		c.refuse(m.At, "the aggregate method has no unfunded liability to amortize", "Remove [funding.amortization] and any [funding.layers].")
	}
}

// fundingTable is a table under [funding], and whether the policy has it.
type fundingTable struct {
	name string
	set  bool
}

// amendments are the mechanisms that pay or defer a part of the accrued method's normal cost.
func amendments(f *plan.Funding) []fundingTable {
	return []fundingTable{{"excess", f.Excess != nil}, {"enhancement", f.Enhancement != nil}, {"cola_phase_in", f.COLAPhaseIn != nil}}
}

func (c policyCheck) apart(at plan.Position, name string, others ...fundingTable) {
	for _, other := range others {
		if other.set {
			c.refuse(at, fmt.Sprintf("[funding.%s] cannot be combined with [funding.%s]", name, other.name), "Remove one of the two tables. A rule can join them: see `annuary manual rules`.")
		}
	}
}

func (c policyCheck) fixedRate(f *plan.Funding) {
	r := f.FixedRate
	if r == nil {
		return
	}
	c.share(r.Rate, "the fixed rate")
	c.schedule(r.Rates, "the fixed rates")
	for _, year := range slices.Sorted(maps.Keys(r.Rates)) {
		c.share(plan.Rate{Number: r.Rates[year]}, "the fixed rate for "+year)
	}
	c.schedule(r.NormalCostRates, "the normal cost rates")
	for _, year := range slices.Sorted(maps.Keys(r.NormalCostRates)) {
		c.share(plan.Rate{Number: r.NormalCostRates[year]}, "the normal cost rate for "+year)
	}
	if len(r.NormalCostRates) == 1 {
		c.refuse(r.At, "normal_cost_rates has one year, and only its changes from year to year count",
			`Give the coming year's rate too, as in { 2027 = "12.2%", 2032 = "11.9%" }.`)
	}
	if r.Rate.Given() == (len(r.Rates) > 0) {
		c.refuse(r.At, "a fixed rate needs either rate or rates", `Write rate = "14%", or rates = { 2027 = "14%", 2028 = "15%" }.`)
	}
	if f.Appropriation != nil {
		c.refuse(r.At, "a fixed rate and an appropriation both say what is paid", "Remove one of the two tables.")
	}
}
