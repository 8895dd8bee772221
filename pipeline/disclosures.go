package pipeline

import (
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/folder"
	"github.com/annuary/annuary/pipeline/internal/table"
)

func (r *run) listed(id figure.ID) (labels []string) {
	for _, item := range r.report.Figures.List(id) {
		labels = append(labels, table.Printable(item.Label))
	}
	return labels
}

// disclosureSummary lists what the actuary has yet to supply.
func (r *run) disclosureSummary() string {
	if r.report == nil {
		return ""
	}
	text := "\nDisclosures: nothing is left to supply.\n"
	if wanted := r.listed("disclosure.wanted"); wanted != nil {
		text = "\nDisclosures yet to be supplied, under [disclosures] (see `annuary manual disclosures`):\n  " + strings.Join(wanted, "\n  ") + "\n"
	}
	if omitted := r.listed("disclosure.omitted"); omitted != nil {
		text += "Not asked for, since omit names them: " + strings.Join(omitted, ", ") + ".\n"
	}
	return text
}

// warnOfUnprintedDisclosures finds the statements that no printed section makes, whatever the templates.
func (r *run) warnOfUnprintedDisclosures() {
	if r.publication != nil {
		return
	}
	g, sections := r.report.Figures, r.report.WithoutOmitted().Sections
	opinions := []figure.ID{"assumptions", "certification", "relationships", "risks", "low_default_risk"}
	// One who leaves out the appendix knows that what belongs there goes with it.
	if slices.ContainsFunc(sections, func(s document.Section) bool { return s.ID == "disclosures" }) {
		opinions = append(opinions, "methods", "data", "model", "events", "deviations")
	}
	for _, group := range r.groupReports {
		sections = slices.Concat(sections, group.sections)
	}
	printed := strings.Join(passages(sections...), "\n")
	var lost []string
	for _, key := range opinions {
		if slices.ContainsFunc(g.List("disclosure.opinion."+key), func(p figure.Item) bool { return !strings.Contains(printed, p.Label) }) {
			lost = append(lost, "opinion."+string(key))
		}
	}
	notes := g.List("disclosure.trend_notes")
	for _, group := range g.List("cost_groups") {
		notes = slices.Concat(notes, g.List(group.ID+".disclosure.trend_notes"))
	}
	if slices.ContainsFunc(notes, func(note figure.Item) bool { text, _ := g.Word(note.ID); return !strings.Contains(printed, text) }) {
		lost = append(lost, "trend_notes")
	}
	if lost != nil {
		r.warn(r.plan.Disclosures.At, "the report does not print these disclosures: "+strings.Join(lost, ", "),
			"Restore the appendix of disclosures, or name them in your own template: see `annuary manual disclosures`.")
	}
}

// disclosureWarnings are for a final report that lacks disclosures, and for any that cannot print those it has.
func (r *run) disclosureWarnings() []string {
	if r.report == nil {
		return nil
	}
	var problems diag.List
	if wanted := r.listed("disclosure.wanted"); wanted != nil && !r.report.Draft {
		at := r.plan.Disclosures.At
		if at.File == "" {
			at.File = folder.MainFile
		}
		problems.Add(at, "the report is marked final, with "+diag.Counted(len(wanted), "disclosure")+" yet to be supplied",
			"annuary check lists what is lacking. Name any that you make elsewhere in omit, under [disclosures].")
	}
	_, given := r.report.Figures.Word("disclosure.appendix")
	if given && !slices.ContainsFunc(r.report.Sections, func(s document.Section) bool { return s.ID == "disclosures" }) {
		problems.Add(r.plan.Disclosures.At, "the report does not print the appendix of disclosures", "Add the line @include disclosures to your own template that lists the sections.")
	}
	return textsOf(problems)
}
