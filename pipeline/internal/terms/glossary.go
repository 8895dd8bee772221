package terms

import (
	"cmp"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/english"
	"github.com/annuary/annuary/pipeline/internal/document"
)

// entry is a term as the glossary prints it.
type entry struct {
	name, meaning string
	also          []string // its other names in this report
}

// glossary defines the terms of a text that has not yet been renamed.
func (t *Terms) glossary(printed string) []document.Block {
	renamed := t.Text(printed)
	entries, rest := t.builtInEntries(printed, unshielded(renamed))
	for _, s := range rest {
		var own phrases
		own.addBoth(phrase{text: s.key})
		if len(own.find(unshielded(renamed))) > 0 && s.value != "" {
			entries, s.used = append(entries, entry{name: s.key, meaning: s.value}), true
		} else if len(own.find(printed)) > 0 && s.value != "" { // under the name that it had
			entries, s.used = append(entries, entry{name: t.Text(s.key), meaning: s.value}), true
		}
	}
	slices.SortStableFunc(entries, func(a, b entry) int { return cmp.Compare(folded(a.name), folded(b.name)) })
	var blocks []document.Block
	for _, e := range entries {
		if len(e.also) > 0 {
			e.meaning += " Also called " + strings.Join(e.also, " or ") + " in this report."
		}
		blocks = append(blocks, &document.Paragraph{Spans: []document.Span{{Text: english.Capital(e.name) + ".", Bold: true}, {Text: " " + e.meaning}}})
	}
	return blocks
}

// builtInEntries also returns the lines of [glossary] that are about no built-in term.
func (t *Terms) builtInEntries(printed, renamed string) (entries []entry, rest []*setting) {
	var all phrases
	for _, each := range vocabulary() {
		for _, name := range slices.Concat(each.names, each.signs) {
			all.addBoth(phrase{text: name})
		}
	}
	found := map[string]bool{}
	for _, m := range all.find(unshielded(printed)) {
		found[m.text] = true
	}
	isFound := func(name string) bool { return found[name] || found[plural(name)] }
	rest = slices.Clone(t.entries)
	for _, each := range vocabulary() {
		if !slices.ContainsFunc(slices.Concat(each.names, each.signs), isFound) {
			continue
		}
		e := entry{name: t.Text(each.names[0]), meaning: t.Text(each.meaning)}
		for _, name := range each.names[1:] {
			if other := t.Text(name); isFound(name) && folded(other) != folded(e.name) && !slices.Contains(e.also, other) {
				e.also = append(e.also, other)
			}
		}
		// A plan that keeps a former name throughout has its entry under that name.
		if len(e.also) > 0 && !isFound(each.names[0]) && !strings.Contains(folded(renamed), folded(e.name)) {
			e.name, e.also = e.also[0], e.also[1:]
		}
		isAboutIt := func(s *setting) bool {
			return slices.ContainsFunc(each.names, func(name string) bool { return sameName(name, s.key) || sameName(t.Text(name), s.key) })
		}
		if i := slices.IndexFunc(rest, isAboutIt); i >= 0 {
			e.meaning, e.also, rest[i].used = rest[i].value, nil, true
			rest = slices.Delete(rest, i, i+1)
		}
		if e.meaning != "" {
			entries = append(entries, e)
		}
	}
	return entries, rest
}
