package sections

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
)

// nameInWords makes a label of a name in the settings: early_retirement is Early retirement.
func nameInWords(name string) string {
	letters := []rune(strings.ReplaceAll(name, "_", " "))
	if len(letters) > 0 {
		letters[0] = unicode.ToUpper(letters[0])
	}
	return string(letters)
}

// keyInWords makes a label of the last part of an id.
func keyInWords(id string) string {
	return cmp.Or(nameInWords(id[strings.LastIndexByte(id, '.')+1:]), id)
}

func joinGiven(separator string, parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), separator)
}
