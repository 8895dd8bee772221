package compose

import (
	"errors"
	"fmt"
	"io/fs"
	"regexp"
	"strings"
)

var templateName = regexp.MustCompile(`^[\w-]+$`)

func (c *composer) include(n *node, s scope, handle handler) {
	if _, has := c.places["glossary"]; has && n.text == "glossary" && n.isBuiltIn() {
		return // the folder wrote a glossary of its own
	}
	if t := c.included(n); t != nil {
		defer c.resumeAfter(c.current)
		c.run(t.nodes, s, handle)
	}
}

// included is the template that an @include names, or nil once any problem is recorded.
func (c *composer) included(n *node) *template {
	name := strings.TrimSuffix(n.text, ".tmpl")
	if !templateName.MatchString(name) {
		c.problems.Add(n.at, fmt.Sprintf("%q is not a template's name", n.text), "Name a file in the folder's templates/, without a path.")
		return nil
	}
	if n.isFolders() && c.own.HasTemplate(name) {
		name = OwnTemplate + name
	}
	t, err := c.load(name)
	switch {
	case err != nil:
		c.problems.MergeAt(n.at, err)
	case t == nil && n.directive != "include?":
		c.problems.Add(n.at, "there is no template "+name, fmt.Sprintf("Add templates/%s.tmpl to the valuation folder, or correct the name.", name))
	}
	return t
}

// load parses a template once. It gives nil for one that does not exist.
func (c *composer) load(name string) (*template, error) {
	if t, loaded := c.templates[name]; loaded {
		return t, nil
	}
	file, text, err := c.source(name)
	switch {
	case err == nil:
		c.templates[name] = parse(file, text, &c.problems)
		c.noteOwn(name, file, text)
	case errors.Is(err, fs.ErrNotExist):
		c.templates[name] = nil
	default:
		return nil, err
	}
	return c.templates[name], nil
}
