package accounting

import (
	"fmt"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// scheduleYears is how many years GASB 25's schedules show.
const scheduleYears = 6

// GASB25 defines the annual required contribution and the schedules of funding progress and of
// employer contributions.
var GASB25 = &ledger.Part{
	Name:    "GASB 25",
	Applies: func(e *ledger.Entity) bool { return e.Plan.Accounting.GASB25 != nil },
	Needs:   []figure.ID{"assets.actuarial", "contribution.total"},
	Gives:   []figure.ID{"gasb25.required"},
	Define:  gasb25,
}

func gasb25(e *ledger.Entity) {
	g := e.Plan.Accounting.GASB25
	if g.GroupInsurance == plan.InsuranceActuarial {
		e.Now.Given("group_insurance.assets", "Group insurance premium fund, at market value", figure.Dollars)
		e.Now.Given("group_insurance.liability", "Actuarial accrued liability for group insurance", figure.Dollars)
		e.Now.Given("group_insurance.normal_cost", "Normal cost of group insurance", figure.Dollars)
		e.Now.Given("group_insurance.member", "Expected member contributions for group insurance", figure.Dollars)
	}
	requiredContribution(e, e.Now, g)
	for _, b := range e.Beside() {
		if other := b.Basis.Accounting.GASB25; other != nil && costedAlone(b) {
			if b.Owns("group_insurance.liability") {
				b.Given("group_insurance.liability", "Actuarial accrued liability for group insurance", figure.Dollars)
			}
			requiredContribution(e, b, other)
		}
	}
	gasb25Disclosures(e, g)

	years := e.Years(scheduleYears)
	if prior := e.Plan.Prior.Accounting.GASB25; prior != nil {
		gasb25Terms(years[1], prior, "top.valuation.year - 1")
	}
	for yearsAgo := len(years) - 1; yearsAgo >= 0; yearsAgo-- {
		y := years[yearsAgo]
		if yearsAgo > 0 {
			earlierRequiredContribution(y, len(g.Bases) == 0)
		}
		y.Optional().Ratio("gasb25.funded", "Funded ratio for GASB 25", 2, "gasb25.assets / gasb25.liability")
		y.Derived().Ratio("gasb25.of_payroll", "Unfunded actuarial accrued liability over payroll", 2, "gasb25.unfunded / census.payroll")
		y.Optional().Ratio("gasb25.contributed", "Share of the required contribution paid", 2, "if(gasb25.required > 0, gasb25.contribution / gasb25.required, 1)")
		if y.Has("gasb25.funded") || y.Shows("The schedule of funding progress", "gasb25.assets", "gasb25.liability") {
			e.Now.List("gasb25.progress", y.Item())
		}
		y.Word("gasb25.fiscal_year", e.FiscalYearSet(y))
		if y.Has("gasb25.contributed") || y.Shows("The schedule of employer contributions", "gasb25.required", "gasb25.contribution") {
			e.Now.List("gasb25.contributions", figure.Item{ID: y.ID(""), Label: e.FiscalYearSet(y)})
		}
	}
}

// costedAlone reports whether a basis has the normal cost that goes with its liability. One that is
// imported as totals may not, and the valuation's own must not stand in for it.
func costedAlone(s *ledger.Valuation) bool {
	return s.Owns("normal_cost.gross") || s.Owns("gasb25.normal_cost") || !s.Owns("liability.total")
}

// gasb25Terms defines the amortization's terms at the valuation of a year.
func gasb25Terms(s *ledger.Valuation, g *plan.GASB25, year string) {
	input := func(name figure.ID, label string, unit figure.Unit, n plan.Number) {
		if n.Given() && (s.YearsAgo == 0 || !s.Has(name)) {
			d := s.Input(name, label, unit, n)
			if unit == figure.Years && n.Value.IsInteger() {
				d.Places(0)
			}
		}
	}
	input("gasb25.period", "Amortization period for GASB 25", figure.Years, g.Period)
	input("gasb25.increase", "Payroll growth for GASB 25 amortization", figure.Percent, g.Increase.Number)
	input("gasb25.closed_from", "Last valuation with the whole GASB 25 period", figure.Year, g.ClosedFrom)
	input("gasb25.shortest", "Shortest GASB 25 period", figure.Years, g.Shortest)
	input("gasb25.interest_years", "Years of interest on the required contribution", figure.Years, g.InterestYears)
	remaining, shortest := "gasb25.period", "1"
	if g.Shortest.Given() {
		shortest = "gasb25.shortest"
	}
	if g.ClosedFrom.Given() {
		remaining = fmt.Sprintf("max(gasb25.period - max(%s - gasb25.closed_from, 0), %s)", year, shortest)
	}
	s.Optional().Formula("gasb25.years", "Remaining amortization period for GASB 25", figure.Years, remaining).Rounded(0)
}

// gasb25Annuity values a dollar a year over a period, rising as the year's terms say.
func gasb25Annuity(s *ledger.Valuation, years string) string {
	return fmt.Sprintf("annuity(%s, assumption.interest, %s)", years, figure.Sum(s.Present("gasb25.increase")...))
}

func requiredContribution(e *ledger.Entity, s *ledger.Valuation, g *plan.GASB25) {
	gasb25Terms(s, g, "valuation.year")
	assets, liability, normalCost, premium := "assets.actuarial", "liability.total", "normal_cost.gross - normal_cost.member", ""
	if g.ExcludeReceivables && s.Has("assets.receivable") {
		s.Dollars("gasb25.receivable", "Receivable contributions left out for GASB 25", "assets.receivable")
		assets += " - gasb25.receivable"
	}
	if (g.GroupInsurance == plan.InsuranceTermCost || g.GroupInsurance == plan.InsurancePremium) && !s.Has("term_cost.total") {
		refuseWithoutTermCost(e, g)
		return
	}
	switch g.GroupInsurance {
	case plan.InsuranceActuarial:
		assets, liability = assets+" + group_insurance.assets", liability+" + group_insurance.liability"
		normalCost = "normal_cost.gross + group_insurance.normal_cost - normal_cost.member - group_insurance.member"
	case plan.InsuranceTermCost:
		s.Dollars("gasb25.term_cost", "Term cost of group insurance in the GASB 25 normal cost", "term_cost.total")
		normalCost = "normal_cost.gross + gasb25.term_cost - normal_cost.member"
	case plan.InsurancePremium:
		s.Dollars("gasb25.premium", "Group insurance premium in the required contribution", "term_cost.total")
		premium = " + gasb25.premium"
	}
	s.Dollars("gasb25.assets", "Actuarial value of assets for GASB 25", assets)
	s.Dollars("gasb25.liability", "Actuarial accrued liability for GASB 25", liability)
	s.Dollars("gasb25.unfunded", "Unfunded actuarial accrued liability for GASB 25", "gasb25.liability - gasb25.assets")
	gasb25Amortization(e, s, g)
	if label := "Employer's normal cost for GASB 25"; !s.Owns("normal_cost.gross") && s.Owns("gasb25.normal_cost") {
		s.Given("gasb25.normal_cost", label, figure.Dollars)
	} else {
		s.Dollars("gasb25.normal_cost", label, normalCost)
	}
	s.Dollars("gasb25.at_valuation", "Required contribution at the valuation date", "gasb25.amortization + gasb25.normal_cost")
	s.Dollars("gasb25.interest", "Interest on the required contribution", "gasb25.at_valuation * ((1 + assumption.interest) ^ gasb25.interest_years - 1)")
	s.Dollars("gasb25.required", "Annual required contribution", "max(0, gasb25.at_valuation + gasb25.interest)"+premium)

	requiredAtYearStart(s, true)
	s.Dollars("gasb25.due.interest", "Interest through the fiscal year", "gasb25.at_valuation + gasb25.interest - gasb25.due.subtotal")
}

// requiredAtYearStart carries the two parts to a year before they are paid, as the summary has them.
func requiredAtYearStart(s *ledger.Valuation, amortized bool) {
	const interest = " * (1 + assumption.interest) ^ max(gasb25.interest_years - 1, 0)"
	s.Optional().Dollars("gasb25.due.normal_cost", "GASB 25 normal cost at the start of the fiscal year", "gasb25.normal_cost"+interest)
	if amortized && s.Has("gasb25.due.normal_cost") {
		s.Optional().Dollars("gasb25.due.amortization", "GASB 25 amortization at the start of the fiscal year", "gasb25.amortization"+interest)
	}
	s.Optional().Dollars("gasb25.due.subtotal", "Required contribution at the start of the fiscal year", "gasb25.due.normal_cost + gasb25.due.amortization")
}

// earlierRequiredContribution fills in an earlier year from whatever history gives of it.
func earlierRequiredContribution(y *ledger.Valuation, oneBase bool) {
	y.Optional().Dollars("gasb25.unfunded", "Unfunded actuarial accrued liability for GASB 25", "gasb25.liability - gasb25.assets")
	if oneBase && len(y.Present("gasb25.normal_cost", "gasb25.due.normal_cost")) > 0 {
		y.Optional().Dollars("gasb25.amortization", "Amortization for GASB 25", "gasb25.unfunded / "+gasb25Annuity(y, "gasb25.years"))
	}
	requiredAtYearStart(y, y.Has("gasb25.amortization"))
	if parts := figure.Sum(append([]figure.ID{"gasb25.due.subtotal"}, y.Present("gasb25.premium")...)...); y.Has("gasb25.required") {
		y.Optional().Dollars("gasb25.due.interest", "Interest through the fiscal year", "gasb25.required - "+parts)
	} else {
		y.Optional().Dollars("gasb25.due.interest", "Interest through the fiscal year", "gasb25.due.subtotal * ((1 + assumption.interest) ^ min(gasb25.interest_years, 1) - 1)")
		y.Optional().Dollars("gasb25.required", "Annual required contribution", parts+" + gasb25.due.interest")
	}
}

// gasb25Amortization pays off each closed base over what is left of its period, and the rest of the
// unfunded liability over the main one.
func gasb25Amortization(e *ledger.Entity, s *ledger.Valuation, g *plan.GASB25) {
	var bases []figure.ID
	for _, base := range g.Bases {
		age := int64(e.Now.Year) - base.Year.Value.IntPart()
		if age < 0 || age >= base.Period.Value.IntPart() {
			continue
		}
		id := "gasb25.base." + figure.Key(base.Name)
		bases = append(bases, id)
		s.List("gasb25.bases", figure.Item{ID: id, Label: base.Label})
		s.Input(id+".year", base.Label+": first valuation", figure.Year, base.Year)
		s.Input(id+".period", base.Label+": period", figure.Years, base.Period).Places(0)
		s.Formula(id+".years", base.Label+": years left", figure.Years, ledger.Under(id, "@.year + @.period - valuation.year")).Places(0)
		if age == 0 {
			s.FormulaAt(base.Amount.At, id+".balance", base.Label+": balance", figure.Dollars, base.Amount.Text).WholeDollars()
		} else {
			s.Dollars(id+".balance", base.Label+": balance", ledger.Under(id, "prior.@.closing"))
		}
		s.Dollars(id+".payment", base.Label+": payment", ledger.Under(id, "@.balance / "+gasb25Annuity(s, "@.years")))
		s.Dollars(id+".closing", base.Label+": balance carried forward", ledger.Under(id, "(@.balance - @.payment) * (1 + assumption.interest)"))
	}
	const label = "Amortization for GASB 25"
	if len(bases) == 0 {
		s.Dollars("gasb25.amortization", label, "gasb25.unfunded / "+gasb25Annuity(s, "gasb25.years"))
		return
	}
	s.Dollars("gasb25.rest.balance", "Other unfunded liability", "gasb25.unfunded - "+figure.Sum(ledger.Suffixed(bases, ".balance")...))
	s.Dollars("gasb25.rest.payment", "Other unfunded liability: payment", "gasb25.rest.balance / "+gasb25Annuity(s, "gasb25.years"))
	s.Dollars("gasb25.amortization", label, figure.Sum(append(ledger.Suffixed(bases, ".payment"), "gasb25.rest.payment")...))

	// The one period that gives the same payment solves annuity(n) = unfunded / payment, in whole payments.
	ratio := fmt.Sprintf("(1 + %s) / (1 + assumption.interest)", figure.Sum(s.Present("gasb25.increase")...))
	s.Optional().Formula("gasb25.combined_years", "Equivalent single amortization period", figure.Years,
		fmt.Sprintf("ceiling(ln(1 - gasb25.unfunded / gasb25.amortization * (1 - %s)) / ln(%[1]s))", ratio)).Rounded(0)
}

// gasb25Disclosures defines what the commentary and the supplementary information say.
func gasb25Disclosures(e *ledger.Entity, g *plan.GASB25) {
	s := e.Now
	paid := []figure.ID{"contribution.total"}
	if s.Has("contribution.appropriation") {
		paid[0] = "contribution.appropriation"
	}
	for _, offset := range s.Terms(ledger.Offsets) { // the required contribution takes no credit for them
		paid = append(paid, figure.ID(offset.Amount))
	}
	s.Optional().Dollars("gasb25.contribution", "Employer contribution for the fiscal year", figure.Sum(append(paid, s.Present("contribution.group_life")...)...))
	s.Optional().Dollars("gasb25.statutory", "Statutory contribution for the same benefits", figure.Sum(s.Present("contribution.total", "contribution.group_life")...))
	s.Optional().Dollars("gasb25.over_statutory", "Required contribution above the statutory one", "gasb25.required - gasb25.statutory")
	s.Optional().Ratio("gasb25.over_statutory_share", "Required contribution above the statutory one, in percent", 1, "gasb25.over_statutory / gasb25.statutory")
	s.Optional().Dollars("gasb25.group_insurance", "Group insurance's part of the required contribution",
		"((group_insurance.liability - group_insurance.assets) / "+gasb25Annuity(s, "gasb25.years")+
			" + group_insurance.normal_cost - group_insurance.member) * (1 + assumption.interest) ^ gasb25.interest_years")

	method, period := "Level dollar", "open"
	if !g.Increase.Value.IsZero() {
		method = "Level percent of pay"
	}
	if from := g.ClosedFrom; from.Given() && int(from.Value.IntPart()) > e.Now.Year {
		period = fmt.Sprintf("open until the %s valuation", from.Value)
	} else if from.Given() {
		period = "closed"
	}
	if g.InterestYears.Float() == float64(ledger.Lag(s.Policy)+1) {
		s.Word("gasb25.to_year_end", "yes")
	}
	s.Word("gasb25.method", method+", "+period)
	for _, note := range g.Notes {
		id := "gasb25.note." + figure.Key(note.Name)
		s.List("gasb25.notes", figure.Item{ID: id, Label: note.Label})
		s.Word(id+".text", note.Text)
	}
}
