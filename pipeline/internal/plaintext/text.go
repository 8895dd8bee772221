package plaintext

import (
	"strings"
	"unicode"

	eastasian "golang.org/x/text/width"

	"github.com/annuary/annuary/pipeline/internal/table"
)

const proseWidth = 100

var lineBreaks = strings.NewReplacer("\n", " ", "\r", " ", "\u2028", " ", "\u2029", " ")

// harmless is text on one line, without anything that a terminal would obey rather than show.
func harmless(text string) string { return table.Printable(lineBreaks.Replace(text)) }

// width counts the terminal columns that text fills.
func width(text string) int {
	columns := 0
	for _, r := range text {
		if r < unicode.MaxASCII {
			columns++
			continue
		}
		switch kind := eastasian.LookupRune(r).Kind(); {
		case unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf):
		case kind == eastasian.EastAsianWide, kind == eastasian.EastAsianFullwidth:
			columns += 2
		default:
			columns++
		}
	}
	return columns
}

func padRight(text string, columns int) string {
	return text + strings.Repeat(" ", max(columns-width(text), 0))
}

// wrap fills lines with text, hanging them from lead.
func wrap(text, lead string) []string {
	var lines []string
	indent := strings.Repeat(" ", width(lead))
	for part := range strings.SplitSeq(text, "\n") {
		line := ""
		for word := range strings.FieldsFuncSeq(harmless(part), func(r rune) bool { return r == ' ' }) {
			if line != "" && len(indent)+width(line)+1+width(word) > proseWidth {
				lines, lead, line = append(lines, lead+line), indent, ""
			}
			if line != "" {
				line += " "
			}
			line += word
		}
		lines, lead = append(lines, strings.TrimRight(lead+line, " ")), indent
	}
	return lines
}

// palette styles text when it is true.
type palette bool

func (p palette) bold(text string) string   { return p.styled("1", text) }
func (p palette) faint(text string) string  { return p.styled("2", text) }
func (p palette) accent(text string) string { return p.styled("1;34", text) }

func (p palette) styled(code, text string) string {
	if !p || text == "" {
		return text
	}
	return "\x1b[" + code + "m" + text + "\x1b[0m"
}
