package sections

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
)

// fundingPolicy takes one year from its liabilities and cash flow to its contribution. The scope
// must have valuation.year, census.payroll, assets.net, statement.cash_flow,
// statement.appropriation, the liability and normal cost totals, and the policy's inputs. Every
// rule that depends on the year is a formula, so the scope may be a projected year.
func fundingPolicy(s *figure.Scope, f *plan.Funding) {
	valueAssets(s, f)
	fundedStatus(s, f)
	netNormalCost(s, f)
	contribution(s, f, true)
}

// policyInput is a number of the funding policy, as a figure.
type policyInput struct {
	name   figure.ID
	label  string
	unit   figure.Unit
	places int
	plan.Number
}

type policyInputs []policyInput

func (p *policyInputs) add(name figure.ID, label string, unit figure.Unit, places int, n plan.Number) {
	if n.Given() {
		*p = append(*p, policyInput{name, label, unit, places, n})
	}
}

func (p *policyInputs) rate(name figure.ID, label string, r plan.Rate) {
	p.add(name, label, figure.Percent, 2, r.Number)
}

func (p *policyInputs) ramp(name figure.ID, label string, r *plan.Ramp) {
	if r != nil {
		p.add(name+".from", label+": first year", figure.Year, 0, r.From)
		p.rate(name+".start", label+": in the first year", r.Start)
		p.rate(name+".step", label+": yearly step", r.Step)
		p.rate(name+".limit", label+": limit", r.Limit)
	}
}

func (p *policyInputs) schedule(name figure.ID, label string, unit figure.Unit, schedule plan.Schedule) {
	for _, year := range yearsOfSchedule(schedule) {
		entry, stem := schedule[strconv.Itoa(year)], scheduleEntry(name, year)
		places := 0
		if unit == figure.Percent {
			places = 2
		}
		p.add(stem, fmt.Sprintf("%s, %d", label, year), unit, places, entry)
		p.add(stem+".year", fmt.Sprintf("%s, %d: its year", label, year), figure.Year, 0,
			plan.Number{Value: decimal.NewFromInt(int64(year)), At: entry.At})
	}
}

func inputsOfPolicy(f *plan.Funding) policyInputs {
	var p policyInputs
	p.add("assets.recognition", "Share of the gap to market value recognized each year", figure.Percent, 0, f.Assets.Recognition.Number)
	p.add("assets.years", "Years over which a gain or loss is recognized", figure.Years, 0, f.Assets.Years)
	p.add("assets.corridor", "Corridor around market value", figure.Percent, 0, f.Assets.Corridor.Number)
	for _, r := range f.Receivables {
		p.add(receivableID(r)+".paid_after", r.Label+": years to payment", figure.Number, 3, r.PaidAfter)
	}
	a := f.Amortization
	p.add("amortization.full_years", "Full amortization period", figure.Years, 0, a.Years)
	p.add("amortization.closed_from", "Last valuation with the full amortization period", figure.Year, 0, a.ClosedFrom)
	p.add("amortization.longest", "Longest amortization period after the closed years", figure.Years, 0, a.Longest)
	if levelPercent(f) {
		p.rate("amortization.growth", "Yearly increase in amortization payments", a.Growth)
	}
	p.layers(f)
	p.add("normal_cost.expense_amount", "Expected administrative expenses", figure.Dollars, 0, f.Contribution.Expenses)
	p.rate("normal_cost.expense_rate", "Administrative expenses as a share of payroll", f.Contribution.ExpenseRate)
	if r := f.FixedRate; r != nil {
		p.rate("fixed.statutory_rate", "Contribution rate fixed by statute", r.Rate)
		p.schedule("fixed.statutory_rate", "Contribution rate fixed by statute for the fiscal year", figure.Percent, r.Rates)
		p.rate("fixed.growth", "Payroll growth under the fixed rate", r.Growth)
	}
	p.add("contribution.lag", "Years from the valuation to the fiscal year of payment", figure.Years, 0, f.Contribution.Lag)
	p.add("contribution.interest_years", "Years of interest on the contribution", figure.Number, 2, f.Contribution.InterestYears)
	p.add("percent.interest_years", "Further years of interest on percentages of payroll", figure.Number, 2, f.Contribution.PercentInterestYears)
	p.ramp("funded.target", "Target funded ratio", f.Ratios.Target)
	p.ramp("normal_cost.cola_share", "Cost-of-living phase-in", f.COLAPhaseIn)
	if f.Appropriation != nil {
		p.ramp("appropriation.share", "Share appropriated", &f.Appropriation.Share)
	}
	if f.AssumptionPhaseIn != nil {
		p.ramp("phase_in.share", "Phase-in of new assumptions", &f.AssumptionPhaseIn.Share)
	}
	if r := memberReduction(f); r != nil {
		p.rate("excess.reduction.full_rate", "Largest reduction in the member contribution rate", r.Rate)
		p.rate("excess.reduction.growth", "Payroll growth for member reductions", r.Growth)
	}
	if e := f.Enhancement; e != nil {
		p.rate("enhancement.growth", "Growth of member contributions", e.Growth)
		p.schedule("enhancement.member_rate", "Member contribution rate for the fiscal year", figure.Percent, e.MemberRates)
	}
	if l := f.Lottery; l != nil {
		p.rate("lottery.share", "Plan's share of the lottery", l.Share)
		p.add("lottery.last_year", "Last fiscal year of lottery revenue", figure.Year, 0, l.LastYear)
		p.rate("lottery.initial_interest", "Interest rate at the lottery's first valuation", l.InitialInterest)
		p.rate("lottery.full_percentage", "Adjustment percentage", l.Adjustment)
		p.add("lottery.threshold", "Funded ratio below which the adjustment is cut", figure.Percent, 0, l.Threshold.Number)
		p.add("lottery.cut", "Cut for each point below that funded ratio", figure.Number, 0, l.Cut)
		p.schedule("lottery.appraisal", "Appraised value of the lottery at June 30", figure.Dollars, l.Appraisals)
		p.schedule("lottery.statutory", "Statutory adjustment for the fiscal year", figure.Dollars, l.Statutory)
	}
	if f.Medical != nil {
		p.rate("medical.payroll_share", "Share of payroll added to the medical fund", f.Medical.PayrollShare)
	}
	return p
}

// definePolicy defines the policy's inputs, apart from those that the scope inherits unchanged.
func definePolicy(s *figure.Scope, f *plan.Funding, inherited policyInputs) {
	for _, in := range inputsOfPolicy(f) {
		if !slices.ContainsFunc(inherited, func(other policyInput) bool { return other.name == in.name && other.Value.Equal(in.Value) }) {
			s.Input(in.name, in.label, in.unit, in.Number).Places(in.places)
		}
	}
}

// rampFormula is the share that a ramp has reached in a year.
func rampFormula(name figure.ID, r *plan.Ramp, year string) string {
	if !r.Step.Given() {
		return string(name + ".start")
	}
	limit := "100%"
	if r.Limit.Given() {
		limit = string(name + ".limit")
	}
	return fmt.Sprintf("max(0, min(%s, %s.start + %[2]s.step * (%s - %[2]s.from)))", limit, name, year)
}

func yearsOfSchedule(schedule plan.Schedule) []int {
	var years []int
	for _, key := range slices.Sorted(maps.Keys(schedule)) {
		if year, err := strconv.Atoi(key); err == nil {
			years = append(years, year)
		}
	}
	return years
}

func scheduleEntry(name figure.ID, year int) figure.ID {
	return figure.ID(fmt.Sprintf("%s.y%d", name, year))
}

// scheduleFormula picks the latest entry that is not after a year, or else the first. Part is
// empty for the entry's amount, or ".year".
func scheduleFormula(name figure.ID, schedule plan.Schedule, year, part string) string {
	var formula string
	for _, from := range yearsOfSchedule(schedule) {
		entry := string(scheduleEntry(name, from))
		if formula == "" {
			formula = entry + part
		} else {
			formula = fmt.Sprintf("if(%s >= %s.year, %[2]s%s, %s)", year, entry, part, formula)
		}
	}
	return formula
}

// inForce is the policy without the mechanisms that had not begun by an earlier valuation.
func inForce(f plan.Funding, year int) *plan.Funding {
	fiscalYear := year + 1 + int(f.Contribution.Lag.Value.IntPart())
	begun := func(r *plan.Ramp, year int) bool { return int(r.From.Value.IntPart()) <= year }
	if f.Appropriation != nil && !begun(&f.Appropriation.Share, fiscalYear) {
		f.Appropriation = nil
	}
	if f.Ratios.Target != nil && !begun(f.Ratios.Target, fiscalYear) {
		f.Ratios.Target = nil
	}
	if f.AssumptionPhaseIn != nil && !begun(&f.AssumptionPhaseIn.Share, year) {
		f.AssumptionPhaseIn = nil
	}
	if f.Enhancement != nil && f.Enhancement.Adopted > year {
		f.Enhancement = nil
	}
	if f.Lottery != nil && yearsOfSchedule(f.Lottery.Appraisals)[0] > year+1 {
		f.Lottery = nil
	}
	return &f
}

func restartAdopted(f *plan.Funding, year int) bool {
	r := f.Assets.Restart
	return r != nil && cmp.Or(r.Adopted, r.AsOf) == year
}
