package pipeline

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/annuary/annuary/pipeline/internal/document"
)

// disclosed is a composed report, with all of its prose.
type disclosed struct {
	*run
	prose string
}

func discloseWith(t *testing.T, base string, lines ...string) disclosed {
	t.Helper()
	r, err := composeWith(t, base, lines)
	must(t, err)
	var prose strings.Builder
	for _, section := range r.report.Sections {
		for _, block := range section.Blocks {
			switch block := block.(type) {
			case *document.Heading:
				prose.WriteString(block.Text)
			case *document.Paragraph:
				for _, span := range block.Spans {
					prose.WriteString(span.Text)
				}
			}
			prose.WriteString("\n")
		}
	}
	return disclosed{r, strings.ReplaceAll(prose.String(), "\u00a0", " ")}
}

// expectText requires each phrase, or its absence where it starts with "!".
func expectText(t *testing.T, what, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if phrase, absent := strings.CutPrefix(phrase, "!"); strings.Contains(text, phrase) == absent {
			t.Errorf("%s: having %q is %v in\n%.3000s", what, phrase, absent, text)
		}
	}
}

func (d disclosed) warned() string { return strings.Join(d.disclosureWarnings(), "\n") }

func disclosingCity(t *testing.T) string {
	dir := thinned(t, "city")
	changeSettings(t, dir, "-projection", "-risk.interest_change", "-risk.mortality_change", "-risk.pay_change", "-accounting.gasb68")
	return dir
}

func TestOnlyTheActuaryGivesAnOpinion(t *testing.T) {
	t.Parallel()
	base := disclosingCity(t)

	whole := discloseWith(t, base, "report.final = true")
	expectText(t, "complete", whole.disclosureSummary()+whole.warned(), "nothing is left to supply", "!marked final")
	expectText(t, "complete", whole.prose, "In our opinion the assumptions", "investment risk matters most", "We read the difference",
		"covers July 1, 2018 to June 30, 2023", "It is not an appropriate measure of whether", "It is an appropriate measure of the need",
		"for fiscal 2026 comes from the valuation as of June 30, 2025")
	// 36% × 6.5 + 22% × 7.2 + 30% × 2.3 + 10% × 5.6 + 2% × 0.6
	if got := whole.figures.Figure("disclosure.portfolio.real_return").Value.String(); got != "0.05186" {
		t.Errorf("the weighted real return is %s", got)
	}

	bare := discloseWith(t, base, "-disclosures", "report.final = true")
	expectText(t, "bare", bare.prose, "!our opinion", "!judgment", "!We have", "!We relied", "!main risks", "!Standards of Practice", "!objectivity", "!appendix of disclosures")
	expectText(t, "bare", bare.disclosureSummary(), "  inflation: ", "  asset_class: ", "  assumption.mortality: a summary, who set it and its rationale",
		"  opinion.low_default_risk: ", "!opinion.deviations", "!reliance.liabilities", "!reviewed_for")
	expectText(t, "bare", bare.warned(), "marked final")

	some := discloseWith(t, base, "-disclosures.opinion", "-disclosures.assumption.return.assessment", `disclosures.omit = ["opinion"]`)
	expectText(t, "a draft", some.disclosureSummary()+some.warned(), "assumption.return: your assessment of it", "!opinion.model", "omit names them: opinion.", "!marked final")

	own := discloseWith(t, base, "-census.synthetic")
	expectText(t, "a real census", own.prose, "!our opinion", "!investment consultant", "!Synthetic rates by age")
	expectText(t, "a real census", own.disclosureSummary(), "  fictional: ", "  reliance.census: ")
}

func TestTheScheduleNotesDescribeTheValuationThatSetTheContribution(t *testing.T) {
	t.Parallel()
	base := disclosingCity(t)
	d := discloseWith(t, base, `disclosures.inflation = "2.25%"`, `disclosures.assumption.pay.summary = "New raises"`,
		`disclosures.contribution_schedule = { valuation = 2025-06-30, mortality = "Stated table" }`)
	_, notes, _ := strings.Cut(d.prose, "Notes to the schedules")
	notes, _, _ = strings.Cut(notes, "These notes")
	expectText(t, "notes", notes, "Inflation. 2.50%.", "From 6.50%", "!New raises", "over 5 years", "Mortality. Stated table.")
	expectText(t, "report", d.prose, "is 4.75 points above inflation", "The last valuation assumed inflation of 2.50%", "Pay increases. New raises.")

	stale := discloseWith(t, base, `disclosures.contribution_schedule = { valuation = 2024-06-30, mortality = "Stated table" }`)
	expectText(t, "stale", stale.prose+stale.disclosureSummary(), "!Stated table", "set its valuation to 2025-06-30")
}

func TestNextKeepsOpinionsOutOfTheReportUntilTheyAreReviewed(t *testing.T) {
	t.Parallel()
	base, next := quickCity(t), filepath.Join(t.TempDir(), "next")
	_, err := Next(t.Context(), base, next, Options{})
	must(t, err)
	expectText(t, "next", textOf(t, next, "disclosures.toml"), "reviewed_for = 2026-06-30", "In our opinion", "!events =")
	expectText(t, "history", textOf(t, next, "history/2026.csv"), "!disclosure.")
	expectText(t, "prior", textOf(t, next, "prior/disclosures.toml"), "events =")

	d := discloseWith(t, base, "disclosures.reviewed_for = 2025-06-30", `disclosures.omit = ["opinion"]`)
	expectText(t, "unreviewed", d.prose, "!our opinion", "!judgment", "Set by the Board of Trustees.", "Changes by year")
	expectText(t, "unreviewed", d.disclosureSummary()+d.result().Summary, "reviewed_for: read the disclosures again", "The actuary's opinions, for want of")
}

func TestACostGroupHasItsOwnDisclosures(t *testing.T) {
	t.Parallel()
	base := thinned(t, "tallahassee-2016")
	d := discloseWith(t, base, "-disclosures.omit", `cost_group.police.disclosures.assumption.pay = { set_by = "actuary", rationale = "From the police contract" }`)
	expectText(t, "groups", d.prose, "The assumptions of Police", "Selected by the actuary. From the police contract.")
	if n := strings.Count(d.prose, "Prices are assumed to rise"); n != 2 {
		t.Errorf("inflation is stated %d times, want once for each of two sets of groups", n)
	}
	expectText(t, "groups", d.disclosureSummary(), "assumption.pay: who set it and its rationale (", "assumption.withdrawal: who set it and its rationale\n")
	_, err := composeWith(t, base, []string{`cost_group.police.disclosures.opinion.model = "Suits."`})
	expectText(t, "a group's opinion", fmt.Sprint(err), "disclosures.opinion is the same for the whole plan")
}

func TestDisclosuresThatCannotBeTrueAreRefused(t *testing.T) {
	t.Parallel()
	base := disclosingCity(t)
	for line, want := range map[string]string{
		`disclosures.asset_class.cash = { allocation = "3%", real_return = "1%" }`: "allocations add up to 101%",
		"-disclosures.expected_return.mean":                                        "what kind of average",
		"-disclosures.asset_class":                                                 "and there are none",
		"-disclosures.assumption.return.source":                                    "who, or which law, set return",
		`disclosures.assumption.pay.assessment = "reasonable"`:                     "an assessment is of what others set",
		`disclosures.assumption.pay.source = "the Board"`:                          "pay has a source",
		"disclosures.experience_study.from = 2024-01-01":                           "runs from 2024-01-01 to 2023-06-30",
		"disclosures.experience_study.issued = 2020-01-01":                         "before the period that it covers ended",
		`disclosures.trend_notes.last = "Changed."`:                                `"last" is not a year`,
		`disclosures.inflation = "25%"`:                                            "inflation is 25%",
		`basis.other.disclosures.inflation = "2%"`:                                 "a basis has no disclosures",
		`disclosures.omit = ["opinions"]`:                                          `omit names "opinions"`,
	} {
		_, err := composeWith(t, base, []string{line})
		expectText(t, line, fmt.Sprint(err), want)
	}
}

func TestDisclosuresThatTheReportLosesAreWarnedOf(t *testing.T) {
	t.Parallel()
	base := disclosingCity(t)
	writeFile(t, base, "templates/report.tmpl", "@include? assets\n")
	d := discloseWith(t, base, "-accounting.gasb67", "-risk", `assumptions.define.inflation = "3%"`, "disclosures.contribution_schedule.valuation = 2025-06-30")
	expectText(t, "warnings", strings.Join(d.result().Warnings, "\n"), "does not print the appendix of disclosures",
		"no schedule of contributions for these notes", "not the one under [assumptions.define]")
}
