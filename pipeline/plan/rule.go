package plan

// Rule replaces the formula of a built-in figure, or defines a figure of the plan's own.
type Rule struct {
	Name string `toml:",name"` // the figure's id
	At   Position
	// Formula holds wherever the figure is calculated. In it, builtin is the value without the rule.
	Formula Formula `toml:"formula"`
	// Value is an amount for this valuation alone, in place of a formula.
	Value Number `toml:"value"`
	// Percent is whether Value was written with a percent sign.
	Percent bool
	// Reason is printed in the report. Every replacement needs one.
	Reason string `toml:"reason"`

	// A figure of the plan's own has a label and a unit.
	Label  string `toml:"label"`
	Unit   string `toml:"unit" choices:"dollars,count,percent,number,years,year"`
	Places *int   `toml:"places"`
}

// Defines reports whether the rule makes a figure of its own, rather than replaces one.
func (r Rule) Defines() bool { return r.Label != "" || r.Unit != "" }

// IsOverride reports whether the rule gives a value for one valuation.
func (r Rule) IsOverride() bool { return r.Value.Given() }
