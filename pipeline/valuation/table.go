package valuation

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/plan"
)

const (
	// lastAge is the age that nobody outlives.
	lastAge = 120
	// span is the most years that a projection looks back from the valuation date, or on.
	span = 192
)

// rateTable is a table with its setback, multiplier and improvement.
type rateTable struct {
	*plan.RateTable
	scale *plan.RateTable // of improvement
	year  int             // in which the coming plan year begins
	sexes [2]tableForSex  // male, female
}

type tableForSex struct {
	rates      *plan.Rates
	setback    int
	multiplier float64
	// improved gives, for an age, the factor of each year from span years ago.
	improved []func() []float64
}

func findTable(s *plan.Settings, name plan.Text) (*plan.RateTable, error) {
	var names []string
	for i := range s.Assumptions.Tables {
		t := &s.Assumptions.Tables[i]
		switch {
		case t.Name != name.Text:
			names = append(names, t.Name)
		case t.Male.Rates == nil || t.Female.Rates == nil:
			return nil, plan.Problem{At: t.At, Cause: "table " + t.Name + " has no rates", Remedy: "Give it a file, or one for each sex."}
		default:
			return t, nil
		}
	}
	return nil, plan.Problem{At: name.At, Cause: "there is no [assumptions.table." + name.Text + "]", Remedy: diag.Suggest(name.Text, names)}
}

func (f *formulas) newTable(s *plan.Settings, name plan.Text) (*rateTable, error) {
	given, err := findTable(s, name)
	if err != nil {
		return nil, err
	}
	t := &rateTable{RateTable: given, year: s.Valuation.Calendar().PlanYear(0)}
	if t.Improvement.Text != "" {
		if t.scale, err = findTable(s, t.Improvement); err != nil {
			return nil, err
		}
	}
	for i, female := range []bool{false, true} {
		v := t.For(female)
		t.sexes[i] = tableForSex{rates: v.Rates, setback: *v.Setback, multiplier: multiplier(v)}
		if t.scale == nil {
			continue
		}
		if years := []int{v.BaseYear, cmp.Or(t.ProjectedTo, t.year)}; slices.Min(years) <= t.year-span || slices.Max(years) >= t.year+span {
			return nil, plan.Problem{At: t.At, Cause: "table " + t.Name + " is improved, but its years are missing or far from the valuation",
				Remedy: "Give base_year, the year that its rates are for."}
		}
		scale := t.scale.For(female)
		t.sexes[i].improved = f.improved(improvement{scale.Rates, *scale.Setback, multiplier(scale), v.BaseYear, t.year - span})
	}
	return t, nil
}

// improvement is a scale as it applies to a table, from its first year.
type improvement struct {
	rates       *plan.Rates
	setback     int
	share       float64
	base, first int
}

// improved gives each age's factors, which are worked out when some basis first asks for them.
func (f *formulas) improved(by improvement) []func() []float64 {
	if f.improvements[by] == nil {
		for age := range lastAge + 1 {
			f.improvements[by] = append(f.improvements[by], sync.OnceValue(func() []float64 { return by.factors(age) }))
		}
	}
	return f.improvements[by]
}

func multiplier(v plan.RateVariant) float64 {
	if v.Multiplier.Given() {
		return v.Multiplier.Float()
	}
	return 1
}

// factors gives one age's factor for each year from the first. It is 1 in the base year.
func (by improvement) factors(age int) []float64 {
	base, first := by.base, by.first
	kept := func(i int) float64 { return 1 - float64(by.share*by.rates.At(age-by.setback, 0, first+i)) }
	factors := make([]float64, 2*span)
	factors[base-first] = 1
	for i := base - first + 1; i < len(factors); i++ {
		factors[i] = factors[i-1] * kept(i)
	}
	for i := base - first; i > 0; i-- {
		factors[i-1] = factors[i] / kept(i)
	}
	return factors
}

func (t *rateTable) byService() bool {
	return t.sexes[0].rates.Service.Count > 0 || t.sexes[1].rates.Service.Count > 0
}

// adjusted is the rate before it is checked. A rate of 1 ends a table, and stays 1.
func (t *rateTable) adjusted(sex census.Sex, age, service, year int) float64 {
	v := &t.sexes[sex-census.Male]
	rate := v.rates.At(age-v.setback, service, year)
	if rate == 1 && !t.HoldsFactors() {
		return 1
	}
	if v.improved != nil {
		i := cmp.Or(t.ProjectedTo, year) - t.year + span
		rate *= v.improved[min(max(age, 0), lastAge)]()[min(max(i, 0), 2*span-1)]
	}
	return rate * v.multiplier
}

// rate is NaN where the table has no rate, or one outside 0 to 1. A factor may exceed 1.
func (t *rateTable) rate(sex census.Sex, age, service, year int) float64 {
	if rate := t.adjusted(sex, age, service, year); rate >= 0 && (rate <= 1 || t.HoldsFactors()) {
		return rate
	}
	return math.NaN()
}

// fault says why a rate is NaN.
func (t *rateTable) fault(sex census.Sex, age, service, year int) plan.Problem {
	const remedy = "Add the rate to its file, or let the table be filled with interpolate or extend."
	v := &t.sexes[sex-census.Male]
	where := fmt.Sprintf("a %s member aged %d", sex, age)
	if v.setback != 0 {
		where += fmt.Sprintf(" (%d after the setback)", age-v.setback)
	}
	if v.rates.Service.Count > 0 {
		where += fmt.Sprintf(" with %d years of service", service)
	}
	if v.rates.Year.Count > 0 {
		where += fmt.Sprintf(" in %d", year)
	}
	rate := t.adjusted(sex, age, service, year)
	switch {
	case math.IsNaN(v.rates.At(age-v.setback, service, year)):
		return plan.Problem{At: t.At, Cause: "table " + t.Name + " has no rate for " + where, Remedy: remedy}
	case math.IsNaN(rate):
		return plan.Problem{At: t.scale.At, Cause: "table " + t.scale.Name + " has no rate for " + where, Remedy: remedy}
	}
	return plan.Problem{
		At:     t.At,
		Cause:  fmt.Sprintf("table %s gives %.6g for %s, which is outside 0 to 1", t.Name, rate, where),
		Remedy: "Check its multiplier and its improvement.",
	}
}
