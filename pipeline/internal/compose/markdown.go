package compose

import (
	"regexp"
	"strings"
)

var (
	markdownLink    = regexp.MustCompile(`(?:^|[^\\!])\[([^\]^][^\]]*)\]\(((?:https?://|mailto:)[^)\s]+)\)`)
	markdownPicture = regexp.MustCompile(`!\[[^\]]*\]\([^)\s]+\)`)
	firstItem       = regexp.MustCompile(`(?:^|: )1[.)] `)
	secondItem      = regexp.MustCompile(`^2[.)] `)
)

// warnOfMarkdown points out the forms of Markdown that a template prints as they are typed.
func (c *composer) warnOfMarkdown(n *node) {
	if n.isBuiltIn() {
		return
	}
	if link := markdownLink.FindStringSubmatch(n.text); link != nil {
		c.b.Warn(n.at, "a Markdown link is printed as it is typed", "Write: {link "+link[2]+" | "+link[1]+`}, or \[ to keep the signs.`)
	}
	if markdownPicture.MatchString(n.text) {
		c.b.Warn(n.at, "a Markdown picture is printed as it is typed", "Write, on a line of its own: @picture FILE | Description")
	}
	if c.paragraph != nil && secondItem.MatchString(n.text) {
		if before := c.paragraph.Text(); firstItem.MatchString(before) && !strings.HasSuffix(before, "\n") {
			c.b.Warn(n.at, "these numbered lines run together as one paragraph", "For a numbered list, start each with @item in place of its number.")
		}
	}
}
