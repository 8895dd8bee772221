package plan

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Membership is the [membership] table: how the census is summarized and reconciled.
type Membership struct {
	At Position
	// Summary is "comparison", which sets each measure beside earlier years, or "brief".
	Summary string `toml:"summary" choices:"comparison,brief"`
	// Payroll selects the members whose pay is pensionable. Without it, the active members do.
	Payroll      *Selection `toml:"payroll"`
	PayrollLabel string     `toml:"payroll_label"`
	// Subgroups are counted beside their status in the summary.
	Subgroups []Subgroup `toml:"subgroup"`
	// Columns are those of the status reconciliation. Without any, each status has one.
	Columns []Group `toml:"reconciliation"`
}

// Selection picks members. A member must meet every condition that is given, and a list is met by
// any of its values.
type Selection struct {
	Status     []Text   `toml:"status"`
	Sex        string   `toml:"sex" choices:"male,female"`
	Type       []string `toml:"type"`
	ExceptType []string `toml:"except_type"`
	Tier       []string `toml:"tier"`
	Form       []string `toml:"form"`
	// New members came into their status since the last valuation.
	New bool `toml:"new"`
	// From is the status last year; for a beneficiary, that of the member who died.
	From []Text `toml:"from"`
	// Where gives the values wanted in further census columns.
	Where map[string][]string `toml:"where"`
}

// Group is a named selection: a row or a column of a table.
type Group struct {
	At    Position
	Name  string `toml:",name"`
	Label string `toml:"label,required"`
	Selection
}

// Subgroup is a part of one status that the summary reports on.
type Subgroup struct {
	Group
	Show []Text `toml:"show"`
}

// Tabulation is a [tabulation.NAME] table: one exhibit counted from the census.
type Tabulation struct {
	At    Position
	Name  string `toml:",name"`
	Title string `toml:"title,required"`
	Note  string `toml:"note"`
	Selection

	Panels  *Division `toml:"panels"` // the table is repeated for each
	Rows    Division  `toml:"rows,required"`
	Columns *Division `toml:"columns"`

	Show     []Text `toml:"show"`     // the measures of each cell
	Margin   []Text `toml:"margin"`   // further measures of each row as a whole
	Averages []Text `toml:"averages"` // measures of the whole table, printed under it
	NoTotal  bool   `toml:"no_total"`
	// Chart draws the rows' counts beside the table.
	Chart bool `toml:"chart"`
}

// Division divides a table's members: by bands of age or service, by a census column, or into groups.
type Division struct {
	At      Position
	By      Text   `toml:"by"`
	Heading string `toml:"heading"`
	// Basis makes whole years of age and service: those completed, or the nearest.
	Basis string `toml:"basis" choices:"completed,nearest"`
	// Bands are written 37, 35-39, under 35 or 65+. Without any, each year with members has one.
	Bands []Text `toml:"bands"`
	// Order lists values of a column to print first, even when they have no members.
	Order  []string `toml:"order"`
	Groups []Group  `toml:"group"`
}

// Band is a range of whole years, both ends included.
type Band struct{ From, To int }

// The ends of a band that is open below or above.
const (
	OpenBelow = math.MinInt32
	OpenAbove = math.MaxInt32
)

// ParseBand reads 37, 35-39, under 35 or 65+.
func ParseBand(text string) (Band, error) {
	text = strings.ReplaceAll(strings.ToLower(strings.TrimSpace(text)), "–", "-")
	valid := true
	years := func(digits string) int {
		n, err := strconv.ParseUint(strings.TrimSpace(digits), 10, 8)
		valid = valid && err == nil
		return int(n)
	}
	var band Band
	if limit, ok := strings.CutPrefix(text, "under"); ok {
		band = Band{OpenBelow, years(limit) - 1}
	} else if from, ok := strings.CutSuffix(text, "+"); ok {
		band = Band{years(from), OpenAbove}
	} else if from, to, ok := strings.Cut(text, "-"); ok {
		band = Band{years(from), years(to)}
	} else {
		band = Band{years(text), years(text)}
	}
	if !valid || band.From > band.To {
		return Band{}, fmt.Errorf("%q is not a band of years", text)
	}
	return band, nil
}

// String is the band as an exhibit prints it.
func (b Band) String() string {
	switch {
	case b.From == OpenBelow:
		return fmt.Sprintf("Under %d", b.To+1)
	case b.To == OpenAbove:
		return fmt.Sprintf("%d and over", b.From)
	case b.From == b.To:
		return strconv.Itoa(b.From)
	}
	return fmt.Sprintf("%d–%d", b.From, b.To)
}
