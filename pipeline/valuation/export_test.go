package valuation

import (
	"math"

	"github.com/google/go-cmp/cmp"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/plan"
)

// Rate is a table's rate as the engine uses it: after setback, multiplier and improvement to the year.
func Rate(s *plan.Settings, name string, female bool, age, service, year int) (float64, error) {
	t, err := newFormulas().newTable(s, plan.Text{Text: name})
	if err != nil {
		return 0, err
	}
	sex := census.Male
	if female {
		sex = census.Female
	}
	rate := t.rate(sex, age, service, year)
	if math.IsNaN(rate) {
		return 0, t.fault(sex, age, service, year)
	}
	return rate, nil
}

// WholeResults lets a comparison see every field of a Valuation.
var WholeResults = cmp.AllowUnexported(Valuation{}, statusGroup{})
