package table

import (
	"html"
	"regexp"
	"strconv"
	"strings"
)

// tagReader steps through the tags of a workbook's large XML parts in bounded memory. encoding/xml
// allocates for each tag, and takes several times as long over a census.
type tagReader struct {
	*unpacker
	unread  string
	text    string // between the last tag and this one
	name    string // without its namespace
	rest    string // the attributes
	closing bool
	empty   bool // it closes itself
	depth   int
	started bool
	ended   bool // every chunk has been taken
}

// cut takes the next tag off what is unread, passing over comments and CDATA, which stay in the text.
func (t *tagReader) cut() (tag string, ok bool) {
	data := t.unread
	for from := 0; ; {
		open := strings.IndexByte(data[from:], '<')
		if open < 0 || from+open+1 == len(data) {
			return "", false
		}
		if open += from; data[open+1] == '!' {
			ending := "-->"
			if strings.HasPrefix(data[open:], "<![") {
				ending = "]]>"
			}
			length := strings.Index(data[open:], ending)
			if length < 0 {
				return "", false
			}
			from = open + length + len(ending)
			continue
		}
		var quote byte
		for end := open + 1; end < len(data); end++ {
			switch b := data[end]; {
			case b > '>':
			case b == quote:
				quote = 0
			case quote != 0:
			case b == '"' || b == '\'':
				quote = b
			case b == '>':
				t.text, t.unread = data[:open], data[end+1:]
				return data[open+1 : end], true
			}
		}
		return "", false
	}
}

func (t *tagReader) next() bool {
	tag, ok := t.cut()
	for ; !ok; tag, ok = t.cut() {
		if len(t.unread) > mostLineBytes {
			return false
		}
		chunk, more := t.unpacker.next()
		if t.unread, t.ended = t.unread+chunk, !more; t.ended {
			return false
		}
	}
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
func (t *tagReader) whole() bool { return t.ended && t.unpacker.whole() && t.started && t.depth == 0 }

func (t *tagReader) opens(name string) bool  { return !t.closing && t.name == name }
func (t *tagReader) closes(name string) bool { return t.closing && t.name == name }

// attribute takes the next attribute off the tag. The name is empty when there is none.
func (t *tagReader) attribute() (name, value string) {
	name, quoted, _ := strings.Cut(t.rest, "=")
	if quoted = strings.TrimSpace(quoted); quoted == "" {
		return "", ""
	}
	end := strings.IndexByte(quoted[1:], quoted[0])
	if end < 0 {
		return "", ""
	}
	t.rest = quoted[end+2:]
	return strings.TrimSpace(name), quoted[1 : end+1]
}

// find takes attributes off the tag as far as the one wanted.
func (t *tagReader) find(wanted string) (value string, ok bool) {
	for name, value := t.attribute(); name != ""; name, value = t.attribute() {
		if name == wanted {
			return value, true
		}
	}
	return "", false
}

// richText joins the runs of the string that has just opened, without their phonetic guides.
func (t *tagReader) richText(element string) string {
	text, phonetic := "", false
	for open := !t.empty; open && t.next() && !t.closes(element); {
		switch {
		case t.name == "rPh":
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
	text := t.text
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
