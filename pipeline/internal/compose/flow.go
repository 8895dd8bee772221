package compose

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/document"
)

// flow handles a line outside any exhibit.
func (c *composer) flow(n *node, s scope) {
	if n.directive == "" {
		c.text(n, s)
		return
	}
	c.endParagraph()
	switch n.directive {
	case "section", "appendix", "technical", "front":
		c.startSection(n, s)
	case "exhibit", "chart", "highlights":
		if block := c.table(n, s); block != nil {
			c.add(n, block)
		}
	case "item":
		c.warnOfMarkdown(n)
		c.startParagraph(n).Number = 1 // until numberItems counts them
		c.inline(n, s, n.text, c.paragraph)
	case "picture":
		c.picture(n, s)
	case "signatures":
		c.add(n, &document.Signatures{Signers: c.signers})
	case "glossary":
		c.add(n, &document.Glossary{})
	case "pagebreak":
		c.add(n, &document.PageBreak{})
	default:
		c.problems.Add(n.at, fmt.Sprintf("@%s stands outside an exhibit", n.directive), "Move it between @exhibit and @end.")
	}
}

// open is the section that is being written, or nil before the first.
func (c *composer) open() *document.Section {
	if len(c.sections) == 0 {
		return nil
	}
	return &c.sections[c.current]
}

func (c *composer) add(n *node, block document.Block) {
	section := c.open()
	if section == nil {
		c.problems.Add(n.at, "this comes before the first section", "Start one above it: @section ID | Title")
		return
	}
	section.Blocks = append(section.Blocks, block)
}

func (c *composer) text(n *node, s scope) {
	c.warnOfMarkdown(n)
	marker, rest, _ := strings.Cut(n.text, " ")
	switch {
	case n.text == "":
		c.endParagraph()
	case marker == "#" || marker == "##":
		c.endParagraph()
		c.add(n, &document.Heading{Level: len(marker), Text: c.plain(n, s, rest)})
	case marker == "-":
		p := c.startParagraph(n)
		p.Bullet, p.Inner = true, n.indent > 0 // until numberItems sees what it follows
		c.inline(n, s, rest, c.paragraph)
	case c.paragraph == nil:
		c.inline(n, s, n.text, c.startParagraph(n))
	default:
		// A conditional clause may be followed by its sentence's punctuation.
		isPunctuation := slices.Contains([]string{".", ",", ";", ":"}, marker)
		if before := c.paragraph.Text(); before != "" && !strings.HasSuffix(before, "\n") && !isPunctuation {
			c.paragraph.add(document.Span{Text: " "})
		}
		c.inline(n, s, n.text, c.paragraph)
	}
}

func (c *composer) startParagraph(n *node) *prose {
	c.endParagraph()
	c.paragraph = &prose{notes: &footnotes{before: c.noteCount}, ownsNotes: true}
	c.add(n, &c.paragraph.Paragraph)
	return c.paragraph
}

func (c *composer) endParagraph() {
	if p := c.paragraph; p != nil {
		c.mend(p)
		p.Notes = p.notes.notes
		c.noteCount += len(p.Notes)
		c.paragraph = nil
	}
}

func (c *composer) startSection(n *node, s scope) {
	parts := fields(n.text)
	if len(parts) != 2 {
		c.problems.Add(n.at, fmt.Sprintf("@%s needs two fields", n.directive), fmt.Sprintf("Write: @%s ID | Title", n.directive))
		parts = append(parts, "")
	}
	section := document.Section{ID: c.claim(n, s, parts[0]), Title: c.plain(n, s, parts[1]), Front: n.directive == "front"}
	if section.Technical = n.directive == "technical"; section.Technical || n.directive == "appendix" {
		section.Label = appendixWord
	}
	section.Omitted = c.omits(section.ID, c.partName(n, c.id(n, s, parts[0])))
	if !c.nest(n, &section) {
		if c.nested == nil || !c.nested.shortened {
			c.noteCount = 0
		}
		c.sections, c.current = append(c.sections, section), len(c.sections)
	}
}

var wellFormedPart = regexp.MustCompile(`^[a-z][a-z0-9_]{0,99}$`)

func partID(id figure.ID) string { return strings.ReplaceAll(string(id), ".", "_") }

// claim checks the id of a section, exhibit or chart, which also names its file of text.
func (c *composer) claim(n *node, s scope, text string) string {
	id := c.ownPart(c.partName(n, c.id(n, s, text)))
	if first, used := c.places[id]; used && (c.nested != nil || !c.keepApart(id, first, n.at)) {
		c.problems.Add(n.at, fmt.Sprintf("the id %s is already used at %s", id, first), "Choose another.")
	} else if !wellFormedPart.MatchString(id) {
		c.problems.Add(n.at, fmt.Sprintf("%q cannot be the id of a section or exhibit", id), "Use lower-case letters, digits and underscores.")
	}
	c.places[id] = n.at
	return id
}

// finishedSections drops the headings and sections that conditions have left empty.
func (c *composer) finishedSections() []document.Section {
	for i := range c.sections {
		var kept []document.Block
		following := 0 // the level of the heading that comes next; the section's end is above all
		for _, block := range slices.Backward(withoutEmptied(c.sections[i].Blocks)) {
			level := bodyLevel
			if heading, ok := block.(*document.Heading); ok {
				level = heading.Level
			}
			if level == bodyLevel || level < following {
				kept, following = append(kept, block), level
			}
		}
		slices.Reverse(kept)
		numberItems(kept)
		c.sections[i].Blocks = kept
	}
	c.sections = slices.DeleteFunc(c.sections, func(s document.Section) bool { return len(s.Blocks) == 0 })
	return c.sections
}

// bodyLevel ranks content below every heading.
const bodyLevel = 1 << 30
