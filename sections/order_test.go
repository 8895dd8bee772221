package sections_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/valuation"
	"github.com/annuary/annuary/sections"
	"github.com/annuary/annuary/sections/internal/accounting"
	"github.com/annuary/annuary/sections/internal/ledger"
)

func (e example) valued() sections.Inputs {
	e.t.Helper()
	in, err := pipeline.Load(e.t.Context(), e.dir, pipeline.Options{})
	if err == nil {
		in.Engine, err = valuation.Run(e.t.Context(), in.Plan, in.Review, sections.EngineOptions(in.Plan))
	}
	if err != nil {
		e.t.Fatal(err)
	}
	return in
}

func TestEachPartComesAfterWhatItNeeds(t *testing.T) {
	if err := ledger.CheckOrder(sections.Parts); err != nil {
		t.Error(err)
	}
	swapped := slices.Clone(sections.Parts)
	first, second := slices.Index(swapped, accounting.GASB67), slices.Index(swapped, accounting.GASB68)
	swapped[first], swapped[second] = swapped[second], swapped[first]
	if err := ledger.CheckOrder(swapped); err == nil || !strings.Contains(err.Error(), "GASB 68 needs gasb67.net_liability") {
		t.Errorf("GASB 68 before GASB 67 gives %v", err)
	}
}

// Each part in turn runs as early as its declared needs allow. That must change nothing, or be told.
func TestNoOrderOfThePartsQuietlyChangesTheReport(t *testing.T) {
	t.Parallel()
	short := newExample(t, "city").edit("projection.toml", `^entrant_pay_growth`, "years = 5\n$0").edit("projection.toml", `^volatility`, "paths = 100\n$0")
	for _, in := range []sections.Inputs{short.valued(), newExample(t, "jrs-2010").valued()} {
		want, err := sections.Calculate(in)
		if err != nil {
			t.Fatal(err)
		}
		if warnings := want.Warnings(); len(warnings) > 0 {
			t.Fatal(warnings)
		}
		for from, part := range sections.Parts {
			for to := range from {
				moved := slices.Insert(slices.Delete(slices.Clone(sections.Parts), from, from+1), to, part)
				if ledger.CheckOrder(moved) != nil {
					continue
				}
				if got, err := sections.CalculateParts(in, moved); err == nil && len(got.Warnings()) == 0 {
					wantSameFigures(t, part.Name+" before "+sections.Parts[to].Name, want, got)
				}
				break
			}
		}
	}
}

func wantSameFigures(t *testing.T, when string, want, got *figure.Graph) {
	t.Helper()
	for _, f := range want.Figures() {
		if other := got.Figure(f.ID); other == nil || !other.Value.Equal(f.Value) {
			t.Errorf("with %s, %s is %+v, and nothing says so", when, f.ID, other)
			return
		}
	}
}

func TestResultsWithoutTheEngineOptionsAreRefused(t *testing.T) {
	t.Parallel()
	in := newExample(t, "city").valued()
	var err error
	if in.Engine, err = valuation.Run(t.Context(), in.Plan, in.Review, valuation.Options{}); err != nil {
		t.Fatal(err)
	}
	if _, err := sections.Calculate(in); err == nil || !strings.Contains(err.Error(), "EngineOptions") {
		t.Errorf("got %v", err)
	}
}
