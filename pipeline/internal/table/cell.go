package table

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Cell is one value of a table, without the spaces around it.
type Cell struct {
	Text string
	// Stored is set for a workbook's number, whose decimal mark is a point in any country.
	Stored bool
	// ShortYear is set for a workbook's date that is shown without its century.
	ShortYear bool
	// Formula is set for a workbook's cell that holds one.
	Formula bool
}

// source yields a file's rows from the top, blank ones included. The cells are reused.
type source interface {
	scan(yield func(line int, cells []Cell) bool) error
}

// Missing reports whether the cell is empty or says that there is no value.
func (c Cell) Missing() bool {
	if c.Text == "" {
		return true
	}
	if isDigit(c.Text[0]) || len(c.Text) > len("not applicable") {
		return false
	}
	for _, word := range missingWords {
		if len(word) == len(c.Text) && strings.EqualFold(word, c.Text) {
			return true
		}
	}
	return false
}

var missingWords = []string{
	"n/a", "#n/a", "na", "n.a.", "<na>", "nan", "nat", "null", "(null)", `\n`, "none", ".", "?", "unknown", "unk",
	"missing", "(blank)", "not reported", "not available", "not applicable",
}

// IsSpreadsheetError reports whether text is what a spreadsheet shows for a failed formula, or for
// a number too wide for its column.
func IsSpreadsheetError(text string) bool {
	return strings.HasPrefix(text, "#") && (strings.HasPrefix(text, "####") ||
		slices.Contains([]string{"#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!", notCalculated}, text))
}

// SpreadsheetRemedy says what to do about such a cell.
const SpreadsheetRemedy = "Open the file in Excel, let it calculate, correct the formula or widen the column, and save it again."

// Key is what remains of a header or a code when case, spacing and punctuation are set aside.
func Key(text string) string {
	plain := 0
	for plain < len(text) && text[plain]-'a' < 26 {
		plain++
	}
	if plain == len(text) {
		return text
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, text)
}

// Tidy gives a name one spelling: accents composed, and each run of spaces or line ends one space.
func Tidy(text string) string {
	return norm.NFC.String(strings.Join(strings.FieldsFunc(text, isPadding), " "))
}

// SameName reports whether two names differ only in case and spacing.
func SameName(a, b string) bool { return strings.EqualFold(Tidy(a), Tidy(b)) }

// PlainDashes turns the dashes and hyphens of a word processor into the keyboard's.
var PlainDashes = strings.NewReplacer("\u2010", "-", "\u2011", "-", "\u2012", "-", "\u2013", "-", "\u2014", "-", "\u2212", "-").Replace

func trim(text string) string {
	if text == "" || (isPlain(text[0]) && isPlain(text[len(text)-1])) {
		return text
	}
	return strings.TrimFunc(text, isPadding)
}

func isPlain(b byte) bool { return b > ' ' && b < utf8.RuneSelf }

func isPadding(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' }

const digits = "0123456789"

func isDigit(b byte) bool { return b-'0' <= 9 }

func allDigits(text string) bool {
	for i := range len(text) {
		if !isDigit(text[i]) {
			return false
		}
	}
	return text != ""
}

func isBlank(cells []Cell) bool {
	for _, c := range cells {
		if c.Text != "" {
			return false
		}
	}
	return true
}

// isComment wants a space after the #, which also starts #N/A and "#2 Fire District".
func isComment(text string) bool {
	rest := strings.TrimLeft(text, "#")
	return len(rest) < len(text) && rest != "" && (rest[0] == ' ' || rest[0] == '\t')
}

// isCommentRow takes a bare # for a comment only where nothing follows it.
func isCommentRow(cells []Cell) bool {
	first := cells[0].Text
	return isComment(first) || (first == "#" && isBlank(cells[1:]))
}

var (
	groupedCode = regexp.MustCompile(`^(\d{1,3}(?:[,. ']\d{3})+|\d+)(?:[.,]00?)?$`)
	ungroup     = strings.NewReplacer(",", "", ".", "", " ", "", "'", "")
)

// Code is Tidy for an id or a key, and undoes a spreadsheet's formatting of it as an amount.
func Code(text string) string {
	text = Tidy(strings.TrimPrefix(text, "'"))
	if match := groupedCode.FindStringSubmatch(text); match != nil {
		return ungroup.Replace(match[1])
	}
	return text
}
