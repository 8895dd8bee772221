package pipeline

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/table"
)

const markedFinal = "the report is marked final, and "

// warnBeforeSigning points out what a draft may have, and a final report should not.
func (r *run) warnBeforeSigning() {
	p := r.plan
	if r.report.Draft {
		return
	}
	if p.Report.Date != 0 && p.Report.Date < p.Valuation.Date {
		r.warn(diag.Position{}, fmt.Sprintf("%sis dated %s, before its valuation date of %s", markedFinal, p.Report.Date, p.Valuation.Date), "Correct date, under [report].")
	}
	if p.Firm.SignedByAt.File != "" && len(p.Firm.SignedBy) == 0 {
		r.warn(p.Firm.SignedByAt, markedFinal+"signed_by names nobody, so it is unsigned", "Name those who sign, or remove signed_by for all of the firm's signers.")
	}
	r.warnOfSilentLetter()
	if !p.Data.Synthetic {
		r.warnOfFiction()
	}
}

// warnOfSilentLetter is for a letter of the user's own, since the built-in one names each conflict.
func (r *run) warnOfSilentLetter() {
	i := slices.IndexFunc(r.report.Sections, func(s document.Section) bool { return s.ID == "letter" && !s.Omitted })
	if i < 0 {
		return
	}
	letter := strings.ToLower(strings.Join(passages(r.report.Sections[i]), "\n"))
	for _, label := range r.listed("disclosure.conflicts") {
		if !strings.Contains(letter, "conflict") || !strings.Contains(letter, strings.ToLower(label)) {
			r.warn(r.plan.Disclosures.At, fmt.Sprintf("%sits letter does not mention the significant conflict over %q", markedFinal, label),
				"Say so in your own letter. The built-in one prints the list disclosure.conflicts.")
		}
	}
}

// fiction finds a word by which an example owns up, with a few words on each side.
var fiction = regexp.MustCompile(`(?i)(?:\S+ +){0,4}\S*\b(?:synthetic|fictional)\b\S*(?: +\S+){0,4}`)

// warnOfFiction finds what is left of the example that a real plan's folder started from.
func (r *run) warnOfFiction() {
	const realCensus = "the report is marked final and its census is not synthetic, but "
	if r.plan.Firm.Fictional {
		r.warn(diag.Position{}, realCensus+"its firm is marked fictional", "Give your own name, address and signers under [firm], and remove fictional.")
	}
	if fiction.MatchString(r.report.Notice) {
		r.warn(diag.Position{}, fmt.Sprintf("%severy page says %q", realCensus, r.report.Notice), "Remove or reword notice, under [report].")
	}
	for _, section := range r.report.WithoutOmitted().Sections {
		var quotes []string
		for _, words := range fiction.FindAllString(strings.Join(passages(section), "\n"), -1) {
			if quote := `"` + table.Printable(words) + `"`; !slices.Contains(quotes, quote) {
				quotes = append(quotes, quote)
			}
		}
		if quotes != nil {
			r.warn(diag.Position{}, fmt.Sprintf("%sthe section %q says %s", realCensus, section.Title, strings.Join(quotes, " and ")),
				"If those are an example's words, find them in the folder's settings or templates, and replace them with your own.")
		}
	}
}

// passages is the words of the sections: each heading, paragraph, note, label and cell.
func passages(sections ...document.Section) (texts []string) {
	var notes []document.Note
	for _, section := range sections {
		for _, block := range section.Blocks {
			switch block := block.(type) {
			case *document.Heading:
				texts = append(texts, block.Text)
			case *document.Paragraph:
				texts, notes = append(texts, block.Text()), append(notes, block.Notes...)
			}
		}
	}
	for _, exhibit := range (&document.Document{Sections: sections}).Exhibits() {
		texts, notes = append(texts, exhibit.Title), append(notes, exhibit.Notes...)
		for _, row := range exhibit.Rows {
			texts = append(texts, row.Label)
			for _, cell := range row.Cells {
				if cell.Figure == "" {
					texts = append(texts, cell.Text)
				}
			}
		}
	}
	for _, note := range notes {
		texts = append(texts, note.Text)
	}
	return texts
}
