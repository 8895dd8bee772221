package table

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/annuary/annuary/pipeline/internal/diag"
)

// lineSurvey is what the lines of a fixed-width file have in common. A line that loses or gains a
// character still reads as numbers, so only the other lines can show the fault.
type lineSurvey struct {
	lines  int
	usual  int  // the length of most lines, or 0
	padded bool // lines keep their trailing spaces
	fields []fieldSurvey
}

// fieldSurvey counts the lines that have a value in one span.
type fieldSurvey struct {
	filled, flush int // flush lines have a digit in its last place
	numerals      int
	leftPadded    bool // a number starts with a space or a needless zero
}

// chooseWidths counts in bytes if that makes the lines with accents as long as those without.
func (f *fixedWidth) chooseWidths() {
	plain := map[int]bool{}
	var accented []string
	for row := range strings.Lines(f.text) {
		if row = strings.TrimRight(row, "\r\n"); utf8.RuneCountInString(row) == len(row) {
			plain[len(row)] = true
		} else {
			accented = append(accented, row)
		}
	}
	if delete(plain, 0); len(plain) == 0 {
		plain[slices.MaxFunc(f.layout, func(a, b Span) int { return a.To - b.To }).To] = true
	}
	var bytes, characters bool
	for _, row := range accented {
		asBytes, asCharacters := plain[len(row)], plain[utf8.RuneCountInString(row)]
		bytes, characters = bytes || (asBytes && !asCharacters), characters || (asCharacters && !asBytes)
	}
	// Lines of many lengths could match by chance.
	f.undecided = len(accented) > 0 && (bytes == characters || len(plain) > len(f.layout))
	f.inBytes = bytes && !f.undecided
}

func (f *fixedWidth) survey() {
	f.fields = make([]fieldSurvey, len(f.layout))
	lengths := map[int]int{}
	for row := range strings.Lines(f.text) {
		line := lineOf(row, f.inBytes)
		if trim(line.text) == "" {
			continue
		}
		lengths[line.length()]++
		f.lines, f.padded = f.lines+1, f.padded || strings.HasSuffix(line.text, " ")
		for i, span := range f.layout {
			field, s := line.field(span), &f.fields[i]
			if trim(field) == "" {
				continue
			}
			if s.filled++; line.length() >= span.To && isDigit(field[len(field)-1]) {
				s.flush++
			}
			if isNumeral(field) {
				s.numerals++
				s.leftPadded = s.leftPadded || field[0] == ' ' || (field[0] == '0' && len(field) > 1 && isDigit(field[1]))
			}
		}
	}
	for length, count := range lengths {
		// Of two lengths with half the lines each, the longer is whole.
		if 2*count >= f.lines {
			f.usual = max(f.usual, length)
		}
	}
}

func isNumeral(field string) bool {
	return strings.Trim(field, digits+" .,-/$") == "" && strings.ContainsAny(field, digits)
}

// checkLine refuses a line that is surely cut short, and notes one that may be shifted.
func (f *fixedWidth) checkLine(line fixedLine, at diag.Position) error {
	if f.undecided && line.letters != nil {
		asBytes := fixedLine{text: line.text}
		if i := slices.IndexFunc(f.layout, func(s Span) bool {
			return isNumeral(line.field(s)) && trim(line.field(s)) != trim(asBytes.field(s))
		}); i >= 0 {
			f.doubts.Add(at, fmt.Sprintf("%s is read as %s, and would be %s if the line's accents were padded in bytes",
				f.layout[i].Name, Quote(trim(line.field(f.layout[i]))), Quote(trim(asBytes.field(f.layout[i])))), "")
			return nil
		}
	}
	// Where trailing spaces are dropped, a line may end with any field, or within a word.
	length, explained := line.length(), !f.padded && !isDigit(line.text[len(line.text)-1])
	for i, span := range f.layout {
		if length < span.From || length > span.To {
			continue
		}
		field, s := line.field(span), f.fields[i]
		if length < span.To && isNumeral(field) && s.leftPadded && 2*s.flush >= s.filled {
			return diag.Problem{At: at,
				Cause:  fmt.Sprintf("the line ends at character %d, partway through %s, %s, which other lines fill to character %d", length, span.Name, Quote(field), span.To),
				Remedy: "The file is cut short, or the line has lost characters: export or copy it again."}
		}
		explained = !f.padded && (length == span.To || !isNumeral(field))
	}
	if f.usual > 0 && length != f.usual && !explained && (length < f.usual || trim(line.field(Span{From: f.usual + 1, To: length})) != "") {
		f.doubts.Add(at, fmt.Sprintf("the line has %d characters, and most have %d", length, f.usual), "")
	}
	return nil
}
