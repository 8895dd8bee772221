package sections

import (
	"fmt"
	"strconv"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/valuation"
)

// sensitivityStep is the move in the discount rate, each way, that GASB 67 prescribes.
const sensitivityStep = 0.01

// accountingOptions asks the engine for the valuations that the accounting exhibits need. Each is
// named after the figure that it gives.
func accountingOptions(p *plan.Plan, o *valuation.Options) {
	o.Accumulated = o.Accumulated || p.Accounting.AccumulatedBenefits
	if p.Accounting.GASB67 == nil {
		return
	}
	if p.Assumptions.Method != plan.UnitCredit {
		o.ClosedGroup = true
		o.Projection = o.Projection || p.Funding.FixedRate != nil
	}
	rate, was := discountRate(&p.Settings).Float(), discountRate(&p.Prior).Float()
	low, high := rate-sensitivityStep, rate+sensitivityStep
	for _, v := range []valuation.Variation{
		{Name: "gasb67.liability", Interest: &rate},
		{Name: "gasb67.low.liability", Interest: &low},
		{Name: "gasb67.high.liability", Interest: &high},
		{Name: "gasb67.unchanged", Interest: &was, Unchanged: true},
		{Name: "gasb67.old_assumptions", Interest: &was, OldAssumptions: true},
		{Name: "prior.gasb67.liability", Interest: &was, Prior: true},
	} {
		v.Method = plan.EntryAgePercent
		o.Variations = append(o.Variations, v)
	}
}

func discountRate(s *plan.Settings) plan.Rate {
	if g := s.Accounting.GASB67; g != nil && g.DiscountRate.Given() {
		return g.DiscountRate
	}
	return s.Valuation.Interest
}

// gasb67 measures the total pension liability on entry age normal, whatever the funding method, and
// explains its change and that of the plan's net position.
func (c *calculation) gasb67() {
	g := c.Plan.Accounting.GASB67
	if g == nil || !c.now.Has("assets.net") {
		return
	}
	s, prior := c.now, c.now.Prior()
	const rateLabel = "Discount rate"
	if g.DiscountRate.Given() {
		s.Input("gasb67.discount_rate", rateLabel, figure.Percent, g.DiscountRate.Number)
	} else {
		s.Formula("gasb67.discount_rate", rateLabel, figure.Percent, "assumption.interest")
	}
	if !prior.Has("gasb67.discount_rate") {
		prior.Input("gasb67.discount_rate", rateLabel, figure.Percent, discountRate(&c.Plan.Prior).Number)
	}
	for _, year := range []*figure.Scope{s, prior} {
		required := year == s
		c.entryAge(year, "gasb67.liability", "gasb67.liability", "Total pension liability", liabilityOf, required)
		c.entryAge(year, "gasb67.liability", "gasb67.normal_cost", "Entry age normal cost of the coming year", normalCostOf, required)
	}
	s.Dollars("gasb67.position", "Fiduciary net position", "assets.net")
	s.Dollars("gasb67.net_liability", "Net pension liability", "gasb67.liability - gasb67.position")
	for _, side := range []struct {
		id           figure.ID
		sign, called string
	}{{"gasb67.low", "-", "one point lower"}, {"gasb67.high", "+", "one point higher"}} {
		s.Formula(side.id+".discount_rate", "Discount rate, "+side.called, figure.Percent, fmt.Sprintf("gasb67.discount_rate %s %g", side.sign, sensitivityStep))
		c.entryAge(s, side.id+".liability", side.id+".liability", "Total pension liability, "+side.called, liabilityOf, true)
		s.Dollars(side.id+".position", "Fiduciary net position, "+side.called, "gasb67.position")
		s.Dollars(side.id+".net_liability", "Net pension liability, "+side.called, under(side.id, "@.liability - @.position"))
		s.Formula(side.id+".funded", "Net position over the liability, "+side.called, figure.Percent, under(side.id, "@.position / @.liability")).Rounded(2)
	}
	if s.Has("statement.opening") {
		c.changesInPosition()
		c.moneyWeightedReturn()
		if prior.Has("gasb67.liability", "gasb67.normal_cost") {
			c.changesInLiability(g)
		}
	}
	c.depletionTest(g)
	c.gasb67Schedules()
}

// entryAge defines a figure from one of the engine's variations. What last year reported stands, and
// so does what is imported.
func (c *calculation) entryAge(s *figure.Scope, variation, name figure.ID, label string, amount func(valuation.Values) census.Cents, required bool) {
	var v *valuation.Valuation
	if c.Engine != nil {
		v = c.Engine.Variations[string(s.ID(variation))]
	}
	switch given := s.Has(name); {
	case given && (v == nil || s != c.now || c.Source == plan.Imported):
	case v != nil && c.Source == plan.Engine && (v == c.Engine.Main || v == c.Engine.Prior) && name != "gasb67.normal_cost" && s.Has("liability.total"):
		s.Dollars(name, label, "liability.total") // the funding valuation is the same one
	case v != nil:
		s.Valued(name, label, figure.Dollars, float64(amount(v.Total().Values))/100, fmt.Sprintf("entry age normal at %.2f%%", 100*v.Interest))
	case required:
		s.Given(name, label, figure.Dollars)
	}
}

func (c *calculation) changesInPosition() {
	s := c.now
	opening := "statement.opening"
	if s.Has("statement.counted") {
		opening += " + statement.counted" // a receivable that is only budgeted is no part of the net position
	}
	s.Dollars("gasb67.opening_position", "Fiduciary net position at the start of the year", opening)
	s.Dollars("gasb67.employer", "Employer contributions", "statement.employer + statement.appropriation")
	s.Dollars("gasb67.member", "Member contributions", "statement.member + statement.member_transfer")
	s.Dollars("gasb67.income", "Net investment income", "statement.investment_income")
	s.Dollars("gasb67.benefits", "Benefit payments and refunds", "-(statement.benefits + statement.death_benefit + statement.refund)")
	s.Dollars("gasb67.expenses", "Administrative expense", "-statement.expense")
	s.Dollars("gasb67.other", "Other changes in net position",
		"statement.other_contribution + statement.transfer_in + statement.fund_transfer - statement.transfer_out - statement.insured_claim")
	s.Dollars("gasb67.cash_flow", "Net external cash flow", "gasb67.employer + gasb67.member + gasb67.benefits + gasb67.expenses + gasb67.other")
	s.Dollars("gasb67.position_change", "Net change in fiduciary net position",
		"gasb67.employer + gasb67.member + gasb67.income + gasb67.benefits + gasb67.expenses + gasb67.other")
}

// changesInLiability takes experience first, then benefit terms, then assumptions.
func (c *calculation) changesInLiability(g *plan.GASB67) {
	s := c.now
	cost, earning := "prior.gasb67.normal_cost", "gasb67.service_cost"
	if g.ServiceCost == "middle" {
		cost, earning = cost+" * (1 + prior.gasb67.discount_rate) ^ 0.5", earning+" / 2"
	}
	s.Dollars("gasb67.opening", "Total pension liability at the start of the year", "prior.gasb67.liability")
	recallDollars(s, "gasb67.service_cost", "Service cost", cost)
	s.Dollars("gasb67.interest", "Interest on the total pension liability", "prior.gasb67.discount_rate * (gasb67.opening + "+earning+" + gasb67.benefits / 2)")

	c.entryAge(s, "gasb67.unchanged", "gasb67.unchanged", "Total pension liability on last year's terms and assumptions", liabilityOf, false)
	c.entryAge(s, "gasb67.old_assumptions", "gasb67.old_assumptions", "Total pension liability on last year's assumptions", liabilityOf, false)
	// An imported liability is not to be compared with the engine's, so its changes are given.
	imported := false
	if f := c.b.Figure("gasb67.liability"); f != nil {
		imported = f.Kind == figure.Input
	}
	for _, change := range []struct {
		id             figure.ID
		label, formula string
	}{
		{"gasb67.benefit_changes", "Changes of benefit terms", "gasb67.old_assumptions - gasb67.unchanged"},
		{"gasb67.assumption_changes", "Changes of assumptions", "gasb67.liability - gasb67.old_assumptions"},
	} {
		if imported {
			s.Given(change.id, change.label, figure.Dollars)
		} else {
			s.Dollars(change.id, change.label, change.formula)
		}
	}
	s.Dollars("gasb67.liability_change", "Net change in total pension liability", "gasb67.liability - gasb67.opening")
	s.Dollars("gasb67.experience", "Differences between expected and actual experience",
		"gasb67.liability_change - gasb67.service_cost - gasb67.interest - gasb67.benefit_changes - gasb67.assumption_changes - gasb67.benefits")
}

// moneyWeightedReturn is the one rate that carries the opening position and each month's cash flow,
// taken at the month's middle, to the closing position.
func (c *calculation) moneyWeightedReturn() {
	const months = 12
	s := c.now
	var flows []figure.ID
	for month := 1; month <= months; month++ {
		flows = append(flows, figure.ID(fmt.Sprintf("gasb67.flow.m%d", month)))
	}
	monthly := len(recorded{s}.present(flows...)) > 0
	if monthly {
		for i, id := range flows {
			s.Given(id, fmt.Sprintf("Net external cash flow in month %d", i+1), figure.Dollars)
		}
		s.Check("monthly_flows", "The months' cash flows add to the year's", figure.Dollars, figure.Sum(flows...), "gasb67.cash_flow",
			"Compare gasb67.flow.m1 to m12 in inputs/ with the statement.")
		s.Word("gasb67.flow.timing", "monthly")
	}
	grown := func(_, rate figure.ID) string {
		sum := addends{fmt.Sprintf("gasb67.opening_position * (1 + %s)", rate)}.with(!monthly, fmt.Sprintf("gasb67.cash_flow * (1 + %s) ^ 0.5", rate))
		for i, id := range flows {
			sum = sum.with(monthly, fmt.Sprintf("%s * (1 + %s) ^ (%g / %d)", id, rate, float64(months-i)-0.5, months))
		}
		return fmt.Sprintf("(%s) / gasb67.position - 1", sum)
	}
	rate := solveRate(s, "gasb67.return", "Money-weighted return", "0", "0.1", grown)
	s.Formula("gasb67.return", "Money-weighted rate of return", figure.Percent, string(rate)).Rounded(2)
}

// gasb67Schedules lists the years of the required supplementary information, which builds up to ten.
func (c *calculation) gasb67Schedules() {
	lag := int(c.Plan.Funding.Contribution.Lag.Value.IntPart())
	due := c.b.Year(lag + 1).ID("contribution.total")
	for yearsAgo, y := range c.recordedYears(historyYears) {
		if !y.Has("gasb67.liability") {
			continue
		}
		if yearsAgo == 0 && y.Has("gasb67.payroll") {
			y.Given("gasb67.payroll", "Covered payroll", figure.Dollars)
		} else {
			y.dollars("gasb67.payroll", "Covered payroll", "census.payroll")
		}
		if yearsAgo > 0 {
			y.dollars("gasb67.position", "Fiduciary net position", "assets.net")
			y.dollars("gasb67.net_liability", "Net pension liability", "gasb67.liability - gasb67.position")
		}
		y.ratio("gasb67.funded", "Net position over the total pension liability", figure.Percent, 2, "gasb67.position / gasb67.liability")
		y.ratio("gasb67.of_payroll", "Net pension liability over covered payroll", figure.Percent, 2, "gasb67.net_liability / gasb67.payroll")
		y.dollars("gasb67.determined", "Actuarially determined contribution", string(due))
		y.dollars("gasb67.deficiency", "Contribution deficiency (excess)", "gasb67.determined - gasb67.employer")
		y.ratio("gasb67.paid_of_payroll", "Employer contributions over covered payroll", figure.Percent, 2, "gasb67.employer / gasb67.payroll")

		year := figure.Item{ID: y.ID(""), Label: strconv.Itoa(c.valuationYear() - yearsAgo)}
		for list, needs := range map[figure.ID]figure.ID{
			"gasb67.years.liability": "gasb67.funded", "gasb67.years.changes": "gasb67.experience", "gasb67.years.contributions": "gasb67.employer",
		} {
			if y.Has(needs) {
				c.now.List(list, year)
			}
		}
	}
}
