package pdf

import (
	"bytes"
	"encoding/binary"
	"errors"
	"maps"
	"slices"
	"strings"

	"golang.org/x/image/font/sfnt"
)

const firmFont = "Firm"

// Font is what a usable font file says of itself.
type Font struct {
	Family       string
	Bold, Italic bool
	// UnevenDigits is set when the digits differ in width, so that columns of numbers are ragged.
	UnevenDigits bool
}

var errDamagedFont = errors.New("is damaged, or is not a TrueType font")

// otherFormats are told by a file's first bytes.
var otherFormats = map[string]string{
	"OTTO": "has PostScript outlines, which cannot be embedded",
	"ttcf": "is a collection of several fonts",
	"wOFF": "is compressed for the web (WOFF)",
	"wOF2": "is compressed for the web (WOFF2)",
}

// CheckFont lets an unusable font be reported with the other faults of the input. Its error goes on
// from the file's name.
func CheckFont(file []byte) (Font, error) {
	const (
		restricted, usage, notInPart = 0x0002, 0x000F, 0x0300 // of OS/2's fsType
		isBold, isItalic             = 1, 2                   // of head's macStyle
		semibold                     = 600
	)
	if cause, other := otherFormats[string(file[:min(4, len(file))])]; other {
		return Font{}, errors.New(cause)
	}
	m, err := newMetrics(firmFont, file, nil)
	head, metrics := fontTable(file, "head"), fontTable(file, "OS/2")
	if err != nil || len(head) < 54 || len(metrics) < 10 || fontTable(file, "glyf") == nil {
		return Font{}, errDamagedFont
	}
	switch rights := binary.BigEndian.Uint16(metrics[8:]); {
	case rights&usage == restricted || rights&notInPart != 0:
		return Font{}, errors.New("is marked by its maker as not to be embedded in documents")
	case fontTable(file, "fvar") != nil:
		return Font{}, errors.New("is a variable font, which holds many weights")
	case strings.ContainsFunc("0123456789aeiouAEIOU ", func(r rune) bool { return m.lookUp(r) == lacking }):
		return Font{}, errors.New("lacks the digits or the Latin letters")
	case !tryFont(m):
		return Font{}, errDamagedFont
	}
	family, _ := m.font.Name(&m.buffer, sfnt.NameIDFamily) // a font without a name still prints
	styles := binary.BigEndian.Uint16(head[44:])
	return Font{
		Family: family, Bold: styles&isBold != 0 || binary.BigEndian.Uint16(metrics[4:]) >= semibold, Italic: styles&isItalic != 0,
		UnevenDigits: strings.ContainsFunc("123456789", func(r rune) bool { return m.advance(r) != m.advance('0') }),
	}, nil
}

// fontTable is nil for a table that is absent or cut short.
func fontTable(file []byte, tag string) []byte {
	const headerLength, entryLength = 12, 16
	if len(file) < headerLength {
		return nil
	}
	entries := file[headerLength:]
	for i := range min(int(binary.BigEndian.Uint16(file[4:])), len(entries)/entryLength) {
		entry := entries[i*entryLength:]
		start, length := int64(binary.BigEndian.Uint32(entry[8:])), int64(binary.BigEndian.Uint32(entry[12:]))
		if bytes.HasPrefix(entry, []byte(tag)) && start+length <= int64(len(file)) {
			return file[start : start+length]
		}
	}
	return nil
}

func (t *typesetter) warnOfBorrowed() {
	for f, m := range t.fonts {
		if len(m.borrowed) > 0 {
			t.warn("the firm's %s font has no %q, which the PDF prints in Liberation Sans instead; to avoid that, choose a font that has them",
				[...]string{"regular", "bold", "italic", "bold italic"}[f], string(slices.Sorted(maps.Keys(m.borrowed))))
		}
	}
}
