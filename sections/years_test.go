package sections_test

import (
	"math"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline"
	"github.com/annuary/annuary/pipeline/figure"
)

func TestYearsThatGoAsAssumedHaveNoGainOrLoss(t *testing.T) {
	// Pay and pensions are held to the cent, and each of about twenty lines to the dollar.
	const rounding = 10
	_, graphs := simulation{years: 3}.run(t)
	for year, g := range graphs[1:] {
		for _, name := range []figure.ID{
			"gain", "source.investment", "source.pay", "source.retirement", "source.withdrawal", "source.disability",
			"source.active_deaths", "source.retiree_deaths", "source.other",
		} {
			id := "experience." + name
			if gain := valueOf(g, id); !(math.Abs(gain) <= rounding) {
				t.Errorf("year %d: %s is %.0f on a liability of %.0f", year+1, id, gain, valueOf(g, "liability.total"))
			}
		}
	}
}

func TestConsecutiveYearsHaveNoBreakInContinuity(t *testing.T) {
	folders, graphs := simulation{
		years: 3, returns: map[int]float64{0: -0.1, 2: 0.15}, raises: map[int]float64{1: 0.06},
		prepare: func(year int, next example) {
			if year == 1 {
				next.edit("valuation.toml", `interest = "7%"`, `interest = "6.5%"`)
			}
		},
	}.run(t)
	for year, g := range graphs {
		compared := 0
		for _, f := range g.Figures() {
			yearsAgo, id := figure.SplitYear(f.ID)
			if yearsAgo == 0 || yearsAgo > year || graphs[year-yearsAgo].Figure(id) == nil || f.NA {
				continue
			}
			compared++
			if own := valueOf(graphs[year-yearsAgo], id); !(math.Abs(own-valueOf(g, f.ID)) <= 1e-9*max(1, math.Abs(own))) {
				t.Errorf("year %d has %s = %s, but that year's own was %v", year, f.ID, f.Value, own)
			}
		}
		if year > 0 && compared < 30 {
			t.Errorf("year %d looks back to only %d figures", year, compared)
		}
	}
	for year := range folders[1:] {
		answer, err := pipeline.Diff(t.Context(), folders[year].dir, folders[year+1].dir, pipeline.DiffOptions{})
		if err != nil || !strings.Contains(answer.Text, "Continuity holds") {
			t.Errorf("diff does not find year %d continuous: %v", year+1, err)
		}
	}
	if loss, raise := valueOf(graphs[1], "experience.source.investment"), valueOf(graphs[2], "experience.source.pay"); !(loss < 0 && raise < 0) {
		t.Errorf("a poor return gives %v and a high raise %v; both should be losses", loss, raise)
	}
	if effect := valueOf(graphs[2], "experience.effect_of_changes"); !(effect > 0) {
		t.Errorf("a lower interest rate changes the liability by %v", effect)
	}
}
