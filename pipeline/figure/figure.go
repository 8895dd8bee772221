// Package figure is the calculation as a graph. Every number in a report is a figure, with a
// source or a formula over other figures, and every output is a view of the graph.
package figure

import (
	"encoding/hex"
	"strings"
	"unicode"

	"github.com/shopspring/decimal"
	"golang.org/x/text/unicode/norm"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/formula"
)

// ID names a figure, in lower case with dots. It means the same in every plan and year.
type ID string

// Unit says what a figure measures, and so how it prints.
type Unit string

// The units.
const (
	Dollars Unit = "dollars"
	Count   Unit = "count"
	Percent Unit = "percent" // held as a fraction: 0.07 prints as 7.00%
	Number  Unit = "number"  // a ratio, a factor or a multiple
	Years   Unit = "years"   // an age or a period
	Year    Unit = "year"    // a calendar or fiscal year
)

// Kind says where a figure's value comes from.
type Kind string

// The kinds.
const (
	Input   Kind = "input"
	Census  Kind = "census"
	Engine  Kind = "engine"
	Formula Kind = "formula"
)

// Figure is one number.
type Figure struct {
	ID     ID
	Label  string
	Unit   Unit
	Kind   Kind
	Value  decimal.Decimal
	NA     bool // a ratio over zero, or something that depends on one
	Places int  // decimals printed, unless a template says otherwise

	// At is an input's line, or the template line that defines a formula.
	At diag.Position
	// Note says how a census or engine value was reached, or what a user noted about an input.
	Note string
	// Formula is set when Kind is Formula. Its names are whole ids.
	Formula *formula.Node

	// Reason is why a rule of the plan sets the figure, and Builtin the figure that holds what it
	// would have been without the rule.
	Reason  string
	Builtin ID
}

// Operands lists the figures that the formula uses.
func (f *Figure) Operands() []ID {
	if f.Formula == nil {
		return nil
	}
	var ids []ID
	for _, name := range f.Formula.Names() {
		ids = append(ids, ID(name))
	}
	return ids
}

// Source says where a figure without a formula comes from.
func (f *Figure) Source() string {
	if f.At.File != "" && f.Note != "" {
		return f.At.String() + ": " + f.Note
	}
	return f.At.String() + f.Note
}

// Check compares two figures that were reached by separate routes.
type Check struct {
	ID               ID
	Label            string
	Stated, Computed ID
	Difference       ID              // Stated less Computed
	Tolerance        decimal.Decimal // the largest difference that passes
	Remedy           string          // what to look at when it fails
	Passed           bool
}

// Item is one entry of a list that templates repeat over: an account, a year, an age band.
type Item struct {
	ID    ID // a figure's id, or a part of the ids of several
	Label string
}

// Key turns a user's name for something into one segment of an id.
func Key(name string) ID {
	unaccented := strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFD.String(name))
	words := strings.FieldsFunc(unaccented, func(r rune) bool {
		return (r < 'a' || r > 'z') && (r < '0' || r > '9')
	})
	if len(words) == 0 {
		return ID("x" + hex.EncodeToString([]byte(name)))
	}
	return ID(strings.Join(words, "_"))
}

// Sum is the formula that adds figures. With none it is zero.
func Sum(ids ...ID) string {
	switch len(ids) {
	case 0:
		return "0"
	case 1:
		return string(ids[0])
	}
	names := make([]string, len(ids))
	for i, id := range ids {
		names[i] = string(id)
	}
	return "sum(" + strings.Join(names, ", ") + ")"
}
