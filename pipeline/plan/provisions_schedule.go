package plan

// DatedValue is a schedule: an amount or a rate that the law sets by date, such as a pay limit.
type DatedValue struct {
	Name  string `toml:",name"`
	At    Position
	Label string `toml:"label"`
	// From holds each value by its first day, or by the year in which its first plan year begins.
	From map[string]Number `toml:"from,required"`
}
