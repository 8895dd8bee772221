package valuation_test

import (
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/valuation"
)

func TestExpectRefusesWhatItCannotForetell(t *testing.T) {
	p, c := byHand(t, "", ""), censusOf(aged(62, census.Retired), aged(50, census.NonContributing))
	for want, options := range map[string]valuation.ExpectOptions{
		"0 years":        {Rows: []int{0}},
		"200 years":      {Rows: []int{0}, Years: 200},
		"no row 2":       {Rows: []int{2}, Years: 1},
		"no rates apply": {Rows: []int{0, 1}, Years: 1},
	} {
		err := valuation.Expect(t.Context(), &p.Settings, c, options, func(*valuation.Expectation) { t.Error("a member is visited") })
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}
