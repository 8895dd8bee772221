package pipeline

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/figure"
)

// Release 1.0.0 wrote this folder's history, and valued the refund on death too low.
func TestTheYearAfterAnUpgradeFootsAndExplainsItself(t *testing.T) {
	t.Parallel()
	dir := releasedFolder(t, releasedArchive(t, "folders/next"))
	changeSettings(t, dir, "-projection", "-accounting")
	editFile(t, dir, "prior/provisions.toml", `cola_rate = "2%"`, `cola_rate = "3%"`) // so that rounded ratios move too
	r, _ := composedWithProse(t, dir)
	g := r.report.Figures
	last := func(id figure.ID) float64 { return g.Figure("prior." + id).Value.InexactFloat64() }
	if g.Figure("reported.liability.total") == nil {
		t.Fatal("last year's liability has not moved")
	}
	for id, want := range map[figure.ID]float64{
		"balance.assets":                last("assets.actuarial") + last("balance.unfunded"),
		"balance.liabilities":           last("liability.in_pay") + last("liability.not_in_pay"),
		"solvency.employer":             last("liability.total") - last("solvency.members") - last("liability.in_pay") - last("liability.deferred"),
		"risk.liability_to_payments":    math.Round(10*last("liability.in_pay")/last("statement.benefits")) / 10,
		"maturity.liability_to_payroll": math.Round(100*last("liability.total")/last("census.payroll")) / 100,
	} {
		if math.Abs(last(id)-want) > 1e-6 {
			t.Errorf("last year's %s is %v, and its lines give %v", id, last(id), want)
		}
	}
	wantWords(t, strings.Join(passages(r.report.Sections...), "\n"), "amortization layers that were set at the time")
	if !slices.ContainsFunc(r.warnings, func(w string) bool {
		return strings.Contains(w, "history differs") && strings.Contains(w, "annuary manual upgrading")
	}) {
		t.Errorf("no warning points to the upgrade: %q", r.warnings)
	}
}

func TestTheNewestFormatDoesNotBlameAnUpgrade(t *testing.T) {
	t.Parallel()
	dir := olderTown(t, map[string]string{"history/a.csv": "figure,2019\nassets.market,10\nliability.total,30\nnormal_cost.gross,3\nliability.unfunded,21\n"})
	editFile(t, dir, "valuation.toml", "format = 1", "format = 2")
	if got := warningsWith(t, dir, "history differs"); len(got) != 1 || strings.Contains(got[0], "upgrad") {
		t.Errorf("the warnings are %q", got)
	}
}
