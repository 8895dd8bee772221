package plan

// Study is the [study] table: the choices of an experience study. No valuation depends on it.
type Study struct {
	At Position
	// Date and Final are those of the study's own report.
	Date  Date `toml:"date"`
	Final bool `toml:"final"`

	Confidence Rate `toml:"confidence"` // of the intervals and of full credibility; 90% unless given
	Tolerance  Rate `toml:"tolerance"`  // the error that full credibility allows; 5% unless given
	// Weight is what the proposed rates rest on. Unless given it is amounts: pay in service, and pensions after it.
	Weight string `toml:"weight" choices:"amounts,lives,liability"`
	// Scale multiplies the proposed rates of an assumption, by its id in the study, to leave a margin.
	Scale map[string]Number `toml:"scale"`
	// Inflation is the actual rise in prices, by the calendar year in which a plan year ended.
	Inflation map[string]Rate `toml:"inflation"`
	// These say what became of members who are gone for no stated reason. Otherwise they are left out.
	UnknownActive    string `toml:"unknown_active" choices:"withdrew"`
	UnknownPensioner string `toml:"unknown_pensioner" choices:"died"`
}
