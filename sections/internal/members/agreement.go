package members

import (
	"fmt"
	"math"
	"slices"

	"github.com/annuary/annuary/pipeline/english"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/valuation"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// Agreement compares the census with the statement. They come from different books, so it catches a
// wrong unit, or members who are lost or counted twice, where each file looks sound on its own.
var Agreement = &ledger.Part{
	Name:      "the comparison of the census with the statement",
	Applies:   hasCensus,
	Needs:     []figure.ID{"census.payroll", "statement.cash_flow", "normal_cost.member"},
	Transient: []figure.ID{"review.agreement"},
	Define:    agreement,
}

const (
	// The usual range allows for a year's growth in a plan that has no earlier census to average with.
	usualFrom, usualTo = "75%", "125%"

	memberRate = "review.agreement.member_rate"
)

// flow is one of the year's totals that both the census and the statement tell of.
type flow struct {
	name       figure.ID // of its figures and its setting
	label      string
	categories []plan.Category
	stated     figure.ID // in the statement
	implied    string    // by the census
	accepted   plan.ShareRange
	suspects   string
}

func agreement(e *ledger.Entity) {
	if e.Book.Faulty() {
		return
	}
	settings := e.Plan.Data.Agreement
	pensions := flow{
		name: "pensions", label: "Pensions paid", categories: []plan.Category{plan.AllowancePaid, plan.COLAPaid},
		stated: "statement.benefits", implied: overTheYear(e.Now, "census.in_pay.benefit"), accepted: settings.Pensions,
		suspects: "lump sums, which belong under refund or death_benefit",
	}
	contributions := flow{
		name: "contributions", label: "Member contributions", categories: []plan.Category{plan.MemberContribution},
		stated: "statement.member", implied: overTheYear(e.Now, "census.payroll"), accepted: settings.Contributions,
		suspects: "a wrong member rate, and for purchases of service, which belong under other_contribution",
	}
	switch drop := countsDROP(e); {
	case drop && settings.WithDROP:
		pensions.implied += " + " + overTheYear(e.Now, "census.drop.benefit")
		e.Now.Word("review.agreement.with_drop", "yes")
	case settings.WithDROP && e.Group == nil: // another cost group may have such members
		e.Book.Warn(e.Plan.Data.At, "with_drop is set under [census.agreement], and no member has the status drop", "Remove it, or check the census's status codes.")
	case drop:
		pensions.suspects += ", and for amounts credited to DROP accounts or paid from them, which with_drop = true under [census.agreement] allows for"
	}
	pensions.compare(e)
	switch {
	case isZero(e, contributions.implied): // without payroll, the rate cannot matter
		contributions.compare(e)
	case defineMemberRate(e):
		contributions.implied = memberRate + " * " + contributions.implied
		contributions.compare(e)
	case !isZero(e, "normal_cost.member") || !isZero(e, "statement.member"):
		contributions.leaveOut(e, "member_rate under [census.agreement]")
	}
}

// overTheYear averages the year's two ends, so that a plan that grows or shrinks fast still agrees.
func overTheYear(v *ledger.Valuation, total figure.ID) string {
	if v.Has("prior." + total) {
		return fmt.Sprintf("(prior.%s + %[1]s) / 2", total)
	}
	return string(total)
}

// defineMemberRate reports whether the rate is known. Imported contributions cannot give it: divided
// by the census's payroll, they would agree with any census.
func defineMemberRate(e *ledger.Entity) bool {
	const label = "Average member rate for the year"
	if stated := e.Plan.Data.Agreement.MemberRate; stated.Given() {
		e.Now.Input(memberRate, label, figure.Percent, stated.Number).Places(2)
		return true
	}
	if e.Engine == nil {
		return false
	}
	// The year of the statement is the one that last year's valuation looked forward to.
	for _, source := range []struct {
		valued *valuation.Valuation
		whose  string
	}{{e.Engine.Prior, "last year's"}, {e.Engine.Main, "this year's"}} {
		if source.valued == nil {
			continue
		}
		if total := source.valued.Total(); total.PayrollEarned > 0 {
			e.Now.Valued(memberRate, label, figure.Percent, roundedRate(total.Contributions.Dollars()/total.PayrollEarned.Dollars()),
				"a year's contributions of "+source.whose+" members, each under the provisions of their tier, over their pay").Places(2)
			return true
		}
	}
	return false
}

// roundedRate is a rate as it is printed, so that the reader can repeat the product.
func roundedRate(rate float64) float64 { return math.Round(rate*1e4) / 1e4 }

func isZero(e *ledger.Entity, formula string) bool {
	value, _ := e.Book.Evaluate(formula) // a fault is reported with the figure that has it
	return value.IsZero()
}

func (f flow) leaveOut(e *ledger.Entity, wanting string) {
	e.LeaveOut("The comparison of the census with the statement's "+english.MidSentence(f.label), wanting)
}

func (f flow) compare(e *ledger.Entity) {
	first := slices.IndexFunc(e.Plan.Statement, func(a plan.Account) bool { return a.Fund() == "" && slices.Contains(f.categories, a.Category) })
	switch {
	case isZero(e, f.implied) && isZero(e, string(f.stated)):
		return
	case first < 0:
		f.leaveOut(e, fmt.Sprintf("an account of the category %s in the statement", f.categories[0]))
		return
	}
	s, id := e.Now, "review.agreement."+f.name
	s.List("review.agreement", figure.Item{ID: id, Label: f.label})
	s.Dollars(id+".expected", f.label+", as the census implies", f.implied)
	s.Ratio(id+".ratio", f.label+", as a share of what the census implies", 1, fmt.Sprintf("%s / %s.expected", f.stated, id))
	bound := func(name figure.ID, label string, setting plan.Number, usual string) {
		if setting.Given() {
			s.Input(id+name, f.label+label, figure.Percent, setting).Places(1)
		} else {
			s.Formula(id+name, f.label+label, figure.Percent, usual).Places(1)
		}
	}
	bound(".from", ": lowest share accepted", f.accepted.From, usualFrom)
	bound(".to", ": highest share accepted", f.accepted.To, usualTo)
	s.Formula(id+".within", f.label+": 1 if within the range", figure.Count,
		ledger.Under(id, "if(@.expected > 0, if(@.ratio >= @.from and @.ratio <= @.to, 1, 0), 0)"))
	if isZero(e, string(id+".within")) && !e.Book.Faulty() {
		f.warn(e, id, e.Plan.Statement[first].At)
	}
}

func (f flow) warn(e *ledger.Entity, id figure.ID, at plan.Position) {
	text := func(id figure.ID) string {
		shown := e.Book.Figure(id)
		return shown.Text(shown.Format())
	}
	cause := fmt.Sprintf("the statement and the census disagree: %s are %s, ", english.MidSentence(f.label), text(f.stated))
	remedy := "Check the units of both, and that the census has every member once. Look too for " + f.suspects + "."
	if isZero(e, string(id+".expected")) {
		e.Book.Warn(at, cause+"and the census implies none", remedy)
		return
	}
	e.Book.Warn(at, cause+fmt.Sprintf("which is %s of the %s that the census implies, and outside %s to %s",
		text(id+".ratio"), text(id+".expected"), text(id+".from"), text(id+".to")),
		remedy+fmt.Sprintf(" If both are right, widen %s under [census.agreement].", f.name))
}
