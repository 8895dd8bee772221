package disclosure

import (
	"testing"

	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
)

func TestAPeriodIsNotCalledClosedBeforeItCloses(t *testing.T) {
	var f plan.Funding
	at := plan.Position{File: "valuation.toml", Line: 1}
	f.Amortization.Years, f.Amortization.ClosedFrom = ledger.WholeNumber(30, at), ledger.WholeNumber(2030, at)
	for year, want := range map[int]string{2029: "Level dollar, open until the 2030 valuation", 2030: "Level dollar, closed"} {
		if got, _ := amortizationTerms(&f, year, nil); got != want {
			t.Errorf("in %d the method is %q, want %q", year, got, want)
		}
	}
}
