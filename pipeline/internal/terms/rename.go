package terms

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/document"
)

// edit replaces the text between two offsets.
type edit struct {
	from, to int
	text     string
	by       *setting
}

// longestLead is how much of the text before a term shows its article, and whether a sentence starts.
const longestLead = 12

var afterAWord = regexp.MustCompile(`[\pL’'] $`)

// edits lists, in order, what renaming does to a text.
func (t *Terms) edits(text string) []edit {
	return t.editsBy(text, func(match) bool { return true })
}

func (t *Terms) editsBy(text string, applies func(match) bool) []edit {
	var edits []edit
	done := 0
	for _, m := range t.phrases.find(text) {
		start := max(0, m.from-longestLead)
		found, lead := text[m.from:m.to], text[start:m.from]
		// A capital within a sentence marks a proper name: the Accounting Standards Board.
		proper := !strings.Contains(found, " ") && isCapitalized(found) && !isCapitalized(m.text) && afterAWord.MatchString(lead)
		if m.becomes == "" || proper || inAnAddress(text, m) || t.inIdentity(text, m) || inAnotherSense(text, m) || !applies(m) {
			continue
		}
		name := casedLike(found, m.text, m.becomes)
		if at := articleAtTheEnd.FindStringSubmatchIndex(lead); at != nil && start+max(at[2], at[4]) >= done {
			from, to := start+max(at[2], at[4]), start+max(at[3], at[5])
			edits = append(edits, edit{from, to, casedLike(text[from:from+1]+"n", "an", article(name)), m.by})
		}
		done = m.to
		// The possessive of a plural that has no s: members', but people's.
		if strings.HasSuffix(found, "s") && !strings.HasSuffix(name, "s") && strings.HasPrefix(text[m.to:], "' ") {
			name, done = name+"'s", done+1
		}
		edits = append(edits, edit{m.from, done, name, m.by})
	}
	return edits
}

// inAnAddress reports whether a match is part of a web or email address.
func inAnAddress(text string, m match) bool {
	before := text[strings.LastIndexAny(text[:m.from], " \n")+1 : m.from]
	return strings.Contains(before, "://") || strings.Contains(before, "@") || strings.HasPrefix(text[m.to:], "@")
}

// Text renames the terms in a text.
func (t *Terms) Text(text string) string {
	if len(t.renamings) == 0 {
		return text
	}
	edits := t.edits(text)
	if len(edits) == 0 {
		return unshielded(text)
	}
	return edited([]document.Span{{Text: text}}, edits)[0].Text
}

// spans renames the terms in prose.
func (t *Terms) spans(spans []document.Span) []document.Span {
	return edited(spans, t.edits(joined(spans)))
}

// edited makes edits to prose. One that runs over several spans takes the style of its first.
func edited(spans []document.Span, edits []edit) []document.Span {
	text := joined(spans)
	renamed := slices.Clone(spans)
	at, end := 0, 0
	for i, span := range spans {
		end += len(span.Text)
		var own strings.Builder
		for ; len(edits) > 0 && edits[0].from < end; edits = edits[1:] {
			own.WriteString(text[at:edits[0].from] + edits[0].text)
			at = edits[0].to
		}
		if at < end {
			own.WriteString(text[at:end])
			at = end
		}
		renamed[i].Text = unshielded(own.String())
	}
	return renamed
}

func joined(spans []document.Span) string {
	var text strings.Builder
	for _, span := range spans {
		text.WriteString(span.Text)
	}
	return text.String()
}

// Normalizer gives texts that differ only in what they call a term the same words. It is given the
// [terms] of each report that the texts may come from.
func Normalizer(tables ...map[string]string) func(string) string {
	var all phrases
	for _, t := range vocabulary() {
		for _, name := range t.names {
			all.addBoth(phrase{text: name, becomes: t.names[0]})
		}
	}
	for _, table := range tables {
		var renamings []*setting
		for _, key := range slices.Sorted(maps.Keys(table)) {
			renamings = append(renamings, &setting{key: key, value: table[key]})
		}
		own := &Terms{renamings: renamings, phrases: phrasesOf(renamings)}
		for _, t := range vocabulary() {
			for _, name := range t.names {
				all.addBoth(phrase{text: own.Text(name), becomes: t.names[0]})
			}
		}
		for _, s := range renamings {
			all.addBoth(phrase{text: s.value, becomes: s.key})
		}
	}
	back := &Terms{phrases: all}
	return func(text string) string { return folded(back.spans([]document.Span{{Text: text}})[0].Text) }
}
