package ledger

import (
	"regexp"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
)

// Recorded is what the folder itself gives for a year, whatever this build calculates.
func Recorded(v *Valuation, id figure.ID) plan.Number {
	return RecordedIn(v.Entity.Plan, v.YearsAgo, id)
}

// LastReported is Recorded for the last valuation.
func LastReported(p *plan.Plan, id figure.ID) plan.Number {
	return RecordedIn(p, p.Valuation.Calendar().Period(), id)
}

// RecordedIn is Recorded for a plan whose books are not yet open.
func RecordedIn(p *plan.Plan, yearsAgo int, id figure.ID) plan.Number {
	for _, entry := range p.Entries {
		if entry.YearsAgo == yearsAgo && entry.Figure == string(id) {
			return entry.Number
		}
	}
	return plan.Number{}
}

// SameAsPrinted reports whether a reader could not tell a figure from its record.
func SameAsPrinted(f *figure.Figure, record decimal.Decimal) bool {
	return f.Text(f.Format()) == f.Format().Text(record)
}

// Restates reports whether an earlier year's figure, as this build calculates it, may not be what the year
// reported: it differs from its record, or it has none and rests on the members' being valued or counted again.
func (v *Valuation) Restates(name figure.ID) bool {
	f := v.Entity.Book.Figure(v.ID(name))
	if f == nil || f.Kind == figure.Input {
		return false
	}
	if record := Recorded(v, name); record.Given() {
		return !SameAsPrinted(f, record.Value)
	}
	return f.Kind != figure.Formula || slices.ContainsFunc(f.Operands(), func(id figure.ID) bool {
		yearsAgo, operand := figure.SplitYear(id)
		return yearsAgo == v.YearsAgo && v.Restates(operand)
	})
}

var idInFormula = regexp.MustCompile(`[a-z]\w*(\.\w+)+`)

func (v *Valuation) restatesAny(formula string) bool {
	return slices.ContainsFunc(idInFormula.FindAllString(formula, -1), func(name string) bool { return v.Restates(figure.ID(name)) })
}
