package synth

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"slices"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/settings"
	"github.com/annuary/annuary/pipeline/internal/table"
	"github.com/annuary/annuary/pipeline/plan"
)

// recipe is synth.toml, assumed.toml and experience.toml together: which tables to read, what to
// assume where they are silent, and what happens afterwards.
type recipe struct {
	At   diag.Position
	Date plan.Date `toml:"date,required"`
	Seed int       `toml:"seed"`
	// Every is the years from one census to the next.
	Every int `toml:"every"`
	// LivesPerRow, when above 1, is the most members that a weighted row stands for.
	LivesPerRow int `toml:"lives_per_row"`

	Members   []string `toml:"members,required"` // tables in which each member is counted once
	Details   []string `toml:"details"`          // tables that say more about the same members
	Employers string   `toml:"employers"`
	Movements string   `toml:"movements"`
	LastYear  []string `toml:"last_year"`

	// AtRetirement adds the columns initial_benefit and member_retirement_date.
	AtRetirement bool `toml:"at_retirement"`
	// ServiceOfPensioners gives service, a date of hire and its tier to those who have stopped work.
	ServiceOfPensioners bool `toml:"service_of_pensioners"`
	// WholeService is for a plan that credits service by whole years.
	WholeService bool `toml:"whole_service"`

	Extra   []extraColumn  `toml:"extra"`
	Numbers []numberColumn `toml:"number"`
	Tiers   []tier         `toml:"tier"`
	// RetirementAges gives the band of ages at which each type of pension begins.
	RetirementAges []retirementAges `toml:"type"`
	PayLimit       *payLimit        `toml:"pay_limit"`
	// PensionsRose says that pensions in payment were increased during the year.
	PensionsRose bool `toml:"pensions_rose"`
	// YearsSinceIncrease is how long pensions have been frozen.
	YearsSinceIncrease float64 `toml:"years_since_increase"`

	Assumed assumptions `toml:"assumed,required"`
	// Experience, when given, takes the members on from the tables' date.
	Experience *experience `toml:"experience"`
}

type extraColumn struct {
	Name    string `toml:",name"`
	Default string `toml:"default"`
}

type tier struct {
	At        diag.Position
	Name      string    `toml:",name"`
	HiredFrom plan.Date `toml:"hired_from"`
}

type retirementAges struct {
	Type string    `toml:",name"`
	Ages plan.Text `toml:"retirement_ages,required"`
}

type payLimit struct {
	Tiers    []string `toml:"tiers,required"`
	Amount   float64  `toml:"amount,required"`
	LastYear float64  `toml:"last_year"`
}

type assumptions struct {
	At       diag.Position
	EntryAge float64 `toml:"youngest_entry_age,required"`
	// EntrantService is the least service of the year's new members, where hiring has a season.
	EntrantService float64 `toml:"least_service_of_entrants"`
	// Pay at these years of service is in proportion to RelativePay, before it is fitted.
	Service     []float64 `toml:"service,required"`
	RelativePay []float64 `toml:"relative_pay,required"`

	PaySpread     plan.Rate `toml:"pay_spread"`
	BenefitSpread plan.Rate `toml:"benefit_spread"`
	Contribution  plan.Rate `toml:"contribution_rate,required"`
	Accrual       plan.Rate `toml:"accrual_rate,required"`
	Increase      plan.Rate `toml:"pension_increase"`
	Career        plan.Text `toml:"service_at_retirement,required"`
	// DeferredCareer is the service of deferred members. Without it, they have the lower half of Career.
	DeferredCareer plan.Text `toml:"service_of_deferred"`
	// PensionToPay, when given, puts a final pay on each retired member's row.
	PensionToPay   plan.Rate     `toml:"pension_to_final_pay"`
	HusbandOlderBy float64       `toml:"husband_older_by"`
	Forms          []form        `toml:"form"`
	SingleLife     []string      `toml:"single_life_types"` // have no form of payment to choose
	OtherService   *otherService `toml:"other_service"`
	DROP           *dropTerms    `toml:"drop"`
}

type form struct {
	Name     string    `toml:",name"`
	Survivor plan.Rate `toml:"survivor"`
	Male     plan.Rate `toml:"male,required"`
	Female   plan.Rate `toml:"female,required"`
}

// otherService is a column of service that includes years outside the plan.
type otherService struct {
	Column string    `toml:"column,required"`
	Share  plan.Rate `toml:"share,required"`
	UpTo   float64   `toml:"up_to,required"`
}

func readRecipe(tables fs.FS) (recipe, error) {
	var r recipe
	var problems diag.List
	var tree *settings.Node
	for _, name := range []string{"synth.toml", "assumed.toml", "experience.toml"} {
		content, err := fs.ReadFile(tables, name)
		if errors.Is(err, fs.ErrNotExist) && tree != nil {
			continue
		}
		if err != nil {
			return r, diag.Problem{At: diag.Position{File: name}, Cause: "cannot be read", Remedy: "A folder of tables needs this file: see `annuary manual synth`."}
		}
		text, err := table.DecodeText(name, content)
		if err != nil {
			return r, err
		}
		node, err := settings.Parse(name, text)
		if err != nil {
			return r, err
		}
		if tree != nil {
			node = settings.Merge(tree, node, &problems)
		}
		tree = node
	}
	if problems.Merge(settings.Bind(tree, &r)); len(problems) == 0 {
		r.check(tables, &problems)
	}
	return r, problems.Err()
}

func (r *recipe) check(tables fs.FS, problems *diag.List) {
	for _, name := range slices.Concat(r.Members, r.Details, r.LastYear, []string{cmp.Or(r.Employers, "."), cmp.Or(r.Movements, ".")}) {
		if _, err := fs.Stat(tables, name); err != nil {
			problems.Add(diag.Position{File: "synth.toml"}, "there is no table "+table.Quote(name), "Put it beside synth.toml, or correct its name.")
		}
	}
	if r.Every < 0 || r.Every > 3 {
		problems.Add(r.At, "every is out of range", "Give the years from one census to the next: 1, 2 or 3.")
	}
	if r.LivesPerRow < 0 || r.LivesPerRow > mostLivesPerRow {
		problems.Add(r.At, "lives_per_row is out of range", fmt.Sprintf("Give from 1 to %d.", mostLivesPerRow))
	}
	a := &r.Assumed
	if drop := a.DROP; drop != nil && (drop.Years < 1 || drop.Years > 15 || drop.Interest.Float() < 0) {
		problems.Add(drop.At, "the terms of DROP are out of range", "Give from 1 to 15 years, and interest of zero or more.")
	}
	if len(a.Service) == 0 || len(a.Service) != len(a.RelativePay) || !slices.IsSorted(a.Service) || slices.Min(a.RelativePay) <= 0 {
		problems.Add(a.At, "service and relative_pay do not make a scale", "List years of service in rising order, and a relative pay above zero for each.")
	}
	if a.Accrual.Float() <= 0 || a.Contribution.Float() <= 0 {
		problems.Add(a.At, "accrual_rate and contribution_rate must be above zero", "They relate pensions and balances to pay: give the plan's usual rates.")
	}
	var male, female float64
	for _, f := range a.Forms {
		male, female = male+f.Male.Float(), female+f.Female.Float()
	}
	if len(a.Forms) > 0 && (min(male, female) < 0.9999 || max(male, female) > 1.0001) {
		problems.Add(a.At, "the forms of payment do not add to 100% for each sex", "Correct their shares.")
	}
	for i := 1; i < len(r.Tiers); i++ {
		if r.Tiers[i].HiredFrom <= r.Tiers[i-1].HiredFrom {
			problems.Add(r.Tiers[i].At, "this tier does not begin after the one before it", "List tiers oldest first, each after the first with its hired_from.")
		}
	}
	if len(r.LastYear) > 0 && r.Movements == "" {
		problems.Add(r.At, "last_year needs a table of movements", "Set movements, or leave last_year out.")
	}
	if r.Experience != nil {
		r.Experience.check(r, problems)
	}
}

// payScale is pay at that service, relative to other members'.
func (a *assumptions) payScale(service float64) float64 {
	next, _ := slices.BinarySearch(a.Service, service)
	if next == 0 || next == len(a.Service) {
		return a.RelativePay[max(0, next-1)]
	}
	part := (service - a.Service[next-1]) / (a.Service[next] - a.Service[next-1])
	return a.RelativePay[next-1] + float64(part*(a.RelativePay[next]-a.RelativePay[next-1]))
}
