package figure

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/plan"
)

// Scope defines figures under a prefix, so that one calculation serves this year, an earlier year,
// another basis or a projected year. In a scope's formulas, a name is the scope's own figure, or
// else that of the scope it inherits from; prior.x is x of the year before; top.x is this year's x.
type Scope struct {
	b        *Builder
	prefix   ID
	title    string
	inherits *Scope
	prior    func() *Scope

	past, projected bool
	rules           ruleSet
	departures      map[ID]bool // of inherited figures; see departs
	bare            *Scope      // see unruled
	isBare          bool
}

// Year is the scope of this year (0), last year (1, prefix prior) or an earlier one (prior2 and so
// on). It inherits nothing, so this year's value never stands in for a missing earlier one.
func (b *Builder) Year(yearsAgo int) *Scope {
	for n := len(b.years); n <= yearsAgo; n++ {
		s := &Scope{b: b, past: n > 0, prior: func() *Scope { return b.Year(n + 1) }}
		if s.prefix = InYear(n, ""); n == 1 {
			s.title = "prior year"
		} else if n > 1 {
			s.title = fmt.Sprintf("%d years before", n)
		}
		b.years = append(b.years, s)
	}
	return b.years[yearsAgo]
}

// InYear puts a year's prefix on an id.
func InYear(yearsAgo int, id ID) ID {
	if group, local := SplitGroup(id); group != "" {
		return InGroup(group, InYear(yearsAgo, local))
	}
	var year Scope
	if yearsAgo == 1 {
		year.prefix = "prior"
	} else if yearsAgo > 1 {
		year.prefix = ID("prior" + strconv.Itoa(yearsAgo))
	}
	return year.ID(id)
}

// SplitYear takes the year's prefix off an id: prior2.assets.market is assets.market, 2 years ago.
// A cost group's prefix stands before the year's, and stays.
func SplitYear(id ID) (yearsAgo int, base ID) {
	if group, local := SplitGroup(id); group != "" {
		yearsAgo, base = SplitYear(local)
		return yearsAgo, InGroup(group, base)
	}
	after, ok := strings.CutPrefix(string(id), "prior")
	if !ok {
		return 0, id
	}
	digits, rest, _ := strings.Cut(after, ".")
	if digits == "" {
		return 1, ID(rest)
	}
	if n, err := strconv.ParseUint(digits, 10, 8); err == nil && n > 1 {
		return int(n), ID(rest)
	}
	return 0, id
}

// Variant is the same year on other settings. It inherits each figure that it does not define.
func (s *Scope) Variant(prefix ID, title string) *Scope {
	return s.b.enrol(&Scope{b: s.b, prefix: s.ID(prefix), title: title, inherits: s, prior: s.prior, past: s.past, projected: s.projected, rules: s.rules.lasting()})
}

// enrol lets the other books find a scope.
func (b *Builder) enrol(s *Scope) *Scope {
	if b.scopes == nil {
		b.scopes = map[ID]*Scope{}
	}
	if b.scopes[s.prefix] == nil {
		b.scopes[s.prefix] = s
	}
	return s
}

// Following is the year after s, under a whole prefix. It inherits from this year's valuation.
func (s *Scope) Following(prefix ID, title string) *Scope {
	now := s.b.Year(0)
	return s.b.enrol(&Scope{b: s.b, prefix: prefix, title: title, inherits: now, prior: func() *Scope { return s }, projected: true, rules: now.rules.lasting()})
}

// Prior is the year before.
func (s *Scope) Prior() *Scope { return s.prior() }

// ID is the whole id that a name has when this scope defines it. The empty name gives the prefix.
func (s *Scope) ID(name ID) ID {
	if s.prefix == "" || name == "" {
		return s.prefix + name
	}
	if group, local := SplitGroup(name); group != "" {
		return InGroup(group, s.ID(local))
	}
	return s.prefix + "." + name
}

func (s *Scope) label(label string) string {
	if s.title == "" {
		return label
	}
	return label + " (" + s.title + ")"
}

// Has reports whether every name resolves, among the figures defined or offered so far.
func (s *Scope) Has(names ...ID) bool {
	for _, name := range names {
		if _, ok := s.lookUp(name); !ok {
			return false
		}
	}
	return true
}

func (s *Scope) define(name ID, label string, unit Unit, kind Kind) *Definition {
	f := &Figure{ID: s.ID(name), Label: s.label(label), Unit: unit, Kind: kind, Places: unit.places()}
	return &Definition{figure: f, scope: s, name: name, state: evaluated}
}

// Input defines a figure from a number that the user wrote.
func (s *Scope) Input(name ID, label string, unit Unit, n plan.Number) *Definition {
	d := s.define(name, label, unit, Input)
	d.figure.Value, d.figure.At = n.Value, n.At
	if !n.Given() {
		d.state = failed
		s.b.problems.Add(diag.Position{File: "valuation.toml"}, fmt.Sprintf("missing input %s (%s)", d.figure.ID, label), "Add the setting: `annuary manual settings` lists them.")
	}
	return s.b.add(d)
}

// Given defines a figure from the folder's inputs or history, which must hold it.
func (s *Scope) Given(name ID, label string, unit Unit) *Definition {
	d := s.define(name, label, unit, Input)
	id := d.figure.ID
	if s.Has(name) && s.b.byID[id] != nil && s.b.byID[id].own {
		return nil // a rule gives it
	}
	if offer, ok := s.b.offered[id]; ok {
		d.figure = offer.figure(id, d.figure.Label, unit)
		return s.b.takeUp(offer, d)
	}
	d.state = failed
	at, remedy := diag.Position{File: "inputs"}, fmt.Sprintf("Add a row for %s to a table in inputs/.", id)
	if yearsAgo, base := SplitYear(id); yearsAgo > 0 {
		at.File, remedy = "history", historyRemedy(base, s.b.yearName(yearsAgo))
	}
	s.b.problems.Add(at, fmt.Sprintf("missing input %s (%s)", id, label), remedy)
	return s.b.add(d)
}

func historyRemedy(id ID, year string) string {
	return fmt.Sprintf("Add a row for %s to a table in history/, with its value in the column for %s.", id, year)
}

// Counted defines a figure tabulated from the census. How says from which rows.
func (s *Scope) Counted(name ID, label string, unit Unit, value decimal.Decimal, how string) *Definition {
	d := s.define(name, label, unit, Census).Noted(how)
	d.figure.Value = value
	return s.b.add(d)
}

// Valued defines a figure from an engine total, which becomes a decimal here: whole dollars, or
// ten decimals of anything else.
func (s *Scope) Valued(name ID, label string, unit Unit, value float64, how string) *Definition {
	d := s.define(name, label, unit, Engine).Noted(how)
	exact, ok := fromFloat(value)
	if !ok {
		d.state = failed
		s.b.problems.Add(diag.Position{}, fmt.Sprintf("the engine gave no finite value for %s", d.figure.ID), "Check the provisions for a division by zero.")
	}
	if s.projected {
		d.Measures(s, name)
	}
	if d.figure.Value = exact.Round(10); unit == Dollars {
		d.figure.Value = exact.Round(0)
	}
	return s.b.add(d)
}

// Formula defines a figure by a formula, without rounding.
func (s *Scope) Formula(name ID, label string, unit Unit, text string) *Definition {
	return s.FormulaAt(diag.Position{}, name, label, unit, text)
}

// FormulaAt is Formula for one that a user wrote at that position.
func (s *Scope) FormulaAt(at diag.Position, name ID, label string, unit Unit, text string) *Definition {
	d := s.define(name, label, unit, Formula)
	n, err := s.b.parse(text)
	d.figure.Formula, d.figure.At, d.state = n, at, waiting
	if err != nil {
		d.state = failed
		if at.File == "" {
			at.File = string(d.figure.ID)
		}
		s.b.problems.MergeAt(at, err)
	}
	return s.b.add(d)
}

// Dollars defines a dollar line. Where the formula can give a fraction, rounding to the dollar
// becomes part of it.
func (s *Scope) Dollars(name ID, label, text string) *Definition {
	return s.Formula(name, label, Dollars, text).WholeDollars()
}

// Can reports whether every name in a formula resolves so far. An earlier year's column derives
// what it can, and leaves the rest to history.
func (s *Scope) Can(text string) bool { return s.Lacks(text) == "" }

// Lacks is the first name in a formula that does not resolve so far.
func (s *Scope) Lacks(text string) ID {
	n, err := s.b.parse(text)
	if err != nil {
		return "" // so that defining it reports the fault
	}
	for _, name := range n.Names() {
		if !s.Has(ID(name)) {
			return ID(name)
		}
	}
	return ""
}

// Check requires two formulas to agree exactly, unless the caller sets a tolerance.
func (s *Scope) Check(name ID, label string, unit Unit, stated, computed, remedy string) *Check {
	stem := "check." + name
	s.Formula(stem+".stated", label+": stated", unit, stated)
	s.Formula(stem+".computed", label+": computed", unit, computed)
	s.Formula(stem+".difference", label+": difference", unit, fmt.Sprintf("%s.stated - %[1]s.computed", stem))
	check := &Check{
		ID: s.ID(name), Label: s.label(label), Remedy: remedy,
		Stated: s.ID(stem + ".stated"), Computed: s.ID(stem + ".computed"), Difference: s.ID(stem + ".difference"),
	}
	s.b.checks = append(s.b.checks, check)
	return check
}

// List adds items to a list that templates can repeat over.
func (s *Scope) List(name ID, items ...Item) {
	id := s.ID(name)
	s.b.lists[id] = append(s.b.lists[id], items...)
}

// Word defines a name, a date or a phrase that templates can print or test for.
func (s *Scope) Word(name ID, text string) { s.b.words[s.ID(name)] = text }
