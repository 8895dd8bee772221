package compose

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/formula"
)

// rowVariable is the name of the bare $ in a column's pattern.
const rowVariable = ""

// expand replaces each $x with its item's id. An empty id, such as this year's, takes a dot with it.
func (c *composer) expand(n *node, s scope, text string) string {
	expanded := ""
	for {
		before, rest, found := strings.Cut(text, "$")
		if !found {
			return expanded + text
		}
		name := variableName(rest)
		id := string(c.item(n, s, name).ID)
		if text = rest[len(name):]; strings.HasPrefix(text, ".") {
			if text = text[1:]; id != "" {
				id += "."
			}
		} else if id == "" {
			before = strings.TrimSuffix(before, ".")
		}
		expanded += before + id
	}
}

// variableName is the name that a text starts with: a lower-case letter, then letters, digits and underscores.
func variableName(text string) string {
	for i := range len(text) {
		if c := text[i]; (c < 'a' || c > 'z') && (i == 0 || (c < 'A' || c > 'Z') && (c < '0' || c > '9') && c != '_') {
			return text[:i]
		}
	}
	return text
}

func (c *composer) item(n *node, s scope, name string) figure.Item {
	item, ok := s.variables[name]
	if !ok {
		if everywhere := c.b.List("variable." + figure.ID(name)); len(everywhere) == 1 { // such as $last
			return everywhere[0]
		}
		c.problems.Add(n.at, fmt.Sprintf("$%s is not set here", name), diag.Suggest(name, slices.Collect(maps.Keys(s.variables))))
	}
	return item
}

func (c *composer) id(n *node, s scope, text string) figure.ID {
	return figure.ID(strings.Trim(c.expand(n, s, strings.TrimSpace(text)), "."))
}

func (c *composer) exists(id figure.ID) bool {
	_, isWord := c.b.Word(id)
	return isWord || len(c.b.List(id)) > 0 || c.b.Has(id)
}

// figure returns a figure that must exist, or nil once the problem is recorded.
func (c *composer) figure(n *node, id figure.ID) *figure.Figure {
	c.noteMention(n, id)
	f := c.b.Figure(id)
	if f == nil && !c.b.Has(id) {
		c.problems.Add(n.at, "unknown id "+string(id), c.b.Suggest(id))
	}
	return f
}

func (c *composer) holds(n *node, s scope) bool {
	condition, err := formula.Parse(c.formula(n, s, n.text))
	c.problems.MergeAt(n.at, err)
	if err != nil {
		return false
	}
	for _, name := range condition.Names() {
		if !strings.HasPrefix(name, hasPrefix) {
			c.ask(n, figure.ID(name))
		}
	}
	return c.test(n, condition)
}

func (c *composer) test(n *node, condition *formula.Node) bool {
	args := condition.Args
	switch op := condition.Op; {
	case op == formula.Name && strings.HasPrefix(condition.Text, hasPrefix):
		return c.prints(n, c.partName(n, figure.ID(strings.TrimPrefix(condition.Text, hasPrefix))))
	case op == formula.Name:
		return c.exists(figure.ID(condition.Text))
	case op == formula.Not:
		return !c.test(n, args[0])
	case op == formula.And:
		return c.test(n, args[0]) && c.test(n, args[1])
	case op == formula.Or:
		return c.test(n, args[0]) || c.test(n, args[1])
	case (op == formula.Equal || op == formula.NotEqual) && args[1].Op == formula.Quoted:
		return c.compareWord(n, figure.ID(args[0].Text), args[1].Text) == (op == formula.Equal)
	}
	return c.sign(n, condition.String()) != 0
}

func (c *composer) sign(n *node, text string) int {
	value, err := c.b.Evaluate(text)
	c.problems.MergeAt(n.at, err)
	if parsed, err := formula.Parse(text); err == nil {
		for _, name := range parsed.Names() {
			c.noteMention(n, figure.ID(name))
		}
	}
	return value.Sign()
}
