package synth

import (
	"fmt"
	"math"
	"slices"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/plan"
)

const mostYearsLived = 50

// experience is what befalls the members in the years after the tables' date. Its rates are the true
// ones, which a valuation can only assume.
type experience struct {
	At       diag.Position
	Through  int `toml:"through,required"`  // the year of the last census
	Censuses int `toml:"censuses,required"` // how many of the latest are written

	Growth plan.Rate `toml:"active_growth"`
	// Raises is each year's general raise, beyond the step on the pay scale. The last holds from then on.
	Raises      []plan.Rate `toml:"general_raises,required"`
	RaiseSpread plan.Rate   `toml:"raise_spread"`
	Married     plan.Rate   `toml:"married,required"`
	// VestedRefunds is the share of vested leavers who take a refund in place of a deferred pension.
	VestedRefunds plan.Rate `toml:"vested_refunds"`

	Withdrawal       curve     `toml:"withdrawal,required"` // by service; the rest are by age
	EarlyRetirement  curve     `toml:"early_retirement,required"`
	NormalRetirement curve     `toml:"normal_retirement,required"`
	Disability       curve     `toml:"disability,required"`
	Mortality        mortality `toml:"mortality,required"`

	Benefits benefitTerms `toml:"benefits,required"`
}

// curve gives rates at some ages or years of service. It is geometric between them, and flat beyond.
type curve struct {
	At     diag.Position
	Points []float64   `toml:"at,required"`
	Rates  []plan.Rate `toml:"rates,required"`
}

type mortality struct {
	Male      curve     `toml:"male,required"`
	Female    curve     `toml:"female,required"`
	InService plan.Rate `toml:"in_service,required"` // as a share of those rates
	// DisabledOlderBy is the years that disability adds to a member's age.
	DisabledOlderBy float64 `toml:"disabled_older_by"`
}

// benefitTerms is a final average pay plan, as its office administers it.
type benefitTerms struct {
	At              diag.Position
	Vesting         float64     `toml:"vesting_service,required"`
	EarlyReduction  plan.Rate   `toml:"early_reduction"`
	DisabilityFloor plan.Rate   `toml:"disability_floor"`
	SpouseShare     plan.Rate   `toml:"spouse_share"`
	RefundInterest  plan.Rate   `toml:"refund_interest"`
	SurvivorCost    plan.Rate   `toml:"survivor_cost"` // the cut in a pension that continues in full to a spouse
	Tiers           []tierTerms `toml:"tier,required"`
}

type tierTerms struct {
	At           diag.Position
	Name         string    `toml:",name"`
	Accrual      plan.Rate `toml:"accrual,required"`
	AverageYears int       `toml:"average_years,required"`
	NormalAge    int       `toml:"normal_age,required"`
	EarlyAge     int       `toml:"early_age,required"`
	Increase     plan.Rate `toml:"increase"`
	// Earlier is the accrual rate of members who left before it was changed.
	Earlier *earlierAccrual `toml:"earlier"`
}

type earlierAccrual struct {
	Accrual plan.Rate `toml:"accrual,required"`
	Until   plan.Date `toml:"until,required"`
}

func (c curve) rate(x float64) float64 {
	next, exact := slices.BinarySearch(c.Points, x)
	switch {
	case exact || next == 0:
		return c.Rates[next].Float()
	case next == len(c.Points):
		return c.Rates[next-1].Float()
	}
	part := (x - c.Points[next-1]) / (c.Points[next] - c.Points[next-1])
	return math.Pow(c.Rates[next-1].Float(), 1-part) * math.Pow(c.Rates[next].Float(), part)
}

func (m mortality) rate(sex codes, age float64) float64 {
	switch {
	case age >= oldestAge-1:
		return 1
	case sex == male:
		return m.Male.rate(age)
	}
	return m.Female.rate(age)
}

func (t tierTerms) accrualOn(exit plan.Date) float64 {
	if t.Earlier != nil && exit <= t.Earlier.Until {
		return t.Earlier.Accrual.Float()
	}
	return t.Accrual.Float()
}

func outside(lo, hi float64) func(plan.Rate) bool {
	return func(r plan.Rate) bool { return r.Float() < lo || r.Float() > hi }
}

func (e *experience) check(r *recipe, problems *diag.List) {
	years := e.Through - r.Date.Year()
	if years < 1 || years > mostYearsLived {
		problems.Add(e.At, "through is out of range", fmt.Sprintf("Give a year from 1 to %d years after the tables' date.", mostYearsLived))
	} else if e.Censuses < 1 || e.Censuses > years+1 {
		problems.Add(e.At, "censuses is out of range", fmt.Sprintf("Give from 1 to %d.", years+1))
	}
	if len(e.Raises) == 0 || len(e.Raises) > years+1 || slices.ContainsFunc(e.Raises, outside(-0.2, 0.2)) {
		problems.Add(e.At, "general_raises does not fit the years", "List a raise of at most 20% for each year, up to the one after the last census.")
	}
	b := &e.Benefits
	shares := []plan.Rate{e.Married, e.VestedRefunds, e.Mortality.InService, b.DisabilityFloor, b.SpouseShare, b.SurvivorCost}
	if slices.ContainsFunc(shares, outside(0, 1)) || slices.ContainsFunc([]plan.Rate{e.RaiseSpread, b.EarlyReduction, b.RefundInterest}, outside(0, 0.1)) || outside(-0.1, 0.1)(e.Growth) {
		problems.Add(e.At, "a share or a yearly rate is out of range", "Give shares from 0 to 100%, and yearly rates of at most 10%. Only active_growth may be negative.")
	}
	for _, c := range []curve{e.Withdrawal, e.EarlyRetirement, e.NormalRetirement, e.Disability, e.Mortality.Male, e.Mortality.Female} {
		if len(c.Points) == 0 || len(c.Points) != len(c.Rates) || !slices.IsSorted(c.Points) || slices.ContainsFunc(c.Rates, outside(0, 1)) {
			problems.Add(c.At, "at and rates do not make a table", "List ages or years of service in rising order, and a rate from 0 to 100% for each.")
		}
	}
	if len(r.Tiers) == 0 || !slices.EqualFunc(b.Tiers, r.Tiers, func(terms tierTerms, t tier) bool { return terms.Name == t.Name }) {
		problems.Add(b.At, "the tiers of the benefits are not those of [tier]", "Name at least one tier under [tier], and give the terms of each here, in the same order.")
	}
	for _, t := range b.Tiers {
		early := t.NormalAge - t.EarlyAge
		if t.AverageYears < 1 || t.AverageYears > yearsOfPayKept || early < 0 || float64(early)*b.EarlyReduction.Float() >= 1 || outside(0, 0.1)(t.Increase) || outside(0.001, 0.1)(t.Accrual) {
			problems.Add(t.At, "the terms of this tier are out of range",
				fmt.Sprintf("Average from 1 to %d years of pay, give rates of at most 10%%, and give an early age that leaves some pension.", yearsOfPayKept))
		}
	}
	a := &r.Assumed
	if r.Movements != "" || r.Every > 1 || r.LivesPerRow > 1 || r.AtRetirement || r.ServiceOfPensioners || r.WholeService || r.PayLimit != nil ||
		len(r.Extra)+len(r.Numbers) > 0 || a.DROP != nil || a.OtherService != nil || a.PensionToPay.Float() > 0 {
		problems.Add(e.At, "experience can follow only a plain yearly census",
			"Leave out movements, every, lives_per_row, whole_service, pay_limit, DROP and all that adds columns to a row.")
	}
}

// checkLives refuses members whom experience has no rates for.
func (t *printed) checkLives(problems *diag.List) {
	for _, cell := range t.cells {
		if t.Experience != nil && cell.count > 0 && cell.traits[traitStatus] == statusCode(census.NonContributing) {
			problems.Add(cell.at, "experience cannot follow non-contributing members", "Leave them out, or count them as deferred.")
		}
	}
}
