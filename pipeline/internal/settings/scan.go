package settings

import (
	"cmp"
	"strconv"
	"strings"
)

// place is where a key first appears. The TOML library keeps neither this nor a number's digits.
type place struct {
	offset, line int
	raw          string
}

// statement is a table's heading, or a key and its value outside any inline table.
type statement struct {
	path       string
	start, end int
}

func child(path, key string) string     { return path + "\x00" + key }
func element(path string, i int) string { return path + "\x01" + strconv.Itoa(i) }

// longestPath bounds nesting, in which the TOML library's memory grows with the square.
const longestPath = 1000

// scanner walks TOML text. What it finds has meaning only when the text is valid.
type scanner struct {
	text       string
	tooDeep    int // the line that passes longestPath, where the walk stops
	at, line   int
	places     map[string]place
	values     map[string]statement // the extent of each single value
	statements []statement
	lengths    map[string]int // of each array of tables so far
}

func scan(text string) *scanner {
	s := &scanner{text: text, line: 1, values: map[string]statement{}, places: map[string]place{}, lengths: map[string]int{}}
	table := ""
	for s.skipBlanks(); s.at < len(s.text); s.skipBlanks() {
		start, path := s.at, ""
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
			path = s.pair(table)
		}
		s.statements = append(s.statements, statement{cmp.Or(path, table), start, s.at})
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

func (s *scanner) skipBlanks() {
	for s.at < len(s.text) {
		switch s.text[s.at] {
		case ' ', '\t', '\r', '\n':
			s.advance(1)
		case '#':
			s.until("\n")
		default:
			return
		}
	}
}

func (s *scanner) mark(path string) {
	if len(path) > longestPath {
		s.tooDeep, s.at = s.line, len(s.text)
	}
	if _, seen := s.places[path]; !seen {
		s.places[path] = place{offset: s.at, line: s.line}
	}
}

func (s *scanner) key(path string) string {
	for {
		s.skipBlanks()
		name, quoted := s.quoted()
		if !quoted {
			name = s.until(" \t.=]")
		}
		path = child(path, name)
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

func (s *scanner) pair(table string) (path string) {
	path = s.key(table)
	s.accept("=")
	s.value(path)
	return path
}

func (s *scanner) value(path string) {
	s.skipBlanks()
	s.mark(path)
	start := s.at
	if _, quoted := s.quoted(); quoted {
		s.values[path] = statement{path, start, s.at}
		return
	}
	switch {
	case s.accept("["):
		for i := 0; s.more("]"); i++ {
			s.value(element(path, i))
		}
	case s.accept("{"):
		for s.more("}") {
			s.pair(path)
		}
	default:
		found := s.places[path]
		found.raw = strings.TrimSpace(s.until(",]}#\n"))
		s.places[path], s.values[path] = found, statement{path, start, start + len(found.raw)}
	}
}

func (s *scanner) more(closer string) bool {
	s.skipBlanks()
	s.accept(",")
	s.skipBlanks()
	return s.at < len(s.text) && !s.accept(closer)
}
