package pdf

import (
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/annuary/annuary/pipeline/internal/typography"
)

// style is how text looks.
type style struct {
	face   face
	size   float64
	colour colour
	rise   float64 // above the baseline
}

// raised is the style of a footnote's mark beside text in s.
func (s style) raised() style {
	return style{size: s.size * 0.68, colour: s.colour, rise: s.size * 0.33}
}

// run is text in one style.
type run struct {
	text  string
	style style
	to    *anchor
	width float64  // set by wrap
	owner *element // set by element.reads
}

// line is runs that fit a measure.
type line struct {
	runs    []run
	width   float64
	midWord bool // its last word goes on in the next line
}

func plain(text string, s style) []run { return []run{{text: text, style: s}} }

func marked(text, marks string, s style) []run {
	if marks == "" {
		return plain(text, s)
	}
	return []run{{text: text, style: s}, {text: "\u00a0" + marks, style: s.raised()}}
}

// slack forgives the rounding in a measure that was worked out from the text's own width.
const slack = 0.01

// wrap breaks runs into lines at spaces, after hyphens between letters, and at newlines. Only a word
// that is wider than the measure is broken anywhere else.
func (t *typesetter) wrap(runs []run, measure float64) []line {
	w := wrapper{t: t, measure: measure + slack}
	for _, r := range runs {
		text := t.printable(r.text, r.style.face)
		for text != "" {
			end := nextBreak(text)
			if r.to != nil && r.to.url == "" && !strings.ContainsAny(text, " \n") {
				end = len(text) // "Exhibit III-K" stays whole
			}
			switch r.text, text = text[:end], text[end:]; r.text {
			case "\n":
				w.endWord()
				w.endLine()
			case " ":
				w.endWord()
				r.width = t.advance(" ", r.style)
				w.space = r
			default:
				r.width = t.advance(r.text, r.style)
				w.word = append(w.word, r)
				if text != "" {
					w.endWord()
				}
			}
		}
	}
	w.endWord()
	if len(w.line.runs) > 0 {
		w.endLine()
	}
	return w.lines
}

// nextBreak is the length of the space, newline or word that text starts with.
func nextBreak(text string) int {
	previous := ' '
	for i, r := range text {
		switch r {
		case '\n':
			return max(i, 1)
		case ' ':
			if !typography.Inseparable(text[:i], text[i+1:]) {
				return max(i, 1)
			}
		case '-', '/':
			if next, _ := utf8.DecodeRuneInString(text[i+1:]); i > 2 && unicode.IsLetter(previous) && unicode.IsLetter(next) {
				return i + 1
			}
		}
		previous = r
	}
	return len(text)
}

type wrapper struct {
	t       *typesetter
	measure float64
	lines   []line
	line    line
	space   run   // before the word, if it has any text
	word    []run // a word may change style, as one with a footnote's mark does
}

func (w *wrapper) endWord() {
	if len(w.word) == 0 {
		return
	}
	width := 0.0
	for _, r := range w.word {
		width += r.width
	}
	if len(w.line.runs) > 0 && w.line.width+w.space.width+width > w.measure {
		w.line.midWord = w.space.text == ""
		w.endLine()
	}
	if len(w.line.runs) > 0 && w.space.text != "" {
		w.add(w.space)
	}
	for _, r := range w.word {
		if width <= w.measure {
			w.add(r)
		} else {
			w.addByLetter(r)
		}
	}
	w.word, w.space = w.word[:0], run{}
}

func (w *wrapper) addByLetter(r run) {
	for _, letter := range r.text {
		r.text = string(letter)
		r.width = w.t.advance(r.text, r.style)
		if len(w.line.runs) > 0 && w.line.width+r.width > w.measure {
			w.line.midWord = true
			w.endLine()
		}
		w.add(r)
	}
}

func (w *wrapper) add(r run) {
	w.line.width += r.width
	if n := len(w.line.runs) - 1; n >= 0 && w.line.runs[n].style == r.style && w.line.runs[n].to == r.to {
		w.line.runs[n].text += r.text
		w.line.runs[n].width += r.width
		return
	}
	w.line.runs = append(w.line.runs, r)
}

func (w *wrapper) endLine() {
	w.lines, w.line = append(w.lines, w.line), line{}
}

// single sets text on one line, however long.
func (t *typesetter) single(text string, s style) line {
	text = strings.ReplaceAll(t.printable(text, s.face), "\n", " ")
	width := t.advance(text, s)
	return line{runs: []run{{text: text, style: s, width: width}}, width: width}
}

// abridged sets text on at most n lines, ending in an ellipsis if it needs more. It is for text
// that is printed in full elsewhere.
func (t *typesetter) abridged(text string, s style, measure float64, n int) []line {
	lines := t.wrap(plain(text, s), measure)
	if len(lines) <= n {
		return lines
	}
	ellipsis := t.single("…", s)
	lines = t.wrap(plain(text, s), measure-ellipsis.width)[:n]
	lines[n-1] = line{runs: append(lines[n-1].runs, ellipsis.runs...), width: lines[n-1].width + ellipsis.width}
	return lines
}

// extent is the narrowest measure that breaks no word, and the narrowest that breaks no line.
func (t *typesetter) extent(runs []run) (word, whole float64) {
	current := 0.0
	for _, r := range runs {
		for text := t.printable(r.text, r.style.face); text != ""; {
			end := nextBreak(text)
			current += t.advance(text[:end], r.style)
			word = max(word, current)
			if end < len(text) || text == " " {
				current = 0
			}
			text = text[end:]
		}
	}
	return word, widest(t.wrap(runs, math.Inf(1)))
}

func widest(lines []line) float64 {
	width := 0.0
	for _, l := range lines {
		width = max(width, l.width)
	}
	return width
}

// alignment is the share of a line that lies left of the point where it is put.
type alignment float64

const (
	flushLeft  alignment = 0
	centred    alignment = 0.5
	flushRight alignment = 1
)

// put sets a line on a baseline.
func (s *strip) put(l line, x, y float64, a alignment) {
	x -= float64(l.width * float64(a))
	for i, r := range l.runs {
		if r.text != "" {
			if r.owner != nil && i == len(l.runs)-1 && !l.midWord {
				r.text += " " // or a screen reader would run the word into the next line's first
			}
			s.labels = append(s.labels, label{at: point{x, y - r.style.rise}, text: r.text, style: r.style, owner: r.owner})
		}
		if r.to != nil {
			s.links = append(s.links, link{point{x, y - r.style.size}, r.width, r.style.size * 1.3, r.to, r.owner})
			if r.to.url != "" { // colour alone is how a cross-reference looks
				s.rule(x, x+r.width, y+1.5, 0.4, r.style.colour)
			}
		}
		x += r.width
	}
}

// putLines sets lines downward from top, and returns where they end.
func (s *strip) putLines(lines []line, x, top, leading float64, a alignment) float64 {
	for _, l := range lines {
		s.put(l, x, top+baseline(leading), a)
		top += leading
	}
	return top
}

// baseline is how far down a line of this leading its text sits.
func baseline(leading float64) float64 { return float64(leading * 0.75) }

// stack makes a strip of each line.
func stack(lines []line, x, leading float64) []*strip {
	strips := make([]*strip, len(lines))
	for i, l := range lines {
		strips[i] = &strip{height: leading}
		strips[i].put(l, x, baseline(leading), flushLeft)
	}
	return strips
}
