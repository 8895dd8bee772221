package census

import "github.com/annuary/annuary/pipeline/plan"

// Review is the outcome of the data review.
type Review struct {
	// Current and Prior are the members to value, after defaults and exclusions. Prior may be nil.
	Current, Prior *Census
	Match          Match

	Findings []Finding // this year's files first, each in line order
	Tallies  []Tally   // for each rule with a finding, the gravest first

	Rows, PriorRows RowCounts

	// Err is what stops the valuation: faults in the review's settings, and findings of severity Error.
	Err error
}

// RowCounts accounts for every row of a census. Each count is made apart from the others.
type RowCounts struct {
	Read      int
	Left      int // rows that record a member who has left
	Excluded  int
	AsGiven   int // valued as they stand
	Defaulted int // valued with at least one default
	Further   int // of those valued, each row after the first of a person with several benefits or jobs
}

// Finding is one case of a rule of the data review.
type Finding struct {
	Rule        Rule
	At          plan.Position
	Member      string // empty when the finding is about a whole column
	Detail      string
	Severity    Severity
	Action      Action
	LastYear    bool // it is about last year's census alone
	OfSpouse    bool // the rule is one for members, and this case is of the member's spouse
	OfActivePay bool // it is about the active members' pay as a whole
}

// Tally counts the findings of one rule.
type Tally struct {
	Rule     Rule
	Title    string
	Remedy   string
	Severity Severity // of the gravest case
	Cases    int
}

// Rule is the name of a rule of the data review, as in findings.csv and [census.rule.NAME].
type Rule string

// The rules that need a cell's text, and so are applied as the census is read.
const (
	ImpossibleDate Rule = "impossible_date"
	PartialDate    Rule = "partial_date"
	DateOrder      Rule = "date_order"
	DoubtfulYear   Rule = "doubtful_century"
	UnreadColumn   Rule = "unread_column"
	MissingColumn  Rule = "missing_column"
	MissingFile    Rule = "missing_file"
	EmptyFile      Rule = "empty_file"
	SecondCensus   Rule = "second_census"
	DeclaredRows   Rule = "declared_rows"
	ShiftedLine    Rule = "shifted_line"
	MergedCells    Rule = "merged_cells"
	ZeroFormulas   Rule = "zero_formulas"
	RivalColumn    Rule = "rival_column"
	UnheadedColumn Rule = "unheaded_column"
	SkippedRecord  Rule = "skipped_record"
	Footer         Rule = "footer"
	UnitInHeader   Rule = "unit_in_header"
	ServiceMonths  Rule = "service_in_months"
	OutsideDROP    Rule = "outside_drop"
)

// Severity is what a finding does to the valuation.
type Severity uint8

// The severities, the mildest first.
const (
	Note Severity = iota
	Warning
	Exclude // the row is left out
	Error   // the valuation stops
)

// String is the severity as findings.csv and the settings spell it.
func (s Severity) String() string { return [...]string{"note", "warning", "exclude", "error"}[s] }

// Action is what was done with the row of a finding.
type Action uint8

// The actions.
const (
	NoAction Action = iota
	Defaulted
	Excluded
)

// String is the action as findings.csv spells it, and empty for NoAction.
func (a Action) String() string { return [...]string{"", "defaulted", "excluded"}[a] }
