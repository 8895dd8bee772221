package settings

import (
	"slices"
	"strings"
)

// These edit the text of a valid file, so that its comments and layout stay as the user wrote them.

func pathOf(keys []string) (path string) {
	for _, key := range keys {
		path = child(path, key)
	}
	return path
}

// Set replaces a single value, where the text has it.
func Set(text, value string, keys ...string) string {
	old, ok := scan(text).values[pathOf(keys)]
	if !ok {
		return text
	}
	return text[:old.start] + value + text[old.end:]
}

// Remove deletes a key or a table, with the comments directly above it.
func Remove(text string, keys ...string) string {
	path := pathOf(keys)
	for _, s := range slices.Backward(scan(text).statements) {
		if rest, ok := strings.CutPrefix(s.path, path); !ok || rest != "" && rest[0] > '\x01' {
			continue
		}
		start := strings.LastIndexByte(text[:s.start], '\n') + 1
		for start > 0 {
			above := strings.LastIndexByte(text[:start-1], '\n') + 1
			if !strings.HasPrefix(strings.TrimSpace(text[above:start]), "#") {
				break
			}
			start = above
		}
		_, after, _ := strings.Cut(text[s.end:], "\n")
		if strings.HasSuffix(text[:start], "\n\n") {
			after = strings.TrimLeft(after, "\n")
		}
		text = text[:start] + after
	}
	return text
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
