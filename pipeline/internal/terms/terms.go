// Package terms holds the profession's terms: what each means, and how a report is made to call
// one by another name. docs/terms.md describes the settings.
package terms

import (
	_ "embed"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/plan"
)

// term is an entry of the built-in vocabulary.
type term struct {
	names   []string // the full name, and then the short or former ones
	signs   []string // other words that show that a report speaks of it
	fixed   bool     // a renamed word inside its name leaves it alone
	meaning string
}

//go:embed vocabulary.txt
var vocabularyText string

var vocabulary = sync.OnceValue(func() []term {
	var all []term
	for _, entry := range strings.Split(vocabularyText, "\n\n")[1:] { // the first paragraph describes the file
		heading, meaning, _ := strings.Cut(entry, "\n")
		t := term{meaning: strings.Join(strings.Fields(meaning), " ")}
		heading, t.fixed = strings.CutPrefix(heading, "= ")
		names, signs, hasSigns := strings.Cut(heading, " ~ ")
		if t.names = strings.Split(names, " | "); hasSigns {
			t.signs = strings.Split(signs, " | ")
		}
		all = append(all, t)
	}
	return all
})

// known finds the built-in term that has a name.
func known(name string) (term, bool) {
	for _, t := range vocabulary() {
		if slices.ContainsFunc(t.names, func(own string) bool { return sameName(own, name) }) {
			return t, true
		}
	}
	return term{}, false
}

func sameName(a, b string) bool { return folded(a) == folded(b) || folded(plural(a)) == folded(b) }

func knownNames() []string {
	var names []string
	for _, t := range vocabulary() {
		names = append(names, t.names...)
	}
	return names
}

// setting is a line of [terms] or [glossary].
type setting struct {
	key, value string
	at         diag.Position
	used       bool
}

func settingsOf(table map[string]plan.Text) []*setting {
	var all []*setting
	for _, key := range slices.Sorted(maps.Keys(table)) {
		all = append(all, &setting{key: spaced(key), value: spaced(table[key].Text), at: table[key].At})
	}
	return all
}

func spaced(text string) string { return strings.Join(strings.Fields(text), " ") }

// Terms is what one plan calls things. Its methods note which settings they use, so it serves one goroutine.
type Terms struct {
	renamings, entries     []*setting
	phrases                phrases
	ownNames               []string     // the folder's names and sentences that hold a renamed term
	ownWords               []string     // the parts of them that the provisions in words are made of
	history                []plan.Entry // whose labels may be the folder's own
	shielder, wordShielder *strings.Replacer
	identity               []string // those that name the plan and its firm, which a template may spell out
	hasGlossary            bool
	misplaced              diag.List
}

// Of reads a plan's [terms] and [glossary].
func Of(p *plan.Plan) (*Terms, error) {
	t := &Terms{renamings: settingsOf(p.Terms), entries: settingsOf(p.Glossary)}
	if err := t.check(); err != nil {
		return nil, err
	}
	t.findMisplaced(p, p)
	if len(t.renamings) > 0 {
		t.phrases = phrasesOf(t.renamings)
		t.findOwnNames(p)
	}
	return t, nil
}
