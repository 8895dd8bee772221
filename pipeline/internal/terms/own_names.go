package terms

import (
	"cmp"
	"reflect"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/plan"
)

// The folder's own names reach a report inside labels and words that also hold the program's. They
// travel through the templates between these two characters, which renaming passes over and removes.
const (
	shieldOpens  = '\uFDD0'
	shieldCloses = '\uFDD1'
)

var shieldRemover = strings.NewReplacer(string(shieldOpens), "", string(shieldCloses), "")

func unshielded(text string) string { return shieldRemover.Replace(text) }

func (t *Terms) findOwnNames(p *plan.Plan) {
	holdsATerm := func(text string) bool {
		return slices.ContainsFunc(t.phrases.find(text), func(m match) bool { return m.becomes != "" })
	}
	eachText(reflect.ValueOf(p), map[uintptr]bool{}, func(text string) {
		if holdsATerm(text) {
			t.ownNames = append(t.ownNames, text, document.Capitalized(text))
		}
	})
	slices.SortFunc(t.ownNames, func(a, b string) int { return cmp.Or(cmp.Compare(len(b), len(a)), cmp.Compare(a, b)) })
	t.ownNames = slices.Compact(t.ownNames)
	var pairs []string
	for _, name := range t.ownNames {
		if !t.isOnlyATerm(name) {
			pairs = append(pairs, name, shielded(name))
		}
	}
	t.shielder = strings.NewReplacer(pairs...)
	for _, name := range []string{p.Identity.Name, p.Identity.ShortName, p.Identity.Sponsor, p.Firm.Name} {
		if holdsATerm(name) && !t.isOnlyATerm(name) {
			t.identity = append(t.identity, name)
		}
	}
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

// isOwnText is false of a choice among the program's words, which templates compare, and of these settings themselves.
func isOwnText(f reflect.StructField) bool {
	_, isChoice := f.Tag.Lookup("choices")
	return !isChoice && f.Type != reflect.TypeFor[plan.Position]() && !slices.Contains([]string{"terms", "glossary"}, f.Tag.Get("toml"))
}

func (t *Terms) isOnlyATerm(name string) bool {
	found := t.phrases.find(name)
	return len(found) == 1 && found[0].to-found[0].from == len(name)
}

// Shield marks the folder's own names in a graph that is to be composed. Apply removes the marks.
func (t *Terms) Shield(g *figure.Graph) *figure.Graph {
	if len(t.ownNames) == 0 {
		return g
	}
	return g.Reworded(t.shield, func(word string) string {
		if word == strings.ToLower(word) && !strings.Contains(word, " ") { // a template may compare it
			return word
		}
		return t.shield(word)
	})
}

// Label renames the terms in a text that may hold the folder's own names.
func (t *Terms) Label(text string) string { return t.Text(t.shield(text)) }

// shield marks the names in a label. An account named "Interest" keeps its name, as in "Interest: last year",
// but does not keep that word in every other label.
func (t *Terms) shield(label string) string {
	if len(t.ownNames) == 0 {
		return label
	}
	if slices.Contains(t.ownNames, label) {
		return shielded(label)
	}
	head, _, _ := strings.Cut(label, ": ")
	if slices.Contains(t.ownNames, head) && t.isOnlyATerm(head) {
		return shielded(head) + t.shielder.Replace(label[len(head):])
	}
	return t.shielder.Replace(label)
}

func shielded(name string) string { return string(shieldOpens) + name + string(shieldCloses) }

// inIdentity reports whether a match is part of the name of the plan, its sponsor or its firm.
func (t *Terms) inIdentity(text string, m match) bool {
	return slices.ContainsFunc(t.identity, func(name string) bool {
		return len(name) > m.to-m.from && strings.Contains(text[max(0, m.to-len(name)):min(len(text), m.from+len(name))], name)
	})
}
