package accounting

import (
	"fmt"
	"math"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/valuation"
	"github.com/annuary/annuary/sections/internal/ledger"
)

const (
	// negligiblePayments ends the engine's projection, as a share of the largest year's benefits.
	negligiblePayments = 1e-4
	// cutShort is the last year's benefits, as such a share, above which an imported table ends too soon.
	cutShort = 0.05
	// looseFit is how far the imported cash flows' value may be from the liability without a warning.
	looseFit = 0.1
)

// importsCashFlows reports whether the future of today's members comes from cash_flows.csv.
func importsCashFlows(e *ledger.Entity) bool {
	return e.Plan.CashFlows.CoversCurrentMembers() && (e.Engine == nil || e.Source == plan.Imported)
}

// testYears is the future of today's members, by years from the measurement date.
func testYears(e *ledger.Entity, g *plan.GASB67) []testYear {
	var years []testYear
	switch {
	case importsCashFlows(e):
		if !completeCashFlows(e, g) {
			return nil
		}
		years = importedYears(e)
	case e.Engine == nil || e.Plan.Assumptions.Method == plan.UnitCredit:
		e.LeaveOut("The test of GASB 67's discount rate",
			"provisions for the engine to project, under a cost method other than unit_credit, or current_benefits in cash_flows.csv")
	default:
		for i, year := range materialYears(e.Engine.Main.Years) {
			years = append(years, testYear{Year: year, now: e.Now, n: i + 1})
		}
	}
	if months := monthsLater(e); months > 0 {
		years = straddled(years, float64(months)/monthsInYear)
	}
	return years
}

func materialYears(years []valuation.Year) []valuation.Year {
	peak := 0.0
	for _, year := range years {
		peak = max(peak, year.Payments.Total())
	}
	for len(years) > 0 && years[len(years)-1].Payments.Total() <= negligiblePayments*peak {
		years = years[:len(years)-1]
	}
	return years
}

// completeCashFlows refuses a table that lacks what the test needs, and no setting supplies.
func completeCashFlows(e *ledger.Entity, g *plan.GASB67) bool {
	first, complete := e.Plan.CashFlows[0], true
	lacks := func(missing bool, column, otherwise string) {
		if missing {
			complete = false
			e.Refuse(first.At, "GASB 67's depletion test needs the column "+column, "Add it, with zeros if there are none"+otherwise+".")
		}
	}
	byPay := g.EmployerRate.Given() || g.MemberRate.Given() || g.ExpenseRate.Given() || followsPolicy(e, g)
	lacks(byPay && !first.Current.Payroll.Given(), "current_payroll", "")
	lacks(!g.MemberRate.Given() && !first.Current.MemberContributions.Given(), "current_member_contributions", ", or set member_rate under [accounting.gasb67]")
	lacks(!g.EmployerRate.Given() && !first.Current.NormalCost.Given(), "current_normal_cost", ", or set employer_rate under [accounting.gasb67]")
	for _, both := range []struct {
		rate   plan.Rate
		column plan.Number
	}{{g.MemberRate, first.Current.MemberContributions}, {g.ExpenseRate, first.Current.Expenses}} {
		if both.rate.Given() && both.column.Given() {
			complete = false
			e.Refuse(both.rate.At, fmt.Sprintf("these amounts are also given at %s", both.column.At), "Remove the rate or the column.")
		}
	}
	return complete
}

// importedYears takes each year's liability as the value of the later benefits, less that of the
// later normal costs, so that a fund which holds it ends with nothing.
func importedYears(e *ledger.Entity) []testYear {
	var years []testYear
	peak := 0.0
	for i, row := range e.Plan.CashFlows {
		c := row.Current
		if !c.Benefits.Given() {
			break
		}
		peak = max(peak, c.Benefits.Float())
		years = append(years, testYear{now: e.Now, n: i + 1, row: &row, Year: valuation.Year{
			Payments: valuation.Payments{Middle: c.Benefits.Float()}, Pay: c.Payroll.Float(), Payroll: c.Payroll.Float(),
			Contributions: c.MemberContributions.Float(), NormalCost: c.NormalCost.Float(),
		}})
	}
	halfYear, liability := math.Sqrt(1+e.Plan.Valuation.Interest.Float()), 0.0
	for i := len(years) - 1; i >= 0; i-- {
		liability = (liability/halfYear+years[i].Payments.Total())/halfYear - years[i].NormalCost
		years[i].Liability = liability
	}
	first, last := years[0].row, years[len(years)-1].row
	if last.Current.Benefits.Float() > cutShort*peak {
		e.Book.Warn(last.At, "current_benefits end while they are still large, so GASB 67's depletion test leaves out the later ones", "Continue the column until the last member has died.")
	} else if first.Current.NormalCost.Given() {
		e.WarnWhen(fmt.Sprintf("abs(liability.total - (%.0f)) > %g * liability.total", liability, looseFit), first.At,
			fmt.Sprintf("current_benefits less current_normal_cost are worth %.0f, which is far from the accrued liability", liability),
			"Check that they are in dollars, for today's members, and from this valuation.")
	}
	e.Now.Word("gasb67.projection.imported", "yes")
	return years
}

// straddled makes years that begin part of a year after the plan years do.
func straddled(years []testYear, part float64) []testYear {
	mix := func(a, b float64) float64 { return float64(a*(1-part)) + float64(b*part) }
	mixed := func(a, b plan.Number) plan.Number {
		a.Value = decimal.NewFromFloat(mix(a.Float(), b.Float())).Round(0)
		return a
	}
	var later []testYear
	for i, y := range years {
		next := testYear{row: &plan.CashFlow{}}
		if i+1 < len(years) {
			next = years[i+1]
		} else if part == 1 {
			break
		}
		y.Year = valuation.Year{
			Payments: valuation.Payments{Middle: mix(y.Payments.Total(), next.Payments.Total())}, InsuredPayments: mix(y.InsuredPayments, next.InsuredPayments),
			Payroll: mix(y.Payroll, next.Payroll), Pay: mix(y.Pay, next.Pay), Contributions: mix(y.Contributions, next.Contributions),
			NormalCost: mix(y.NormalCost, next.NormalCost), Liability: mix(y.Liability, next.Liability),
		}
		if y.row != nil {
			a, b := y.row, next.row
			y.row = &plan.CashFlow{At: a.At, Current: plan.CurrentMembers{
				Expenses: mixed(a.Current.Expenses, b.Current.Expenses), EntrantCost: mixed(a.Current.EntrantCost, b.Current.EntrantCost),
			}}
			if b.Payroll.Given() {
				y.row.Payroll = mixed(a.Payroll, b.Payroll)
			}
		}
		later = append(later, y)
	}
	return later
}

// imported is the year's row of cash_flows.csv, which is empty under the engine.
func (y testYear) imported() plan.CashFlow {
	if y.row == nil {
		return plan.CashFlow{}
	}
	return *y.row
}

// taken defines one of the year's amounts: from its cell of the table where it has one.
func (y testYear) taken(suffix figure.ID, label string, cell plan.Number, value float64) {
	switch {
	case y.row == nil:
		y.now.Valued(y.id()+suffix, y.label(label), figure.Dollars, value, projectedBy)
	case cell.Given() && monthsLater(y.now.Entity) == 0:
		y.now.Input(y.id()+suffix, y.label(label), figure.Dollars, cell)
	default:
		y.now.Valued(y.id()+suffix, y.label(label), figure.Dollars, value, "worked out from cash_flows.csv")
	}
}
