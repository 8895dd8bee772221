// Package sections says what is calculated: an ordered list of parts, each adding the figures and
// checks of its exhibits to the graph.
package sections

import (
	"context"
	"slices"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/valuation"
	"github.com/annuary/annuary/sections/internal/accounting"
	"github.com/annuary/annuary/sections/internal/assets"
	"github.com/annuary/annuary/sections/internal/basis"
	"github.com/annuary/annuary/sections/internal/disclosure"
	"github.com/annuary/annuary/sections/internal/funding"
	"github.com/annuary/annuary/sections/internal/gainloss"
	"github.com/annuary/annuary/sections/internal/groups"
	"github.com/annuary/annuary/sections/internal/ledger"
	"github.com/annuary/annuary/sections/internal/liability"
	"github.com/annuary/annuary/sections/internal/members"
	"github.com/annuary/annuary/sections/internal/outlook"
	"github.com/annuary/annuary/sections/internal/rules"
	"github.com/annuary/annuary/sections/internal/statute"
)

// parts is the whole calculation, in order.
var parts = []*ledger.Part{
	basis.Identity.About(ledger.ThePlanAndItsGroups),
	gainloss.Period.About(ledger.ThePlanAndItsGroups),
	statute.Period,
	groups.Lists,
	members.DataReview.About(ledger.ThePlan),
	members.Membership.About(ledger.ThePlanAndItsGroups),
	groups.Payroll,
	basis.Assumptions,
	statute.Incentives,
	statute.IncentiveTotals,

	liability.Complete,
	liability.EngineWarnings,
	groups.OpeningShares,
	funding.EarlierYears,
	groups.EarlierTotals,
	funding.Policy,
	groups.Accounts,
	groups.Statement,
	assets.Statement,
	groups.Smoothing,
	liability.Accrued,
	assets.Restart,
	outlook.Future,
	funding.Contribution,
	funding.Bases,
	funding.Percent,
	liability.RatesOfPay,
	liability.BalanceSheet,
	assets.DeferredGainsCheck,
	statute.MedicalAllocation,
	funding.RatioTrend,
	gainloss.Experience,
	statute.LotterySchedule,
	funding.Summary,
	liability.Replication,
	gainloss.Remainder,

	assets.Returns,
	outlook.Coverage,
	accounting.EmployerYear,
	accounting.EmployerPayrolls,
	accounting.Allocation,
	accounting.ComparativeBalanceSheet,
	accounting.FundBalanceSheet,
	accounting.GASB25,
	accounting.GASB27,
	accounting.AccumulatedBenefits,
	accounting.Histories,
	liability.ValuedInterest,

	outlook.Risk,
	accounting.GASB67, // runs the funding policy, whose rules may use any figure above
	accounting.GASB68,
	outlook.Projection,
	outlook.Simulation,
	members.Agreement,
	funding.LastYearsRecord,
	groups.Results,
	gainloss.Trends,
	rules.Review.About(ledger.ThePlanAndItsGroups),
	funding.EnteredLayers,
	funding.ResultsCheck,
	groups.Amounts,
	groups.History(statute.IncentiveHistory),
	disclosure.Disclosures,
}

var mechanisms = append(slices.Clip(statute.Mechanisms), groups.SharedValue, rules.Adjustment, funding.SecondYear)

// Inputs is what the earlier stages give.
type Inputs struct {
	Plan   *plan.Plan
	Review census.Review
	// Engine is nil when the folder has no provisions to value.
	Engine *valuation.Results
	// Source is where this build takes its liabilities from.
	Source plan.LiabilitySource
	// Vary values the members again, on terms that only the calculation can find, such as GASB 67's
	// single discount rate. By default it is valuation.Vary, which then cannot be cancelled.
	Vary func([]valuation.Variation) (map[string]*valuation.Valuation, error)
	// Groups has the inputs of each of Plan.CostGroups, in order. The engine then values those, and
	// not the plan as a whole.
	Groups []Inputs
}

// Calculate defines and evaluates every figure.
func Calculate(in Inputs) (*figure.Graph, error) { return calculate(in, parts) }

func calculate(in Inputs, parts []*ledger.Part) (*figure.Graph, error) {
	if err := checkEngine(in); err != nil {
		return nil, err
	}
	e, err := open(in, foreseenIDs())
	if err == nil {
		err = ledger.Run(e, parts, groups.AddUp(e))
	}
	if err != nil {
		return nil, err
	}
	return e.Book.Graph()
}

// open starts the books of the plan and of its cost groups.
func open(in Inputs, foreseen []figure.ID) (*ledger.Entity, error) {
	if len(in.Groups) != len(in.Plan.CostGroups) {
		return nil, plan.Problem{Cause: "the plan has cost groups, and the calculation was not given their inputs", Remedy: "Take the inputs from pipeline.Load."}
	}
	book := figure.NewBuilder()
	book.Foresee(foreseen...)
	if len(in.Groups) == 0 {
		return ledger.NewEntity(in.ofEntity(), book, mechanisms), nil
	}
	e := ledger.NewEntity(in.ofEntity(), book, nil)
	for i, group := range in.Groups {
		e.AddGroup(&in.Plan.CostGroups[i], group.ofEntity(), mechanisms)
	}
	return e, nil
}

func (in Inputs) ofEntity() ledger.Inputs {
	vary := in.Vary
	if vary == nil {
		vary = func(variations []valuation.Variation) (map[string]*valuation.Valuation, error) {
			return valuation.Vary(context.Background(), in.Plan, in.Review.Current, variations)
		}
	}
	return ledger.Inputs{Plan: in.Plan, Review: in.Review, Engine: in.Engine, Source: in.Source, Vary: vary}
}

// Headlines lists the results that open a run's summary, and a comparison.
func Headlines() []figure.Item {
	var headlines []ledger.Headline
	for _, part := range parts {
		headlines = append(headlines, part.Headlines...)
	}
	slices.SortFunc(headlines, func(a, b ledger.Headline) int { return a.Rank - b.Rank })
	items := make([]figure.Item, len(headlines))
	for i, h := range headlines {
		items[i] = figure.Item{ID: h.ID, Label: h.Label}
	}
	return items
}
