package diag

import (
	"cmp"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// longestCompared keeps a hint cheap when the misspelt word is a whole line of something else.
const longestCompared = 200

// Nearest returns up to n candidates, the closest in spelling to word first.
func Nearest[S ~string](word S, candidates []S, n int) []S {
	word = word[:min(len(word), longestCompared)]
	distance := make(map[S]int, len(candidates))
	for _, c := range candidates {
		distance[c] = levenshtein.ComputeDistance(string(word), string(c))
	}
	ranked := slices.Clone(candidates)
	slices.SortFunc(ranked, func(a, b S) int {
		return cmp.Or(cmp.Compare(distance[a], distance[b]), cmp.Compare(a, b))
	})
	ranked = slices.Compact(ranked)
	return ranked[:min(n, len(ranked))]
}

// mostChoices is the longest list of names that a remedy gives in full.
const mostChoices = 30

// Suggest is the remedy for an unknown name. It offers a correction only if one is close, since a
// far-fetched one may be accepted and mean something else.
func Suggest[S ~string](word S, candidates []S) string {
	switch {
	case len(candidates) == 0:
		return "Remove it."
	case slices.Contains(candidates, word):
		return "The name is spelt correctly, but has no meaning here. Remove it, or use another."
	}
	nearest := Nearest(S(strings.ToLower(string(word))), candidates, mostChoices+1)
	for _, meant := range []S{Nearest(word, candidates, 1)[0], nearest[0]} {
		if isClose(string(word), string(meant)) {
			return "Did you mean " + string(meant) + "?"
		}
	}
	if len(nearest) > mostChoices {
		return "No name is close to it. The nearest are " + listed(nearest[:3]) + "."
	}
	slices.Sort(nearest)
	return "The choices are: " + listed(nearest) + "."
}

// isClose allows a slip in every three letters, and two letters that have changed places.
func isClose(word, meant string) bool {
	slips := len(word) / 3
	if len(word) > 3 {
		slips = max(slips, 2)
	}
	return len(word) <= longestCompared && levenshtein.ComputeDistance(strings.ToLower(word), strings.ToLower(meant)) <= slips
}

func listed[S ~string](names []S) string {
	var texts []string
	for _, name := range names {
		if name != "" {
			texts = append(texts, string(name))
		}
	}
	return strings.Join(texts, ", ")
}

// Misspelt finds a candidate that is a slip of a letter or two away from word. Words that differ in a
// digit name different things.
func Misspelt[S ~string](word S, candidates []S) (S, bool) {
	const slips = 2
	digits := func(text S) string {
		return strings.Join(strings.FieldsFunc(string(text), func(r rune) bool { return r < '0' || r > '9' }), " ")
	}
	for _, c := range candidates {
		if max(len(c)-len(word), len(word)-len(c)) <= slips && levenshtein.ComputeDistance(string(word), string(c)) <= slips && digits(word) == digits(c) {
			return c, true
		}
	}
	return "", false
}
