package plan

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/english"
)

// Provisions is what the plan promises, as formulas. docs/provisions.md is the reference.
type Provisions struct {
	At        Position
	Define    map[string]Formula `toml:"define"` // named constants and parts of formulas
	Tiers     []Tier             `toml:"tier"`   // oldest first
	Schedules []DatedValue       `toml:"schedule"`
	PayLimits []Text             `toml:"pay_limits"` // schedules that cap every tier's pay

	Contribution    Formula         `toml:"contribution"`     // a member's, in dollars a year
	BalanceInterest Formula         `toml:"balance_interest"` // credited on the contribution balance
	Accounts        []MemberAccount `toml:"account"`
	Vested          Formula         `toml:"vested"`
	DeferredAge     Formula         `toml:"deferred_age"` // when a deferred member's pension starts, unless the census says
	// PensionEnds holds the age at which a pension in the census stops, by the row's type or form.
	PensionEnds map[string]Number `toml:"pension_ends"`

	Benefits []Benefit `toml:"benefit"`
	Forms    []Form    `toml:"form"`
	COLA     COLA      `toml:"cola"`

	OneTimeIncreases []OneTimeIncrease `toml:"one_time_increase"`
	DROP             *DROP             `toml:"drop"`
	Conversions      []Conversion      `toml:"conversion"`

	PaymentsPerYear Number `toml:"payments_per_year"` // 12 unless given
	InArrears       bool   `toml:"in_arrears"`
}

// Tier is a group of members with provisions of its own.
type Tier struct {
	Name        string `toml:",name"`
	At          Position
	Label       string             `toml:"label"`
	Classes     []string           `toml:"classes"` // census codes, besides the name
	HiredFrom   Date               `toml:"hired_from"`
	HiredBefore Date               `toml:"hired_before"`
	PayLimits   []Text             `toml:"pay_limits"`
	Define      map[string]Formula `toml:"define"` // replaces the plan's definitions
}

// tierCode is a name that means nothing without the word Tier: 2, 2a, b or iii.
var tierCode = regexp.MustCompile(`(?i)^(\d+[a-z]?|[a-z]\d*|[ivx]+)$`)

// Title is what a report calls the tier: its label, or else its name in words, such as "Tier 2" or "Police".
func (t Tier) Title() string {
	if t.Label == "" && tierCode.MatchString(t.Name) {
		return "Tier " + strings.ToUpper(t.Name)
	}
	return cmp.Or(t.Label, english.Label(t.Name))
}

// TierOf finds a member's tier, as an index of Tiers: by the census code or, where that is
// blank, by the date of hire. A plan that lists no tiers has one, numbered 0.
func (p *Provisions) TierOf(code string, hired Date) (tier int, found bool) {
	if len(p.Tiers) == 0 || len(p.Tiers) == 1 && code == "" {
		return 0, true
	}
	for i := range p.Tiers {
		if p.Tiers[i].admits(code, hired) {
			return i, true
		}
	}
	return 0, false
}

// EntrantTier is the tier that a projection's new members join: the one that the assumptions name,
// or else the one for a member hired now, or else the last. It is empty in a plan without tiers.
func (s *Settings) EntrantTier() string {
	tiers := s.Provisions.Tiers
	if named := s.Assumptions.NewEntrants.Tier.Text; named != "" || len(tiers) == 0 {
		return named
	}
	if open, found := s.Provisions.TierOf("", s.Valuation.Calendar().Start()); found {
		return tiers[open].Name
	}
	return tiers[len(tiers)-1].Name
}

func (t *Tier) admits(code string, hired Date) bool {
	if code != "" {
		same := func(class string) bool { return strings.EqualFold(class, code) }
		return same(t.Name) || slices.ContainsFunc(t.Classes, same)
	}
	dated := t.HiredFrom != 0 || t.HiredBefore != 0
	return dated && hired != 0 && hired >= t.HiredFrom && (t.HiredBefore == 0 || hired < t.HiredBefore)
}

// MemberAccount is a further balance kept for each member, such as contributions at another rate.
type MemberAccount struct {
	Name     string `toml:",name"`
	At       Position
	Opening  Formula `toml:"opening"` // the census balance unless given
	Credit   Formula `toml:"credit"`  // the member's contribution unless given
	Interest Formula `toml:"interest"`
}

// Benefit is one thing that the plan pays.
type Benefit struct {
	Name  string `toml:",name"`
	At    Position
	Label string `toml:"label"`
	// On names the decrements that give rise to the benefit, and the statuses of members out of
	// service who hold it besides their census pension.
	On       []Text  `toml:"on,required"`
	Eligible Formula `toml:"eligible"`
	Pays     Payment `toml:"pays" choices:"pension,lump_sum,spouse_pension,death_benefit,child_pension"`
	Amount   Formula `toml:"amount,required"`
	Starts   Formula `toml:"starts"` // an age; at once unless given
	Ends     Formula `toml:"ends"`   // an age; never unless given
	Form     Text    `toml:"form"`

	GreatestOf string `toml:"greatest_of"` // of benefits that share this word, the most valuable is paid
	ReportAs   string `toml:"report_as"`   // the line of results; Name unless given
	Level      bool   `toml:"level"`       // no cost-of-living increases
	Prorate    bool   `toml:"prorate"`     // under unit credit, accrues evenly over service
	Insured    bool   `toml:"insured"`     // outside the pension liability
	AfterDROP  bool   `toml:"after_drop"`  // is not credited in DROP, and starts on leaving it
}

// Payment is how a benefit is paid. The zero Payment is a Pension.
type Payment string

// The ways to pay a benefit.
const (
	Pension        Payment = "pension"
	LumpSum        Payment = "lump_sum"
	SpousePension  Payment = "spouse_pension" // from the member's death
	LumpSumOnDeath Payment = "death_benefit"  // a lump sum on death after leaving service
	ChildPension   Payment = "child_pension"  // until the child reaches the age in Ends
)

// Form is a form of pension. With nothing given it is a life annuity.
type Form struct {
	Name      string `toml:",name"`
	At        Position
	Label     string   `toml:"label"`
	Certain   int      `toml:"certain"` // years paid whether or not the member lives
	CertainAt Position `at:"certain"`
	Term      int      `toml:"term"` // years after which payments stop
	TermAt    Position `at:"term"`
	Survivor  Formula  `toml:"survivor"` // the share that continues to the spouse
	PopUp     Formula  `toml:"pop_up"`   // the multiple paid once the spouse has died
	Refund    Formula  `toml:"refund"`   // paid on death, less the pension received
	Factor    Formula  `toml:"factor"`   // the multiple of a benefit's amount for a member who elects the form
}

// COLA is the cost-of-living increase of pensions.
type COLA struct {
	At       Position
	Rate     Formula  `toml:"rate"`
	Share    Formula  `toml:"share"` // of Rate; all of it unless given
	Kind     COLAKind `toml:"kind" choices:"compound,simple,cumulative"`
	Delay    int      `toml:"delay"` // years to the first increase; 1 unless given
	DelayAt  Position `at:"delay"`
	On       string   `toml:"on" choices:"plan_year,anniversary"` // the first day of the plan year unless given
	ReportAs string   `toml:"report_as"`                          // a line of its own for the increases of members in service
	// FirstDollars is the part of a yearly pension that rises; all of it unless given.
	FirstDollars Formula `toml:"first_dollars"`
}

// COLAKind is how increases build up. The zero COLAKind is Compound.
type COLAKind string

// The kinds of increase.
const (
	CompoundCOLA   COLAKind = "compound"
	SimpleCOLA     COLAKind = "simple"
	CumulativeCOLA COLAKind = "cumulative" // a share of the index's whole rise since retirement
)

// HasProvisions reports whether the folder describes benefits for the engine to value.
func (p *Plan) HasProvisions() bool { return p.Provisions.At.File != "" }
