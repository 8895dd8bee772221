package terms

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/plan"
)

// longestName is far beyond any term, and keeps a definition from being taken for a name.
const longestName = 100

func (t *Terms) check() error {
	var problems diag.List
	checkKeys(t.renamings, "terms", &problems)
	checkKeys(t.entries, "glossary", &problems)
	for _, s := range t.renamings {
		switch {
		case !strings.ContainsFunc(s.value, unicode.IsLetter):
			problems.Add(s.at, fmt.Sprintf("%q has no new name", s.key), "Give the name that the report is to use, or remove the line.")
		case len(s.value) > longestName:
			problems.Add(s.at, fmt.Sprintf("the new name of %q is too long for a term", s.key), "Give only the name here. A definition goes under [glossary].")
		}
	}
	return problems.Err()
}

func checkKeys(table []*setting, name string, problems *diag.List) {
	for i, s := range table {
		if !strings.ContainsFunc(s.key, unicode.IsLetter) {
			problems.Add(s.at, fmt.Sprintf("%q under [%s] is not a term", s.key, name), `Write the term in quotation marks before the equals sign: "normal cost" = "…"`)
		} else if j := slices.IndexFunc(table[:i], func(other *setting) bool { return folded(other.key) == folded(s.key) }); j >= 0 {
			problems.Add(s.at, fmt.Sprintf("%q is also under [%s] at %s", s.key, name, table[j].at), "Keep one of the two. Capitals make no difference.")
		}
	}
}

// findMisplaced notes the lines that a basis or a cost group has for itself.
func (t *Terms) findMisplaced(whole, part *plan.Plan) {
	variants := []plan.Settings{part.Settings}
	for _, basis := range part.Bases {
		variants = append(variants, basis.Settings)
	}
	for _, variant := range variants {
		for _, tables := range [][2]map[string]plan.Text{{variant.Terms, whole.Terms}, {variant.Glossary, whole.Glossary}} {
			for _, s := range settingsOf(tables[0]) {
				if !slices.ContainsFunc(settingsOf(tables[1]), func(other *setting) bool { return *other == *s }) {
					t.misplaced.Add(s.at, fmt.Sprintf("%q is not used, since a report has one set of terms", s.key), "Move the line to the plan's own [terms] or [glossary].")
				}
			}
		}
	}
	for _, group := range part.CostGroups {
		t.findMisplaced(whole, group.Plan)
	}
}

// Unused warns of each line that changed nothing in the documents that Apply was given. A line that
// several reports share draws a warning only when it looks like a misspelling.
func (t *Terms) Unused(shared func(diag.Position) bool) diag.List {
	warnings := slices.Clone(t.misplaced)
	warn := func(s *setting, effect string) {
		_, isKnown := known(s.key)
		nearest, misspelt := diag.Misspelt(strings.ToLower(strings.ReplaceAll(s.key, "_", " ")), knownNames())
		switch {
		case s.used:
		case !isKnown && misspelt:
			warnings.Add(s.at, fmt.Sprintf("%q is not a term that this report uses, so %s", s.key, effect), fmt.Sprintf("Did you mean %q?", nearest))
		case shared(s.at):
		case isKnown:
			warnings.Add(s.at, fmt.Sprintf("this report does not use the term %q, so %s", s.key, effect), "Remove the line.")
		default:
			warnings.Add(s.at, fmt.Sprintf("%q is not a term that this report uses, so %s", s.key, effect), "Write it as the report prints it, or remove the line.")
		}
	}
	for _, s := range t.renamings {
		warn(s, "nothing is renamed")
	}
	for _, s := range t.entries {
		if t.hasGlossary {
			warn(s, "the glossary has no entry for it")
		} else if !shared(s.at) {
			warnings.Add(s.at, fmt.Sprintf("the entry for %q is not used, since the report has no glossary", s.key), "Remove the line, or put the glossary back in the report.")
		}
	}
	return warnings
}
