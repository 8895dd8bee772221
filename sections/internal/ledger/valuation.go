package ledger

import (
	"strconv"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
)

// Valuation is one set of an entity's figures: this year's, an earlier year's, a further basis's
// or a projected year's. The same function can therefore calculate any of them.
//
// There are four ways to define a figure by a formula, and they differ only where an operand may
// be absent:
//
//	v.Dollars(…)             a line of the valuation: required now, and worked out for an earlier
//	                         year as far as its history allows
//	v.Optional().Dollars(…)  a line of an exhibit that rests on data which a plan may lack
//	v.Derived().Dollars(…)   likewise, for a total or a ratio of other lines in its column
//	v.Required().Dollars(…)  a line that an earlier year must have too
type Valuation struct {
	*figure.Scope
	Entity *Entity
	Policy *plan.Funding
	// Basis is set for a further basis.
	Basis *plan.Basis
	// Year is that of the valuation date. YearsAgo is zero for every valuation that is not in the past.
	Year, YearsAgo int
	// Costed is false for a basis whose normal cost is unknown, and whose normal contribution is given.
	Costed bool

	before *Valuation // of a projected year
	need   need
}

type need uint8

const (
	usual need = iota
	optional
	derived
	required
)

// Optional defines a figure only where its operands exist, and leaves alone what history gives,
// since that is what the year's own report said.
func (v *Valuation) Optional() *Valuation { return v.needing(optional) }

// Derived is Optional for a total or a ratio. Its record gives way when one of its lines has been
// calculated again, so that the year's column still foots.
func (v *Valuation) Derived() *Valuation { return v.needing(derived) }

// Required defines a figure in any year, so that a missing operand is an error.
func (v *Valuation) Required() *Valuation { return v.needing(required) }

func (v *Valuation) needing(n need) *Valuation {
	other := *v
	other.need = n
	return &other
}

// Calculates reports whether a figure would be defined by that formula.
func (v *Valuation) Calculates(name figure.ID, formula string) bool {
	switch {
	case v.need == required, v.need == usual && v.YearsAgo == 0:
		return true
	case v.need == usual && v.HasSettings(), v.YearsAgo == 0:
		return v.Can(formula)
	case v.need == derived && v.HasSettings():
		return v.Can(formula) && (!v.Has(name) || v.restatesAny(formula))
	}
	// Before last year there are no settings to go by, so the record stands.
	return v.Can(formula) && !v.Has(name)
}

// Dollars defines a dollar line, rounded to the dollar where the formula can give a fraction.
func (v *Valuation) Dollars(name figure.ID, label, formula string) *figure.Definition {
	return v.Formula(name, label, figure.Dollars, formula).WholeDollars()
}

// Ratio defines a percentage that is rounded as printed, so that later lines use what the reader sees.
func (v *Valuation) Ratio(name figure.ID, label string, places int, formula string) {
	v.Formula(name, label, figure.Percent, formula).Rounded(places)
}

// Formula defines a figure without rounding. It returns nil when the figure is left out.
func (v *Valuation) Formula(name figure.ID, label string, unit figure.Unit, formula string) *figure.Definition {
	return v.FormulaAt(plan.Position{}, name, label, unit, formula)
}

// FormulaAt is Formula for one that a user wrote at that position.
func (v *Valuation) FormulaAt(at plan.Position, name figure.ID, label string, unit figure.Unit, formula string) *figure.Definition {
	formula = v.amended(name, formula)
	if !v.Calculates(name, formula) {
		return nil
	}
	return v.Scope.FormulaAt(at, name, label, unit, formula)
}

// Supplied takes an amount from the folder's inputs or history if it is there, and reports whether it was.
func (v *Valuation) Supplied(name figure.ID, label string) bool {
	owned := v.Owns(name)
	if owned && !v.IsProjected() { // a projected year estimates its own
		v.Given(name, label, figure.Dollars)
	}
	return owned
}

// Yearly is an amount that inputs/ must give for this year. Other valuations inherit it unless
// they are given their own.
func (v *Valuation) Yearly(name figure.ID, label string) {
	if !v.Supplied(name, label) && v.IsMain() {
		v.Given(name, label, figure.Dollars)
	}
}

// Unchecked defines a check's figures where the check does not apply, since their ids are released.
func (v *Valuation) Unchecked(name figure.ID, label string, unit figure.Unit, stated, computed string) {
	stem, label := "check."+name, label+" (not checked)"
	v.Formula(stem+".stated", label+": stated", unit, stated)
	v.Formula(stem+".computed", label+": computed", unit, computed)
	v.Formula(stem+".difference", label+": difference", unit, Under(stem, "@.stated - @.computed"))
}

// Has reports whether every name is defined, inherited or in the folder.
func (v *Valuation) Has(names ...figure.ID) bool {
	for _, name := range names {
		if !v.Scope.Has(name) {
			v.Entity.order.missed(v.Scope, string(name), name)
			return false
		}
	}
	return true
}

// Can reports whether every name in a formula is.
func (v *Valuation) Can(formula string) bool {
	lacking := v.Lacks(formula)
	if lacking != "" {
		v.Entity.order.missed(v.Scope, formula, lacking)
	}
	return lacking == ""
}

// Owns reports whether the valuation has a figure of its own, rather than inherits it.
func (v *Valuation) Owns(name figure.ID) bool { return v.Has(figure.ID(v.Ref(name))) }

// Present keeps the names that the valuation has.
func (v *Valuation) Present(names ...figure.ID) []figure.ID {
	var found []figure.ID
	for _, name := range names {
		if v.Has(name) {
			found = append(found, name)
		}
	}
	return found
}

// Ref names one of the valuation's own figures in any other valuation's formula.
func (v *Valuation) Ref(name figure.ID) string { return "top." + string(v.ID(name)) }

// IsMain reports whether this is the valuation that the report is of.
func (v *Valuation) IsMain() bool { return v.Scope == v.Entity.Now.Scope }

// IsProjected reports whether the valuation is in the future.
func (v *Valuation) IsProjected() bool { return v.before != nil }

// Item is the valuation as an entry in a list of years.
func (v *Valuation) Item() figure.Item { return figure.Item{ID: v.ID(""), Label: strconv.Itoa(v.Year)} }

// Prior is the valuation of the year before.
func (v *Valuation) Prior() *Valuation {
	if v.IsProjected() {
		return v.before
	}
	return v.Entity.Year(v.YearsAgo + 1)
}

// Variant is the same year on other terms. It inherits each figure that it does not define.
func (v *Valuation) Variant(prefix figure.ID, title string) *Valuation {
	other := *v
	other.Scope = v.Scope.Variant(prefix, title)
	return &other
}

// Following is the next year's valuation, under this year's policy.
func (v *Valuation) Following(prefix figure.ID, title string) *Valuation {
	return &Valuation{Scope: v.Scope.Following(prefix, title), Entity: v.Entity, Policy: v.Policy, Year: v.Year + 1, Costed: true, before: v}
}
