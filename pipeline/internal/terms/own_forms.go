package terms

import (
	"regexp"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/english"
	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
)

var (
	blankLine = regexp.MustCompile(`\n\s*\n`)
	// joint is where the report takes a label or a sentence apart: at a name in braces, at the comma
	// before a unit, and after the verb of a condition, which it may deny.
	joint = regexp.MustCompile(`\{[^{}]*\}|, |^(?:is|was|has|can|may|will) `)
)

// printedForms are the ways in which a text of the folder's reaches a label: by the paragraph, on one
// line, with a capital, and without its full stop.
func printedForms(text string) []string {
	forms := []string{text, spaced(text)}
	for _, paragraph := range blankLine.Split(text, -1) {
		forms = append(forms, spaced(paragraph), strings.TrimSuffix(spaced(paragraph), "."))
	}
	for _, form := range forms {
		forms = append(forms, english.Capital(form))
	}
	return forms
}

// wordedForms are the ways in which labels and sentences reach the provisions in words.
func wordedForms(s *plan.Settings) []string {
	var forms []string
	for _, label := range s.Labels {
		parts := joint.Split(label.Text, -1)
		forms = slices.Concat(forms, []string{"the " + midSentence(parts[0]), "The " + midSentence(parts[0])}, parts[1:])
	}
	for _, sentence := range s.Wording {
		for _, part := range joint.Split(strings.TrimSuffix(sentence.Text, "."), -1) {
			forms = append(forms, part, english.Capital(part))
		}
	}
	for _, decrement := range s.Assumptions.Decrements {
		forms = append(forms, strings.ToLower(decrement.Label))
	}
	return forms
}

// recordedLabels are the labels in history/ that name a figure of the plan's own. The rest repeat the
// program's, as `next` wrote them, so that a figure from elsewhere has them too, or none does.
func recordedLabels(history []plan.Entry, g *figure.Graph) []string {
	recorded := map[plan.Position]bool{}
	for _, entry := range history {
		recorded[entry.At] = true
	}
	onlyRecorded := map[string]bool{}
	for _, f := range g.Figures() {
		soFar, seen := onlyRecorded[f.Label]
		onlyRecorded[f.Label] = (soFar || !seen) && recorded[f.At]
	}
	var labels []string
	for _, entry := range history {
		if onlyRecorded[entry.Label] && !slices.Contains(labels, entry.Label) {
			labels = append(labels, entry.Label)
		}
	}
	return labels
}
