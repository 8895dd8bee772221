// Package spelling tells when two ids, or two codes, are one that has been written in two ways.
package spelling

import "strings"

// WholeCode is a code without the .0 or .00 that a spreadsheet gives to a whole number.
func WholeCode(code string) string {
	if !strings.HasSuffix(code, "0") {
		return code
	}
	point := strings.IndexAny(code, ".,")
	if point > 0 && len(code)-point <= 3 && strings.Trim(code[point+1:], "0") == "" && strings.Trim(code[:point], "0123456789") == "" {
		return code[:point]
	}
	return code
}

// SameCode reports whether two codes differ only in case, or as 1 and 1.0 do.
func SameCode(a, b string) bool { return strings.EqualFold(WholeCode(a), WholeCode(b)) }

// BareID is an id without its leading zeros, which Excel drops.
func BareID(id string) string { return strings.TrimLeft(id, "0") }

// LooseID is what remains of an id without its case, punctuation and leading zeros.
func LooseID(id string) string {
	return BareID(strings.Map(func(r rune) rune {
		if r < '0' || r == '_' {
			return -1
		}
		return r
	}, strings.ToUpper(id)))
}
