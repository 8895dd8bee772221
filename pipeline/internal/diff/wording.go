package diff

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/figurefile"
	"github.com/annuary/annuary/pipeline/internal/terms"
)

// wordingChange is words that changed in more than their figures. A side that lacks them is empty.
type wordingChange struct {
	Where    string   `json:"where"`
	Presence presence `json:"status"`
	Old      string   `json:"old"`
	New      string   `json:"new"`
	whole    bool     // it is a section that only one report has
	termOnly bool     // it only calls a term by another name
}

// sentence is words as printed, and the same without their numbers.
type sentence struct{ text, masked string }

var (
	dates = regexp.MustCompile(`\b(January|February|March|April|May|June|July|August|September|October|November|December) \d{1,2}, \d{4}\b|\b(19|20|21)\d\d\b`)
	// numbers also takes the labels of exhibits and sections, which move when one is added.
	numbers     = regexp.MustCompile(`\b(Exhibit|Chart|Section|Appendix) [A-Z]+(-[A-Z]+)?\b|[−-]?\$?\d([\d,.]*\d)?(%| thousand| million| billion| trillion)?|N/A`)
	sentenceEnd = regexp.MustCompile(`(^|[^A-Z])[.?!]\s+|\n`) // not after an initial, as in P.L.
)

// undated masks dates and years between two years' reports. Between two drafts they count.
func (c *Comparison) undated(text string) string {
	if c.sameDate() {
		return text
	}
	return dates.ReplaceAllString(text, "#")
}

// findPrintedAnew prepares to tell a typed number from a figure. That is worth trying between two drafts,
// when no figure moved or a template was edited.
func (c *Comparison) findPrintedAnew() {
	if !c.sameDate() || len(c.changes)+c.hidden > 0 && !c.fileDiffers("templates/") && !c.fileDiffers(diag.FirmDir+"/templates/") {
		return
	}
	c.printedAnew = map[string]bool{}
	for _, id := range slices.Concat(c.old.IDs(), c.new.IDs()) {
		if pair := c.pair(id); pair.onOneSide() || pair.moved() {
			for _, f := range []*figurefile.Figure{pair.old, pair.new} {
				if f != nil {
					c.printedAnew[digitsOf(f.Text(f.Format()))] = true
				}
			}
		}
	}
}

func digitsOf(number string) string { return strings.Trim(number, "$()−-% ") }

// mask keeps a number only when it cannot be a figure that moved, or the label of an exhibit.
func (c *Comparison) mask(number string) string {
	scaledOrLabel := strings.Contains(number, " ") && len(c.printedAnew) > 0 || number[0] >= 'A' && number[0] <= 'Z'
	if c.printedAnew == nil || scaledOrLabel || c.printedAnew[digitsOf(number)] {
		return "#"
	}
	return number
}

// loosely masks numbers, in words that do not say which of theirs are figures.
func (c *Comparison) loosely(texts ...string) []sentence {
	var sentences []sentence
	for _, text := range texts {
		if text != "" {
			sentences = append(sentences, sentence{text, numbers.ReplaceAllStringFunc(text, c.mask)})
		}
	}
	return sentences
}

// looseSentences is loosely, sentence by sentence.
func (c *Comparison) looseSentences(notes []string) []sentence {
	var texts []string
	for _, note := range notes {
		from := 0
		for _, end := range append(sentenceEnd.FindAllStringIndex(note, -1), []int{len(note), len(note)}) {
			texts, from = append(texts, strings.TrimSpace(note[from:end[1]])), end[1]
		}
	}
	return c.loosely(texts...)
}

// sentencesOf masks figures and cross-references. A number typed into the prose stays, since nothing
// else would report its change.
func (c *Comparison) sentencesOf(s *figurefile.Section) []sentence {
	var sentences []sentence
	var open sentence
	finish := func() {
		if text := strings.Join(strings.Fields(open.text), " "); text != "" {
			sentences = append(sentences, sentence{text, c.undated(strings.Join(strings.Fields(open.masked), " "))})
		}
		open = sentence{}
	}
	for _, paragraph := range s.Prose {
		for _, span := range paragraph {
			if span.Figure != "" || span.Link != "" {
				open = sentence{open.text + span.Text, open.masked + "{" + string(span.Figure) + span.Link + "}"}
				continue
			}
			from := 0
			for _, end := range sentenceEnd.FindAllStringIndex(span.Text, -1) {
				part := span.Text[from:end[1]]
				open, from = sentence{open.text + part, open.masked + part}, end[1]
				finish()
			}
			open = sentence{open.text + span.Text[from:], open.masked + span.Text[from:]}
		}
		finish()
	}
	return sentences
}

func (c *Comparison) compareWording() {
	if !c.bothLaidOut() {
		return
	}
	c.findPrintedAnew()
	c.inCommonTerms = terms.Normalizer(renamingsOf(c.old.Report), renamingsOf(c.new.Report))
	was := map[string]*figurefile.Exhibit{}
	for _, e := range c.old.Exhibits() {
		was[e.ID] = e
	}
	for _, both := range merge(c.old.Sections, c.new.Sections, func(s *figurefile.Section) string { return s.ID }) {
		s := cmp.Or(both.new, both.old)
		switch where := strings.TrimPrefix(s.Label+": "+s.Title, ": "); {
		case c.picked != "":
		case both.old == nil:
			c.wording = append(c.wording, wordingChange{Where: where, Presence: added, New: s.Title, whole: true})
		case both.new == nil:
			c.wording = append(c.wording, wordingChange{Where: where, Presence: removed, Old: s.Title, whole: true})
		default:
			c.reword(where, c.loosely(both.old.Title), c.loosely(s.Title))
			c.reword(where, c.sentencesOf(both.old), c.sentencesOf(s))
			c.reword(where, c.looseSentences(both.old.Notes), c.looseSentences(s.Notes))
		}
		for i := range s.Exhibits {
			if e := &s.Exhibits[i]; both.new != nil && was[e.ID] != nil && (c.picked == "" || c.picked == e.ID) {
				c.rewordExhibit(was[e.ID], e)
			}
		}
	}
}

func (c *Comparison) rewordExhibit(old, new *figurefile.Exhibit) {
	where := new.Name() + ": " + new.Title
	c.reword(where, c.loosely(old.Title, old.Stub), c.loosely(new.Title, new.Stub))
	// A label or a heading is compared where it stands beside the same figure, and only once.
	seen := map[[2]string]bool{}
	for _, both := range merge(c.cellsOf(old), c.cellsOf(new), func(l *line) string { return l.key }) {
		if both.presence() != onBoth || both.new.id == "" {
			continue
		}
		for _, pair := range [][2]string{{both.old.column, both.new.column}, {both.old.heading, both.new.heading}, {both.old.row.Label, both.new.row.Label}} {
			if pair[0] != pair[1] && !seen[pair] {
				seen[pair] = true
				c.reword(where, c.loosely(pair[0]), c.loosely(pair[1]))
			}
		}
	}
	c.reword(where, c.looseSentences(old.Notes), c.looseSentences(new.Notes))
}

// reword records each run of sentences that the other side lacks.
func (c *Comparison) reword(where string, old, new []sentence) {
	i, j := 0, 0
	for _, same := range append(common(old, new), [2]int{len(old), len(new)}) {
		wasSaid, isSaid := old[i:same[0]], new[j:same[1]]
		change := wordingChange{Where: where, Presence: onBoth, Old: textOf(wasSaid), New: textOf(isSaid)}
		i, j = same[0]+1, same[1]+1
		switch {
		case change.Old == "" && change.New == "":
			continue
		case change.Old == "":
			change.Presence = added
		case change.New == "":
			change.Presence = removed
		default:
			change.termOnly = c.sameButForTerms(wasSaid, isSaid)
		}
		c.wording = append(c.wording, change)
	}
}

func textOf(sentences []sentence) string {
	texts := make([]string, len(sentences))
	for i, s := range sentences {
		// A heading or a line of an address has no stop to part it from the next.
		if texts[i] = s.text; i < len(sentences)-1 && !strings.ContainsAny(s.text[len(s.text)-1:], ".?!:") {
			texts[i] += " /"
		}
	}
	return strings.Join(texts, " ")
}
