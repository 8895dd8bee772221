package outlook

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
	"github.com/annuary/annuary/sections/internal/liability"
)

const (
	cashFlowID = "cash_flow"
	halfYear   = "(1 + assumption.interest) ^ 0.5"
	// firstYearGap is how far the table's first year may be from the valuation without a warning.
	firstYearGap = "5%"
)

// flowYear is the plan year that begins t years from now. Its figures are named for the year in
// which it ends, as its row is. They are not rounded, so that no error gathers over the years.
type flowYear struct {
	e *ledger.Entity
	t int
}

func (y flowYear) ends() int { return y.e.Now.Calendar().FiscalYear(y.t + 1) }

func (y flowYear) stem() string { return fmt.Sprintf("%s.y%d", cashFlowID, y.ends()) }

func (y flowYear) id(name string) string { return y.stem() + "." + name }

func (y flowYear) before() flowYear { return flowYear{y.e, y.t - 1} }

func (y flowYear) label(text string) string { return fmt.Sprintf("%s, plan year %d", text, y.ends()) }

// row is blank past the end of the table.
func (y flowYear) row() plan.CashFlow {
	if flows := y.e.Plan.CashFlows; y.t < len(flows) {
		return flows[y.t]
	}
	return plan.CashFlow{}
}

func (y flowYear) input(name, label string, unit figure.Unit, n plan.Number) {
	y.e.Now.Input(figure.ID(y.id(name)), y.label(label), unit, n)
}

func (y flowYear) formula(name, label string, unit figure.Unit, formula string) {
	y.e.Now.Formula(figure.ID(y.id(name)), y.label(label), unit, formula)
}

// grown is the amount in the year's row, or else that of the year before with a year's growth.
func (y flowYear) grown(name, label string, given plan.Number, growth string) {
	if given.Given() {
		y.input(name, label, figure.Dollars, given)
	} else {
		y.formula(name, label, figure.Dollars, y.before().id(name)+" * (1 + "+growth+")")
	}
}

// importCashFlows completes the table, and rolls the liability forward on it.
func importCashFlows(e *ledger.Entity) {
	s, p := e.Now, e.Plan.Projection
	s.Word("projection.imported", "yes")
	years := make([]flowYear, p.Length()+1)
	for t := range years {
		years[t] = flowYear{e, t}
	}
	first, last := years[0], years[len(years)-1]
	if p.PayrollGrowth.Given() {
		s.Input("projection.payroll_growth", "Yearly growth of payroll", figure.Percent, p.PayrollGrowth.Number)
	}
	if given := yearsOfBenefits(e.Plan.CashFlows); given < p.Length() {
		s.Input("projection.benefit_growth", "Yearly growth of benefits after the last imported year", figure.Percent, p.BenefitGrowth.Number)
		s.Word("projection.last_imported", strconv.Itoa(years[given-1].ends()))
	}
	first.formula("payroll", "Payroll", figure.Dollars, cmp.Or(liability.ComingPayroll(s), "census.payroll * (1 + projection.payroll_growth)"))
	first.formula("liability", "Actuarial accrued liability at the start", figure.Dollars, startingValue(e, "liability.total"))
	s.Dollars("projection.payroll", "Payroll of the coming year", first.id("payroll"))
	s.Formula(cashFlowID+".rate_factor", "Value at the start of a year of a dollar of its payroll", figure.Number,
		"if(normal_cost.payroll > 0, "+liability.RatePayroll(s)+" / normal_cost.payroll, 1)").Places(4)
	for _, y := range years[1:] {
		ended := y.before()
		ended.grown("benefits", "Benefits and refunds", ended.row().Benefits, "projection.benefit_growth")
		y.grown("payroll", "Payroll", y.row().Payroll, "projection.payroll_growth")
		y.formula("liability", "Actuarial accrued liability at the start", figure.Dollars, fmt.Sprintf("max(0, (%s + %s) * (1 + assumption.interest) - %s * %s)",
			ended.id("liability"), ended.id("normal_cost"), ended.id("benefits"), halfYear))
	}
	for _, c := range yearlyCosts {
		c.define(years)
	}
	s.Formula("projection.first_normal_rate", "Gross normal cost of the coming year, percent of payroll", figure.Percent, first.id("normal_cost_rate"))
	s.Formula("projection.first_member_rate", "Member contributions of the coming year, percent of payroll", figure.Percent, first.id("member_rate"))
	s.List("projection.last_flow", figure.Item{ID: figure.ID(last.stem()), Label: strconv.Itoa(last.ends())})
	if first.row().Expenses.Given() {
		s.Word("projection.imported_expenses", "yes")
	}
	doubtCashFlows(first, last)
}

// startingValue is this year's amount before a lasting rule, which each projected year applies afresh.
func startingValue(e *ledger.Entity, id figure.ID) string {
	if r, found := ruleFor(e, id); found && !r.IsOverride() {
		return "builtin." + string(id)
	}
	return string(id)
}

func yearsOfBenefits(flows plan.CashFlows) int {
	if blank := slices.IndexFunc(flows, func(c plan.CashFlow) bool { return !c.Benefits.Given() }); blank >= 0 {
		return blank
	}
	return len(flows)
}

// yearlyCost is an amount at the start of each year that a row may give in dollars or as a rate of pay.
type yearlyCost struct {
	name, label string
	today       figure.ID
	given       func(plan.CashFlow) (plan.Number, plan.Rate)
	paidThrough bool // its dollars are paid through the year
}

var yearlyCosts = []yearlyCost{
	{"normal_cost", "Gross normal cost", "normal_cost.gross", func(c plan.CashFlow) (plan.Number, plan.Rate) { return c.NormalCost, c.NormalCostRate }, false},
	{"member", "Member contributions", "normal_cost.member", func(c plan.CashFlow) (plan.Number, plan.Rate) { return c.MemberContributions, c.MemberRate }, true},
}

func (c yearlyCost) givenIn(flow plan.CashFlow) bool {
	amount, rate := c.given(flow)
	return amount.Given() || rate.Given()
}

// define starts from the valuation's own amount. Through blank years the rate of pay moves in a
// straight line to the next that is given, and after the last it stays.
func (c yearlyCost) define(years []flowYear) {
	e, rate, rateLabel := years[0].e, c.name+"_rate", c.label+", percent of payroll"
	known := years[0]
	for _, y := range years {
		base := y.id("payroll") + " * " + cashFlowID + ".rate_factor"
		dollars, share := c.given(y.row())
		switch {
		case y.t == 0:
			y.formula(c.name, c.label, figure.Dollars, startingValue(e, c.today))
		case dollars.Given() && c.paidThrough:
			y.input(c.name+"_paid", c.label+" paid", figure.Dollars, dollars)
			y.formula(c.name, c.label, figure.Dollars, y.id(c.name+"_paid")+" / "+halfYear)
		case dollars.Given():
			y.input(c.name, c.label, figure.Dollars, dollars)
		default:
			y.formula(c.name, c.label, figure.Dollars, y.id(rate)+" * "+base)
		}
		switch {
		case y.t == 0 || dollars.Given():
			y.formula(rate, rateLabel, figure.Percent, fmt.Sprintf("if(%s > 0, %s / (%s), 0)", y.id("payroll"), y.id(c.name), base))
		case share.Given():
			y.input(rate, rateLabel, figure.Percent, share.Number)
		default:
			y.formula(rate, rateLabel, figure.Percent, c.between(known, y, years))
			continue
		}
		known = y
	}
}

func (c yearlyCost) between(known, y flowYear, years []flowYear) string {
	rate := c.name + "_rate"
	for _, next := range years[y.t:] {
		if c.givenIn(next.row()) {
			return fmt.Sprintf("%s + (%s - %[1]s) * %[3]d / %d", known.id(rate), next.id(rate), y.t-known.t, next.t-known.t)
		}
	}
	return known.id(rate)
}

func cashFlowFaults(e *ledger.Entity, p *plan.Projection) []plan.Problem {
	flows := e.Plan.CashFlows
	if given := yearsOfBenefits(flows); given < p.Length() && !p.BenefitGrowth.Given() {
		return fault(flows[given-1].At, fmt.Sprintf("the benefits end with year %d, and the projection runs for %d", given, p.Length()),
			"Add the later years, lower years under [projection], or give benefit_growth there.")
	}
	for t := 1; t <= p.Length() && !p.PayrollGrowth.Given(); t++ {
		if y := (flowYear{e, t}); !y.row().Payroll.Given() {
			return fault(p.At, fmt.Sprintf("the projection has no payroll for the plan year that ends in %d", y.ends()),
				`Add payroll_growth, such as "3%", or give that year's payroll in `+flows[0].At.File+".")
		}
	}
	for _, c := range yearlyCosts {
		// A rate past the end cannot be moved toward, since its year has no figures.
		end := min(p.Length()+1, len(flows))
		if later := slices.IndexFunc(flows[end:], c.givenIn); later >= 0 && !c.givenIn(flows[end-1]) {
			return fault(flows[end+later].At, c.label+" would move toward this year's, which is past the end of the projection",
				fmt.Sprintf("Give it for the plan year that ends in %d too, or raise years under [projection].", flowYear{e, end - 1}.ends()))
		}
	}
	return nil
}

// doubtCashFlows looks for a table in other units, or of another plan or valuation.
func doubtCashFlows(first, last flowYear) {
	e, row := first.e, first.row()
	const units = "Check that the table is in dollars, and belongs to this valuation."
	e.WarnWhen(fmt.Sprintf("statement.benefits > 0 and (%s < statement.benefits / 2 or %[1]s > statement.benefits * 2)", first.id("benefits")), row.At,
		"the first year's benefits are under half, or over twice, those of the year just ended", units)
	for _, stated := range []struct {
		plan.Number
		what, used string
	}{
		{row.Payroll, "payroll", first.id("payroll")},
		{row.NormalCost, "normal cost", first.id("normal_cost")},
		{row.NormalCostRate.Number, "normal cost rate", first.id("normal_cost_rate")},
		{row.MemberContributions, "member contributions", first.id("member") + " * " + halfYear},
		{row.MemberRate.Number, "member rate", first.id("member_rate")},
	} {
		if stated.Given() {
			e.WarnWhen(fmt.Sprintf("abs(%s - %s) > %s * %[2]s", stated.Value, stated.used, firstYearGap), row.At,
				fmt.Sprintf("the first year takes its %s from the valuation, and this row is more than %s from that", stated.what, firstYearGap), units)
		}
	}
	e.WarnWhen(fmt.Sprintf("%s == 0 and %s > 0", last.id("liability"), last.before().id("benefits")), row.At,
		"these benefits use up the accrued liability and the normal costs before the projection ends, so the liability is held at zero",
		"Check that they were projected on this valuation's members and assumptions.")
}

// importedFuture reads the figures that importCashFlows defined.
type importedFuture struct{}

func (importedFuture) define(s *ledger.Valuation, name figure.ID, label string, m measure, t int) *figure.Definition {
	y := flowYear{s.Entity, t}
	of := func(y flowYear, name string) string { return "top." + y.id(name) }
	insured := fmt.Sprintf("top.%s * %s / max(1, %s)", startingValue(s.Entity, "term_cost.total"), of(y, "payroll"), of(flowYear{s.Entity, 0}, "payroll"))
	formula := [...]string{
		payroll: of(y, "payroll"), accruedLiability: of(y, "liability"), grossCost: of(y, "normal_cost"), memberCost: of(y, "member"), termCost: insured,
		benefitsPaid: ledger.Add(of(y, "benefits")).If(liability.FundsTermCost(s.Policy), insured+" * "+halfYear).String(),
	}[m]
	return s.Formula(name, label, figure.Dollars, formula)
}

// memberContributions are a rate times the payroll, whenever the employer pays. An amount in dollars
// stands at the start of its year, and is paid with interest to the middle, as is a rate that a rule has timed.
func (importedFuture) memberContributions(s *ledger.Valuation, t int) {
	paid := "prior.normal_cost.member * " + halfYear
	if (flowYear{s.Entity, t - 1}).hasMemberRate() && !s.Entity.Now.Ruled("normal_cost.rate_interest") {
		paid = "prior.normal_cost.member / top." + cashFlowID + ".rate_factor"
	}
	carried(s, "statement.member", "Member contributions", paid)
}

// hasMemberRate reports whether members' contributions were last given as a rate of pay.
func (y flowYear) hasMemberRate() bool {
	for ; y.t > 0; y = y.before() {
		if row := y.row(); row.MemberContributions.Given() || row.MemberRate.Given() {
			return !row.MemberContributions.Given()
		}
	}
	return !slices.ContainsFunc(y.e.Plan.Liabilities, func(line plan.Liability) bool { return line.Basis == "" && line.Figure == "normal_cost.member" })
}

func (importedFuture) complete(s *ledger.Valuation, t int) {
	switch paid := (flowYear{s.Entity, t - 1}).row().Expenses; {
	case paid.Given():
		s.Input("statement.expense", expensesLabel, figure.Dollars, paid)
	case s.Entity.Plan.CashFlows[0].Expenses.Given():
		carried(s, "statement.expense", expensesLabel, "prior.statement.expense * prior.census.payroll / max(1, top."+flowYear{s.Entity, t - 2}.id("payroll")+")")
	}
}
