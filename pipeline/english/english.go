// Package english holds the small rules of wording that every stage shares: lists, capitals, and a
// label from a name.
package english

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// Series joins words as a sentence would: a, b and c.
func Series[S ~string](words []S, conjunction string) string {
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

// Capital makes the first character a capital, if it is a letter.
func Capital(text string) string {
	_, size := utf8.DecodeRuneInString(text)
	return strings.ToUpper(text[:size]) + text[size:]
}

// Sentence is Capital for a phrase that may open with brackets, as a formula in words does.
func Sentence(text string) string {
	rest := strings.TrimLeft(text, "(")
	return text[:len(text)-len(rest)] + Capital(rest)
}

// MidSentence takes the capital off a label that is to stand within a sentence. It leaves that of a
// name, such as DROP or Social Security.
func MidSentence(label string) string {
	first, rest, _ := strings.Cut(label, " ")
	initial, size := utf8.DecodeRuneInString(first)
	next, _ := utf8.DecodeRuneInString(rest)
	if size == 0 || unicode.IsUpper(next) || strings.ContainsFunc(first[size:], unicode.IsUpper) {
		return label
	}
	return string(unicode.ToLower(initial)) + label[size:]
}

// Spaced reads a name in the settings as words: early_retirement is early retirement.
func Spaced(name string) string { return strings.ReplaceAll(name, "_", " ") }

// Label makes a label of a name in the settings: early_retirement is Early retirement.
func Label(name string) string { return Capital(Spaced(name)) }
