package table

import (
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const (
	byteOrderMark = "\ufeff"
	endOfFileMark = "\x1a" // DOS and mainframe transfers still write it
	saveAsUTF8    = "Save it again as UTF-8 text (in Excel, CSV UTF-8)."
)

// DecodeText turns a text file in UTF-8, UTF-16 or Windows-1252, with any line ending, into
// UTF-8 with line feeds and no byte-order mark. The name is for messages.
func DecodeText(name string, raw []byte) (string, error) {
	text, err := decode(name, string(raw))
	return strings.ReplaceAll(text, "\r\n", "\n"), err
}

// decode leaves CR LF in place, which spares a copy of most censuses.
func decode(name, raw string) (string, error) {
	text, err := toUTF8(name, raw)
	if err != nil {
		return "", err
	}
	text = strings.TrimLeft(text, byteOrderMark)
	end := len(strings.TrimRight(text, endOfFileMark+" \r\n"))
	if mark := strings.Index(text[end:], endOfFileMark); mark >= 0 {
		text = text[:end+mark]
	}
	if at := strings.IndexByte(text, 0); at >= 0 {
		return "", problem(name, lineAt(text, at), "the file is damaged or is not text: it holds a zero byte", saveAsUTF8)
	}
	if returns := strings.Count(text, "\r"); returns > 0 && returns != strings.Count(text, "\r\n") {
		text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text)
	}
	return text, nil
}

func toUTF8(name, raw string) (string, error) {
	if wide := wideEncoding(raw); wide != nil {
		text, err := wide.NewDecoder().String(raw)
		if err != nil || len(raw)%2 != 0 {
			return "", problem(name, 0, "the file is UTF-16 text that is cut short", "Export or copy it again.")
		}
		return text, nil
	}
	if utf8.ValidString(raw) {
		return raw, nil
	}
	if firstBad, mostlyUTF8 := surveyUTF8(raw); mostlyUTF8 {
		return "", problem(name, lineAt(raw, firstBad), "the file is UTF-8, but this line is in another encoding",
			"Retype the accented letters on this line. "+saveAsUTF8)
	}
	if at := foreignRun(raw); at >= 0 {
		return "", problem(name, lineAt(raw, at), "this line is not UTF-8, UTF-16 or Windows-1252", saveAsUTF8)
	}
	return charmap.Windows1252.NewDecoder().String(raw)
}

// foreignRun finds a byte that Windows-1252 lacks, or more different accents in a row than a
// Western word has, as Cyrillic and Asian code pages give. It returns -1 when there is neither.
func foreignRun(raw string) int {
	const mostAccents = 3
	run := make([]byte, 0, mostAccents+1)
	for at := range len(raw) {
		switch b := raw[at]; {
		case b < utf8.RuneSelf || b == 0xa0:
			run = run[:0]
		case charmap.Windows1252.DecodeByte(b) == utf8.RuneError:
			return at
		case !slices.Contains(run, b):
			if run = append(run, b); len(run) > mostAccents {
				return at
			}
		}
	}
	return -1
}

// wideEncoding recognizes UTF-16 by its mark or, without one, by the zero half of Latin letters.
func wideEncoding(raw string) encoding.Encoding {
	var zeros [2]int
	sample := raw[:min(len(raw), 512)]
	for i := range len(sample) {
		if sample[i] == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case strings.HasPrefix(raw, "\xff\xfe\x00\x00"), strings.HasPrefix(raw, "\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case strings.HasPrefix(raw, "\xff\xfe"), zeros[1] > len(sample)/4 && zeros[0] <= zeros[1]/8:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case strings.HasPrefix(raw, "\xfe\xff"), zeros[0] > len(sample)/4 && zeros[1] <= zeros[0]/8:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

// surveyUTF8 tells damaged UTF-8 from Windows-1252, whose accents rarely form a UTF-8 sequence.
func surveyUTF8(raw string) (firstBad int, mostlyUTF8 bool) {
	good, bad := 0, 0
	for at := 0; at < len(raw); {
		_, size := utf8.DecodeRuneInString(raw[at:])
		switch {
		case size > 1:
			good++
		case raw[at] >= utf8.RuneSelf:
			if bad++; bad == 1 {
				firstBad = at
			}
		}
		at += size
	}
	return firstBad, good >= bad || strings.HasPrefix(raw, byteOrderMark)
}

func lineAt(text string, offset int) int { return 1 + strings.Count(text[:offset], "\n") }
