package pipeline

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestFaultsOfTheLaterStagesAreReportedBeforeTheEngineRuns(t *testing.T) {
	const (
		history     = "history/funding.csv"
		lastCensus  = "census/2025.csv"
		reason      = "\nreason = \"By law.\""
		imported    = "figure,value\nliability.total,9000000\nnormal_cost.gross,150000\n"
		useImported = `valuation.liabilities = "imported"`
	)
	for want, c := range map[string]struct {
		settings []string
		files    map[string]string
		without  string
		row      [2]string // of history, and what replaces it
	}{
		"replaces the unknown id contribution.totl": {files: map[string]string{"rules.toml": "[rules.\"contribution.totl\"]\nformula = \"builtin\"" + reason}},
		"unknown id prior.assets.markt\n    Did you mean assets.market?": {
			files: map[string]string{"rules.toml": "[rules.\"contribution.total\"]\nformula = \"builtin + prior.assets.markt\"" + reason},
		},
		"Due uses the unknown id prior.contribution.totl": {settings: []string{`funding.receivable.late = { label = "Due", amount = "prior.contribution.totl" }`}},
		"Reserve uses the unknown id liability.retird": {
			settings: []string{`accounting.fund.a = { label = "Reserve", liability = "liability.retird" }`, `accounting.fund.b = { label = "Rest", balancing = true }`},
		},
		"the asset method is not last year's":   {settings: []string{"prior.funding.assets.years = 4"}},
		"needs a term cost":                     {settings: []string{`funding.contribution.group_life = "premium"`}},
		"no ERI program is paid by the sponsor": {settings: []string{`accounting.state_eri_receivable = "1"`}},
		"last year's interest rate is 8% here":  {row: [2]string{"assets.market,", "assumption.interest,8%,,,,\nassets.market,"}},
		"layers need last year's liability":     {without: lastCensus, row: [2]string{"liability.total,", "#"}},
		"layers need last year's assets":        {files: map[string]string{history: "figure,2025\nlayer.initial.y2019.years,14\n"}},
		"does not say which layer amortizes it": {
			settings: []string{`funding.change.law = { label = "A law", year = 2026 }`},
			without:  lastCensus,
		},
		"no expected member contributions": {settings: []string{useImported}, files: map[string]string{"liabilities.csv": imported}},
		"the basis old has no liabilities": {
			settings: []string{useImported, `basis.old.valuation.interest = "8%"`, `funding.change.rate = { label = "The rate", year = 2026, basis = "old" }`},
			files:    map[string]string{"liabilities.csv": imported + "normal_cost.member,70000\n"},
		},
		"there is no template leter": {files: map[string]string{"templates/report.tmpl": "@include leter\n"}},
	} {
		dir := cityWith(t, c.files)
		changeSettings(t, dir, c.settings...)
		if c.without != "" {
			must(t, os.Remove(filepath.Join(dir, c.without)))
		}
		if c.row[0] != "" {
			editFile(t, dir, history, c.row[0], c.row[1])
		}
		valued := false
		_, err := Check(t.Context(), dir, Options{Progress: func(stage string, _, _ int) { valued = valued || stage == "valuing members" }})
		if err == nil || !strings.Contains(err.Error(), want) || valued {
			t.Errorf("want %q before the engine; it ran: %t, and the error is %v", want, valued, err)
		}
	}
}
