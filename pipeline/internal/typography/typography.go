// Package typography holds the rules for printed text that do not depend on a font or a page.
package typography

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// Curled gives straight apostrophes and quotation marks their printed forms. A string that a formula
// compares, as in tier = "b", stays as it must be typed.
func Curled(text string) string {
	if !strings.ContainsAny(text, `'"`) {
		return text
	}
	var out strings.Builder
	for i := 0; i < len(text); i++ {
		before, after := text[:i], text[i+1:]
		switch text[i] {
		case '\'':
			// Text can start with the possessive of a name that is set in another style.
			possessive := i == 0 && strings.HasPrefix(after+" ", "s ")
			out.WriteString(either(opens(before, after) && !possessive, "‘", "’"))
		case '"':
			if quoted, rest, closed := strings.Cut(after, `"`); closed && opens(before, after) && compared(before, rest) {
				out.WriteString(`"` + quoted + `"`)
				i += len(quoted) + 1
				continue
			}
			out.WriteString(either(opens(before, after), "“", "”"))
		default:
			out.WriteByte(text[i])
		}
	}
	return out.String()
}

func either(first bool, a, b string) string {
	if first {
		return a
	}
	return b
}

// opens reports whether a quotation mark between two texts starts a quotation.
func opens(before, after string) bool {
	previous, _ := utf8.DecodeLastRuneInString(" " + before[max(len(before)-utf8.UTFMax, 0):])
	next, _ := utf8.DecodeRuneInString(after + " ")
	return (unicode.IsSpace(previous) || strings.ContainsRune("([—"+comparisons, previous)) && !unicode.IsSpace(next)
}

const comparisons = "=≠<>≤≥"

func compared(before, after string) bool {
	previous, _ := utf8.DecodeLastRuneInString(strings.TrimSpace(before))
	next, _ := utf8.DecodeRuneInString(strings.TrimSpace(after))
	return strings.ContainsRune(comparisons, previous) || strings.ContainsRune(comparisons, next)
}

// Inseparable reports whether a word must share a line with the text after it: "June 30",
// "Chapter 78", "$2.6 billion".
func Inseparable(word, rest string) bool {
	if word == "" || rest == "" {
		return false
	}
	if isDigit(word[len(word)-1]) {
		return strings.HasPrefix(rest, "million") || strings.HasPrefix(rest, "billion")
	}
	if !isDigit(rest[0]) {
		return false
	}
	switch word {
	case "January", "February", "March", "April", "May", "June", "July", "August", "September", "October", "November", "December",
		"Chapter", "Statement", "GASB", "ASOP", "fiscal":
		return true
	}
	return false
}

func isDigit(b byte) bool { return b >= '0' && b <= '9' }

// Joined joins the parts that are not empty.
func Joined(separator string, parts ...string) string {
	var kept []string
	for _, part := range parts {
		if part != "" {
			kept = append(kept, part)
		}
	}
	return strings.Join(kept, separator)
}
