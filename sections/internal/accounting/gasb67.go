package accounting

import (
	"fmt"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/assets"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// GASB67 measures the total pension liability on entry age normal, whatever the funding method, and
// explains its change and that of the plan's net position.
var GASB67 = &ledger.Part{
	Name:      "GASB 67",
	Applies:   func(e *ledger.Entity) bool { return e.Plan.Accounting.GASB67 != nil },
	Needs:     []figure.ID{"assets.net", "contribution.total"},
	Gives:     []figure.ID{"gasb67.liability", "gasb67.net_liability"},
	Transient: []figure.ID{"gasb67.projection", policyID},
	Roles: ledger.Roles{
		ValuedOn:  ledger.Patterns{"gasb67.discount_rate"},
		Projected: ledger.Patterns{"gasb67.projection.*", "gasb67.policy.*"},
		Shaping:   ledger.Patterns{"gasb67.roll.months"},
	},
	Define: gasb67,
}

const (
	netLiabilityLabel = "Net pension liability"
	changesExhibit    = "The changes in the net pension liability"
)

// side is a discount rate at which the liability is measured.
type side struct {
	id           figure.ID
	sign, called string
}

var (
	reported      = side{id: "gasb67"}
	sensitivities = []side{{"gasb67.low", "-", ", one point lower"}, {"gasb67.high", "+", ", one point higher"}}
)

func gasb67(e *ledger.Entity) {
	g, s := e.Plan.Accounting.GASB67, e.Now
	measurementDates(e)
	if e.Period() > 1 {
		offYearFlows(e)
	}
	flows := netPosition(e)
	if !flows && g.Valuation == plan.LastValuation {
		e.Stop(g.At, "last year's liability is to be rolled forward, but the year's payments are not known", "Give "+assets.OpeningWanted+", or remove the setting valuation.")
		return
	}
	if s.Has("gasb67.position") {
		recordOfPayment(e)
		depletionTest(e, g)
	}

	m := measure(e, g)
	m.lastYear(g)
	for _, side := range sensitivities {
		s.Formula(side.id+".discount_rate", discountRateLabel+side.called, figure.Percent, fmt.Sprintf("gasb67.discount_rate %s %g", side.sign, sensitivityStep)).Fixed(ledger.ValuedOn)
	}
	switch {
	case g.Valuation == plan.LastValuation:
		m.fromLastValuation(g)
	case monthsLater(e) > 0:
		m.toLaterDate(g)
	default:
		m.define(s, "gasb67.liability", "gasb67.liability", liabilityLabel, accrued)
		m.define(s, "gasb67.liability", "gasb67.normal_cost", normalCostLabel, normalCost)
		for _, side := range sensitivities {
			m.define(s, side.id+".liability", side.id+".liability", liabilityLabel+side.called, accrued)
		}
	}
	if !s.Has("gasb67.position") {
		s.Formula("gasb67.net_liability", netLiabilityLabel+", which is not yet known", figure.Dollars, "1 / 0")
		e.LeaveOut("The net pension liability at "+accountsOf(s).MeasurementDate().Long(), "the totals of the year that ends then, as "+ownStatement+"* in inputs/")
		return
	}
	netLiability(s)
	if !flows {
		e.LeaveOut(changesExhibit, assets.OpeningWanted)
	} else if s.Completes(changesExhibit, openingNeeds(e, g)...) {
		changesInLiability(m, g)
	}
	gasb67Schedules(e, g)
	if e.Period() > 1 {
		m.rollAhead(g)
	}
}

// netPosition reports whether the measurement year's changes are known as well.
func netPosition(e *ledger.Entity) (flows bool) {
	s := e.Now
	switch flows = hasOwnStatement(s); {
	case flows:
		positionFromTotals(s)
	case monthsLater(e) == 0:
		s.Dollars("gasb67.position", positionLabel, "assets.net")
		if flows = s.Has("statement.opening"); flows {
			positionFromStatement(s)
		}
	}
	if flows {
		moneyWeightedReturn(e)
	}
	return flows
}

func netLiability(s *ledger.Valuation) {
	s.Dollars("gasb67.net_liability", netLiabilityLabel, "gasb67.liability - gasb67.position")
	for _, side := range sensitivities {
		s.Dollars(side.id+".position", positionLabel+side.called, "gasb67.position")
		s.Dollars(side.id+".net_liability", netLiabilityLabel+side.called, ledger.Under(side.id, "@.liability - @.position"))
		s.Formula(side.id+".funded", "Net position over the liability"+side.called, figure.Percent, ledger.Under(side.id, "@.position / @.liability")).Rounded(2)
	}
}
