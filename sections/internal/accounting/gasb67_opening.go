package accounting

import (
	"fmt"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// lastYear defines the liability and the normal cost that last year ended with. What history gives
// stands. Where last year was funded on this same measure, the funding figures serve.
func (m measurement) lastYear() {
	prior := m.Now.Prior()
	recorded := prior.Has("gasb67.discount_rate")
	if !recorded {
		prior.Input("gasb67.discount_rate", discountRateLabel, figure.Percent, lastDiscountRate(m.Plan))
	}
	for _, line := range []struct {
		name  figure.ID
		label string
		amount
	}{
		{"gasb67.liability", "Total pension liability", accrued},
		{"gasb67.normal_cost", "Entry age normal cost of the coming year", normalCost},
	} {
		switch {
		case prior.Supplied(line.name, line.label):
		case m.fundedAlike() && !fromMembers(prior) && prior.Has(line.funding):
			prior.Dollars(line.name, line.label, string(line.funding))
		case m.valued["prior.gasb67.liability"] != nil:
			m.define(prior, "gasb67.liability", line.name, line.label, line.amount)
		}
	}
	if m.solved && !recorded && prior.Has("gasb67.liability") {
		m.Book.Warn(plan.Position{File: "history"}, fmt.Sprintf("nothing records last year's discount rate, so it is taken as %s%%, and the whole move to the single rate counts as this year's change of assumptions",
			lastDiscountRate(m.Plan).Value.Shift(2)), fmt.Sprintf("Add a row for gasb67.discount_rate, with its value in the column for %d.", prior.Year))
	}
}

// fundedAlike reports whether last year's funding liability was also its total pension liability.
func (m measurement) fundedAlike() bool {
	was := &m.Plan.Prior
	return m.Source == plan.Engine && was.Assumptions.Method == plan.EntryAgePercent && was.Assumptions.MinimumLiability.Text == "" &&
		lastDiscountRate(m.Plan).Value.Equal(was.Valuation.Interest.Value)
}

// opening defines the liability at the start of the year, and names the normal cost that goes with it.
// When the funding valuation opens on a new valuation of last year's members, in place of the one
// that was reported, the accounts do too, and show the restatement.
func (m measurement) opening() (cost string) {
	const label = "Total pension liability at the start of the year"
	s, prior := m.Now, m.Now.Prior()
	funded := m.Book.Figure(prior.ID("liability.total"))
	reported, wasFunded := ledger.LastReported(m.Plan, "gasb67.liability"), ledger.LastReported(m.Plan, "liability.total")
	if reported.Given() && wasFunded.Given() && fromMembers(prior) && funded != nil && !funded.Value.Equal(wasFunded.Value) {
		m.define(prior, "gasb67.liability", "gasb67.restated.liability", "Total pension liability, valued again", accrued)
		m.define(prior, "gasb67.liability", "gasb67.restated.normal_cost", "Entry age normal cost, valued again", normalCost)
		s.Dollars("gasb67.opening", label, "prior.gasb67.restated.liability")
		s.Dollars("gasb67.reported_opening", label+", as reported", "prior.gasb67.liability")
		s.Dollars("gasb67.restatement", "Restatement of the opening liability", "gasb67.opening - gasb67.reported_opening")
		return "prior.gasb67.restated.normal_cost"
	}
	if reported.Given() && m.fundedAlike() && funded != nil && !funded.Value.Equal(reported.Value) {
		m.Book.Warn(reported.At, fmt.Sprintf("the accounts open on this total pension liability, but the funding valuation opens on %s by the same method and rate",
			funded.Text(funded.Format())), "If the accounts did report it, the difference is this year's experience. If not, correct or remove it.")
	}
	s.Dollars("gasb67.opening", label, "prior.gasb67.liability")
	return "prior.gasb67.normal_cost"
}
