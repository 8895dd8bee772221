package plan

// Data is the [census] table: how the census files are written, and how their faults are treated.
type Data struct {
	At        Position
	Synthetic bool `toml:"synthetic"` // the members are generated, and the report must say so

	CensusFormat
	// Files, where there are any, take the place of census/YEAR.csv.
	Files []CensusFile  `toml:"file"`
	Extra []ExtraColumn `toml:"extra"`

	Defaults DataDefaults `toml:"defaults"`
	Rules    []ReviewRule `toml:"rule"`
}

// CensusFormat says what a census file cannot show of itself.
type CensusFormat struct {
	Sheet       string `toml:"sheet"`
	DateOrder   string `toml:"date_order" choices:"month_first,day_first,year_first"`
	DecimalMark string `toml:"decimal_mark" choices:"point,comma"`

	Units   CensusUnits     `toml:"units"`
	Columns map[string]Text `toml:"columns"` // the file's header for each of our columns
	// Codes gives, by column and then by our value, the codes that the file uses for it.
	Codes map[string]map[string][]string `toml:"codes"`

	Layout    []FixedColumn `toml:"layout"`
	SkipLines int           `toml:"skip_lines"` // above the data of a fixed-width file
}

// CensusFile is one of the files of a census. Its format settings replace those of [census].
type CensusFile struct {
	Name     string `toml:",name"`
	At       Position
	Path     Text   `toml:"path,required"` // with {year} for the year of the valuation
	Status   string `toml:"status" choices:"active,non_contributing,deferred,retired,disabled,beneficiary,left"`
	Optional bool   `toml:"optional"`
	CensusFormat
}

// CensusUnits are the periods that a census's amounts are for. The default is a year.
type CensusUnits struct {
	Pay     string `toml:"pay" choices:"annual,quarterly,monthly,semimonthly,biweekly,weekly"`
	Benefit string `toml:"benefit" choices:"annual,quarterly,monthly,semimonthly,biweekly,weekly"`
	Service string `toml:"service" choices:"years,months"`
}

// FixedColumn places a column on the lines of a fixed-width file. The first character is 1.
type FixedColumn struct {
	Name     string `toml:",name"`
	At       Position
	From     int `toml:"from,required"`
	To       int `toml:"to,required"`
	Decimals int `toml:"decimals"` // implied: with 2, 0123450 is 1234.50
}

// ExtraColumn is a further census column, for benefit formulas and tabulations.
type ExtraColumn struct {
	Name string `toml:",name"`
	At   Position
	Kind string `toml:"kind,required" choices:"number,code,date"`
}

// DataDefaults stand in for what a row leaves out. Each use is a finding.
type DataDefaults struct {
	At  Position
	Sex string `toml:"sex" choices:"male,female"`
	// Age gives, by status, the age of a member with no birth date.
	Age map[string]Number `toml:"age"`
	// EntryAge gives a member in service with no birth date this age plus their service.
	EntryAge Number `toml:"entry_age"`
	// HoldBalance lists the faults for which a member in service is not projected, and has a
	// liability equal to the contribution balance.
	HoldBalance []string `toml:"hold_balance" choices:"missing_pay,missing_birth_date,missing_service,negative_balance"`
	// An average is of the members of the same status who have the amount.
	Pay     string `toml:"pay" choices:"average"`
	Benefit string `toml:"benefit" choices:"average"`
	Service string `toml:"service" choices:"from_hire_date,zero"`
	Tier    string `toml:"tier"`
	// HusbandOlderBy gives the birth date of a spouse who has none, in years.
	HusbandOlderBy *int `toml:"husband_older_by"`
	// The day for a date given as a month, and the month for one given as a year alone.
	DayOfMonth  int `toml:"day_of_month"`
	MonthOfYear int `toml:"month_of_year"`
}

// ReviewRule changes the severity or the threshold of one rule of the data review.
type ReviewRule struct {
	Name      string `toml:",name"`
	At        Position
	Severity  string `toml:"severity" choices:"error,exclude,warning,note"`
	Threshold Number `toml:"threshold"`
}
