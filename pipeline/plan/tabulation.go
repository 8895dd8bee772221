package plan

// Tabulation is a census table.
type Tabulation struct {
	Name string `toml:",name"`
}

// Membership is how members are counted.
type Membership struct{}
