package figure

import (
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/diag"

	"github.com/annuary/annuary/pipeline/plan"
)

// catalogue is every id that some plan could have, which tells a misspelt id from a feature that
// this plan lacks.
type catalogue struct {
	whole    map[ID]bool
	patterns []string // with slashes for dots, as path.Match takes them
	stems    []string // the same, for what may stand before any id
}

func (c catalogue) clone() catalogue {
	return catalogue{maps.Clone(c.whole), slices.Clip(c.patterns), slices.Clip(c.stems)}
}

// merge adds what a cost group's book foresees beyond the plan's.
func (c *catalogue) merge(other catalogue) {
	if c.whole == nil {
		c.whole = map[ID]bool{}
	}
	maps.Copy(c.whole, other.whole)
	for _, stem := range other.stems {
		if !slices.Contains(c.stems, stem) {
			c.stems = append(c.stems, stem)
		}
	}
}

// Foresee adds ids that some plan could have. In one, * stands for a segment or part of one, and a
// last segment ** for any number. One that ends in a dot may stand before any id.
func (b *Builder) Foresee(ids ...ID) {
	c := &b.foreseen
	if c.whole == nil {
		c.whole = map[ID]bool{}
	}
	for _, id := range ids {
		switch stem, isStem := strings.CutSuffix(slashed(id), "/"); {
		case isStem:
			c.stems = append(c.stems, stem)
		case strings.Contains(stem, "*"):
			c.patterns = append(c.patterns, stem)
		default:
			c.whole[id] = true
		}
	}
}

func slashed(id ID) string { return strings.ReplaceAll(string(id), ".", "/") }

// cutStem takes a pattern's segments off the start of an id.
func cutStem(stem string, id ID) (rest ID, ok bool) {
	n := strings.Count(stem, "/") + 1
	segments := strings.SplitN(slashed(id), "/", n+1)
	if len(segments) <= n {
		return "", false
	}
	ok, _ = path.Match(stem, path.Join(segments[:n]...)) // the patterns are valid
	return id[len(id)-len(segments[n]):], ok
}

// Foreseen reports whether some plan could have a figure, a word or a list with that whole id.
func (f facts) Foreseen(id ID) bool {
	return slices.ContainsFunc(f.Unprefixed(id), func(id ID) bool {
		if f.foreseen.whole[id] {
			return true
		}
		name := slashed(id)
		return slices.ContainsFunc(f.foreseen.patterns, func(pattern string) bool {
			if start, _, _ := strings.Cut(pattern, "*"); !strings.HasPrefix(name, start) {
				return false
			}
			if stem, open := strings.CutSuffix(pattern, "/**"); open {
				_, ok := cutStem(stem, id)
				return ok
			}
			ok, _ := path.Match(pattern, name)
			return ok
		})
	})
}

// CheckNames refuses a formula that does not parse, or that names an id that no plan could have.
// Whose starts the message, as in "the rule for contribution.total".
func (b *Builder) CheckNames(at plan.Position, whose, text string) {
	n, err := b.parse(text)
	if b.problems.MergeAt(at, err); err != nil {
		return
	}
	for _, name := range n.Names() {
		if id := ID(name); !b.Foreseen(id) {
			bare := b.Unprefixed(id)
			b.problems.Add(at, whose+" uses the unknown id "+name, b.Suggest(bare[len(bare)-1]))
		}
	}
}

// Unprefixed lists an id, and what is left of it without each prefix of a year or a valuation.
func (f facts) Unprefixed(id ID) []ID {
	ids := []ID{id}
	if yearsAgo, rest := SplitYear(id); yearsAgo > 0 && rest != "" {
		return append(ids, f.Unprefixed(rest)...)
	}
	for _, stem := range f.foreseen.stems {
		if rest, ok := cutStem(stem, id); ok {
			ids = append(ids, f.Unprefixed(rest)...)
		}
	}
	return ids
}

// IsFamily reports whether foreseen ids start with that segment.
func (f facts) IsFamily(segment ID) bool {
	for id := range f.foreseen.whole {
		if _, ok := cutPrefix(id, segment); ok {
			return true
		}
	}
	return false
}

// MisspeltName finds a figure whose id differs from an absent one by a slip in a name that the plan
// chose, which is a segment that any text could fill.
func (b *Builder) MisspeltName(id ID) (ID, bool) {
	const shortest = 6 // shorter names are often a letter or two apart
	segments := strings.Split(string(id), ".")
	for i, name := range segments {
		before, after := strings.Join(append(segments[:i:i], ""), "."), strings.Join(append([]string{""}, segments[i+1:]...), ".")
		if len(name) < shortest || !b.Foreseen(ID(before+"any_name"+after)) {
			continue
		}
		for _, d := range b.order {
			rest, starts := strings.CutPrefix(string(d.figure.ID), before)
			other, ends := strings.CutSuffix(rest, after)
			if starts && ends {
				if _, near := diag.Misspelt(name, []string{other}); near {
					return d.figure.ID, true
				}
			}
		}
	}
	return "", false
}
