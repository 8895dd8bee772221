package accounting

import (
	"fmt"
	"strconv"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
)

const (
	// investmentYears is the period over which GASB 68 recognizes investment gains and losses.
	investmentYears = 5
	// runOffYears is how many future years of recognition are shown one by one.
	runOffYears = 5
	// oldestDeferral is beyond any average remaining service life.
	oldestDeferral = 40
)

// deferralSource is a kind of change that enters pension expense over several years. Its amounts are
// positive when they raise the expense.
type deferralSource struct {
	id, period    figure.ID
	label, amount string
	netted        bool // outflows and inflows of different years are shown as one
}

var deferralSources = []deferralSource{
	{"gasb68.experience", "gasb68.service_life", "Experience", "gasb67.experience", false},
	{"gasb68.assumptions", "gasb68.service_life", "Changes of assumptions", "gasb67.assumption_changes", false},
	{"gasb68.investment", "gasb68.investment_years", "Investment earnings", "gasb68.projected_earnings - gasb67.income", true},
}

// GASB68 defines the employers' pension expense and what is deferred to later years.
var GASB68 = &ledger.Part{
	Name:    "GASB 68",
	Applies: func(e *ledger.Entity) bool { return e.Plan.Accounting.GASB68 != nil },
	Needs:   []figure.ID{"gasb67.net_liability"},
	Define:  gasb68,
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
	s.Dollars("gasb68.projected_earnings", "Projected earnings on plan investments", "prior.assumption.interest * (gasb67.opening_position + gasb67.cash_flow / 2)")

	var sources []figure.ID
	for _, source := range deferralSources {
		deferrals(e, source)
		sources = append(sources, source.id)
		s.List("gasb68.sources", figure.Item{ID: source.id, Label: source.label})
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
		s.List("gasb68.future_years", figure.Item{ID: suffix[1:], Label: strconv.Itoa(e.Now.Calendar().FiscalYear(year))})
	}
	total(".future.later", "Deferrals recognized after that")

	pensionExpense(e, sources)
	if sharesAmounts(e) {
		proportionateShares(e, sharesOf(e))
	}
}

// serviceLife is the average expected remaining service of all members, those who have left included.
// A year's changes are spread over its value at the start of that year, where that is known.
func serviceLife(e *ledger.Entity) {
	s := e.Now
	if e.Engine != nil && s.Has("census.members") && e.Plan.Assumptions.Method != plan.UnitCredit {
		years := 0.0
		for i, year := range e.Engine.Main.Years {
			if i > 0 {
				years += year.Actives
			} else {
				years += year.Actives / 2 // those who leave serve half of their last year
			}
		}
		s.Valued("gasb68.future_service", "Expected future years of service", figure.Years, years, projectedBy)
		s.Formula("gasb68.remaining_service", "Average expected remaining service of all members", figure.Years,
			"max(gasb68.future_service / "+string(s.Present("census.records", "census.members")[0])+", 1)").Rounded(2)
	}
	const label = "Years over which experience and assumption changes are recognized"
	switch known := s.Present("prior.gasb68.remaining_service", "gasb68.remaining_service"); {
	case !s.Has("gasb67.experience"):
	case s.Has("gasb68.service_life") || len(known) == 0:
		if !s.Has("gasb68.service_life") {
			e.Refuse(plan.Position{File: "inputs"}, "the members' remaining service is not projected under this cost method or without the engine", "Give its average, in years, as gasb68.service_life.")
		}
		s.Given("gasb68.service_life", label, figure.Years).Places(2)
	default:
		s.Formula("gasb68.service_life", label, figure.Years, string(known[0])).Places(2)
	}
}

// deferrals makes a layer of each year's amount that is not yet fully recognized. A layer's balance
// follows from its amount and period alone, so history need hold nothing else.
func deferrals(e *ledger.Entity, source deferralSource) {
	s := e.Now
	s.Dollars(source.id+".amount", source.label+": arising in the year", source.amount)
	var layers []figure.ID
	var outflows, inflows ledger.Addends
	future := make([]ledger.Addends, runOffYears)
	for yearsAgo := range oldestDeferral {
		y := e.Year(yearsAgo)
		amount, period := y.ID(source.id+".amount"), y.ID(source.period)
		if source.netted {
			period = source.period
		}
		if !s.Has(amount) {
			continue
		}
		if f := e.Book.Figure(period); f != nil && f.Value.LessThanOrEqual(decimal.NewFromInt(int64(yearsAgo))) && yearsAgo > 0 {
			continue
		}
		balance := func(yearsRecognized int) string {
			if yearsRecognized == 0 {
				return string(amount)
			}
			return fmt.Sprintf("round(%s * max(1 - %d / %s, 0), 0)", amount, yearsRecognized, period)
		}
		id := figure.ID(fmt.Sprintf("%s.layer%d", source.id, yearsAgo))
		label := fmt.Sprintf("%s of %d", source.label, e.Now.Calendar().FiscalYear(-yearsAgo))
		layers = append(layers, id)
		s.List(source.id+".layers", figure.Item{ID: id, Label: strconv.Itoa(e.Now.Calendar().FiscalYear(-yearsAgo))})
		s.Dollars(id+".amount", label+": first amount", string(amount))
		s.Formula(id+".period", label+": period", figure.Years, string(period)).Places(2)
		s.Dollars(id+".before", label+": before this year's recognition", balance(yearsAgo))
		s.Dollars(id+".balance", label+": still deferred", balance(yearsAgo+1))
		s.Dollars(id+".recognized", label+": recognized in the year", ledger.Under(id, "@.before - @.balance"))
		outflows, inflows = append(outflows, ledger.Under(id, "max(@.balance, 0)")), append(inflows, ledger.Under(id, "max(-@.balance, 0)"))
		for i := range future {
			future[i] = append(future[i], balance(yearsAgo+i+2))
		}
	}
	line := func(suffix figure.ID, label, formula string) {
		s.Dollars(source.id+suffix, source.label+": "+label, ledger.Under(source.id, formula))
	}
	line(".opening", "deferred at the start of the year", figure.Sum(ledger.Suffixed(layers[1:], ".before")...))
	line(".recognized", "recognized in the year", figure.Sum(ledger.Suffixed(layers, ".recognized")...))
	line(".balance", "still deferred", figure.Sum(ledger.Suffixed(layers, ".balance")...))
	if source.netted {
		outflows, inflows = ledger.Add("max(@.balance, 0)"), ledger.Add("max(-@.balance, 0)")
	}
	line(".outflows", "deferred outflows", outflows.String())
	line(".inflows", "deferred inflows", inflows.String())
	before := "@.balance"
	for i, balances := range future {
		left := figure.ID(fmt.Sprintf(".left.y%d", i+1))
		line(left, fmt.Sprintf("still deferred after future year %d", i+1), balances.String())
		line(figure.ID(fmt.Sprintf(".future.y%d", i+1)), fmt.Sprintf("recognized in future year %d", i+1), before+" - @"+string(left))
		before = "@" + string(left)
	}
	line(".future.later", "recognized after that", before)
}

// pensionExpense reaches the expense from its components, and again from the balances that last
// year reported. The two part when history has lost a layer, or last year's balances have moved.
func pensionExpense(e *ledger.Entity, sources []figure.ID) {
	s := e.Now
	s.Dollars("gasb68.member", "Member contributions, in the expense", "-gasb67.member")
	s.Dollars("gasb68.earnings", "Projected earnings, in the expense", "-gasb68.projected_earnings")
	s.Dollars("gasb68.expenses", "Administrative expense, in the expense", "-gasb67.expenses")
	s.Dollars("gasb68.other", "Other changes in net position, in the expense", "-gasb67.other")
	parts := []figure.ID{"gasb67.service_cost", "gasb67.interest", "gasb67.benefit_changes", "gasb68.member", "gasb68.earnings", "gasb68.expenses", "gasb68.other"}
	s.Dollars("gasb68.expense", "Pension expense", figure.Sum(append(parts, ledger.Suffixed(sources, ".recognized")...)...))

	liability, deferred := "prior.gasb67.net_liability", s.Present("prior.gasb68.deferred", "gasb68.opening")[0]
	if !s.Can(liability) {
		liability = "gasb67.opening - gasb67.opening_position"
	}
	s.Dollars("gasb68.opening_liability", "Net pension liability at the start of the year", liability)
	s.Dollars("gasb68.opening_deferred", "Net deferred outflows at the start of the year", string(deferred))
	s.Dollars("gasb68.liability_change", "Increase in the net pension liability", "gasb67.net_liability - gasb68.opening_liability")
	s.Dollars("gasb68.deferred_change", "Increase in net deferred outflows", "gasb68.deferred - gasb68.opening_deferred")
	s.Dollars("gasb68.expense_from_balances", "Pension expense, from the change in balances", "gasb68.liability_change + gasb67.employer - gasb68.deferred_change")
	s.Check("pension_expense", "Pension expense agrees with the change in balances", figure.Dollars, "gasb68.expense", "gasb68.expense_from_balances",
		"Look in history/ for a missing or changed gasb68 amount or service life, and for a net pension liability that is not last year's.")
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
