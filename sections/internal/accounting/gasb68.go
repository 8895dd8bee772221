package accounting

import (
	"fmt"
	"strconv"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/valuation"
	"github.com/annuary/annuary/sections/internal/assets"
	"github.com/annuary/annuary/sections/internal/ledger"
)

const (
	// investmentYears is the period over which GASB 68 recognizes investment gains and losses.
	investmentYears = 5
	// runOffYears is how many future years of recognition are shown one by one.
	runOffYears = 5
)

// GASB68 defines the employers' pension expense and what is deferred to later years.
var GASB68 = &ledger.Part{
	Name:      "GASB 68",
	Applies:   func(e *ledger.Entity) bool { return e.Plan.Accounting.GASB68 != nil },
	Needs:     []figure.ID{"gasb67.net_liability"},
	Transient: []figure.ID{employerID},
	Roles:     ledger.Roles{Shaping: ledger.Patterns{"gasb68.investment_years"}},
	Define:    gasb68,
}

func gasb68(e *ledger.Entity) {
	g := e.Plan.Accounting.GASB68
	s := e.Now
	serviceLife(e)
	if !s.Has("gasb67.experience") {
		e.LeaveOut("Pension expense and deferrals under GASB 68", "the changes in the net pension liability")
		return
	}
	s.Input("gasb68.investment_years", "Years over which investment gains are recognized", figure.Years,
		ledger.WholeNumber(investmentYears, g.At)).Places(0)
	yearsAmounts(s) // first, since earlier years' amounts take their labels from this year's
	if y := s.Prior(); e.Period() > 1 && y.Has("gasb67.experience") {
		offYearAmounts(y)
	}
	history := earlierDeferrals{Entity: e}
	layers := make([][]deferralLayer, len(deferralSources))
	for i, source := range deferralSources {
		layers[i] = history.layers(source)
	}
	history.report()
	sources := deferredAmounts(s, layers)
	pensionExpense(s, sources, history.openingDeferred())
	if y := offYearAhead(e); e.Period() > 1 && y.Owns("gasb67.position") {
		yearsAmounts(y)
		pensionExpense(y, deferredAmounts(y, aYearOlder(s, layers)), "prior.gasb68.deferred")
	}

	if g.Employers != nil {
		employerAccounts(e, g.Employers)
	} else if sharesAmounts(e) {
		proportionateShares(e, sharesOf(e))
	}
}

func yearsAmounts(s *ledger.Valuation) {
	projectedEarnings(s)
	for _, source := range deferralSources {
		s.Dollars(source.id+".amount", source.label+": arising in the year", source.amount)
	}
}

func projectedEarnings(s *ledger.Valuation) {
	stated(s, "gasb68.projected_earnings", "Projected earnings on plan investments",
		yearsInterest(s.Entity.Plan.Accounting.GASB67, "prior.assumption.interest", "gasb67.opening_position", "gasb67.cash_flow"))
}

// offYearAmounts gives the year between two valuations what it deferred, which history need not hold.
func offYearAmounts(y *ledger.Valuation) {
	if y.Has("gasb67.opening_position", "gasb67.cash_flow", "gasb67.income", "prior.assumption.interest") {
		projectedEarnings(y)
	}
	for _, source := range deferralSources {
		if y.Can(source.amount) {
			stated(y, source.id+".amount", source.label+": arising in the year", source.amount)
		}
	}
}

// aYearOlder is a year's layers, with its own, as the year after finds them.
func aYearOlder(s *ledger.Valuation, layers [][]deferralLayer) [][]deferralLayer {
	older := make([][]deferralLayer, len(layers))
	for i, source := range deferralSources {
		for _, layer := range source.withNewLayer(layers[i]) {
			layer.yearsAgo, layer.amount, layer.period = layer.yearsAgo+1, figure.ID(s.Ref(layer.amount)), figure.ID(s.Ref(layer.period))
			older[i] = append(older[i], layer)
		}
	}
	return older
}

// deferredAmounts adds the year's amounts to each source's earlier layers, and totals what is deferred.
func deferredAmounts(s *ledger.Valuation, layers [][]deferralLayer) (sources []figure.ID) {
	for i, source := range deferralSources {
		deferrals(s, source, layers[i])
		sources = append(sources, source.id)
		s.List("gasb68.sources", figure.Item{ID: source.id, Label: source.caption})
	}
	total := func(suffix figure.ID, label string) {
		s.Dollars("gasb68"+suffix, label, figure.Sum(ledger.Suffixed(sources, suffix)...))
	}
	total(".outflows", "Deferred outflows of resources")
	total(".inflows", "Deferred inflows of resources")
	total(".opening", "Net deferred outflows at the start of the year, from the layers")
	s.Dollars("gasb68.deferred", "Net deferred outflows", "gasb68.outflows - gasb68.inflows")
	for year := 1; year <= runOffYears; year++ {
		suffix := figure.ID(fmt.Sprintf(".future.y%d", year))
		total(suffix, fmt.Sprintf("Deferrals recognized in future year %d", year))
		s.List("gasb68.future_years", figure.Item{ID: suffix[1:], Label: strconv.Itoa(accountsOf(s).FiscalYear(year))})
	}
	total(".future.later", "Deferrals recognized after that")
	return sources
}

// serviceLife is the average expected remaining service of all members, those who have left included.
// A year's changes are spread over its value at the start of that year, where that is known.
func serviceLife(e *ledger.Entity) {
	s := e.Now
	average := func(stem figure.ID, when string, v *valuation.Valuation, yearsAgo int) {
		if members := s.Present(figure.InYear(yearsAgo, "census.records"), figure.InYear(yearsAgo, "census.members")); v != nil && len(members) > 0 {
			s.Valued(stem+".future_service", "Expected future years of service"+when, figure.Years, v.FutureService, "the engine's projection of the members")
			s.Formula(stem+".remaining_service", "Average expected remaining service of all members"+when, figure.Years,
				fmt.Sprintf("max(%s.future_service / %s, 1)", stem, members[0])).Rounded(2)
		}
	}
	if e.Engine != nil {
		average("gasb68", "", e.Engine.Main, 0)
		if e.Period() == 1 && monthsLater(e) == 0 {
			average("gasb68.start", ", at the start of the year", e.Engine.Prior, 1)
		}
	}
	if last := s.Prior(); last.Has("gasb68.remaining_service") && s.Has("gasb67.experience") {
		last.Given("gasb68.remaining_service", "Average expected remaining service of all members, as reported", figure.Years).Places(2)
	}
	const label = "Years over which experience and assumption changes are recognized"
	known := s.Present("gasb68.start.remaining_service", "prior.gasb68.remaining_service", "gasb68.remaining_service")
	if monthsLater(e) > 0 { // the valuation date falls within the measurement year, or starts it
		known = s.Present("gasb68.remaining_service")
	}
	switch {
	case !s.Has("gasb67.experience"):
	case s.Has("gasb68.service_life") || len(known) == 0:
		if !s.Has("gasb68.service_life") {
			e.Refuse(plan.Position{File: "inputs"}, "the members' remaining service is not projected without the engine", "Give its average, in years, as gasb68.service_life.")
		}
		s.Given("gasb68.service_life", label, figure.Years).Places(2)
	default:
		s.Formula("gasb68.service_life", label, figure.Years, string(known[0])).Places(2)
		if known[0] != "gasb68.remaining_service" || monthsLater(e) == monthsInYear {
			s.Word("gasb68.service_at", "start")
		} else if monthsLater(e) == 0 {
			s.Word("gasb68.service_at", "end")
		}
	}
}

// pensionExpense reaches the expense from its components, and again from the balances that last
// year reported. The two part when history has lost a layer, or last year's balances have moved.
func pensionExpense(s *ledger.Valuation, sources []figure.ID, deferred string) {
	s.Dollars("gasb68.member", "Member contributions, in the expense", "-gasb67.member")
	s.Dollars("gasb68.earnings", "Projected earnings, in the expense", "-gasb68.projected_earnings")
	s.Dollars("gasb68.expenses", "Administrative expense, in the expense", "-gasb67.expenses")
	s.Dollars("gasb68.other", "Other changes in net position, in the expense", "-gasb67.other")
	parts := []figure.ID{"gasb67.service_cost", "gasb67.interest", "gasb67.benefit_changes", "gasb68.member", "gasb68.earnings", "gasb68.expenses", "gasb68.other"}
	s.Dollars("gasb68.expense", "Pension expense", figure.Sum(append(parts, ledger.Suffixed(sources, ".recognized")...)...))

	liability := "gasb67.opening - gasb67.opening_position"
	if s.Has("prior.gasb67.net_liability") {
		liability = figure.Sum(s.Present("prior.gasb67.net_liability", "gasb67.restatement")...)
	}
	s.Dollars("gasb68.opening_liability", "Net pension liability at the start of the year", liability)
	s.Dollars("gasb68.opening_deferred", "Net deferred outflows at the start of the year", deferred)
	s.Dollars("gasb68.liability_change", "Increase in the net pension liability", "gasb67.net_liability - gasb68.opening_liability")
	s.Dollars("gasb68.deferred_change", "Increase in net deferred outflows", "gasb68.deferred - gasb68.opening_deferred")
	s.Dollars("gasb68.expense_from_balances", "Pension expense, from the change in balances", "gasb68.liability_change + gasb67.employer - gasb68.deferred_change")
	s.Check("pension_expense", "Pension expense agrees with the change in balances", figure.Dollars, "gasb68.expense", "gasb68.expense_from_balances",
		"Look in history/ for a missing or changed gasb68 amount or service life, and for a net pension liability that is not last year's. After adding an earlier year's amount, restate last year's gasb68.deferred too.",
	).Tolerance = assets.StatementTolerance(s.Entity) // the net position's change is the statement's
}

// proportionateShares divides the collective amounts among employers by payroll.
func proportionateShares(e *ledger.Entity, employers *employerShares) {
	s := e.Now
	for _, amount := range []struct {
		key, whole figure.ID
		label      string
	}{
		{"net_liability", "gasb67.net_liability", "net pension liability"},
		{"low", "gasb67.low.net_liability", "net pension liability, one point lower"},
		{"high", "gasb67.high.net_liability", "net pension liability, one point higher"},
		{"outflows", "gasb68.outflows", "deferred outflows"},
		{"inflows", "gasb68.inflows", "deferred inflows"},
		{"expense", "gasb68.expense", "pension expense"},
	} {
		employers.split(s, amount.whole, ".gasb68."+amount.key, amount.label, false)
	}
	var proportions []figure.ID
	for _, line := range employers.lines {
		id := line.ID + ".gasb68"
		s.List("gasb68.employers", figure.Item{ID: id, Label: line.Label})
		s.Formula(id+".proportion", line.Label+": proportion", figure.Percent, string(line.ID)+".payroll / census.payroll").Places(4)
		s.Optional().Dollars(id+".shift", line.Label+": effect of the change in its proportion",
			ledger.Under(id, "(@.proportion - prior.@.proportion) * (gasb68.opening_liability - gasb68.opening_deferred)"))
		proportions = append(proportions, id+".proportion")
	}
	s.Formula("gasb68.proportion", "All employers' proportions", figure.Percent, figure.Sum(proportions...)).Places(4)
}
