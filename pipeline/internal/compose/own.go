package compose

import (
	"fmt"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/formula"
)

// Where a name of the user's is also a built-in one, the user's templates mean the user's, and the
// built-in templates mean the built-in one.

// OwnTemplate starts the name by which a Source is asked for a folder's template that stands beside the built-in one.
const OwnTemplate = "own/"

func (n *node) isFolders() bool { return n.at.File != "" && !n.isBuiltIn() && !diag.InFirm(n.at) }

// meant is the figure, word or list that a line means by an id.
func (c *composer) meant(n *node, id figure.ID) figure.ID {
	if c.own == nil || !n.isFolders() {
		return id
	}
	return c.own.Figure(id)
}

func (c *composer) figureID(n *node, s scope, text string) figure.ID {
	return c.meant(n, c.id(n, s, text))
}

// formula is a line's formula in the ids that it means. One that does not parse is left for its user to report.
func (c *composer) formula(n *node, s scope, text string) string {
	if text = c.expand(n, s, text); len(c.own.Warnings()) == 0 || !n.isFolders() {
		return text
	}
	parsed, err := formula.Parse(text)
	if err != nil {
		return text
	}
	return parsed.Rename(func(name string) string { return string(c.own.Figure(figure.ID(name))) }).String()
}

// partName is the section, exhibit or chart that a line means by an id.
func (c *composer) partName(n *node, id figure.ID) string {
	name := partID(id)
	if c.ownParts[name] && !n.isBuiltIn() {
		return "own_" + name
	}
	return name
}

// keepApart reports whether just one of two parts with the same id is built in. The user's has
// another id from the next pass on.
func (c *composer) keepApart(id string, first, second diag.Position) bool {
	if strings.HasPrefix(first.File, BuiltIn) {
		first, second = second, first
	}
	if strings.HasPrefix(first.File, BuiltIn) || !strings.HasPrefix(second.File, BuiltIn) {
		return false
	}
	c.ownParts[id] = true
	c.b.Warn(first, fmt.Sprintf("%s is also the id of a built-in section or exhibit, so yours goes by own_%[1]s", id), "Rename it so, here and in your references to it.")
	return true
}
