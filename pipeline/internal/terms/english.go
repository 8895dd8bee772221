package terms

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/annuary/annuary/pipeline/english"
)

// folded is text without its capitals and with plain apostrophes, for comparing names.
func folded(text string) string { return strings.ReplaceAll(strings.ToLower(text), "’", "'") }

var (
	// qualifier starts what follows the noun of a term: "value of assets".
	qualifier       = regexp.MustCompile(` (of|for|in|on|to) | \(`)
	consonantAndY   = regexp.MustCompile(`[^aeiou]y$`)
	sibilant        = regexp.MustCompile(`(ss|us|x|z|ch|sh)$`)
	vowelSound      = regexp.MustCompile(`^([aeiou]|hour|honor|honest|heir|8|1[18](\D|$))`)
	consonantSound  = regexp.MustCompile(`^(uni[^mn]|us[aeu]|uti|eu|on(e|ce)\b)`)
	articleAtTheEnd = regexp.MustCompile(`(?:(?:^|[^\pL-])(an?)|(?:^|[.:?!(] ?|\n)(An?)) $`)
	smallWords      = []string{"a", "an", "and", "as", "at", "by", "for", "in", "of", "on", "or", "the", "to"}
)

// plural leaves alone a name that is plural already.
func plural(name string) string {
	head, rest := name, ""
	if at := qualifier.FindStringIndex(name); at != nil {
		head, rest = name[:at[0]], name[at[0]:]
	}
	switch {
	case consonantAndY.MatchString(head):
		head = strings.TrimSuffix(head, "y") + "ies"
	case strings.HasSuffix(head, "sis"):
		head = strings.TrimSuffix(head, "is") + "es"
	case sibilant.MatchString(head):
		head += "es"
	case !strings.HasSuffix(head, "s"):
		head += "s"
	}
	return head + rest
}

func isCapitalized(word string) bool {
	first, _ := utf8.DecodeRuneInString(word)
	return unicode.IsUpper(first)
}

// isInitials reports whether a name starts with a word such as UAAL.
func isInitials(name string) bool {
	_, size := utf8.DecodeRuneInString(name)
	return isCapitalized(name) && isCapitalized(name[size:])
}

// article is "a" or "an", by the sound that a name starts with. Initials are read letter by letter.
func article(name string) string {
	lower := strings.ToLower(name)
	vowel := vowelSound.MatchString(lower) && !consonantSound.MatchString(lower)
	if isInitials(name) {
		vowel = strings.ContainsAny(name[:1], "AEFHILMNORSX")
	}
	if vowel {
		return "an"
	}
	return "a"
}

// isTitle reports whether each of several words has a capital, but for the small ones.
func isTitle(text string) bool {
	words := strings.Fields(text)
	return len(words) > 1 && !slices.ContainsFunc(words, func(word string) bool { return !isCapitalized(word) && !slices.Contains(smallWords, word) })
}

// casedLike gives a new name the capitals that the text has given to the old one.
func casedLike(found, old, name string) string {
	switch {
	case found == old:
		return name
	case found == strings.ToUpper(found) && !isInitials(old):
		return strings.ToUpper(name)
	case isTitle(found):
		words := strings.Fields(name)
		for i, word := range words {
			if i == 0 || !slices.Contains(smallWords, word) {
				words[i] = english.Capital(word)
			}
		}
		return strings.Join(words, " ")
	case isCapitalized(found):
		return english.Capital(name)
	}
	return name
}

// midSentence is a name without the capital that starts a sentence.
func midSentence(name string) string {
	if isInitials(name) || isTitle(name) {
		return name
	}
	_, size := utf8.DecodeRuneInString(name)
	return strings.ToLower(name[:size]) + name[size:]
}
