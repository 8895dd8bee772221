// Package memberrow lists the fields of a census row, for the commands that show a member to a reader.
package memberrow

import (
	"math"
	"slices"
	"strconv"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
)

// Field is a column of a census.
type Field struct {
	Column string // our name for it in a census file
	Label  string
	Of     func(c *census.Census, row int) Value
}

// Value is one cell. The zero Value is blank.
type Value struct {
	Text   string
	Number float64
	Format figure.Format // its Unit is empty for words and dates
	// Usual marks what nearly every row has, and a list need not show.
	Usual bool
}

// Fields lists the standard columns, and then those that a folder declares.
func Fields(extra []plan.ExtraColumn) []Field {
	fields := slices.Clone(standard)
	for _, column := range extra {
		fields = append(fields, extraField(column))
	}
	return fields
}

type member = *census.Member

var standard = []Field{
	field("status", "Status", func(m member) Value { return words(m.Status.String()) }),
	field("employer", "Employer", func(m member) Value { return words(m.Employer) }),
	field("tier", "Tier", func(m member) Value { return words(m.Tier) }),
	field("sex", "Sex", func(m member) Value { return words(m.Sex.String()) }),
	field("birth_date", "Birth date", func(m member) Value { return date(m.Birth) }),
	field("hire_date", "Hire date", func(m member) Value { return date(m.Hired) }),
	field("service", "Service", func(m member) Value { return given(m, census.FieldService, number(m.Service, figure.Years, 4)) }),
	field("pay", "Annual pay", func(m member) Value { return given(m, census.FieldPay, money(m.Pay)) }),
	field("balance", "Contribution balance", func(m member) Value { return given(m, census.FieldBalance, money(m.Balance)) }),
	field("benefit", "Annual benefit", func(m member) Value { return given(m, census.FieldBenefit, money(m.Benefit)) }),
	field("type", "Type", func(m member) Value { return words(m.Type) }),
	field("form", "Form", func(m member) Value { return words(m.Form) }),
	field("retirement_date", "Benefit starts", func(m member) Value { return date(m.Retired) }),
	field("benefit_end_date", "Benefit ends", func(m member) Value { return date(m.BenefitEnd) }),
	field("spouse_birth_date", "Spouse's birth date", func(m member) Value { return date(m.SpouseBirth) }),
	field("survivor_of", "Survivor of", func(m member) Value { return words(m.SurvivorOf) }),
	field("drop_entry_date", "DROP entry", func(m member) Value { return date(m.DROPEntry) }),
	field("drop_exit_date", "DROP exit", func(m member) Value { return date(m.DROPExit) }),
	field("drop_balance", "DROP account", func(m member) Value {
		if m.Status != census.DROP && m.DROPBalance == 0 {
			return Value{}
		}
		return given(m, census.FieldDROPBalance, money(m.DROPBalance))
	}),
	field("exit_reason", "Reason for leaving", func(m member) Value { return words(m.Exit.String()) }),
	field("exit_date", "Left on", func(m member) Value { return date(m.Exited) }),
	field("weight", "Lives", func(m member) Value {
		lives := number(m.Weight, figure.Number, 2)
		lives.Usual = m.Weight == 1
		return lives
	}),
}

func field(column, label string, of func(member) Value) Field {
	return Field{column, label, func(c *census.Census, row int) Value { return of(&c.Members[row]) }}
}

func extraField(declared plan.ExtraColumn) Field {
	return Field{declared.Name, declared.Name, func(c *census.Census, row int) Value {
		i := slices.IndexFunc(c.Extra, func(column census.Column) bool { return column.Name == declared.Name })
		switch {
		case i < 0:
			return Value{}
		case c.Extra[i].Codes != nil:
			return words(c.Extra[i].Codes[row])
		}
		switch value := c.Extra[i].Numbers[row]; {
		case math.IsNaN(value):
			return Value{}
		case declared.Kind == "date":
			return date(plan.Date(value))
		default:
			return number(value, figure.Number, 4)
		}
	}}
}

func words(text string) Value { return Value{Text: text} }

func date(d plan.Date) Value {
	if d == 0 {
		return Value{}
	}
	return words(d.String())
}

func number(n float64, unit figure.Unit, places int) Value {
	return Value{Text: Plain(n), Number: n, Format: figure.Format{Unit: unit, Places: places}}
}

// Plain writes a number with the decimals that it has, up to six.
func Plain(n float64) string { return strconv.FormatFloat(math.Round(n*1e6)/1e6, 'f', -1, 64) }

func money(c census.Cents) Value {
	return Value{Text: c.Text(), Number: c.Dollars(), Format: figure.Format{Unit: figure.Dollars, Places: 2}}
}

// given is blank for a number that the row leaves out, unless a default has supplied it.
func given(m member, which census.Field, v Value) Value {
	if m.Missing&which != 0 && v.Number == 0 {
		return Value{}
	}
	return v
}
