package terms

import (
	"cmp"
	"reflect"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
)

// The folder's own names reach a report inside labels and words that also hold the program's. They
// travel through the templates between these two characters, which renaming passes over and removes.
const (
	shieldOpens  = '\uFDD0'
	shieldCloses = '\uFDD1'
)

var shieldRemover = strings.NewReplacer(string(shieldOpens), "", string(shieldCloses), "")

func unshielded(text string) string {
	if !strings.ContainsRune(text, shieldOpens) && !strings.ContainsRune(text, shieldCloses) {
		return text
	}
	return shieldRemover.Replace(text)
}

func (t *Terms) findOwnNames(p *plan.Plan) {
	var texts []string
	eachText(reflect.ValueOf(p), map[uintptr]bool{}, func(text string) { texts = append(texts, text) })
	for _, part := range append(p.Funded(), p) {
		t.ownWords = append(t.ownWords, wordedForms(&part.Settings)...)
		for _, entry := range part.Entries {
			if texts = append(texts, entry.Note); entry.YearsAgo == 0 {
				texts = append(texts, entry.Label)
			} else {
				t.history = append(t.history, entry)
			}
		}
	}
	t.keep(texts)
	for _, name := range []string{p.Identity.Name, p.Identity.ShortName, p.Identity.Sponsor, p.Firm.Name} {
		if t.holdsATerm(name) && !t.isOnlyATerm(name) {
			t.identity = append(t.identity, name)
		}
	}
}

func (t *Terms) holdsATerm(text string) bool {
	return slices.ContainsFunc(t.phrases.find(text), func(m match) bool { return m.becomes != "" })
}

// keep adds to the texts that renaming leaves alone.
func (t *Terms) keep(texts []string) {
	for _, text := range texts {
		if t.holdsATerm(spaced(text)) {
			t.ownNames = append(t.ownNames, printedForms(text)...)
		}
	}
	t.shielder, t.wordShielder = t.shielderOf(t.ownNames), t.shielderOf(slices.Concat(t.ownNames, t.ownWords))
}

func (t *Terms) shielderOf(names []string) *strings.Replacer {
	slices.SortFunc(names, func(a, b string) int { return cmp.Or(cmp.Compare(len(b), len(a)), cmp.Compare(a, b)) })
	var pairs []string
	for _, name := range slices.Compact(slices.Clone(names)) {
		if t.holdsATerm(name) && !t.isOnlyATerm(name) {
			pairs = append(pairs, name, shielded(name))
		}
	}
	return strings.NewReplacer(pairs...)
}

// eachText visits whatever text the folder gave. It goes by type, so that a new setting is covered too.
func eachText(v reflect.Value, seen map[uintptr]bool, visit func(string)) {
	switch v.Kind() {
	case reflect.String:
		visit(v.String())
	case reflect.Pointer:
		if !v.IsNil() && !seen[v.Pointer()] {
			seen[v.Pointer()] = true
			eachText(v.Elem(), seen, visit)
		}
	case reflect.Slice, reflect.Array:
		for i := 0; i < v.Len() && v.Type().Elem().Kind() > reflect.Complex128; i++ { // the kinds up to that are numbers
			eachText(v.Index(i), seen, visit)
		}
	case reflect.Map:
		for _, item := range v.Seq2() {
			eachText(item, seen, visit)
		}
	case reflect.Struct:
		for i := range v.NumField() {
			if isOwnText(v.Type().Field(i)) {
				eachText(v.Field(i), seen, visit)
			}
		}
	}
}

// isOwnText is false of a choice among the program's words, which templates compare, of these settings
// themselves, and of the rows of inputs/ and history/, whose labels may be the program's.
func isOwnText(f reflect.StructField) bool {
	_, isChoice := f.Tag.Lookup("choices")
	return !isChoice && f.Type != reflect.TypeFor[plan.Position]() && f.Type != reflect.TypeFor[[]plan.Entry]() &&
		!slices.Contains([]string{"terms", "glossary"}, f.Tag.Get("toml"))
}

func (t *Terms) isOnlyATerm(name string) bool {
	found := t.phrases.find(name)
	return len(found) == 1 && found[0].to-found[0].from == len(name)
}

// Shield marks the folder's own names in a graph that is to be composed. Apply removes the marks.
func (t *Terms) Shield(g *figure.Graph) *figure.Graph {
	if len(t.renamings) == 0 {
		return g
	}
	t.keep(recordedLabels(t.history, g))
	return g.Reworded(t.shield, func(word string) string {
		if word == strings.ToLower(word) && !strings.Contains(word, " ") { // a template may compare it
			return word
		}
		return t.shieldWith(t.wordShielder, word)
	})
}

// Label renames the terms in a text that may hold the folder's own names.
func (t *Terms) Label(text string) string { return t.Text(t.shield(text)) }

// shield marks the names in a label. An account named "Interest" keeps its name, as in "Interest: last year",
// but does not keep that word in every other label.
func (t *Terms) shield(label string) string { return t.shieldWith(t.shielder, label) }

func (t *Terms) shieldWith(shielder *strings.Replacer, label string) string {
	if len(t.renamings) == 0 || label == "" {
		return label
	}
	if slices.Contains(t.ownNames, label) {
		return shielded(label)
	}
	head, _, _ := strings.Cut(label, ": ")
	if slices.Contains(t.ownNames, head) && t.isOnlyATerm(head) {
		return shielded(head) + shielder.Replace(label[len(head):])
	}
	return shielder.Replace(label)
}

func shielded(name string) string { return string(shieldOpens) + name + string(shieldCloses) }

// inIdentity reports whether a match is part of the name of the plan, its sponsor or its firm.
func (t *Terms) inIdentity(text string, m match) bool {
	return slices.ContainsFunc(t.identity, func(name string) bool {
		return len(name) > m.to-m.from && strings.Contains(text[max(0, m.to-len(name)):min(len(text), m.from+len(name))], name)
	})
}
