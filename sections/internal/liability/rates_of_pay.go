package liability

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// A normal cost is held at the valuation date. Its rate is on the footing of the contribution's: it
// carries the interest to the time in the year at which contributions are paid.

const (
	grossRate    = "normal_cost.gross_rate"
	memberRate   = "normal_cost.member_rate"
	benefitRates = "normal_cost.rate."
	benefitCosts = "normal_cost.benefit."
	// fromRate stands in a line's From for a cost that follows from an imported rate.
	fromRate = "(rate)"
)

func isRate(name figure.ID) bool {
	return name == "liability.interest" || name == grossRate || name == memberRate || strings.HasPrefix(string(name), benefitRates)
}

func defineAmount(s *ledger.Valuation, name figure.ID, label, formula string) {
	if isRate(name) {
		s.Formula(name, label, figure.Percent, formula)
	} else {
		s.Dollars(name, label, formula)
	}
}

func rateOfCost(cost figure.ID) figure.ID {
	if benefit, ok := strings.CutPrefix(string(cost), benefitCosts); ok {
		return figure.ID(benefitRates + benefit)
	}
	return cost + "_rate"
}

// withCostsOfRates adds the cost in dollars of each imported rate that has none beside it.
func withCostsOfRates(lines []plan.Liability) []plan.Liability {
	has := func(prefix string) bool {
		return slices.ContainsFunc(lines, func(line plan.Liability) bool { return strings.HasPrefix(line.Figure, prefix) })
	}
	exactly := func(id string) bool {
		return slices.ContainsFunc(lines, func(line plan.Liability) bool { return line.Figure == id })
	}
	inDollars := has(benefitCosts) || exactly("normal_cost.gross")
	all := slices.Clone(lines)
	for _, line := range lines {
		cost := plan.Liability{Basis: line.Basis, From: fromRate}
		switch benefit, byBenefit := strings.CutPrefix(line.Figure, benefitRates); {
		case byBenefit && !inDollars:
			cost.Figure, cost.Label = benefitCosts+benefit, line.Label
		case line.Figure == grossRate && !inDollars && !has(benefitRates):
			cost.Figure = "normal_cost.gross"
		case line.Figure == memberRate && !exactly("normal_cost.member"):
			cost.Figure = "normal_cost.member"
		default:
			continue
		}
		all = append(all, cost)
	}
	return all
}

func importsRates(e *ledger.Entity) bool {
	return slices.ContainsFunc(withCostsOfRates(e.Plan.Liabilities), func(line plan.Liability) bool { return line.From == fromRate && IsNormalCost(line) })
}

// costsOfRecordedRates serves a history that has the normal cost as a rate alone.
func costsOfRecordedRates(v *ledger.Valuation) {
	for _, cost := range []figure.ID{"normal_cost.gross", "normal_cost.member"} {
		if s := v.Scope; !s.Has(cost) && s.Has(rateOfCost(cost)) && ComingPayroll(v) != "" && s.Has(figure.ID(ComingPayroll(v))) {
			v.Dollars(cost, Label(cost), string(rateOfCost(cost))+" * "+RatePayroll(v))
		}
	}
}

func costOfRate(v *ledger.Valuation, cost figure.ID) string {
	if ComingPayroll(v) == "" {
		v.Entity.Stop(plan.Position{File: "liabilities.csv"}, "a normal cost is given as a rate, but the census gives last year's pay, and nothing says what the coming year's payroll is",
			"Add census.valuation_payroll to a table in inputs/, or payroll_growth under [funding.contribution].")
	}
	return string(rateOfCost(cost)) + " * " + RatePayroll(v)
}

// RatePayroll is the formula that takes a rate of pay to dollars at the valuation date.
func RatePayroll(v *ledger.Valuation) string {
	if !v.Owns("normal_cost.payroll") {
		v.Dollars("normal_cost.payroll", "Payroll that normal cost rates are of", cmp.Or(ComingPayroll(v), "census.payroll"))
	}
	c := v.Policy.Contribution
	if !c.InterestYears.Given() || c.InterestYears.Value.LessThanOrEqual(c.Lag.Value) {
		return "normal_cost.payroll"
	}
	if !v.Owns("normal_cost.rate_interest") {
		v.Formula("normal_cost.rate_interest", "Years of interest in a normal cost rate", figure.Number,
			ledger.Add("contribution.interest_years").If(c.Lag.Given(), "-contribution.lag").String()).Places(2)
	}
	return "(normal_cost.payroll / (1 + assumption.interest) ^ normal_cost.rate_interest)"
}

// RatesOfPay shows the normal cost as shares of the coming year's payroll, by benefit and by tier.
var RatesOfPay = &ledger.Part{
	Name:  "the normal cost as a rate of pay",
	Needs: []figure.ID{"contribution.total", "census.payroll"},
	Define: func(e *ledger.Entity) {
		for _, v := range append([]*ledger.Valuation{e.Now}, e.Bases...) {
			if v.Owns("normal_cost.net") && ComingPayroll(v) != "" {
				ratesOfPay(v)
			}
		}
		warnOfSelectedPayroll(e)
		noteInterestInRates(e)
	},
}

// noteInterestInRates tells the exhibit of all cost groups that the rates of one carry interest.
func noteInterestInRates(e *ledger.Entity) {
	const id = "normal_cost.rates_with_interest"
	if e.Whole == nil || !e.Book.Has("normal_cost.rate_interest") {
		return
	}
	if _, noted := e.Whole.Book.Word(id); !noted {
		e.Whole.Now.Word(id, "yes")
	}
}

func ratesOfPay(v *ledger.Valuation) {
	payroll := RatePayroll(v)
	rate := func(name, cost figure.ID, label string) bool {
		if !v.Has(cost) {
			return false
		}
		if v.Owns(name) {
			warnIfApart(v, name, cost, payroll)
			return true
		}
		v.Ratio(name, label+", percent of payroll", 2, string(cost)+" / "+payroll)
		return true
	}
	if len(v.Entity.Book.List("normal_cost.rates")) == 0 || !v.IsMain() {
		for _, benefit := range v.Entity.Book.List("normal_cost.benefits") {
			if name := rateOfCost(benefit.ID); rate(name, benefit.ID, benefit.Label) && v.IsMain() {
				v.List("normal_cost.rates", figure.Item{ID: name, Label: benefit.Label})
			}
		}
	}
	rate(grossRate, "normal_cost.gross", "Gross normal cost")
	rate(memberRate, "normal_cost.member", "Member contributions")
	net := ledger.Add(grossRate).
		If(loadsExpenses(v.Policy) && rate("normal_cost.expenses_rate", "normal_cost.expenses", "Administrative expenses"), "normal_cost.expenses_rate").
		And("-"+memberRate).
		If(FundsTermCost(v.Policy) && rate("normal_cost.term_rate", "term_cost.total", "Term cost"), "normal_cost.term_rate")
	v.Formula("normal_cost.net_rate", "Net normal cost, percent of payroll", figure.Percent, net.String())
	if v.IsMain() {
		tierRates(v, payroll)
		warnOfTurnover(v)
		noteExitsInRates(v)
	}
}

// warnIfApart questions an imported rate that the cost imported beside it does not bear out.
func warnIfApart(v *ledger.Valuation, rate, cost figure.ID, payroll string) {
	if v.IsMain() && v.Entity.Source == plan.Imported {
		v.Entity.WarnWhen(fmt.Sprintf("abs(%s / %s - %s) > 0.05%% + 4%% * %[3]s", cost, payroll, rate), plan.Position{File: "liabilities.csv"},
			fmt.Sprintf("%s is not what %s and the payroll give, and the contribution follows the dollars", rate, cost),
			"Remove one of the two rows, give the rate a rule if the dollars have one, or give the payroll that the rate is of as census.valuation_payroll in inputs/.")
	}
}

// warnOfTurnover questions a rate that is paid on a whole year's payroll, but set against the normal
// cost of today's members alone, where many of them leave within the year.
func warnOfTurnover(v *ledger.Valuation) {
	e, f := v.Entity, v.Policy
	if e.Source == plan.Engine && (f.FixedRate != nil || f.Rates != nil) && e.Hires(0) && !v.Ruled("normal_cost.gross") {
		earned := e.Engine.Main.Total().PayrollEarned.Dollars()
		e.WarnWhen(fmt.Sprintf("%.0f * (1 + assumption.interest) ^ 0.5 < 94%% * normal_cost.payroll and normal_cost.gross > 0", earned), f.At,
			"today's members are expected to earn under 94% of the payroll that the rate is paid on, and the normal cost leaves out whoever earns the rest",
			"To charge the whole payroll its normal cost, scale normal_cost.gross and normal_cost.member by rules, as `annuary manual liabilities` shows.")
	}
}

// noteExitsInRates tells the exhibits that the payroll holds pay that today's members are not expected
// to stay and earn. A rule for their contributions may have made up for that.
func noteExitsInRates(v *ledger.Valuation) {
	const id = "normal_cost.rates_with_exits"
	e := v.Entity
	if e.Source != plan.Engine || v.Ruled("normal_cost.member") {
		return
	}
	total := e.Engine.Main.Total()
	short, err := e.Book.Evaluate(fmt.Sprintf("%.2f * (1 + assumption.interest) ^ 0.5 < 99.99%% * min(%.2f, normal_cost.payroll)", total.PayrollEarned.Dollars(), total.Payroll.Dollars()))
	if err != nil || short.IsZero() { // the graph reports a figure that cannot be evaluated
		return
	}
	if v.Word(id, "yes"); e.Whole != nil {
		e.Whole.Now.Word(id, "yes")
	}
}

// tierRates takes each tier's share of the coming payroll to be its share of the census's.
func tierRates(v *ledger.Valuation, payroll string) {
	for _, tier := range v.Entity.Book.List("liability.tiers") {
		cost, pay := "normal_cost.tier."+tier.ID, "census.tier."+tier.ID+".payroll"
		if !v.Has(cost, pay) {
			continue
		}
		v.Ratio("normal_cost.tier_rate."+tier.ID, tier.Label+": gross normal cost, percent of payroll", 2,
			string(cost)+" / ("+payroll+" * "+string(pay)+" / census.payroll)")
		if !v.Owns("normal_cost.tiers_rate") {
			v.Formula("normal_cost.tiers_rate", "Gross normal cost of all tiers, percent of payroll", figure.Percent, grossRate)
		}
	}
}
