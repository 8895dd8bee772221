package ledger

import (
	"cmp"
	"strings"
	"unicode"

	"github.com/annuary/annuary/pipeline/plan"
)

// NameInWords makes a label of a name in the settings: early_retirement is Early retirement.
func NameInWords(name string) string {
	letters := []rune(strings.ReplaceAll(name, "_", " "))
	if len(letters) > 0 {
		letters[0] = unicode.ToUpper(letters[0])
	}
	return string(letters)
}

// KeyInWords makes a label of the last part of an id.
func KeyInWords(id string) string {
	return cmp.Or(NameInWords(id[strings.LastIndexByte(id, '.')+1:]), id)
}

// TierLabel is what the report calls a tier.
func TierLabel(t plan.Tier) string { return cmp.Or(t.Label, NameInWords(t.Name)) }

// InSeries joins words as a sentence would: a, b and c.
func InSeries[S ~string](words []S, conjunction string) string {
	var text strings.Builder
	for i, word := range words {
		switch {
		case i == 0:
		case i == len(words)-1:
			text.WriteString(" " + conjunction + " ")
		default:
			text.WriteString(", ")
		}
		text.WriteString(string(word))
	}
	return text.String()
}

// ValuedOn is why no rule can replace a figure that records what the engine was given.
const ValuedOn = "the members have already been valued on it"
