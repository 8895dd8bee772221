package explain

import (
	"fmt"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/pipeline/valuation"
)

// measure is one of the things that a benefit's value goes to.
type measure struct {
	name  figure.ID
	label string
	share func(valuation.Shares) float64
	used  func(valuation.Values) census.Cents
}

var measures = [...]measure{
	{"present_value", "Present value", func(s valuation.Shares) float64 { return s.PresentValue }, func(v valuation.Values) census.Cents { return v.PresentValue }},
	{"liability", "Accrued liability", func(s valuation.Shares) float64 { return s.Liability }, func(v valuation.Values) census.Cents { return v.Liability }},
	{"normal_cost", "Normal cost", func(s valuation.Shares) float64 { return s.NormalCost }, func(v valuation.Values) census.Cents { return v.NormalCost }},
}

// ledger is a member's valuation as a graph of figures.
type ledger struct {
	trace    *valuation.MemberTrace
	benefits []plan.Benefit
	b        *figure.Builder
	s        *figure.Scope
	totals   map[string]*[len(measures)][]figure.ID // of the schedules, by line of results
}

func newLedger(p *plan.Plan, trace *valuation.MemberTrace) *ledger {
	b := figure.NewBuilder()
	l := &ledger{trace, p.Provisions.Benefits, b, b.Year(0), map[string]*[len(measures)][]figure.ID{}}
	l.s.Input("interest", "Interest rate, for the discount to exit: annuity factors do not follow it", figure.Percent, p.Valuation.Interest.Number)
	if trace.Weight != 1 {
		l.s.Counted("weight", "Lives that the row stands for", figure.Number, decimal.NewFromFloat(trace.Weight), "the member's row")
	}
	return l
}

// valued takes a number from the engine with all its digits, which a report's totals do not need and a
// sum to the cent does.
func (l *ledger) valued(id figure.ID, label string, format figure.Format, value float64) document.Cell {
	l.s.Valued(id, label, format.Unit, value, "the member's projection").Places(format.Places)
	if f := l.b.Figure(id); f != nil {
		f.Value = decimal.NewFromFloat(value)
	}
	return l.cell(id)
}

func (l *ledger) formula(id figure.ID, label string, format figure.Format, text string) document.Cell {
	l.s.Formula(id, label, format.Unit, text).Places(format.Places)
	return l.cell(id)
}

// cell is blank for a figure that failed, and the graph then says why.
func (l *ledger) cell(id figure.ID) document.Cell {
	f := l.b.Figure(id)
	if f == nil {
		return document.Cell{}
	}
	return document.NewCell(f, f.Format())
}

// schedule is one benefit's table as it is filled.
type schedule struct {
	document.Exhibit
	*ledger
	id     figure.ID
	values []figure.ID
	// shared says which measures take a share of the value, and whole which take all of it.
	shared, whole [len(measures)]bool
	parts         [len(measures)][]figure.ID
}

// valueColumn is followed by two columns for each measure: its share, and its amount.
const valueColumn = 5

func (l *ledger) newSchedule(id figure.ID, awards []award) *schedule {
	t := &schedule{ledger: l, id: id, Exhibit: document.Exhibit{Title: awards[0].title()}}
	for m, measure := range measures {
		all := func(share float64) bool {
			return !slices.ContainsFunc(awards, func(a award) bool { return a.counts() && measure.share(a.Shares) != share })
		}
		t.whole[m] = all(1)
		t.shared[m] = !all(1) && !all(0)
	}
	for _, heading := range []string{"Probability", "Benefit", "Annuity factor", "Years to exit", "Discount", "Value"} {
		t.Columns = append(t.Columns, document.Column{Heading: heading})
	}
	for _, measure := range measures {
		t.Columns = append(t.Columns, document.Column{Group: measure.label, Heading: "Share"}, document.Column{Group: measure.label, Heading: "Amount"})
	}
	return t
}

func (t *schedule) add(label string, a award) {
	id := figure.ID(fmt.Sprintf("%s.line%d", t.id, len(t.values)+1))
	named := func(what string) string { return fmt.Sprintf("%s: %s; %s", what, t.Title, label) }
	cells := []document.Cell{
		t.valued(id+".probability", named("Probability"), chance, a.Probability),
		t.valued(id+".benefit", named("Benefit"), cents, a.Amount),
		t.valued(id+".factor", named("Annuity factor"), chance, a.Factor),
		t.valued(id+".years", named("Years to exit"), figure.Format{Unit: figure.Years, Places: 1}, a.Time),
		t.formula(id+".discount", named("Discount"), chance, fmt.Sprintf("(1 + interest) ^ (-%s.years)", id)),
		t.formula(id+".value", named("Value"), cents, fmt.Sprintf("%s.probability * %[1]s.benefit * %[1]s.factor * %[1]s.discount", id)),
	}
	t.values = append(t.values, id+".value")
	for m, measure := range measures {
		if !t.shared[m] {
			cells = append(cells, document.Cell{}, document.Cell{})
			continue
		}
		part := id + "." + measure.name
		t.parts[m] = append(t.parts[m], part)
		cells = append(cells,
			t.valued(part+".share", named("Share in the "+spaced(string(measure.name))), chance, measure.share(a.Shares)),
			t.formula(part, named(measure.label), cents, fmt.Sprintf("%s.value * %s.share", id, part)))
	}
	t.Rows = append(t.Rows, document.Row{Label: label, Cells: cells})
}

// addTotal adds the columns up, and posts them to a line of results.
func (t *schedule) addTotal(line string) {
	if t.totals[line] == nil {
		t.totals[line] = new([len(measures)][]figure.ID)
	}
	cells := make([]document.Cell, len(t.Columns))
	cells[valueColumn] = t.formula(t.id+".value", "Value: "+t.Title, cents, figure.Sum(t.values...))
	var whole []string
	for m, measure := range measures {
		total := t.id + "." + measure.name
		switch {
		case t.shared[m]:
			cells[valueColumn+2+2*m] = t.formula(total, measure.label+": "+t.Title, cents, figure.Sum(t.parts[m]...))
		case t.whole[m]:
			total, whole = t.id+".value", append(whole, "the "+strings.ToLower(measure.label))
		default:
			continue
		}
		t.totals[line][m] = append(t.totals[line][m], total)
	}
	note := "Value is probability × benefit × annuity factor × discount, in each year that the member is eligible."
	if whole != nil {
		note += " All of it counts in " + strings.Join(whole, " and ") + "."
	}
	t.Rows, t.Notes = append(t.Rows, document.Row{Style: document.Total, Label: "Total", Cells: cells}), []document.Note{{Text: note}}
}

// results adds the schedules up by line, beside what the valuation used.
func (l *ledger) results() *document.Exhibit {
	e := &document.Exhibit{ID: "results", Title: "The member's results"}
	for _, measure := range measures {
		e.Columns = append(e.Columns, document.Column{Heading: measure.label})
	}
	var pension [len(measures)][]figure.ID
	var insured []document.Row
	for i, part := range l.trace.Lines {
		row := document.Row{Label: labelOf(part.Line.Name, part.Line.Label)}
		for m, measure := range measures {
			id := figure.ID(fmt.Sprintf("result%d.%s", i+1, measure.name))
			label := measure.label + ": " + row.Label
			row.Cells = append(row.Cells, l.formula(id, label, cents, l.lineFormula(part, m)))
			if part.Line.Insured {
				l.check(id, label, measure.used(part.Values))
			} else {
				pension[m] = append(pension[m], id)
			}
		}
		if part.Line.Insured {
			row.Level, insured = 1, append(insured, row)
		} else {
			e.Rows = append(e.Rows, row)
		}
	}
	total, used := document.Row{Style: document.Total, Label: "Total"}, document.Row{Label: "Used by the valuation"}
	for m, measure := range measures {
		total.Cells = append(total.Cells, l.formula(measure.name, measure.label, cents, figure.Sum(pension[m]...)))
		used.Cells = append(used.Cells, l.check(measure.name, measure.label, measure.used(l.trace.Total.Values)))
	}
	if e.Rows = append(e.Rows, total, used); insured != nil {
		e.Rows = append(append(e.Rows, document.Row{Style: document.Subheading, Label: "Insured, outside the pension liability"}), insured...)
	}
	return e.Tidy()
}

// hair is far below a cent, and far above the error of binary arithmetic.
var hair = decimal.New(1, -6)

// lineFormula rounds a line to the cent. An exact half, such as half of an odd balance, goes whichever
// way the engine's binary arithmetic took it.
func (l *ledger) lineFormula(part valuation.Part, m int) string {
	totals := l.totals[part.Line.Name]
	if totals == nil || totals[m] == nil {
		return "0"
	}
	text := figure.Sum(totals[m]...)
	if l.s.Has("weight") {
		text = "weight * " + text
	}
	if sum, err := l.b.Evaluate(text); err == nil {
		gap := measures[m].used(part.Values).Decimal().Sub(sum)
		if gap.Abs().Sub(decimal.New(5, -3)).Abs().LessThan(hair) {
			text += map[int]string{1: " + ", -1: " - "}[gap.Sign()] + hair.String()
		}
	}
	return "round(" + text + ", 2)"
}

// check requires a sum to be what the engine used, and returns the cell of the latter.
func (l *ledger) check(id figure.ID, label string, used census.Cents) document.Cell {
	cell := l.valued("used."+id, label+", as the valuation used it", cents, used.Dollars())
	l.s.Check(id, label+" adds up to what the valuation used", figure.Dollars, "used."+string(id), string(id), "Put the interest rate back.")
	return cell
}
