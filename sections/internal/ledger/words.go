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
