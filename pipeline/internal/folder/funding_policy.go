package folder

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/plan"
)

func (r *reader) checkFunding(p *plan.Plan) {
	c := policyCheck{&r.problems, basisNames(p), p.Valuation.Calendar().Year()}
	c.policy(&p.Funding)
	c.references(&p.Funding)
	c.policy(&p.Prior.Funding)
	for i := range p.Bases {
		c.policy(&p.Bases[i].Funding)
		c.references(&p.Bases[i].Funding)
	}
}

func (c policyCheck) ramp(r *plan.Ramp, what string) {
	if r != nil {
		c.whole(r.From, "the first year of "+what, earliestYear, latestYear)
		c.share(r.Start, "the start of "+what)
	}
}

func (c policyCheck) schedule(s plan.Schedule, what string) {
	for _, key := range slices.Sorted(maps.Keys(s)) {
		if year, err := strconv.Atoi(key); err != nil || year < earliestYear || year > latestYear || strconv.Itoa(year) != key {
			c.refuse(s[key].At, fmt.Sprintf("%q is not a year, in %s", key, what), "Write each entry as YEAR = amount.")
		}
		if !s[key].Value.IsPositive() {
			c.refuse(s[key].At, fmt.Sprintf("the entry for %s in %s is not positive", key, what), "Correct it, or remove it.")
		}
	}
}

func (c policyCheck) policy(f *plan.Funding) {
	c.assetMethod(f.Assets)
	if !f.IsAggregate() {
		c.amortization(f.Amortization, cmp.Or(f.Amortization.At, f.At))
	}
	c.contribution(f)
	for _, r := range f.Receivables {
		c.within(r.PaidAfter, "the time to payment, in years,", 0, longestPeriod)
		if r.Name == "due" {
			c.refuse(r.At, `"due" cannot name a receivable`, "Choose another name.")
		}
	}
	c.layers(f)
	c.fixedRate(f)
	c.share(f.Contribution.ExpenseRate, "the expense rate")
	if n := f.Contribution.Expenses; n.Value.IsNegative() {
		c.refuse(n.At, "expenses are negative", "Write the amount expected in the coming year.")
	}
	c.whole(f.Contribution.Lag, "the contribution's lag, in years,", 0, 10)
	c.within(f.Contribution.InterestYears, "interest_years", 0, 10)
	if n := f.Contribution.InterestYears; n.Given() && n.Value.LessThan(f.Contribution.Lag.Value) {
		c.refuse(n.At, "interest_years is less than the lag, so the contribution would be paid before its fiscal year began",
			"Count it from the valuation date: the lag, plus 0.5 for payment through the year.")
	}
	c.within(f.Contribution.PercentInterestYears, "percent_interest_years", 0, 10)
	c.paymentPayroll(f)
	if places := f.Ratios.Places; places != nil && (*places < 0 || *places > 6) {
		c.refuse(f.Ratios.At, fmt.Sprintf("ratios cannot have %d places", *places), "Write a number from 0 to 6.")
	}
	if years := f.Ratios.CompareYears; years < 0 || years > longestPeriod {
		c.refuse(f.Ratios.At, fmt.Sprintf("compare_years is %d", years), fmt.Sprintf("Write a number from 1 to %d.", longestPeriod))
	}
	c.ramp(f.Ratios.Target, "the target funded ratio")
	c.ramp(f.COLAPhaseIn, "the cost-of-living phase-in")
	if f.Appropriation != nil {
		c.ramp(&f.Appropriation.Share, "the appropriation's share")
	}
	if f.AssumptionPhaseIn != nil {
		c.ramp(&f.AssumptionPhaseIn.Share, "the assumptions' phase-in")
	}
	if e := f.Enhancement; e != nil {
		c.schedule(e.MemberRates, "member_rates")
		if e.Established != 0 && (e.Established > e.Adopted || e.Adopted-e.Established > longestPeriod) {
			c.refuse(e.At, fmt.Sprintf("the fund is established in %d and adopted in %d", e.Established, e.Adopted), "Set adopted to the year of the first valuation with the fund.")
		}
	}
	if l := f.Lottery; l != nil {
		c.share(l.Share, "the plan's share of the lottery")
		c.share(l.Adjustment, "the adjustment percentage")
		c.whole(l.LastYear, "the lottery's last year", earliestYear, latestYear)
		c.schedule(l.Appraisals, "the lottery's appraisals")
		c.schedule(l.Statutory, "the lottery's statutory adjustments")
		if len(l.Appraisals) == 0 {
			c.refuse(l.At, "the lottery has no appraisal", "Add one under [funding.lottery.appraisal], as YEAR = amount.")
		}
	}
}

func (c policyCheck) paymentPayroll(f *plan.Funding) {
	growth := f.Contribution.PayrollGrowth
	switch {
	case growth.Given() && f.FixedRate != nil:
		c.refuse(growth.At, "the fixed rate's growth is already that of payroll", "Remove payroll_growth.")
	case needsPaymentPayroll(f) && f.Contribution.Lag.Value.IsPositive() && f.FixedRate == nil && !growth.Given() && f.Amortization.Method != "level_percent":
		c.refuse(f.Contribution.Lag.At, "the payroll of the year of payment needs the growth of payroll over this lag", `Add payroll_growth = "3%", say.`)
	}
}

func (c policyCheck) amortization(a plan.Amortization, at diag.Position) {
	c.whole(a.Years, "the amortization period", 1, longestPeriod)
	c.whole(a.ClosedFrom, "closed_from", earliestYear, latestYear)
	switch {
	case !a.Years.Given():
		c.refuse(at, "the amortization period is missing", "Add years = 20, say, under [funding.amortization].")
	case a.Longest.Given() && !a.ClosedFrom.Given():
		c.refuse(a.Longest.At, "a longest period ends a closed one, and this period is open", "Add closed_from, or remove longest.")
	default:
		c.whole(a.Longest, "the longest period", 1, a.Years.Float())
	}
	switch {
	case a.Method == "level_percent" && !a.Growth.Given():
		c.refuse(at, "level percent amortization needs the growth of payroll", `Add growth = "3%", say.`)
	case a.Method == "" && a.Growth.Given():
		c.refuse(a.Growth.At, "growth has no effect on level dollar amortization", `Add method = "level_percent", or remove it.`)
	}
}

// references checks the names of bases. A change of an earlier year no longer needs its basis.
func (c policyCheck) references(f *plan.Funding) {
	known := func(name plan.Text) {
		if name.Text != "" && !slices.Contains(c.bases, name.Text) {
			c.refuse(name.At, fmt.Sprintf("unknown basis %q", name.Text), fmt.Sprintf("Add a [basis.%s] table that says how it differs.", name.Text))
		}
	}
	if f.Enhancement != nil {
		known(f.Enhancement.Base)
	}
	if f.AssumptionPhaseIn != nil {
		known(f.AssumptionPhaseIn.Basis)
	}
	for _, change := range f.Changes {
		if change.Year == c.year {
			known(change.Basis)
		}
		if change.Beside != "" && change.Basis.Text == "" {
			c.refuse(change.At, "a change without a basis has nothing to set beside the valuation", "Name its basis, or remove beside.")
		}
	}
}
