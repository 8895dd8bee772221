package terms

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// phrase is words to look for.
type phrase struct {
	text    string   // as in the middle of a sentence
	becomes string   // empty for words that are to stay
	by      *setting // that renames it
}

// phrases are looked for together. Where several start at one word, the longest is taken.
type phrases struct {
	byFirstWord map[string][]phrase
}

func firstWord(text string) string {
	if end := strings.IndexFunc(text, func(r rune) bool { return !unicode.IsLetter(r) }); end >= 0 {
		text = text[:end]
	}
	return strings.ToLower(text)
}

// add keeps the first that it is given for the same words.
func (ps *phrases) add(p phrase) {
	if ps.byFirstWord == nil {
		ps.byFirstWord = map[string][]phrase{}
	}
	key := firstWord(p.text)
	p.text = strings.ReplaceAll(p.text, "’", "'")
	ps.byFirstWord[key] = append(ps.byFirstWord[key], p)
	slices.SortStableFunc(ps.byFirstWord[key], func(a, b phrase) int { return cmp.Compare(len(b.text), len(a.text)) })
}

// addBoth adds the singular and the plural.
func (ps *phrases) addBoth(p phrase) {
	ps.add(p)
	if p.text = plural(p.text); p.becomes != "" {
		p.becomes = plural(p.becomes)
	}
	ps.add(p)
}

// phrasesOf lists what renamings reach, those that a line names before those that follow from one.
func phrasesOf(renamings []*setting) phrases {
	var ps phrases
	var stated []phrase
	for _, s := range renamings {
		p := phrase{midSentence(s.key), s.value, s}
		if p.text != s.key { // both are written as headings
			p.becomes = midSentence(s.value)
		}
		if isTitle(s.key) {
			p.text = strings.ToLower(s.key)
		}
		ps.add(p)
		stated = append(stated, p)
	}
	for _, p := range stated {
		ps.addBoth(p)
	}
	for _, p := range stated {
		t, _ := known(p.text)
		inPlural := !slices.ContainsFunc(t.names, func(name string) bool { return folded(name) == folded(p.text) })
		for _, p.text = range t.names {
			if inPlural {
				ps.add(phrase{plural(p.text), p.becomes, p.by})
			} else {
				ps.addBoth(p)
			}
		}
	}
	for _, t := range vocabulary() {
		for _, name := range t.names {
			if t.fixed {
				ps.addBoth(phrase{text: name})
			}
		}
	}
	// A template that already has a new name keeps it, even where that holds an old one.
	for _, p := range stated {
		if strings.Contains(folded(p.becomes), folded(p.text)) || strings.Contains(p.becomes, " ") {
			ps.addBoth(phrase{text: p.becomes})
		}
	}
	return ps
}

// match is a phrase in a text, between two offsets.
type match struct {
	phrase
	from, to int
}

// find lists the whole words that match, in order. It passes over what is shielded, ids and the names of files.
func (ps phrases) find(text string) []match {
	var found []match
	for at := 0; at < len(text); {
		r, size := utf8.DecodeRuneInString(text[at:])
		switch {
		case r == shieldOpens:
			size = max(size, strings.IndexRune(text[at:], shieldCloses))
		case isWordPart(r):
			if m, ok := ps.at(text, at); ok {
				found, size = append(found, m), m.to-at
			} else if size = strings.IndexFunc(text[at:], func(r rune) bool { return !isWordPart(r) }); size < 0 {
				size = len(text)
			}
		}
		at += size
	}
	return found
}

func (ps phrases) at(text string, from int) (match, bool) {
	if before, dotted := strings.CutSuffix(text[:from], "."); dotted {
		if last, _ := utf8.DecodeLastRuneInString(before); isWordPart(last) {
			return match{}, false
		}
	}
	for _, p := range ps.byFirstWord[firstWord(text[from:])] {
		length, ok := prefixLength(text[from:], p.text)
		next, _ := utf8.DecodeRuneInString(strings.TrimPrefix(text[from+length:], "."))
		if ok && !isWordPart(next) {
			return match{p, from, from + length}, true
		}
	}
	return match{}, false
}

func isWordPart(r rune) bool { return unicode.IsLetter(r) || r == '_' }

// prefixLength finds words at the start of a text. Only initials must have their capitals, so that DROP is not "drop".
func prefixLength(text, words string) (int, bool) {
	length, exact := 0, words == strings.ToUpper(words) || isInitials(words) && !strings.Contains(words, " ")
	for _, want := range words {
		r, size := utf8.DecodeRuneInString(text[length:])
		if r != want && (r != '’' || want != '\'') && (exact || unicode.ToLower(r) != unicode.ToLower(want)) {
			return 0, false
		}
		length += size
	}
	return length, true
}
