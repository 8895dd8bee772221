package table

import (
	"bufio"
	"bytes"
	"html"
	"io"
	"regexp"
	"strconv"
	"strings"
)

// tagReader steps through the tags of a workbook's large XML parts in bounded memory. encoding/xml
// allocates for each tag, and takes several times as long over a census.
type tagReader struct {
	scanner *bufio.Scanner
	text    []byte // between the last tag and this one
	name    []byte // without its namespace
	rest    []byte // the attributes
	closing bool
	empty   bool // it closes itself
	depth   int
	started bool
}

func newTagReader(r io.Reader) *tagReader {
	t := &tagReader{scanner: bufio.NewScanner(r)}
	t.scanner.Buffer(make([]byte, 64<<10), mostLineBytes)
	t.scanner.Split(t.split)
	return t
}

// split finds the next tag, passing over comments and CDATA, which stay in the text.
func (t *tagReader) split(data []byte, _ bool) (advance int, token []byte, err error) {
	for from := 0; ; {
		open := bytes.IndexByte(data[from:], '<')
		if open < 0 || from+open+1 == len(data) {
			return 0, nil, nil
		}
		if open += from; data[open+1] == '!' {
			ending := "-->"
			if bytes.HasPrefix(data[open:], []byte("<![")) {
				ending = "]]>"
			}
			length := bytes.Index(data[open:], []byte(ending))
			if length < 0 {
				return 0, nil, nil
			}
			from = open + length + len(ending)
			continue
		}
		var quote byte
		for end := open + 1; end < len(data); end++ {
			switch b := data[end]; {
			case b == quote:
				quote = 0
			case quote != 0:
			case b == '"' || b == '\'':
				quote = b
			case b == '>':
				t.text = data[:open]
				return end + 1, data[open+1 : end], nil
			}
		}
		return 0, nil, nil
	}
}

func (t *tagReader) next() bool {
	if !t.scanner.Scan() {
		return false
	}
	tag := t.scanner.Bytes()
	t.closing, t.empty = false, true
	switch {
	case len(tag) == 0 || tag[0] == '?':
	case tag[0] == '/':
		t.closing, t.empty, tag = true, false, tag[1:]
		t.depth--
	case tag[len(tag)-1] == '/':
		tag, t.started = tag[:len(tag)-1], true
	default:
		t.empty, t.started = false, true
		t.depth++
	}
	start, end := 0, 0
	for ; end < len(tag) && tag[end] > ' '; end++ {
		if tag[end] == ':' {
			start = end + 1
		}
	}
	t.name, t.rest = tag[start:end], tag[end:]
	return true
}

// whole reports, once next has returned false, whether the part ended where it should.
func (t *tagReader) whole() bool { return t.scanner.Err() == nil && t.started && t.depth == 0 }

func (t *tagReader) opens(name string) bool  { return !t.closing && string(t.name) == name }
func (t *tagReader) closes(name string) bool { return t.closing && string(t.name) == name }

// attribute takes the next attribute off the tag. The name is nil when there is none.
func (t *tagReader) attribute() (name, value []byte) {
	equals := bytes.IndexByte(t.rest, '=')
	if equals < 0 {
		return nil, nil
	}
	name, quoted := bytes.TrimSpace(t.rest[:equals]), bytes.TrimSpace(t.rest[equals+1:])
	if len(quoted) == 0 {
		return nil, nil
	}
	end := bytes.IndexByte(quoted[1:], quoted[0])
	if end < 0 {
		return nil, nil
	}
	t.rest = quoted[end+2:]
	return name, quoted[1 : end+1]
}

// richText joins the runs of the string that has just opened, without their phonetic guides.
func (t *tagReader) richText(element string) string {
	text, phonetic := "", false
	for open := !t.empty; open && t.next() && !t.closes(element); {
		switch {
		case string(t.name) == "rPh":
			phonetic = !t.closing && !t.empty
		case t.closes("t") && !phonetic && len(text) < mostLineBytes:
			text += t.content()
		}
	}
	return trim(text)
}

var (
	markup         = regexp.MustCompile(`(?s)<!--.*?-->|<!\[CDATA\[.*?]]>`)
	escapedControl = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)
)

// content is the text before this tag, unescaped.
func (t *tagReader) content() string {
	text := string(t.text)
	if !strings.ContainsAny(text, "<&_") {
		return strings.ToValidUTF8(text, "\ufffd")
	}
	text = markup.ReplaceAllStringFunc(text, func(m string) string {
		if data, ok := strings.CutPrefix(m, "<![CDATA["); ok {
			return html.EscapeString(strings.TrimSuffix(data, "]]>"))
		}
		return ""
	})
	return escapedControl.ReplaceAllStringFunc(strings.ToValidUTF8(html.UnescapeString(text), "\ufffd"), func(m string) string {
		code, _ := strconv.ParseUint(m[2:6], 16, 16)
		return string(rune(code))
	})
}
