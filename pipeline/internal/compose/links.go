package compose

import (
	"cmp"
	"fmt"
	"maps"
	"net/url"
	"slices"
	"strings"
	"unicode"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/document"
)

// resolve prefers the part of the cost group that is being read to the plan's.
func (c *composer) resolve(target string) string {
	if own := c.ownPart(target); c.names[own] != "" || c.aliases[own] != "" {
		return cmp.Or(c.aliases[own], own)
	}
	return target
}

// link prints a cross-reference.
func (c *composer) link(n *node, target string, p *prose) {
	c.cite(target)
	target = c.resolve(target)
	name, ok := c.names[target]
	switch {
	case ok && c.nested != nil && c.nested.section != "" && target == c.open().ID:
		p.add(document.Span{Text: "this section"})
	case ok && (!c.omitted[target] || c.open() != nil && c.open().Omitted):
		p.add(document.Span{Text: name, Link: target})
	case ok && c.planPrints == nil:
		p.addGap(gap{n, target, "the workbook's " + name})
	case ok: // the workbook does not hold a group's separate report
		p.addGap(gap{n, target, "a part of the valuation that is not printed here"})
	case !c.linking:
		p.add(document.Span{Text: target})
	case c.planOmits[target]:
		p.addGap(gap{n, target, "the plan's workbook"})
	case c.b.group != "" && n.isBuiltIn() && (!c.abridged || c.planPrints[target] || !c.declares(sectionPart, target)):
		// A group's part of a report is shorter than a plan's.
		p.add(document.Span{Text: "the plan's full valuation"})
	case c.abridged && n.isBuiltIn(), !n.isBuiltIn() && (c.declares(sectionPart, target) || c.declares(exhibitPart, target)):
		// A firm's wording serves every client, and not all of them have each part.
		p.addGap(gap{n, target, ""})
	default:
		c.unknownPart(n, target, p)
	}
}

// unknownPart allows that a template which was dropped may have made the id from one of the plan's names.
func (c *composer) unknownPart(n *node, target string, p *prose) {
	cause, known := "this report has no section or exhibit "+target, slices.Sorted(maps.Keys(c.names))
	if _, misspelt := diag.Misspelt(target, known); misspelt || !c.lacksInclude {
		c.problems.Add(n.at, cause, diag.Suggest(target, known))
		return
	}
	c.b.Warn(n.at, cause+", so the reference is left out", "Correct the id, or restore the template that had it and name its section in omit, under [report].")
	p.addGap(gap{n, target, ""})
}

// webLink prints {link ADDRESS | words}. Only a paragraph's can be followed, so any other shows its address.
func (c *composer) webLink(n *node, s scope, text string, p *prose) {
	parts := append(fields(text), "")
	address := parts[0]
	parsed, err := url.Parse(address)
	isWeb := err == nil && (parsed.Scheme == "https" || parsed.Scheme == "http") && parsed.Hostname() != ""
	isMail := err == nil && parsed.Scheme == "mailto" && strings.Contains(parsed.Opaque, "@")
	if !isWeb && !isMail || len(parts) > 3 || strings.ContainsFunc(address, unicode.IsSpace) {
		c.problems.Add(n.at, fmt.Sprintf("%q is not a web address and its words", text),
			"Write: {link https://example.org/page | words}. The address starts with https://, http:// or mailto:, and has no spaces.")
		return
	}
	shown := strings.TrimPrefix(address, "mailto:")
	switch words := c.plain(n, s, parts[1]); {
	case p == c.paragraph:
		p.add(document.Span{Text: cmp.Or(words, shown), URL: inASCII(address)})
	case words == "":
		p.add(document.Span{Text: shown})
	default:
		p.add(document.Span{Text: words + " (" + shown + ")"})
	}
}

// inASCII escapes an address as a PDF requires.
func inASCII(address string) string {
	var escaped strings.Builder
	for _, b := range []byte(address) {
		if b >= unicode.MaxASCII {
			fmt.Fprintf(&escaped, "%%%02X", b)
		} else {
			escaped.WriteByte(b)
		}
	}
	return escaped.String()
}
