package settings

import (
	"strconv"
	"strings"

	"github.com/BurntSushi/toml"
)

// place is where a key first appears. The TOML library keeps neither this nor a number's digits.
type place struct {
	offset, line int
	raw          string
	list         bool // its value is between square brackets
}

// extent is a stretch of the text.
type extent struct{ start, end int }

// statement is a table's heading, or a key with its value.
type statement struct {
	extent
	path   string
	after  int  // where the statement, comma or brace before it ends: only blanks and comments follow
	inline bool // it is inside braces
	comma  int  // the place of the comma that follows it inside braces, or 0
}

// A path quotes its keys and closes its brackets, so one path starts with another only when it lies under it.
func child(path, key string) string     { return path + strconv.Quote(key) }
func element(path string, i int) string { return path + "[" + strconv.Itoa(i) + "]" }

// longestPath bounds nesting, in which the TOML library's memory grows with the square.
const longestPath = 1500

// scanner walks TOML text. What it finds has meaning only when the text is valid.
type scanner struct {
	text       string
	tooDeep    int    // the line that passes longestPath, where the walk stops
	twice      [2]int // the lines of the first key that is given a value when it already has one
	at, line   int
	places     map[string]place
	values     map[string]extent // of each single value
	statements []statement       // in the order that they end
	lengths    map[string]int    // of each array of tables so far
}

func scan(text string) *scanner {
	s := &scanner{text: text, line: 1, values: map[string]extent{}, places: map[string]place{}, lengths: map[string]int{}}
	// The library passes over a byte-order mark.
	_ = s.accept("\ufeff") || s.accept("\xff\xfe") || s.accept("\xfe\xff")
	table := ""
	for after := s.at; s.skipBlanks(); after = s.at {
		start := s.at
		switch {
		case s.accept("[["):
			array := s.key("")
			table = element(array, s.lengths[array])
			s.lengths[array]++
			s.mark(table)
			s.accept("]]")
		case s.accept("["):
			table = s.key("")
			s.accept("]")
		default:
			pair := s.pair(table, after)
			s.statements = append(s.statements, pair)
			continue
		}
		s.statements = append(s.statements, statement{extent: extent{start, s.at}, path: table, after: after})
	}
	return s
}

func (s *scanner) advance(n int) string {
	passed := s.text[s.at:min(s.at+n, len(s.text))]
	s.at += len(passed)
	s.line += strings.Count(passed, "\n")
	return passed
}

func (s *scanner) accept(token string) bool {
	found := strings.HasPrefix(s.text[s.at:], token)
	if found {
		s.advance(len(token))
	}
	return found
}

// until passes at least one byte, so that no input can stall the walk.
func (s *scanner) until(stops string) string {
	n := strings.IndexAny(s.text[s.at:], stops)
	if n < 0 {
		n = len(s.text)
	}
	return s.advance(max(n, 1))
}

// skipBlanks passes spaces and comments, and reports whether any text is left.
func (s *scanner) skipBlanks() bool {
	for s.at < len(s.text) {
		switch s.text[s.at] {
		case ' ', '\t', '\r', '\n':
			s.advance(1)
		case '#':
			s.until("\n")
		default:
			return true
		}
	}
	return false
}

func (s *scanner) mark(path string) {
	if len(path) > longestPath {
		s.tooDeep, s.at = s.line, len(s.text)
	}
	if _, seen := s.places[path]; !seen {
		s.places[path] = place{offset: s.at, line: s.line}
	}
}

func (s *scanner) setAgain(path string) {
	if s.twice == [2]int{} {
		s.twice = [2]int{s.places[path].line, s.line}
	}
}

func (s *scanner) key(path string) string {
	for {
		s.skipBlanks()
		if path = child(path, s.name()); s.places[path].list {
			s.setAgain(path)
		}
		s.mark(path)
		if s.skipBlanks(); !s.accept(".") {
			return path
		}
		if n := s.lengths[path]; n > 0 {
			path = element(path, n-1)
		}
	}
}

func (s *scanner) quoted() (string, bool) {
	for _, quote := range []string{`"""`, `'''`, `"`, `'`} {
		if !s.accept(quote) {
			continue
		}
		start := s.at
		for s.at < len(s.text) && !strings.HasPrefix(s.text[s.at:], quote) {
			if s.advance(1) == `\` && quote[0] == '"' {
				s.advance(1)
			}
		}
		text := s.text[start:s.at]
		s.accept(quote)
		// A long string may end with up to two quotes of its own.
		_ = len(quote) == 3 && s.accept(quote[:1]) && s.accept(quote[:1])
		return text, true
	}
	return "", false
}

// name reads one part of a key.
func (s *scanner) name() string {
	start := s.at
	name, quoted := s.quoted()
	switch {
	case !quoted:
		return s.until(" \t\r\n.=]")
	case strings.Contains(name, `\`):
		var unescaped struct{ Name string }
		if _, err := toml.Decode("Name = "+s.text[start:s.at], &unescaped); err == nil {
			return unescaped.Name
		}
	}
	return name
}

func (s *scanner) pair(table string, after int) statement {
	start := s.at
	path := s.key(table)
	if s.places[path].offset < start {
		s.setAgain(path)
	}
	s.accept("=")
	s.value(path)
	return statement{extent: extent{start, s.at}, path: path, after: after}
}

func (s *scanner) value(path string) {
	s.skipBlanks()
	s.mark(path)
	start := s.at
	if _, quoted := s.quoted(); quoted {
		s.values[path] = extent{start, s.at}
		return
	}
	switch {
	case s.accept("["):
		found := s.places[path]
		found.list = true
		s.places[path] = found
		for i := 0; s.skipBlanks() && !s.accept("]"); i++ {
			s.value(element(path, i))
			s.comma()
		}
	case s.accept("{"):
		for after := s.at; s.skipBlanks() && !s.accept("}"); after = s.at {
			pair := s.pair(path, after)
			pair.inline, pair.comma = true, s.comma()
			s.statements = append(s.statements, pair)
		}
	default:
		found := s.places[path]
		if found.raw = strings.TrimRight(s.until(",]}#\n"), " \t\r\n"); found.raw != "" {
			s.at = start + len(found.raw)
		}
		s.places[path], s.values[path] = found, extent{start, s.at}
	}
}

// comma passes a comma, if one comes next, and gives its place.
func (s *scanner) comma() int {
	if s.skipBlanks(); s.accept(",") {
		return s.at - 1
	}
	return 0
}
