package members

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
)

// measure is something that can be said of any set of members.
type measure struct {
	name   figure.ID
	label  string
	kind   measureKind
	amount census.Amount
	period census.Period
}

type measureKind int

const (
	headcount measureKind = iota
	employerCount
	amountTotal
	amountAverage
	periodAverage
)

var measures = []measure{
	{name: "count", label: "Number"},
	{name: "employers", label: "Employers", kind: employerCount},
	{name: "pay", label: "Annual pay", kind: amountTotal, amount: census.Pay},
	{name: "payroll", label: "Pensionable payroll", kind: amountTotal, amount: census.Payroll},
	{name: "balance", label: "Accumulated contributions", kind: amountTotal, amount: census.Balance},
	{name: "benefit", label: "Annual pensions", kind: amountTotal, amount: census.Benefit},
	{name: "initial_benefit", label: "Pensions at retirement", kind: amountTotal, amount: census.BenefitAtRetirement},
	{name: "drop_balance", label: "DROP accounts", kind: amountTotal, amount: census.DROPBalance},
	{name: "average_drop_balance", label: "Average DROP account", kind: amountAverage, amount: census.DROPBalance},
	{name: "average_pay", label: "Average pay", kind: amountAverage, amount: census.Pay},
	{name: "average_balance", label: "Average accumulated contributions", kind: amountAverage, amount: census.Balance},
	{name: "average_benefit", label: "Average pension", kind: amountAverage, amount: census.Benefit},
	{name: "average_initial_benefit", label: "Average pension at retirement", kind: amountAverage, amount: census.BenefitAtRetirement},
	{name: "average_age", label: "Average age", kind: periodAverage, period: census.Age},
	{name: "average_service", label: "Average service", kind: periodAverage, period: census.Service},
	{name: "average_entry_age", label: "Average age at entry", kind: periodAverage, period: census.EntryAge},
	{name: "average_retirement_age", label: "Average age at retirement", kind: periodAverage, period: census.RetirementAge},
}

// measuresNamed looks up the measures that a setting lists.
func measuresNamed(e *ledger.Entity, names []plan.Text) []measure {
	var found []measure
	for _, name := range names {
		i := slices.IndexFunc(measures, func(m measure) bool { return string(m.name) == name.Text })
		if i < 0 {
			var known []string
			for _, m := range measures {
				known = append(known, string(m.name))
			}
			e.Refuse(name.At, fmt.Sprintf("unknown measure %q", name.Text), "Use one of: "+strings.Join(known, ", ")+".")
			continue
		}
		m := measures[i]
		if m.name == "payroll" {
			m.label = cmp.Or(e.Plan.Membership.PayrollLabel, m.label)
		}
		found = append(found, m)
	}
	return found
}

func texts(words ...string) []plan.Text {
	list := make([]plan.Text, len(words))
	for i, word := range words {
		list[i].Text = word
	}
	return list
}

// withOperands puts before each average the count and the total that it is worked from, and lists
// each measure once.
func withOperands(wanted []measure) []measure {
	var all []measure
	add := func(m measure) {
		if !slices.ContainsFunc(all, func(other measure) bool { return other.name == m.name }) {
			all = append(all, m)
		}
	}
	for _, m := range wanted {
		if m.kind == amountAverage {
			add(measures[0])
			add(measures[slices.IndexFunc(measures, func(total measure) bool { return total.name == m.total() })])
		}
		add(m)
	}
	return all
}

// total is the name of the amount that an average is of.
func (m measure) total() figure.ID { return figure.ID(strings.TrimPrefix(string(m.name), "average_")) }

func (m measure) adds() bool { return m.kind == headcount || m.kind == amountTotal }

func (m measure) unit() figure.Unit {
	return [...]figure.Unit{figure.Count, figure.Count, figure.Dollars, figure.Dollars, figure.Years}[m.kind]
}

// inPhrase is a label in lower case, but for its abbreviation.
func inPhrase(label string) string {
	words := strings.Split(label, " ")
	for i, word := range words {
		if word != "DROP" {
			words[i] = strings.ToLower(word)
		}
	}
	return strings.Join(words, " ")
}

// counted is a set of members, and the figures about them.
type counted struct {
	scope  *ledger.Valuation
	id     figure.ID
	label  string
	how    string
	totals *census.Totals // nil for a year that only the history has
}

func (g counted) figureOf(m measure) (figure.ID, string) {
	return g.id + "." + m.name, g.label + ": " + inPhrase(m.label)
}

func (g counted) define(measures ...measure) {
	for _, m := range measures {
		id, label := g.figureOf(m)
		switch {
		case m.kind == amountAverage && (g.totals != nil && g.totals.Lives > 0 || g.totals == nil && g.scope.Has(g.id+"."+m.total(), g.id+".count")):
			g.scope.Dollars(id, label, fmt.Sprintf("%s.%s / %[1]s.count", g.id, m.total()))
		case g.totals == nil:
			if g.scope.Has(id) {
				g.scope.Given(id, label, m.unit())
			}
		case m.kind == headcount:
			g.scope.Counted(id, label, figure.Count, g.totals.Lives.Decimal(), g.how)
		case m.kind == employerCount:
			g.scope.Counted(id, label, figure.Count, decimal.NewFromInt(int64(g.totals.Employers())), g.how)
		case m.kind == amountTotal:
			g.scope.Counted(id, label, figure.Dollars, wholeDollars(*g.totals.Amount(m.amount)), g.how)
		case m.kind == periodAverage:
			if years, known := g.totals.Average(m.period); known {
				g.scope.Counted(id, label, figure.Years, years.Round(1), g.how)
			}
		}
	}
}

// defineAsSum defines the measures that add up as sums of the parts' figures, and the rest as usual.
func (g counted) defineAsSum(parts []figure.ID, measures ...measure) {
	for _, m := range measures {
		if !m.adds() {
			g.define(m)
			continue
		}
		var terms []figure.ID
		for _, part := range parts {
			terms = append(terms, part+"."+m.name)
		}
		if id, label := g.figureOf(m); g.scope.Has(terms...) {
			g.scope.Formula(id, label, m.unit(), figure.Sum(terms...))
		} else if g.scope.Has(id) {
			g.scope.Given(id, label, m.unit())
		}
	}
}

func wholeDollars(cents census.Cents) decimal.Decimal { return cents.Decimal().Round(0) }

func toDollars(cents census.Cents) int64 { return wholeDollars(cents).IntPart() }

// apportion rounds the parts of an amount to whole dollars that add to the total, so that a table
// foots and agrees with the summary. The parts with the largest fractions take the odd dollars.
func apportion(parts []*census.Totals, amount census.Amount, total int64) {
	fraction := func(t *census.Totals) census.Cents { return (*t.Amount(amount)%100 + 100) % 100 }
	for _, part := range parts {
		total -= int64(*part.Amount(amount)-fraction(part)) / 100
	}
	parts = slices.DeleteFunc(slices.Clone(parts), func(t *census.Totals) bool { return fraction(t) == 0 })
	slices.SortStableFunc(parts, func(a, b *census.Totals) int { return cmp.Compare(fraction(b), fraction(a)) })
	for i, part := range parts {
		if *part.Amount(amount) -= fraction(part); int64(i) < total {
			*part.Amount(amount) += 100
		}
	}
}

// refuseCounting records the faults that counting the census found in the settings.
func refuseCounting(e *ledger.Entity, problems []plan.Problem) bool {
	for _, p := range problems {
		e.Refuse(p.At, p.Cause, p.Remedy)
	}
	return len(problems) > 0
}
