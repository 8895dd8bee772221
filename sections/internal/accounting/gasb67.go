package accounting

import (
	"fmt"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/valuation"
	"github.com/annuary/annuary/sections/internal/assets"
	"github.com/annuary/annuary/sections/internal/ledger"
	"github.com/annuary/annuary/sections/internal/liability"
)

// sensitivityStep is the move in the discount rate, each way, that GASB 67 prescribes.
const sensitivityStep = 0.01

// EngineOptions asks the engine for the valuations that the accounting exhibits need. Each is
// named after the figure that it gives.
func EngineOptions(p *plan.Plan, o *valuation.Options) {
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

// GASB67 measures the total pension liability on entry age normal, whatever the funding method, and
// explains its change and that of the plan's net position.
var GASB67 = &ledger.Part{
	Name:    "GASB 67",
	Applies: func(e *ledger.Entity) bool { return e.Plan.Accounting.GASB67 != nil },
	Needs:   []figure.ID{"assets.net", "contribution.total"},
	Gives:   []figure.ID{"gasb67.liability", "gasb67.net_liability"},
	Define:  gasb67,
}

func gasb67(e *ledger.Entity) {
	g := e.Plan.Accounting.GASB67
	s, prior := e.Now, e.Now.Prior()
	const rateLabel = "Discount rate"
	if g.DiscountRate.Given() {
		s.Input("gasb67.discount_rate", rateLabel, figure.Percent, g.DiscountRate.Number)
	} else {
		s.Formula("gasb67.discount_rate", rateLabel, figure.Percent, "assumption.interest").Fixed(ledger.ValuedOn)
	}
	if !prior.Has("gasb67.discount_rate") {
		prior.Input("gasb67.discount_rate", rateLabel, figure.Percent, discountRate(&e.Plan.Prior).Number)
	}
	for _, year := range []*ledger.Valuation{s, prior} {
		required := year.IsMain()
		entryAge(e, year, "gasb67.liability", "gasb67.liability", "Total pension liability", liability.Of, required)
		entryAge(e, year, "gasb67.liability", "gasb67.normal_cost", "Entry age normal cost of the coming year", liability.NormalCostOf, required)
	}
	s.Dollars("gasb67.position", "Fiduciary net position", "assets.net")
	s.Dollars("gasb67.net_liability", "Net pension liability", "gasb67.liability - gasb67.position")
	for _, side := range []struct {
		id           figure.ID
		sign, called string
	}{{"gasb67.low", "-", "one point lower"}, {"gasb67.high", "+", "one point higher"}} {
		s.Formula(side.id+".discount_rate", "Discount rate, "+side.called, figure.Percent, fmt.Sprintf("gasb67.discount_rate %s %g", side.sign, sensitivityStep)).Fixed(ledger.ValuedOn)
		entryAge(e, s, side.id+".liability", side.id+".liability", "Total pension liability, "+side.called, liability.Of, true)
		s.Dollars(side.id+".position", "Fiduciary net position, "+side.called, "gasb67.position")
		s.Dollars(side.id+".net_liability", "Net pension liability, "+side.called, ledger.Under(side.id, "@.liability - @.position"))
		s.Formula(side.id+".funded", "Net position over the liability, "+side.called, figure.Percent, ledger.Under(side.id, "@.position / @.liability")).Rounded(2)
	}
	if s.Has("statement.opening") {
		changesInPosition(e)
		moneyWeightedReturn(e)
		if s.Completes("The changes in the net pension liability", "prior.gasb67.liability", "prior.gasb67.normal_cost") {
			changesInLiability(e, g)
		}
	} else {
		e.LeaveOut("The changes in the net pension liability", assets.OpeningWanted)
	}
	depletionTest(e, g)
	gasb67Schedules(e)
}

// entryAge defines a figure from one of the engine's variations. What last year reported stands, and
// so does what is imported.
func entryAge(e *ledger.Entity, s *ledger.Valuation, variation, name figure.ID, label string, amount func(valuation.Values) census.Cents, required bool) {
	var v *valuation.Valuation
	if e.Engine != nil {
		v = e.Engine.Variations[string(s.ID(variation))]
	}
	// A rule on the funding liability or normal cost adjusts this measure of it alike, as that rule
	// stood under the assumptions that are being valued.
	ruledIn, measured := s, figure.ID("liability.total")
	if name == "gasb67.unchanged" || name == "gasb67.old_assumptions" {
		ruledIn = s.Prior()
	} else if name == "gasb67.normal_cost" {
		measured = "normal_cost.gross"
	}
	switch given := s.Has(name); {
	case given && (v == nil || !s.IsMain() || e.Source == plan.Imported):
	case v != nil && e.Source == plan.Engine && (v == e.Engine.Main || v == e.Engine.Prior) && name != "gasb67.normal_cost" && s.Has("liability.total"):
		s.Dollars(name, label, "unruled.liability.total").Measures(ruledIn.Scope, measured) // the funding valuation is the same one
	case v != nil:
		s.Valued(name, label, figure.Dollars, float64(amount(v.Total().Values))/100, fmt.Sprintf("entry age normal at %.2f%%", 100*v.Interest)).Measures(ruledIn.Scope, measured)
	case required:
		s.Given(name, label, figure.Dollars)
	}
}

func changesInPosition(e *ledger.Entity) {
	s := e.Now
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
func changesInLiability(e *ledger.Entity, g *plan.GASB67) {
	s := e.Now
	cost, earning := "prior.gasb67.normal_cost", "gasb67.service_cost"
	if g.ServiceCost == "middle" {
		cost, earning = cost+" * (1 + prior.gasb67.discount_rate) ^ 0.5", earning+" / 2"
	}
	s.Dollars("gasb67.opening", "Total pension liability at the start of the year", "prior.gasb67.liability")
	if !s.Supplied("gasb67.service_cost", "Service cost") {
		s.Dollars("gasb67.service_cost", "Service cost", cost)
	}
	s.Dollars("gasb67.interest", "Interest on the total pension liability", "prior.gasb67.discount_rate * (gasb67.opening + "+earning+" + gasb67.benefits / 2)")

	entryAge(e, s, "gasb67.unchanged", "gasb67.unchanged", "Total pension liability on last year's terms and assumptions", liability.Of, false)
	entryAge(e, s, "gasb67.old_assumptions", "gasb67.old_assumptions", "Total pension liability on last year's assumptions", liability.Of, false)
	// An imported liability is not to be compared with the engine's, so its changes are given.
	_, kind := e.Book.Origin(s.ID("gasb67.liability"))
	imported := kind == figure.Input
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
