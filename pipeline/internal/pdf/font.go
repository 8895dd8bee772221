package pdf

import (
	"fmt"
	"math"
	"strings"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationsansbold"
	"codeberg.org/go-fonts/liberation/liberationsansbolditalic"
	"codeberg.org/go-fonts/liberation/liberationsansitalic"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"golang.org/x/text/unicode/norm"

	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/typography"
)

// face is a weight and slant of the one typeface. bold|italic is both.
type face uint8

const (
	regular face = iota
	bold
	italic
	boldItalic
	faceCount
)

func (f face) file() []byte {
	return [...][]byte{
		liberationsansregular.TTF, liberationsansbold.TTF, liberationsansitalic.TTF, liberationsansbolditalic.TTF,
	}[f]
}

// substitute stands in for a character that the font lacks.
const substitute = '□'

// metrics gives the widths of a face's characters, in ems.
type metrics struct {
	name string
	file []byte
	// spare is the built-in face, which lends a firm's font the characters that it lacks.
	spare    *metrics
	borrowed map[rune]bool

	font   *sfnt.Font
	buffer sfnt.Buffer
	ascii  [unicode.MaxASCII]float64
	others map[rune]float64
}

const lacking = -1

func metricsOf(f face, own *document.Typeface) (*metrics, error) {
	builtIn, err := newMetrics("LiberationSans", f.file(), nil)
	if own == nil || err != nil {
		return builtIn, err
	}
	return newMetrics(firmFont, own.Files[f], builtIn)
}

func newMetrics(name string, file []byte, spare *metrics) (*metrics, error) {
	parsed, err := sfnt.Parse(file)
	if err != nil {
		return nil, fmt.Errorf("cannot read the font: %w", err)
	}
	m := &metrics{name: name, file: file, spare: spare, borrowed: map[rune]bool{}, font: parsed, others: map[rune]float64{}}
	for r := range m.ascii {
		m.ascii[r] = m.holder(rune(r)).lookUp(rune(r))
	}
	return m, nil
}

func (m *metrics) advance(r rune) float64 {
	if r < unicode.MaxASCII {
		return m.ascii[r]
	}
	width, known := m.others[r]
	if !known {
		width = m.holder(r).lookUp(r)
		m.others[r] = width
	}
	return width
}

// holder is the font that prints a character.
func (m *metrics) holder(r rune) *metrics {
	if m.spare != nil && m.lookUp(r) == lacking {
		return m.spare
	}
	return m
}

// lookUp rounds a width to the thousandth of an em, as the PDF records it.
func (m *metrics) lookUp(r rune) float64 {
	if r == '\u00a0' {
		r = ' ' // as it is drawn
	}
	glyph, err := m.font.GlyphIndex(&m.buffer, r)
	if err != nil || glyph == 0 || r > 0xFFFF {
		return lacking
	}
	em := m.font.UnitsPerEm()
	width, err := m.font.GlyphAdvance(&m.buffer, glyph, fixed.Int26_6(em), font.HintingNone)
	if err != nil {
		return lacking
	}
	return math.Round(1000*float64(width)/float64(em)) / 1000
}

// printable is the gate that all text passes: fpdf prints a missing glyph as a blank, and panics on
// invalid UTF-8 and on characters above U+FFFF. Newlines are kept.
func (t *typesetter) printable(text string, f face) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r > '~' || r == '\'' || r == '"' }) {
		return text
	}
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\n', r == '\u00a0':
			return r
		case r == '\u202f', r == '\u2007':
			return '\u00a0'
		case r == '\r', unicode.In(r, unicode.Cf, unicode.Variation_Selector):
			return -1
		case unicode.IsSpace(r):
			return ' '
		case !unicode.IsControl(r) && t.fonts[f].advance(r) != lacking:
			return r
		case r == '\u2010', r == '\u2011':
			return '-'
		}
		if !t.lacking[r] {
			t.lacking[r] = true
			t.warn("the PDF's font has no %#U, so %c stands in for it, first in %.60q; use another character", r, substitute, text)
		}
		return substitute
	}, norm.NFC.String(typography.Curled(text)))
}

// advance is the width of text that is already printable.
func (t *typesetter) advance(text string, s style) float64 {
	m, ems := t.fonts[s.face], 0.0
	for _, r := range text {
		ems += m.advance(r)
	}
	return ems * s.size
}
