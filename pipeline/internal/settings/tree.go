// Package settings reads TOML into typed settings. Each value keeps its file and line, and each
// number its written digits.
package settings

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/BurntSushi/toml"

	"github.com/annuary/annuary/pipeline/internal/diag"
)

// Node is a table, an array or a single value. Nothing changes a node once it is built.
type Node struct {
	At     diag.Position
	keys   []string // of a table, in file order
	fields map[string]*Node
	items  []*Node
	array  bool
	value  any    // as the TOML library decodes it
	raw    string // an unquoted value as it was written
}

// Parse reads one TOML file.
func Parse(name, text string) (*Node, error) {
	scanned := scan(text)
	if scanned.tooDeep > 0 {
		return nil, diag.Problem{At: diag.Position{File: name, Line: scanned.tooDeep}, Cause: "a key is far too long or too deeply nested", Remedy: "Check that this is the right file, and that its brackets are closed."}
	}
	var decoded map[string]any
	if _, err := toml.Decode(text, &decoded); err != nil {
		return nil, syntaxProblem(name, text, err)
	}
	// The library lets a key have both a value and dotted keys under it, and drops one of them.
	if first, again := scanned.twice[0], scanned.twice[1]; again > 0 {
		return nil, diag.Problem{At: diag.Position{File: name, Line: again}, Cause: fmt.Sprintf("this key is already set on line %d", first), Remedy: "Remove one of them, or write both as dotted keys."}
	}
	return build(decoded, "", name, scanned.places), nil
}

func build(value any, path, file string, places map[string]place) *Node {
	n := &Node{At: diag.Position{File: file, Line: places[path].line}}
	switch value := value.(type) {
	case map[string]any:
		n.fields = map[string]*Node{}
		n.keys = slices.Sorted(maps.Keys(value))
		slices.SortStableFunc(n.keys, func(a, b string) int { return places[child(path, a)].offset - places[child(path, b)].offset })
		for _, key := range n.keys {
			n.fields[key] = build(value[key], child(path, key), file, places)
		}
	case []map[string]any:
		n.array = true
		for i, item := range value {
			n.items = append(n.items, build(item, element(path, i), file, places))
		}
	case []any:
		n.array = true
		for i, item := range value {
			n.items = append(n.items, build(item, element(path, i), file, places))
		}
	default:
		n.value, n.raw = value, places[path].raw
	}
	return n
}

// Text is a value in quotes, as if it were written at that position.
func Text(at diag.Position, text string) *Node { return &Node{At: at, value: text} }

// Table is an empty table at that position.
func Table(at diag.Position) *Node { return &Node{At: at, fields: map[string]*Node{}} }

// IsTable reports whether the node is a table, even an empty one. The node may be nil.
func (n *Node) IsTable() bool { return n != nil && n.fields != nil }

// Keys lists a table's keys in file order.
func (n *Node) Keys() []string {
	if n == nil {
		return nil
	}
	return n.keys
}

// Get returns what a path of keys holds, or nil.
func (n *Node) Get(path ...string) *Node {
	for _, key := range path {
		if n == nil {
			break
		}
		n = n.fields[key]
	}
	return n
}

// Strings lists every string under a node.
func (n *Node) Strings() []string {
	if n == nil {
		return nil
	}
	var all []string
	if text, ok := n.value.(string); ok {
		all = append(all, text)
	}
	for _, item := range n.items {
		all = append(all, item.Strings()...)
	}
	for _, key := range n.keys {
		all = append(all, n.fields[key].Strings()...)
	}
	return all
}

// Rewritten returns the table with each string that a key holds, at any depth, replaced.
func (n *Node) Rewritten(rewrite func(keys []string, text string) string) *Node {
	var visit func(n *Node, keys []string) *Node
	visit = func(n *Node, keys []string) *Node {
		next := *n
		if text, ok := n.value.(string); ok {
			next.value = rewrite(keys, text)
		}
		next.fields, next.items = maps.Clone(n.fields), slices.Clone(n.items)
		for i, item := range n.items {
			next.items[i] = visit(item, keys)
		}
		for _, key := range n.keys {
			next.fields[key] = visit(n.fields[key], append(slices.Clip(keys), key))
		}
		return &next
	}
	return visit(n, nil)
}

// With returns the table with one key set, or removed when value is nil.
func (n *Node) With(key string, value *Node) *Node {
	table := &Node{At: n.At, keys: slices.Clone(n.keys), fields: map[string]*Node{}}
	maps.Copy(table.fields, n.fields)
	if value == nil {
		delete(table.fields, key)
		table.keys = slices.DeleteFunc(table.keys, func(k string) bool { return k == key })
		return table
	}
	if table.fields[key] == nil {
		table.keys = append(table.keys, key)
	}
	table.fields[key] = value
	return table
}

// Without returns the table without what a path of keys holds.
func (n *Node) Without(path ...string) *Node {
	switch {
	case n.Get(path...) == nil:
		return n
	case len(path) == 1:
		return n.With(path[0], nil)
	}
	return n.With(path[0], n.Get(path[0]).Without(path[1:]...))
}

// IsFalse reports whether the node is the value that removes a table from an overlay.
func (n *Node) IsFalse() bool { return n.raw == "false" }

// Combine makes one set of changes of two, either of which may be nil. The second's hold where both have one.
func Combine(first, second *Node) *Node {
	if second == nil {
		return first
	}
	if !first.IsTable() || !second.IsTable() {
		return second
	}
	for _, key := range second.keys {
		first = first.With(key, Combine(first.fields[key], second.fields[key]))
	}
	return first
}

// Merge joins the tables of two files; first may be nil. A value that both set is a problem.
func Merge(first, second *Node, problems *diag.List) *Node {
	if first == nil {
		return second
	}
	for _, key := range second.keys {
		mine, theirs := first.fields[key], second.fields[key]
		switch {
		case mine == nil:
			first = first.With(key, theirs)
		case mine.IsTable() && theirs.IsTable():
			first = first.With(key, Merge(mine, theirs, problems))
		default:
			problems.Add(theirs.At, fmt.Sprintf("%s is already set at %s", key, mine.At), "Remove one of them.")
		}
	}
	return first
}

// Overlay returns base with changes made. Tables merge by key, anything else is replaced, and
// false in the place of a table removes it.
func Overlay(base, changes *Node) *Node {
	for _, key := range changes.Keys() {
		was, now := base.fields[key], changes.fields[key]
		switch {
		case was.IsTable() && now.IsTable():
			now = Overlay(was, now)
		case was.IsTable() && now.IsFalse():
			now = nil
		}
		base = base.With(key, now)
	}
	return base
}

func (n *Node) describe() string {
	text, isText := n.value.(string)
	switch {
	case n.IsTable():
		return "a table"
	case n.array:
		return "a list"
	case isText:
		return fmt.Sprintf("%.60q", text)
	}
	return strings.TrimSpace(n.raw)
}
