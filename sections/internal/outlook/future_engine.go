package outlook

import (
	"math"
	"slices"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/valuation"
	"github.com/annuary/annuary/sections/internal/ledger"
	"github.com/annuary/annuary/sections/internal/liability"
)

const projectedByEngine = "the engine's projection of today's members and of new entrants"

// openYear is a future plan year of today's members and of those hired since.
type openYear struct {
	actives, inDROP, payroll, liability, normalCost float64 // at its start
	presentValue, futurePay, futureContributions    float64 // likewise, without later hires
	pay, contributions, benefits, insured           float64 // at mid-year
}

// add takes in one group's year. Benefits are moved to mid-year at the valuation rate, which is
// when the asset methods take cash to flow.
func (o *openYear) add(y valuation.Year, lives, pay, halfYear float64) {
	amount := lives * pay
	o.actives += float64(lives * y.Actives)
	o.inDROP += float64(lives * y.InDROP)
	o.payroll += float64(amount * y.Payroll)
	o.liability += float64(amount * y.Liability)
	o.normalCost += float64(amount * y.NormalCost)
	o.presentValue += float64(amount * y.PresentValue)
	o.futurePay += float64(amount * y.FuturePay)
	o.futureContributions += float64(amount * y.FutureContributions)
	o.pay += float64(amount * y.CostPay)
	o.contributions += float64(amount * y.Contributions)
	o.benefits += float64(amount * (float64(y.Payments.Start*halfYear) + y.Payments.Middle + y.Payments.End/halfYear))
	o.insured += float64(amount * y.InsuredPayments)
}

// engineFuture is the plan years from this one to that after the projection's last valuation.
type engineFuture struct {
	years    []openYear
	halfYear float64
}

// openGroup adds to today's members, on each later valuation date, the hires that bring the members
// on the payroll up to their planned number. Nobody is dismissed to bring it down.
func openGroup(entity *ledger.Entity) engineFuture {
	e, p := entity.Engine, entity.Plan.Projection
	years, halfYear := make([]openYear, p.Length()+1), math.Sqrt(1+e.Main.Interest)
	for t, y := range e.Main.Years[:min(len(years), len(e.Main.Years))] {
		years[t].add(y, 1, 1, halfYear)
	}
	planned, pay := years[0].actives+years[0].inDROP, 1.0
	calendar, closes := entity.Plan.Valuation.Calendar(), entity.Plan.Assumptions.NewEntrants.ClosedFrom
	for t := 1; t < len(years) && len(e.Entrant) > 0; t++ {
		if closes != 0 && calendar.StartOf(calendar.PlanYear(t)) >= closes {
			break
		}
		planned, pay = float64(planned*(1+p.ActiveGrowth.Float())), pay*(1+p.StartingPayGrowth().Float())
		hires := max(0, planned-years[t].actives-years[t].inDROP)
		entrant := e.Entrant
		if later := e.LaterEntrants; later != nil {
			entrant = later[min(t, len(later))-1]
		}
		for service, y := range entrant[:min(len(years)-t, len(entrant))] {
			years[t+service].add(y, hires, pay, halfYear)
		}
	}
	return engineFuture{years, halfYear}
}

// statedPayroll names this year's payroll where it is not the one that the engine projects.
func statedPayroll(e *ledger.Entity) string {
	switch {
	case e.Now.Owns(liability.ValuationPayroll):
		return liability.ValuationPayroll
	case liability.SelectsPayroll(e):
		return liability.ComingPayroll(e.Now)
	}
	return ""
}

// enginePayroll keeps such a payroll in its present proportion to the engine's.
func enginePayroll(e *ledger.Entity) {
	s := e.Now
	s.Valued("projection.payroll", "Payroll of the coming year", figure.Dollars, openGroup(e).years[0].payroll, "the engine's projection of today's members")
	if valuation.PayrollIncludesDROP(&e.Plan.Settings) {
		s.Word("projection.drop_in_payroll", "yes")
	}
	if stated := statedPayroll(e); stated != "" {
		s.Formula("projection.payroll_share", "Valuation payroll over the engine's", figure.Percent,
			"if(projection.payroll > 0, "+stated+" / projection.payroll, 1)")
	}
}

func (f engineFuture) define(s *ledger.Valuation, name figure.ID, label string, m measure, t int) *figure.Definition {
	y, value := f.years[t], 0.0
	switch m {
	case payroll:
		if value = y.payroll; statedPayroll(s.Entity) != "" {
			s.Valued(name+"_valued", label+", as the engine expects it", figure.Dollars, value, projectedByEngine)
			return s.Dollars(name, label, string(name)+"_valued * top.projection.payroll_share")
		}
	case accruedLiability:
		value = y.liability
	case grossCost:
		value = y.normalCost
	case memberCost:
		value = y.contributions / f.halfYear
	case termCost:
		value = y.insured / f.halfYear
	case benefitsPaid:
		if value = y.benefits; liability.FundsTermCost(s.Policy) {
			value += y.insured
		}
	}
	return s.Valued(name, label, figure.Dollars, value, projectedByEngine)
}

func (f engineFuture) memberContributions(s *ledger.Valuation, t int) {
	const id = "statement.member"
	paid, ruled := f.years[t-1].contributions, s.Ruled("normal_cost.member")
	amended := slices.ContainsFunc(s.Mechanisms(), func(m *ledger.Mechanism) bool { return m.Amends[id] != nil })
	if !ruled && !amended {
		s.Valued(id, "Member contributions", figure.Dollars, paid, projectedByEngine)
		return
	}
	s.Valued("statement.member_valued", "Member contributions under the provisions", figure.Dollars, paid, projectedByEngine)
	const byRule = "(prior.normal_cost.member - prior.builtin.normal_cost.member) * " + halfYear // the fund receives what a rule has members pay
	s.Dollars(id, "Member contributions", ledger.Add("statement.member_valued").If(ruled, byRule).String())
}

func (f engineFuture) complete(s *ledger.Valuation, t int) {
	y := f.years[t]
	s.Valued("census.active.count", "Active members", figure.Count, y.actives, projectedByEngine)
	futureValues(s, y.presentValue-y.liability, y.futureContributions, y.futurePay, projectedByEngine)
	comingPayValue(s, y.pay/f.halfYear, projectedByEngine)
}

// futureValues defines the present values that a cost method may spread, apart from any that a mechanism has.
func futureValues(s *ledger.Valuation, normalCosts, contributions, pay float64, how string) {
	valued := func(name figure.ID, value float64) {
		if !s.Owns(name) {
			s.Valued(name, liability.Label(name), figure.Dollars, value, how).Measures(s.Scope, name)
		}
	}
	valued("normal_cost.future", normalCosts)
	valued("normal_cost.future_member", contributions)
	valued("census.future_pay", pay)
	s.Dollars("liability.present_value", liability.Label("liability.present_value"), "liability.total + normal_cost.future")
}

// comingPayValue is the first year of the future pay, which a spread-gain method takes its rate of.
func comingPayValue(s *ledger.Valuation, value float64, how string) {
	if s.Policy.Method != nil {
		s.Valued("census.coming_pay_value", "Present value of the coming year's pay", figure.Dollars, value, how)
	}
}

// engineStep shows how far the engine's years start from an imported liability.
func engineStep(e *ledger.Entity) {
	s := e.Now
	s.Valued("projection.engine_liability", "Actuarial accrued liability that the projection starts from", figure.Dollars, openGroup(e).years[0].liability, "the engine's value of its projected benefits").
		Measures(s.Scope, "liability.total")
	s.Dollars("projection.step", "The engine's actuarial accrued liability less the imported one", "projection.engine_liability - liability.total")
	s.Formula("projection.step_share", "That difference as a share of the imported liability", figure.Percent, "projection.step / liability.total")
}
