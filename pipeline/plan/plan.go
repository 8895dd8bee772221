// Package plan holds a valuation's typed inputs, each with its position in the valuation folder.
package plan

// Plan is everything in a valuation folder but the census and the templates.
type Plan struct {
	Settings
	// Prior is last year's settings. Where the folder states no difference, they are this year's.
	Prior Settings
	Bases []Basis
	// CostGroups are the parts of the plan that are funded separately, if any are.
	CostGroups []CostGroup

	Statement   []Account
	Liabilities []Liability // imported
	Employers   []Employer
	ERI         []ERISchedule
	CashFlows   CashFlows // imported
	// EmployerYears are what each employer paid, by year.
	EmployerYears []EmployerYear
	Entries       []Entry // from inputs/ and history/

	// Warnings are about what was read without a fault, but perhaps not as it was meant.
	Warnings []Problem
}

// Settings is the folder's TOML files, merged.
type Settings struct {
	Identity    Identity     `toml:"plan,required"`
	Firm        Firm         `toml:"firm"`
	Report      Report       `toml:"report"`
	Valuation   Valuation    `toml:"valuation,required"`
	Files       Files        `toml:"files"`
	Data        Data         `toml:"census"`
	Tabulations []Tabulation `toml:"tabulation"`
	Membership  Membership   `toml:"membership"`
	Provisions  Provisions   `toml:"provisions"`
	Assumptions Assumptions  `toml:"assumptions"`
	Funding     Funding      `toml:"funding"`
	Accounting  Accounting   `toml:"accounting"`
	Risk        *Risk        `toml:"risk"`
	Projection  *Projection  `toml:"projection"`
	Disclosures Disclosures  `toml:"disclosures"`
	Study       *Study       `toml:"study"`
	Rules       []Rule       `toml:"rules"`
	Grouping    *Grouping    `toml:"cost_groups"`
	// Labels and Wording say how the report states definitions, and change nothing that is valued.
	Labels  map[string]Text `toml:"labels"`
	Wording map[string]Text `toml:"wording"`
	// Terms gives the report's terms other names. Glossary adds to its definitions, or rewords them.
	Terms    map[string]Text `toml:"terms"`
	Glossary map[string]Text `toml:"glossary"`
}

// Basis is the same valuation on other settings: before a reform, say.
type Basis struct {
	Name, Label string
	At          Position
	Settings
}

// Identity names the plan.
type Identity struct {
	Name      string   `toml:"name,required"`
	ShortName string   `toml:"short_name"`
	Sponsor   string   `toml:"sponsor"`
	Addressee []string `toml:"addressee"`
}

// Report is how the report is issued.
type Report struct {
	Date   Date   `toml:"date"`
	Final  bool   `toml:"final"`
	Notice string `toml:"notice"`
	// Formulas puts the appendix of formulas in the PDF. The other outputs always have it.
	Formulas bool `toml:"formulas"`
	// Omit names the sections that only the workbook has. It is a pointer so that a Report stays comparable.
	Omit *[]Text `toml:"omit"`
}
