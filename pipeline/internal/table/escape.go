package table

import (
	"encoding/csv"
	"io"
	"regexp"
	"strings"
	"unicode"
)

// Printable makes a user's text safe for a terminal: control characters, which could move the
// cursor or reverse the line, become visible. Line feeds are kept.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\n':
			return r
		case r == '\t':
			return ' '
		case unicode.IsControl(r), unicode.Is(unicode.Bidi_Control, r):
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// Quote is a user's text for a message: printable, on one line, cut if long, in quotation marks.
func Quote(text string) string {
	const most = 60
	letters := []rune(Printable(strings.ReplaceAll(text[:min(len(text), 4*most+4)], "\n", " ")))
	if len(letters) > most {
		letters = append(letters[:most], '…')
	}
	return `"` + string(letters) + `"`
}

// Writer writes CSV that a spreadsheet opens without running any of it.
type Writer struct {
	csv   *csv.Writer
	cells []string
}

// NewWriter returns a Writer. Call Flush when done.
func NewWriter(w io.Writer) *Writer { return &Writer{csv: csv.NewWriter(w)} }

// Write adds a row. Text that a spreadsheet would take for a formula gains a leading apostrophe,
// which Row.Text removes again. An error is kept for Flush.
func (w *Writer) Write(cells ...string) {
	w.cells = w.cells[:0]
	for _, cell := range cells {
		if cell = Printable(cell); looksLikeFormula(cell) {
			cell = "'" + cell
		}
		w.cells = append(w.cells, cell)
	}
	_ = w.csv.Write(w.cells)
}

// Flush writes what is buffered, and returns the first error met.
func (w *Writer) Flush() error {
	w.csv.Flush()
	return w.csv.Error()
}

var signedNumber = regexp.MustCompile(`^[-+][\d,.]*%?$`)

func looksLikeFormula(cell string) bool {
	cell = trim(cell)
	return cell != "" && strings.IndexByte("=+-@", cell[0]) >= 0 && !signedNumber.MatchString(cell)
}

func unguard(text string) string {
	if rest, guarded := strings.CutPrefix(text, "'"); guarded && looksLikeFormula(rest) {
		return rest
	}
	return text
}
