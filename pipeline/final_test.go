package pipeline

import (
	"strings"
	"testing"
)

func (d disclosed) everyWarning() string { return strings.Join(d.result().Warnings, "\n") }

func TestADisclosureOutlivesItsSection(t *testing.T) {
	t.Parallel()
	city := example(t, "city")
	statements := []string{"investment risk matters most", "We read the difference", "There was no change of benefit terms", "In our opinion the assumptions", "impair our objectivity"}
	for _, omitted := range [][]string{nil, {"risk", "accounting", "letter"}} {
		r, err := composedWithout(t, city, omitted...)
		must(t, err)
		for _, statement := range statements {
			if n := strings.Count(printedText(r.report), statement); n != 1 {
				t.Errorf("without %v, %q is printed %d times", omitted, statement, n)
			}
		}
		expectText(t, "the warnings", strings.Join(r.warnings, "\n"), "!does not print")
	}
	r, err := composedWithout(t, city, "risk", "accounting", "disclosures")
	must(t, err)
	expectText(t, "no appendix", strings.Join(r.warnings, "\n"), "these disclosures: opinion.risks, opinion.low_default_risk, trend_notes")
	expectText(t, "the guide", printedText(r.report), "!hold the disclosures")
}

func TestAChangedAssumptionNeedsNewWords(t *testing.T) {
	t.Parallel()
	base := disclosingCity(t)
	writeFile(t, base, "prior/disclosures.toml", textOf(t, base, "disclosures.toml"))
	d := discloseWith(t, base, "report.final = true", "-disclosures.trend_notes", `valuation.interest = "6.75%"`, `provisions.define.cola_rate = "2.5%"`,
		`assumptions.table.improvement.multiplier = "50%"`, `disclosures.assumption.mortality.summary = "Slower improvement."`,
		"provisions.define.early_age = 56", `assumptions.table.pay_scale.label = "Raises"`)
	expectText(t, "changed", d.disclosureSummary()+d.warned(), "assumption.return.rationale: ", "assumption.cola.summary: ", "assumption.mortality.rationale: ",
		"trend_notes.2026: what changed in the assumptions and the benefit terms", "with 4 disclosures yet")

	d = discloseWith(t, base, `valuation.interest = "6.75%"`, `disclosures.omit = ["assumption.return.rationale", "trend_notes.2019"]`)
	expectText(t, "answered", d.disclosureSummary(), "nothing is left to supply", "omit names them: assumption.return.rationale.")
}

func TestAFinalReportIsReadBeforeItIsSigned(t *testing.T) {
	t.Parallel()
	base := disclosingCity(t)
	slips := []string{"-census.synthetic", "-disclosures.fictional", "firm.fictional = true", "firm.signed_by = []", `firm.signer = [{ name = "Ada Quill" }]`,
		"report.date = 2026-01-15",
		`disclosures.assumption.return.assessment = "significant_conflict"`}
	d := discloseWith(t, base, append(slips, "report.final = true")...)
	expectText(t, "final", d.everyWarning(), "its firm is marked fictional", `every page says "A fictional plan`, "the synthetic records", "Synthetic rates",
		"signed_by names nobody", "dated 2026-01-15, before its valuation date", "!does not mention")
	if d.signers != nil {
		t.Errorf("it is signed by %v", d.signers)
	}
	letter := strings.Join(passages(d.report.Sections[0]), "\n")
	expectText(t, "the letter", letter, "conflicts significantly", "\nInvestment return\n")

	writeFile(t, d.dir, "templates/letter.tmpl", "@front letter | Letter\nWe have no conflict of interest.\n\n@signatures\n")
	_ = d.compose(t.Context()) // a thinned census fails its checks
	expectText(t, "a letter of one's own", d.everyWarning(), `significant conflict over "Investment return"`, "these disclosures: opinion.assumptions, opinion.certification")

	d.plan.Report.Final = false
	_ = d.compose(t.Context())
	expectText(t, "a draft", d.everyWarning(), "!marked final")
}

func TestAFileThatIsReadTwiceIsListedOnce(t *testing.T) {
	t.Parallel()
	r := example(t, "city")
	once := r.inputFiles(nil)
	if twice := r.inputFiles(once[:1]); len(twice) != len(once) {
		t.Errorf("%d files became %d", len(once), len(twice))
	}
}
