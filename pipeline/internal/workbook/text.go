package workbook

import (
	"strings"
	"unicode"
	"unicode/utf16"

	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/typography"
)

// printable replaces what XML cannot hold, or a reader cannot see, with a space.
func printable(text string) string {
	if isPlain(text) {
		return text
	}
	return strings.Map(func(r rune) rune {
		if r != '\n' && unicode.IsControl(r) || r == 0xFFFE || r == 0xFFFF {
			return ' '
		}
		return r
	}, text)
}

func isPlain(text string) bool {
	for i := range len(text) {
		if text[i] < ' ' || text[i] > '~' {
			return false
		}
	}
	return true
}

// oneLine is printable text without line breaks or runs of spaces.
func oneLine(text string) string { return strings.Join(strings.Fields(printable(text)), " ") }

// clip shortens text to a length in UTF-16 units, as Excel counts, at a space if one is near.
func clip(text string, limit int) string {
	length := 0
	for i, r := range text {
		if length += utf16.RuneLen(r); length > limit {
			if space := strings.LastIndexByte(text[:i+1], ' '); space > i/2 {
				return text[:space]
			}
			return text[:i]
		}
	}
	return text
}

var raised = strings.NewReplacer("0", "⁰", "1", "¹", "2", "²", "3", "³", "4", "⁴", "5", "⁵", "6", "⁶", "7", "⁷", "8", "⁸", "9", "⁹", ",", " ")

// marked puts footnote marks after text.
func marked(text, marks string) string {
	if marks == "" {
		return text
	}
	return text + raised.Replace(marks)
}

func noteText(note document.Note) string {
	return typography.Joined(" ", marked("", note.Mark), note.Text)
}

func draftMark(d *document.Document) string {
	if d.Draft {
		return "DRAFT"
	}
	return ""
}

// boldWidth is how much wider bold text is.
const boldWidth = 1.09

// measure estimates the width of text in the units of a column, erring high.
func measure(text string) float64 {
	var width float64
	for _, r := range text {
		switch {
		case r <= unicode.MaxASCII:
			width += asciiWidths[r]
		case r >= 0x2E80: // ideographs and pictures
			width += 2
		default:
			width += wideLetter
		}
	}
	return width
}

const wideLetter = 1.45

var asciiWidths = func() (widths [unicode.MaxASCII + 1]float64) {
	for r := range widths {
		widths[r] = 1.08
	}
	for _, r := range "mw%ABCDEFGHIJKLMNOPQRSTUVWXYZ" {
		widths[r] = wideLetter
	}
	for _, r := range " .,iltfr()" {
		widths[r] = 0.58
	}
	return widths
}()

// lineCount estimates the lines that text wraps to in a width.
func lineCount(text string, width float64) int {
	width = max(1, width)
	if float64(len(text)+1)*wideLetter <= width && !strings.Contains(text, "\n") {
		return 1
	}
	lines := 0
	for paragraph := range strings.SplitSeq(text, "\n") {
		lines++
		if measure(paragraph) <= width {
			continue
		}
		used := 0.0
		for word := range strings.FieldsSeq(paragraph) {
			length := measure(word)
			if used > 0 && used+length > width {
				lines, used = lines+1, 0
			}
			for ; length > width; length -= width {
				lines++
			}
			used += length + asciiWidths[' ']
		}
	}
	return lines
}

// textWidth is the column width that holds text on one line, even in bold.
func textWidth(text string) float64 { return float64(measure(text)*boldWidth) + 1.5 }

func longestWord(text string) float64 {
	var width float64
	for word := range strings.FieldsSeq(text) {
		width = max(width, textWidth(word))
	}
	return width
}
