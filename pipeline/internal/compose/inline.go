package compose

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/annuary/annuary/pipeline/internal/document"
)

// prose gathers spans. What a figure, word or label supplies is never read as markup.
type prose struct {
	document.Paragraph
	bold, italic bool
	notes        *footnotes
	ownsNotes    bool
	gaps         map[int]gap // by span
}

// footnotes numbers the notes of an exhibit or a paragraph as they are first cited.
type footnotes struct {
	before int // marks already used in the section
	notes  []document.Note
}

func (f *footnotes) mark(note document.Note) string {
	i := slices.IndexFunc(f.notes, func(other document.Note) bool { return other.Text == note.Text })
	if i < 0 {
		i = len(f.notes)
		note.Mark = strconv.Itoa(f.before + i + 1)
		f.notes = append(f.notes, note)
	}
	return f.notes[i].Mark
}

func (p *prose) add(span document.Span) {
	span.Bold, span.Italic = p.bold, p.italic
	last := len(p.Spans) - 1
	isPlain := span == document.Span{Text: span.Text, Bold: p.bold, Italic: p.italic}
	switch {
	case span.Text == "":
	case last >= 0 && isPlain && p.Spans[last] == document.Span{Text: p.Spans[last].Text, Bold: p.bold, Italic: p.italic}:
		p.Spans[last].Text += span.Text
	default:
		p.Spans = append(p.Spans, span)
	}
}

// inline adds a line to a paragraph, or else gives the whole of a title, a cell or a note.
func (c *composer) inline(n *node, s scope, text string, p *prose) {
	if c.spans(n, s, text, p); p != c.paragraph {
		c.mend(p)
	}
}

func (c *composer) spans(n *node, s scope, text string, p *prose) {
	for text != "" {
		plain := strings.IndexAny(text, `\{*[`)
		if plain < 0 {
			plain = len(text)
		}
		p.add(document.Span{Text: text[:plain]})
		text = text[plain:]
		text = text[c.markup(n, s, text, p):]
	}
}

// markup handles what starts at a special sign, and returns its length.
func (c *composer) markup(n *node, s scope, text string, p *prose) int {
	switch {
	case text == "":
		return 0
	case text == `\`:
		p.add(document.Span{Text: "\n"})
		return 1
	case text[0] == '\\':
		_, size := utf8.DecodeRuneInString(text[1:])
		p.add(document.Span{Text: text[1 : 1+size]})
		return 1 + size
	case text[0] == '{':
		end := closingBrace(text)
		if end < 0 || s.depth > deepest {
			c.problems.Add(n.at, "a { is not closed on its line", `Add the }, or write \{ for the sign.`)
			return len(text)
		}
		s.depth++
		c.field(n, s, strings.TrimSpace(text[1:end]), p)
		return end + 1
	case strings.HasPrefix(text, "**"):
		p.bold = !p.bold
		return 2
	case text[0] == '*' && (p.italic || len(text) > 1 && text[1] != ' '):
		p.italic = !p.italic
		return 1
	case strings.HasPrefix(text, "[^") && strings.Contains(text, "]"):
		name, _, _ := strings.Cut(text[2:], "]")
		c.footnote(n, s, name, p)
		return len(name) + 3
	}
	p.add(document.Span{Text: text[:1]})
	return 1
}

func closingBrace(text string) int {
	depth := 0
	for i := 0; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case '{':
			depth++
		case '}':
			if depth--; depth == 0 {
				return i
			}
		}
	}
	return -1
}

// linkField does not match a choice that rests on a figure named link.
var linkField = regexp.MustCompile(`^link\s+\pL[^\s?]{3}`)

// field prints what stands between braces.
func (c *composer) field(n *node, s scope, text string, p *prose) {
	if linkField.MatchString(text) {
		c.webLink(n, s, strings.TrimPrefix(text, "link"), p)
		return
	}
	if test, choices, ok := strings.Cut(text, "?"); ok {
		words := fields(choices)
		if len(words) < 2 || len(words) > 3 {
			c.problems.Add(n.at, "a choice needs two or three words", "Write: {id ? rose | fell | did not change}")
			return
		}
		choice := [...]int{1, len(words) - 1, 0}[c.direction(n, s, test)+1]
		c.spans(n, s, words[choice], p)
		return
	}
	if target, ok := strings.CutPrefix(text, "see "); ok {
		c.link(n, c.partName(n, c.id(n, s, target)), p)
		return
	}
	if name, ok := strings.CutPrefix(text, "$"); ok && !strings.ContainsAny(name, ".:") {
		p.add(document.Span{Text: c.item(n, s, name).Label})
		return
	}
	name, formats, _ := strings.Cut(text, ":")
	id := c.figureID(n, s, name)
	if word, ok := c.b.Word(id); ok {
		p.add(document.Span{Text: word})
	} else if f := c.figure(n, id); f != nil {
		p.add(document.Span{Text: c.restyle(n, style{}, formats).inProse(f), Figure: f.ID})
	}
}

var printedDifference = regexp.MustCompile(`^\s*([\w.$]+):([\w,]+) - ([\w.$]+):([\w,]+)\s*$`)

// direction is the sign of a choice's test. Two figures with formats are compared as they are printed,
// so that nothing is said to fall from $2.9 million to $2.9 million.
func (c *composer) direction(n *node, s scope, test string) int {
	found := printedDifference.FindStringSubmatch(test)
	if found == nil {
		return c.sign(n, c.formula(n, s, test))
	}
	a, b := c.figure(n, c.figureID(n, s, found[1])), c.figure(n, c.figureID(n, s, found[3]))
	if a == nil || b == nil || c.restyle(n, style{}, found[2]).inProse(a) == c.restyle(n, style{}, found[4]).inProse(b) {
		return 0
	}
	return a.Value.Cmp(b.Value)
}

func (c *composer) footnote(n *node, s scope, name string, p *prose) {
	note := n.file.notes[name]
	switch {
	case note == nil:
		c.problems.Add(n.at, fmt.Sprintf("the footnote [^%s] has no text", name), fmt.Sprintf("Add a line to this file: [^%s]: text", name))
	case p.notes == nil:
		c.problems.Add(n.at, "a footnote cannot stand here", "Move its mark to a paragraph, or to an exhibit's title, column or line.")
	default:
		if printed := c.note(note, s); printed.Text != "" {
			p.add(document.Span{Text: p.notes.mark(printed), Mark: true})
		}
	}
}

// marked prints text without styles, and lists its footnote marks apart.
func (c *composer) marked(n *node, s scope, text string, notes *footnotes) (plain, marks string) {
	p := prose{notes: notes}
	c.inline(n, s, text, &p)
	for _, span := range p.Spans {
		if span.Mark {
			marks += "," + span.Text
		} else {
			plain += span.Text
		}
	}
	return strings.TrimSpace(plain), strings.TrimPrefix(marks, ",")
}

func (c *composer) plain(n *node, s scope, text string) string {
	plain, _ := c.marked(n, s, text, nil)
	return plain
}

func (c *composer) note(n *node, s scope) document.Note {
	cell := c.textCell(n, s, n.text)
	return document.Note{Text: cell.Text, Spans: cell.Spans}
}
