package terms

import (
	"regexp"
	"strings"
	"unicode"

	"github.com/annuary/annuary/pipeline/internal/document"
)

// prescribed matches the ids of the schedules that have GASB's captions, in a plan or in a cost group.
// The workings beside them, such as the roll-forward, are in the report's own words.
var prescribed = regexp.MustCompile(`(?:^|_)(?:gasb25_(?:progress|contributions)|gasb27_obligation|` +
	`gasb67_(?:sensitivity|changes|ratios|contributions|projection|off_year)|gasb68_[a-z_]+|groups_gasb)$`)

// employersPages ends the id of the appendix of each employer's schedule, all of which has GASB's captions.
const employersPages = "employer_schedules"

// captionEdits are those of a line that is about the caption itself, or about a name that GASB fixes.
func (t *Terms) captionEdits(caption string) []edit {
	bare := unshielded(caption)
	return t.editsBy(caption, func(m match) bool {
		if term, isTerm := known(m.by.key); isTerm {
			return term.fixed
		}
		// One word, such as "interest", is a general renaming even where it is a whole caption.
		isPhrase := strings.ContainsFunc(m.text, func(r rune) bool { return !unicode.IsLetter(r) })
		return isPhrase && m.to-m.from == len(bare)
	})
}

func (t *Terms) captionSpans(spans []document.Span) []document.Span {
	return edited(spans, t.captionEdits(joined(spans)))
}

// noteUses marks the lines that change something that is printed.
func (t *Terms) noteUses(sections []document.Section) {
	noting := func(edits func(string) []edit) func([]document.Span) []document.Span {
		return func(spans []document.Span) []document.Span {
			for _, e := range edits(joined(spans)) {
				e.by.used = true
			}
			return spans
		}
	}
	rewriter{prose: noting(t.edits), captions: noting(t.captionEdits)}.sections(printedSections(sections))
}
