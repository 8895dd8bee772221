package table

import (
	"regexp"
	"strings"

	"github.com/annuary/annuary/pipeline/internal/diag"
)

// A fixed-width file may start and end with a record that is about the file, and fits no layout.

var (
	namedTrailer = regexp.MustCompile(`(?i)^\W*((trailer|trlr?|eof)([^a-z]|$)|end of (file|data|report))`)
	codedTrailer = regexp.MustCompile(`^(T|9{6})[\d .]*$`)
)

// cutTrailer takes off a last line that is a trailer: one that starts as no other line does, and is
// named so, or else has a trailer's code and is the shortest.
func cutTrailer(text string) (rest, trailer string) {
	rest = text[:strings.LastIndexByte(strings.TrimRight(text, " \r\n"), '\n')+1]
	trailer = trim(text[len(rest):])
	named, coded := namedTrailer.MatchString(trailer), codedTrailer.FindStringSubmatch(trailer)
	if rest == "" || !named && coded == nil {
		return text, ""
	}
	for line := range strings.Lines(rest) {
		if line = trim(line); line == "" {
			continue
		}
		if named && namedTrailer.MatchString(line) || !named && (strings.HasPrefix(line, coded[1]) || len(line) <= len(trailer)) {
			return text, ""
		}
	}
	return rest, trailer
}

// Trailer is the control record that ends a fixed-width file, which a scan passes over. It may be empty.
func (s *Sheet) Trailer() (line int, text string) {
	if f, ok := s.rows.(*fixedWidth); ok && f.trailer != "" {
		return lineAt(f.text, len(f.text)), f.trailer
	}
	return 0, ""
}

// SkippedRecords lists the lines that the Spec skips, and that look like those below them.
func (s *Sheet) SkippedRecords() (records diag.List) {
	if f, ok := s.rows.(*fixedWidth); ok {
		for i, text := range f.skipped {
			if f.looksLikeRecord(lineOf(text, f.inBytes)) {
				records.Add(diag.Position{File: s.Name, Line: i + 1}, "the line is skipped, and has numbers in the same columns as the lines below it", "")
			}
		}
	}
	return records
}

// looksLikeRecord wants a number wherever every line has one, and no words where they have only numbers.
func (f *fixedWidth) looksLikeRecord(line fixedLine) bool {
	numbers := false
	for i, span := range f.layout {
		switch field, s := line.field(span), f.fields[i]; {
		case s.numerals == 0 || s.numerals < s.filled:
		case isNumeral(field):
			numbers = true
		case trim(field) != "" || s.filled == f.lines:
			return false
		}
	}
	return numbers
}
