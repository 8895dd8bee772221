package settings

import "strings"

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

// Remove deletes a key or a whole table, however it is written, with the comments directly above it.
func Remove(text string, keys ...string) string {
	path := pathOf(keys)
	for {
		// Whatever holds a statement is listed after it, so the last match is never inside another.
		statements := scan(text).statements
		last := len(statements) - 1
		for last >= 0 && !strings.HasPrefix(statements[last].path, path) {
			last--
		}
		switch {
		case last < 0:
			return text
		case statements[last].inline:
			text = withoutInlinePair(text, statements[last])
		default:
			text = withoutLines(text, statements[last])
		}
	}
}

// withoutLines deletes a statement that has its lines to itself.
func withoutLines(text string, s statement) string {
	lineStart := func(at int) int { return strings.LastIndexByte(text[:at], '\n') + 1 }
	start := max(lineStart(s.start), s.after)
	for start > s.after {
		// A line that starts with # may be the end of a long string, in the statement before.
		above := lineStart(start - 1)
		if above < s.after || !strings.HasPrefix(strings.TrimSpace(text[above:start]), "#") {
			break
		}
		start = above
	}
	before := text[:start]
	_, rest, _ := strings.Cut(text[s.end:], "\n")
	if strings.HasSuffix(before, "\n\n") || strings.HasSuffix(before, "\n\r\n") {
		rest = strings.TrimLeft(rest, "\r\n")
	}
	return before + rest
}

// withoutInlinePair deletes a key and its value from between braces, with one comma.
func withoutInlinePair(text string, s statement) string {
	if s.comma > 0 {
		text = text[:s.comma] + text[s.comma+1:]
	}
	rest, _, _ := strings.Cut(text[s.end:], "\n")
	rest = strings.TrimSpace(rest)
	switch {
	case strings.Contains(text[s.after:s.start], "\n") && (rest == "" || rest[0] == '#'):
		text = withoutLines(text, s)
	case s.comma > 0:
		text = text[:s.start] + strings.TrimLeft(text[s.end:], " \t")
	default:
		text = strings.TrimRight(text[:s.start], " \t") + text[s.end:]
	}
	if s.comma == 0 && text[s.after-1] == ',' {
		// Older readers of TOML allow no comma after the last pair.
		text = text[:s.after-1] + text[s.after:]
	}
	return text
}
